"""The alignment block by block, as it is in a file. It shows and moves the cursor and selection of the bands."""

import math
from collections.abc import Collection, Iterator

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import (
    QColor,
    QInputMethodEvent,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QWidget

from alnwright.drawing.painters.cells import paint_cells
from alnwright.drawing.painters.labels import RULER_HEIGHT, paint_names, paint_ruler
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.names import Names
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.grid.table_model import Band
from alnwright.gui.widgets.keyboard import held_keys


class WrappedView(QAbstractScrollArea):
    """Scrolls by lines. A block is a ruler's worth of empty lines and then the lines of the three bands."""

    name_opened = Signal()

    def __init__(self, navigator: GridNavigator, frame: Frame, names: dict[Band, Names], parent: QWidget) -> None:
        super().__init__(parent)
        self._navigator = navigator
        self._frame = frame
        self._names = names
        self._is_on_names = False
        """Whether the mouse was pressed on a name."""
        self.setViewport(QWidget())  # As in CellView.
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setAccessibleName("Wrapped alignment")
        self.setAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)
        navigator.cursor_moved.connect(self.show_cursor)

    @property
    def block_width(self) -> int:
        fitting = int((self.viewport().width() - self._frame.names_width - 6) / self._frame.metrics().width)
        if fitting < 10:
            return max(1, fitting)
        return fitting // 10 * 10

    @property
    def _ruler_lines(self) -> int:
        return math.ceil((RULER_HEIGHT + 8) / self._frame.metrics().height)

    @property
    def _block_lines(self) -> int:
        return self._ruler_lines + sum(len(view.table.lines) for view in self._navigator.views.values())

    @property
    def _n_blocks(self) -> int:
        return math.ceil(len(self._navigator.grid.table.columns) / self.block_width)

    def _bands_in_block(self) -> Iterator[tuple[CellView, int]]:
        """Each band, with its first line within a block."""
        first = self._ruler_lines
        for view in self._navigator.views.values():
            yield view, first
            first += len(view.table.lines)

    def fit(self) -> None:
        page = max(1, int(self.viewport().height() / self._frame.metrics().height))
        self.verticalScrollBar().setPageStep(page)
        self.verticalScrollBar().setRange(0, max(0, self._n_blocks * self._block_lines - page + 1))
        self.viewport().update()

    def cell_rect(self, view: CellView, line: int, place: int) -> QRectF:
        block, offset = divmod(place, self.block_width)
        band_start = dict(self._bands_in_block())[view]
        top = block * self._block_lines + band_start + line - self.verticalScrollBar().value()
        return self._frame.metrics().rect(top, offset).translated(self._frame.names_width, 0)

    def show_cursor(self) -> None:
        view = self._navigator.active
        bar = self.verticalScrollBar()
        cursor = view.currentIndex()
        if self.isVisible() and cursor.isValid():
            line = round(self.cell_rect(view, cursor.row(), cursor.column()).top() / self._frame.metrics().height)
            lines_up = max(0, self._ruler_lines - line)
            lines_down = max(0, line - bar.pageStep() + 1)
            bar.setValue(bar.value() - lines_up + lines_down)

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = self._navigator.document.scene
        metrics = self._frame.metrics()
        left = self._frame.names_width
        top = self.verticalScrollBar().value()
        width = self.block_width
        bottom = top + self.verticalScrollBar().pageStep() + 1
        with QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(scene.theme.paper))
            for block in range(top // self._block_lines, min(self._n_blocks, bottom // self._block_lines + 1)):
                places = range(block * width, (block + 1) * width)
                start = block * self._block_lines
                columns = self._navigator.grid.table.columns[places.start : places.stop]
                painter.resetTransform()
                painter.translate(left, (start + self._ruler_lines - top) * metrics.height - RULER_HEIGHT - 1)
                paint_ruler(painter, columns, metrics, scene.theme)
                painter.setPen(QColor(scene.theme.rule))
                painter.drawLine(QLineF(-left, RULER_HEIGHT, len(columns) * metrics.width, RULER_HEIGHT))
                for view, first in self._bands_in_block():
                    seen = range(max(0, top - start - first), min(len(view.table.lines), bottom - start - first))
                    if seen:
                        lines = view.table.lines.slice(seen.start, seen.stop)
                        painter.resetTransform()
                        painter.translate(0, (start + first + seen.start - top) * metrics.height)
                        self._names[view.table.band].paint_marks(painter, seen, metrics.height)
                        paint_names(painter, scene, lines, left, metrics)
                        painter.translate(left, 0)
                        paint_cells(painter, scene, lines, columns, metrics)
                        view.paint_selection(painter, seen, places, metrics, self.hasFocus())

    def _block_and_line_at(self, point: QPointF) -> tuple[int, int]:
        line = self.verticalScrollBar().value() + int(point.y() / self._frame.metrics().height)
        return divmod(line, self._block_lines)

    def _select_name(self, point: QPointF, modifiers: Qt.KeyboardModifier, views: Collection[CellView]) -> bool:
        """False if none of `views` has a line at that height."""
        block, line = self._block_and_line_at(point)
        for view, first in self._bands_in_block():
            if view in views and 0 <= block < self._n_blocks and 0 <= line - first < len(view.table.lines):
                self._names[view.table.band].select_lines(line - first, modifiers, block * self.block_width)
                return True
        return False

    def _move_to(self, point: QPointF, extend: bool) -> None:
        metrics = self._frame.metrics()
        block, line = self._block_and_line_at(point)
        offset = min(max(0, int((point.x() - self._frame.names_width) / metrics.width)), self.block_width - 1)
        bands = [(view, first) for view, first in self._bands_in_block() if len(view.table.lines)]
        if not bands:
            return
        if extend:  # A selection stays within its band.
            reached = [(view, first) for view, first in bands if view is self._navigator.active]
        else:
            reached = [(view, first) for view, first in bands if first <= line]
        view, first = reached[-1] if reached else bands[0]
        view.move_to(line - first, block * self.block_width + offset, extend)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._is_on_names = False
        if event.button() != Qt.MouseButton.LeftButton:
            return
        point = event.position()
        if point.x() < self._frame.names_width:
            self._is_on_names = self._select_name(point, event.modifiers(), self._navigator.views.values())
        if not self._is_on_names:
            self._move_to(point, bool(event.modifiers() & Qt.KeyboardModifier.ShiftModifier))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self._is_on_names and not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self.name_opened.emit()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if not event.buttons() & Qt.MouseButton.LeftButton:
            return
        if not self._is_on_names:
            self._move_to(event.position(), extend=True)
        elif not event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            self._select_name(event.position(), Qt.KeyboardModifier.ShiftModifier, [self._navigator.active])

    def keyPressEvent(self, event: QKeyEvent) -> None:
        view = self._navigator.active
        before = view.currentIndex()
        view.keyPressEvent(event)
        is_vertical = event.key() in (Qt.Key.Key_Up, Qt.Key.Key_Down) and not held_keys(event)
        if is_vertical and self._navigator.active is view and view.currentIndex() == before and before.isValid():
            # The cursor is at the top or bottom of its block, and goes on in the next.
            step = 1 if event.key() == Qt.Key.Key_Down else -1
            if 0 <= before.column() // self.block_width + step < self._n_blocks:
                filled = [each for each in self._navigator.views.values() if len(each.table.lines)]
                target = filled[0] if step > 0 else filled[-1]
                target.move_to(0 if step > 0 else len(target.table.lines), before.column() + step * self.block_width)

    def inputMethodEvent(self, event: QInputMethodEvent) -> None:
        self._navigator.active.inputMethodEvent(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._frame.wheel(event, self.verticalScrollBar(), self._frame.metrics().height)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.fit()
