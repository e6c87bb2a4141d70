"""Base pairs and helices in WUSS notation."""

import string
from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alnwright.base.errors import EditError
from alnwright.model.symbols import Cells, Indices, Mask, table_of

UNPAIRED = -1
_OPENERS = "<([{" + string.ascii_uppercase
_CLOSERS = ">)]}" + string.ascii_lowercase
_IS_PAIR_SYMBOL = table_of(_OPENERS + _CLOSERS)
_OPENER_OF = dict(zip(_CLOSERS.encode(), _OPENERS.encode(), strict=True))
_TURN_ANGLES = bytes.maketrans(b"<>", b"><")


class BasePairs(NamedTuple):
    partners: Indices
    """For each column, the column it pairs with, or UNPAIRED."""
    helices: Indices
    """For each column, its helix numbered from 0 by 5' end, or UNPAIRED."""
    unmatched: Mask
    """Pair symbols that have no partner."""
    is_old_style: bool
    """Whether angle brackets point the old way, '>>..<<'."""


@lru_cache(maxsize=512)
def parse_wuss(text: bytes) -> BasePairs:
    """Pair a WUSS line. Each kind of bracket and each letter has its own stack, so that they may cross."""
    is_symbol = _IS_PAIR_SYMBOL[np.frombuffer(text, np.uint8)]
    columns = np.flatnonzero(is_symbol).tolist()
    pairs = _pair(text, columns)
    may_be_old_style = 0 <= text.find(b">") < text.find(b"<")
    turned = _pair(text.translate(_TURN_ANGLES), columns) if may_be_old_style else []
    is_old_style = len(turned) > len(pairs)
    if is_old_style:
        pairs = turned
    partners = np.full(len(text), UNPAIRED, np.int64)
    for left, right in pairs:
        partners[left], partners[right] = right, left
    return BasePairs(
        partners,
        helices=_number_helices(text, pairs),
        unmatched=is_symbol & (partners == UNPAIRED),
        is_old_style=is_old_style,
    )


def write_pairs(cells: Cells, pairs: Iterable[tuple[int, int]]) -> Cells:
    """A copy of a WUSS line with pairs added between unpaired columns.

    A pair takes the symbols of the one it stacks on, else angle brackets; if it would cross a pair that is drawn with
    any brackets, it takes the first pseudoknot letter that it does not cross.
    """
    base_pairs = parse_wuss(cells.tobytes())
    cells = cells.copy()
    partners = base_pairs.partners.copy()
    angles = b"><" if base_pairs.is_old_style else b"<>"
    for left, right in pairs:
        inside = np.arange(left + 1, right)
        crossing = inside[(partners[inside] != UNPAIRED) & ((partners[inside] < left) | (partners[inside] > right))]
        crossed = {_family(symbol) for symbol in cells[crossing].tolist()}
        stacked = [
            bytes(cells[[near, far]])
            for near, far in ((left - 1, right + 1), (left + 1, right - 1))
            if 0 <= near < far and partners[near] == far
        ]
        letters = ((letter + letter.lower()).encode() for letter in string.ascii_uppercase)
        symbols = next((each for each in (*stacked, angles, *letters) if _family(each[0]) not in crossed), None)
        if symbols is None:
            raise EditError("All 26 pseudoknot letters cross this pair.")
        cells[left], cells[right] = symbols
        partners[left], partners[right] = right, left
    return cells


def _family(symbol: int) -> str:
    """Infernal nests all brackets together, and each letter apart."""
    return chr(symbol).upper() if chr(symbol).isalpha() else ""


def _pair(text: bytes, columns: list[int]) -> list[tuple[int, int]]:
    waiting: dict[int, list[int]] = defaultdict(list)
    pairs = []
    for column in columns:
        symbol = text[column]
        if symbol not in _OPENER_OF:
            waiting[symbol].append(column)
        elif stack := waiting[_OPENER_OF[symbol]]:
            pairs.append((stack.pop(), column))
    return sorted(pairs)


def _number_helices(text: bytes, pairs: list[tuple[int, int]]) -> Indices:
    """A helix runs on over bulges and interior loops, and ends where it branches."""
    families: dict[str, list[tuple[int, int]]] = defaultdict(list)
    for left, right in pairs:
        families[_family(text[left])].append((left, right))
    enclosing: dict[int, int] = {}
    for family in families.values():
        ordered = sorted(column for pair in family for column in pair)
        rank = {column: position for position, column in enumerate(ordered)}
        left_of = {(rank[left], rank[right]): left for left, right in family}
        for (first, last), left in left_of.items():
            outer = left_of.get((first - 1, last + 1))
            if outer is not None and text[outer] == text[left]:
                enclosing[left] = outer
    helices = np.full(len(text), UNPAIRED, np.int64)
    count = 0
    for left, right in pairs:
        if left in enclosing:
            helices[[left, right]] = helices[enclosing[left]]
        else:
            helices[[left, right]] = count
            count += 1
    return helices
