"""Residue counts per column, and conservation."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from alnwright.model.alphabet import Alphabet
from alnwright.model.sheet import Sheet
from alnwright.model.symbols import IS_LETTER, Cells, Indices, codes

N_SYMBOLS = 27
NOT_A_LETTER = 26
LETTER_INDEX = np.where(IS_LETTER, (np.arange(256) & 0x1F) - 1, NOT_A_LETTER).astype(np.uint8)
"""For each byte, 0-25 for A-Z in either case, else NOT_A_LETTER."""

_AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWY"


@dataclass(frozen=True, eq=False)
class Profile:
    counts: NDArray[np.int32]
    """Shape (columns, N_SYMBOLS), indexed by LETTER_INDEX."""
    n_rows: int

    @classmethod
    def of(cls, sequences: Sheet) -> "Profile":
        profile = cls(np.zeros((sequences.cells.shape[1], N_SYMBOLS), np.int32), len(sequences))
        for _, cells in sequences.chunks():
            profile.add(cells)
        return profile

    def add(self, rows: Cells, sign: int = 1, start: int = 0) -> None:
        """Count cells of the columns from `start` on, or with a `sign` of -1 take them off."""
        counts = self.counts[start : start + rows.shape[1]]
        found = np.bincount((LETTER_INDEX[rows] + np.arange(len(counts)) * N_SYMBOLS).ravel(), minlength=counts.size)
        counts += sign * found.reshape(counts.shape)

    def at(self, columns: Indices) -> "Profile":
        return Profile(self.counts[columns], self.n_rows)

    def occupancy(self) -> NDArray[np.float64]:
        """The share of rows that have a residue in each column."""
        return np.asarray(1 - self.counts[:, NOT_A_LETTER] / max(1, self.n_rows), np.float64)

    def conservation(self, alphabet: Alphabet) -> NDArray[np.float64]:
        """From 0 to 1 per column: one minus the residues' entropy over its greatest value, times their share of rows.

        The greatest entropy is that of 20 amino acids or 4 bases, or of the number of rows when that is smaller,
        so that two different residues in a pairwise alignment score 0.
        """
        counts = self.counts[:, LETTER_INDEX[codes("ACGT" if alphabet.is_nucleic else _AMINO_ACIDS)]]
        if alphabet.is_nucleic:
            counts[:, -1] += self.counts[:, LETTER_INDEX[ord("U")]]
        totals = counts.sum(axis=1)
        shares = counts / np.maximum(totals, 1)[:, np.newaxis]
        entropy = -(shares * np.log(np.where(shares > 0, shares, 1))).sum(axis=1)
        greatest = np.log(max(2, min(counts.shape[1], self.n_rows)))
        return np.asarray(np.clip(1 - entropy / greatest, 0, 1) * totals / max(1, self.n_rows), np.float64)
