"""The scores of a search, and those of the rows, against the family's thresholds."""

from collections.abc import Mapping
from pathlib import Path

import numpy as np
import pyqtgraph as pg
from PySide6.QtCore import Qt
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QWidget

from alnwright.base.wording import counted
from alnwright.gui.dialogs.histogram import HistogramDialog
from alnwright.model.symbols import Floats
from alnwright.viewing.theme import Theme, mix

_N_BINS = 60
_MARGIN = 0.03


class ScoreHistogram(HistogramDialog):
    """The hits and the rows have a plot each, as the hits are often a thousand times as many."""

    def __init__(
        self, parent: QWidget, series: Mapping[str, Floats], thresholds: Mapping[str, float], theme: Theme, stem: Path
    ) -> None:
        """`series` has the scores of each plot under what they are of, such as 'hit in PFAMOUT'."""
        super().__init__(parent, "Scores", theme, stem)
        every = np.concatenate([*series.values(), list(thresholds.values())])
        margin = max(1.0, _MARGIN * float(np.ptp(every)))
        low, high = float(every.min()) - margin, float(every.max()) + margin
        gathering = thresholds.get("GA")
        step = (high - low) / _N_BINS
        # So that no bar lies on both sides of GA.
        origin = low if gathering is None else gathering - np.ceil((gathering - low) / step) * step
        edges = origin + step * np.arange(_N_BINS + 2)
        sentences = []
        for subject, scores in series.items():
            noun, _, place = subject.partition(" ")
            plot = self.add_plot("Bit score", f"{noun.capitalize()}s {place}")
            plot.setXRange(edges[0], edges[-1], padding=0)
            is_low = scores < (-np.inf if gathering is None else gathering)
            self.add_bars(plot, scores[~is_low], edges, mix(theme.paper, theme.accent, 0.8))
            self.add_bars(plot, scores[is_low], edges, mix(theme.paper, theme.muted, 0.5))
            self._add_thresholds(plot, thresholds, theme)
            whole = f"{counted(len(scores), noun)} {place}"
            sentences.append(whole if gathering is None else f"{np.count_nonzero(~is_low):,} of {whole} reach GA")
        self.summary.setText("; ".join(sentences) + (". There is no GA." if gathering is None else "."))

    def _add_thresholds(self, plot: pg.PlotItem, thresholds: Mapping[str, float], theme: Theme) -> None:
        """TC and NC usually lie against GA, so each label has a height of its own."""
        for tag, height in (("NC", 0.6), ("TC", 0.75), ("GA", 0.9)):
            if tag in thresholds:
                colour = QColor(theme.alarm if tag == "GA" else theme.muted)
                pen = pg.mkPen(colour, width=2) if tag == "GA" else pg.mkPen(colour, style=Qt.PenStyle.DashLine)
                style = {
                    "position": height,
                    "color": colour,
                    "anchors": [(0, 0.5), (0, 0.5)],
                }
                plot.addItem(
                    pg.InfiniteLine(thresholds[tag], pen=pen, label=f"{tag} {thresholds[tag]:g}", labelOpts=style)
                )
