"""Which columns the 2D drawing shows, and where."""

from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alnwright.analysis.folding.folds import SHORTEST_LOOP
from alnwright.analysis.folding.layout import plane_places, skeleton
from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.consensus_structure import is_helical_tag
from alnwright.model.symbols import IS_LETTER, Floats, Indices
from alnwright.viewing.marked_pairs import marked_pairs
from alnwright.viewing.scene import Scene

_LEAST_OCCUPANCY = 0.5
_LABEL_DISTANCE = 1.45
_LEAST_CLEARANCE = 1.15
_NUMBER_STEP = 10
_MOST_NUMBERS = 150
_SHORTEST_BOW = 4.0
_BOW_CLEARANCE = 0.8
_LEANS = (0.08, -0.08, 0.18, -0.18, 0.3, -0.3, 0.42, -0.42)
_ALONG = np.linspace(0.1, 0.9, 15)[:, np.newaxis]
_ANGLES = np.linspace(0, 2 * np.pi, 24, endpoint=False)
_DIRECTIONS = np.stack([np.cos(_ANGLES), np.sin(_ANGLES)], axis=1)


class Outline(NamedTuple):
    columns: Indices
    structure: str
    """In dot-bracket form: the pairs that give the drawing its shape."""


def outline_of(scene: Scene, column_counts: ColumnCounts) -> Outline:
    """Columns that are mostly gaps are left out, unless they pair. Raises EditError."""
    alignment = scene.alignment
    if scene.paired_track() is None:
        raise EditError("There is no consensus structure to draw.")
    occupancy = column_counts.occupancy()
    is_shown = occupancy >= _LEAST_OCCUPANCY
    is_shown[marked_pairs(scene).ends] = True
    bracketed = [np.zeros((0, 2), np.int64)]
    for track in scene.paired_tracks():
        if is_helical_tag(alignment.column_tracks.labels[track]):
            cells = alignment.column_tracks.cells[track]
            partners = parse_wuss(cells.tobytes()).partners
            lefts = np.flatnonzero((partners > np.arange(len(cells))) & ~IS_LETTER[cells])
            bracketed.append(np.stack([lefts, partners[lefts]], axis=1))
    ends = np.concatenate(bracketed)
    for left, right in ends[np.argsort(ends[:, 1] - ends[:, 0])].tolist():
        loop = slice(left + 1, right)
        if np.count_nonzero(is_shown[loop]) < SHORTEST_LOOP:  # A hairpin of varying length still needs its loop.
            is_shown[left + 1 + np.argsort(-occupancy[loop], kind="stable")[:SHORTEST_LOOP]] = True
    columns = np.flatnonzero(is_shown)
    return Outline(columns, skeleton(ends, columns))


class Label(NamedTuple):
    base: int
    place: Floats


@dataclass(frozen=True, eq=False)
class RnaLayout:
    structure: str
    places: Floats
    """Shape (bases, 2). A base is about 1 wide."""

    @classmethod
    def of(cls, structure: str, progress: Progress = no_progress) -> "RnaLayout":
        layout = cls(structure, plane_places(structure, progress))
        _ = layout.labels  # Found here, off the window's thread.
        return layout

    @cached_property
    def partners(self) -> Indices:
        return parse_wuss(self.structure.encode()).partners

    @cached_property
    def labels(self) -> list[Label]:
        """The places for 5' and 3', and then for the column numbers of some bases that have room beside them."""
        places = self.places
        last = len(places) - 1
        taken = places
        labels = []
        step = _NUMBER_STEP * (1 + last // (_NUMBER_STEP * _MOST_NUMBERS))
        for base in (0, last, *range(step - 1, last - 1, step)):
            nearby = taken[np.abs(taken - places[base]).max(axis=1) < 4 * _LABEL_DISTANCE]
            nearby = nearby[(nearby != places[base]).any(axis=1)]
            candidates = places[base] + _LABEL_DISTANCE * _DIRECTIONS
            distances = np.linalg.norm(candidates[:, np.newaxis] - nearby, axis=2)
            best = int((np.maximum(distances, 1e-9) ** -2).sum(axis=1).argmin())
            if base in (0, last) or (distances[best] >= _LEAST_CLEARANCE).all():
                labels.append(Label(base, candidates[best]))
                taken = np.vstack([taken, candidates[best]])
        return labels

    def bow_middle(self, left: int, right: int, lean: float) -> Floats:
        """Of a bow between two bases, which leaves the straight line by the share `lean` of its length."""
        start, stop = self.places[left], self.places[right]
        across = (stop - start)[::-1] * [1, -1]
        stretch = max(1, _SHORTEST_BOW / max(1e-9, float(np.hypot(*across))))
        return np.asarray((start + stop) / 2 + lean * stretch * across)

    def clearest_lean(self, left: int, right: int, handles: list[Floats] | None = None) -> float:
        """That with which a bow passes over the fewest bases.

        One with a handle at its middle is given the other `handles`, and keeps its own clear of those and of bases.
        """
        start, stop = self.places[left], self.places[right]
        chord = start + _ALONG * (stop - start)
        reach = np.hypot(*(stop - start)) + _SHORTEST_BOW
        nearby = self.places[np.abs(self.places - (start + stop) / 2).max(axis=1) < reach]
        others = np.array(handles or []).reshape(-1, 2)

        def cost(lean: float) -> float:
            middle = self.bow_middle(left, right, lean)
            rise = middle - (start + stop) / 2
            points = chord + 4 * _ALONG * (1 - _ALONG) * rise
            is_covered = (np.abs(points[:, np.newaxis] - nearby).max(axis=2) < _BOW_CLEARANCE).any(axis=1)
            is_crowded = is_covered[len(points) // 2] or (np.hypot(*(others - middle).T) < _BOW_CLEARANCE).any()
            return float(is_covered.mean() + 0.5 * (is_crowded and handles is not None) + 0.4 * abs(lean))

        return min(_LEANS, key=cost)

    @cached_property
    def turned(self) -> "RnaLayout":
        """By a quarter, so that 5' is at the top."""
        return RnaLayout(self.structure, self.places[:, ::-1] * [-1, 1])
