"""Lays out the halves, the names and the overview, and keeps them in step with the document."""

from contextlib import AbstractContextManager, nullcontext
from functools import partial

from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QApplication, QHBoxLayout, QScrollBar, QStackedLayout, QVBoxLayout, QWidget

from alnwright.drawing.painters.hit_marks import has_hit_lanes
from alnwright.drawing.painters.labels import names_width
from alnwright.gui.document.document import Document
from alnwright.gui.grid.arc_strip import ArcStrip
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.half import Half
from alnwright.gui.grid.names import Names
from alnwright.gui.grid.navigator import GridNavigator, cell_at
from alnwright.gui.grid.overview import Overview
from alnwright.gui.grid.plot_strip import PlotStrip, label_width
from alnwright.gui.grid.ruler import Ruler
from alnwright.gui.grid.split import Split
from alnwright.gui.grid.table_model import Band, LineModel
from alnwright.gui.grid.wrapped import WrappedView
from alnwright.gui.widgets.divider import DIVIDER_WIDTH, Divider
from alnwright.model.edit.change import Change
from alnwright.model.symbols import Indices
from alnwright.viewing.plots import PLOTS

_MOST_NAMES_SHARE = 0.36
_LEAST_NAMES_LIMIT = 170
_LEAST_HALF_SHARE = 0.15


