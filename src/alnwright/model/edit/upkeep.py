"""Keeps an RNA alignment to Rfam's convention through any edit, if it followed it before."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import AWAITS_PARTNERS, Alignment
from alnwright.model.annotation.databases import RFAM
from alnwright.model.annotation.full_wuss import strict_partners
from alnwright.model.edit.primitives import (
    Edit,
    InsertLines,
    Operation,
    Reversal,
    SetCells,
    SetFlags,
    Steps,
    changed_cells,
    single_edits,
)
from alnwright.model.edit.reference import respelled_structure, right_structure, spelled_by_rf, structure_position
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices, Mask, runs_of

_MOST_CELLS_LOOKED_AT = 300_000
"""This is asked before every edit. Most seeds are smaller, and of a larger file an even sample decides."""
_MOST_CELLS_OF_A_SEED = 2_000_000


@dataclass(frozen=True)
class AsAsked:
    """Steps whose very purpose is a spelling, which the convention must not take back."""

    steps: Steps

    def __iter__(self) -> Iterator[Edit | str | None]:
        return iter(self.steps)


def _has_readable_structure(alignment: Alignment) -> bool:
    position = structure_position(alignment)
    return position is not None and strict_partners(alignment.column_tracks.cells[position]) is not None


class _Kept(NamedTuple):
    """What followed the convention before an edit, and so is to follow it afterwards."""

    structure: bool
    but_rows: Indices
    """The ids of the rows that did not."""


def _structure_follows(alignment: Alignment, is_consensus: Mask) -> bool:
    if _has_readable_structure(alignment):
        return right_structure(alignment, is_consensus)[0] is None
    return AWAITS_PARTNERS in alignment.flags


def _kept(alignment: Alignment) -> _Kept | None:
    """Of an Rfam SEED, each line that follows. Another file may do so in part by chance: there it is all or none."""
    is_consensus = None if structure_position(alignment) is None else alignment.marked_columns("RF")
    if is_consensus is None:
        return None
    structure = _structure_follows(alignment, is_consensus)
    cells = alignment.sequences.cells
    if alignment.database is RFAM and cells.size <= _MOST_CELLS_OF_A_SEED:
        return _Kept(structure, alignment.sequences.ids[(spelled_by_rf(cells, is_consensus) != cells).any(axis=1)])
    sample = cells[:: 1 + cells.size // _MOST_CELLS_LOOKED_AT]
    is_followed = structure and np.array_equal(spelled_by_rf(sample, is_consensus), sample)
    return _Kept(True, np.zeros(0, np.int64)) if is_followed else None


def is_kept_to_convention(alignment: Alignment) -> bool:
    return _kept(alignment) is not None


def keeps_structure_to_convention(alignment: Alignment) -> bool:
    kept = _kept(alignment)
    return kept is not None and kept.structure


def keeping_convention(alignment: Alignment, operation: Operation) -> Operation:
    """The operation, and then whatever case, gap symbols and SS_cons need."""
    if operation is None or isinstance(operation, Reversal | AsAsked) or (kept := _kept(alignment)) is None:
        return operation
    return _with_upkeep(alignment, [operation] if isinstance(operation, Edit) else operation, kept)


def _with_upkeep(alignment: Alignment, steps: Steps, kept: _Kept) -> Steps:
    old_columns = alignment.column_ids
    old_consensus = old_columns[alignment.marked_columns("RF")]
    touched: list[Indices] = [np.zeros(0, np.int64)]
    for step in steps:
        if not isinstance(step, Edit):
            yield step
            continue
        for edit in single_edits(step):
            yield edit
            if isinstance(edit, SetCells | InsertLines) and edit.line_kind is LineKind.SEQUENCES:
                touched.append(alignment.sequences.ids[edit.positions])
    is_consensus = alignment.marked_columns("RF")
    if is_consensus is None or structure_position(alignment) is None:
        return
    columns = alignment.column_ids
    has_new_part = ~np.isin(columns, old_columns) | (np.isin(columns, old_consensus) != is_consensus)
    is_kept = ~np.isin(alignment.sequences.ids, kept.but_rows)
    rows = np.flatnonzero(is_kept & np.isin(alignment.sequences.ids, np.concatenate(touched)))
    yield _respelled(alignment, rows, 0, is_consensus)
    for start, stop in runs_of(has_new_part):
        yield _respelled(alignment, np.flatnonzero(is_kept), start, is_consensus[start:stop])
    if not kept.structure:
        return
    yield from respelled_structure(alignment, is_consensus)
    # A bracket that is typed by hand has no partner yet, and the convention must outlast that.
    is_waiting = not _has_readable_structure(alignment)
    if is_waiting != (AWAITS_PARTNERS in alignment.flags):
        flags = frozenset({AWAITS_PARTNERS})
        yield SetFlags(raised=flags) if is_waiting else SetFlags(lowered=flags)


def _respelled(alignment: Alignment, rows: Indices, start: int, is_consensus: Mask) -> Edit | None:
    cells = alignment.sequences.cells[rows, start : start + len(is_consensus)]
    return changed_cells(alignment, LineKind.SEQUENCES, rows, start, spelled_by_rf(cells, is_consensus))
