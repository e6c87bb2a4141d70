"""Which columns of one version are which of another, by the residues that they hold."""

from collections import Counter
from collections.abc import Callable, Hashable
from difflib import SequenceMatcher
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.analysis.pairwise import UNPLACED
from alnwright.model.symbols import Indices, Mask

_MOST_COUNTED_DIRECTLY = 20_000_000
_MOST_COMPARED = 1_000_000

Keys = Callable[[], tuple[list[Hashable], list[Hashable]]]
"""For each old and each new column, a value that equal ones share. Asked for only if votes leave a doubt."""


class Votes(NamedTuple):
    """How many residues have gone from an old column to a new one. In the order of the old columns, then of the new."""

    old: Indices
    new: Indices
    counts: Indices

    @classmethod
    def of(cls, old: NDArray[np.int32], new: NDArray[np.int32]) -> "Votes":
        shifts = new - old
        lowest = int(shifts.min(initial=0))
        n_shifts = int(shifts.max(initial=0)) - lowest + 1
        keys = old.astype(np.int64) * n_shifts + (shifts - lowest)
        if keys.max(initial=0) <= _MOST_COUNTED_DIRECTLY:
            every = np.bincount(keys)
            kinds = np.flatnonzero(every)
            counts = every[kinds]
        else:
            kinds, counts = np.unique(keys, return_counts=True)
        columns = kinds // n_shifts
        return cls(columns, columns + kinds % n_shifts + lowest, counts)

    def favouring(self, keys: Keys, is_telling: Mask, n_voters: int) -> "Votes":
        """A column that both versions have once, residue for residue, outweighs what rows have only guessed."""
        old_keys, new_keys = keys()
        times = Counter(old_keys) + Counter(new_keys)
        places = {key: column for column, key in enumerate(new_keys) if times[key] == 2}
        twins = [(column, places[key]) for column, key in enumerate(old_keys) if is_telling[column] and key in places]
        old, new = np.array(twins, np.int64).reshape(-1, 2).T
        joined = Votes(np.r_[self.old, old], np.r_[self.new, new], np.r_[self.counts, np.full(len(old), 2 * n_voters)])
        return joined.among(np.lexsort((joined.new, joined.old)))

    def among(self, chosen: Mask | Indices | slice) -> "Votes":
        return Votes(self.old[chosen], self.new[chosen], self.counts[chosen])


def match_columns(n_old: int, n_new: int, votes: Votes, n_voters: int, keys: list[Keys]) -> Indices:
    """For each old column its new one, or UNPLACED.

    What most rows say is taken first. Between two such columns, the others stay as they are if their number does:
    a residue that shifts within an insert has moved, though it is alone in its column.
    """
    new_of_old = np.full(n_old, UNPLACED)
    of_most = _heaviest_chain(votes.among((2 * votes.counts > n_voters) & (votes.counts > 1)))
    new_of_old[of_most.old] = of_most.new
    for old, new in _doubtful_stretches(new_of_old, n_new):
        within = votes.among(slice(*np.searchsorted(votes.old, [old.start, old.stop])))
        chain = _heaviest_chain(within.among((within.new >= new.start) & (within.new < new.stop)))
        new_of_old[chain.old] = chain.new
    for find_keys in keys:
        if stretches := _doubtful_stretches(new_of_old, n_new):
            old_keys, new_keys = find_keys()
            for old, new in stretches:
                _join_equal(new_of_old, old, new, old_keys, new_keys)
    for old, new in _doubtful_stretches(new_of_old, n_new):
        length = min(len(old), len(new))
        if old.start:
            new_of_old[old.start : old.start + length] = new[:length]
        else:  # Columns come and go at the outer end.
            new_of_old[old.stop - length : old.stop] = new[-length:]
    return new_of_old


def _doubtful_stretches(new_of_old: Indices, n_new: int) -> list[tuple[range, range]]:
    """Those without partners that differ in length. The ones of equal length are joined on the way."""
    matched = np.flatnonzero(new_of_old != UNPLACED)
    olds, news = np.r_[-1, matched, len(new_of_old)], np.r_[-1, new_of_old[matched], n_new]
    stretches = []
    for at in np.flatnonzero((np.diff(olds) > 1) & (np.diff(news) > 1)).tolist():
        old, new = range(olds[at] + 1, olds[at + 1]), range(news[at] + 1, news[at + 1])
        if len(old) == len(new):
            new_of_old[old.start : old.stop] = new
        else:
            stretches.append((old, new))
    return stretches


def _heaviest_chain(votes: Votes) -> Votes:
    """The votes that rise in both versions, and are most in all. Each old column stands with its favourite alone."""
    by_count = np.lexsort((-votes.counts, votes.old))
    votes = votes.among(by_count[np.unique(votes.old[by_count], return_index=True)[1]])
    if (np.diff(votes.new) > 0).all():
        return votes
    totals = votes.counts.copy()
    previous = np.full(len(totals), UNPLACED)
    for at in range(1, len(totals)):
        before = np.where(votes.new[:at] < votes.new[at], totals[:at], 0)
        if before.any():
            previous[at] = before.argmax()
            totals[at] += before.max()
    chain = [int(totals.argmax())]
    while previous[chain[-1]] != UNPLACED:
        chain.append(int(previous[chain[-1]]))
    return votes.among(np.array(chain[::-1]))


def _join_equal(
    new_of_old: Indices, old: range, new: range, old_keys: list[Hashable], new_keys: list[Hashable]
) -> None:
    if len(old) * len(new) <= _MOST_COMPARED:
        matcher = SequenceMatcher(None, old_keys[old.start : old.stop], new_keys[new.start : new.stop], autojunk=False)
        for first, other, length in matcher.get_matching_blocks():
            new_of_old[old.start + first : old.start + first + length] = new[other : other + length]
