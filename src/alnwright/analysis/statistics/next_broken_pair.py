"""Stepping through the broken pairs of an alignment, row by row and from 5' to 3'."""

from typing import NamedTuple

import numpy as np

from alnwright.analysis.statistics.broken_pairs import broken_mask
from alnwright.base.progress import Progress, no_progress
from alnwright.model.symbols import Cells, Indices

_CHUNK_CELLS = 500_000


class BrokenPair(NamedTuple):
    row: int
    left: int
    right: int
    number: int
    """From 1, among the broken pairs of its row."""
    n_in_row: int
    has_wrapped: bool
    """Whether the search went past the last row, or the first, and on from the other end."""


def next_broken_pair(
    cells: Cells,
    rows: Indices,
    pairs: Indices,
    start: tuple[int, int, int],
    step: int,
    progress: Progress = no_progress,
) -> BrokenPair | None:
    """The first after `start`, or with a `step` of -1 the last before it.

    `rows` are searched in their order, and `pairs` are sorted. `start` is a place in `rows`, and two columns.
    """
    if not len(rows):
        return None
    place, *start_pair = start
    is_ahead = np.array([pair > start_pair if step > 0 else pair < start_pair for pair in pairs.tolist()], np.bool_)
    # The first row comes again at the end, for the pairs behind the start.
    places = place + step * np.arange(len(rows) + 1)
    chunk_rows = max(1, _CHUNK_CELLS // max(1, cells.shape[1]))
    for first in range(0, len(places), chunk_rows):
        progress(first / len(places))
        chunk = places[first : first + chunk_rows]
        is_broken = broken_mask(cells[rows[chunk % len(rows)]], pairs)
        is_wanted = is_broken.copy()
        if first == 0:
            is_wanted[0] &= is_ahead
        if len(lines := np.flatnonzero(is_wanted.any(axis=1))):
            line = lines[0]
            index = np.flatnonzero(is_wanted[line])[::step][0]
            left, right = pairs[index].tolist()
            return BrokenPair(
                int(rows[chunk[line] % len(rows)]),
                left,
                right,
                number=int(is_broken[line, : index + 1].sum()),
                n_in_row=int(is_broken[line].sum()),
                has_wrapped=not 0 <= chunk[line] < len(rows),
            )
    return None
