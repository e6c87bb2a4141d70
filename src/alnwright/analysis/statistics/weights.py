"""Sequence weights."""

import numpy as np

from alnwright.analysis.statistics.column_counts import LETTER_INDEX, NOT_A_LETTER, ColumnCounts
from alnwright.base.numbers import numbers
from alnwright.model.alignment import Alignment
from alnwright.model.edit.note_groups import set_for_rows
from alnwright.model.edit.primitives import Steps
from alnwright.model.symbols import Floats


def stored_weights(alignment: Alignment) -> Floats | None:
    """The #=GS WT of each row, scaled to a mean of 1. None unless every row has a valid one."""
    weights = []
    for item in alignment.sequences.ids.tolist():
        values = numbers(alignment.note_text("WT", item) or "")
        if len(values) != 1 or values[0] <= 0:
            return None
        weights.append(values[0])
    return np.array(weights) / np.mean(weights) if weights else None


def position_based_weights(alignment: Alignment) -> Floats:
    """Henikoff weights with a mean of 1, each over its row's number of residues so that fragments are not slighted."""
    counts = ColumnCounts.of(alignment.sequences).counts.astype(np.float64)
    counts[:, NOT_A_LETTER] = 0
    n_kinds = np.count_nonzero(counts, axis=1, keepdims=True)
    shares = np.divide(1, counts * n_kinds, out=np.zeros_like(counts), where=counts > 0)
    columns = np.arange(alignment.n_columns)
    totals = np.concatenate(
        [shares[columns, LETTER_INDEX[cells]].sum(axis=1) for _, cells in alignment.sequences.chunks()]
    )
    weights = totals / np.maximum(alignment.sequences.count(LETTER_INDEX != NOT_A_LETTER), 1)
    return np.asarray(weights / (weights.mean() or 1))


def store_weights(alignment: Alignment, weights: Floats) -> Steps:
    for row, weight in enumerate(weights.tolist()):
        yield from set_for_rows(alignment, np.array([row]), "WT", f"{max(weight, 0.001):.3f}")
