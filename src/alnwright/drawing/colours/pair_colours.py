"""The colours of base pairs, which are the same in tracks, residues, arcs and the 2D drawing."""

import numpy as np

from alnwright.drawing.colours.track_colours import InkNumbers, track_inks
from alnwright.model.annotation.track_kinds import RNA_SS
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices
from alnwright.viewing.marked_pairs import has_old_evalues
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import Colour

_SIGNIFICANT = (0x00873C, 0x4FE08F)
_OUTSIDE = (0xD4148C, 0xFF7AC8)
"""On light and on dark paper."""


def pair_inks(scene: Scene, columns: Indices, tracks: Indices) -> InkNumbers:
    """The ink of each column in the column track that is given for it. Where that is negative, the ink is arbitrary."""
    inks = np.zeros(len(columns), np.uint16)
    positions = sorted(set(tracks[tracks >= 0].tolist()))
    every = scene.helix_colours.of_tracks(scene.alignment, LineKind.COLUMN_TRACKS, positions)
    for position, colours in zip(positions, every, strict=True):
        cells = scene.alignment.column_tracks.cells[position]
        inks[tracks == position] = track_inks(RNA_SS, cells, columns[tracks == position], scene.theme, colours)
    return inks


def significance_colours(scene: Scene) -> tuple[Colour, Colour]:
    """For significant pairs within the structure and outside it. Both are grey once the test is outdated."""
    theme = scene.theme
    if has_old_evalues(scene):
        return theme.muted, theme.muted
    return _SIGNIFICANT[theme.is_dark], _OUTSIDE[theme.is_dark]
