"""Keeps an RNA alignment to Rfam's convention through any edit, if it followed it before."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from alnwright.model.alignment import AWAITS_PARTNERS, Alignment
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


@dataclass(frozen=True)
class AsAsked:
    """Steps whose very purpose is a spelling, which the convention must not take back."""

    steps: Steps

    def __iter__(self) -> Iterator[Edit | str | None]:
        return iter(self.steps)


def _has_readable_structure(alignment: Alignment) -> bool:
    position = structure_position(alignment)
    return position is not None and strict_partners(alignment.column_tracks.cells[position]) is not None


def follows_convention(alignment: Alignment) -> bool:
    is_consensus = None if structure_position(alignment) is None else alignment.marked_columns("RF")
    if is_consensus is None:
        return False
    if _has_readable_structure(alignment):
        if right_structure(alignment, is_consensus)[0] is not None:
            return False
    elif AWAITS_PARTNERS not in alignment.flags:
        return False
    cells = alignment.sequences.cells
    sample = cells[:: 1 + cells.size // _MOST_CELLS_LOOKED_AT]
    return np.array_equal(spelled_by_rf(sample, is_consensus), sample)


def keeping_convention(alignment: Alignment, operation: Operation) -> Operation:
    """The operation, and then whatever case, gap symbols and SS_cons need."""
    if operation is None or isinstance(operation, Reversal | AsAsked) or not follows_convention(alignment):
        return operation
    return _with_upkeep(alignment, [operation] if isinstance(operation, Edit) else operation)


def _with_upkeep(alignment: Alignment, steps: Steps) -> Steps:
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
    rows = np.flatnonzero(np.isin(alignment.sequences.ids, np.concatenate(touched)))
    yield _respelled(alignment, rows, 0, is_consensus)
    for start, stop in runs_of(has_new_part):
        yield _respelled(alignment, np.arange(alignment.n_rows), start, is_consensus[start:stop])
    yield from respelled_structure(alignment, is_consensus)
    # A bracket that is typed by hand has no partner yet, and the convention must outlast that.
    is_waiting = not _has_readable_structure(alignment)
    if is_waiting != (AWAITS_PARTNERS in alignment.flags):
        flags = frozenset({AWAITS_PARTNERS})
        yield SetFlags(raised=flags) if is_waiting else SetFlags(lowered=flags)


def _respelled(alignment: Alignment, rows: Indices, start: int, is_consensus: Mask) -> Edit | None:
    cells = alignment.sequences.cells[rows, start : start + len(is_consensus)]
    return changed_cells(alignment, LineKind.SEQUENCES, rows, start, spelled_by_rf(cells, is_consensus))
