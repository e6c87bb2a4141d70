"""Bases in the plane, with their backbone and pairs."""

from typing import Any

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import QRectF, Qt, Signal
from PySide6.QtGui import QColor, QFont, QPainter, QTransform

from alnwright.drawing.colours.track_colours import track_inks
from alnwright.gui.grid.plot import Painted
from alnwright.model.annotation.track_kinds import RNA_SS
from alnwright.model.symbols import IS_LETTER, Floats, Indices
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import LIGHT, ink_of

_SMALLEST_LETTERED_PIXELS = 7
_FARTHEST_CLICK = 1.5
"""From the middle of a base, which is about 1 wide."""


class FoldPlot(pg.PlotWidget):  # type: ignore[misc]
    column_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__(enableMenu=False)
        self.places = np.zeros((0, 2))
        self.columns = np.zeros(0, np.int64)
        self._letters: list[tuple[str, int]] = []
        item = self.getPlotItem()
        item.hideAxis("left")
        item.hideAxis("bottom")
        item.setAspectLocked(True)
        self.box = item.getViewBox()
        self._backbone = pg.PlotCurveItem(antialias=True)
        self._pairs = pg.PlotCurveItem(antialias=True)
        self._knots = pg.PlotCurveItem(antialias=True)
        self._bases = pg.ScatterPlotItem(pxMode=False, antialias=True)
        self.ring = pg.ScatterPlotItem(pxMode=False, antialias=True)
        for each in (self._backbone, self._knots, self._pairs, self._bases, self.ring):
            self.box.addItem(each, ignoreBounds=each is self.ring)
        self._lettering = Painted(self.box)
        self._theme = LIGHT
        self._lettering.draw = self._letter
        self.scene().sigMouseClicked.connect(self._click)

    def show_places(self, places: Floats, columns: Indices, scene: Scene) -> None:
        self.places = places
        self.columns = columns
        self.colour(scene)
        self.box.enableAutoRange()

    def colour(self, scene: Scene) -> None:
        track = scene.paired_track()
        base_pairs = scene.base_pairs()
        theme = scene.theme
        places = self.places
        if track is None or base_pairs is None or scene.column_counts is None:
            return
        cells = scene.alignment.column_tracks.cells[track]
        self._theme = theme
        self.setBackground(QColor(theme.paper))
        self._backbone.setData(*places.T, pen=pg.mkPen(QColor(theme.faint)))
        lefts = np.flatnonzero(base_pairs.partners[self.columns] > self.columns)
        rights = np.searchsorted(self.columns, base_pairs.partners[self.columns[lefts]])
        ends = np.stack([lefts, rights], axis=1)
        is_knot = IS_LETTER[cells[self.columns[lefts]]]
        solid = pg.mkPen(QColor(theme.muted), width=1.5)
        self._pairs.setData(*places[ends[~is_knot].ravel()].T, connect="pairs", pen=solid)
        dashed = pg.mkPen(QColor(theme.accent), style=Qt.PenStyle.DashLine)
        self._knots.setData(*places[ends[is_knot].ravel()].T, connect="pairs", pen=dashed)
        inks = [ink_of(ink) for ink in track_inks(RNA_SS, cells, self.columns, theme).tolist()]
        brushes = [pg.mkBrush(QColor(theme.rule if ink.background is None else ink.background)) for ink in inks]
        self._bases.setData(pos=places, size=0.95, brush=brushes, pen=pg.mkPen(None))
        commonest = scene.column_counts.at(self.columns).standard_counts(scene.alignment.alphabet).argmax(axis=1)
        self._letters = [
            ("ACGU"[base], theme.text if ink.background is None else ink.text)
            for base, ink in zip(commonest.tolist(), inks, strict=True)
        ]
        self._lettering.redraw()

    def mark(self, column: int) -> None:
        pen = pg.mkPen(QColor(self._theme.alarm), width=2)
        self.ring.setData(pos=self.places[self.columns == column], size=1.5, pen=pen, brush=pg.mkBrush(None))

    def _letter(self, painter: QPainter, to_pixels: QTransform, area: QRectF) -> None:
        size = abs(to_pixels.m11())
        if size < _SMALLEST_LETTERED_PIXELS:
            return
        font = QFont()
        font.setPixelSize(max(6, round(0.7 * size)))
        painter.setFont(font)
        for (x, y), (letter, colour) in zip(self.places.tolist(), self._letters, strict=False):
            box = to_pixels.mapRect(QRectF(x - 1, y - 1, 2, 2))
            painter.setPen(QColor(colour))
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, letter)

    def _click(self, event: Any) -> None:
        point = self.box.mapSceneToView(event.scenePos())
        distances = np.hypot(self.places[:, 0] - point.x(), self.places[:, 1] - point.y())
        if len(distances) and distances.min() < _FARTHEST_CLICK:
            self.column_clicked.emit(int(self.columns[distances.argmin()]))
