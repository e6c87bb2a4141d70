"""The two filters' searches through all pairs of rows: for a row that makes another redundant, and for its closest."""

from collections.abc import Callable
from functools import partial

import numpy as np

from alnwright.analysis.curation.verdicts import FilterContext
from alnwright.analysis.statistics.first_tests import BestCase, Sieve, Spans, quickest_sieve
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similar_pairs import PairFinder
from alnwright.base.parallel import in_parallel
from alnwright.base.progress import Progress, part_of
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import Floats, Indices, looked_up

_FIRST_TILE_SIZE = 2
_RUNS_OF_A_PREVIEW = 10


def _finder(context: FilterContext, sieve_for: Callable[[PackedRows], Sieve]) -> PairFinder:
    packings, n_expected_runs = ({}, 1) if context.packings is None else (context.packings, _RUNS_OF_A_PREVIEW)
    key = context.alignment.revision, context.penalise_gaps
    if key not in packings:
        packings[key] = PackedRows.of(context.alignment, context.penalise_gaps, context.progress)
    return PairFinder(packings[key], sieve_for(packings[key]), n_expected_runs, context.progress)


def _spans(alignment: Alignment, progress: Progress) -> Spans:
    firsts, lasts = [], []
    for _, cells in alignment.sequences.chunks(lambda share: progress(0)):
        is_present = looked_up(~alignment.is_gap, cells)
        firsts.append(is_present.argmax(axis=1))
        lasts.append(alignment.n_columns - 1 - is_present[:, ::-1].argmax(axis=1))
    return Spans(np.concatenate(firsts, dtype=np.int32), np.concatenate(lasts, dtype=np.int32))


def find_removers(context: FilterContext, percent: float) -> tuple[Indices, Floats]:
    """For each row, the first to make it redundant, or -1, and their identity.

    The rows take their turns a tile at a time. It is first settled which of the tile are left when their turn comes,
    and then those are compared with all other rows at once.
    """
    n_rows = context.alignment.n_rows
    removers = np.full(n_rows, -1)
    identities = np.zeros(n_rows)
    if percent >= 100:
        return removers, identities
    spans = _spans(context.alignment, context.progress)
    firsts, lasts = spans
    finder = _finder(context, partial(quickest_sieve, percent=percent, spans=spans))
    may_go = ~context.is_protected
    has_had_turn = np.zeros(n_rows, np.bool_)

    # In this order a piece's rows begin at about the same column, and only a part of each tile reaches round them.
    by_first = np.argsort(firsts, kind="stable")

    def removals(tile: Indices, piece: Indices) -> tuple[Indices, Indices, Floats]:
        if len(piece):
            tile = tile[(firsts[tile] <= firsts[piece].max()) & (lasts[tile] >= lasts[piece].min())]
        rows, others = finder.candidates(piece, tile, np.full(len(piece), percent, np.float64))
        is_inside = spans.is_inside(rows, others)
        rows, others = rows[is_inside], others[is_inside]
        found = finder.identities(rows, others)
        is_alike = found > percent
        return rows[is_alike], others[is_alike], found[is_alike]

    def left_at_their_turn(tile: Indices) -> Indices:
        turns = {row: turn for turn, row in enumerate(tile.tolist())}
        rows, others, _ = removals(tile, tile[may_go[tile]])
        gone = set()
        for row, other in zip(rows.tolist(), others.tolist(), strict=True):
            if turns[other] < turns[row] and other not in gone:
                gone.add(row)
        return np.array([row for row in turns if row not in gone])

    def remove(tile: Indices, piece: Indices) -> None:
        rows, others, found = removals(tile, piece)
        rows, places = np.unique(rows, return_index=True)
        removers[rows] = others[places]
        identities[rows] = found[places]

    def at_risk(tile: Indices) -> Indices:
        is_at_risk = may_go & (removers < 0)
        # A row that has had its turn would have removed one of the same span, if they were alike and that one could go.
        if may_go[tile].all():
            is_at_risk &= ~has_had_turn | (firsts > firsts[tile].min()) | (lasts < lasts[tile].max())
        return by_first[is_at_risk[by_first]]

    waiting = np.arange(n_rows) if context.order is None else np.asarray(context.order, np.int64)
    while len(waiting):
        tile = left_at_their_turn(waiting[: finder.tile_size])
        pieces = finder.pieces(at_risk(tile), tile)
        in_parallel(partial(remove, tile), pieces, part_of(context.progress, 1 - len(waiting) / n_rows))
        has_had_turn[tile] = True
        waiting = waiting[finder.tile_size :]
        waiting = waiting[removers[waiting] < 0]
    return removers, identities


def best_identities(context: FilterContext, enough: float) -> Floats:
    """Each row's highest identity with another. For a row that reaches `enough`, any that does."""
    n_rows = context.alignment.n_rows
    finder = _finder(context, lambda packed: Sieve(BestCase(packed)))
    best = np.zeros(n_rows)

    def improve(tile: Indices, piece: Indices) -> None:
        rows, others = finder.candidates(piece, tile, best[piece])
        np.maximum.at(best, rows, finder.identities(rows, others))

    first = 0
    while first < n_rows and len(rows := np.flatnonzero(best < enough)):
        # Tiles begin small, since the first test rules out little until each row has a fair best to beat.
        size = min(max(first, _FIRST_TILE_SIZE), finder.tile_size)
        tile = np.arange(first, min(first + size, n_rows))
        in_parallel(partial(improve, tile), finder.pieces(rows, tile), part_of(context.progress, first / n_rows))
        first += size
    return best
