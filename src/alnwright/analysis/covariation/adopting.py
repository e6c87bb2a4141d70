"""Makes a significant pair part of a structure."""

from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.consensus_structure import MAIN_TAG, is_helical_tag
from alnwright.model.edit.pairing import pair_columns, unpair_columns
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.tracks import add_track
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices


def adopt_pair(alignment: Alignment, tracks: list[int], left: int, right: int) -> Steps:
    """Into the one of the structure's `tracks` whose helix it continues, or else the first."""
    labels = alignment.column_tracks.labels
    helical = [track for track in tracks if is_helical_tag(labels[track])]
    if not helical:
        yield add_track(alignment, MAIN_TAG)
        helical = [len(alignment.column_tracks) - 1]

    def partners(track: int) -> Indices:
        return parse_wuss(alignment.column_tracks.cells[track].tobytes()).partners

    def continues_helix(track: int) -> bool:
        is_outside_one = partners(track)[left + 1] == right - 1
        return bool(is_outside_one or (left > 0 and partners(track)[left - 1] == right + 1))

    chosen = next(filter(continues_helix, helical), helical[0])
    for track in helical:
        for column in (left, right):
            if track != chosen and partners(track)[column] != UNPAIRED:
                yield from unpair_columns(alignment, LineKind.COLUMN_TRACKS, track, range(column, column + 1), False)
                yield f"Unpaired column {column + 1:,} in {labels[track]} to make way."
    yield from pair_columns(alignment, LineKind.COLUMN_TRACKS, chosen, [(left, right)])
