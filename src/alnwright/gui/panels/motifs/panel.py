"""The motifs and their hits, with a slider for the p-value."""

import math
from dataclasses import replace
from functools import partial

from PySide6.QtCore import QSignalBlocker, Qt, QTimer
from PySide6.QtWidgets import QHBoxLayout, QSlider, QTabWidget, QVBoxLayout, QWidget

from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.motifs.motif_list import MotifList
from alnwright.gui.panels.motifs.tables import HitTable, StrayPage
from alnwright.gui.panels.panel import Panel
from alnwright.gui.storage.reading import show_hits
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Cancelled
from alnwright.motifs.overlay import Overlay, Scan

_STEPS_PER_DECADE = 10
_MOST_DECADES = 60
_LEAST_WITHOUT_HITS = 1e-10
_LOOSEST_SCAN = 1e-2
_RESCAN_MILLISECONDS = 300


class MotifsPanel(Panel):
    title = "Motifs"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.summary = plain_label(wrap=True)
        self._cutoff = plain_label()
        self.slider = QSlider(Qt.Orientation.Horizontal)
        self.slider.setToolTip("Show hits with a p-value below this. Past a scan's threshold, it scans again.")
        self._rescan_timer = QTimer(self, singleShot=True, interval=_RESCAN_MILLISECONDS)
        self._rescan_timer.timeout.connect(self._rescan)
        self.slider.sliderReleased.connect(self._rescan)
        self.slider.valueChanged.connect(self._set_cutoff)
        self._cutoff.setMinimumWidth(self.fontMetrics().horizontalAdvance("p < 0.0e-00 "))
        self.list = MotifList(self.document)
        self.hits = HitTable(pane)
        self.strays = StrayPage(pane, partial(self.action_wanted.emit, "motifs.move_hits"))
        for table in (self.hits, self.strays.table):
            table.clicked.connect(lambda: pane.setFocus())  # So that the keys shift the hit that is now selected.
        self.pages = QTabWidget()
        for page, title in (
            (self.list, "Motifs"),
            (self.hits, "Hits"),
            (self.strays, "Misaligned"),
        ):
            self.pages.addTab(page, title)
        self.pages.currentChanged.connect(self.invalidate)
        self._results = QWidget()
        layout = QVBoxLayout(self._results)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addLayout(row_of(self._cutoff, self.slider))
        layout.addWidget(self.pages)
        layout.addLayout(self._buttons({"Block Diagram": "motifs.diagram", "Export Logos…": "motifs.export_logos"}))
        self.body.addWidget(self.summary)
        self.body.addWidget(self._results, stretch=1000)
        self.body.addLayout(self._buttons({"Scan for Motifs…": "motifs.scan", "Load Hits…": "motifs.load_hits"}))
        self.body.addStretch(1)
        # The lists follow a little behind the grid, so that a held key or a moving slider stays smooth.
        self._timer = QTimer(self, singleShot=True, interval=120)
        self._timer.timeout.connect(self.invalidate)
        self.document.view.hits_changed.connect(self._timer.start)
        self.document.edited.connect(lambda: self._timer.start())
        self.document.view.hits_loaded.connect(self.invalidate)

    def _buttons(self, actions: dict[str, str]) -> QHBoxLayout:
        return row_of(*(button(text, partial(self.action_wanted.emit, name)) for text, name in actions.items()))

    def refresh(self) -> None:
        overlay = self.document.scene.overlay
        self._results.setVisible(overlay is not None)
        if overlay is None:
            self.summary.setText(
                "Scan for motifs from MEME, STREME, JASPAR and others, or load the hits of MAST, MEME or FIMO."
            )
            return
        self.summary.setText(overlay.summary())
        if not self.slider.isSliderDown() and not self._rescan_timer.isActive():
            self._fit_slider(overlay)
        pages = (self.list, self.hits, self.strays)
        pages[self.pages.currentIndex()].show_overlay(overlay)

    def _fit_slider(self, overlay: Overlay) -> None:
        pvalues = overlay.hits["pvalue"][overlay.hits["pvalue"] > 0]
        least = pvalues.min() if len(pvalues) else _LEAST_WITHOUT_HITS
        threshold = _step_of(overlay.finder.threshold)
        is_scan = isinstance(self.document.view.hit_source, Scan)
        bottom = math.floor(max(math.log10(least), -_MOST_DECADES) * _STEPS_PER_DECADE)
        with QSignalBlocker(self.slider):
            self.slider.setRange(
                min(bottom, threshold - 1), max(threshold, _step_of(_LOOSEST_SCAN)) if is_scan else threshold
            )
            self.slider.setValue(threshold if math.isinf(overlay.cutoff) else _step_of(overlay.cutoff))
        self._show_cutoff()

    def _show_cutoff(self) -> None:
        self._cutoff.setText(f"p < {10 ** (self.slider.value() / _STEPS_PER_DECADE):.1e}")

    def _set_cutoff(self, value: int) -> None:
        self._show_cutoff()
        if overlay := self.document.scene.overlay:
            threshold = _step_of(overlay.finder.threshold)
            self.document.view.set_hit_cutoff(math.inf if value >= threshold else 10 ** (value / _STEPS_PER_DECADE))
            if value > threshold and not self.slider.isSliderDown():
                self._rescan_timer.start()

    def _rescan(self) -> None:
        """A scan keeps no hits beyond its threshold."""
        self._rescan_timer.stop()
        scan, overlay = self.document.view.hit_source, self.document.scene.overlay
        if not isinstance(scan, Scan) or overlay is None or self.slider.value() <= _step_of(scan.options.threshold):
            return
        options = replace(scan.options, threshold=10 ** (self.slider.value() / _STEPS_PER_DECADE))
        try:
            show_hits(self, self.document, Scan(scan.motif_set, options), like=overlay)
        except Cancelled:
            self.invalidate()


def _step_of(pvalue: float) -> int:
    """The slider's first that takes in this p-value."""
    return math.ceil(round(math.log10(pvalue) * _STEPS_PER_DECADE, 6))
