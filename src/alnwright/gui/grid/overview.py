"""The whole alignment in one strip, with the visible part framed. Clicking or dragging in it scrolls there."""

import numpy as np
from PySide6.QtCore import QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QImage, QMouseEvent, QPainter, QPaintEvent, QPen, QResizeEvent
from PySide6.QtWidgets import QWidget

from alnwright.drawing.colours.shading import shade
from alnwright.gui.app.appearance import translucent
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.model.symbols import IS_GAP, Indices
from alnwright.viewing.shown_lines import ShownLines
from alnwright.viewing.theme import ink_of, mix

_HEIGHT = 28
_MARGIN = 3
_OPAQUE = 0xFF000000
_HIT_FIELDS = ["item", "motif", "first_column", "last_column"]
_DELAY_MILLISECONDS = 120


def _sample(values: Indices, most: int) -> Indices:
    return values if len(values) <= most else values[np.linspace(0, len(values) - 1, most).astype(np.int64)]


class Overview(QWidget):
    def __init__(self, navigator: GridNavigator, parent: QWidget) -> None:
        super().__init__(parent)
        self._navigator = navigator
        self.picture = QImage()
        self.setFixedHeight(_HEIGHT)
        self.setToolTip("The whole alignment; click to go there")
        self.setCursor(Qt.CursorShape.PointingHandCursor)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._draw)

    @property
    def _area(self) -> QRectF:
        return QRectF(self.rect()).adjusted(_MARGIN, _MARGIN, -_MARGIN, -_MARGIN)

    def invalidate(self) -> None:
        if not self._timer.isActive():
            self._timer.start()

    def _draw(self) -> None:
        """One cell for each pixel is looked at, so the cost does not grow with the alignment."""
        table = self._navigator.grid.table
        scene = table.document.scene
        lines = table.lines
        theme = table.document.scene.theme
        rows = _sample(lines.rows, int(self._area.height()))
        columns = _sample(table.columns, max(1, int(self._area.width())))
        self.picture = QImage()
        if len(rows) and len(columns) and not self.isHidden():
            symbols, inks = shade(scene, ShownLines(np.zeros_like(rows), rows), columns)
            residue = mix(theme.paper, theme.muted, 0.22)
            colours = np.array([ink_of(ink).background or residue for ink in range(inks.max() + 1)], np.uint32)
            pixels = colours[inks]
            pixels[IS_GAP[symbols]] = theme.paper
            items = scene.alignment.sequences.ids[rows]
            line_of = {item: line for line, item in enumerate(items.tolist())}
            hits = scene.overlay.of_rows(items)[_HIT_FIELDS].tolist() if scene.overlay else []
            for item, motif, *ends in hits:
                first, last = np.searchsorted(columns, ends).tolist()
                pixels[line_of[item], first : last + 1] = scene.motif_colour(motif)
            pixels |= _OPAQUE
            self.picture = QImage(pixels.data, len(columns), len(rows), QImage.Format.Format_RGB32).copy()
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        grid = self._navigator.grid
        area = self._area
        theme = grid.table.document.scene.theme
        vertical_bar = grid.verticalScrollBar()
        n_columns, n_lines = max(1, len(grid.table.columns)), max(1, len(grid.table.lines))
        with QPainter(self) as painter:
            painter.drawImage(area, self.picture)
            painter.setPen(QColor(theme.rule))
            painter.drawRect(area.adjusted(-1, -1, 0, 0))
            painter.setBrush(translucent(theme.accent, 40))
            for frame in (half.frame for half in self._navigator.halves):
                seen = QRectF(
                    area.left() + area.width() * frame.first / n_columns,
                    area.top() + area.height() * vertical_bar.value() / n_lines,
                    max(3, area.width() * min(1, frame.bar.pageStep() / n_columns)),
                    max(3, area.height() * min(1, vertical_bar.pageStep() / n_lines)),
                )
                style = Qt.PenStyle.SolidLine if frame.has_cursor else Qt.PenStyle.DotLine
                painter.setPen(QPen(QColor(theme.text), 1, style))
                painter.drawRect(seen.adjusted(-1, -1, 0, 0))

    def mousePressEvent(self, event: QMouseEvent) -> None:
        grid = self._navigator.grid
        area = self._area
        point = event.position()
        across, down = (point.x() - area.left()) / area.width(), (point.y() - area.top()) / area.height()
        targets = {
            grid.frame.bar: across * len(grid.table.columns),
            grid.verticalScrollBar(): down * len(grid.table.lines),
        }
        for bar, target in targets.items():
            bar.setValue(round(target - bar.pageStep() / 2))

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        self.mousePressEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self.invalidate()
