"""Puts hits that overlap on different levels, so that each can be seen."""

from itertools import pairwise

import numpy as np

from alnwright.model.symbols import Indices, Mask


def stack(lines: Indices, firsts: Indices, lasts: Indices, is_wanted: Mask | None = None) -> tuple[Indices, Indices]:
    """For each span, its level from 0, and how many levels its pile has. Spans include their last place.

    A pile is a chain of overlapping spans on one line. One without a wanted span is left flat, to save time.
    """
    levels = np.zeros(len(lines), np.int64)
    depths = np.ones(len(lines), np.int64)
    if not len(lines):
        return levels, depths
    offsets = lines.astype(np.int64) * (int(lasts.max()) + 1)
    order = np.argsort(offsets + firsts, kind="stable")
    begins = (offsets + firsts)[order]
    ends = (offsets + lasts)[order]
    begins_pile = np.append(True, begins[1:] > np.maximum.accumulate(ends)[:-1])
    if begins_pile.all():
        return levels, depths
    for start, stop in pairwise([*np.flatnonzero(begins_pile).tolist(), len(order)]):
        if stop - start > 1 and (is_wanted is None or is_wanted[order[start:stop]].any()):
            own = _lowest_free_levels(begins[start:stop].tolist(), ends[start:stop].tolist())
            levels[order[start:stop]] = own
            depths[order[start:stop]] = max(own) + 1
    return levels, depths


def _lowest_free_levels(begins: list[int], ends: list[int]) -> list[int]:
    taken_until: dict[int, int] = {}
    levels = []
    for begin, end in zip(begins, ends, strict=True):
        level = next((level for level, until in taken_until.items() if until < begin), len(taken_until))
        taken_until[level] = end
        levels.append(level)
    return levels
