"""Histograms in a dialog, and that of pairwise identities."""

from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QDialog, QVBoxLayout, QWidget

from alnwright.gui.dialogs.figure_output import save_figure, widget_figure
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.symbols import Floats
from alnwright.viewing.theme import Theme, mix


class HistogramDialog(QDialog):
    """Plots one above the other, and a line of text."""

    def __init__(self, parent: QWidget, title: str, theme: Theme, stem: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.resize(700, 440)
        self._theme = theme
        self.plots = pg.GraphicsLayoutWidget()
        self.plots.setBackground(QColor(theme.paper))
        self.summary = plain_label(wrap=True)
        export = button("Export…", lambda: save_figure(self, widget_figure(self.plots, theme), stem))
        last_row = row_of(self.summary, export, button("Close", self.accept))
        last_row.setStretch(0, 1)
        layout = QVBoxLayout(self)
        layout.addWidget(self.plots, stretch=1)
        layout.addLayout(last_row)

    def add_plot(self, across: str, up: str) -> pg.PlotItem:
        plot = self.plots.addPlot(enableMenu=False)
        self.plots.nextRow()
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        plot.getAxis("left").setWidth(64)
        for side, title in (("bottom", across), ("left", up)):
            plot.getAxis(side).setTextPen(QColor(self._theme.muted))
            plot.getAxis(side).setLabel(title)
        return plot

    def add_bars(self, plot: pg.PlotItem, values: Floats, edges: Floats, colour: int) -> None:
        counts = np.histogram(values, edges)[0]
        middles = (edges[:-1] + edges[1:]) / 2
        width = 0.9 * (edges[1] - edges[0])
        plot.addItem(pg.BarGraphItem(x=middles, height=counts, width=width, pen=pg.mkPen(None), brush=QColor(colour)))


class IdentityHistogram(HistogramDialog):
    def __init__(self, parent: QWidget, identities: Floats, sample: str, theme: Theme, stem: Path) -> None:
        super().__init__(parent, "Pairwise Identity", theme, stem)
        plot = self.add_plot("Identity (%)", "Pairs")
        self.add_bars(plot, identities, np.linspace(0, 100, 51), mix(theme.paper, theme.accent, 0.8))
        spread = f"Lowest {identities.min():.1f}%, mean {identities.mean():.1f}%, highest {identities.max():.1f}%"
        self.summary.setText(f"{spread}, over {len(identities):,} pairs{sample}.")
