"""How well the rows support each base pair of a secondary structure."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alnwright.base.progress import Progress, no_progress
from alnwright.model.annotation.wuss import UNPAIRED
from alnwright.model.line_matrix import LineMatrix
from alnwright.model.symbols import IS_GAP, Cells, Indices, codes

A, C, G, U, AMBIGUOUS, GAP = range(6)
N_BASES = 6
BASE_INDEX = np.where(IS_GAP, GAP, AMBIGUOUS).astype(np.uint8)
BASE_INDEX[codes("ACGUTacgut")] = [A, C, G, U, U] * 2
IS_CANONICAL = np.zeros((N_BASES, N_BASES), np.bool_)
IS_CANONICAL[[A, U, G, C, G, U], [U, A, C, G, U, G]] = True

_LEFT, _RIGHT = np.divmod(np.arange(N_BASES**2), N_BASES)
_DIFFERENCES = (_LEFT[:, None] != _LEFT) * 0.5 + (_RIGHT[:, None] != _RIGHT) * 0.5
_COVARIANCE = _DIFFERENCES * np.outer(IS_CANONICAL.ravel(), IS_CANONICAL.ravel())


def _counted(rows: Cells, lefts: Indices, rights: Indices) -> Indices:
    kinds = BASE_INDEX[rows[:, lefts]] * N_BASES + BASE_INDEX[rows[:, rights]]
    keys = (kinds + np.arange(len(lefts)) * N_BASES**2).ravel()
    return np.bincount(keys, minlength=len(lefts) * N_BASES**2).reshape(-1, N_BASES**2)


def count_pairs(sequences: LineMatrix, ends: Indices, progress: Progress = no_progress) -> Indices:
    """For (pairs, 2) columns, among which one may recur: the (pairs, N_BASES ** 2) rows with each two bases."""
    counts = np.zeros((len(ends), N_BASES**2), np.int64)
    batch = max(1, sequences.cells.shape[1])  # So that no more is gathered at once than a chunk holds.
    for _, cells in sequences.chunks(progress):
        for first in range(0, len(ends), batch):
            counts[first : first + batch] += _counted(cells, *ends[first : first + batch].T)
    return counts


def canonical_fractions(counts: Indices) -> NDArray[np.float64]:
    """Per pair, the share of rows with GC, AU or GU. Rows with a gap on both sides are left out."""
    present = counts[:, :-1].sum(axis=1)
    return np.asarray(counts[:, IS_CANONICAL.ravel()].sum(axis=1) / np.maximum(present, 1))


def covariations(counts: Indices) -> NDArray[np.float64]:
    """Per pair, the mean over all two rows of 1 if both pair and differ on both sides, 0.5 if on one side.

    It ignores how the rows are related, and so is no test of significance.
    """
    present = counts[:, :-1].sum(axis=1)
    total = ((counts @ _COVARIANCE) * counts).sum(axis=1)
    return np.asarray(total / np.maximum(present * (present - 1), 1))


@dataclass(frozen=True, eq=False)
class PairSupport:
    partners: Indices
    counts: Indices
    """Shape (pairs by 5' column, N_BASES ** 2): how many rows have each two bases there."""

    @classmethod
    def _empty(cls, partners: Indices) -> "PairSupport":
        return cls(partners, np.zeros((np.count_nonzero(partners != UNPAIRED) // 2, N_BASES**2), np.int64))

    @classmethod
    def of(cls, sequences: LineMatrix, partners: Indices) -> "PairSupport":
        support = cls._empty(partners)
        if len(support.counts):
            for _, cells in sequences.chunks():
                support.add(cells)
        return support

    def for_partners(self, sequences: LineMatrix, partners: Indices) -> "PairSupport":
        """For other base pairs among the same columns. Only the new pairs are counted."""
        is_same = partners == self.partners
        support = self._empty(partners)
        support.counts[is_same[support.lefts]] = self.counts[is_same[self.lefts]]
        support.counts[~is_same[support.lefts]] = self.of(sequences, np.where(is_same, UNPAIRED, partners)).counts
        return support

    def without(self, columns: Indices) -> "PairSupport":
        """Without the pairs that have a side in these columns."""
        is_cut = np.isin(np.arange(len(self.partners)), columns) | np.isin(self.partners, columns)
        return PairSupport(np.where(is_cut, UNPAIRED, self.partners), self.counts[~is_cut[self.lefts]])

    def renumbered(self, places: Indices, n_columns: int) -> "PairSupport":
        """`places` has the new number of each column."""
        partners = np.full(n_columns, UNPAIRED)
        paired = np.flatnonzero(self.partners != UNPAIRED)
        partners[places[paired]] = places[self.partners[paired]]
        return PairSupport(partners, self.counts)

    @property
    def lefts(self) -> Indices:
        return np.flatnonzero(self.partners > np.arange(len(self.partners)))

    def add(self, rows: Cells, sign: int = 1) -> None:
        lefts = self.lefts
        self.counts[:] += sign * _counted(rows, lefts, self.partners[lefts])

    def canonical_fraction(self) -> NDArray[np.float64]:
        """Per column."""
        return self._by_column(canonical_fractions(self.counts))

    def covariation(self) -> NDArray[np.float64]:
        """Per column."""
        return self._by_column(covariations(self.counts))

    def _by_column(self, values: NDArray[np.float64]) -> NDArray[np.float64]:
        spread = np.zeros(len(self.partners))
        spread[self.lefts] = spread[self.partners[self.lefts]] = values
        return spread


def likely_helix_length(cells: Cells, pairs: list[tuple[int, int]]) -> int:
    """How many of the stacked pairs, from the outer one in, are canonical in most rows."""
    for length, (left, right) in enumerate(pairs):
        if right - left < 4 or IS_CANONICAL[BASE_INDEX[cells[:, left]], BASE_INDEX[cells[:, right]]].mean() <= 0.5:
            return max(1, length)
    return len(pairs)
