"""Checks on the symbols of sequences and tracks."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from alnwright.checks.context import CheckContext
from alnwright.checks.easel import models
from alnwright.checks.easel.alphabets import legal_symbols
from alnwright.model.alignment import STALE, Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.edit.consensus import recompute
from alnwright.model.edit.filling import usual_gap
from alnwright.model.edit.primitives import Edit, Steps, changed_cells
from alnwright.model.edit.residues import respell
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import IS_LETTER, TRACK_GAP, Cells, Mask, table_of

_IS_BLANK = table_of(" \t")
_MOST_SLIPS = 2


def _lines_with(context: CheckContext, matrix: LineMatrix, table: Mask) -> Iterator[int]:
    # Deleting the allowed bytes is several times faster than a NumPy look-up.
    allowed = np.flatnonzero(~table).astype(np.uint8).tobytes()
    for first, cells in matrix.chunks(context.progress):
        if cells.tobytes().translate(None, allowed):
            yield from (first + np.flatnonzero(table[cells].any(axis=1))).tolist()


def first_of(cells: Cells, found: Mask) -> tuple[int, str]:
    """The first column found, and words for it and the rest."""
    column = int(found.argmax())
    n_more = int(found.sum()) - 1
    code = int(cells[column])
    if _IS_BLANK[code]:
        symbol = "a blank"
    else:
        symbol = repr(chr(code)) if chr(code).isascii() else "a character that is not ASCII"
    return column, f"{symbol} in column {column + 1:,}" + (f" (and {n_more:,} more)" if n_more else "")


def _with_symbol_at(alignment: Alignment, line_kind: LineKind, index: int, found: Mask, symbol: int) -> Edit | None:
    cells = np.where(found, np.uint8(symbol), alignment.matrices[line_kind].cells[index])
    return changed_cells(alignment, line_kind, np.array([index]), 0, cells[np.newaxis])


def with_gaps_at(alignment: Alignment, line_kind: LineKind, index: int, found: Mask, gap: int = 0) -> Edit | None:
    gap = gap or (usual_gap(alignment) if line_kind is LineKind.SEQUENCES else TRACK_GAP)
    return _with_symbol_at(alignment, line_kind, index, found, gap)


def blanks(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for line_kind, matrix in alignment.matrices.items():
        indices = list(_lines_with(context, matrix, _IS_BLANK))
        # If every row has blanks, they are more likely within the names, or between groups of residues.
        has_sound_row = line_kind is not LineKind.SEQUENCES or len(indices) < len(matrix)
        for index in indices:
            found = _IS_BLANK[matrix.cells[index]]
            column, words = first_of(matrix.cells[index], found)
            # In a line of another length than the rest, a blank may be a slip and no column.
            is_safe = has_sound_row and bool(alignment.sequences.cells[:, -1].all() and matrix.cells[index].all())
            fix = Fix("Turn the blanks into gaps", partial(with_gaps_at, alignment, line_kind, index, found), is_safe)
            cause = f"{alignment.describe(line_kind, index)} has {words}; ' ' is not a gap here"
            if line_kind is LineKind.SEQUENCES:
                yield context.error(f"{cause}, and HMMER will refuse it", int(matrix.ids[index]), column, fix)
            else:
                report = context.cmbuild_refusal if context.is_built_from(line_kind, index) else context.warning
                yield report(cause, int(matrix.ids[index]), column, fix)


def _with_dots_spelled_out(alignment: Alignment) -> Edit | None:
    cells = alignment.sequences.cells
    spelled = np.where(cells == ord("."), cells[0], cells)
    return changed_cells(alignment, LineKind.SEQUENCES, np.arange(alignment.n_rows), 0, spelled)


def dots_for_residues(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    first_dotted = next(_lines_with(context, alignment.sequences, table_of(".")), None)
    if first_dotted:  # If the first row has dots too, they are gaps.
        cause = "'.' is read as a gap, but PAML and early PHYLIP mean by it the residue of the first row"
        fix = Fix("Write the first row's residues for all dots", partial(_with_dots_spelled_out, alignment))
        column = int(np.argmax(alignment.sequences.cells[first_dotted] == ord(".")))
        yield context.warning(cause, alignment.row_id(first_dotted), column, fix)


def _is_foreign_to(alphabet: Alphabet) -> Mask:
    return ~(table_of(legal_symbols(alphabet) + "\0") | _IS_BLANK)


def _unknown_residues_for(alignment: Alignment, row: int, found: Mask, alphabet: Alphabet) -> Fix | None:
    """Several letters are no slip: they are a protein that is read as nucleotides, and must not be wiped out."""
    strays = alignment.sequences.cells[row, found]
    if np.count_nonzero(IS_LETTER[strays]) > _MOST_SLIPS:
        return None
    unknown = "N" if alphabet.is_nucleic else "X"
    return Fix(
        f"Write {unknown}, for a residue that is not known",
        partial(_with_symbol_at, alignment, LineKind.SEQUENCES, row, found, ord(unknown)),
        is_safe=bool((strays == ord("?")).all()),
    )


def stray_symbols(context: CheckContext) -> Iterator[Problem]:
    """An error where Easel refuses it. That goes by its own guess, and to it one E makes RNA a protein."""
    alignment = context.alignment
    is_stray = _is_foreign_to(alignment.alphabet) & ~table_of(context.format.other_symbols)
    if alignment.dot_is_residue:
        is_stray &= ~alignment.is_residue
    is_refused = np.zeros_like(is_stray)
    if context.format.is_judged_by_easel:
        is_refused = _is_foreign_to(context.easel_alphabet or Alphabet.PROTEIN)
    for row in _lines_with(context, alignment.sequences, is_stray | is_refused):
        cells = alignment.sequences.cells[row]
        is_error = bool(is_refused[cells].any())
        found = (is_refused if is_error else is_stray)[cells]
        column, words = first_of(cells, found)
        alphabet = (context.easel_alphabet if is_error else None) or alignment.alphabet
        cause = f"{alignment.names[row]} has {words}, which in {alphabet} is neither a residue nor a gap"
        fix = _unknown_residues_for(alignment, row, found, alphabet)
        if is_error:
            yield context.error(f"{cause}; HMMER and Infernal refuse it", alignment.row_id(row), column, fix)
        else:
            yield context.warning(cause, alignment.row_id(row), column, None if alignment.dot_is_residue else fix)


def _respelled_throughout(alignment: Alignment, spelling: str) -> Steps:
    for first, cells in alignment.sequences.chunks():
        yield from respell(alignment, np.arange(first, first + len(cells)), range(alignment.n_columns), spelling)


def _first_row_with(context: CheckContext, base: str) -> int | None:
    """Searching for a byte is several times faster than looking up each."""
    for first, cells in context.alignment.sequences.chunks(context.progress):
        text = cells.tobytes()
        places = [place for symbol in (base, base.lower()) if (place := text.find(symbol.encode())) >= 0]
        if places:
            return first + min(places) // context.alignment.n_columns
    return None


def mixed_t_and_u(context: CheckContext) -> Iterator[Problem]:
    """One problem for all rows, at the first that has the base which is foreign to the alphabet."""
    alignment = context.alignment
    if not alignment.alphabet.is_nucleic:
        return
    odd, usual, spelling = ("T", "U", "rna") if alignment.alphabet is Alphabet.RNA else ("U", "T", "dna")
    row = _first_row_with(context, odd)
    if row is None or _first_row_with(context, usual) is None:
        return
    cells = alignment.sequences.cells[row]
    column, words = first_of(cells, table_of(odd + odd.lower())[cells])
    fix = Fix(f"Write {usual} for {odd} in all rows", partial(_respelled_throughout, alignment, spelling))
    cause = f"this {alignment.alphabet} mixes T and U; first, {alignment.names[row]} has {words}"
    yield context.warning(cause, alignment.row_id(row), column, fix)


def inner_tildes(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    if not context.format.is_stockholm_text:
        return
    for row in models.rows_with_inner_tildes(alignment):
        found = models.inner_tildes(alignment.sequences.cells[row])
        column, words = first_of(alignment.sequences.cells[row], found)
        fix = Fix("Turn them into gaps", partial(with_gaps_at, alignment, LineKind.SEQUENCES, row, found), is_safe=True)
        cause = f"{alignment.names[row]} has {words}; hmmbuild and cmbuild allow '~' only at the ends of a row"
        yield context.refusal(cause, alignment.row_id(row), column, fix)


def track_symbols(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for line_kind in (LineKind.COLUMN_TRACKS, LineKind.RESIDUE_TRACKS):
        matrix = alignment.matrices[line_kind]
        kinds = {tag: track_kind_for(tag, context.alphabet) for tag in dict.fromkeys(matrix.labels)}
        for kind in dict.fromkeys(kinds.values()):
            for index in _lines_with(context, matrix, ~kind.allowed):
                if kinds[matrix.labels[index]] is not kind:
                    continue
                column, words = first_of(matrix.cells[index], ~kind.allowed[matrix.cells[index]])
                cause = f"{alignment.describe(line_kind, index)} has {words}, which is not a symbol of this track"
                is_refused = context.is_built_from(line_kind, index) and not models.is_wuss_symbols(matrix.text(index))
                report = context.cmbuild_refusal if is_refused else context.warning
                yield report(f"{cause} ({kind.title.lower()})", int(matrix.ids[index]), column)


def stale_tracks(context: CheckContext) -> Iterator[Problem]:
    alignment, tracks = context.alignment, context.alignment.column_tracks
    for index, item in enumerate(tracks.ids.tolist()):
        if (STALE, item) in alignment.flags:
            fix = Fix(f"Recompute {tracks.labels[index]}", partial(recompute, alignment, index))
            cause = f"{tracks.labels[index]} is stale: the rows have changed since it was computed"
            yield context.warning(cause, item, fix=fix)
