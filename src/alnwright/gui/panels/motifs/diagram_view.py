"""The block diagram on screen. It scrolls by lines, and paints only those in sight."""

import math

import numpy as np
from PySide6.QtCore import QEvent, QPoint, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QHelpEvent, QMouseEvent, QPainter, QPaintEvent, QResizeEvent
from PySide6.QtWidgets import QAbstractScrollArea, QFrame, QToolTip, QWidget

from alnwright.drawing.figures.captions import LEGEND_LINE_HEIGHT, legend_strips, motif_section
from alnwright.drawing.figures.figure import Strip, paint_strips
from alnwright.drawing.painters.block_diagram import AXIS_HEIGHT, DiagramLayout, hit_blocks, paint_axis, paint_lines
from alnwright.drawing.painters.labels import ruler_font
from alnwright.gui.app.appearance import translucent
from alnwright.gui.document.history import Location
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.gui.widgets.tasks import workers_paused
from alnwright.model.symbols import runs_of
from alnwright.motifs.hits import Hit
from alnwright.viewing.block_diagram import BlockDiagram
from alnwright.viewing.readout import hit_text

_MARGIN = 8
_MOST_KEY_LINES = 3
_REACH = 2
"""How many pixels a click may miss a block by."""


class DiagramView(QAbstractScrollArea):
    """A click selects the row or the hit in the grid, and the grid's selection is marked here."""

    def __init__(self, navigator: GridNavigator) -> None:
        super().__init__()
        self._navigator = navigator
        self._document = navigator.document
        self.diagram_layout: DiagramLayout | None = None
        self._key: list[Strip] = []
        self._followed_row: int | None = None
        self.setViewport(QWidget())
        self.setAccessibleName("Block diagram")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        navigator.cursor_moved.connect(self._follow_cursor)

    def show_diagram(self, diagram: BlockDiagram | None) -> None:
        self.diagram_layout = DiagramLayout(self._document.scene, diagram) if diagram else None
        self._fit()

    def _fit(self) -> None:
        bar = self.verticalScrollBar()
        if layout := self.diagram_layout:
            layout.fit_width(self.viewport().width() - _MARGIN)
            self._key = self._key_of(layout, layout.diagram.motifs)
            page = max(1, self._room_for_lines // layout.line_height)
            bar.setPageStep(page)
            bar.setRange(0, max(0, len(layout.diagram.items) - page))
        else:
            bar.setRange(0, 0)
        self.viewport().update()

    def _key_of(self, layout: DiagramLayout, motifs: list[int]) -> list[Strip]:
        scene = self._document.scene
        return list(legend_strips([motif_section(scene, motifs)], layout.width, scene.theme))

    @property
    def _room_for_lines(self) -> int:
        key_height = min(len(self._key), _MOST_KEY_LINES) * LEGEND_LINE_HEIGHT + _MARGIN
        return max(0, self.viewport().height() - AXIS_HEIGHT - key_height)

    def _lines(self, layout: DiagramLayout) -> range:
        first = self.verticalScrollBar().value()
        return range(len(layout.diagram.items))[first : first + math.ceil(self._room_for_lines / layout.line_height)]

    def blocks(self) -> list[tuple[QRectF, Hit]]:
        """Those in sight, where they stand in the viewport."""
        if (layout := self.diagram_layout) is None:
            return []
        blocks = hit_blocks(self._document.scene, layout, self._lines(layout))
        return [(box.translated(_MARGIN, AXIS_HEIGHT), hit) for box, hit in blocks]

    def _item_at(self, y: float) -> int | None:
        layout = self.diagram_layout
        if layout is None or not 0 <= y - AXIS_HEIGHT < self._room_for_lines:
            return None
        line = self.verticalScrollBar().value() + int((y - AXIS_HEIGHT) / layout.line_height)
        return int(layout.diagram.items[line]) if line in self._lines(layout) else None

    def _hit_at(self, point: QPoint | QPointF) -> Hit | None:
        if self._item_at(point.y()) is None:
            return None
        near = [(box, hit) for box, hit in self.blocks() if box.adjusted(-_REACH, 0, _REACH, 0).contains(point)]
        under = [(box, hit) for box, hit in near if box.contains(point)]
        return next((hit for _, hit in under + near), None)

    def _follow_cursor(self) -> None:
        """Scrolls only for another row, so that a move along a row does not undo the user's scrolling."""
        layout = self.diagram_layout
        row = self._navigator.row
        if layout is None or not self.isVisible():
            return
        if row is not None and row != self._followed_row:
            bar = self.verticalScrollBar()
            for line in np.flatnonzero(layout.diagram.items == self._document.alignment.row_id(row)).tolist():
                bar.setValue(min(line, max(bar.value(), line - bar.pageStep() + 1)))
        self._followed_row = row
        self.viewport().update()

    def paintEvent(self, event: QPaintEvent) -> None:
        scene = self._document.scene
        with workers_paused(), QPainter(self.viewport()) as painter:
            painter.fillRect(self.viewport().rect(), QColor(scene.theme.paper))
            if (layout := self.diagram_layout) is None:
                return
            lines = self._lines(layout)
            painter.translate(_MARGIN, 0)
            paint_axis(painter, scene, layout)
            painter.translate(0, AXIS_HEIGHT)
            painter.save()
            painter.setClipRect(QRectF(-_MARGIN, 0, self.width(), self._room_for_lines))
            self._paint_selection(painter, layout, lines)
            paint_lines(painter, scene, layout, lines)
            painter.restore()
            painter.translate(0, min(self._room_for_lines, len(lines) * layout.line_height) + _MARGIN)
            self._paint_key(painter, layout)

    def _paint_key(self, painter: QPainter, layout: DiagramLayout) -> None:
        """Of a database, it has only the motifs in sight."""
        key = self._key
        if len(key) > _MOST_KEY_LINES:
            key = self._key_of(layout, sorted({hit.motif for _, hit in self.blocks()}))
        if len(key) > _MOST_KEY_LINES:
            key = key[: _MOST_KEY_LINES - 1]
            painter.setFont(ruler_font())
            painter.setPen(QColor(self._document.scene.theme.muted))
            painter.drawText(0, len(key) * LEGEND_LINE_HEIGHT + 12, "… and more. Point at a block for its motif.")
        paint_strips(painter, key)

    def _paint_selection(self, painter: QPainter, layout: DiagramLayout, lines: range) -> None:
        selected = self._document.alignment.sequences.ids[self._navigator.selected_rows]
        wash = translucent(self._document.scene.theme.accent, 34)
        height = layout.line_height
        for start, stop in runs_of(np.isin(layout.diagram.items[lines.start : lines.stop], selected)):
            painter.fillRect(QRectF(-_MARGIN, start * height, self.width(), (stop - start) * height), wash)

    def mousePressEvent(self, event: QMouseEvent) -> None:
        item = self._item_at(event.position().y())
        if item is None or event.button() != Qt.MouseButton.LeftButton:
            return
        self._document.gestures.end_input()
        if hit := self._hit_at(event.position()):
            for column in (hit.last_column, hit.first_column):  # Both ends come into sight, if they fit.
                self._navigator.reveal(Location(item, column))
            self._navigator.select_rows([item], range(hit.first_column, hit.last_column + 1))
        else:
            self._navigator.select_rows([item])
        self._navigator.active.setFocus()

    def viewportEvent(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            hit = self._hit_at(event.pos())
            overlay = self._document.scene.overlay
            QToolTip.showText(event.globalPos(), tooltip(hit_text(hit, overlay)) if hit and overlay else "", self)
            return True
        return super().viewportEvent(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._fit()
