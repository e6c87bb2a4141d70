"""Residue counts per column, and conservation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alnwright.base.progress import Progress, no_progress
from alnwright.model.alphabet import Alphabet
from alnwright.model.line_matrix import LineMatrix
from alnwright.model.symbols import IS_LETTER, Cells, Indices, codes, looked_up

N_SYMBOLS = 27
NOT_A_LETTER = 26
_PLACE_IN_ALPHABET = 0x1F
"""The bits of an ASCII letter that count from 1 for A or a."""
LETTER_INDEX = np.where(IS_LETTER, (np.arange(256) & _PLACE_IN_ALPHABET) - 1, NOT_A_LETTER).astype(np.uint8)
"""For each byte, 0-25 for A-Z in either case, else NOT_A_LETTER."""

AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


def standard_letters(alphabet: Alphabet) -> Cells:
    return np.asarray(LETTER_INDEX[codes("ACGT" if alphabet.is_nucleic else AMINO_ACIDS)])


@dataclass(frozen=True, eq=False)
class ColumnCounts:
    counts: NDArray[np.float32]
    """Shape (columns, N_SYMBOLS), indexed by LETTER_INDEX."""
    n_rows: int

    @classmethod
    def of(
        cls, sequences: LineMatrix, weights: NDArray[np.float64] | None = None, progress: Progress = no_progress
    ) -> "ColumnCounts":
        """`weights` have a mean of 1."""
        column_counts = cls(np.zeros((sequences.cells.shape[1], N_SYMBOLS), np.float32), len(sequences))
        for first, cells in sequences.chunks(progress):
            column_counts.add(cells, 1, None if weights is None else weights[first : first + len(cells)])
        return column_counts

    def add(self, rows: Cells, sign: int = 1, weights: NDArray[np.float64] | None = None) -> None:
        """Count rows, or with a `sign` of -1 take them off."""
        counts = self.counts.reshape(-1)
        cell_weights = None if weights is None else np.repeat(weights, rows.shape[1])
        keys = (looked_up(LETTER_INDEX, rows) + np.arange(len(self.counts)) * N_SYMBOLS).ravel()
        if len(rows) < N_SYMBOLS:  # Then there are fewer cells than counts, so it pays to visit only theirs.
            np.add.at(counts, keys, np.asarray(sign if cell_weights is None else sign * cell_weights, np.float32))
        else:
            counts += sign * np.bincount(keys, cell_weights, minlength=len(counts))

    def at(self, columns: Indices | slice) -> "ColumnCounts":
        return ColumnCounts(self.counts[columns], self.n_rows)

    def with_columns(self, columns: Indices, cells: Cells) -> "ColumnCounts":
        """With `cells` as the ascending `columns`."""
        added = ColumnCounts(np.zeros((len(columns), N_SYMBOLS), np.float32), self.n_rows)
        added.add(cells)
        before = columns - np.arange(len(columns))
        return ColumnCounts(np.insert(self.counts, before, added.counts, axis=0), self.n_rows)

    def without(self, columns: Indices) -> "ColumnCounts":
        return ColumnCounts(np.delete(self.counts, columns, axis=0), self.n_rows)

    def occupancy(self) -> NDArray[np.float64]:
        """The share of rows that have a residue in each column."""
        return np.asarray(1 - self.counts[:, NOT_A_LETTER] / max(1, self.n_rows), np.float64)

    def standard_counts(self, alphabet: Alphabet) -> NDArray[np.float64]:
        """Shape (columns, standard residues). U counts with T."""
        counts = self.counts[:, standard_letters(alphabet)].astype(np.float64)
        if alphabet.is_nucleic:
            counts[:, -1] += self.counts[:, LETTER_INDEX[ord("U")]]
        return counts

    def conservation(self, alphabet: Alphabet) -> NDArray[np.float64]:
        """From 0 to 1 per column: one minus the residues' entropy over its greatest value, times their share of rows.

        The greatest entropy is that of 20 amino acids or 4 bases, or of the number of rows when that is smaller,
        so that two different residues in a pairwise alignment score 0.
        """
        counts = self.standard_counts(alphabet)
        totals = counts.sum(axis=1)
        shares = counts / np.maximum(totals, 1e-9)[:, np.newaxis]
        entropy = -(shares * np.log(np.where(shares > 0, shares, 1))).sum(axis=1)
        greatest = np.log(max(2, min(counts.shape[1], self.n_rows)))
        return np.asarray(np.clip(1 - entropy / greatest, 0, 1) * totals / max(1, self.n_rows), np.float64)
