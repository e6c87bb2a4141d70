"""What the structures say about places in the rows, for the grid to mark and its tooltips to tell."""

from collections.abc import Iterator
from enum import IntEnum, auto
from itertools import pairwise
from typing import NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.analysis.structures.backbone import FARTHEST_NEIGHBOURS, backbone_of, distance_across, far_apart
from alnwright.analysis.structures.indels import indels_of, secondary_tracks
from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.segments import agrees
from alnwright.base.wording import some
from alnwright.model.alignment import Alignment
from alnwright.model.pir_entries import target_rows
from alnwright.model.revision import Revision
from alnwright.model.symbols import CHAIN_BREAK
from alnwright.viewing.scene import Scene
from alnwright.viewing.structures import Structures
from alnwright.viewing.theme import Colour, Theme

_CAUTION = 0xE08A00


class MarkKind(IntEnum):
    """Those of a target come first, from the gravest."""

    FAR_APART = auto()
    IN_ELEMENT = auto()
    IN_LOOP = auto()
    """Told in the tooltip, and not drawn."""
    MISMATCH = auto()
    BREAK = auto()


class Mark(NamedTuple):
    kind: MarkKind
    row: int
    columns: range
    """For far-apart neighbours and a break, from one of the two residues to the other."""
    text: str
    distance: float = 0.0


_LATEST: WeakKeyDictionary[Structures, tuple[Revision, list[Mark]]] = WeakKeyDictionary()


def mark_colour(kind: MarkKind, theme: Theme) -> Colour:
    return {MarkKind.IN_ELEMENT: _CAUTION, MarkKind.BREAK: theme.text}.get(kind, theme.alarm)


def structure_marks(scene: Scene) -> list[Mark]:
    alignment, structures = scene.alignment, scene.structures
    has_structures = bool(structures.matches or (alignment.n_rows and alignment.pir_header(0)))
    if not has_structures or not scene.style.marks_faults:
        return []
    revision, marks = _LATEST.get(structures, (None, []))
    if revision != alignment.revision:
        matches = dict(structures.by_row(alignment))
        marks = [mark for row, match in matches.items() for mark in _of_template(alignment, row, match)]
        marks += _of_targets(alignment, structures, matches)
        _LATEST[structures] = alignment.revision, marks
    return marks


def gaps_from_the_worst(scene: Scene) -> list[Mark]:
    """One mark for each place."""
    gaps: list[Mark] = []
    of_targets = (mark for mark in structure_marks(scene) if mark.kind <= MarkKind.IN_LOOP)
    for mark in sorted(of_targets, key=lambda mark: (mark.kind, -round(mark.distance), -len(mark.columns))):
        if not any(each.row == mark.row and set(each.columns).intersection(mark.columns) for each in gaps):
            gaps.append(mark)
    return gaps


def _of_template(alignment: Alignment, row: int, match: Match) -> Iterator[Mark]:
    columns = alignment.residue_columns(row).tolist()
    backbone = backbone_of(match)
    name = match.coordinates.name
    if not match.is_exact:
        for column, letter, residue in zip(columns, match.letters, backbone.residues, strict=True):
            if residue is None or not agrees(letter, residue):
                text = f"{name} has {residue} ({residue.letter})" if residue else f"{name} has no coordinates"
                yield Mark(MarkKind.MISMATCH, row, range(column, column + 1), f"{text} for this {letter}")
    places = match.places.tolist()
    for left, right in pairwise(np.flatnonzero(match.places != UNPLACED).tolist()):
        before, *skipped, after = match.found[places[left] : places[right] + 1]
        if not skipped and (after.is_bonded or not after.is_polymer or before.chain_number != after.chain_number):
            continue
        span = range(columns[left], columns[right] + 1)
        distance = distance_across(backbone.points, left, right)
        if skipped:
            yield Mark(MarkKind.BREAK, row, span, f"The row lacks {some(map(str, skipped))} of {name}")
        elif ord(CHAIN_BREAK) not in alignment.sequences.cells[row, span.start : span.stop]:
            text = f"The chain is broken between {before} and {after}{_apart(distance)}"
            yield Mark(MarkKind.BREAK, row, span, text, distance)


def _apart(distance: float) -> str:
    return "" if np.isnan(distance) else f", {distance:.1f} Å apart"


def _of_targets(alignment: Alignment, structures: Structures, matches: dict[int, Match]) -> Iterator[Mark]:
    names = alignment.names
    templates = {row: backbone_of(match) for row, match in matches.items() if alignment.pir_header(row)}
    for target in target_rows(alignment) if templates else ():
        for template, backbone in templates.items():
            for (left, right), (first, last), distance in far_apart(alignment, target, template, backbone):
                text = (
                    f"These neighbours are {distance:.1f} Å apart in {names[template]}:"
                    f" {backbone.residues[first]} and {backbone.residues[last]}.\n"
                    f"MODELLER warns beyond {FARTHEST_NEIGHBOURS:g} Å."
                )
                yield Mark(MarkKind.FAR_APART, target, range(left, right + 1), text, distance)
    secondary = {row: structures.track(alignment, row, "SS") for row in templates} | secondary_tracks(alignment)
    points = {row: backbone.by_column(alignment, row) for row, backbone in templates.items()}
    for target, template, columns, kind, element, (left, right) in indels_of(alignment, secondary):
        distance = distance_across(points[template], left, right) if template in points else np.nan
        text = f"{kind.capitalize()} {f'inside a {element}' if element else 'in a loop'} of {names[template]}"
        if not np.isnan(distance):
            text += f", between residues that are {distance:.1f} Å apart"
        mark_kind = MarkKind.IN_ELEMENT if element else MarkKind.IN_LOOP
        yield Mark(mark_kind, target, columns, text, float(np.nan_to_num(distance)))
