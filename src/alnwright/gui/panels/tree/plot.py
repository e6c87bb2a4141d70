"""The tree's picture: it scrolls and zooms along the leaves, and reports clicks on nodes."""

import math
from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, QSignalBlocker, Qt, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent, QTransform, QWheelEvent
from PySide6.QtWidgets import QApplication, QScrollBar

from alnwright.drawing.painters.trees import TreePicture, paint_tree
from alnwright.gui.grid.plot import Painted
from alnwright.model.annotation.tree import Node
from alnwright.viewing.theme import LIGHT, Theme

_ROOMIEST_LEAF_PIXELS = 20
_NAMED_LEAF_PIXELS = 13
"""The least that a leaf gets unless the user asks for less, so that its name can be read."""
_MOST_LABEL_SHARE = 0.55
_ROUNDING = 0.01


class TreePlot(pg.PlotWidget):  # type: ignore[misc]
    node_clicked = Signal(object)

    def __init__(self) -> None:
        self.picture: TreePicture | None = None
        super().__init__(enableMenu=False)
        self._theme = LIGHT
        self._shows_whole = False
        self.bar = QScrollBar(Qt.Orientation.Vertical)
        """Counts leaves. The owner gives it a place beside the plot."""
        self.box = self.getPlotItem().getViewBox()
        self.box.invertY()
        self.box.disableAutoRange()
        self.box.setMouseEnabled(x=False, y=True)
        self.getPlotItem().hideAxis("left")
        self.getPlotItem().hideButtons()
        self._item = Painted(self.box)
        self._item.draw = self._draw
        self.cut_line = pg.InfiniteLine(movable=True)
        self.box.addItem(self.cut_line, ignoreBounds=True)
        self.scene().sigMouseClicked.connect(self._click)
        self.box.sigYRangeChanged.connect(self._follow_range)
        self.box.sigResized.connect(self._fit_leaves)
        self.bar.valueChanged.connect(self._scroll_to)

    def show_picture(self, picture: TreePicture | None, theme: Theme) -> None:
        is_new = picture is not None and (self.picture is None or len(picture.leaves) != len(self.picture.leaves))
        self.picture = picture
        self._theme = theme
        self.setBackground(QColor(theme.paper))
        self.getPlotItem().getAxis("bottom").setTextPen(QColor(theme.muted))
        self.cut_line.setPen(pg.mkPen(QColor(theme.alarm), width=2))
        self._fit_depth()
        if is_new:
            self._fit_leaves()
        self._item.redraw()

    def show_whole(self, shows_whole: bool) -> None:
        """All leaves at once, though their names may not fit."""
        self._shows_whole = shows_whole
        self._fit_leaves()

    def reveal(self, leaves: set[Node]) -> None:
        """Scroll to the first of them, unless one is in sight."""
        places = [place for place, leaf in enumerate(self.picture.leaves) if leaf in leaves] if self.picture else []
        top, bottom = self.box.viewRange()[1]
        if places and not any(top <= place <= bottom - 1 for place in places):
            self._scroll_to(round(places[0] - (bottom - top) / 2))

    def _fit_depth(self) -> None:
        if picture := self.picture:
            share = min(_MOST_LABEL_SHARE, picture.label_width() / max(1, self.width()))
            self.box.setXRange(-0.03 * picture.depth, picture.depth / (1 - share) * 1.03, padding=0)
            self.cut_line.setBounds((0, picture.depth))

    def _fit_leaves(self) -> None:
        if picture := self.picture:
            pixels = max(1.0, self.box.height())
            fewest = pixels / _ROOMIEST_LEAF_PIXELS
            whole = max(len(picture.leaves) + 1, fewest)
            span = whole if self._shows_whole else min(whole, pixels / _NAMED_LEAF_PIXELS)
            top = self.bar.value() - 0.5
            self.box.setLimits(yMin=-0.5, yMax=whole - 0.5, minYRange=fewest / 2)
            self.box.setYRange(top, top + span, padding=0)
            self._follow_range()

    def _follow_range(self) -> None:
        top, bottom = self.box.viewRange()[1]
        n_leaves = len(self.picture.leaves) if self.picture else 0
        with QSignalBlocker(self.bar):
            self.bar.setRange(0, max(0, math.ceil(n_leaves + 1 - (bottom - top) - _ROUNDING)))
            self.bar.setPageStep(max(1, int(bottom - top)))
            self.bar.setValue(math.ceil(top + 0.5 - _ROUNDING))
        self.bar.setVisible(self.bar.maximum() > 0)

    def _scroll_to(self, leaf: int) -> None:
        top, bottom = self.box.viewRange()[1]
        self.box.setYRange(leaf - 0.5, leaf - 0.5 + bottom - top, padding=0)

    def wheelEvent(self, event: QWheelEvent) -> None:
        """As in the grid, the wheel scrolls, and with Ctrl zooms."""
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            super().wheelEvent(event)
        else:
            QApplication.sendEvent(self.bar, event)

    def _draw(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        if self.picture:
            paint_tree(painter, self.picture, to_pixels, area, self._theme)

    def _click(self, event: Any) -> None:
        point = self.box.mapSceneToView(event.scenePos())
        (across, down) = self.box.viewPixelSize()
        if self.picture and (node := self.picture.node_at(point.x(), point.y(), across, down)):
            self.node_clicked.emit(node)

    def resizeEvent(self, event: QResizeEvent) -> None:
        super().resizeEvent(event)
        self._fit_depth()
