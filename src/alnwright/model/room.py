"""Cells with spare memory around them, so that lines and columns come and go without a copy of the whole."""

from typing import NamedTuple

import numpy as np

from alnwright.model.symbols import Cells, Indices, Mask, as_items, as_slice

LINES, COLUMNS = 0, 1
_SPARE_AT_FIRST, _SPARE_ONCE_GROWN = 1 / 128, 1 / 16
"""On each side, as a share of the size."""
_CACHED_CELLS = 1 << 18
_SHORTEST_RUN = 16
"""If runs of columns are shorter on average, gathering the cells is quicker than moving each run."""


class Room(NamedTuple):
    """`without` and `with_more` move cells within the memory, so the room that they are asked of is spent."""

    memory: Cells
    corner: tuple[int, int]
    cells: Cells

    @classmethod
    def around(cls, cells: Cells) -> "Room":
        memory = np.require(cells, requirements=["C", "W"])
        return cls(memory, (0, 0), memory)

    @classmethod
    def for_shape(cls, shape: tuple[int, ...], spare: float = _SPARE_AT_FIRST) -> "Room":
        """The cells are yet to be filled."""
        top, left = (int(size * spare) + 2 for size in shape)
        memory = np.empty((shape[LINES] + 2 * top, shape[COLUMNS] + 2 * left), np.uint8)
        return cls(memory, (top, left), memory[top:-top, left:-left])

    def without(self, axis: int, is_kept: Mask) -> "Room":
        sources = np.flatnonzero(is_kept)
        return self._moved(axis, sources, np.arange(len(sources)), len(sources))

    def with_more(self, axis: int, is_old: Mask) -> "Room":
        """The new lines or columns are yet to be filled."""
        targets = np.flatnonzero(is_old)
        if len(is_old) <= self.memory.shape[axis]:
            return self._moved(axis, np.arange(len(targets)), targets, len(is_old))
        n_lines, n_columns = self.cells.shape
        room = Room.for_shape((len(is_old), n_columns) if axis == LINES else (n_lines, len(is_old)), _SPARE_ONCE_GROWN)
        room.cells[:n_lines, :n_columns] = self.cells
        return room._moved(axis, np.arange(len(targets)), targets, len(is_old), may_shift=False)

    def _moved(self, axis: int, sources: Indices, targets: Indices, size: int, may_shift: bool = True) -> "Room":
        """The longest run stays where it is if the others fit around it, so that at most half of the cells move."""
        firsts = np.flatnonzero(np.diff(targets - sources, prepend=size + self.cells.shape[axis]))
        lengths, old_start = np.diff(firsts, append=len(sources)), self.corner[axis]
        pivot = firsts[lengths.argmax()] if len(firsts) and may_shift else None
        wanted = old_start + (0 if pivot is None else int(sources[pivot] - targets[pivot]))
        start = min(max(wanted, 0), self.memory.shape[axis] - size)
        sources, targets = sources + old_start, targets + start
        runs = list(zip(sources[firsts].tolist(), targets[firsts].tolist(), lengths.tolist(), strict=True))
        # In this order no run lands on one that has yet to move.
        moves = [run for run in runs if run[1] < run[0]] + [run for run in reversed(runs) if run[1] > run[0]]
        (top, left), (n_lines, n_columns) = self.corner, self.cells.shape
        if axis == LINES:
            _move_lines(self.memory, moves)
            top, n_lines = start, size
        else:
            _move_columns(self.memory[top : top + n_lines], moves, sources, targets)
            left, n_columns = start, size
        return Room(self.memory, (top, left), self.memory[top : top + n_lines, left : left + n_columns])


def _move_lines(memory: Cells, moves: list[tuple[int, int, int]]) -> None:
    # A memoryview moves overlapping bytes in one pass, where NumPy would copy them aside first.
    flat, width = memory.reshape(-1).data, memory.shape[COLUMNS]
    for source, target, length in moves:
        flat[target * width : (target + length) * width] = flat[source * width : (source + length) * width]


def _move_columns(lines: Cells, moves: list[tuple[int, int, int]], sources: Indices, targets: Indices) -> None:
    if not moves:
        return
    step = max(1, _CACHED_CELLS // sum(length for _, _, length in moves))
    scattered = (as_slice(sources), as_slice(targets)) if len(moves) * _SHORTEST_RUN > len(sources) else None
    for first in range(0, len(lines), step):
        some = lines[first : first + step]
        if scattered:
            some[:, scattered[1]] = some[:, scattered[0]].copy()
        else:
            for source, target, length in moves:
                as_items(some[:, target : target + length])[:] = as_items(some[:, source : source + length]).copy()
