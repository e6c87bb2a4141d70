"""Motif hits, drawn over the residues that they cover."""

from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from alnwright.drawing.metrics import Metrics
from alnwright.model.symbols import Indices


def paint_hit(painter: QPainter, columns: Indices, line: int, colour: QColor, strand: str, metrics: Metrics) -> None:
    """Frame each run of residues and join the runs across gaps. The end that the strand points to is an arrow.

    `columns` are those of the hit's residues, counted from the first visible one.
    """
    breaks = np.flatnonzero(np.diff(columns) > 1)
    firsts, lasts = columns[np.r_[0, breaks + 1]].tolist(), columns[np.r_[breaks, -1]].tolist()
    runs = [metrics.rect(line, first, 1, last - first + 1) for first, last in zip(firsts, lasts, strict=True)]
    weight = max(1.0, round(metrics.height / 17))
    middle = runs[0].center().y()
    painter.setPen(QPen(colour, weight, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin))
    for before, after in pairwise(runs):
        painter.drawLine(QLineF(before.right(), middle, after.left(), middle))
    if not metrics.has_letters:
        for box in runs:
            painter.fillRect(box, colour)
        return
    painter.setBrush(Qt.BrushStyle.NoBrush)
    for box in runs:
        frame = box.adjusted(0, 0, 0, -2 * weight)
        painter.drawRect(frame)
        painter.fillRect(QRectF(frame.left(), frame.bottom() - weight, frame.width(), 2 * weight), colour)
    _paint_arrowhead(painter, runs[-1] if strand == "+" else runs[0], strand == "+", metrics.width * 0.42, colour)


def _paint_arrowhead(painter: QPainter, box: QRectF, forward: bool, length: float, colour: QColor) -> None:
    base, tip = (box.right(), box.right() + length) if forward else (box.left(), box.left() - length)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(colour)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
    painter.drawPolygon([QPointF(base, box.top()), QPointF(tip, box.center().y()), QPointF(base, box.bottom())])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
