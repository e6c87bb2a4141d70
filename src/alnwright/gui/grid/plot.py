"""A bar plot in step with the grid."""

from collections.abc import Callable

import numpy as np
import pyqtgraph as pg
from numpy.typing import NDArray
from PySide6.QtCore import QRectF, QSizeF, Qt
from PySide6.QtGui import QColor, QPainter, QTransform
from PySide6.QtWidgets import QWidget

from alnwright.drawing.painters.logos import paint_logo
from alnwright.model.alphabet import Alphabet
from alnwright.viewing.plots import Bars
from alnwright.viewing.theme import Theme

_WIDEST_UNSPACED_COLUMN = 4
"""In pixels. The bars of wider columns have room between them."""


class Painted(pg.GraphicsObject):  # type: ignore[misc]
    """An item that our own drawing code paints, in pixels, so that letters and lines keep their shape."""

    def __init__(self, box: pg.ViewBox) -> None:
        super().__init__()
        self._box = box
        self.draw: Callable[[QPainter, QTransform, QRectF], None] = lambda painter, to_pixels, area: None
        box.addItem(self, ignoreBounds=True)
        box.sigRangeChanged.connect(self.redraw)

    def redraw(self) -> None:
        self.prepareGeometryChange()
        self.update()

    def boundingRect(self) -> QRectF:
        return QRectF(self._box.viewRect())

    def paint(self, painter: QPainter, *ignored: object) -> None:
        to_pixels = painter.transform()
        painter.resetTransform()
        self.draw(painter, to_pixels, to_pixels.mapRect(self.boundingRect()))


class BarPlot(pg.GraphicsView):  # type: ignore[misc]
    """Holds only the visible columns, so that its cost does not grow with the alignment."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.setCentralItem(self.box)
        self._theme: Theme | None = None
        self._look: object = None
        self.logo = Painted(self.box)
        self.items_of_series: list[pg.BarGraphItem] = []
        """One for each colour: bars with a single brush are drawn in one call."""

    def show_logo(self, heights: NDArray[np.float64], alphabet: Alphabet, size: QSizeF, theme: Theme) -> None:
        self.logo.draw = lambda painter, _, area: paint_logo(
            painter, heights, alphabet, QRectF(area.topLeft(), size), theme
        )
        self.logo.redraw()

    def show_bars(self, series: list[Bars], theme: Theme, first: int, span: float) -> None:
        # In a large alignment an edit seldom changes a bar by a pixel.
        pixels = self.height() * self.devicePixelRatioF()
        look = (
            [(bars.colour, np.rint(bars.heights * pixels).tobytes()) for bars in series],
            theme,
            first,
            span,
            self.size(),
        )
        if look == self._look:
            return
        self._look = look
        if theme is not self._theme:
            self._theme = theme
            self.setBackground(QColor(theme.paper))
        while len(self.items_of_series) < len(series):
            self.items_of_series.append(pg.BarGraphItem(x=[], height=[], width=1, pen=pg.mkPen(None)))
            self.box.addItem(self.items_of_series[-1])
        for number, item in enumerate(self.items_of_series):
            item.setVisible(number < len(series))
        for item, bars in zip(self.items_of_series, series, strict=False):
            places = np.flatnonzero(bars.heights)
            width = bars.width if self.width() / span > _WIDEST_UNSPACED_COLUMN else 1
            item.setOpts(x=first + places + 0.5, height=bars.heights[places], width=width, brush=QColor(bars.colour))
        self.box.setRange(xRange=(first, first + span), yRange=(0, 1), padding=0)
