"""The arcs pinned over the structure track."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from alnwright.drawing.painters.arcs import ARCS_HEIGHT, paint_arcs
from alnwright.drawing.painters.labels import NAME_INDENT, ruler_font
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.frame import NAMES_RULE_INSET


class ArcStrip(QWidget):
    def __init__(self, grid: CellView, parent: QWidget) -> None:
        super().__init__(parent)
        self._grid = grid
        self.setFixedHeight(ARCS_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        table = self._grid.table
        frame = self._grid.frame
        scene = table.document.scene
        left = frame.names_width
        if (track := scene.paired_track()) is None:
            return
        with QPainter(self) as painter:
            painter.setPen(QColor(scene.theme.rule))
            rule_x = left - NAMES_RULE_INSET
            painter.drawLine(QLineF(rule_x, 0, rule_x, ARCS_HEIGHT))
            painter.setPen(QColor(scene.theme.muted))
            painter.setFont(ruler_font())
            title = f"Pairs of\n{scene.alignment.column_tracks.labels[track]}"
            painter.drawText(
                QRectF(NAME_INDENT, 0, left - NAME_INDENT - 8, ARCS_HEIGHT), Qt.AlignmentFlag.AlignVCenter, title
            )
            painter.translate(left, 0)
            marked = None if frame.cursor_place is None else int(table.columns[frame.cursor_place])
            columns = table.columns[frame.visible(self._grid.viewport().width())]
            paint_arcs(painter, scene, columns, frame.metrics(), marked)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.frame.wheel(event, None)
