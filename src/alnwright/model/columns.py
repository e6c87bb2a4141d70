"""The one place where columns change. Tracks, base pairs and the ranges of the rows go along."""

from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.annotate import set_pir_header
from alnwright.model.edits import Edit, EditError, InsertColumns, RemoveColumns, Steps, changed_cells
from alnwright.model.filling import sample_of, usual_gap
from alnwright.model.markup import markup_for
from alnwright.model.pairs import UNPAIRED, parse_structure
from alnwright.model.problems import counted, some
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.rows import rename_rows
from alnwright.model.sheet import Part
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices, Mask

_CHUNK_CELLS = 1 << 21


class Cut(NamedTuple):
    """How many residues a row loses before, among and after those that it keeps."""

    row: int
    leading: int
    inside: int
    trailing: int
    kept: int


def insert_columns(alignment: Alignment, column: int | Indices, count: int = 1) -> Edit:
    """Add empty columns before `column`, or before each of several rising ones. In an RF track they are inserts."""
    before = np.repeat(column, count)
    neighbours = np.maximum(before - 1, 0) if alignment.n_columns else None
    has_inserts = "RF" in alignment.column_tracks.labels and (sample_of(alignment) == ord(".")).any()
    gap = ord(".") if has_inserts and not alignment.dot_is_residue else usual_gap(alignment)
    cells = {}
    for part, sheet in alignment.sheets.items():
        # A line that has ended by here, such as a PIR entry of only '*', does not grow.
        grows = (
            np.zeros((len(sheet), len(before)), np.bool_) if neighbours is None else sheet.cells[:, neighbours] != PAD
        )
        cells[part] = grows * np.uint8(gap if part is Part.SEQUENCES else TRACK_GAP)
    ids = np.array([-1 - alignment.new_id() for _ in before], np.int64)
    origins = np.zeros_like(before) if neighbours is None else alignment.column_origins[neighbours]
    return InsertColumns(before + np.arange(len(before)), cells, origins, ids)


def empty_columns(alignment: Alignment) -> Indices:
    is_empty, is_gap = np.ones(alignment.n_columns, np.bool_), alignment.is_gap
    for _, cells in alignment.sequences.chunks():
        candidates = np.flatnonzero(is_empty)
        is_empty[candidates] = is_gap[cells[:, candidates]].all(axis=0)
    return np.flatnonzero(is_empty)


def keep_columns(alignment: Alignment, kept: range) -> Steps:
    return delete_columns(alignment, np.r_[0 : kept.start, kept.stop : alignment.n_columns])


def delete_columns(alignment: Alignment, columns: Indices) -> Steps:
    columns = np.unique(columns)
    if not len(columns):
        return
    if len(columns) == alignment.n_columns:
        raise EditError("That would leave no columns.")
    is_cut = np.zeros(alignment.n_columns, np.bool_)
    is_cut[columns] = True
    for part in (Part.COLUMN_TRACKS, Part.RESIDUE_TRACKS):
        yield from unpair_partners(alignment, part, range(len(alignment.sheets[part])), is_cut)
    yield from _follow_cuts(alignment, *_cuts(alignment, is_cut))
    yield RemoveColumns(columns)


def unpair_partners(alignment: Alignment, part: Part, positions: Iterable[int], is_cut: Mask) -> Steps:
    """In those of the tracks that hold pairs, unpair what pairs with a cut column: half a pair is not valid WUSS."""
    sheet = alignment.sheets[part]
    paired, n_broken = {tag for tag in set(sheet.labels) if markup_for(tag, alignment.alphabet).paired}, 0
    for position in (position for position in positions if sheet.labels[position] in paired) if paired else ():
        partners = parse_structure(sheet.cells[position].tobytes()).partners
        widowed = (partners != UNPAIRED) & is_cut[partners] & ~is_cut
        n_broken += int(np.count_nonzero(widowed))
        cells = np.where(widowed, np.uint8(TRACK_GAP), sheet.cells[position])
        yield changed_cells(alignment, part, np.array([position]), 0, cells[np.newaxis])
    if n_broken:
        whose = "" if part is Part.COLUMN_TRACKS else " in the sequences' own tracks"
        yield f"Unpaired the other side of {counted(n_broken, 'base pair')}{whose}."


