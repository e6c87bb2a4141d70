"""The histogram of pairwise identities."""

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


class IdentityHistogram(QDialog):
    def __init__(self, parent: QWidget, identities: Floats, sample: str, theme: Theme, stem: Path) -> None:
        super().__init__(parent)
        self.setWindowTitle("Pairwise Identity")
        self.resize(640, 400)
        counts, edges = np.histogram(identities, bins=50, range=(0, 100))
        plot = pg.PlotWidget(background=QColor(theme.paper), enableMenu=False)
        plot.addItem(
            pg.BarGraphItem(
                x=(edges[:-1] + edges[1:]) / 2,
                height=counts,
                width=1.8,
                pen=pg.mkPen(None),
                brush=QColor(mix(theme.paper, theme.accent, 0.8)),
            )
        )
        plot.setMouseEnabled(False, False)
        plot.hideButtons()
        for side, title in (("bottom", "Identity (%)"), ("left", "Pairs")):
            plot.getAxis(side).setTextPen(QColor(theme.muted))
            plot.getAxis(side).setLabel(title)
        spread = f"Lowest {identities.min():.1f}%, mean {identities.mean():.1f}%, highest {identities.max():.1f}%"
        self.summary = plain_label(f"{spread}, over {len(identities):,} pairs{sample}.")
        layout = QVBoxLayout(self)
        layout.addWidget(plot)
        layout.addLayout(
            row_of(
                self.summary,
                None,
                button("Export…", lambda: save_figure(self, widget_figure(plot, theme), stem)),
                button("Close", self.accept),
            )
        )
