"""Telling which bracket has lost its partner.

A stack blames the outermost one, which puts all pairs inside it out of register. We look for the structure that the
line most likely had: it pairs as many brackets as can be, and gives each of the rest an unpaired column, so that the
rows' bases pair best and the helices run on unbroken.
"""

import string

import numpy as np

from alnwright.model.annotation.nesting import TURN_ANGLES, ColumnPair, heaviest_nesting
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.nucleotides import CAN_PAIR
from alnwright.model.symbols import IS_LETTER, TRACK_GAP, Cells, Floats, Indices, Mask

_KINDS = [b"<>", b"()", b"[]", b"{}", *((letter + letter.lower()).encode() for letter in string.ascii_uppercase)]
_SHORTEST_LOOP = 3
_MOST_COLUMNS, _MOST_CANDIDATES = 5000, 20_000
"""Beyond either, the search would keep the user waiting."""

# What a pair is worth. One of two brackets outweighs all that the others could gain by doing without it.
_OF_TWO_BRACKETS, _OF_ONE_BRACKET = 200_000, 201
_ALL_ROWS_PAIR, _STACKED, _IN_A_HOLE, _CROSSES, _NO_LOOP = 100, 60, 100, -100, -100


def lone_brackets(cells: Cells, rows: Cells) -> Mask:
    """The pair symbols of a WUSS line to do without. `rows` are the sequences that should pair, if there are any."""
    base_pairs = parse_wuss(cells.tobytes())
    if base_pairs.is_old_style:
        cells = TURN_ANGLES[cells]
    filled = IS_LETTER[rows].mean(axis=0) if len(rows) else np.ones(len(cells))
    is_free = ~IS_PAIR_SYMBOL[cells] & (filled > 0)
    is_lone = base_pairs.unmatched.copy()
    for opener, closer in _KINDS:
        steps = (cells == opener).astype(np.int64) - (cells == closer)
        is_of_kind = steps != 0
        n_lone = int(is_lone[is_of_kind].sum())
        if not n_lone:
            continue
        candidates = _candidates(steps, is_free, n_lone) or _candidates(steps, np.zeros_like(is_free), n_lone)
        if not candidates:
            continue
        # Only letters are meant to cross brackets.
        is_rival = ~is_of_kind & ~IS_LETTER[cells] & ~IS_LETTER[opener]
        rivals = np.where(is_rival, base_pairs.partners, UNPAIRED)
        weights = _weights(candidates, rows, is_of_kind, rivals, _holes(cells, filled))
        chosen = heaviest_nesting(weights, _inner_pairs(candidates, filled, is_of_kind), _STACKED)
        is_lone[is_of_kind] = True
        for left, right in chosen:
            if is_of_kind[left] and is_of_kind[right]:
                is_lone[[left, right]] = False
    return is_lone


def _candidates(steps: Indices, is_free: Mask, n_lone: int) -> list[ColumnPair]:
    """Pairs of a bracket with another or with a free column, that leave no more lone ones than there are.

    `steps` is 1 where a bracket opens and -1 where one closes. The list is empty if it would be too long.
    """
    columns = np.flatnonzero(is_free | (steps != 0))
    if len(columns) > _MOST_COLUMNS:
        return []
    steps = steps[columns]
    depths = np.cumsum(steps)
    candidates: list[ColumnPair] = []
    for index in np.flatnonzero(steps >= 0).tolist():
        surplus = depths[index:-1] - depths[index]
        n_left_over = surplus - 2 * np.minimum.accumulate(surplus)
        ends = steps[index + 1 :]
        n_brackets = steps[index] - ends
        fits = (ends <= 0) & (n_brackets > 0) & (n_left_over + 2 - n_brackets <= n_lone)
        candidates += [(int(columns[index]), right) for right in columns[index + 1 :][fits].tolist()]
        if len(candidates) > _MOST_CANDIDATES:
            return []
    return candidates


def _holes(cells: Cells, filled: Floats) -> Mask:
    """Full WUSS has '.' only in inserts, so one in a well filled column is likely where a bracket was cleared."""
    is_unpaired = ~IS_PAIR_SYMBOL[cells] & (filled >= 0.5)
    is_dot = is_unpaired & (cells == TRACK_GAP)
    return np.asarray(is_dot & (2 * is_dot.sum() < is_unpaired.sum()))


def _weights(
    candidates: list[ColumnPair], rows: Cells, is_bracket: Mask, rivals: Indices, is_hole: Mask
) -> dict[ColumnPair, int]:
    lefts, rights = np.array(candidates).T
    n_present = (IS_LETTER[rows[:, lefts]] | IS_LETTER[rows[:, rights]]).sum(axis=0)
    shares = CAN_PAIR[rows[:, lefts], rows[:, rights]].sum(axis=0) / np.maximum(n_present, 1)
    n_open = np.cumsum(np.where(rivals == UNPAIRED, 0, np.sign(rivals - np.arange(len(rivals)))))
    weights = (
        np.where(is_bracket[lefts] & is_bracket[rights], _OF_TWO_BRACKETS, _OF_ONE_BRACKET)
        + _ALL_ROWS_PAIR * shares
        + _IN_A_HOLE * (is_hole[lefts] | is_hole[rights])
        + _CROSSES * (n_open[lefts] != n_open[rights])
        + _NO_LOOP * (rights - lefts <= _SHORTEST_LOOP)
    )
    return dict(zip(candidates, weights.round().astype(np.int64).tolist(), strict=True))


def _inner_pairs(candidates: list[ColumnPair], filled: Floats, is_bracket: Mask) -> dict[ColumnPair, ColumnPair]:
    """For each, the one that would stack on it from within."""

    def next_to(column: int, step: int) -> int:
        """Passing over inserts, which most rows that have this column lack."""
        other = column + step
        while 0 <= other < len(filled) and not is_bracket[other] and filled[other] < filled[column] / 2:
            other += step
        return other

    after = {left: next_to(left, 1) for left in {left for left, _ in candidates}}
    before = {right: next_to(right, -1) for right in {right for _, right in candidates}}
    known = set(candidates)
    inner = {(left, right): (after[left], before[right]) for left, right in candidates}
    return {pair: other for pair, other in inner.items() if other in known}
