"""Labelled lines of cells: the storage shared by sequences and by both kinds of track."""

from collections.abc import Iterator
from dataclasses import dataclass
from enum import IntEnum
from itertools import compress

import numpy as np

from alnwright.model.symbols import PAD, Cells, Indices, Mask, runs_of

WHOLE = -1
"""The owner of tracks and notes that belong to the whole alignment and not to one sequence."""

_CHUNK_CELLS, _CACHED_CELLS = 1 << 21, 1 << 17


class Part(IntEnum):
    """The three sheets of an alignment."""

    SEQUENCES = 0
    RESIDUE_TRACKS = 1
    COLUMN_TRACKS = 2


@dataclass(eq=False)
class Sheet:
    """Lines of equal width. A line keeps its id through every edit, which is how the layout finds it again."""

    ids: Indices
    labels: list[str]
    owners: Indices
    cells: Cells

    @classmethod
    def empty(cls, n_columns: int) -> "Sheet":
        return cls(np.zeros(0, np.int64), [], np.zeros(0, np.int64), np.zeros((0, n_columns), np.uint8))

    def __len__(self) -> int:
        return len(self.labels)

    def index_of(self, item: int) -> int | None:
        found = np.flatnonzero(self.ids == item)
        return int(found[0]) if len(found) else None

    def indices_of(self, items: Indices) -> Indices:
        """The position of each id, or -1 for one that is not in this sheet."""
        size = max(self.ids.max(initial=0), items.max(initial=0)) + 2
        positions = np.full(size, -1, np.int64)
        positions[self.ids] = np.arange(len(self))
        return positions[items]

    def text(self, index: int, gap: bytes = b"-") -> bytes:
        """One line without its padding. A hole left by a block that lacks the line reads as gaps."""
        return bytes(self.cells[index]).rstrip(bytes([PAD])).replace(bytes([PAD]), gap)

    def chunks(self) -> Iterator[tuple[int, Cells]]:
        """Yield (first line, cells) in slices small enough that whole-array temporaries stay cheap."""
        step = max(1, _CHUNK_CELLS // max(1, self.cells.shape[1]))
        for first in range(0, len(self), step):
            yield first, self.cells[first : first + step]

    def count(self, table: Mask) -> Indices:
        """How many cells of each line a (256,) table is true for."""
        counts = [np.count_nonzero(table[cells], axis=1) for _, cells in self.chunks()]
        return np.concatenate(counts) if counts else np.zeros(0, np.int64)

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

    def take(self, positions: Indices) -> "Sheet":
        labels = [self.labels[position] for position in positions.tolist()]
        return Sheet(self.ids[positions], labels, self.owners[positions], self.cells[positions])

    def closed_up(self, positions: Indices) -> "Sheet":
        """Without these lines. It takes over this sheet's memory, as fresh memory costs far more than the moving."""
        is_kept, width, done = np.ones(len(self), np.bool_), self.cells.shape[1], 0
        is_kept[positions] = False
        flat = self.cells.reshape(-1)
        memory = flat.data
        for start, stop in runs_of(is_kept):
            if done < start and width:
                memory[done * width : (done + stop - start) * width] = memory[start * width : stop * width]
            done += stop - start
        labels = list(compress(self.labels, is_kept.tolist()))
        return Sheet(self.ids[is_kept], labels, self.owners[is_kept], flat[: done * width].reshape(done, width))

    def narrowed(self, is_kept: Mask) -> "Sheet":
        """With only these columns; likewise in this sheet's memory."""
        runs, width, flat = runs_of(is_kept), int(is_kept.sum()), self.cells.reshape(-1)
        step = max(1, _CACHED_CELLS // max(1, len(is_kept)))
        for first in range(0, len(self), step):
            cells = self.cells[first : first + step]
            few = 0 < len(runs) <= len(is_kept) // 16
            kept = np.concatenate([cells[:, start:stop] for start, stop in runs], axis=1) if few else cells[:, is_kept]
            flat[first * width : first * width + kept.size] = kept.ravel()
        return Sheet(self.ids, self.labels, self.owners, flat[: len(self) * width].reshape(len(self), width))

    def merged(self, positions: Indices, added: "Sheet") -> "Sheet":
        """A sheet in which the lines of `added` stand at the ascending `positions`."""
        before = positions - np.arange(len(positions))
        labels = self.labels + added.labels
        order = np.insert(np.arange(len(self)), before, np.arange(len(self), len(labels)))
        return Sheet(
            np.insert(self.ids, before, added.ids),
            [labels[index] for index in order.tolist()],
            np.insert(self.owners, before, added.owners),
            np.insert(self.cells, before, added.cells, axis=0),
        )
