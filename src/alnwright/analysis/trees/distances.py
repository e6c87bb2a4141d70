"""Distances between all rows, in substitutions per site, with Belvu's five corrections."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.statistics.column_counts import LETTER_INDEX, N_SYMBOLS, NOT_A_LETTER
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import GAP_PENALTY, substitution_scores
from alnwright.base.extras import SCIPY
from alnwright.base.parallel import in_parallel
from alnwright.base.progress import Progress, no_progress
from alnwright.model.symbols import Cells, Floats, Mask, looked_up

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
_BLOCK_ROWS = 64

Block = Callable[[int, int], Floats]
"""The distances of all rows before `stop` to those from `start` to `stop`."""


def distances(
    cells: Cells, is_gap: Mask, correction: str, penalise_gaps: bool = False, progress: Progress = no_progress
) -> Floats:
    """Worked out in blocks, so that the result is the only array of its size."""
    n_rows = len(cells)
    if correction == "scoredist":
        block = _scoredist(cells, penalise_gaps, progress)
    else:
        block = _from_identity(PackedRows(cells, is_gap, penalise_gaps, progress), correction)
    found = np.empty((n_rows, n_rows))

    def fill(start: int) -> None:
        stop = min(start + _BLOCK_ROWS, n_rows)
        values = block(start, stop) + 0.0  # Turns -0.0 into 0.0.
        found[:stop, start:stop] = values
        found[start:stop, :stop] = values.T

    in_parallel(fill, range(0, n_rows, _BLOCK_ROWS), lambda share: progress(share**2))
    np.fill_diagonal(found, 0)
    return found


def _from_identity(packed: PackedRows, correction: str) -> Block:
    def block(start: int, stop: int) -> Floats:
        identities = np.array([packed.identities(row, slice(stop)) for row in range(start, stop)])
        return _corrected(1 - identities / 100, correction).T

    return block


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


def _score_terms() -> NDArray[np.int16]:
    """Shape (3, N_SYMBOLS ** 2). For two letters: their score, the sum of their scores against themselves, and 1."""
    scores = substitution_scores(is_nucleic=False)
    is_letter = np.arange(N_SYMBOLS) != NOT_A_LETTER
    terms = np.array([scores, np.add.outer(scores.diagonal(), scores.diagonal()), np.ones_like(scores)])
    return np.asarray(terms * np.outer(is_letter, is_letter), np.int16).reshape(len(terms), -1)


class _Slab:
    """Sums over some columns, for pairs of rows.

    Each letter that occurs in a column has a line in a table, with what it adds against each row of a block. A row
    picks the lines of its own letters, so its gaps cost nothing, and a sparse product adds them up.
    """

    def __init__(self, cells: Cells) -> None:
        self._letters = letters = looked_up(LETTER_INDEX, cells)
        is_letter = letters != NOT_A_LETTER
        self.lengths = is_letter.sum(axis=1)
        keys = np.flatnonzero(is_letter) % letters.shape[1] * N_SYMBOLS + letters[is_letter]
        is_used = np.bincount(keys) > 0
        self._line_columns, self._line_letters = np.divmod(np.flatnonzero(is_used), N_SYMBOLS)
        self._picks = (is_used.cumsum(dtype=np.int32) - 1)[keys]
        self._starts = np.append(0, self.lengths.cumsum()).astype(np.int32)
        self._ones = np.ones(len(keys), np.int16)

    def sums(self, terms: NDArray[np.int16], start: int, stop: int) -> NDArray[np.int16]:
        """Shape (rows before `stop`, terms, rows from `start` to `stop`)."""
        SCIPY.require()
        from scipy.sparse import csr_array

        letter_pairs = N_SYMBOLS * self._line_letters[:, np.newaxis] + self._letters[start:stop].T[self._line_columns]
        table = np.hstack([term.take(letter_pairs) for term in terms])
        end = self._starts[stop]
        picks = csr_array((self._ones[:end], self._picks[:end], self._starts[: stop + 1]), shape=(stop, len(table)))
        return np.asarray(picks @ table).reshape(stop, len(terms), stop - start)


def _scoredist(cells: Cells, penalise_gaps: bool, progress: Progress) -> Block:
    terms = _score_terms()
    width = np.iinfo(np.int16).max // int(terms.max())  # No sum over so many columns overflows.
    slabs = []
    for first in range(0, cells.shape[1], width):
        progress(0)
        slabs.append(_Slab(cells[:, first : first + width]))
    lengths = np.sum([slab.lengths for slab in slabs], axis=0)

    def block(start: int, stop: int) -> Floats:
        sums = np.zeros((stop, len(terms), stop - start))
        for slab in slabs:
            sums += slab.sums(terms, start, stop)
        scores, own_scores, n_both = sums.swapaxes(0, 1)
        expected = _EXPECTED_SCORE * n_both
        if penalise_gaps:
            scores += GAP_PENALTY * (lengths[:stop, np.newaxis] + lengths[start:stop] - 2 * n_both)
        spread = own_scores / 2 - expected
        ratios = np.divide(scores - expected, spread, out=np.zeros_like(spread), where=spread > 0)
        return np.asarray(np.minimum(-_CALIBRATION * np.log(np.clip(ratios, 0.05, 1)), _FURTHEST))

    return block
