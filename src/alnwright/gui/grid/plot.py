"""The conservation plot."""

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from alnwright.drawing.scene import Scene
from alnwright.drawing.theme import mix
from alnwright.model.symbols import Indices

_LEVELS = (0.35, 0.7)
_STRENGTHS = (0.35, 0.62, 1.0)


class ConservationPlot(pg.GraphicsView):  # type: ignore[misc]
    """Holds only the visible columns, so that its cost does not grow with the alignment."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_TransparentForMouseEvents)
        self.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.box = pg.ViewBox(enableMouse=False, enableMenu=False, defaultPadding=0)
        self.box.disableAutoRange()
        self.setCentralItem(self.box)
        # One item for each shade: bars with a single brush are drawn in one call.
        self.bars = [pg.BarGraphItem(x=[], height=[], width=1, pen=pg.mkPen(None)) for _ in _STRENGTHS]
        for bars in self.bars:
            self.box.addItem(bars)

    def show_columns(self, scene: Scene, columns: Indices, first: int, span: float) -> None:
        theme = scene.theme
        self.setBackground(QColor(theme.paper))
        values = scene.profile.at(columns).conservation(scene.alignment.alphabet) if scene.profile else np.zeros(0)
        levels = np.searchsorted(_LEVELS, values)
        for level, (bars, strength) in enumerate(zip(self.bars, _STRENGTHS, strict=True)):
            places = np.flatnonzero(levels == level)
            brush = QColor(mix(theme.paper, mix(theme.accent, theme.muted, 0.3), strength))
            width = 0.84 if self.width() / span > 4 else 1
            bars.setOpts(x=first + places + 0.5, height=values[places], width=width, brush=brush)
        self.box.setRange(xRange=(first, first + span), yRange=(0, 1), padding=0)
