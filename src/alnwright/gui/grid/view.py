"""An item view that paints its cells in bulk."""

import math
from collections.abc import Iterator

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QModelIndex, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QKeyEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QRegion, QWheelEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QStyle, QWidget

from alnwright.drawing.cells import paint_cells
from alnwright.drawing.metrics import Metrics
from alnwright.gui.appearance import translucent
from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.model import Band, Index, LineModel

_Move = QAbstractItemView.CursorAction
_MOVES: dict[int, _Move] = {
    Qt.Key.Key_Left: _Move.MoveLeft,
    Qt.Key.Key_Right: _Move.MoveRight,
    Qt.Key.Key_Up: _Move.MoveUp,
    Qt.Key.Key_Down: _Move.MoveDown,
    Qt.Key.Key_Home: _Move.MoveHome,
    Qt.Key.Key_End: _Move.MoveEnd,
    Qt.Key.Key_PageUp: _Move.MovePageUp,
    Qt.Key.Key_PageDown: _Move.MovePageDown,
}
_SHIFT, _CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
_REPLACE = QItemSelectionModel.SelectionFlag.ClearAndSelect
_WORD = 10


class CellView(QAbstractItemView):
    typed = Signal(str)
    left_by_edge = Signal(int)
    """The cursor was moved up (-1) from the first line or down (+1) from the last."""
    cursor_moved = Signal()
    hovered = Signal(QModelIndex)
    laid_out = Signal()

    def __init__(self, table: LineModel, frame: Frame, parent: QWidget) -> None:
        super().__init__(parent)
        self.table, self.frame = table, frame
        self.anchor = (0, 0)
        """The line and place from which Shift and dragging extend the selection."""
        self.setModel(table)
        self.setAccessibleName(table.band.value)
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setEditTriggers(QAbstractItemView.EditTrigger.NoEditTriggers)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setAutoScroll(False)
        self.setMouseTracking(True)
        self.viewport().setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)

    @property
    def metrics(self) -> Metrics:
        return self.frame.metrics(legible=self.table.band is not Band.GRID)

    @property
    def top(self) -> int:
        return self.verticalScrollBar().value()

    def visible_lines(self) -> range:
        bottom = self.top + math.ceil(self.viewport().height() / self.metrics.height)
        return range(self.top, min(bottom, len(self.table.lines)))

    def line_at(self, y: float) -> int:
        return self.top + math.floor(y / self.metrics.height)

    def nearest_index(self, line: int, place: int) -> QModelIndex:
        table = self.table
        return table.index(min(max(line, 0), len(table.lines) - 1), min(max(place, 0), len(table.columns) - 1))

    def move_to(self, line: int, place: int, extend: bool = False) -> None:
        """Put the cursor on the nearest cell, and select from the anchor to it if `extend`."""
        index = self.nearest_index(line, place)
        if not index.isValid():
            return
        if not extend or not self.currentIndex().isValid():
            self.anchor = index.row(), index.column()
        self.select(self.rectangle(self.anchor, (index.row(), index.column())), index)
        self.scrollTo(index)

    def rectangle(self, corner: tuple[int, int], opposite: tuple[int, int]) -> QItemSelection:
        lines, places = zip(corner, opposite, strict=True)
        return QItemSelection(self.nearest_index(min(lines), min(places)), self.nearest_index(max(lines), max(places)))

    def select(self, selection: QItemSelection, cursor: QModelIndex) -> None:
        self.selectionModel().setCurrentIndex(cursor, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.selectionModel().select(selection, _REPLACE)
        self.cursor_moved.emit()

    def selected_boxes(self) -> Iterator[tuple[range, range]]:
        """The lines and places of each selected rectangle."""
        selection = self.selectionModel().selection()
        for number in range(selection.count()):
            box = selection.at(number)
            yield range(box.top(), box.bottom() + 1), range(box.left(), box.right() + 1)

    def selectAll(self) -> None:
        cursor = self.currentIndex() if self.currentIndex().isValid() else self.nearest_index(0, 0)
        self.select(self.rectangle((0, 0), (len(self.table.lines), len(self.table.columns))), cursor)

    def _box(self, lines: range, places: range) -> QRectF:
        """A rectangle in the viewport, cut short just outside it so that huge selections stay drawable."""
        whole = self.metrics.rect(lines.start - self.top, places.start - self.frame.first, len(lines), len(places))
        return whole.intersected(QRectF(self.viewport().rect()).adjusted(-9, -9, 9, 9))

    def visualRect(self, index: Index) -> QRect:
        if not index.isValid():
            return QRect()
        return self.metrics.rect(index.row() - self.top, index.column() - self.frame.first).toAlignedRect()

    def indexAt(self, point: QPoint) -> QModelIndex:
        return self.table.index(self.line_at(point.y()), self.frame.place_at(point.x()))

    def scrollTo(
        self, index: Index, hint: QAbstractItemView.ScrollHint = QAbstractItemView.ScrollHint.EnsureVisible
    ) -> None:
        if not index.isValid():
            return
        for bar, wanted in ((self.verticalScrollBar(), index.row()), (self.frame.bar, index.column())):
            first, page = bar.value(), bar.pageStep()
            if hint is QAbstractItemView.ScrollHint.PositionAtCenter and not first <= wanted < first + page:
                bar.setValue(wanted - page // 2)
            else:
                bar.setValue(min(wanted, max(first, wanted - page + 1)))

    def moveCursor(self, action: _Move, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        line, place = max(0, self.currentIndex().row()), max(0, self.currentIndex().column())
        far, page = bool(modifiers & _CONTROL), self.verticalScrollBar().pageStep()
        last_line, last_place = len(self.table.lines), len(self.table.columns)
        targets = {
            _Move.MoveLeft: (line, place - (_WORD if far else 1)),
            _Move.MoveRight: (line, place + (_WORD if far else 1)),
            _Move.MoveUp: (line - (_WORD if far else 1), place),
            _Move.MoveDown: (line + (_WORD if far else 1), place),
            _Move.MoveHome: (0 if far else line, 0),
            _Move.MoveEnd: (last_line if far else line, last_place),
            _Move.MovePageUp: (line - page, place),
            _Move.MovePageDown: (line + page, place),
        }
        return self.nearest_index(*targets.get(action, (line, place)))

    def horizontalOffset(self) -> int:
        return round(self.frame.first * self.metrics.width)

    def verticalOffset(self) -> int:
        return round(self.top * self.metrics.height)

    def isIndexHidden(self, index: Index) -> bool:
        return False

    def setSelection(self, rect: QRect, command: QItemSelectionModel.SelectionFlag) -> None:
        corners = [
            (self.line_at(point.y()), self.frame.place_at(point.x())) for point in (rect.topLeft(), rect.bottomRight())
        ]
        self.selectionModel().select(self.rectangle(*corners), command)

    def visualRegionForSelection(self, selection: QItemSelection) -> QRegion:
        return QRegion(self.viewport().rect())

    def selectionChanged(self, selected: QItemSelection, deselected: QItemSelection) -> None:
        self.viewport().update()

    def dataChanged(self, first: Index, last: Index, roles: object = None) -> None:
        self.viewport().update()

    def updateGeometries(self) -> None:
        page = max(1, int(self.viewport().height() / self.metrics.height + 0.01))
        bar = self.verticalScrollBar()
        bar.setPageStep(page)
        bar.setRange(0, max(0, len(self.table.lines) - page))
        # Every band leaves the same room on its right, so that columns end at one edge.
        has_bar = bar.maximum() > 0
        policy = Qt.ScrollBarPolicy.ScrollBarAlwaysOn if has_bar else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        self.setVerticalScrollBarPolicy(policy)
        spare = 0 if has_bar else self.style().pixelMetric(QStyle.PixelMetric.PM_ScrollBarExtent)
        if (self.viewportMargins().left(), self.viewportMargins().right()) != (self.frame.names_width, spare):
            self.setViewportMargins(self.frame.names_width, 0, spare, 0)
        self.laid_out.emit()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        scene, lines = self.table.document.scene, self.visible_lines()
        columns = self.table.columns[self.frame.visible(self.viewport().width())]
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(scene.theme.paper))
            paint_cells(painter, scene, self.table.lines.slice(lines.start, lines.stop), columns, self.metrics)
            self._paint_selection(painter, scene.theme.accent, scene.theme.text)

    def _paint_selection(self, painter: QPainter, accent: int, text: int) -> None:
        if (place := self.frame.cursor_place) is not None:
            painter.fillRect(self._box(self.visible_lines(), range(place, place + 1)), translucent(accent, 26))
        painter.setPen(QPen(QColor(accent), 1))
        painter.setBrush(translucent(accent, 56))
        for lines, places in self.selected_boxes():
            if len(lines) * len(places) > 1 and not (box := self._box(lines, places)).isEmpty():
                painter.drawRect(box.adjusted(0, 0, -1, -1))
        if (cursor := self.currentIndex()).isValid():
            painter.setPen(QPen(QColor(text if self.hasFocus() else accent), 2, j=Qt.PenJoinStyle.MiterJoin))
            painter.setBrush(Qt.BrushStyle.NoBrush)
            painter.drawRect(QRectF(self.visualRect(cursor)).adjusted(0, 1, 0, -1))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        cursor, modifiers = self.currentIndex(), event.modifiers()
        # AltGr, which types brackets on many keyboards, arrives on Windows as Ctrl with Alt.
        is_command = bool(modifiers & _CONTROL) != bool(modifiers & Qt.KeyboardModifier.AltModifier)
        if (move := _MOVES.get(event.key())) is not None:
            target = self.moveCursor(move, modifiers)
            if target == cursor and move in (_Move.MoveUp, _Move.MoveDown) and not modifiers & _SHIFT:
                self.left_by_edge.emit(-1 if move is _Move.MoveUp else 1)
            else:
                self.move_to(target.row(), target.column(), extend=bool(modifiers & _SHIFT))
        elif event.key() == Qt.Key.Key_Escape and cursor.isValid():
            self.move_to(cursor.row(), cursor.column())
        elif event.text() and event.text().isprintable() and not is_command and cursor.isValid():
            self.typed.emit(event.text())
        else:
            event.ignore()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        line, place = self.line_at(point.y()), self.frame.place_at(point.x())
        is_selected = any(line in lines and place in places for lines, places in self.selected_boxes())
        if event.button() == Qt.MouseButton.LeftButton or not is_selected:
            self.move_to(line, place, extend=bool(event.modifiers() & _SHIFT))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.move_to(self.line_at(point.y()), self.frame.place_at(point.x()), extend=True)
        else:
            self.hovered.emit(self.indexAt(point.toPoint()))

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def leaveEvent(self, event: object) -> None:
        self.hovered.emit(QModelIndex())

    def wheelEvent(self, event: QWheelEvent) -> None:
        bar = self.verticalScrollBar()
        self.frame.wheel(event, bar if bar.maximum() else None, self.metrics.height)
