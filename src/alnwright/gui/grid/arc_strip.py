"""The arcs pinned over the structure track."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from alnwright.drawing.painters.arcs import ARCS_HEIGHT, paint_arcs
from alnwright.drawing.painters.labels import NAME_INDENT, ruler_font
from alnwright.gui.grid.cell_view import CellView


class ArcStrip(QWidget):
    def __init__(self, grid: CellView, parent: QWidget) -> None:
        super().__init__(parent)
        self._grid = grid
        self.setFixedHeight(ARCS_HEIGHT)

    def paintEvent(self, event: QPaintEvent) -> None:
        table, frame = self._grid.table, self._grid.frame
        scene, left = table.document.scene, frame.names_width
        if (track := scene.paired_track()) is None:
            return
        with QPainter(self) as painter:
            painter.setPen(QColor(scene.theme.rule))
            painter.drawLine(QLineF(left - 3, 0, left - 3, ARCS_HEIGHT))
            painter.setPen(QColor(scene.theme.muted))
            painter.setFont(ruler_font())
            title = f"Pairs of\n{scene.alignment.column_tracks.labels[track]}"
            painter.drawText(
                QRectF(NAME_INDENT, 0, left - NAME_INDENT - 8, ARCS_HEIGHT), Qt.AlignmentFlag.AlignVCenter, title
            )
            painter.translate(left, 0)
            marked = None if frame.cursor_place is None else int(table.columns[frame.cursor_place])
            paint_arcs(
                painter, scene, table.columns[frame.visible(self._grid.viewport().width())], frame.metrics(), marked
            )

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.frame.wheel(event, None)
