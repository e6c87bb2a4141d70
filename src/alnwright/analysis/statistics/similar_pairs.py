"""Finding the pairs of rows above an identity: a first test on the fullest columns, and a count for what is left."""

from alnwright.analysis.kernels.choosing import kernels_for
from alnwright.analysis.statistics.first_tests import Sieve
from alnwright.analysis.statistics.identity import PackedRows, as_percent
from alnwright.base.progress import Progress
from alnwright.model.symbols import Floats, Indices

_MOST_TILE_ROWS = 512
_DENSE_SHARE = 0.01
"""Where more pairs pass, tiles are halved: the pairs within a tile are all counted, even of rows about to go."""
_TILE_WORDS = 1 << 13
_PIECE_PAIRS = 1 << 20
_PIECE_WORDS = 1 << 23
_PLAIN_SECONDS_FOR_A_COUNTED_WORD = 1e-9


class PairFinder:
    """Compares a *piece* of rows at a time, on any thread, with a *tile* of others that fits the processor's cache."""

    def __init__(self, packed: PackedRows, sieve: Sieve, n_expected_runs: int, progress: Progress) -> None:
        self._packed = packed
        self._test = sieve.test
        n_planes, n_words, n_rows = packed.words.shape
        counting_seconds = sieve.passing_share * n_planes * n_words * _PLAIN_SECONDS_FOR_A_COUNTED_WORD
        plain_seconds = n_rows**2 * (self._test.plain_seconds + counting_seconds)
        self._kernels = kernels_for(n_expected_runs * plain_seconds, progress)
        most_rows = _MOST_TILE_ROWS // 2 if sieve.passing_share > _DENSE_SHARE else _MOST_TILE_ROWS
        self.tile_size = max(8, min(most_rows, _TILE_WORDS // self._test.n_words))

    def pieces(self, rows: Indices, tile: Indices) -> list[Indices]:
        size = max(1, min(_PIECE_PAIRS, _PIECE_WORDS // self._test.n_words) // max(1, len(tile)))
        return [rows[first : first + size] for first in range(0, len(rows), size)]

    def candidates(self, rows: Indices, tile: Indices, floors: Floats) -> tuple[Indices, Indices]:
        """Pairs of a row and another of the tile. All that the first test lets pass for the row's floor.

        They come in the order of the rows and then of the tile, or the other way round.
        """
        places, tile_places = self._test.passing(self._kernels, rows, tile, floors)
        is_pair = rows[places] != tile[tile_places]
        return rows[places[is_pair]], tile[tile_places[is_pair]]

    def identities(self, rows: Indices, others: Indices) -> Floats:
        """Of each row with the other at its place."""
        n_matches, n_both = self._kernels.count_pairs(self._packed.words, rows, others)
        return as_percent(n_matches, self._packed.n_counted(rows, others, n_both))
