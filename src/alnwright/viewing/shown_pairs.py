"""The base pairs of several tracks, taken as one structure."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alnwright.model.annotation.wuss import UNPAIRED, BasePairs, parse_wuss
from alnwright.model.symbols import Indices


class PairedLine(NamedTuple):
    position: int
    text: bytes
    is_helical: bool


@dataclass(frozen=True, eq=False)
class ShownPairs:
    ends: Indices
    """Shape (pairs, 2). Each pair is there once, though a column may be in several."""
    tracks: Indices
    """For each pair, the position of the first track that has it."""
    base_pairs: BasePairs
    """One partner for each column, from the first helical track in which both sides are still free."""
    sources: Indices
    """For each column, the position of the track that its partner is from, or UNPAIRED."""


@lru_cache(maxsize=16)
def joined(lines: tuple[PairedLine, ...]) -> ShownPairs:
    first = parse_wuss(lines[0].text)
    columns = np.arange(len(first.partners))
    partners, helices, sources = np.full((3, len(columns)), UNPAIRED)
    unmatched = np.zeros(len(columns), np.bool_)
    tracks: dict[tuple[int, int], int] = {}
    for line in lines:
        own = parse_wuss(line.text)
        lefts = np.flatnonzero(own.partners > columns)
        for pair in zip(lefts.tolist(), own.partners[lefts].tolist(), strict=True):
            tracks.setdefault(pair, line.position)
        if line.is_helical:
            is_new = (own.partners != UNPAIRED) & (partners == UNPAIRED) & (partners[own.partners] == UNPAIRED)
            partners[is_new] = own.partners[is_new]
            helices[is_new] = own.helices[is_new] + helices.max(initial=UNPAIRED) + 1
            sources[is_new] = line.position
            unmatched |= own.unmatched
    return ShownPairs(
        ends=np.array(list(tracks), np.int64).reshape(-1, 2),
        tracks=np.array(list(tracks.values()), np.int64),
        base_pairs=BasePairs(partners, helices, unmatched, first.is_old_style),
        sources=sources,
    )
