"""Moving residues along their rows. A row's sequence never changes here, and its tracks move with it."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from alnwright.base.errors import EditError
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import insert_columns
from alnwright.model.edit.filling import fill_out, gaps_for
from alnwright.model.edit.primitives import Edit, RemoveColumns, Steps, changed_cells
from alnwright.model.edit.rows import mark_stale
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import CHAIN_BREAK, IS_GAP, Indices, Mask, looked_up

LEFT, RIGHT = -1, 1
_BATCH_CELLS = 1 << 19


def _batches(alignment: Alignment, rows: Indices) -> Iterator[slice]:
    """An order takes several bytes a cell, and so much fresh memory is slow to come by for a whole large family."""
    step = max(1, _BATCH_CELLS // max(1, alignment.n_columns))
    return (slice(first, first + step) for first in range(0, len(rows), step))


def _rearrange(alignment: Alignment, rows: Indices, start: int, order: Indices) -> Iterator[Edit | None]:
    """Give column `start + k` of each row the cell that was at `start + order[row, k]`."""
    window = slice(start, start + order.shape[1])
    is_gap = partial(looked_up, alignment.is_gap)
    moved = np.take_along_axis(alignment.sequences.cells[rows, window], order, axis=1)
    is_moved = (~is_gap(moved) & (order != np.arange(order.shape[1]))).any(axis=1)
    rows = rows[is_moved]
    order = order[is_moved]
    moved = moved[is_moved]
    if not len(rows):
        return
    tracks, owners = alignment.residue_tracks.owned_by(alignment.sequences.ids[rows])
    yield fill_out(alignment, LineKind.SEQUENCES, rows, window.stop)
    yield fill_out(alignment, LineKind.RESIDUE_TRACKS, tracks, window.stop)
    # A gap's symbol belongs to its column, and so does not travel.
    old = alignment.sequences.cells[rows, window]
    cells = np.where(is_gap(moved), np.where(is_gap(old), old, gaps_for(alignment, window)), moved)
    yield changed_cells(alignment, LineKind.SEQUENCES, rows, start, cells)
    annotation = np.take_along_axis(alignment.residue_tracks.cells[tracks, window], order[owners], axis=1)
    yield changed_cells(alignment, LineKind.RESIDUE_TRACKS, tracks, start, annotation)
    yield mark_stale(alignment)


def _rotate(
    alignment: Alignment, rows: Indices, firsts: Indices, stops: Indices, steps: Indices
) -> Iterator[Edit | None]:
    """In each row, move the cells from `first` to `stop` right by `step`; those that fall off come round."""
    for batch in _batches(alignment, rows):
        start = int(firsts[batch].min())
        places = np.arange(stops[batch].max() - start, dtype=np.int32)
        first, stop = ((each[batch, np.newaxis] - start).astype(np.int32) for each in (firsts, stops))
        step = (steps[batch, np.newaxis] % (stop - first)).astype(np.int32)
        sources = places - step
        sources += (sources < first) * (stop - first)
        order = np.where((first <= places) & (places < stop), sources, places)
        yield from _rearrange(alignment, rows[batch], start, order)


def _first_from(found: Mask, columns: Indices) -> Indices:
    """For each row, its first true column from the given one on; the width if there is none."""
    later = found & (np.arange(found.shape[1]) >= columns[:, np.newaxis])
    return np.asarray(np.where(later.any(axis=1), later.argmax(axis=1), found.shape[1]))


def _runs_ahead(alignment: Alignment, rows: Indices, columns: range, direction: int) -> tuple[Indices, ...]:
    """For the rows with residues in `columns`: those rows, and where the next gap begins and ends.

    Columns are counted from the edge that `direction` points away from. The last value is the selection's start.
    """
    width = alignment.n_columns
    is_gap = alignment.is_gap[alignment.sequences.cells[rows]][:, ::direction]
    start, stop = (columns.start, columns.stop) if direction == RIGHT else (width - columns.stop, width - columns.start)
    inside = ~is_gap[:, start:stop]
    has_residues = inside.any(axis=1)
    is_gap = is_gap[has_residues]
    past_last = (stop - inside[:, ::-1].argmax(axis=1))[has_residues]
    gap_starts = _first_from(is_gap, past_last)
    return rows[has_residues], gap_starts, _first_from(~is_gap, gap_starts), np.full(len(gap_starts), start)


def _push(
    alignment: Alignment, rows: Indices, firsts: Indices, stops: Indices, steps: Indices, direction: int
) -> Steps:
    if direction == LEFT:
        firsts, stops = alignment.n_columns - stops, alignment.n_columns - firsts
    return _rotate(alignment, rows, firsts, stops, steps * direction)


def can_shift(alignment: Alignment, rows: Indices, columns: range, direction: int) -> bool:
    """Whether every row has a gap to use, so that no column need be added."""
    _, gap_starts, _, _ = _runs_ahead(alignment, rows, columns, direction)
    return bool((gap_starts < alignment.n_columns).all())


def shift(alignment: Alignment, rows: Indices, columns: range, direction: int) -> Steps:
    """Move the residues in `columns` by one, pushing those ahead into the next gap. At the edge a column is added."""
    if not can_shift(alignment, rows, columns, direction):
        yield insert_columns(alignment, alignment.n_columns if direction == RIGHT else 0)
        if direction == LEFT:
            columns = range(columns.start + 1, columns.stop + 1)
    rows, gap_starts, _, firsts = _runs_ahead(alignment, rows, columns, direction)
    steps = _push(alignment, rows, firsts, gap_starts + 1, np.ones_like(rows), direction)
    yield from giving_back_columns(alignment, steps)


def throw_distance(alignment: Alignment, row: int, columns: range, direction: int) -> int:
    _, gap_starts, gap_stops, _ = _runs_ahead(alignment, np.array([row]), columns, direction)
    return int((gap_stops - gap_starts).sum())


def throw(alignment: Alignment, rows: Indices, columns: range, direction: int) -> Steps:
    """Shift each row until its residues meet the next ones, or the edge."""
    rows, gap_starts, gap_stops, firsts = _runs_ahead(alignment, rows, columns, direction)
    return _push(alignment, rows, firsts, gap_stops, gap_stops - gap_starts, direction)


def slide_reach(alignment: Alignment, rows: Indices, columns: range, distance: int) -> int:
    """As much of `distance` as every row has gaps ahead for."""
    direction = RIGHT if distance > 0 else LEFT
    rows, gap_starts, _, _ = _runs_ahead(alignment, rows, columns, direction)
    if not len(rows):
        return 0
    is_gap = alignment.is_gap[alignment.sequences.cells[rows]][:, ::direction]
    room = (is_gap & (np.arange(alignment.n_columns) >= gap_starts[:, np.newaxis])).sum(axis=1)
    return direction * int(room.min(initial=abs(distance)))


def slide(alignment: Alignment, rows: Indices, columns: range, distance: int) -> Steps:
    """Shift by a `distance` that is within `slide_reach`."""
    direction = RIGHT if distance > 0 else LEFT
    for _ in range(abs(distance)):
        yield from shift(alignment, rows, columns, direction)
        columns = range(max(0, columns.start + direction), min(alignment.n_columns, columns.stop + direction))


def justify(alignment: Alignment, rows: Indices, columns: range, direction: int) -> Steps:
    is_gap = alignment.is_gap[alignment.sequences.cells[rows, columns.start : columns.stop]]
    goes_last = ~is_gap if direction == RIGHT else is_gap
    return _rearrange(alignment, rows, columns.start, np.argsort(goes_last, axis=1, kind="stable"))


def _chain_ends(alignment: Alignment, rows: Indices, column: int) -> Indices:
    """Inserting and deleting gaps stops at a chain break, so that the later chains stay aligned."""
    return _first_from(alignment.sequences.cells[rows] == ord(CHAIN_BREAK), np.full(len(rows), column))


def insert_gaps(alignment: Alignment, rows: Indices, columns: range) -> Steps:
    """Open gaps in `columns`, moving the rest of each row right. Columns are added if a row has no gaps at its end."""
    count = len(columns)
    while True:
        ends = _chain_ends(alignment, rows, columns.start)
        is_moved = looked_up(~alignment.is_gap, alignment.sequences.cells[rows])
        is_moved = is_moved & (np.arange(alignment.n_columns) < ends[:, np.newaxis])
        past_last = np.where(is_moved.any(axis=1), alignment.n_columns - is_moved[:, ::-1].argmax(axis=1), 0)
        past_last = np.maximum(past_last, columns.start)
        needs_room = (past_last > columns.start) | (ends < alignment.n_columns)
        shortfall = np.where(needs_room, count - (ends - past_last), 0)
        if not (shortfall > 0).any():
            break
        yield insert_columns(alignment, int(ends[shortfall.argmax()]), int(shortfall.max()))
    rows = rows[needs_room]
    past_last = past_last[needs_room]
    yield from _rotate(alignment, rows, np.full_like(rows, columns.start), past_last + count, np.full_like(rows, count))


def delete_gaps(alignment: Alignment, rows: Indices, columns: range) -> Steps:
    """Take the gaps in `columns` to the end of each row, moving the rest of it left."""
    cells = alignment.sequences.cells[rows, columns.start :]
    ends = _chain_ends(alignment, rows, columns.stop) - columns.start
    places = np.arange(cells.shape[1])
    is_deleted = alignment.is_gap[cells] & (places < len(columns))
    if not is_deleted.any():
        raise EditError("Only gaps can be deleted, and there are none here.")
    # What stays comes first, then the deleted gaps, and then the later chains.
    rank = np.where(places >= ends[:, np.newaxis], 2, is_deleted)
    return _rearrange(alignment, rows, columns.start, np.argsort(rank, axis=1, kind="stable"))


def _n_spare_columns(alignment: Alignment) -> int:
    """Those at the end that editing has added, and in which no line has anything."""
    n_spare = 0
    for column in range(alignment.n_columns - 1, 0, -1):
        is_used = (
            alignment.column_ids[column] >= 0
            or not alignment.is_gap[alignment.sequences.cells[:, column]].all()
            or not IS_GAP[alignment.column_tracks.cells[:, column]].all()
            or not IS_GAP[alignment.residue_tracks.cells[:, column]].all()
        )
        if is_used:
            break
        n_spare += 1
    return n_spare


def giving_back_columns(alignment: Alignment, steps: Steps) -> Steps:
    """A column that was added for lack of room goes once the room is not needed, or all lines would stay changed."""
    had_spare = _n_spare_columns(alignment) > 0  # Then the user has added them, and may have plans for them.
    yield from steps
    if not had_spare and (n_spare := _n_spare_columns(alignment)):
        yield RemoveColumns(np.arange(alignment.n_columns - n_spare, alignment.n_columns))
