"""The motifs and their hits, with a slider for the p-value."""

import math
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSlider, QTabWidget, QVBoxLayout, QWidget

from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.motifs.diagrams import DiagramList
from alnwright.gui.panels.motifs.motif_list import MotifList
from alnwright.gui.panels.motifs.tables import HitTable, StrayTable
from alnwright.gui.panels.panel import Panel
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label

_STEPS_PER_DECADE = 10
_MOST_DECADES = 60
_LEAST_WITHOUT_HITS = 1e-10


class MotifsPanel(Panel):
    title = "Motifs"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.summary = plain_label(wrap=True)
        self._cutoff = plain_label()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip("Show only hits with a p-value below this")
        self.slider.valueChanged.connect(self._set_cutoff)
        self._cutoff.setMinimumWidth(self.fontMetrics().horizontalAdvance("p < 0.0e-00 "))
        self.list = MotifList(self.document)
        self.hits = HitTable(pane)
        self.diagrams = DiagramList(pane)
        self.strays = StrayTable(pane)
        for table in (self.hits, self.strays):
            table.clicked.connect(lambda: pane.setFocus())  # So that the keys shift the hit that is now selected.
        self.pages = QTabWidget()
        for page, title in (
            (self.list, "Motifs"),
            (self.hits, "Hits"),
            (self.diagrams, "Diagrams"),
            (self.strays, "Misaligned"),
        ):
            self.pages.addTab(page, title)
        self.pages.currentChanged.connect(self.invalidate)
        self._results = QWidget()
        layout = QVBoxLayout(self._results)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row_of(self._cutoff, self.slider))
        layout.addWidget(self.pages)
        self.body.addWidget(self.summary)
        self.body.addWidget(self._results, stretch=1000)
        loaders = {"Scan for Motifs…": "motifs.scan", "Load MAST Hits…": "motifs.load_hits"}
        self.body.addLayout(
            row_of(*(button(text, partial(self.action_wanted.emit, name)) for text, name in loaders.items()))
        )
        self.body.addStretch(1)
        # The lists follow a little behind the grid, so that a held key or a moving slider stays smooth.
        self._timer = QTimer(self, singleShot=True, interval=120)
        self._timer.timeout.connect(self.invalidate)
        self.document.view.hits_changed.connect(self._timer.start)
        self.document.edited.connect(lambda: self._timer.start())
        self.document.view.hits_loaded.connect(self.invalidate)

    def refresh(self) -> None:
        overlay = self.document.scene.overlay
        self._results.setVisible(overlay is not None)
        if overlay is None:
            self.summary.setText("Scan for the motifs of a MEME, log-odds or GCG file, or load any MAST result.")
            return
        self.summary.setText(overlay.summary())
        pvalues = overlay.hits["pvalue"][overlay.hits["pvalue"] > 0]
        least = pvalues.min() if len(pvalues) else _LEAST_WITHOUT_HITS
        top = math.ceil(math.log10(overlay.finder.threshold) * _STEPS_PER_DECADE)
        bottom = math.floor(max(math.log10(least), -_MOST_DECADES) * _STEPS_PER_DECADE)
        was_blocked = self.slider.blockSignals(True)
        self.slider.setRange(min(bottom, top - 1), top)
        self.slider.setValue(round(math.log10(min(overlay.cutoff, 10.0)) * _STEPS_PER_DECADE))
        self.slider.blockSignals(was_blocked)
        self._show_cutoff()
        pages = (self.list, self.hits, self.diagrams, self.strays)
        pages[self.pages.currentIndex()].show_overlay(overlay)

    def _show_cutoff(self) -> None:
        self._cutoff.setText(f"p < {10 ** (self.slider.value() / _STEPS_PER_DECADE):.1e}")

    def _set_cutoff(self, value: int) -> None:
        self._show_cutoff()
        is_at_end = value == self.slider.maximum()
        self.document.view.set_hit_cutoff(math.inf if is_at_end else 10 ** (value / _STEPS_PER_DECADE))
