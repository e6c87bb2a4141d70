"""The residues of an alignment without its gaps, and which of one version's are which of another's."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.pairwise import UNPLACED, best_places
from alnwright.base.progress import Progress
from alnwright.model.alignment import Alignment
from alnwright.model.ranges import Range
from alnwright.model.symbols import TO_UPPER, Cells, Indices, as_cells, looked_up

_SAME_LETTER, _OTHER_LETTER, _SAME_COLUMN = 4, -3, 6
_GAP_COSTS = (5, 1)
MOST_ALIGNED_CELLS = 25_000_000


@dataclass(frozen=True, eq=False)
class Residues:
    """Row after row. All that is no gap counts, such as a chain break."""

    letters: bytes
    """In upper case."""
    columns: NDArray[np.int32]
    starts: Indices
    """Of each row, and the end of the last."""

    @classmethod
    def of(cls, alignment: Alignment, progress: Progress) -> "Residues":
        letters, columns, counts = [], [np.zeros(0, np.int32)], [np.zeros(1, np.int64)]
        is_taken = ~alignment.is_gap
        for _, cells in alignment.sequences.chunks(progress):
            flat = np.flatnonzero(looked_up(is_taken, cells))
            own_counts = np.diff(np.searchsorted(flat, alignment.n_columns * np.arange(len(cells) + 1)))
            letters.append(looked_up(TO_UPPER, cells.take(flat)).tobytes())
            columns.append((flat - np.repeat(alignment.n_columns * np.arange(len(cells)), own_counts)).astype(np.int32))
            counts.append(own_counts)
        return cls(b"".join(letters), np.concatenate(columns), np.cumsum(np.concatenate(counts)))

    @cached_property
    def _starts(self) -> list[int]:
        return list(self.starts.tolist())

    def span(self, row: int) -> slice:
        return slice(self._starts[row], self._starts[row + 1])

    def text(self, row: int) -> bytes:
        return self.letters[self.span(row)]

    def rows_of(self, residues: Indices) -> Indices:
        """Each row once."""
        return np.unique(np.searchsorted(self.starts, residues, side="right") - 1)


def ranges_joined(starts: Indices, lengths: Indices) -> Indices:
    """The numbers of many ranges, one after another."""
    return np.asarray(np.arange(lengths.sum()) + np.repeat(starts - np.cumsum(lengths) + lengths, lengths))


class Block(NamedTuple):
    """Residues that follow each other in both versions of a row."""

    old: int
    new: int
    length: int


def sure_block(old: bytes, new: bytes, old_range: Range | None, new_range: Range | None) -> Block | None:
    """If the row has the same residues, or those that its two ranges have in common."""
    if old == new:
        return Block(0, 0, len(old))
    if old_range is None and new_range is None:
        return None
    old_range, new_range = old_range or Range(1, len(old)), new_range or Range(1, len(new))
    if (old_range.length, new_range.length) != (len(old), len(new)):
        return None
    shift = (new_range.start - old_range.start) * old_range.step
    old_start, new_start = max(shift, 0), max(-shift, 0)
    length = min(len(old) - old_start, len(new) - new_start)
    is_same = length > 0 and old[old_start : old_start + length] == new[new_start : new_start + length]
    return Block(old_start, new_start, length) if is_same else None


def contained_block(old: bytes, new: bytes) -> Block | None:
    if (start := old.find(new)) >= 0:
        return Block(start, 0, len(new))
    return Block(0, start, len(old)) if (start := new.find(old)) >= 0 else None


def blocks_at_ends(old: Cells, new: Cells) -> list[Block]:
    """A quick guess, for rows that have changed within."""
    length = min(len(old), len(new))
    if len(old) == len(new) and 2 * np.count_nonzero(old == new) > length:
        return [Block(0, 0, length)]
    n_first = int(np.append(old[:length] != new[:length], True).argmax())
    rest = length - n_first
    n_last = int(np.append(old[::-1][:rest] != new[::-1][:rest], True).argmax())
    return [Block(0, 0, n_first), Block(len(old) - n_last, len(new) - n_last, n_last)]


def aligned_places(old: Cells, new: Cells, by_column: Indices | None = None) -> Indices:
    """For each old residue its new one. Of alignments that are as good, the one that keeps to the columns."""
    scores = np.where(old[:, np.newaxis] == new, _SAME_LETTER, _OTHER_LETTER)
    if by_column is not None:
        staying = np.flatnonzero(by_column != UNPLACED)
        scores[staying, by_column[staying]] += _SAME_COLUMN
    return best_places(np.arange(len(old)), scores, _GAP_COSTS)


def places_by_columns(old_text: bytes, new_text: bytes, wanted: Indices, columns: NDArray[np.int32]) -> Indices:
    """For each old residue its new one, by the simplest story.

    `wanted` is the new column of each old residue, had it stayed, and `columns` are those of the new residues.
    """
    old, new = as_cells(old_text), as_cells(new_text)
    if not len(old) or not len(new):
        return np.full(len(old), UNPLACED)
    nearest = np.minimum(np.searchsorted(columns, wanted), len(new) - 1)
    has_stayed = columns[nearest] == wanted
    by_column = np.where(has_stayed, nearest, UNPLACED)
    n_stayed = np.count_nonzero(has_stayed)
    n_same = np.count_nonzero(has_stayed & (old == new[nearest]))
    has_only_come_or_gone = n_stayed == min(len(old), len(new))
    if has_only_come_or_gone and n_same == n_stayed:
        return by_column
    if block := contained_block(old_text, new_text):
        places = np.full(len(old), UNPLACED)
        places[block.old : block.old + block.length] = block.new + np.arange(block.length)
        return places
    is_only_respelled = n_stayed == len(old) == len(new) and 2 * n_same > n_stayed
    if is_only_respelled or len(old) * len(new) > MOST_ALIGNED_CELLS:
        return by_column
    return aligned_places(old, new, by_column)
