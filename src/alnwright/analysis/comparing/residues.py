"""The residues of an alignment without its gaps, and which of one version's are which of another's."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.pairwise import UNPLACED, best_places
from alnwright.base.extras import BIOTITE
from alnwright.base.progress import Progress
from alnwright.model.alignment import Alignment
from alnwright.model.ranges import Range, split_name
from alnwright.model.symbols import TO_UPPER, Cells, Indices, as_cells, looked_up

_SAME_LETTER, _OTHER_LETTER, _SAME_COLUMN = 8, -6, 1
_GAP_COSTS = (8, 2)
_MOST_ALIGNED_CELLS = 25_000_000


@dataclass(frozen=True, eq=False)
class Residues:
    """Row after row. All that is no gap counts, such as a chain break."""

    names: list[str]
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
        return cls(list(alignment.names), b"".join(letters), np.concatenate(columns), np.cumsum(np.concatenate(counts)))

    @cached_property
    def regions(self) -> list[tuple[str, Range | None]]:
        """Each name, apart from its range."""
        return list(map(split_name, self.names))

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


def common_block(old: bytes, new: bytes, old_range: Range | None, new_range: Range | None) -> Block | None:
    """What the ranges of a row's two versions have in common, if its residues bear that out."""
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


def _contained_places(old: bytes, new: bytes) -> Indices | None:
    """If one holds the other."""
    places = np.full(len(old), UNPLACED)
    if (start := old.find(new)) >= 0:
        places[start : start + len(new)] = np.arange(len(new))
        return places
    return start + np.arange(len(old)) if (start := new.find(old)) >= 0 else None


def guessed_places(old_text: bytes, new_text: bytes) -> Indices:
    """For each old residue its new one, by the letters alone."""
    if (places := _contained_places(old_text, new_text)) is not None:
        return places
    old, new = as_cells(old_text), as_cells(new_text)
    if len(old) == len(new) and 2 * np.count_nonzero(old == new) > len(old):
        return np.arange(len(old))
    # Only what lies between the ends that agree needs aligning.
    length = min(len(old), len(new))
    first = int(np.append(old[:length] != new[:length], True).argmax())
    n_last = int(np.append(old[::-1][: length - first] != new[::-1][: length - first], True).argmax())
    stop, new_stop = len(old) - n_last, len(new) - n_last
    inner = np.full(stop - first, UNPLACED)
    if _can_align(stop - first, new_stop - first):
        inner = _aligned_places(old[first:stop], new[first:new_stop])
    return np.asarray(np.r_[0:first, np.where(inner == UNPLACED, UNPLACED, inner + first), new_stop : len(new)])


def _can_align(n_old: int, n_new: int) -> bool:
    """If not, the residues go by their columns: the story is then true, but may be longer than need be."""
    return 0 < n_old * n_new <= _MOST_ALIGNED_CELLS and BIOTITE.is_installed


def _aligned_places(old: Cells, new: Cells, by_column: Indices | None = None) -> Indices:
    """For each old residue its new one. Of alignments that are as good, the one that keeps to the columns."""
    scores = np.where(old[:, np.newaxis] == new, _SAME_LETTER, _OTHER_LETTER)
    if by_column is not None:
        staying = np.flatnonzero(by_column != UNPLACED)
        scores[staying, by_column[staying]] = np.maximum(scores[staying, by_column[staying]], 0) + _SAME_COLUMN
    return best_places(np.arange(len(old)), scores, _GAP_COSTS)


def places_by_columns(old_text: bytes, new_text: bytes, wanted: Indices, columns: NDArray[np.int32]) -> Indices:
    """For each old residue its new one, in a row that has not just lost or gained residues.

    `wanted` is the new column of each old residue, had it stayed, and `columns` are those of the new residues.
    """
    old, new = as_cells(old_text), as_cells(new_text)
    nearest = np.minimum(np.searchsorted(columns, wanted), len(new) - 1)
    has_stayed = columns[nearest] == wanted
    by_column = np.where(has_stayed, nearest, UNPLACED)
    n_stayed = np.count_nonzero(has_stayed)
    n_same = np.count_nonzero(has_stayed & (old == new[nearest]))
    if (places := _contained_places(old_text, new_text)) is not None:
        return places
    is_only_respelled = n_stayed == len(old) == len(new) and 2 * n_same > n_stayed
    if is_only_respelled or not _can_align(len(old), len(new)):
        return by_column
    return _aligned_places(old, new, by_column)
