"""Joins the pieces of rows that a file gives block by block."""

from collections import Counter
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.model.symbols import Mask

Numbers = NDArray[np.integer[Any]]


class Placement(NamedTuple):
    blocks: Numbers
    """That of each piece, counted from 0."""
    starts: Numbers
    """The first column of each piece."""
    block_starts: list[int]
    odd: dict[int, int]
    """For each item that does not follow the blocks, its first piece that does not."""


def usual(values: Numbers) -> int:
    """The commonest value; of equally common ones, the first."""
    if np.count_nonzero(values == values[0]) > len(values) / 2:
        return int(values[0])
    return int(Counter(values.tolist()).most_common(1)[0][0])


def place_pieces(items: Numbers, blocks: Numbers, lengths: Numbers, is_sequence: Mask) -> Placement:
    """Give each piece its columns. The arrays have one entry per piece, in the order of the file."""
    if not len(items):
        return Placement(blocks, lengths, [0], {})
    cuts = np.flatnonzero(np.diff(blocks)) + 1
    counts = np.diff(cuts, prepend=0, append=len(blocks))
    of_blocks = zip(np.split(lengths, cuts), np.split(is_sequence, cuts), strict=True)
    widths = np.array([usual(sizes[chosen] if chosen.any() else sizes) for sizes, chosen in of_blocks], np.int32)
    block_starts = np.cumsum(widths, dtype=np.int32) - widths
    blocks = np.repeat(np.arange(len(widths), dtype=np.int32), counts)
    placement = Placement(blocks, np.repeat(block_starts, counts), block_starts.tolist(), {})
    misfit = lengths != np.repeat(widths, counts)
    n_pieces = np.bincount(items)
    is_odd = (n_pieces != len(widths)) & (n_pieces > 0)
    is_odd[items[misfit]] = True
    if not is_odd.any():
        return placement
    is_whole = np.bincount(items, lengths) == widths.sum()
    starts, odd = placement.starts, placement.odd
    ends: dict[int, int] = {}
    for piece in np.flatnonzero(is_odd[items]).tolist():
        item = int(items[piece])
        # A short row stays under its block, so that the fault shows where it is and spoils nothing after it.
        starts[piece] = ends.get(item, 0) if is_whole[item] else max(ends.get(item, 0), starts[piece])
        ends[item] = int(starts[piece] + lengths[piece])
        if item not in odd or (misfit[piece] and not misfit[odd[item]]):
            odd[item] = piece
    return placement
