"""Base pairs as arcs."""

from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from alnwright.drawing.colours.pair_colours import pair_inks, significance_colours
from alnwright.drawing.metrics import Metrics
from alnwright.model.symbols import Floats, Indices
from alnwright.viewing.marked_pairs import MarkedPairs, marked_pairs, other_contacts
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import places_of
from alnwright.viewing.theme import ink_of, mix

ARCS_HEIGHT = 58
_HALF_TURN = 180 * 16
"""Qt counts angles in sixteenths of a degree."""
_WIDEST = 6000
"""A wider arc is drawn as if it were this wide: in sight it is a flat line either way, and far cheaper."""
_LARGEST_FOOT = 3.0
_REACH = 4
"""How many pixels from an arc a point may be, and still be on it."""


class Arcs(NamedTuple):
    """The halves of ellipses, in pixels, of the pairs that have an end in sight."""

    numbers: Indices
    """Among the marked pairs."""
    starts: Floats
    stops: Floats
    heights: Floats

    @classmethod
    def of(cls, pairs: MarkedPairs, columns: Indices, metrics: Metrics) -> "Arcs":
        numbers = np.flatnonzero(np.isin(pairs.ends, columns).any(axis=1))
        if not len(numbers):
            return cls(numbers, *np.zeros((3, 0)))
        starts, stops = ((places_of(pairs.ends[numbers], columns) + 0.5) * metrics.width).T
        spans = pairs.ends[:, 1] - pairs.ends[:, 0]
        # Heights grow with the root of the span, so that a hairpin shows beside a pair that spans the molecule.
        heights = (ARCS_HEIGHT - 4) * np.sqrt(spans[numbers] / spans.max())
        farthest = len(columns) * metrics.width + _WIDEST
        return cls(numbers, np.maximum(starts, -_WIDEST), np.minimum(stops, farthest), heights)

    def near(self, point: QPointF) -> list[int]:
        """The numbers of the pairs whose arcs pass by a point, the nearest first."""
        half_widths = np.maximum(self.stops - self.starts, 1) / 2
        across = (point.x() - (self.starts + self.stops) / 2) / half_widths
        up = (ARCS_HEIGHT - point.y()) / self.heights
        radii = np.hypot(across, up)
        # How far the radius is from 1, over how fast it changes with each pixel.
        slopes = np.hypot(across / half_widths, up / self.heights) / np.maximum(radii, 1e-9)
        distances = np.abs(radii - 1) / np.maximum(slopes, 1e-9)
        order = np.argsort(distances)
        return [int(number) for number in self.numbers[order[distances[order] <= _REACH]]]


def paint_arcs(
    painter: QPainter,
    scene: Scene,
    columns: Indices,
    metrics: Metrics,
    marked: int | None = None,
    pointed: int | None = None,
) -> None:
    """Draw the pairs that have an end among `columns`, standing on the line ARCS_HEIGHT below the origin.

    Those of the `marked` column stand out, and so does the pair with the number `pointed`.
    """
    pairs = marked_pairs(scene)
    arcs = Arcs.of(pairs, columns, metrics)
    if not len(arcs.numbers):
        return
    theme = scene.theme
    within, outside = significance_colours(scene)
    inks = pair_inks(scene, pairs.ends[arcs.numbers, 0], pairs.tracks[arcs.numbers]).tolist()
    is_significant = pairs.is_significant
    is_outside = pairs.is_outside
    is_contact = other_contacts(scene, pairs)
    is_marked = (pairs.ends == marked).any(axis=1)
    feet = []
    painter.save()
    painter.setClipRect(QRectF(0, 0, len(columns) * metrics.width, ARCS_HEIGHT), Qt.ClipOperation.IntersectClip)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    for ink, number, start, stop, height in zip(inks, *(each.tolist() for each in arcs), strict=True):
        if is_outside[number]:
            pen = QPen(QColor(outside), 1.2, Qt.PenStyle.DashLine)
        else:
            colour = mix(ink_of(ink).background or 0, theme.text, 0.18)
            style = Qt.PenStyle.DotLine if is_contact[number] else Qt.PenStyle.SolidLine
            pen = QPen(QColor(colour), 1.5 if is_significant[number] else 1.0, style)
            if is_significant[number]:
                feet += [start, stop]
        if is_marked[number] or number == pointed:
            pen.setWidthF(2.2)
            pen.setColor(QColor(outside if is_outside[number] else theme.text))
        painter.setPen(pen)
        painter.drawArc(QRectF(start, ARCS_HEIGHT - height, stop - start, 2 * height), 0, _HALF_TURN)
    radius = min(_LARGEST_FOOT, max(1, 0.4 * metrics.width))
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(within))
    for foot in feet:
        painter.drawEllipse(QPointF(foot, ARCS_HEIGHT - radius), radius, radius)
    painter.restore()
