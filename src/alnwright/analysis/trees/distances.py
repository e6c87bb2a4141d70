"""Distances between all rows, in substitutions per site, with Belvu's five corrections."""

from collections.abc import Callable

import numpy as np

from alnwright.analysis.statistics.column_counts import LETTER_INDEX, N_SYMBOLS, NOT_A_LETTER
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import GAP_PENALTY, substitution_scores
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
_BLOCK_CELLS = 1 << 17

Block = Callable[[int, int], Floats]
"""The distances of all rows before `stop` to those from `start` to `stop`."""


def distances(
    cells: Cells, is_gap: Mask, correction: str, penalise_gaps: bool = False, progress: Progress = no_progress
) -> Floats:
    """Worked out in blocks, so that the result is the only array of its size."""
    n_rows, n_columns = cells.shape
    if correction == "scoredist":
        block = _scoredist(looked_up(LETTER_INDEX, cells), penalise_gaps)
    else:
        block = _from_identity(PackedRows(cells, is_gap, penalise_gaps, progress), correction)
    found = np.empty((n_rows, n_rows))
    step = min(_BLOCK_ROWS, _BLOCK_CELLS // max(1, n_columns) + 1)

    def fill(start: int) -> None:
        stop = min(start + step, n_rows)
        values = block(start, stop) + 0.0  # Turns -0.0 into 0.0.
        found[:stop, start:stop] = values
        found[start:stop, :stop] = values.T

    in_parallel(fill, range(0, n_rows, step), lambda share: progress(share**2))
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


def _scoredist(letters: Cells, penalise_gaps: bool) -> Block:
    """Each letter that occurs in a column has a line in a table, with what it adds to three sums against each row of
    the block. A row picks the lines of its letters, so its gaps cost nothing, and a sparse product adds them up.
    """
    from scipy.sparse import csr_array

    is_letter = letters != NOT_A_LETTER
    lengths = is_letter.sum(axis=1)
    starts = np.append(0, lengths.cumsum())
    keys = np.flatnonzero(is_letter) % letters.shape[1] * N_SYMBOLS + letters[is_letter]
    is_used = np.zeros(letters.shape[1] * N_SYMBOLS, np.bool_)
    is_used[keys] = True
    line_columns, line_letters = np.divmod(np.flatnonzero(is_used), N_SYMBOLS)

    scores = substitution_scores(is_nucleic=False)
    counts = np.arange(N_SYMBOLS) != NOT_A_LETTER
    are_letters = np.outer(counts, counts)
    terms = np.array([scores, are_letters * np.add.outer(scores.diagonal(), scores.diagonal()), are_letters])
    sum_type = np.int16 if lengths.max() * np.abs(terms).max() < 1 << 15 else np.int32
    terms = terms.astype(sum_type).reshape(len(terms), -1)
    lines = (is_used.cumsum() - 1)[keys]
    ones = np.ones(len(lines), sum_type)

    def block(start: int, stop: int) -> Floats:
        letter_pairs = N_SYMBOLS * line_letters[:, np.newaxis] + letters[start:stop].T[line_columns]
        table = np.hstack([term.take(letter_pairs) for term in terms])
        picks = csr_array((ones[: starts[stop]], lines[: starts[stop]], starts[: stop + 1]), shape=(stop, len(table)))
        totals, own_totals, n_both = np.hsplit(picks @ table, len(terms))
        expected = _EXPECTED_SCORE * n_both
        if penalise_gaps:
            totals = totals + GAP_PENALTY * (lengths[:stop, np.newaxis] + lengths[start:stop] - 2.0 * n_both)
        spread = own_totals / 2 - expected
        ratios = np.divide(totals - expected, spread, out=np.zeros_like(spread), where=spread > 0)
        return np.asarray(np.minimum(-_CALIBRATION * np.log(np.clip(ratios, 0.05, 1)), _FURTHEST))

    return block
