"""Helices as cylinders and strands as arrows, drawn behind the letters of a protein SS track."""

import re
from itertools import pairwise

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from alnwright.drawing.colours.track_colours import SS_COLOURS
from alnwright.drawing.metrics import Metrics
from alnwright.model.symbols import Cells, Indices
from alnwright.viewing.theme import Theme, mix

# Pfam writes coil as '-', so only '.' lets an element run on.
_ELEMENT = re.compile(rb"([HGIE])(?:\.*\1)*")
_RUN = re.compile(rb"[^.]+")
_CONTEXT = 200


def paint_cartoon(painter: QPainter, cells: Cells, line: int, columns: Indices, metrics: Metrics, theme: Theme) -> None:
    before = cells[max(0, columns[0] - _CONTEXT) : columns[0]].tobytes()
    text = before + cells[columns].tobytes() + cells[columns[-1] + 1 : columns[-1] + _CONTEXT].tobytes()
    left, right = len(before), len(before) + len(columns)
    lane = metrics.height - metrics.letter_height  # That for motif hits, under the letters.
    for element in _ELEMENT.finditer(text):
        if element.end() <= left or element.start() >= right:
            continue
        colour = SS_COLOURS[element[1].decode()]
        fill = QColor(theme.tint(colour, 0.72).background or 0)
        painter.setPen(QPen(QColor(mix(colour, 0, 0.18)), 1))
        painter.setBrush(fill)
        runs = [
            metrics.rect(line, run.start() - left, 1, len(run[0])).adjusted(0.5, 0.5, -0.5, -0.5 - lane)
            for run in _RUN.finditer(text, *element.span())
        ]
        for run, following in pairwise(runs):
            painter.drawLine(QLineF(run.right(), run.center().y(), following.left(), following.center().y()))
        for box in runs:
            if element[1] != b"E":
                _paint_helix(painter, box, metrics, QColor(theme.tint(colour, 0.4).background or 0))
            else:
                _paint_strand(painter, box, metrics.width if box is runs[-1] else 0)


def _paint_helix(painter: QPainter, box: QRectF, metrics: Metrics, stripe: QColor) -> None:
    inset = round(box.height() * 0.07)
    box = box.adjusted(0, inset, 0, -inset)
    outline = QPainterPath()
    outline.addRoundedRect(box, min(metrics.width * 0.45, box.width() / 2), box.height() / 2)
    painter.fillPath(outline, painter.brush())
    turn = 2 * metrics.width
    turns = QPainterPath()
    for index in range(int(box.width() / turn - 0.2)):
        x = box.left() + (index + 0.2) * turn
        corners = [(0, box.bottom()), (0.45, box.top()), (0.85, box.top()), (0.4, box.bottom())]
        turns.addPolygon([QPointF(x + share * turn, y) for share, y in corners])
    painter.fillPath(turns, stripe)
    painter.strokePath(outline, painter.pen())


def _paint_strand(painter: QPainter, box: QRectF, head: float) -> None:
    inset = round(box.height() * 0.14)
    top = box.top() + inset
    bottom = box.bottom() - inset
    neck = max(box.left(), box.right() - head)
    tip = [(neck, box.top()), (box.right() + head * 0.2, box.center().y()), (neck, box.bottom())] if head else []
    corners = [(box.left(), top), (neck, top), *tip, (neck, bottom), (box.left(), bottom)]
    painter.drawPolygon([QPointF(x, y) for x, y in corners], Qt.FillRule.OddEvenFill)
