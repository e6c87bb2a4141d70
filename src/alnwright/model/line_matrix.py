"""Labelled lines of cells: the storage shared by sequences and by both kinds of track."""

from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from enum import IntEnum
from itertools import chain

import numpy as np

from alnwright.base.progress import Progress, no_progress
from alnwright.model.room import COLUMNS, LINES, Room
from alnwright.model.symbols import PAD, Cells, Indices, Mask, as_slice, looked_up, runs_of

WHOLE = -1
"""The owner of tracks and notes that belong to the whole alignment and not to one sequence."""

_CHUNK_CELLS = 1 << 20


class LineKind(IntEnum):
    """An alignment has one matrix of each."""

    SEQUENCES = 0
    RESIDUE_TRACKS = 1
    COLUMN_TRACKS = 2


@dataclass(eq=False)
class LineMatrix:
    """Lines of equal width. A line keeps its id through every edit, which is how the layout finds it again."""

    ids: Indices
    labels: list[str]
    owners: Indices
    cells: Cells
    _room: Room | None = field(default=None, init=False, repr=False)

    @classmethod
    def empty(cls, n_columns: int) -> "LineMatrix":
        return cls(np.zeros(0, np.int64), [], np.zeros(0, np.int64), np.zeros((0, n_columns), np.uint8))

    def __len__(self) -> int:
        return len(self.labels)

    def index_of(self, item: int) -> int | None:
        found = np.flatnonzero(self.ids == item)
        return int(found[0]) if len(found) else None

    def indices_of(self, items: Indices) -> Indices:
        """The position of each id, or -1 for one that is not in this matrix."""
        if len(items) < 2:
            return np.array([-1 if index is None else index for index in map(self.index_of, items)], np.int64)
        # One more than the ids need, so that looking up -1 finds -1.
        size = max(self.ids.max(initial=0), items.max(initial=0)) + 2
        positions = np.full(size, -1, np.int64)
        positions[self.ids] = np.arange(len(self))
        return positions[items]

    def text(self, index: int, gap: bytes = b"-") -> bytes:
        """One line without its padding. A hole left by a block that lacks the line reads as gaps."""
        return bytes(self.cells[index]).rstrip(bytes([PAD])).replace(bytes([PAD]), gap)

    def chunks(self, progress: Progress = no_progress) -> Iterator[tuple[int, Cells]]:
        """Yield (first line, cells), to be read only, in slices small enough that temporaries stay cheap."""
        step = max(1, _CHUNK_CELLS // max(1, self.cells.shape[1]))
        for first in range(0, len(self), step):
            progress(first / len(self))
            yield first, np.ascontiguousarray(self.cells[first : first + step])

    def count(self, table: Mask, progress: Progress = no_progress) -> Indices:
        """How many cells of each line a (256,) table is true for."""
        counts = [looked_up(table, cells).sum(axis=1, dtype=np.uint32) for _, cells in self.chunks(progress)]
        return np.concatenate(counts, dtype=np.int64) if counts else np.zeros(0, np.int64)

    def owned_by(self, owners: Indices) -> tuple[Indices, Indices]:
        """The positions of the lines that belong to these sequence ids, and for each, which of the ids is its owner."""
        positions = np.flatnonzero(np.isin(self.owners, owners))
        order = np.argsort(owners)
        return positions, order[np.searchsorted(owners, self.owners[positions], sorter=order)]

    def lengths(self) -> Indices:
        """How many cells of each line hold text."""
        lengths = np.full(len(self), self.cells.shape[1], np.int64)
        for first, cells in self.chunks():
            if not cells.all():
                lengths[first : first + len(cells)] = np.count_nonzero(cells, axis=1)
        return lengths

    def take(self, positions: Indices) -> "LineMatrix":
        labels = [self.labels[position] for position in positions.tolist()]
        return LineMatrix(self.ids[positions], labels, self.owners[positions], self.cells[positions])

    def move_into(self, room: Room) -> "LineMatrix":
        """Take the room's cells for this matrix's own."""
        self.cells = room.cells
        self._room = room
        return self

    @property
    def _own_room(self) -> Room:
        return self._room if self._room and self._room.cells is self.cells else Room.around(self.cells)

    def closed_up(self, positions: Indices) -> "LineMatrix":
        """Without these lines. This and the next three take over this matrix's memory."""
        is_kept = _all_but(positions, len(self))
        labels = list(chain.from_iterable(self.labels[start:stop] for start, stop in runs_of(is_kept)))
        matrix = LineMatrix(self.ids[is_kept], labels, self.owners[is_kept], self.cells)
        return matrix.move_into(self._own_room.without(LINES, is_kept))

    def merged(self, positions: Indices, added: "LineMatrix") -> "LineMatrix":
        """With the lines of `added` at the ascending `positions`."""
        is_old = _all_but(positions, len(self) + len(added))
        before = positions - np.arange(len(positions))
        labels: list[str] = []
        n_added = 0
        for start, stop in runs_of(~is_old):
            labels += self.labels[len(labels) - n_added : start - n_added]
            added_stop = n_added + stop - start
            labels += added.labels[n_added:added_stop]
            n_added = added_stop
        labels += self.labels[len(labels) - n_added :]
        ids = np.insert(self.ids, before, added.ids)
        owners = np.insert(self.owners, before, added.owners)
        room = self._own_room.with_more(LINES, is_old)
        room.cells[positions] = added.cells
        return LineMatrix(ids, labels, owners, self.cells).move_into(room)

    def narrowed(self, columns: Indices) -> "LineMatrix":
        is_kept = _all_but(columns, self.cells.shape[1])
        return replace(self).move_into(self._own_room.without(COLUMNS, is_kept))

    def widened(self, columns: Indices, cells: Cells) -> "LineMatrix":
        """With `cells` as the ascending `columns`."""
        room = self._own_room.with_more(COLUMNS, _all_but(columns, self.cells.shape[1] + len(columns)))
        room.cells[:, as_slice(columns)] = cells
        return replace(self).move_into(room)


def _all_but(positions: Indices, size: int) -> Mask:
    chosen = np.ones(size, np.bool_)
    chosen[positions] = False
    return chosen
