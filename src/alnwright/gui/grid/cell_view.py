"""An item view that paints its cells in bulk."""

import math

from PySide6.QtCore import QItemSelection, QItemSelectionModel, QLineF, QModelIndex, QPoint, QRect, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QFocusEvent,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QPen,
    QRegion,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractItemView, QFrame, QWidget

from alnwright.drawing.metrics import Metrics
from alnwright.gui.app.appearance import translucent
from alnwright.gui.grid.canvas import Canvas
from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.table_model import Band, LineModel
from alnwright.gui.widgets.indices import Index
from alnwright.gui.widgets.keyboard import is_command
from alnwright.model.line_matrix import LineKind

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
_SHIFT = Qt.KeyboardModifier.ShiftModifier
_CONTROL = Qt.KeyboardModifier.ControlModifier
_REPLACE = QItemSelectionModel.SelectionFlag.ClearAndSelect
_FAR_STEP = 10
_PARTNER_TINT = QColor(247, 171, 69, 80)


class CellView(QAbstractItemView):
    """Shows one band, and owns its cursor, its selection and how far down it is scrolled.

    In a split view, the band's two views share one selection model.
    """

    typed = Signal(str)
    left_by_edge = Signal(int)
    """The cursor was moved up (-1) from the first line or down (+1) from the last."""
    cursor_moved = Signal()
    hovered = Signal(QModelIndex)
    laid_out = Signal()
    grabbed = Signal()
    dragged = Signal(int)
    """How many columns the mouse is from where it grabbed the selection."""
    dropped = Signal()
    escaped = Signal()

    def __init__(self, table: LineModel, frame: Frame, parent: QWidget) -> None:
        super().__init__(parent)
        self.table = table
        self.frame = frame
        self.canvas = Canvas()
        self.anchor = (0, 0)
        """The line and place from which Shift and dragging extend the selection."""
        self._boxes: list[tuple[range, range]] | None = None
        self._grip: tuple[int, int] | None = None
        """The line and place at which the mouse grabbed the selection."""
        self._distance: int | None = None
        self._is_selecting = False
        self.has_names_selected = False
        """Whether whole lines were selected as such, and not as cells that happen to reach from end to end."""
        self.setViewport(QWidget())  # To wrap one made by Qt, PySide would first load every class of widget.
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
        line = table.lines.nearest_stored(min(max(line, 0), len(table.lines) - 1))
        return table.index(line, min(max(place, 0), len(table.columns) - 1))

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

    def select(self, selection: QItemSelection, cursor: QModelIndex, by_name: bool = False) -> None:
        self.has_names_selected = by_name
        self.selectionModel().setCurrentIndex(cursor, QItemSelectionModel.SelectionFlag.NoUpdate)
        self.selectionModel().select(selection, _REPLACE)
        self.cursor_moved.emit()

    @property
    def boxes(self) -> list[tuple[range, range]]:
        """The lines and places of each selected rectangle."""
        if self._boxes is None:
            selection = self.selectionModel().selection()
            ranges = (selection.at(number) for number in range(selection.count()))
            self._boxes = [(range(box.top(), box.bottom() + 1), range(box.left(), box.right() + 1)) for box in ranges]
        return self._boxes

    def reset(self) -> None:
        self._boxes = None
        super().reset()

    def selectAll(self) -> None:
        cursor = self.currentIndex() if self.currentIndex().isValid() else self.nearest_index(0, 0)
        self.select(self.rectangle((0, 0), (len(self.table.lines), len(self.table.columns))), cursor)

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
            first = bar.value()
            page = bar.pageStep()
            if hint is QAbstractItemView.ScrollHint.PositionAtCenter and not first <= wanted < first + page:
                bar.setValue(wanted - page // 2)
            else:
                bar.setValue(min(wanted, max(first, wanted - page + 1)))

    def moveCursor(self, action: _Move, modifiers: Qt.KeyboardModifier) -> QModelIndex:
        line, place = max(0, self.currentIndex().row()), max(0, self.currentIndex().column())
        far = bool(modifiers & _CONTROL)
        page = self.verticalScrollBar().pageStep()
        step = _FAR_STEP if far else 1
        last_line, last_place = len(self.table.lines), len(self.table.columns)
        targets = {
            _Move.MoveLeft: (line, place - step),
            _Move.MoveRight: (line, place + step),
            _Move.MoveUp: (line - step, place),
            _Move.MoveDown: (self.table.lines.nearest_stored(line + step, 1), place),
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
        self._boxes = None
        self.viewport().update()

    def dataChanged(self, first: Index, last: Index, roles: object = None) -> None:
        self.viewport().update()

    def updateGeometries(self) -> None:
        # The hundredth keeps rounding from dropping a line that just fits.
        page = max(1, int(self.viewport().height() / self.metrics.height + 0.01))
        bar = self.verticalScrollBar()
        bar.setPageStep(page)
        bar.setRange(0, max(0, len(self.table.lines) - page))
        # Every band leaves the same room on its right, so that columns end at one edge.
        has_bar = bar.maximum() > 0 and self.frame.is_last
        policy = Qt.ScrollBarPolicy.ScrollBarAlwaysOn if has_bar else Qt.ScrollBarPolicy.ScrollBarAlwaysOff
        self.setVerticalScrollBarPolicy(policy)
        spare = 0 if has_bar or not self.frame.is_last else bar.sizeHint().width()
        if (self.viewportMargins().left(), self.viewportMargins().right()) != (self.frame.names_width, spare):
            self.setViewportMargins(self.frame.names_width, 0, spare, 0)
        self.laid_out.emit()

    def scrollContentsBy(self, dx: int, dy: int) -> None:
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = self.table.document.scene
        lines = self.visible_lines()
        columns = self.table.columns[self.frame.visible(self.viewport().width())]
        shown = self.table.lines.slice(lines.start, lines.stop)
        picture = self.canvas.picture(scene, shown, columns, self.metrics, self.viewport().size())
        with QPainter(self.viewport()) as painter:
            painter.drawPixmap(0, 0, picture)
            self._paint_hidden_rows(painter, lines)
            places = self.frame.visible(self.viewport().width())
            self.paint_selection(painter, lines, range(places.start, places.stop), self.metrics, self.hasFocus())

    def _paint_hidden_rows(self, painter: QPainter, lines: range) -> None:
        """A rule stands where the rows skip."""
        scene = self.table.document.scene
        shown = self.table.lines
        if self.table.band is not Band.GRID or not scene.arrangement.hidden_rows:
            return
        painter.setPen(QColor(scene.theme.accent))
        ids = scene.alignment.sequences.ids
        for line in lines:
            row = int(shown.positions[line])
            if (
                shown.line_kinds[line] == LineKind.SEQUENCES
                and row
                and int(ids[row - 1]) in scene.arrangement.hidden_rows
            ):
                y = (line - lines.start) * self.metrics.height
                painter.drawLine(QLineF(0, y, self.viewport().width(), y))

    def paint_selection(self, painter: QPainter, lines: range, places: range, metrics: Metrics, focused: bool) -> None:
        """Paint what falls within `lines` and `places`, whose first cell is at the painter's origin."""
        theme = self.table.document.scene.theme

        def box(down: range, across: range) -> QRectF:
            top, left = max(down.start, lines.start), max(across.start, places.start)
            n_lines, n_places = min(down.stop, lines.stop) - top, min(across.stop, places.stop) - left
            return metrics.rect(top - lines.start, left - places.start, max(0, n_lines), max(0, n_places))

        for place, colour in (
            (self.frame.cursor_place, translucent(theme.accent, 26)),
            (self.frame.partner_place, _PARTNER_TINT),
        ):
            if place is not None:
                painter.fillRect(box(lines, range(place, place + 1)), colour)
        line = self.currentIndex().row()
        if self.frame.is_split and line in lines:  # It leads the eye across, from the name to the far half.
            painter.fillRect(box(range(line, line + 1), places), translucent(theme.accent, 34))
        painter.setPen(QPen(QColor(theme.accent), 1))
        painter.setBrush(translucent(theme.accent, 56))
        for down, across in self.boxes:
            is_in_sight = down.start < lines.stop and down.stop > lines.start
            if is_in_sight and len(down) * len(across) > 1:
                area = box(down, across)
                if not area.isEmpty():
                    painter.drawRect(area.adjusted(0, 0, -1, -1))
        painter.setBrush(Qt.BrushStyle.NoBrush)
        for place, style in (
            (self.frame.cursor_place if self.frame.has_cursor else None, Qt.PenStyle.SolidLine),
            (self.frame.partner_place, Qt.PenStyle.DotLine),
        ):
            if line in lines and place is not None and place in places:
                outline = QColor(theme.text if focused or not self.frame.has_cursor else theme.accent)
                painter.setPen(QPen(outline, 2, style, j=Qt.PenJoinStyle.MiterJoin))
                # Outside the cell, which its letter fills, but not beyond the edge of the view.
                left = 0.5 if place == places.start else -1
                top = 1 if line == lines.start else 0
                painter.drawRect(box(range(line, line + 1), range(place, place + 1)).adjusted(left, top, 1, 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if not self._grip:
            self.frame.release()
        cursor = self.currentIndex()
        modifiers = event.modifiers()
        if (move := _MOVES.get(event.key())) is not None:
            target = self.moveCursor(move, modifiers)
            if target == cursor and move in (_Move.MoveUp, _Move.MoveDown) and not modifiers & _SHIFT:
                self.left_by_edge.emit(-1 if move is _Move.MoveUp else 1)
            else:
                self.move_to(target.row(), target.column(), extend=bool(modifiers & _SHIFT))
        elif event.key() == Qt.Key.Key_Escape and cursor.isValid():
            self.move_to(cursor.row(), cursor.column())
            self.escaped.emit()
        elif event.text() and event.text().isprintable() and not is_command(event) and cursor.isValid():
            self.typed.emit(event.text())
        else:
            event.ignore()

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        """What a dead key or an input method has composed."""
        if event.commitString() and event.commitString().isprintable() and self.currentIndex().isValid():
            self.typed.emit(event.commitString())

    def inputMethodQuery(self, query: Qt.InputMethodQuery) -> object:
        if query == Qt.InputMethodQuery.ImEnabled:
            return True
        return super().inputMethodQuery(query)

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)  # Qt has just set it by whether the cell is locked.

    def focusInEvent(self, event: QFocusEvent) -> None:
        super().focusInEvent(event)
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self.table.document.gestures.end_input()
        point = event.position()
        line, place = self.table.lines.nearest_stored(self.line_at(point.y())), self.frame.place_at(point.x())
        around = [(lines, places) for lines, places in self.boxes if line in lines and place in places]
        is_left = event.button() == Qt.MouseButton.LeftButton
        modifiers = event.modifiers()
        # Dragging a block of residues slides it. Whole lines have nowhere to go, so there it starts a new selection.
        on_block = any(
            len(lines) * len(places) > 1 and len(places) < len(self.table.columns) for lines, places in around
        )
        asks_to_slide = modifiers == _CONTROL or (on_block and not modifiers)
        slides = is_left and self.table.band is Band.GRID and asks_to_slide
        if is_left:
            self.frame.hold()
        if not around or (is_left and not slides):
            self.move_to(line, place, extend=bool(modifiers & _SHIFT))
        elif not self.frame.has_cursor:  # The selection stays, and is now worked on in this half.
            self.cursor_moved.emit()
        if line != self.line_at(point.y()):
            self.table.document.say(
                "That line is only shown, and is no track of the file; the cursor is on its sequence"
            )
        self._is_selecting = is_left and not slides
        if slides:
            self.grabbed.emit()
            self._grip = (line, place)
            self._distance = None

    def let_go(self) -> None:
        """The mouse does nothing more until it is pressed again."""
        self._grip = None
        self.frame.release()

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        line, place = self.line_at(point.y()), self.frame.place_at(point.x())
        if not event.buttons() & Qt.MouseButton.LeftButton:
            if self._grip:  # Another window has had the release.
                self.dropped.emit()
            self.frame.release()
            self.hovered.emit(self.indexAt(point.toPoint()))
        elif self._is_selecting:
            self.move_to(line, place, extend=True)
        elif self._grip:
            columns = self.table.columns
            _, grabbed_place = self._grip
            distance = int(columns[self.nearest_index(line, place).column()] - columns[grabbed_place])
            if distance != (self._distance or 0):
                self._distance = distance
                self.dragged.emit(distance)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip and self._distance is None:
            self.move_to(*self._grip)
        if self._grip:
            self.dropped.emit()
        self._is_selecting = False
        self.frame.release()

    def leaveEvent(self, event: object) -> None:
        self.hovered.emit(QModelIndex())

    def wheelEvent(self, event: QWheelEvent) -> None:
        bar = self.verticalScrollBar()
        self.frame.wheel(event, bar if bar.maximum() else None, self.metrics.height)
