"""Pairwise identity as Belvu defines it, on rows packed into bit planes."""

import numpy as np

from alnwright.analysis.kernels.plain import Words
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import TO_UPPER, Cells, Floats, Indices, Mask, looked_up

Rows = Indices | slice
_CHUNK_CELLS = 1 << 19
_SAMPLED_CELLS = 1 << 20
_LEAST_SAMPLED_ROWS = 16
_CORE_OCCUPANCY = 0.1


def _count(words: Words) -> Indices:
    sum_type = np.uint16 if 64 * len(words) < 1 << 16 else np.int32
    return np.asarray(np.bitwise_count(words).sum(axis=0, dtype=sum_type), np.int64)


def _symbol_numbers(chunks: list[Cells], sample: Cells, is_gap: Mask, progress: Progress) -> Cells:
    """A (256,) table: 0 for a gap, and from 1 for the symbols that occur, in any case, the commonest first."""
    frequencies = np.bincount(TO_UPPER[sample[~is_gap[sample]]], minlength=256)
    for chunk in chunks:
        progress(0)
        is_known = is_gap | (frequencies[TO_UPPER] > 0)
        unknown = chunk.tobytes().translate(TO_UPPER.tobytes(), delete=bytes(np.flatnonzero(is_known).tolist()))
        frequencies[np.frombuffer(unknown, np.uint8)] = 1
    ranks = np.argsort(np.argsort(-frequencies, kind="stable"))
    return np.where(is_gap | (frequencies[TO_UPPER] == 0), 0, ranks[TO_UPPER] + 1).astype(np.uint8)


class PackedRows:
    """Identity is 100 times the matches, in any case, over the columns where both rows have a residue.

    With `penalise_gaps` it is over the columns where either has one.

    The fullest columns come first, so that the first `n_core_words` of a family hold nearly all its residues and none
    of its many inserts. Symbols are numbered by frequency, so that each low plane splits the residues about evenly.
    """

    def __init__(
        self, cells: Cells, is_gap: Mask, penalise_gaps: bool = False, progress: Progress = no_progress
    ) -> None:
        self.penalise_gaps = penalise_gaps
        n_rows, n_columns = cells.shape
        step = max(1, _CHUNK_CELLS // max(1, n_columns))
        chunks = [cells[first : first + step] for first in range(0, n_rows, step)]
        sample = cells[:: max(1, min(cells.size // _SAMPLED_CELLS, n_rows // _LEAST_SAMPLED_ROWS))]
        numbers = _symbol_numbers(chunks, sample, is_gap, progress)
        occupancies = looked_up(~is_gap, sample).sum(axis=0)
        columns = np.argsort(-occupancies, kind="stable")
        self.n_core_words = -(-int(np.count_nonzero(occupancies >= _CORE_OCCUPANCY * len(sample))) // 64)
        # The highest number may lose its top bit, as the first plane tells it from a gap.
        n_bits = max(1, (int(numbers.max()) - 1).bit_length())
        n_words = -(-n_columns // 64)
        self.words: Words = np.empty((1 + n_bits, n_words, n_rows), np.uint64)
        self.lengths: Indices = np.empty(n_rows, np.int64)
        for number, chunk in enumerate(chunks):
            progress(0)
            rows = slice(number * step, (number + 1) * step)
            coded = looked_up(numbers, chunk).take(columns, axis=1, mode="wrap")
            packed = np.zeros((1 + n_bits, len(chunk), 8 * n_words), np.uint8)
            for plane, bits in enumerate([0xFF, *(1 << bit for bit in range(n_bits))]):
                packed[plane, :, : -(-n_columns // 8)] = np.packbits(coded & bits, axis=1)
            self.words[:, :, rows] = packed.view(np.uint64).transpose(0, 2, 1)
            self.lengths[rows] = _count(self.words[0, :, rows])

    @classmethod
    def of(cls, alignment: Alignment, penalise_gaps: bool = False, progress: Progress = no_progress) -> "PackedRows":
        return cls(alignment.sequences.cells, alignment.is_gap, penalise_gaps, progress)

    def n_counted(self, rows: Rows | int, others: Rows, n_both: Indices) -> Indices:
        """The columns that count, given those in which both have a residue."""
        return self.lengths[others] + self.lengths[rows] - n_both if self.penalise_gaps else n_both

    def matches(self, row: int, others: slice = slice(None)) -> tuple[Indices, Indices]:
        """For each other row, the matching columns and the columns that count."""
        n_words = np.flatnonzero(self.words[0, :, row]).max(initial=0) + 1  # Up to the row's last residue.
        ours = self.words[:, :n_words, row, np.newaxis]
        theirs = self.words[:, :n_words, others]
        both = theirs[0] & ours[0]
        differing = theirs[1] ^ ours[1]
        for plane in range(2, len(ours)):
            differing |= theirs[plane] ^ ours[plane]
        return _count(both & ~differing), self.n_counted(row, others, _count(both))

    def identities(self, row: int, others: slice = slice(None)) -> Floats:
        return as_percent(*self.matches(row, others))


def as_percent(n_matches: Indices, n_counted: Indices) -> Floats:
    return np.asarray(100.0 * n_matches / np.maximum(n_counted, 1))


def sampled_identities(alignment: Alignment, most_rows: int) -> Floats:
    """Of all pairs among at most `most_rows` evenly spaced rows."""
    rows = np.unique(np.linspace(0, alignment.n_rows - 1, min(most_rows, alignment.n_rows)).astype(np.int64))
    packed = PackedRows(alignment.sequences.cells[rows], alignment.is_gap)
    return np.concatenate([np.zeros(0), *(packed.identities(row, slice(row + 1, None)) for row in range(len(rows)))])
