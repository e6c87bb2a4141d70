"""Hits that lie in other columns than usual, and moving them there."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.moves import Moves, Proposal, move_residues
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.spelling import Spelling
from alnwright.model.symbols import Indices, Mask
from alnwright.motifs.curation import columns_of, with_rows
from alnwright.motifs.hits import CLIPPED, Hit, Hits, counted_by_mast

_LEAST_SHARE_THAT_AGREES = 1 / 3
_MOST_SHARE_DISPLACED = 1 / 4
"""The ends of a hit often lie in loops of any length, so a few residues may be elsewhere."""


class Stray(NamedTuple):
    row: int
    hit: Hit
    columns: Indices
    usual: Indices
    """The columns that the motif's residues usually have."""

    @property
    def n_displaced(self) -> int:
        return int(np.count_nonzero(self.columns != self.usual))

    @property
    def fault(self) -> str:
        """In a few words."""
        shifts = set((self.columns - self.usual).tolist())
        if min(shifts) <= 0 <= max(shifts):
            return f"{self.n_displaced} of {len(self.usual)} shifted"
        nearest, farthest = sorted(map(abs, (min(shifts), max(shifts))))
        distance = counted(farthest, "column") if nearest == farthest else f"{nearest:,}–{farthest:,} columns"
        return f"{distance} {'right' if min(shifts) > 0 else 'left'}"

    def title(self, name: str) -> str:
        """With its position, which tells the copies of a repeat apart."""
        return f"Motif {self.hit.motif} at {self.hit.start:,} of {name}"

    def sentence(self, name: str) -> str:
        own, usual = (f"{columns[0] + 1:,}–{columns[-1] + 1:,}" for columns in (self.columns, self.usual))
        where = f"Motif {self.hit.motif} lies in columns {own} of {name}"
        if own == usual:
            return f"{where}, as usual, but its gaps fall elsewhere: {self.fault}."
        return f"{where}, but usually in {usual}: {self.fault}."


class Survey(NamedTuple):
    strays: list[Stray]
    """The most displaced first."""
    in_place: Hits
    agreed: list[int]
    """The motifs that have usual columns."""
    scattered: list[int]
    """Those on whose place too few rows agree."""
    hits: Hits
    """All that were compared."""

    def why_none(self, alignment: Alignment) -> str:
        if not self.agreed and not self.scattered:
            return "No hits are shown."
        if alignment.is_unaligned:
            return "The sequences are not aligned, so no hit has a usual place. Align them, or line them up on a motif."
        sentences = []
        if self.agreed:
            sentences.append(f"No hit of {_motifs(self.agreed)} is misaligned.")
        if self.scattered:
            sentences.append(f"Too few rows agree on the place of {_motifs(self.scattered)} to call any usual.")
        return " ".join(sentences)


def _motifs(numbers: list[int]) -> str:
    return f"motif {numbers[0]}" if len(numbers) == 1 else f"motifs {some(map(str, numbers), 8)}"


def survey(alignment: Alignment, hits: Hits, items: Indices | None = None) -> Survey:
    """Finds the rows with a hit of a motif, but none where most such rows have theirs. Of all, or of `items`."""
    hits = hits[((hits["flags"] & CLIPPED) == 0) & np.isin(hits["item"], alignment.sequences.ids)]
    is_unaligned = alignment.is_unaligned
    places: dict[int, list[Indices]] = {}
    is_in_place = np.zeros(len(hits), np.bool_)
    for motif in np.unique(hits["motif"]).tolist():
        own = np.flatnonzero(hits["motif"] == motif)
        places[motif] = [] if is_unaligned else [own[members] for members in _usual_places(hits[own])]
        for members in places[motif]:
            is_in_place[members] = True
    in_place = hits[is_in_place]
    is_candidate = ~is_in_place if items is None else ~is_in_place & np.isin(hits["item"], items)
    strays: list[Stray] = []
    for motif, groups in places.items():
        if groups:
            others = hits[(hits["motif"] == motif) & is_candidate]
            strays += _strays_among(alignment, others, [hits[members] for members in groups], in_place)
    strays.sort(key=lambda stray: (-stray.n_displaced, stray.row))
    agreed = [motif for motif, groups in places.items() if groups]
    return Survey(strays, in_place, agreed, [motif for motif in places if motif not in agreed], hits)


def _usual_places(hits: Hits) -> list[Indices]:
    """The hits of one motif at each place on which enough rows agree, the commonest first.

    A further place is a repeat's if its rows have the motif at an earlier one too. If not, those rows are misaligned.
    """
    keys = (hits["first_column"].astype(np.int64) << 32) | hits["last_column"]
    distinct, counts = np.unique(keys, return_counts=True)
    n_needed = max(2, len(np.unique(hits["item"])) * _LEAST_SHARE_THAT_AGREES)
    places: list[Indices] = []
    for index in np.argsort(-counts, kind="stable")[: np.count_nonzero(counts >= n_needed)].tolist():
        members = np.flatnonzero(keys == distinct[index])
        if not places or np.isin(hits["item"][members], hits["item"][np.concatenate(places)]).mean() >= 0.5:
            places.append(members)
    return places


