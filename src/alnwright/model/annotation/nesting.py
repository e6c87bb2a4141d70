"""Choosing among base pairs those that nest."""

from collections import defaultdict
from collections.abc import Mapping
from types import MappingProxyType

import numpy as np

from alnwright.model.annotation.wuss import parse_wuss, write_pairs
from alnwright.model.symbols import IS_LETTER, TRACK_GAP, Cells, Indices, translation

ColumnPair = tuple[int, int]
TURN_ANGLES = translation("<>", "><")


def pairs_in(partners: Indices) -> list[ColumnPair]:
    lefts = np.flatnonzero(partners > np.arange(len(partners)))
    return list(zip(lefts.tolist(), partners[lefts].tolist(), strict=True))


def heaviest_nesting(
    weights: Mapping[ColumnPair, int], inner: Mapping[ColumnPair, ColumnPair] = MappingProxyType({}), stacking: int = 0
) -> list[ColumnPair]:
    """Nussinov's recursion over these candidates, whose weights must be positive.

    A pair earns `stacking` besides if the next one within it is its `inner` one.
    """
    columns = sorted({column for pair in weights for column in pair})
    rank = {column: index for index, column in enumerate(columns)}
    starting_at = defaultdict(list)
    for pair in sorted(weights):
        starting_at[rank[pair[0]]].append(pair)
    best = np.zeros((len(columns) + 1, len(columns) + 1), np.int32)  # By start and stop, counted in those columns.
    closed: dict[ColumnPair, int] = {}  # The weight of a pair with all that it holds.
    stacked = set()
    for start in reversed(range(len(columns))):
        best[start] = best[start + 1]
        for pair in starting_at[start]:
            end = rank[pair[1]]
            inside = int(best[start + 1, end])
            if pair in inner and closed[inner[pair]] + stacking > inside:
                inside = closed[inner[pair]] + stacking
                stacked.add(pair)
            closed[pair] = weights[pair] + inside
            beyond = best[start, end + 1 :]
            np.maximum(beyond, closed[pair] + best[end + 1, end + 1 :], out=beyond)

    chosen = []
    spans = [(0, len(columns))]
    while spans:
        start, stop = spans.pop()
        if not best[start, stop]:
            continue
        for pair in starting_at[start]:
            end = rank[pair[1]]
            if end < stop and closed[pair] + best[end + 1, stop] == best[start, stop]:
                chosen.append(pair)
                while chosen[-1] in stacked:
                    chosen.append(inner[chosen[-1]])
                left, right = chosen[-1]
                spans += [(rank[left] + 1, rank[right]), (end + 1, stop)]
                break
        else:
            spans.append((start + 1, stop))
    return sorted(chosen)


def knotted(pairs: list[ColumnPair]) -> list[ColumnPair]:
    """The fewest of these pairs without which the others nest. No two may share a column."""
    lefts, rights = np.array(pairs, np.int64).reshape(-1, 2).T
    is_crossing = np.zeros(len(pairs), np.bool_)
    for index, (left, right) in enumerate(pairs):
        leaves = (left < lefts) & (lefts < right) & (right < rights)
        is_crossing |= leaves
        is_crossing[index] |= leaves.any()
    crossing = [pairs[index] for index in np.flatnonzero(is_crossing).tolist()]
    return sorted(set(crossing).difference(heaviest_nesting(dict.fromkeys(crossing, 1))))


def uncrossed(cells: Cells) -> Cells:
    """A copy of a WUSS line with the same pairs, in which as few as can be have changed brackets for letters."""
    bracketed = [pair for pair in pairs_in(parse_wuss(cells.tobytes()).partners) if not IS_LETTER[cells[pair[0]]]]
    knots = knotted(bracketed)
    cells = cells.copy()
    cells[np.array(knots, np.int64).reshape(-1)] = TRACK_GAP
    return write_pairs(cells, knots)


def spelled(pairs: list[ColumnPair], n_columns: int) -> Cells:
    """A WUSS line of angle brackets, with letters for the fewest pairs."""
    knots = knotted(pairs)
    nested = sorted(set(pairs).difference(knots))
    return write_pairs(np.full(n_columns, TRACK_GAP, np.uint8), nested + knots)
