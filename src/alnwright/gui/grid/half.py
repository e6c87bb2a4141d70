"""The ruler, arcs, bands and plots that scroll sideways together. A pane has one such half, or two when it is split."""

import math

from PySide6.QtWidgets import QFrame, QHBoxLayout, QSizePolicy, QVBoxLayout, QWidget

from alnwright.drawing.painters.hit_marks import has_hit_lanes
from alnwright.gui.grid.arc_strip import ArcStrip
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.plot_strip import PlotStrip
from alnwright.gui.grid.ruler import Ruler
from alnwright.gui.grid.table_model import Band, LineModel
from alnwright.viewing.plots import PLOTS

_MOST_BAND_SHARE = 0.25
_GRID_STRETCH = 10_000
_NO_LIMIT = 2**24 - 1
"""Qt's largest size of a widget."""


class Half(QWidget):
    """Owns a frame and the widgets that it keeps in step. The tables behind them are those of the whole pane."""

    def __init__(self, tables: dict[Band, LineModel], zoom: int, column_percent: int, parent: QWidget) -> None:
        super().__init__(parent)
        self.frame = Frame(self, zoom, column_percent)
        self.views = {band: CellView(table, self.frame, self) for band, table in tables.items()}
        self.grid = self.views[Band.GRID]
        self.ruler = Ruler(self.grid, self)
        self.arcs = ArcStrip(self.grid, self)
        self.strips = {plot.name: PlotStrip(plot, self.grid, self) for plot in PLOTS}
        self._rules = {
            band: QFrame(self, frameShape=QFrame.Shape.HLine, lineWidth=2) for band in (Band.ABOVE, Band.BELOW)
        }
        self._layout = QVBoxLayout(self)
        self._bar_row = QHBoxLayout()
        self._lay_out()
        self.grid.laid_out.connect(self.fit_columns)
        self.grid.laid_out.connect(self.follow_columns)
        self.frame.moved.connect(self.follow_columns)

    def _lay_out(self) -> None:
        self.setSizePolicy(QSizePolicy.Policy.Ignored, QSizePolicy.Policy.Preferred)
        for rule in self._rules.values():
            rule.setFixedHeight(2)
            rule.setForegroundRole(rule.palette().ColorRole.Mid)
        layout = self._layout
        views = self.views
        rules = self._rules
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        top = (self.ruler, self.arcs, views[Band.ABOVE], rules[Band.ABOVE])
        for widget in (*top, self.grid, rules[Band.BELOW], views[Band.BELOW], *self.strips.values()):
            layout.addWidget(widget, stretch=_GRID_STRETCH if widget is self.grid else 0)
        # Under a short alignment the spare room comes last, so that its tracks and plots stay beside it.
        layout.addStretch(1)
        self._bar_row.addWidget(self.frame.bar)
        layout.addLayout(self._bar_row)

    def restyle(self, pane_height: int) -> None:
        """Show what the preferences and the alignment call for. `lay_out_cells` must follow."""
        frame = self.frame
        document = self.grid.table.document
        preferences = document.preferences
        scene = document.scene
        frame.has_hit_lanes = has_hit_lanes(scene)
        for band, rule in self._rules.items():
            view = self.views[band]
            n_lines = len(view.table.lines)
            height = view.metrics.height
            most_lines = max(2, int(pane_height * _MOST_BAND_SHARE / height))
            view.setFixedHeight(math.ceil(min(n_lines, most_lines) * height))
            view.setVisible(n_lines > 0)
            rule.setVisible(n_lines > 0)
        content_height = math.ceil(len(self.grid.table.lines) * frame.metrics().height) + 6
        self.grid.setMaximumHeight(min(content_height, _NO_LIMIT))
        self.grid.setMinimumHeight(1)
        for name, strip in self.strips.items():
            strip.setVisible(name in preferences.plots.split() and strip.kind.applies(scene))
        self.arcs.setVisible(preferences.arcs and (scene.paired_track() is not None or scene.significant is not None))
        right_margin = self.grid.verticalScrollBar().sizeHint().width() if frame.is_last else 0
        self._bar_row.setContentsMargins(frame.names_width, 0, right_margin, 0)

    def lay_out_cells(self) -> None:
        self._layout.activate()
        for view in self.views.values():
            view.updateGeometries()

    def fit_columns(self) -> None:
        self.frame.fit(len(self.grid.table.columns), self.grid.viewport().width())
        # Where all columns fit, its room goes to the rows. Both halves of a split keep theirs, to stay level.
        self.frame.bar.setVisible(self.frame.is_split or self.frame.bar.maximum() > 0)

    def follow_columns(self) -> None:
        for strip in self.strips.values():
            strip.follow()
        self.update_parts()

    def update_parts(self) -> None:
        for view in self.views.values():
            view.viewport().update()
        self.ruler.update()
        self.arcs.update()
