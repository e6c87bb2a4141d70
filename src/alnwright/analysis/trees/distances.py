"""Distances between all rows, in substitutions per site, with Belvu's five corrections."""

import numpy as np

from alnwright.analysis.statistics.column_counts import LETTER_INDEX, N_SYMBOLS, NOT_A_LETTER
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import GAP_PENALTY, substitution_scores
from alnwright.base.progress import Progress, no_progress
from alnwright.model.symbols import Cells, Floats, Mask

CORRECTIONS = {
    "scoredist": "Scoredist",
    "jukes-cantor": "Jukes-Cantor",
    "kimura": "Kimura",
    "storm": "Storm and Sonnhammer",
    "raw": "Uncorrected",
}
_EXPECTED_SCORE = -0.5209
_CALIBRATION = 1.337
_FURTHEST = 3.0
_STORM = (2.8076, -4.6353, 2.4955, -0.69957, -0.95844, 1)
_BLOCK_BYTES = 1 << 22
_MOST_COLUMNS_IN_INT16 = 2900
"""Fewer than this many of BLOSUM62's highest score, 11, add up without overflow."""


def distances(
    cells: Cells, is_gap: Mask, correction: str, penalise_gaps: bool = False, progress: Progress = no_progress
) -> Floats:
    if correction == "scoredist":
        found = _scoredist(LETTER_INDEX[cells], penalise_gaps, progress)
    else:
        packed = PackedRows(cells, is_gap, penalise_gaps)
        found = np.zeros((len(cells), len(cells)))
        for row in range(len(cells)):
            progress(row / len(cells))
            found[row, :row] = found[:row, row] = 1 - packed.identities(row, slice(row)) / 100
        found = _corrected(found, correction)
    np.fill_diagonal(found, 0)
    return found + 0.0  # Turns -0.0 into 0.0.


def _corrected(differing: Floats, correction: str) -> Floats:
    match correction:
        case "jukes-cantor":
            return np.asarray(-19 / 20 * np.log(1 - np.minimum(20 / 19 * differing, 0.95)))
        case "kimura":
            return np.asarray(-np.log(1 - np.minimum(differing + 0.2 * differing**2, 0.95)))
        case "storm":
            corrected = -np.log(np.maximum(np.polyval(_STORM, differing), np.exp(-_FURTHEST)))
            return np.where(differing > 0.916, 10, corrected)
    return differing


def _pair_scores(letters: Cells, progress: Progress) -> Floats:
    """A table holds each letter's scores in each column against a block of rows; a row sums the lines it picks."""
    n_rows, n_columns = letters.shape
    scores = substitution_scores(is_nucleic=False).astype(np.int16 if n_columns < _MOST_COLUMNS_IN_INT16 else np.int32)
    picks = [np.flatnonzero(row != NOT_A_LETTER) for row in letters]
    picks = [row[columns].astype(np.int64) * n_columns + columns for row, columns in zip(letters, picks, strict=True)]
    totals = np.zeros((n_rows, n_rows))
    step = max(16, _BLOCK_BYTES // (N_SYMBOLS * n_columns * scores.itemsize))
    for first in range(0, n_rows, step):
        progress(1 - (1 - first / n_rows) ** 2)
        table = np.ascontiguousarray(scores[:, letters[first : first + step].T].reshape(N_SYMBOLS * n_columns, -1))
        for row in range(first, n_rows):
            totals[row, first : first + step] = table.take(picks[row], axis=0).sum(axis=0, dtype=scores.dtype)
    return np.tril(totals) + np.tril(totals, -1).T


def _scoredist(letters: Cells, penalise_gaps: bool, progress: Progress) -> Floats:
    present = (letters != NOT_A_LETTER).astype(np.float32)
    self_scores = substitution_scores(is_nucleic=False).diagonal().astype(np.float32)
    n_both = present @ present.T
    own = self_scores[letters] @ present.T
    scores = _pair_scores(letters, progress)
    expected = _EXPECTED_SCORE * n_both.astype(np.float64)
    if penalise_gaps:
        lengths = present.sum(axis=1)
        scores += GAP_PENALTY * (lengths[:, np.newaxis] + lengths - 2 * n_both).astype(np.float64)
    spread = (own + own.T) / 2 - expected
    ratios = np.divide(scores - expected, spread, out=np.zeros_like(scores), where=spread > 0)
    return np.asarray(np.minimum(-_CALIBRATION * np.log(np.clip(ratios, 0.05, 1)), _FURTHEST))
