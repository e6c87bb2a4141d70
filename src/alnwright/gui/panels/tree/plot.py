"""The tree's picture: it pans and zooms along the leaves, and reports clicks on nodes."""

from typing import Any

import pyqtgraph as pg
from PySide6.QtCore import QRectF, Signal
from PySide6.QtGui import QColor, QPainter, QResizeEvent, QTransform

from alnwright.drawing.painters.trees import TreePicture, paint_tree
from alnwright.gui.grid.plot import Painted
from alnwright.viewing.theme import LIGHT, Theme

_ROOMIEST_LEAF_PIXELS = 20
_MOST_LABEL_SHARE = 0.55


class TreePlot(pg.PlotWidget):  # type: ignore[misc]
    node_clicked = Signal(object)

    def __init__(self) -> None:
        self.picture: TreePicture | None = None
        super().__init__(enableMenu=False)
        self._theme = LIGHT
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

    def show_picture(self, picture: TreePicture | None, theme: Theme) -> None:
        is_new = picture is not None and (self.picture is None or len(picture.leaves) != len(self.picture.leaves))
        self.picture = picture
        self._theme = theme
        self.setBackground(QColor(theme.paper))
        self.getPlotItem().getAxis("bottom").setTextPen(QColor(theme.muted))
        self.cut_line.setPen(pg.mkPen(QColor(theme.alarm), width=2))
        self._fit(whole=is_new)
        self._item.redraw()

    def _fit(self, whole: bool) -> None:
        if picture := self.picture:
            share = min(_MOST_LABEL_SHARE, picture.label_width() / max(1, self.width()))
            self.box.setXRange(-0.03 * picture.depth, picture.depth / (1 - share) * 1.03, padding=0)
            height = max(len(picture.leaves), self.height() / _ROOMIEST_LEAF_PIXELS)
            self.box.setLimits(
                yMin=-0.5, yMax=height + 0.5, minYRange=min(height, self.height() / _ROOMIEST_LEAF_PIXELS / 2)
            )
            if whole:
                self.box.setYRange(-0.5, height + 0.5, padding=0)
            self.cut_line.setBounds((0, picture.depth))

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
        self._fit(whole=True)
