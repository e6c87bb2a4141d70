"""Aligns one sequence to another, or to the columns of an alignment. Overhanging ends cost nothing."""

import numpy as np

from alnwright.analysis.statistics.column_counts import LETTER_INDEX, ColumnCounts
from alnwright.analysis.statistics.similarity import substitution_scores
from alnwright.base.errors import EditError
from alnwright.base.extras import BIOTITE
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import Cells, Indices

UNPLACED = -1
_MOST_CELLS = 400_000_000
_SCALE = 10
"""Biotite takes whole scores only."""
GAP_OPENING = 11
GAP_EXTENSION = 1


def best_places(symbols: Cells | Indices, scores: Indices, gap_costs: tuple[int, int]) -> Indices:
    """For each symbol its place, or UNPLACED. `scores` is of shape (kinds of symbol, places)."""
    BIOTITE.require()
    from biotite.sequence import Alphabet, GeneralSequence, align

    if len(symbols) * scores.shape[1] > _MOST_CELLS:
        raise EditError("These sequences are too long to align.")
    found = np.full(len(symbols), UNPLACED)
    if not len(symbols) or not scores.shape[1]:
        return found
    kinds, places = Alphabet(range(scores.shape[0])), Alphabet(range(scores.shape[1]))
    (best,) = align.align_optimal(
        GeneralSequence(kinds, symbols.tolist()),
        GeneralSequence(places, range(scores.shape[1])),
        align.SubstitutionMatrix(kinds, places, scores.astype(np.int32)),
        (-gap_costs[0], -gap_costs[1]),
        terminal_penalty=False,
        max_number=1,
    )
    pairs = best.trace[best.trace[:, 0] >= 0]
    found[pairs[:, 0]] = pairs[:, 1]
    return found


def columns_for(alignment: Alignment, residues: Cells) -> Indices:
    """The column that suits each residue of a new sequence, by its mean substitution score there."""
    column_counts = ColumnCounts.of(alignment.sequences)
    scores = substitution_scores(alignment.alphabet.is_nucleic) @ column_counts.counts.T / max(1, column_counts.n_rows)
    gap_costs = GAP_OPENING * _SCALE, GAP_EXTENSION * _SCALE
    return best_places(LETTER_INDEX[residues], np.rint(_SCALE * scores).astype(np.int64), gap_costs)
