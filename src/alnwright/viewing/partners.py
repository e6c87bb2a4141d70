"""The columns that pair with a cell's."""

from typing import NamedTuple

from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.consensus_structure import is_helical_tag, structure_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.viewing.scene import Scene


class Partner(NamedTuple):
    column: int
    line_kind: LineKind
    position: int
    """Of the track that has the pair."""


def partners_of(scene: Scene, line_kind: LineKind, position: int, column: int) -> list[Partner]:
    """Each column once, the most telling first. R-scape's tracks may put a column in several pairs."""
    found: dict[int, Partner] = {}
    for track_kind, track in _tracks_for(scene, line_kind, position):
        cells = scene.alignment.matrices[track_kind].cells[track]
        partner = int(parse_wuss(cells.tobytes()).partners[column])
        if partner != UNPAIRED:
            found.setdefault(partner, Partner(partner, track_kind, track))
    return list(found.values())


def _tracks_for(scene: Scene, line_kind: LineKind, position: int) -> list[tuple[LineKind, int]]:
    """The line itself if it holds pairs, else the track that is shown; with SS_cons or its kin, all of those."""
    holds_pairs = line_kind is not LineKind.SEQUENCES and scene.track_kind(line_kind, position).paired
    if holds_pairs and line_kind is LineKind.RESIDUE_TRACKS:
        return [(line_kind, position)]
    chosen = position if holds_pairs else scene.paired_track()
    if chosen is None:
        return []
    tracks = structure_tracks(scene.alignment)
    if chosen not in tracks:
        return [(LineKind.COLUMN_TRACKS, chosen)]
    labels = scene.alignment.column_tracks.labels
    own = position if holds_pairs else None
    tracks.sort(key=lambda track: (track != own, not is_helical_tag(labels[track])))
    return [(LineKind.COLUMN_TRACKS, track) for track in tracks]
