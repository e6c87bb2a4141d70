"""Pairwise identity as Belvu defines it, on rows packed into bit planes."""

import numpy as np
from numpy.typing import NDArray

from alnwright.model.alignment import Alignment
from alnwright.model.symbols import TO_UPPER, Cells, Floats, Indices, Mask

Words = NDArray[np.uint64]
Rows = Indices | slice
_CHUNK_CELLS = 1 << 21


def _packed(bits: Mask) -> Words:
    """Shape (words, rows): with rows along the fast axis, one operation compares a row with all others."""
    packed = np.packbits(bits, axis=1)
    return np.pad(packed, ((0, 0), (0, -packed.shape[1] % 8))).view(np.uint64).T


def _count(words: Words) -> Indices:
    sum_type = np.uint16 if 64 * len(words) < 1 << 16 else np.int32
    return np.asarray(np.bitwise_count(words).sum(axis=0, dtype=sum_type), np.int32)


class PackedRows:
    """Identity is 100 times the matches, in any case, over the columns where both rows have a residue.

    With `penalise_gaps` it is over the columns where either has one.
    """

    def __init__(self, cells: Cells, is_gap: Mask, penalise_gaps: bool = False) -> None:
        self._penalise_gaps = penalise_gaps
        step = max(1, _CHUNK_CELLS // max(1, cells.shape[1]))
        chunks = [cells[first : first + step] for first in range(0, max(1, len(cells)), step)]
        frequencies = sum(np.bincount(TO_UPPER[chunk].ravel(), minlength=256) for chunk in chunks) * ~is_gap
        # Numbering symbols by frequency makes the lowest bit split the residues about evenly.
        ranks = np.argsort(np.argsort(-frequencies, kind="stable"))
        numbers = ranks.astype(np.uint8)[TO_UPPER]
        n_planes = max(1, (int(np.count_nonzero(frequencies)) - 1).bit_length())
        packs = []
        for chunk in chunks:
            coded = numbers[chunk]
            planes = (_packed((coded & (1 << bit)) > 0) for bit in range(n_planes))
            packs.append(np.stack([_packed(~is_gap[chunk]), *planes]))
        whole = np.ascontiguousarray(np.concatenate(packs, axis=2))
        self._present = whole[0]
        self._planes = whole[1:]
        self._whole = whole
        self.lengths = _count(self._present)

    @classmethod
    def of(cls, alignment: Alignment, penalise_gaps: bool = False) -> "PackedRows":
        return cls(alignment.sequences.cells, alignment.is_gap, penalise_gaps)

    def matches(self, row: int, others: Rows = slice(None)) -> tuple[Indices, Indices]:
        """For each other row, the matching columns and the columns that count."""
        theirs = self._whole[:, :, others] if isinstance(others, slice) else self._whole.take(others, axis=2)
        both = theirs[0] & self._present[:, row, np.newaxis]
        differing = np.bitwise_or.reduce(theirs[1:] ^ self._planes[:, :, row, np.newaxis])
        n_both = _count(both)
        counted = self.lengths[others] + self.lengths[row] - n_both if self._penalise_gaps else n_both
        return _count(both & ~differing), counted

    def identities(self, row: int, others: Rows = slice(None)) -> Floats:
        matches, counted = self.matches(row, others)
        return np.asarray(100.0 * matches / np.maximum(counted, 1))

    def may_exceed(self, row: int, others: Indices, percent: float) -> Mask:
        """False where one bit plane alone shows too many mismatches, which rules out most pairs at little cost."""
        present, differing = self._whole[:2].take(others, axis=2, mode="clip")
        differing ^= self._planes[0, :, row, np.newaxis]
        differing &= present
        differing &= self._present[:, row, np.newaxis]
        return np.asarray(_count(differing) <= (1 - percent / 100) * self.lengths[row] + 1e-6)


def sampled_identities(alignment: Alignment, most_rows: int) -> Floats:
    """Of all pairs among at most `most_rows` evenly spaced rows."""
    rows = np.unique(np.linspace(0, alignment.n_rows - 1, min(most_rows, alignment.n_rows)).astype(np.int64))
    packed = PackedRows(alignment.sequences.cells[rows], alignment.is_gap)
    return np.concatenate([np.zeros(0), *(packed.identities(row, slice(row + 1, None)) for row in range(len(rows)))])
