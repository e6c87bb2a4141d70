"""Base pairs as arcs."""

import math

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from alnwright.drawing.colours.track_colours import track_inks
from alnwright.drawing.metrics import Metrics
from alnwright.model.annotation.track_kinds import RNA_SS
from alnwright.model.symbols import Indices
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import places_of
from alnwright.viewing.theme import ink_of, mix

ARCS_HEIGHT = 58
_HALF_TURN = 180 * 16
"""Qt counts angles in sixteenths of a degree."""
_WIDEST = 6000
"""A wider arc is drawn as if it were this wide: in sight it is a flat line either way, and far cheaper."""


def paint_arcs(painter: QPainter, scene: Scene, columns: Indices, metrics: Metrics, marked: int | None = None) -> None:
    """Draw the pairs that have an end among `columns`, standing on the line ARCS_HEIGHT below the origin."""
    track = scene.paired_track()
    base_pairs = scene.base_pairs()
    if track is None or base_pairs is None or not len(columns):
        return
    partners = base_pairs.partners
    seen = columns[partners[columns] >= 0]
    lefts = np.unique(np.minimum(seen, partners[seen]))
    if not len(lefts):
        return
    inks = track_inks(RNA_SS, scene.alignment.column_tracks.cells[track], lefts, scene.theme)
    longest = max(1, int((partners - np.arange(len(partners)))[partners >= 0].max()))
    starts = (places_of(lefts, columns) + 0.5) * metrics.width
    stops = (places_of(partners[lefts], columns) + 0.5) * metrics.width
    painter.save()
    painter.setClipRect(QRectF(0, 0, len(columns) * metrics.width, ARCS_HEIGHT), Qt.ClipOperation.IntersectClip)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for left, ink, start, stop in zip(lefts.tolist(), inks.tolist(), starts.tolist(), stops.tolist(), strict=True):
        # Heights grow with the root of the span, so that a hairpin shows beside a pair that spans the molecule.
        height = (ARCS_HEIGHT - 4) * math.sqrt((partners[left] - left) / longest)
        colour = mix(ink_of(ink).background or 0, scene.theme.text, 0.18)
        is_marked = marked in (left, partners[left])
        painter.setPen(QPen(QColor(scene.theme.text if is_marked else colour), 2.2 if is_marked else 1.0))
        start, stop = max(start, -_WIDEST), min(stop, _WIDEST)
        painter.drawArc(QRectF(start, ARCS_HEIGHT - height, stop - start, 2 * height), 0, _HALF_TURN)
    painter.restore()