def _have_residues(alignment: Alignment, rows: Indices, cells: Cells) -> Mask:
    """Most rows show one within the first few of the columns, so the rest are seldom looked at."""
    has_one, reach = np.zeros(len(rows), np.bool_), 0
    while reach < cells.shape[1] and len(undecided := np.flatnonzero(~has_one)):
        window = slice(reach, reach := 4 * reach + 4)
        has_one[undecided] = alignment.is_residue[cells[rows[undecided], window]].any(axis=1)
    return has_one


def _cuts(alignment: Alignment, is_cut: Mask) -> tuple[list[Cut], Indices]:
    """For rows that lose residues: the cuts that may reach an end, and the rows that lose only inner ones."""
    columns, is_residue, whole = np.flatnonzero(is_cut), alignment.is_residue, alignment.sequences.cells
    losing = [
        first + np.flatnonzero(is_residue[cells[:, columns]].any(axis=1))
        for first, cells in alignment.sequences.chunks()
    ]
    rows, cuts = np.concatenate([np.zeros(0, np.int64), *losing]), list[Cut]()
    is_inner = _have_residues(alignment, rows, whole[:, : columns[0]][:, ::-1])
    is_inner &= _have_residues(alignment, rows, whole[:, columns[-1] + 1 :])
    outer = rows[~is_inner]
    for part in np.array_split(outer, 1 + len(outer) * len(is_cut) // _CHUNK_CELLS):
        present = is_residue[whole[part]]
        lost, stays = present[:, columns], present & ~is_cut
        first_kept, last_kept = stays.argmax(axis=1), len(is_cut) - 1 - stays[:, ::-1].argmax(axis=1)
        leading = (lost & (columns < first_kept[:, np.newaxis])).sum(axis=1)
        trailing = (lost & (columns > last_kept[:, np.newaxis])).sum(axis=1)
        numbers = (part, leading, lost.sum(axis=1) - leading - trailing, trailing, stays.sum(axis=1))
        cuts += map(Cut._make, zip(*(each.tolist() for each in numbers), strict=True))
    return cuts, rows[is_inner]


def _follow_cuts(alignment: Alignment, cuts: list[Cut], inner: Indices) -> Steps:
    names, unknown = {}, []
    for cut in cuts:
        if not cut.kept or not (cut.leading or cut.trailing):
            continue
        bare, span = split_name(alignment.names[cut.row])
        # A range too short for its residues was wrong already, and cannot be moved with any meaning.
        if span and cut.leading + cut.trailing < span.length:
            names[cut.row] = join_name(bare, Range(span.number(cut.leading), span.end - cut.trailing * span.step))
        if header := alignment.pir_header(cut.row):
            ask = alignment.trimmed_header
            real = ask(alignment, cut.row, cut.leading, cut.trailing) if ask else None
            trimmed, is_known = (
                (real, True) if real else header.trimmed(cut.leading, cut.trailing, cut.kept + cut.inside)
            )
            yield set_pir_header(alignment, cut.row, trimmed)
            unknown += [alignment.names[cut.row]] * (not is_known)
    yield from rename_rows(alignment, names)
    if inside := sorted(inner.tolist() + [cut.row for cut in cuts if cut.inside and cut.kept]):
        listed = some(map(alignment.names.__getitem__, inside))
        yield f"Residues were cut from inside {listed}, whose range no longer holds."
    if emptied := [alignment.names[cut.row] for cut in cuts if not cut.kept]:
        yield f"No residues are left in {some(emptied)}."
    if unknown:
        yield f"Check the PIR range of {some(unknown)}: only the structure's numbering can tell the new one."
