"""What any realignment owes to an RNA: Rfam's convention is kept, and the user is told what became of the pairs."""

import numpy as np

from alnwright.analysis.statistics.pair_support import BASE_INDEX, GAP, IS_CANONICAL
from alnwright.model.alignment import Alignment
from alnwright.model.consensus_structure import helical_pairs
from alnwright.model.edit.primitives import Edit, Steps
from alnwright.model.edit.upkeep import keeping_convention


def canonical_share(alignment: Alignment) -> float | None:
    """Of the rows' base pairs, those that are GC, AU or GU. Two gaps are no pair. None if there are no pairs."""
    lefts, rights = helical_pairs(alignment).T
    if not len(lefts):
        return None
    n_canonical = n_pairs = 0
    for _, cells in alignment.sequences.chunks():
        left_bases, right_bases = BASE_INDEX[cells[:, lefts]], BASE_INDEX[cells[:, rights]]
        n_canonical += int(np.count_nonzero(IS_CANONICAL[left_bases, right_bases]))
        n_pairs += int(np.count_nonzero((left_bases != GAP) | (right_bases != GAP)))
    return n_canonical / n_pairs if n_pairs else None


def minding_structure(alignment: Alignment, steps: Steps) -> Steps:
    before = canonical_share(alignment)
    kept = keeping_convention(alignment, steps)
    yield from [kept] if kept is None or isinstance(kept, Edit) else kept
    if before is not None:
        yield f"Canonical pairs: {before:.1%} before, {canonical_share(alignment) or 0:.1%} after."
