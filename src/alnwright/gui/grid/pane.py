"""The ruler, the three bands and the plot, with one cursor among them."""

import math
from functools import partial

import numpy as np
from PySide6.QtCore import QModelIndex, Signal
from PySide6.QtGui import QResizeEvent
from PySide6.QtWidgets import QAbstractItemView, QFrame, QHBoxLayout, QStyle, QVBoxLayout, QWidget

from alnwright.drawing.labels import names_width
from alnwright.gui.document import Document
from alnwright.gui.grid.frame import Frame
from alnwright.gui.grid.model import Band, LineModel
from alnwright.gui.grid.names import Names
from alnwright.gui.grid.plot_strip import PlotStrip
from alnwright.gui.grid.ruler import Ruler
from alnwright.gui.grid.selection import Cursor, Selection
from alnwright.gui.grid.view import CellView
from alnwright.gui.history import Spot
from alnwright.model.edits import Change
from alnwright.model.sheet import Part
from alnwright.model.symbols import Indices

_MOST_BAND_SHARE = 0.25
_MOST_NAMES_SHARE = 0.36
_GRID_STRETCH = 10_000


class Pane(QWidget):
    cursor_moved = Signal()
    pointed = Signal(object)
    """The Cursor under the mouse, or None."""
    typed = Signal(str)
    name_opened = Signal()

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self.document = document
        self.frame = Frame(self, document.preferences.zoom)
        self.views = {band: CellView(LineModel(document, band, self), self.frame, self) for band in Band}
        self.grid = self.active = self.views[Band.GRID]
        self.names = {band: Names(view) for band, view in self.views.items()}
        self.ruler, self.strip = Ruler(self.grid, self), PlotStrip(self.grid, self)
        self._rules = {band: QFrame(self, frameShape=QFrame.Shape.HLine) for band in (Band.ABOVE, Band.BELOW)}
        self._layout, self._bar_row = QVBoxLayout(self), QHBoxLayout()
        self._natural_names_width = 0
        self._spot = Spot(None)
        self._row_id: int | None = None
        self._lay_out()
        self._connect()
        self._start()

    def _lay_out(self) -> None:
        for rule in self._rules.values():
            rule.setFixedHeight(2)
            rule.setLineWidth(2)
            rule.setForegroundRole(rule.palette().ColorRole.Mid)
        layout = self._layout
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        above, below = self.views[Band.ABOVE], self.views[Band.BELOW]
        for widget in (
            self.ruler,
            above,
            self._rules[Band.ABOVE],
            self.grid,
            self._rules[Band.BELOW],
            below,
            self.strip,
        ):
            layout.addWidget(widget, stretch=_GRID_STRETCH if widget is self.grid else 0)
        # Under a short alignment the spare room comes last, so that its tracks and plot stay beside it.
        layout.addStretch(1)
        self.setAutoFillBackground(True)
        self.setBackgroundRole(self.palette().ColorRole.Base)
        self._bar_row.addWidget(self.frame.bar)
        layout.addLayout(self._bar_row)

    def _connect(self) -> None:
        for band, view in self.views.items():
            view.cursor_moved.connect(partial(self._take_cursor, band))
            view.left_by_edge.connect(partial(self._cross_edge, band))
            view.hovered.connect(partial(self._point, band))
            view.typed.connect(self.typed)
            self.names[band].fold_clicked.connect(self.toggle_fold)
            self.names[band].opened.connect(self.name_opened)
        self.grid.laid_out.connect(self._fit_columns)
        self.frame.moved.connect(self._scroll)
        self.frame.resized.connect(self._zoom)
        document = self.document
        document.edited.connect(self._follow_edit)
        document.rearranged.connect(self._rebuild)
        document.switched.connect(self._start)
        document.restyled.connect(self._restyle)
        document.spot_wanted.connect(self.reveal)

    @property
    def cell(self) -> Cursor | None:
        """Where the cursor is; None in an alignment without cells."""
        return self._cursor_of(self.active, self.active.currentIndex())

    @property
    def selection(self) -> Selection:
        return Selection.of(self.active)

    @property
    def selected_rows(self) -> Indices:
        """The sequences that are selected, or that have a selected track."""
        alignment, selection = self.document.alignment, self.selection
        owners = alignment.residue_tracks.owners[selection.positions(Part.RESIDUE_TRACKS)]
        return np.union1d(selection.rows, alignment.sequences.indices_of(owners))

    @property
    def spot(self) -> Spot:
        return self._spot

    @property
    def column_in_sight(self) -> int:
        """The cursor's column, or the first visible one when the cursor has been scrolled away."""
        place, first = self.frame.cursor_place or 0, self.frame.first
        return int(self.grid.table.columns[place if first <= place < first + self.frame.bar.pageStep() else first])

    @property
    def row(self) -> int | None:
        """The sequence that the cursor is on, or was last on before it went to a column track."""
        return None if self._row_id is None else self.document.alignment.sequences.index_of(self._row_id)

    def reveal(self, spot: Spot) -> None:
        """Put the cursor on a sequence or track, unfolding it if need be."""
        arrangement = self.document.scene.arrangement
        if spot.item in arrangement.folded:
            arrangement.folded.discard(spot.item)
            self.document.rearranged.emit()
        if found := self._find(spot):
            view, index = found
            view.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)
            view.move_to(index.row(), index.column())

    def toggle_fold(self, row: int) -> None:
        alignment, table = self.document.alignment, self.grid.table
        items = alignment.residue_tracks.ids[alignment.tracks_of(row)].tolist()
        self.document.scene.arrangement.set_folded(items, bool(table.n_folded[row] < table.n_tracks[row]))
        self.document.rearranged.emit()

    def _find(self, spot: Spot) -> tuple[CellView, QModelIndex] | None:
        place = None if spot.item is None else self.document.alignment.locate(spot.item)
        column = self._spot.column if spot.column is None else spot.column
        for view in self.views.values():
            line = view.table.lines.find(*place) if place else None
            if spot.item is None and view is self.active and len(view.table.lines):
                line = view.currentIndex().row()
            if line is not None:
                return view, view.nearest_index(line, int(np.searchsorted(view.table.columns, column or 0)))
        return None

    @staticmethod
    def _cursor_of(view: CellView, index: QModelIndex) -> Cursor | None:
        if not index.isValid():
            return None
        return Cursor(*view.table.lines.at(index.row()), int(view.table.columns[index.column()]))

    def _take_cursor(self, band: Band) -> None:
        had_focus = self.active.hasFocus()
        self.active = view = self.views[band]
        self.setFocusProxy(view)
        if had_focus:
            view.setFocus()
        for other in self.views.values():
            if other is not view:
                other.selectionModel().clear()
        index, places = view.currentIndex(), [places for _, places in view.selected_boxes()]
        self.frame.cursor_place = index.column() if index.isValid() else None
        self.ruler.selected = places[0] if places else range(0)
        if cursor := self.cell:
            self._spot = view.table.spot(index)
            if (row := self.document.alignment.row_of(cursor.part, cursor.position)) is not None:
                self._row_id = self.document.alignment.row_id(row)
        self._repaint()
        self.cursor_moved.emit()

    def _cross_edge(self, band: Band, step: int) -> None:
        views = list(self.views.values())[::step]
        beyond = views[views.index(self.views[band]) + 1 :]
        if target := next((view for view in beyond if len(view.table.lines)), None):
            target.move_to(0 if step > 0 else len(target.table.lines), self.active.currentIndex().column())

    def _point(self, band: Band, index: QModelIndex) -> None:
        self.pointed.emit(self._cursor_of(self.views[band], index))

    def _start(self) -> None:
        alignment = self.document.alignment
        self._row_id = alignment.row_id(0) if alignment.n_rows else None
        self._spot = Spot(self._row_id, 0)
        self._rebuild()
        self.frame.bar.setValue(0)
        self.grid.verticalScrollBar().setValue(0)

    def _follow_edit(self, change: Change) -> None:
        if change & Change.LINES:
            self._rebuild()
        for view in self.views.values():
            view.table.announce_cells()
        self._scroll()
        self.cursor_moved.emit()

    def _rebuild(self) -> None:
        """Lay the lines out again, keeping the cursor on its line or else on the nearest that remains."""
        old_line, had_focus = self.active.currentIndex().row(), self.active.hasFocus()
        for view in self.views.values():
            view.table.refresh()
        self._measure_names()
        self._restyle()
        was_column_track = self.active is not self.grid and len(self.active.table.lines)
        found = self._find(self._spot) or (None if was_column_track else self._find(Spot(self._row_id)))
        view = found[0] if found else self.active if len(self.active.table.lines) else self.grid
        index = found[1] if found else view.nearest_index(old_line, self.frame.cursor_place or 0)
        view.anchor = index.row(), index.column()
        view.select(view.rectangle(view.anchor, view.anchor), index)
        if had_focus:
            view.setFocus()

    def _measure_names(self) -> None:
        self._natural_names_width = names_width(self.document.alignment, self.frame.metrics(legible=True))

    def _zoom(self) -> None:
        """Keep the cursor, if it is in sight, at the same share of the view."""
        cursor = self.grid.currentIndex()
        bars = {self.frame.bar: self.frame.cursor_place or 0, self.grid.verticalScrollBar(): cursor.row()}
        shares = {bar: (wanted - bar.value()) / bar.pageStep() for bar, wanted in bars.items()}
        self.document.preferences.zoom = self.frame.zoom
        self._measure_names()
        self._restyle()
        for bar, share in shares.items():
            if 0 <= share < 1:
                bar.setValue(bars[bar] - int(share * bar.pageStep()))

    def _restyle(self) -> None:
        frame = self.frame
        widest = max(120, round(self.width() * _MOST_NAMES_SHARE))
        frame.names_width = frame.chosen_names_width or min(self._natural_names_width, widest)
        for band, rule in self._rules.items():
            view = self.views[band]
            n_lines, height = len(view.table.lines), view.metrics.height
            view.setFixedHeight(
                math.ceil(min(n_lines, max(2, int(self.height() * _MOST_BAND_SHARE / height))) * height)
            )
            view.setVisible(n_lines > 0)
            rule.setVisible(n_lines > 0)
        self.grid.setMaximumHeight(
            min(math.ceil(len(self.grid.table.lines) * frame.metrics().height) + 6, self.maximumHeight())
        )
        self.grid.setMinimumHeight(1)
        self.strip.setVisible(self.document.preferences.conservation_plot)
        self._bar_row.setContentsMargins(
            frame.names_width, 0, self.style().pixelMetric(QStyle.PixelMetric.PM_ScrollBarExtent), 0
        )
        self._layout.activate()
        for view in self.views.values():
            view.updateGeometries()

    def _fit_columns(self) -> None:
        self.frame.fit(len(self.grid.table.columns), self.grid.viewport().width())
        self._scroll()

    def _scroll(self) -> None:
        self.strip.follow()
        self._repaint()

    def _repaint(self) -> None:
        for band, view in self.views.items():
            view.viewport().update()
            self.names[band].update()
        self.ruler.update()
        self.strip.update()

    def resizeEvent(self, event: QResizeEvent) -> None:
        self._restyle()
