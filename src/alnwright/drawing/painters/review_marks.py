"""Marks what has changed since the version under review: green for gains, red for losses and amber for the rest."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from alnwright.analysis.comparing.difference import Difference, Kind
from alnwright.drawing.metrics import Metrics
from alnwright.model.symbols import Indices, runs_of
from alnwright.viewing.review_marks import colour_of
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines

_TINT_ALPHA = 48
_STUB_WIDTH = 16


def _of_lines(scene: Scene, lines: ShownLines) -> list[tuple[int, Difference]]:
    by_item = scene.review.by_item if scene.review else {}
    items = enumerate(lines.items(scene.alignment).tolist()) if by_item else ()
    return [(line, each) for line, item in items if not lines.virtual_tag(line) for each in by_item.get(item, ())]


def paint_review_marks(painter: QPainter, scene: Scene, lines: ShownLines, columns: Indices, metrics: Metrics) -> None:
    if scene.review is None:
        return
    painter.setBrush(Qt.BrushStyle.NoBrush)
    of_columns = [(0, each) for each in scene.review.by_item.get(None, ())]
    for line, difference in of_columns + _of_lines(scene, lines):
        colour = QColor(colour_of(difference, scene.theme))
        painter.setPen(QPen(colour, min(2, metrics.height / 4), j=Qt.PenJoinStyle.MiterJoin))
        height = len(lines) if difference.kind is Kind.COLUMNS else 1
        for first, stop in runs_of(scene.review.covers(difference, scene.alignment, columns)):
            box = metrics.rect(line, first, height, stop - first)
            if difference.is_loss and difference.kind is not Kind.PAIRS:
                last = scene.review.comparison.column_ids[difference.columns[-1]]
                is_after = difference.is_at_end and scene.alignment.column_ids[columns[stop - 1]] == last
                x = box.right() - 1 if is_after else box.left() + 1
                painter.drawLine(QLineF(x, box.top() + 1, x, box.bottom() - 1))
            elif difference.kind in (Kind.COLUMNS, Kind.ADDED):
                colour.setAlpha(_TINT_ALPHA)
                painter.fillRect(box, colour)
            else:
                painter.drawRect(box.adjusted(0, 1, 0, -1))


def paint_review_bars(painter: QPainter, scene: Scene, lines: ShownLines, width: float, metrics: Metrics) -> None:
    """Beside the names: a bar for a line that has changed, and a stub where rows have gone."""
    for line, difference in _of_lines(scene, lines):
        colour = QColor(colour_of(difference, scene.theme))
        top = line * metrics.height
        if difference.kind is Kind.REMOVED:
            painter.fillRect(QRectF(0, top, _STUB_WIDTH, 2), colour)
        elif difference.kind is not Kind.TRIMMED:  # A trim is of most rows, and would hide the few others.
            painter.fillRect(QRectF(width - 9, top + 1, 4, metrics.height - 2), colour)
