"""What becomes of the rows' ranges and PIR headers when columns are cut."""

from collections.abc import Iterator, Mapping, Sequence
from types import MappingProxyType
from typing import NamedTuple

import numpy as np

from alnwright.base.progress import Progress
from alnwright.base.wording import some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.notes import set_pir_header
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import rename_rows
from alnwright.model.pir_header import NumberedResidue, PirHeader
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import Cells, Indices, Mask, as_slice, looked_up

_CHUNK_CELLS = 1 << 19


class Numbering(NamedTuple):
    """What a cut must know of the rows' residue numbers, beyond their names. It holds for one state of the rows."""

    adds_ranges: bool = False
    """Whether a name without a range gets one if its row loses an end."""
    of_templates: Mapping[int, Sequence[NumberedResidue]] = MappingProxyType({})
    """By the id of a PIR structure entry, its residues as its coordinate file numbers them."""


BY_NAMES = Numbering()


class Cut(NamedTuple):
    """How many residues a row loses before, among and after those that it keeps."""

    row: int
    leading: int
    inside: int
    trailing: int
    kept: int


def _have_residues(alignment: Alignment, rows: Indices, cells: Cells) -> Mask:
    """Most rows show one within the first few of the columns, so the rest are seldom looked at."""
    has_one = np.zeros(len(rows), np.bool_)
    start = 0
    while start < cells.shape[1] and not has_one.all():
        undecided = np.flatnonzero(~has_one)
        stop = 4 * start + 4
        has_one[undecided] = alignment.is_residue[cells[rows[undecided], start:stop]].any(axis=1)
        start = stop
    return has_one


def _losing_rows(alignment: Alignment, columns: Indices) -> Indices:
    cells = alignment.sequences.cells
    step = max(1, _CHUNK_CELLS // len(columns))
    losing = [np.zeros(0, np.int64)]
    for first in range(0, alignment.n_rows, step):
        loses = looked_up(alignment.is_residue, cells[first : first + step, as_slice(columns)]).any(axis=1)
        losing.append(first + np.flatnonzero(loses))
    return np.concatenate(losing)


def _cuts(alignment: Alignment, rows: Indices, is_cut: Mask, progress: Progress) -> Iterator[Cut]:
    columns = np.flatnonzero(is_cut)
    step = max(1, _CHUNK_CELLS // len(is_cut))
    for first in range(0, len(rows), step):
        progress(first / len(rows))
        some_rows = rows[first : first + step]
        present = looked_up(alignment.is_residue, alignment.sequences.cells[some_rows])
        lost = present[:, columns]
        stays = present & ~is_cut
        first_kept = stays.argmax(axis=1)
        last_kept = len(is_cut) - 1 - stays[:, ::-1].argmax(axis=1)
        leading = (lost & (columns < first_kept[:, np.newaxis])).sum(axis=1)
        trailing = (lost & (columns > last_kept[:, np.newaxis])).sum(axis=1)
        inside = lost.sum(axis=1) - leading - trailing
        numbers = (some_rows, leading, inside, trailing, stays.sum(axis=1))
        yield from map(Cut._make, zip(*(each.tolist() for each in numbers), strict=True))


def _cut_header(header: PirHeader, cut: Cut, residues: Sequence[NumberedResidue] | None) -> tuple[PirHeader, bool]:
    """And whether all of its new range could be known."""
    if residues:
        return header.with_range(residues[cut.leading : len(residues) - cut.trailing]), True
    return header.trimmed(cut.leading, cut.trailing, cut.kept + cut.inside)


def _has_range(alignment: Alignment, row: int, new_names: dict[int, str]) -> bool:
    return bool(split_name(new_names.get(row, alignment.names[row]))[1] or alignment.pir_header(row))


def follow_cuts(alignment: Alignment, is_cut: Mask, progress: Progress, numbering: Numbering) -> Steps:
    """Each step can be worked out before any is applied."""
    columns = np.flatnonzero(is_cut)
    cells = alignment.sequences.cells
    rows = _losing_rows(alignment, columns)
    is_inner = _have_residues(alignment, rows, cells[:, : columns[0]][:, ::-1])
    is_inner &= _have_residues(alignment, rows, cells[:, columns[-1] + 1 :])
    inside = rows[is_inner].tolist()
    names: dict[int, str] = {}
    unknown = []
    emptied = []
    newly_ranged = []
    for cut in _cuts(alignment, rows[~is_inner], is_cut, progress):
        if not cut.kept:
            emptied.append(alignment.names[cut.row])
        elif cut.inside:
            inside.append(cut.row)
        if not cut.kept or not (cut.leading or cut.trailing):
            continue
        bare, span = split_name(alignment.names[cut.row])
        header = alignment.pir_header(cut.row) if alignment.notes else None
        # A PIR entry has its range in its header, and MODELLER's scripts refer to it by its name.
        if numbering.adds_ranges and not span and not header:
            span = Range(1, cut.leading + cut.kept + cut.inside + cut.trailing)
            newly_ranged.append(cut.row)
        # A range too short for its residues was wrong already, and cannot be moved with any meaning.
        if span and cut.leading + cut.trailing < span.length:
            names[cut.row] = join_name(bare, Range(span.number(cut.leading), span.end - cut.trailing * span.step))
        if header:
            header, is_known = _cut_header(header, cut, numbering.of_templates.get(alignment.row_id(cut.row)))
            yield set_pir_header(alignment, cut.row, header)
            if not is_known:
                unknown.append(alignment.names[cut.row])
    yield from rename_rows(alignment, names)
    if newly_ranged:
        listed = some((names[row] for row in newly_ranged), total=len(newly_ranged))
        yield f"Names without a range were given one, to keep their residue numbers: {listed}."
    if inside:
        listed = some((names.get(row, alignment.names[row]) for row in sorted(inside)), total=len(inside))
        has_ranges = any(_has_range(alignment, row, names) for row in inside)
        yield f"Residues were cut from inside {listed}{', whose range no longer holds' if has_ranges else ''}."
    if emptied:
        yield f"No residues are left in {some(emptied)}."
    if unknown:
        yield f"Check the PIR range of {some(unknown)}: only the structure's numbering can tell the new one."
