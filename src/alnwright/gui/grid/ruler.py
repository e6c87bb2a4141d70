"""The column numbers pinned above the alignment. Clicking or dragging on them selects columns."""

from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QMouseEvent, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from alnwright.drawing.painters.labels import RULER_HEIGHT, paint_ruler
from alnwright.gui.app.appearance import translucent
from alnwright.gui.grid.cell_view import CellView

_CURSOR_HALF_MARK = 2
"""The height of the line over the half of a split view that has the cursor."""


class Ruler(QWidget):
    def __init__(self, grid: CellView, parent: QWidget) -> None:
        super().__init__(parent)
        self._grid = grid
        self.setFixedHeight(RULER_HEIGHT + 1)

    def paintEvent(self, event: QPaintEvent) -> None:
        grid = self._grid
        frame = self._grid.frame
        theme = grid.table.document.scene.theme
        width = grid.viewport().width()
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setPen(QColor(theme.rule))
            painter.drawLine(QLineF(0, RULER_HEIGHT, self.width(), RULER_HEIGHT))
            painter.translate(frame.names_width, 0)
            painter.setClipRect(0, 0, width, RULER_HEIGHT)
            if frame.is_split and frame.has_cursor:
                painter.fillRect(QRectF(0, 0, width, _CURSOR_HALF_MARK), QColor(theme.accent))
            cell_width = frame.metrics().width
            marked = QRectF(
                (frame.selected_places.start - frame.first) * cell_width,
                0,
                len(frame.selected_places) * cell_width,
                RULER_HEIGHT,
            )
            painter.fillRect(marked.intersected(QRectF(self.rect())), translucent(theme.accent, 56))
            paint_ruler(painter, grid.table.columns[frame.visible(width)], frame.metrics(), theme)

    def _select_columns(self, x: float, extend: bool) -> None:
        grid = self._grid
        place = grid.frame.place_at(x - grid.frame.names_width)
        if not extend or not grid.currentIndex().isValid():
            grid.anchor = 0, place
        cursor = grid.nearest_index(grid.top, place)
        grid.setFocus()
        grid.select(grid.rectangle((0, grid.anchor[1]), (len(grid.table.lines), place)), cursor)
        grid.scrollTo(cursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        x = event.position().x()
        frame = self._grid.frame
        keeps_selection = (
            event.button() != Qt.MouseButton.LeftButton
            and frame.place_at(x - frame.names_width) in frame.selected_places
        )
        if x >= frame.names_width and not keeps_selection:
            if event.button() == Qt.MouseButton.LeftButton:
                frame.hold()
            self._select_columns(x, extend=bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self._select_columns(event.position().x(), extend=True)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        self._grid.frame.release()

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.frame.wheel(event, None)
