"""Marks where a row is at odds with its structure, or a target with its template."""

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from alnwright.drawing.metrics import Metrics
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines
from alnwright.viewing.structure_marks import MarkKind, mark_colour, structure_marks


def paint_structure_marks(
    painter: QPainter, scene: Scene, lines: ShownLines, columns: Indices, metrics: Metrics
) -> None:
    """A mismatched residue needs none: it has the alarm's ink."""
    painter.setBrush(Qt.BrushStyle.NoBrush)
    marks = structure_marks(scene)
    far_apart = {(mark.row, mark.columns.start) for mark in marks if mark.kind is MarkKind.FAR_APART}
    for mark in sorted(marks, key=lambda mark: -mark.kind):
        if mark.kind is MarkKind.IN_ELEMENT and (mark.row, mark.columns.start - 1) in far_apart:
            continue  # One frame is enough.
        first, stop = np.searchsorted(columns, [mark.columns.start, mark.columns.stop]).tolist()
        if first == stop or (line := lines.find(LineKind.SEQUENCES, mark.row)) is None:
            continue
        colour = QColor(mark_colour(mark.kind, scene.theme))
        box = metrics.rect(line, first, 1, stop - first)
        # The box reaches out of sight where the mark does, so that no end is drawn at the edge of the view.
        hidden = mark.columns.start < columns[0], mark.columns[-1] > columns[-1]
        box.adjust(-2 * metrics.width * hidden[0], 0, 2 * metrics.width * hidden[1], 0)
        if mark.kind is MarkKind.BREAK:
            _paint_break(painter, box.adjusted(metrics.width, 0, -metrics.width, 0), colour)
        elif mark.kind in (MarkKind.FAR_APART, MarkKind.IN_ELEMENT):
            painter.setPen(QPen(colour, min(2, metrics.height / 4), j=Qt.PenJoinStyle.MiterJoin))
            painter.drawRect(box.adjusted(0, 1, 0, -1))


def _paint_break(painter: QPainter, between: QRectF, colour: QColor) -> None:
    """A wedge at the top and at the foot, after the one residue and before the other."""
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)

    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    size = between.height() / 4.5
    for x in {between.left(), between.right()}:
        for y, inwards in ((between.top(), size), (between.bottom(), -size)):
            painter.drawPolygon([QPointF(x - size, y), QPointF(x + size, y), QPointF(x, y + inwards)])
    painter.restore()
