"""Edits of the residues themselves."""

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import unpair_partners
from alnwright.model.edit.filling import overwrite
from alnwright.model.edit.primitives import Steps, changed_cells
from alnwright.model.edit.rows import mark_stale
from alnwright.model.edit.upkeep import AsAsked
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import (
    GAPS,
    IS_LETTER,
    PAD,
    TO_LOWER,
    TO_UPPER,
    TRACK_GAP,
    Cells,
    Indices,
    codes,
    table_of,
    translation,
)

RESPELLINGS = {
    "upper": TO_UPPER,
    "lower": TO_LOWER,
    "rna": translation("Tt", "Uu"),
    "dna": translation("Uu", "Tt"),
    "dashes": translation(GAPS, "-"),
    "dots": translation(GAPS, "."),
}
_MAY_BE_TYPED = IS_LETTER | table_of(".-_~*/")


def respell(alignment: Alignment, rows: Indices, columns: range, spelling: str) -> Steps:
    """Change case, T and U, or the gap symbol. The sequences mean what they meant."""
    table = RESPELLINGS[spelling].copy()
    if alignment.dot_is_residue:
        if spelling == "dots":
            raise EditError("In a MODELLER alignment '.' is a ligand, and cannot stand for gaps.")
        table[ord(".")] = ord(".")
    cells = table[alignment.sequences.cells[rows, columns.start : columns.stop]]
    return AsAsked([changed_cells(alignment, LineKind.SEQUENCES, rows, columns.start, cells)])


def overtype(alignment: Alignment, rows: Indices, start: int, text: str) -> Steps:
    """Replace cells of sequences. Where a residue gives way to a gap, its annotation goes too."""
    may_be_typed = _MAY_BE_TYPED | alignment.is_residue
    if bad := next((symbol for symbol in text if not symbol.isascii() or not may_be_typed[ord(symbol)]), None):
        raise EditError(f"{bad!r} is not a residue or a gap.")
    if "*" in text and alignment.pir_header(int(rows[0])):
        raise EditError("In PIR '*' ends the sequence.")
    symbols = codes(text)[: alignment.n_columns - start]
    old = alignment.sequences.cells[rows, start : start + len(symbols)]
    edit = overwrite(alignment, LineKind.SEQUENCES, rows, start, np.tile(symbols, (len(rows), 1)))
    if edit is None:
        return
    yield edit
    was_residue, is_residue = alignment.is_residue[old], alignment.is_residue[symbols]
    for row, lost in zip(rows.tolist(), was_residue & ~is_residue, strict=True):
        if lost.any():
            yield from _clear_annotation(alignment, row, start + np.flatnonzero(lost))
    yield mark_stale(alignment)
    is_resized = was_residue.sum(axis=1) != is_residue.sum()
    if resized := [alignment.names[row] for row in rows[is_resized].tolist()]:
        yield f"The number of residues of {some(resized)} has changed; check the range."


def _clear_annotation(alignment: Alignment, row: int, columns: Indices) -> Steps:
    tracks = alignment.tracks_of(row)
    is_lost = np.isin(np.arange(alignment.n_columns), columns)
    yield from unpair_partners(alignment, LineKind.RESIDUE_TRACKS, tracks.tolist(), is_lost)
    cells: Cells = alignment.residue_tracks.cells[tracks]
    cells = np.where(is_lost & (cells != PAD), np.uint8(TRACK_GAP), cells)
    yield changed_cells(alignment, LineKind.RESIDUE_TRACKS, tracks, 0, cells)
