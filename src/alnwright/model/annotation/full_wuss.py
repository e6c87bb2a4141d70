"""Full WUSS, in which each bracket and each unpaired symbol says where it stands in the structure."""

from collections.abc import Iterable
from functools import lru_cache

import numpy as np

from alnwright.model.annotation.wuss import UNPAIRED
from alnwright.model.symbols import IS_LETTER, TRACK_GAP, Cells, Indices, Mask

_BRACKETS = (b"<>", b"()", b"[]", b"{}")
"""By level."""
_LOOPS = b"_-,"
"""Within a pair that has no, one or more pairs directly inside it."""
_OUTSIDE = ord(":")
_UNPAIRED_SYMBOLS = b":,_-.~"
_OPENER_OF = {closer: opener for opener, closer in _BRACKETS}


def strict_partners(cells: Cells) -> Indices | None:
    """As Infernal reads a line: all brackets share one stack. None if it would refuse it."""
    return _strict_partners(cells.tobytes())


@lru_cache(maxsize=16)
def _strict_partners(text: bytes) -> Indices | None:
    partners = np.full(len(text), UNPAIRED, np.int64)
    stacks: dict[int, list[int]] = {}
    for column, symbol in enumerate(text):
        if symbol in _UNPAIRED_SYMBOLS:
            continue
        letter = bytes([symbol]).upper()
        stack = stacks.setdefault(letter[0] if letter.isalpha() else 0, [])
        if symbol in _OPENER_OF.values() or bytes([symbol]).isupper():
            stack.append(column)
        elif stack and text[stack[-1]] == (letter[0] if letter.isalpha() else _OPENER_OF.get(symbol)):
            left = stack.pop()
            partners[left], partners[column] = column, left
        else:
            return None
    return None if any(stacks.values()) else partners


def full_wuss(pairs: Iterable[tuple[int, int]], n_columns: int) -> Cells:
    """The pairs must nest."""
    right_of = dict(pairs)
    cells = np.full(n_columns, _OUTSIDE, np.uint8)
    # For each pair that is open: its left column, its unpaired columns, and the levels of the pairs directly inside.
    open_pairs: list[tuple[int, list[int], list[int]]] = []
    for column in range(n_columns):
        if column in right_of:
            open_pairs.append((column, [], []))
        elif open_pairs and right_of[open_pairs[-1][0]] == column:
            left, unpaired, levels = open_pairs.pop()
            level = min(max(levels, default=0) + (1 if len(levels) > 1 else 0), len(_BRACKETS) - 1)
            cells[left], cells[column] = _BRACKETS[level]
            cells[unpaired] = _LOOPS[min(len(levels), len(_LOOPS) - 1)]
            if open_pairs:
                open_pairs[-1][2].append(level)
        elif open_pairs:
            open_pairs[-1][1].append(column)
    return cells


def as_rf_implies(cells: Cells, partners: Indices, is_consensus: Mask) -> Cells:
    """Pairs with a side in an insert go. Pseudoknots keep their letters."""
    is_kept: Mask = (partners != UNPAIRED) & is_consensus & is_consensus[partners]
    is_lettered = is_kept & IS_LETTER[cells]
    lefts = np.flatnonzero(is_kept & ~is_lettered & (partners > np.arange(len(cells))))
    full = full_wuss(zip(lefts.tolist(), partners[lefts].tolist(), strict=True), len(cells))
    full[is_lettered] = cells[is_lettered]
    full[~is_consensus] = TRACK_GAP
    return full
