"""Quick tests on the fullest columns, which rule out most pairs of rows before their identity is counted."""

from typing import NamedTuple, Protocol

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.kernels.choosing import PLAIN, Kernels
from alnwright.analysis.kernels.plain import unbuffered
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.model.symbols import Floats, Indices, Mask

_HIGH_PERCENT = 70
_PLANES_FOR_HIGH_PERCENT = 3
"""Two bits of each symbol show three mismatches in four, which is enough to rule out a high identity."""
_SAMPLED_ROWS = 128
_MOST_SAMPLED_WORDS = 64
_MOST_NEEDLESS_SHARE = 0.003
"""Counting this share of the pairs in full costs as much as one more word in the test of all."""


class Spans(NamedTuple):
    """The first and the last column in which each row has anything but a gap."""

    firsts: NDArray[np.int32]
    lasts: NDArray[np.int32]

    @unbuffered()
    def is_inside(self, rows: Indices, others: Indices) -> Mask:
        """Whether each row's span lies within that of the other at its place. The two are broadcast."""
        return (self.firsts[rows] >= self.firsts[others]) & (self.lasts[rows] <= self.lasts[others])


class FirstTest(Protocol):
    n_words: int
    plain_seconds: float
    """For one pair, in NumPy."""

    def passing(self, kernels: Kernels, rows: Indices, tile: Indices, floors: Floats) -> tuple[Indices, Indices]:
        """Pairs of a place in `rows` and one in `tile`. All that are sought are among them."""


class BestCase:
    """The identity that a pair would have if all its residues outside the fullest columns matched."""

    def __init__(self, packed: PackedRows) -> None:
        self._packed = packed
        self._core = np.ascontiguousarray(packed.words[:, : packed.n_core_words])
        self._rest = packed.lengths - np.bitwise_count(self._core[0]).sum(axis=0, dtype=np.int64)
        self.n_words = max(1, packed.n_core_words)
        self.plain_seconds = 2e-9 * self.n_words

    def passing(self, kernels: Kernels, rows: Indices, tile: Indices, floors: Floats) -> tuple[Indices, Indices]:
        core = self._core[:_PLANES_FOR_HIGH_PERCENT] if (floors >= _HIGH_PERCENT).all() else self._core
        lengths = self._packed.lengths
        may_exceed = kernels.may_exceed(
            core.take(rows, axis=2),
            core.take(tile, axis=2),
            self._rest[rows],
            self._rest[tile],
            floors,
            lengths[rows],
            lengths[tile],
            self._packed.penalise_gaps,
        )
        return np.divmod(np.flatnonzero(may_exceed), len(tile))


class FewMismatches:
    """Two rows above 80% identity differ in less than 20% of the shorter one, and unrelated rows soon use that up.

    Only a row inside the other passes. Of short reads in a long alignment, that alone leaves few, with no word at all.
    """

    def __init__(self, packed: PackedRows, n_words: int, spans: Spans) -> None:
        self._spans = spans
        self._lengths = packed.lengths
        self._words = np.ascontiguousarray(packed.words[:_PLANES_FOR_HIGH_PERCENT, :n_words])
        self.n_words = max(1, n_words)
        self.plain_seconds = 0.5e-9 * self.n_words

    def passing(self, kernels: Kernels, rows: Indices, tile: Indices, floors: Floats) -> tuple[Indices, Indices]:
        share = 1 - floors.min(initial=100) / 100
        tile_limits, limits = (np.ceil(share * self._lengths[these]).astype(np.int64) for these in (tile, rows))
        # The many rows go along the last axis, where NumPy is quickest.
        is_close = kernels.differ_little(
            self._words.take(tile, axis=2), self._words.take(rows, axis=2), tile_limits, limits
        )
        is_close &= self._spans.is_inside(rows, tile[:, np.newaxis])
        tile_places, places = np.divmod(np.flatnonzero(is_close), max(1, len(rows)))
        return places, tile_places


class Sieve(NamedTuple):
    test: FirstTest
    passing_share: float = 0
    """Of all pairs, as far as a sample tells."""


def quickest_sieve(packed: PackedRows, percent: float, spans: Spans) -> Sieve:
    """For rows above `percent` and inside the other: the cheapest test that is nearly as good as the thorough one."""
    if packed.n_core_words > _MOST_SAMPLED_WORDS:
        return Sieve(BestCase(packed))
    sample = np.arange(0, len(packed.lengths), max(1, len(packed.lengths) // _SAMPLED_ROWS))
    floors = np.full(len(sample), percent, np.float64)

    def tried(test: FirstTest) -> Sieve:
        rows, others = (sample[places] for places in test.passing(PLAIN, sample, sample, floors))
        n_counted = np.count_nonzero(spans.is_inside(rows, others) & (rows != others))
        return Sieve(test, int(n_counted) / max(1, len(sample)) ** 2)

    thorough = tried(BestCase(packed))
    for n_words in range(packed.n_core_words + 1):
        quick = tried(FewMismatches(packed, n_words, spans))
        if quick.passing_share <= thorough.passing_share + _MOST_NEEDLESS_SHARE:
            return quick
    return thorough