def _strays_among(alignment: Alignment, others: Hits, places: list[Hits], in_place: Hits) -> Iterator[Stray]:
    """Each hit belongs to the nearest place that its row leaves empty, and each such place takes its nearest hit."""
    starts = np.array([place["first_column"][0] for place in places], np.int64)
    distances = np.abs(others["first_column"].astype(np.int64)[:, np.newaxis] - starts)
    is_taken = np.column_stack([np.isin(others["item"], place["item"]) for place in places])
    nearest = np.where(is_taken, np.inf, distances).argmin(axis=1)
    for number, place in enumerate(places):
        usual = columns_of(alignment, *next(with_rows(alignment, place[:1])))
        candidates = np.flatnonzero((nearest == number) & ~is_taken[:, number])
        by_distance = others[candidates[np.argsort(distances[candidates, number], kind="stable")]]
        chosen = by_distance[np.unique(by_distance["item"], return_index=True)[1]]
        for row, hit in with_rows(alignment, chosen[~_is_cut_off(chosen, int(usual[0]), in_place)]):
            stray = Stray(row, hit, columns_of(alignment, row, hit), usual)
            if len(stray.columns) == len(usual) and stray.n_displaced > len(usual) * _MOST_SHARE_DISPLACED:
                yield stray


def _is_cut_off(hits: Hits, column: int, in_place: Hits) -> Mask:
    """Whether a hit that is in place lies between each of these and `column`. Then it is a further copy, or chance.

    There is one of `hits` for a row, in the order of the ids.
    """
    anchors = in_place[np.isin(in_place["item"], hits["item"])]
    owners = np.searchsorted(hits["item"], anchors["item"])
    own = hits["first_column"][owners]
    is_between = (anchors["first_column"] > np.minimum(own, column)) & (
        anchors["last_column"] < np.maximum(own, column)
    )
    return np.isin(np.arange(len(hits)), owners[is_between])


def _moves_for(alignment: Alignment, row: int, own: Indices, usual: Indices, fixed: set[int]) -> Moves | None:
    """Neighbours are pushed into the next gaps, but no residue that is `fixed`. None if such a one is in the way."""
    old = alignment.taken_columns(row)
    first, last = int(own[0]), int(own[-1])
    before = max((residue for residue in fixed if residue < first), default=-1)
    after = min((residue for residue in fixed if residue > last), default=len(old))
    left_wall, right_wall = np.r_[-1, old, alignment.n_columns][[before + 1, after + 1]].tolist()
    if left_wall >= usual[0] or right_wall <= usual[-1] or len(own) != last - first + 1:
        return None
    lacking_left = max(0, (first - before) - (int(usual[0]) - left_wall))
    lacking_right = max(0, (after - last) - (right_wall - int(usual[-1])))
    added = np.repeat([usual[0], usual[-1] + 1], [lacking_left, lacking_right])
    places = Moves(np.array([row]), [], added).shifted(old)
    places[own] = usual + lacking_left
    leading, trailing = np.arange(before + 1, first), np.arange(last + 1, after)
    places[leading] = np.minimum(places[leading], places[first] - (first - leading))
    places[trailing] = np.maximum(places[trailing], places[last] + (trailing - last))
    return Moves(np.array([row]), [places], added)


def _new_strays(alignment: Alignment, before: Survey, rows: list[int], old_column_ids: Indices) -> list[Stray]:
    """After residues of `rows` have moved, and columns have been added."""
    hits = before.hits.copy()
    new_columns = np.flatnonzero(np.isin(alignment.column_ids, old_column_ids))
    items = alignment.sequences.ids[rows]
    is_counted = counted_by_mast(alignment)
    for column in ("first_column", "last_column"):
        hits[column] = new_columns[hits[column]]
    moved = np.flatnonzero(np.isin(hits["item"], items))
    for place, (row, hit) in zip(moved.tolist(), with_rows(alignment, hits[moved]), strict=True):
        columns = np.flatnonzero(is_counted[alignment.sequences.cells[row]])
        hits["first_column"][place] = columns[hit.start - 1]
        hits["last_column"][place] = columns[hit.end - 1]
    known = {(stray.row, stray.hit.motif, stray.hit.start) for stray in before.strays}
    strays = survey(alignment, hits, items).strays
    return [stray for stray in strays if (stray.row, stray.hit.motif, stray.hit.start) not in known]


def move_into_place(alignment: Alignment, strays: Sequence[Stray], found: Survey) -> Proposal:
    """A row's hits that are in place stay there. Where its gaps do not suffice, columns are added beside the hit."""
    marked: dict[int, Indices] = {}
    in_place = found.in_place

    def steps() -> Steps:
        # By ids and by residues, which added columns leave as they are.
        column_ids = alignment.column_ids
        taken = {stray.row: alignment.taken_columns(stray.row) for stray in strays}
        fixed: dict[int, set[int]] = {row: set() for row in taken}
        for row, hit in with_rows(alignment, in_place[np.isin(in_place["item"], alignment.sequences.ids[list(taken)])]):
            fixed[row].update(np.searchsorted(taken[row], columns_of(alignment, row, hit)).tolist())
        blocked = []
        for stray in strays:
            own = np.searchsorted(taken[stray.row], stray.columns)
            usual = np.flatnonzero(np.isin(alignment.column_ids, column_ids[stray.usual]))
            moves = _moves_for(alignment, stray.row, own, usual, fixed[stray.row] - set(own.tolist()))
            if moves is None:
                blocked.append(alignment.names[stray.row])
                continue
            marked[stray.row] = np.union1d(marked.get(stray.row, own[:0]), moves.moved(alignment)[stray.row])
            fixed[stray.row].update(own.tolist())
            yield from move_residues(alignment, moves, Spelling.of(alignment))
        if n_added := alignment.n_columns - len(column_ids):
            yield f"Added {counted(n_added, 'column')}, for lack of gaps beside a hit."
        if blocked:
            yield f"Not moved, as a hit that is in place lies in the way: {some(blocked)}."
        if marked and (others := _new_strays(alignment, found, list(marked), column_ids)):
            listed = some(f"{stray.title(alignment.names[stray.row])} ({stray.fault})" for stray in others)
            yield f"This puts {'another hit' if len(others) == 1 else 'other hits'} out of place: {listed}."

    return Proposal(steps(), marked)
