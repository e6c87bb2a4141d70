"""The pairs of the consensus structure that a row cannot form.

A pair is broken in a row unless it is GC, AU or GU, or a gap on both sides. What is not known is not held against a
row: an ambiguous base passes if any reading of it pairs, and a side that lies beyond the row's ends, as in a fragment,
or on the '~' of missing data, breaks nothing.
"""

import numpy as np

from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.consensus_structure import helical_pairs
from alnwright.model.nucleotides import CAN_PAIR
from alnwright.model.symbols import IS_GAP, IS_LETTER, Cells, Indices, Mask, looked_up

_MISSING = ord("~")
_IS_BROKEN = ~CAN_PAIR & ~np.outer(IS_GAP, IS_GAP)
_IS_BROKEN[_MISSING, :] = _IS_BROKEN[:, _MISSING] = False


def broken_mask(cells: Cells, pairs: Indices) -> Mask:
    """Shape (rows, pairs), for the cells of whole rows and for pairs as `helical_pairs` gives them."""
    if not len(pairs):
        return np.zeros((len(cells), 0), np.bool_)
    lefts, rights = pairs.T
    is_residue = looked_up(IS_LETTER, cells)
    firsts = is_residue.argmax(axis=1)[:, np.newaxis]
    lasts = cells.shape[1] - 1 - is_residue[:, ::-1].argmax(axis=1)[:, np.newaxis]
    return np.asarray(_IS_BROKEN[cells[:, lefts], cells[:, rights]] & (firsts <= lefts) & (rights <= lasts))


def broken_counts(alignment: Alignment, progress: Progress = no_progress) -> Indices:
    """How many pairs are broken in each row."""
    pairs = helical_pairs(alignment)
    counts = np.zeros(alignment.n_rows, np.int64)
    for start, cells in alignment.sequences.chunks(progress):
        counts[start : start + len(cells)] = broken_mask(cells, pairs).sum(axis=1)
    return counts
