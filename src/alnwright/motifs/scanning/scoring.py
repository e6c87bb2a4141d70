"""MAST 5's scaled scores and their p-values."""

import string
from dataclasses import dataclass

import numpy as np

from alnwright.model.alphabet import COMPLEMENT
from alnwright.model.symbols import Floats, Indices, Mask
from alnwright.motifs.alphabets import MotifAlphabet
from alnwright.motifs.matrices import Matrix

LETTERS = string.ascii_uppercase
RANGE = 100


def significant(value: float, digits: int) -> float:
    return float(f"{value:.{digits}g}")


@dataclass(frozen=True, eq=False)
class Scaled:
    """A motif with whole-number scores from 0 to RANGE."""

    table: Indices
    """Shape (width, LETTERS)."""
    scale: float
    lowest: float
    pvalues: Floats
    """For each total, the chance of it or more."""

    @classmethod
    def of(cls, matrix: Matrix, alphabet: MotifAlphabet, background: Floats) -> "Scaled | None":
        """None for a motif whose scores are all equal, which MAST leaves out."""
        scores = np.stack([_column(matrix, letter, alphabet, background) for letter in LETTERS], axis=1)
        lowest = float(scores.min())
        spread = float(np.ptp(scores))
        if np.ptp(matrix.scores) == 0:
            return None
        scale = significant(RANGE / spread, 14)
        table = np.floor((scores - lowest) * scale + 0.5).astype(np.int64)
        chances = np.ones(1)
        for row in table[:, [LETTERS.index(letter) for letter in alphabet.core]]:
            chances = np.convolve(chances, np.bincount(row, background, RANGE + 1))
        pvalues = np.minimum(np.cumsum(chances[::-1])[::-1], 1)
        return cls(table, scale, lowest, pvalues)

    @property
    def width(self) -> int:
        return len(self.table)

    @property
    def best_pvalue(self) -> float:
        """That of a perfect match."""
        return float(self.pvalues[self.pvalues > 0].min())

    def reverse_complement(self) -> Indices:
        complements = LETTERS.encode().translate(COMPLEMENT).decode()
        return self.table[::-1, [LETTERS.index(letter) for letter in complements]]

    def least_total_below(self, threshold: float) -> int:
        return int(np.count_nonzero(self.pvalues >= threshold))

    def scores(self, totals: Indices) -> Floats:
        """In the units of the motif file."""
        return totals / self.scale + self.width * self.lowest


def _column(matrix: Matrix, letter: str, alphabet: MotifAlphabet, background: Floats) -> Floats:
    """A letter's own scores if the file gives them, else the weighted mean of those it stands for."""
    members = alphabet.members(letter)
    if letter in matrix.other_scores:
        return matrix.other_scores[letter]
    if len(members) == 1:
        return matrix.scores[:, members[0]]
    unknown = "N" if alphabet.kind.is_nucleic else "X"
    if letter not in alphabet.allowed + "J" and unknown in matrix.other_scores:
        return matrix.other_scores[unknown]
    mean = matrix.scores[:, members] @ background[members] / background[members].sum()
    return np.asarray(np.clip(mean, matrix.scores.min(), matrix.scores.max()))


def sequence_pvalues(best: Floats, n_windows: Indices) -> Floats:
    """The chance of a window as good as the best one, somewhere in the sequence."""
    expected = n_windows * best
    return np.where(expected <= 0.001, expected, 1 - (1 - best) ** n_windows)


def combined_pvalues(pvalues: Floats, fits: Mask) -> Floats:
    """For (motifs, sequences): the chance of a product as small, over the motifs that fit each sequence."""
    product = np.where(fits, pvalues, 1).prod(axis=0)
    n_fitting = fits.sum(axis=0)
    logarithm = -np.log(np.where(product > 0, product, 1))
    term, total = product.copy(), product.copy()
    for index in range(1, len(pvalues)):
        term = term * logarithm / index
        total += np.where(index < n_fitting, term, 0)
    return np.asarray(np.minimum(total, 1))
