"""Finding the pairs of rows above an identity: a first test on the fullest columns, and a count for what is left."""

import numpy as np

from alnwright.analysis.kernels.choosing import kernels_for
from alnwright.analysis.statistics.identity import PackedRows, as_percent
from alnwright.base.progress import Progress
from alnwright.model.symbols import Floats, Indices

_MOST_TILE_ROWS = 256
_TILE_WORDS = 1 << 13
_PIECE_PAIRS = 1 << 19
_PIECE_WORDS = 1 << 23
_PLAIN_SECONDS_FOR_A_WORD = 2e-9
_HIGH_PERCENT = 70
_PLANES_FOR_HIGH_PERCENT = 3
"""Two bits of each symbol show three mismatches in four, which is enough to rule out a high identity."""


class PairFinder:
    """Compares a *piece* of rows at a time, on any thread, with a *tile* of others that fits the processor's cache."""

    def __init__(self, packed: PackedRows, n_expected_runs: int, progress: Progress) -> None:
        self._packed = packed
        self._core = np.ascontiguousarray(packed.words[:, : packed.n_core_words])
        self._rest = packed.lengths - np.bitwise_count(self._core[0]).sum(axis=0, dtype=np.int64)
        self._n_words = max(1, packed.n_core_words)
        plain_seconds = len(packed.lengths) ** 2 * self._n_words * _PLAIN_SECONDS_FOR_A_WORD
        self._kernels = kernels_for(n_expected_runs * plain_seconds, progress)
        self.tile_size = max(8, min(_MOST_TILE_ROWS, _TILE_WORDS // self._n_words))

    def pieces(self, rows: Indices, tile: Indices) -> list[Indices]:
        size = max(1, min(_PIECE_PAIRS, _PIECE_WORDS // self._n_words) // max(1, len(tile)))
        return [rows[first : first + size] for first in range(0, len(rows), size)]

    def candidates(self, rows: Indices, tile: Indices, floors: Floats) -> tuple[Indices, Indices]:
        """Pairs of a row and another of the tile, in the order of both. All above the row's floor are among them."""
        core = self._core[:_PLANES_FOR_HIGH_PERCENT] if (floors >= _HIGH_PERCENT).all() else self._core
        lengths = self._packed.lengths
        may_exceed = self._kernels.may_exceed(
            core.take(rows, axis=2),
            core.take(tile, axis=2),
            self._rest[rows],
            self._rest[tile],
            floors,
            lengths[rows],
            lengths[tile],
            self._packed.penalise_gaps,
        )
        places, tile_places = np.divmod(np.flatnonzero(may_exceed), len(tile))
        is_pair = rows[places] != tile[tile_places]
        return rows[places[is_pair]], tile[tile_places[is_pair]]

    def identities(self, rows: Indices, others: Indices) -> Floats:
        """Of each row with the other at its place."""
        n_matches, n_both = self._kernels.count_pairs(self._packed.words, rows, others)
        return as_percent(n_matches, self._packed.n_counted(rows, others, n_both))
