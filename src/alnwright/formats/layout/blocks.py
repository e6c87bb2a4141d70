"""Joins the pieces of rows that a file gives block by block."""

from collections import Counter
from typing import NamedTuple

import numpy as np

from alnwright.model.symbols import Indices, Mask


class Placement(NamedTuple):
    starts: Indices
    """The first column of each piece."""
    block_starts: list[int]
    odd: dict[int, int]
    """For each item that does not follow the blocks, its first piece that does not."""
    rewrapped: list[int]
    """Those of them that are whole all the same."""


def usual(values: Indices) -> int:
    """The commonest value; of equally common ones, the first."""
    if (values == values[0]).all():
        return int(values[0])
    return int(Counter(values.tolist()).most_common(1)[0][0])


def place_pieces(items: Indices, blocks: Indices, lengths: Indices, is_sequence: Mask) -> Placement:
    """Give each piece its columns. The arrays have one entry per piece, in the order of the file."""
    if not len(items):
        return Placement(lengths, [0], {}, [])
    cuts = np.flatnonzero(np.diff(blocks)) + 1
    blocks = np.searchsorted(cuts, np.arange(len(blocks)), "right")
    widths = np.array(
        [
            usual(sizes[sequences] if sequences.any() else sizes)
            for sizes, sequences in zip(np.split(lengths, cuts), np.split(is_sequence, cuts), strict=True)
        ]
    )
    block_starts = np.cumsum(widths) - widths
    starts = block_starts[blocks]
    misfit = lengths != widths[blocks]
    is_odd = np.bincount(items) != len(widths)
    is_odd[items[misfit]] = True
    is_whole = np.bincount(items, lengths) == widths.sum()

    odd: dict[int, int] = {}
    ends: dict[int, int] = {}
    for piece in np.flatnonzero(is_odd[items]).tolist():
        item = int(items[piece])
        # A short row stays under its block, so that the fault shows where it is and spoils nothing after it.
        starts[piece] = ends.get(item, 0) if is_whole[item] else max(ends.get(item, 0), starts[piece])
        ends[item] = int(starts[piece] + lengths[piece])
        if item not in odd or (misfit[piece] and not misfit[odd[item]]):
            odd[item] = piece
    return Placement(starts, block_starts.tolist(), odd, [item for item in odd if is_whole[item]])
