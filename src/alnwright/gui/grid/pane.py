"""Lays out the ruler, the bands, the plots and the overview, and keeps them in step."""

import math
from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QFrame, QHBoxLayout, QStackedLayout, QVBoxLayout, QWidget

from alnwright.drawing.painters.labels import names_width
from alnwright.gui.document.document import Document
from alnwright.gui.grid.arc_strip import ArcStrip
from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.names import Names
from alnwright.gui.grid.navigator import GridNavigator, cell_at
from alnwright.gui.grid.overview import Overview
from alnwright.gui.grid.plot_strip import PlotStrip
from alnwright.gui.grid.ruler import Ruler
from alnwright.gui.grid.table_model import Band
from alnwright.gui.grid.wrapped import WrappedView
from alnwright.model.edit.change import Change
from alnwright.model.symbols import Indices
from alnwright.viewing.plots import PLOTS

_MOST_BAND_SHARE = 0.25
_MOST_NAMES_SHARE = 0.36
_GRID_STRETCH = 10_000
_LEAST_NAMES_LIMIT = 170


class Pane(QWidget):
    """Owns the frame, the navigator and every widget that shows the cells or is pinned around them."""

    pointed = Signal(object)
    """The Cell under the mouse, or None."""

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.document = document
        self._scrolling = QWidget(self)
        self.frame = Frame(self, document.preferences.zoom, document.preferences.column_percent)
        self.navigator = GridNavigator(document, self.frame, self._scrolling)
        self.views = self.navigator.views
        self.grid = self.navigator.grid
        self.names = {band: Names(view) for band, view in self.views.items()}
        self.ruler = Ruler(self.grid, self)
        self.arcs = ArcStrip(self.grid, self)
        self.overview = Overview(self.grid, self)
        self.strips = {plot.name: PlotStrip(plot, self.grid, self) for plot in PLOTS}
        self.wrapped = WrappedView(self.navigator, self.frame, self)
        self._rules = {
            band: QFrame(self, frameShape=QFrame.Shape.HLine, lineWidth=2) for band in (Band.ABOVE, Band.BELOW)
        }
        self._stack = QStackedLayout(self)
        self._layout = QVBoxLayout(self._scrolling)
        self._bar_row = QHBoxLayout()
        self._natural_names_width = 0
        self._lay_out()
        self._connect()
        self._start()

    def _lay_out(self) -> None:
        self.setAutoFillBackground(True)
        self.setBackgroundRole(self.palette().ColorRole.Base)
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
        layout.addWidget(self.overview)
        self._stack.addWidget(self._scrolling)
        self._stack.addWidget(self.wrapped)

    def _connect(self) -> None:
        for band, view in self.views.items():
            view.hovered.connect(partial(self._point, band))
            self.names[band].arrow_clicked.connect(self.navigator.toggle_tracks)
        self.navigator.cursor_moved.connect(self._follow_cursor)
        self.grid.laid_out.connect(self._fit_columns)
        self.grid.verticalScrollBar().valueChanged.connect(self._repaint)
        self.frame.moved.connect(self._scroll)
        self.frame.resized.connect(self._zoom)
        document = self.document
        document.lines_changed.connect(self._follow_lines)
        document.edited.connect(self._follow_edit)
        document.view.rearranged.connect(self._rebuild)
        document.switched.connect(self._start)
        document.view.restyled.connect(self._restyle)
        document.preferences.changed.connect(self._measure_and_restyle)
        document.view.hits_changed.connect(self._follow_look)
        document.location_wanted.connect(self.navigator.reveal)

    def _point(self, band: Band, index: QModelIndex) -> None:
        self.pointed.emit(cell_at(self.views[band], index))

    def _follow_cursor(self) -> None:
        self._keep_focus()
        self.names[Band.GRID].mark(self.navigator.rows_of_clicked_name)
        self._repaint()

    def _keep_focus(self) -> None:
        target = self.wrapped if self.document.preferences.wrapped else self.navigator.active
        had_focus = self.isAncestorOf(QApplication.focusWidget() or self.window())
        self.setFocusProxy(target)
        if had_focus:
            target.setVisible(True)
            target.setFocus()

    def _start(self) -> None:
        self.navigator.restart()
        self._measure_and_restyle()
        for bar in (self.frame.bar, self.grid.verticalScrollBar(), self.wrapped.verticalScrollBar()):
            bar.setValue(0)

    def _follow_edit(self, change: Change) -> None:
        if change & Change.LINES:
            self._rebuild()
            return
        if change & Change.COLUMNS:
            self.navigator.rebuild(has_same_lines=True)
            self.frame.fit(len(self.grid.table.columns), self.grid.viewport().width())
            self.wrapped.fit()
        else:
            self.navigator.follow_cells()
        if change & Change.NOTES or self.document.scene.scores:
            for names in self.names.values():
                names.update()
        self.overview.invalidate()
        self._scroll()

    def _follow_lines(self, items: Indices) -> None:
        alignment = self.document.alignment
        for view in self.views.values():
            view.canvas.follow_edit(items)
        if alignment.n_rows and alignment.pir_header(0):  # A target's marks depend on its templates.
            self.grid.canvas.forget()

    def _forget_pictures(self) -> None:
        for view in self.views.values():
            view.canvas.forget()

    def _follow_look(self) -> None:
        self._forget_pictures()
        self.overview.invalidate()
        self._scroll()

    def _rebuild(self) -> None:
        self.navigator.rebuild()
        self._measure_and_restyle()

    def _measure_and_restyle(self) -> None:
        self._natural_names_width = names_width(self.document.scene, self.frame.metrics(legible=True))
        self._restyle()

    def _zoom(self) -> None:
        """Keep the cursor, if it is in sight, at the same share of the view."""
        bars = {
            self.frame.bar: self.frame.cursor_place or 0,
            self.grid.verticalScrollBar(): self.grid.currentIndex().row(),
        }
        shares = {bar: (wanted - bar.value()) / bar.pageStep() for bar, wanted in bars.items()}
        self.document.preferences.choose_cell_size(self.frame.zoom, self.frame.column_percent)
        self._measure_and_restyle()
        for bar, share in shares.items():
            if 0 <= share < 1:
                bar.setValue(bars[bar] - int(share * bar.pageStep()))

    def _restyle(self) -> None:
        frame = self.frame
        preferences = self.document.preferences
        scene = self.document.scene
        self._forget_pictures()
        widest = max(_LEAST_NAMES_LIMIT, round(self.width() * _MOST_NAMES_SHARE))
        frame.names_width = frame.chosen_names_width or min(self._natural_names_width, widest)
        self._keep_focus()
        self._stack.setCurrentWidget(self.wrapped if preferences.wrapped else self._scrolling)
        for band, rule in self._rules.items():
            view = self.views[band]
            n_lines = len(view.table.lines)
            height = view.metrics.height
            most_lines = max(2, int(self.height() * _MOST_BAND_SHARE / height))
            view.setFixedHeight(math.ceil(min(n_lines, most_lines) * height))
            view.setVisible(n_lines > 0)
            rule.setVisible(n_lines > 0)
        content_height = math.ceil(len(self.grid.table.lines) * frame.metrics().height) + 6
        self.grid.setMaximumHeight(min(content_height, self.maximumHeight()))
        self.grid.setMinimumHeight(1)
        for name, strip in self.strips.items():
            strip.setVisible(name in preferences.plots.split() and strip.kind.applies(scene))
        self.arcs.setVisible(preferences.arcs and scene.paired_track() is not None)
        self.overview.setVisible(preferences.overview)
        self._bar_row.setContentsMargins(frame.names_width, 0, self.grid.verticalScrollBar().sizeHint().width(), 0)
        self._layout.activate()
        for view in self.views.values():
            view.updateGeometries()
        for names in self.names.values():
            names.update()
        self.overview.invalidate()
        self.wrapped.fit()

    def _fit_columns(self) -> None:
        self.frame.fit(len(self.grid.table.columns), self.grid.viewport().width())
        self._scroll()

    def _scroll(self) -> None:
        for strip in self.strips.values():
            strip.follow()
        self._repaint()

    def _repaint(self) -> None:
        viewports = (view.viewport() for view in (*self.views.values(), self.wrapped))
        for widget in (*viewports, self.ruler, self.arcs, self.overview):
            widget.update()
        for names in self.names.values():
            names.follow_selection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._restyle()
