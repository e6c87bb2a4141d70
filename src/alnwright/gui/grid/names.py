"""The names pinned to the left of a band: they select lines, collapse tracks and set their own width."""

import numpy as np
from PySide6.QtCore import QEvent, QItemSelectionModel, QLineF, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QPen, QWheelEvent
from PySide6.QtWidgets import QToolTip, QWidget

from alnwright.drawing.painters.labels import NAME_INDENT, paint_names
from alnwright.gui.app.appearance import translucent
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.frame import NAMES_RULE_INSET
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices, runs_of
from alnwright.viewing.readout import line_tooltip, virtual_tooltip

_EDGE_WIDTH = 5
_NARROWEST = 60
_SAME_PROTEIN_TINT = QColor(247, 171, 69, 110)
_ARROW_DOWN = ((-3.5, -1.7), (0, 1.8), (3.5, -1.7))
_ARROW_RIGHT = ((-1.7, -3.5), (1.8, 0), (-1.7, 3.5))


class Names(QWidget):
    arrow_clicked = Signal(int)
    """Carries the row of the sequence."""
    opened = Signal()
    grabbed = Signal()
    dragged = Signal(int)
    """Carries the line under the mouse."""
    dropped = Signal()

    def __init__(self, view: CellView) -> None:
        super().__init__(view)
        self._view = view
        self._resizing = self._selecting = self._has_moved = False
        self._grip: int | None = None
        """The line by which the mouse holds the selected sequences."""
        self._top = 0
        self._selected: list[range] = []
        self._marked_rows: Indices = np.zeros(0, np.int64)
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setMouseTracking(True)
        view.laid_out.connect(self._follow)
        view.verticalScrollBar().valueChanged.connect(self._follow)

    def _follow(self) -> None:
        self.setGeometry(0, 0, self._view.frame.names_width, self._view.height())
        n_lines = self._view.top - self._top
        self._top = self._view.top
        metrics = self._view.metrics
        is_whole_pixels = metrics.height.is_integer() and float(metrics.scale).is_integer()
        if n_lines and is_whole_pixels and abs(n_lines) * metrics.height < self.height():
            self.scroll(0, -round(n_lines * metrics.height))  # Only the names that come into sight are painted.
        elif n_lines:
            self.update()

    def follow_selection(self) -> None:
        """Names are slow to paint, so a move along a line leaves them as they are."""
        selected = [lines for lines, _ in self._view.boxes]
        if selected != self._selected:
            self._selected = selected
            self.update()

    def mark(self, rows: Indices) -> None:
        if not np.array_equal(rows, self._marked_rows):
            self._marked_rows = rows
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        view = self._view
        scene = view.table.document.scene
        height = view.metrics.height
        # A line more on each side, since letters may reach beyond their own.
        first_exposed = max(0, int(event.rect().top() / height) - 1)
        visible = view.visible_lines()[first_exposed : int(event.rect().bottom() / height) + 2]
        theme = scene.theme
        lines = view.table.lines.slice(visible.start, visible.stop)
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.translate(0, first_exposed * height)
            band = QColor(theme.band)
            width = self.width()
            for first, stop in runs_of(lines.line_kinds != LineKind.SEQUENCES):
                painter.fillRect(QRectF(0, first * height, width, (stop - first) * height), band)
            self.paint_marks(painter, visible, height)
            paint_names(painter, scene, lines, self.width(), view.metrics)
            painter.setPen(QColor(theme.rule))
            rule_x = width - NAMES_RULE_INSET
            painter.drawLine(QLineF(rule_x, 0, rule_x, self.height()))
            if view.metrics.has_names:
                self._paint_arrows(painter, visible, height)

    def paint_marks(self, painter: QPainter, visible: range, height: float) -> None:
        """Tint the selected lines and the clicked protein's other rows, with the first of `visible` at the origin."""
        view = self._view
        width = view.frame.names_width
        if len(self._marked_rows) > 1:
            lines = view.table.lines.slice(visible.start, visible.stop)
            for line in lines.sequences[np.isin(lines.rows, self._marked_rows)].tolist():
                if visible[line] != view.currentIndex().row():
                    painter.fillRect(QRectF(0, line * height, width, height), _SAME_PROTEIN_TINT)
        for selected, _ in view.boxes:
            first, last = max(selected.start, visible.start), min(selected.stop, visible.stop)
            if first < last:
                box = QRectF(0, (first - visible.start) * height, width, (last - first) * height)
                painter.fillRect(box, translucent(view.table.document.scene.theme.accent, 44))

    def _paint_arrows(self, painter: QPainter, visible: range, height: float) -> None:
        table = self._view.table
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        painter.setPen(QPen(QColor(table.document.scene.theme.muted), 1.3))
        for line in visible:
            row = int(table.lines.positions[line])
            if table.lines.line_kinds[line] == LineKind.SEQUENCES and table.n_tracks[row]:
                centre = QPointF(
                    NAME_INDENT / 2, (line - visible.start) * height + self._view.metrics.letter_height / 2
                )
                is_open = table.n_collapsed[row] < table.n_tracks[row]
                corners = _ARROW_DOWN if is_open else _ARROW_RIGHT
                painter.drawPolyline([centre + QPointF(x, y) for x, y in corners])

    def _line_at(self, y: float) -> int | None:
        line = self._view.line_at(y)
        return line if 0 <= line < len(self._view.table.lines) else None

    def select_lines(self, line: int, modifiers: Qt.KeyboardModifier, place: int | None = None) -> None:
        """As a click on the name does. The cursor goes to `place`, or else to the first column in sight."""
        view = self._view
        cursor = view.nearest_index(line, view.frame.first if place is None else place)
        if not modifiers & Qt.KeyboardModifier.ShiftModifier or not view.currentIndex().isValid():
            view.anchor = line, 0
        chosen = view.rectangle((view.anchor[0], 0), (line, len(view.table.columns)))
        only_whole_lines = all(len(places) == len(view.table.columns) for _, places in view.boxes)
        if modifiers & Qt.KeyboardModifier.ControlModifier and only_whole_lines:
            toggled = chosen
            chosen = view.selectionModel().selection()
            chosen.merge(toggled, QItemSelectionModel.SelectionFlag.Toggle)
        view.select(chosen, cursor, by_name=True)
        view.scrollTo(cursor)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        view = self._view
        point = event.position()
        view.table.document.gestures.end_input()
        view.setFocus()
        is_left = event.button() == Qt.MouseButton.LeftButton
        self._resizing = is_left and point.x() >= self.width() - _EDGE_WIDTH
        self._selecting = False
        line = self._line_at(point.y())
        if self._resizing or line is None:
            return
        line = view.table.lines.nearest_stored(line)
        line_kind, row = view.table.lines.at(line)
        if is_left and point.x() < NAME_INDENT and line_kind is LineKind.SEQUENCES and view.table.n_tracks[row]:
            self.arrow_clicked.emit(row)
        elif is_left and not event.modifiers() and line_kind is LineKind.SEQUENCES and self._is_wholly_selected(line):
            self.grabbed.emit()
            self._grip = line
            self._has_moved = False
        elif is_left or not any(line in lines for lines, _ in view.boxes):
            self._selecting = not event.modifiers() & Qt.KeyboardModifier.ControlModifier
            self.select_lines(line, event.modifiers())

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)
        if self._selecting or self._grip is not None:
            self._selecting = False
            self.dropped.emit()
            self.opened.emit()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        if self._grip is not None and not self._has_moved:
            self.select_lines(self._grip, Qt.KeyboardModifier.NoModifier)
        if self._grip is not None:
            self.dropped.emit()

    def let_go(self) -> None:
        """The mouse does nothing more until it is pressed again."""
        self._grip = None

    def _is_wholly_selected(self, line: int) -> bool:
        return any(line in lines and len(places) == len(self._view.table.columns) for lines, places in self._view.boxes)

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        point = event.position()
        if not event.buttons() & Qt.MouseButton.LeftButton:
            if self._grip is not None:  # Another window has had the release.
                self.dropped.emit()
            on_edge = point.x() >= self.width() - _EDGE_WIDTH
            self.setCursor(Qt.CursorShape.SplitHCursor if on_edge else Qt.CursorShape.ArrowCursor)
        elif self._resizing:
            self._view.frame.set_names_width(max(_NARROWEST, min(round(point.x()), self._view.width() - _NARROWEST)))
        elif self._grip is not None:
            if (line := self._view.line_at(point.y())) != self._grip:
                self._grip = line
                self._has_moved = True
                self.dragged.emit(line)
        elif self._selecting:
            self.select_lines(self._view.line_at(point.y()), Qt.KeyboardModifier.ShiftModifier)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._view.wheelEvent(event)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and (line := self._line_at(event.pos().y())) is not None:
            table = self._view.table
            scene = table.document.scene
            line_kind, position = table.lines.at(line)
            tag = table.lines.virtual_tag(line)
            text = virtual_tooltip(scene, position, tag) if tag else line_tooltip(scene, line_kind, position)
            QToolTip.showText(event.globalPos(), tooltip(text), self)
            return True
        return super().event(event)