class Pane(QWidget):
    """Owns the navigator and every widget that shows the cells or is pinned around them.

    The frame, views, ruler, arcs and strips that it gives are those of the half that has the cursor.
    """

    pointed = Signal(object)
    """The Cell under the mouse, or None."""
    typed = Signal(str)
    name_opened = Signal()
    half_added = Signal(Half)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.document = document
        self._scrolling = QWidget(self)
        self._tables = {band: LineModel(document, band, self) for band in Band}
        preferences = document.preferences
        self._first = Half(self._tables, preferences.zoom, preferences.column_percent, self._scrolling)
        self.navigator = GridNavigator(document, self._first, self)
        self.names = {band: Names(view) for band, view in self._first.views.items()}
        self.overview = Overview(self.navigator, self)
        self.wrapped = WrappedView(self.navigator, self._first.frame, self.names, self)
        self.split: Split | None = None
        self._divider: Divider | None = None
        self._is_split_wanted = False
        self._first_share = 0.5
        """Of the room for cells in a split view."""
        self._stack = QStackedLayout(self)
        self._layout = QVBoxLayout(self._scrolling)
        self._row_of_halves = QHBoxLayout()
        self._natural_names_width = 0
        self._lay_out()
        self._connect()
        self._start()

    @property
    def halves(self) -> list[Half]:
        return self.navigator.halves

    @property
    def frame(self) -> Frame:
        return self.navigator.half.frame

    @property
    def views(self) -> dict[Band, CellView]:
        return self.navigator.views

    @property
    def grid(self) -> CellView:
        return self.navigator.grid

    @property
    def ruler(self) -> Ruler:
        return self.navigator.half.ruler

    @property
    def arcs(self) -> ArcStrip:
        return self.navigator.half.arcs

    @property
    def strips(self) -> dict[str, PlotStrip]:
        return self.navigator.half.strips

    def want_split(self, is_wanted: bool) -> None:
        """The wrapped view is never split, but the wish outlasts it."""
        self._is_split_wanted = is_wanted
        self._restyle()

    def _lay_out(self) -> None:
        self.setAutoFillBackground(True)
        self.setBackgroundRole(self.palette().ColorRole.Base)
        self._layout.setContentsMargins(0, 0, 0, 0)
        self._layout.setSpacing(0)
        self._row_of_halves.addWidget(self._first, stretch=1)
        self._layout.addLayout(self._row_of_halves, stretch=1)
        self._layout.addWidget(self.overview)
        self._stack.addWidget(self._scrolling)
        self._stack.addWidget(self.wrapped)

    def _connect(self) -> None:
        self._attend_to(self._first)
        for names in self.names.values():
            names.arrow_clicked.connect(self.navigator.toggle_tracks)
            names.opened.connect(self.name_opened)
        self.wrapped.name_opened.connect(self.name_opened)
        self.navigator.cursor_moved.connect(self._follow_cursor)
        self._first.grid.verticalScrollBar().valueChanged.connect(self._repaint)
        document = self.document
        document.lines_changed.connect(self._follow_lines)
        document.edited.connect(self._follow_edit)
        document.view.rearranged.connect(self._rebuild)
        document.view.rescored.connect(self._follow_scores)
        document.switched.connect(self._start)
        document.view.restyled.connect(self._restyle)
        document.preferences.changed.connect(self._measure_and_restyle)
        document.view.hits_changed.connect(self._follow_look)
        document.location_wanted.connect(self.navigator.reveal)

    def _attend_to(self, half: Half) -> None:
        for view in half.views.values():
            view.hovered.connect(partial(self._point, view))
            view.typed.connect(self.typed)
        half.frame.moved.connect(self.overview.update)
        half.frame.resized.connect(partial(self._zoom, half.frame))

    def _open_split(self) -> None:
        frame = self._first.frame
        showed_cursor = frame.shows(frame.cursor_place)
        second = Half(self._tables, frame.zoom, frame.column_percent, self._scrolling)
        self._divider = Divider(self._scrolling)
        self._divider.dragged.connect(self._move_divider)
        self._attend_to(second)
        self.navigator.add_half(second)
        for widget in (self._divider, second):
            self._row_of_halves.addWidget(widget)
            widget.show()
        self._lay_out_halves()
        if showed_cursor and not frame.shows(frame.cursor_place):
            frame.centre_on(frame.cursor_place or 0)
        self.split = Split(self.navigator, self._first, second)
        self.half_added.emit(second)

    def _close_split(self) -> None:
        """The cursor stays where it is on the screen, as far as the alignment's ends allow."""
        assert self.split is not None and self._divider is not None
        self.document.gestures.end_input()
        first, second = self.halves
        first_place = self.frame.first
        if self.navigator.half is second:
            first_place -= round((second.x() - first.frame.names_width) / first.frame.metrics().width)
        self.split.end()
        self.navigator.remove_half()
        for widget in (self._divider, second):
            self._row_of_halves.removeWidget(widget)
            widget.hide()
            widget.deleteLater()
        self.split = self._divider = None
        self._lay_out_halves()
        first.frame.bar.setValue(first_place)

    def _move_divider(self, x: int) -> None:
        share = (x - self._first.frame.names_width) / self._room_for_cells
        self._first_share = min(max(share, _LEAST_HALF_SHARE), 1 - _LEAST_HALF_SHARE)
        self._restyle()

    @property
    def _room_for_cells(self) -> int:
        bar_width = self.grid.verticalScrollBar().sizeHint().width()
        return max(2, self.width() - self._first.frame.names_width - DIVIDER_WIDTH - bar_width)

    def _point(self, view: CellView, index: QModelIndex) -> None:
        self.pointed.emit(cell_at(view, index))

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
        if self.split:
            self.split.start_again()

    def _holding_still(self) -> AbstractContextManager[None]:
        return self.split.holding_still() if self.split else nullcontext()

    def _follow_edit(self, change: Change) -> None:
        if change & Change.LINES:
            self._rebuild()
            return
        scene = self.document.scene
        if self._has_conservation != scene.has_conservation or self.frame.has_hit_lanes != has_hit_lanes(scene):
            self._restyle()
        if change & Change.COLUMNS:
            with self._holding_still():
                self.navigator.rebuild(has_same_lines=True)
                for half in self.halves:
                    half.fit_columns()
            self.wrapped.fit()
        else:
            self.navigator.follow_cells()
        if change & Change.NOTES or self.document.scene.scores:
            for names in self.names.values():
                names.update()
        self._follow_cells()

    def _follow_lines(self, items: Indices) -> None:
        alignment = self.document.alignment
        for half in self.halves:
            for view in half.views.values():
                view.canvas.follow_edit(items)
            if alignment.n_rows and alignment.pir_header(0):  # A target's marks depend on its templates.
                half.grid.canvas.forget()

    def _forget_pictures(self) -> None:
        for half in self.halves:
            for view in half.views.values():
                view.canvas.forget()

    def _follow_look(self) -> None:
        self._forget_pictures()
        self._follow_cells()

    def _follow_cells(self) -> None:
        self.overview.invalidate()
        for half in self.halves:
            half.follow_columns()
        self._repaint()

    def _rebuild(self) -> None:
        with self._holding_still():
            self.navigator.rebuild()
            self._measure_and_restyle()

    def _follow_scores(self) -> None:
        with self._holding_still():
            self._measure_and_restyle()

    def _measure_and_restyle(self) -> None:
        for_names = names_width(self.document.scene, self.frame.metrics(legible=True))
        self._natural_names_width = max(for_names, *map(label_width, PLOTS))
        self._restyle()

    def _zoom(self, source: Frame) -> None:
        """Keep the cursor, and in the other half its partner, at the same share of the view if it is in sight."""
        bars: dict[QScrollBar, int] = {self.grid.verticalScrollBar(): self.grid.currentIndex().row()}
        for frame in (half.frame for half in self.halves):
            frame.take_size(source)
            if frame.has_cursor:
                bars[frame.bar] = frame.cursor_place or 0
            elif frame.shows(frame.partner_place):
                bars[frame.bar] = frame.partner_place or 0
            else:
                bars[frame.bar] = frame.first + frame.bar.pageStep() // 2
        shares = {bar: (wanted - bar.value()) / bar.pageStep() for bar, wanted in bars.items()}
        self.document.preferences.choose_cell_size(source.zoom, source.column_percent)
        self._measure_and_restyle()
        for bar, share in shares.items():
            if 0 <= share < 1:
                bar.setValue(bars[bar] - int(share * bar.pageStep()))

    def _restyle(self) -> None:
        frame = self._first.frame
        preferences = self.document.preferences
        self._has_conservation = self.document.scene.has_conservation
        self._forget_pictures()
        widest = max(_LEAST_NAMES_LIMIT, round(self.width() * _MOST_NAMES_SHARE))
        frame.names_width = frame.chosen_names_width or min(self._natural_names_width, widest)
        was_wrapped = self._stack.currentWidget() is self.wrapped
        self._keep_focus()
        self._stack.setCurrentWidget(self.wrapped if preferences.wrapped else self._scrolling)
        self.overview.setVisible(preferences.overview)
        is_split = self._is_split_wanted and not preferences.wrapped
        if is_split and not self.split:
            self._open_split()
        elif self.split and not is_split:
            self._close_split()
        else:
            self._lay_out_halves()
        for names in self.names.values():
            names.update()
        self.overview.invalidate()
        self.wrapped.fit()
        if preferences.wrapped and not was_wrapped:
            self._stack.setGeometry(self.rect())  # While it was hidden, it did not follow the pane's size.
            self.wrapped.show_cursor()
        self._repaint()

    def _lay_out_halves(self) -> None:
        for half in self.halves:
            half.restyle(self.height())
        if len(self.halves) > 1:
            first_width = self._first.frame.names_width + round(self._room_for_cells * self._first_share)
            widths = first_width, max(1, self.width() - first_width - DIVIDER_WIDTH)
            for half, width in zip(self.halves, widths, strict=True):
                self._row_of_halves.setStretchFactor(half, width)
        self._layout.activate()
        for half in self.halves:
            half.lay_out_cells()

    def _repaint(self) -> None:
        for half in self.halves:
            half.update_parts()
        self.wrapped.viewport().update()
        self.overview.update()
        for names in self.names.values():
            names.follow_selection()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._restyle()
