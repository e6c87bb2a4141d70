"""Which rows of one version are which of another: by name, by accession and range, and last by residues."""

from collections import defaultdict, deque
from collections.abc import Callable, Hashable

import numpy as np

from alnwright.analysis.comparing.residues import Residues
from alnwright.analysis.pairwise import UNPLACED
from alnwright.model.ranges import Range
from alnwright.model.symbols import Indices

_MOST_TRIED_PAIRS = 1_000_000
_SHORTEST_TELLING = 12


class _Pairing:
    """Holds the rows that are still without a partner, in their order."""

    def __init__(self, n_old: int, n_new: int) -> None:
        self.new_of_old = np.full(n_old, UNPLACED)
        self.old = dict.fromkeys(range(n_old))
        self.new = dict.fromkeys(range(n_new))

    def join(self, old: int, new: int) -> None:
        if old in self.old and new in self.new:
            self.new_of_old[old] = new
            del self.old[old], self.new[new]

    def join_equal(self, old_key: Callable[[int], Hashable], new_key: Callable[[int], Hashable]) -> None:
        """Where a key is repeated, the first with the first."""
        waiting: dict[Hashable, deque[int]] = defaultdict(deque)
        for new in self.new if self.old else ():
            waiting[new_key(new)].append(new)
        for old in list(self.old) if waiting else ():
            if partners := waiting.get(old_key(old)):
                self.join(old, partners.popleft())


def match_rows(old: Residues, new: Residues) -> Indices:
    """For each old row its new one, or UNPLACED."""
    old_names, new_names = old.names, new.names
    if old_names == new_names:
        return np.arange(len(old_names))
    pairing = _Pairing(len(old_names), len(new_names))
    pairing.join_equal(old_names.__getitem__, new_names.__getitem__)
    _join_overlapping(pairing, old, new)
    # Of several rows with the same residues, one that has them in the same columns is the likeliest.
    pairing.join_equal(
        lambda row: (old.text(row), old.columns[old.span(row)].tobytes()),
        lambda row: (new.text(row), new.columns[new.span(row)].tobytes()),
    )
    pairing.join_equal(old.text, new.text)
    _join_contained(pairing, old, new)
    return pairing.new_of_old


def _region(residues: Residues, row: int) -> tuple[str, Range]:
    bare, span = residues.regions[row]
    return bare, span or Range(1, max(1, len(residues.text(row))))


def _join_overlapping(pairing: _Pairing, old: Residues, new: Residues) -> None:
    regions: dict[str, list[tuple[int, Range]]] = defaultdict(list)
    for row in pairing.new:
        bare, span = _region(new, row)
        regions[bare].append((row, span))
    overlaps = []
    for row in pairing.old:
        bare, span = _region(old, row)
        for other, theirs in regions.get(bare, ()):
            shared = min(max(span), max(theirs)) - max(min(span), min(theirs)) + 1
            if shared > 0 and (span.step == theirs.step or 1 in (span.length, theirs.length)):
                overlaps.append((-shared, row, other))
    for _, row, other in sorted(overlaps):
        pairing.join(row, other)


def _join_contained(pairing: _Pairing, old: Residues, new: Residues) -> None:
    """Rows that were renamed, and trimmed or extended too. This alone tries each with each, and so has a limit."""
    if len(pairing.old) * len(pairing.new) > _MOST_TRIED_PAIRS:
        return
    texts = {row: text for row in pairing.old if len(text := old.text(row)) >= _SHORTEST_TELLING}
    for row in list(pairing.new):
        own = new.text(row)
        if len(own) >= _SHORTEST_TELLING:
            other = next((other for other, text in texts.items() if own in text or text in own), None)
            if other is not None:
                pairing.join(other, row)
                del texts[other]
