"""Fitting one row into the columns that an alignment has, as near as can be to where a profile wants it."""

from typing import NamedTuple

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.model.symbols import Floats, Indices, Mask

_COST_OF_EACH_COLUMN = 0.01
"""Only so that fewer columns win a tie."""
_COST_AT_AN_END = 30.0
"""New columns beside a row's end would cut the other rows' end residues off from the rest."""


class Wish(NamedTuple):
    columns: Indices
    """For each residue its match column, or UNPLACED."""
    weights: Floats
    """What each loses by standing elsewhere, up to 1."""
    reaches: tuple[bool, bool]
    """Whether the row must have a residue in the first, and in the last column."""
    old: Indices | None = None
    """The columns that it has now."""


class Fit(NamedTuple):
    places: Indices
    """Counting the added columns."""
    added: Indices
    """A column is added before each of these, which are never the first column or the end."""


def fit_row(wish: Wish, occupancy: Floats, column_cost: float) -> Fit:
    """`occupancy` is the share of the other rows that have a residue in each column.

    Adding columns or leaving some empty changes every row, so each place where that happens costs `column_cost`.
    """
    n_residues = len(wish.columns)
    is_own = np.zeros(len(occupancy), np.bool_)
    if wish.old is not None:
        is_own[wish.old] = occupancy[wish.old] == 0
    offsets, columns = _best_anchors(*_anchors(wish, len(occupancy)), is_own, column_cost)
    places = np.zeros(n_residues + 2, np.int64)  # With one more at each end, for an anchor outside the row.
    lacking = np.maximum(np.diff(offsets) - np.diff(columns), 0)
    shifts = np.r_[0, np.cumsum(lacking)]
    places[offsets + 1] = columns + shifts
    for gap in np.flatnonzero(np.diff(offsets) > 1).tolist():
        first, stop = offsets[gap] + 1, offsets[gap + 1]
        free = np.arange(columns[gap] + 1, columns[gap + 1])
        if lacking[gap]:
            chosen = columns[gap] + 1 + np.arange(stop - first)
        elif wish.old is not None and _may_stay(wish.old[first:stop], free, is_own):
            chosen = wish.old[first:stop]
        else:
            chosen = chosen_columns(free, stop - first, occupancy, is_own, is_open=(first == 0, stop == n_residues))
        places[first + 1 : stop + 1] = chosen + shifts[gap]
    added = [emptiest_seam(occupancy, columns[gap], columns[gap + 1]) for gap in np.flatnonzero(lacking).tolist()]
    return Fit(places[1:-1], np.repeat(np.array(added, np.int64), lacking[lacking > 0]))


def _anchors(wish: Wish, width: int) -> tuple[Indices, Indices, Floats]:
    """The residues that want a column, between two anchors that must hold: at the row's ends, or just outside."""
    n_residues = len(wish.columns)
    offsets = np.flatnonzero(wish.columns != UNPLACED)
    columns = wish.columns[offsets]
    # An end that sticks out is pinned too, so that room is made for it inside the alignment.
    pins_first = wish.reaches[0] or (len(offsets) > 0 and offsets[0] > columns[0])
    pins_last = wish.reaches[1] or (len(offsets) > 0 and n_residues - offsets[-1] > width - columns[-1])
    if min(n_residues, width) == 1:
        pins_last = pins_last and not pins_first
    first = (0, 0) if pins_first else (-1, -1)
    last = (n_residues - 1, width - 1) if pins_last else (n_residues, width)
    is_between = (offsets > first[0]) & (columns > first[1]) & (offsets < last[0]) & (columns < last[1])
    return (
        np.r_[first[0], offsets[is_between], last[0]],
        np.r_[first[1], columns[is_between], last[1]],
        np.r_[0, wish.weights[offsets[is_between]], 0],
    )


def _best_anchors(
    offsets: Indices, columns: Indices, weights: Floats, is_own: Mask, column_cost: float
) -> tuple[Indices, Indices]:
    """The chain from the first anchor to the last whose weight, less the cost of changing columns, is greatest."""
    own_before = np.r_[0, np.cumsum(is_own)]

    def misfits(left: slice, right: slice | int) -> Indices:
        """The columns to add or to remove between two anchors."""
        n_between = offsets[right] - offsets[left] - 1
        n_free = columns[right] - columns[left] - 1
        n_own = own_before[columns[right]] - own_before[columns[left] + 1]
        return np.asarray(np.maximum(n_between - n_free, 0) + np.maximum(n_own - n_between, 0))

    if not misfits(slice(None, -1), slice(1, None)).any():
        return offsets, columns
    best = np.zeros(len(offsets))
    previous = np.zeros(len(offsets), np.int64)
    for anchor in range(1, len(offsets)):
        changed = misfits(slice(anchor), anchor)
        totals = best[:anchor] - (changed > 0) * column_cost - changed * _COST_OF_EACH_COLUMN
        from_end = slice(anchor if anchor == len(offsets) - 1 else 1)
        totals[from_end] -= (
            offsets[anchor] - offsets[from_end] > columns[anchor] - columns[from_end]
        ) * _COST_AT_AN_END
        previous[anchor] = anchor - 1 - totals[::-1].argmax()
        best[anchor] = totals[previous[anchor]] + weights[anchor]
    chain = [len(offsets) - 1]
    while chain[-1]:
        chain.append(int(previous[chain[-1]]))
    return offsets[chain[::-1]], columns[chain[::-1]]


def _may_stay(old: Indices, free: Indices, is_own: Mask) -> bool:
    """The profile does not say where in an insert a residue goes, so the curator's choice stands."""
    return bool(free[0] <= old[0] and old[-1] <= free[-1] and is_own[old].sum() == is_own[free].sum())


def chosen_columns(free: Indices, count: int, occupancy: Floats, is_own: Mask, is_open: tuple[bool, bool]) -> Indices:
    """The columns that would be left empty, and then a run from each side, where the other rows have most residues.

    A row's open end has only one side, and passes over the inserts of others.
    """
    own = free[is_own[free]][:count]
    others = free[~is_own[free]]
    count -= len(own)
    if any(is_open):
        full = others[occupancy[others] >= 0.5]
        others = full if len(full) >= count else others
        n_left = 0 if is_open[0] else count
    else:
        from_left = np.r_[0, np.cumsum(occupancy[others[:count]])]
        from_right = np.r_[0, np.cumsum(occupancy[others[::-1][:count]])]
        n_left = count - int((from_left[::-1] + from_right).argmax())
    return np.sort(np.r_[own, others[:n_left], others[len(others) - count + n_left :]])


def emptiest_seam(occupancy: Floats, left: int, right: int) -> int:
    """The column before which new ones do least harm: between two anchors, and inside the alignment."""
    seams = np.arange(max(left + 1, 1), min(right, len(occupancy) - 1) + 1)
    if not len(seams):
        return right
    return int(seams[(occupancy[seams - 1] + occupancy[seams]).argmin()])
