"""The three bands of an alignment, and the one cursor and selection among them."""

from collections.abc import Sequence
from dataclasses import replace
from functools import partial

import numpy as np
from PySide6.QtCore import QItemSelection, QModelIndex, QObject, Signal
from PySide6.QtWidgets import QAbstractItemView, QWidget

from alnwright.gui.document.document import Document
from alnwright.gui.document.history import Location
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.half import Half
from alnwright.gui.grid.selection import Cell, Selection
from alnwright.gui.grid.table_model import Band
from alnwright.model.edit.primitives import Edit, Steps
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices, runs_of
from alnwright.viewing.partners import partners_of
from alnwright.viewing.same_protein import rows_named_like


def cell_at(view: CellView, index: QModelIndex) -> Cell | None:
    if not index.isValid():
        return None
    return Cell(*view.table.lines.at(index.row()), int(view.table.columns[index.column()]))


class GridNavigator(QObject):
    """Knows which half and band have the cursor, and keeps it on its cell through edits and rearrangements."""

    cursor_moved = Signal()

    def __init__(self, document: Document, half: Half, parent: QWidget) -> None:
        super().__init__(parent)
        self.document = document
        self.halves = [half]
        self.half = half
        """The one that has the cursor."""
        self.active = half.grid
        self.location = Location(None)
        self._row_id: int | None = None
        self._column_id: int | None = None
        self._former_column_id: int | None = None
        self.rows_of_clicked_name: Indices = np.zeros(0, np.int64)
        """While just one sequence is selected by its name, all rows of its protein."""
        self._attend_to(half)

    def _attend_to(self, half: Half) -> None:
        for band, view in half.views.items():
            view.cursor_moved.connect(partial(self._take_cursor, half, band))
            view.left_by_edge.connect(partial(self._cross_edge, band))

    def add_half(self, second: Half) -> None:
        (first,) = self.halves
        self.halves = [first, second]
        for band, view in second.views.items():
            view.setSelectionModel(first.views[band].selectionModel())
        self._attend_to(second)
        self._enter(first)
        self._take_cursor(first, self.active.table.band)

    def remove_half(self) -> None:
        first, second = self.halves
        for view in second.views.values():
            view.blockSignals(True)
        self.halves = [first]
        self._enter(first)
        self._take_cursor(first, self.active.table.band)

    @property
    def views(self) -> dict[Band, CellView]:
        return self.half.views

    @property
    def grid(self) -> CellView:
        return self.half.grid

    @property
    def cell(self) -> Cell | None:
        """Where the cursor is; None in an alignment without cells."""
        return cell_at(self.active, self.active.currentIndex())

    @property
    def selection(self) -> Selection:
        return Selection.of(self.active)

    @property
    def selected_rows(self) -> Indices:
        """The sequences that are selected, or that have a selected track."""
        alignment = self.document.alignment
        selection = self.selection
        is_chosen = np.zeros(alignment.n_rows, np.bool_)
        is_chosen[selection.lines.rows] = True
        if len(tracks := selection.positions(LineKind.RESIDUE_TRACKS)):
            is_chosen[alignment.sequences.indices_of(alignment.residue_tracks.owners[tracks])] = True
        return np.flatnonzero(is_chosen)

    @property
    def row(self) -> int | None:
        """The sequence that the cursor is on, or was last on before it went to a column track."""
        return None if self._row_id is None else self.document.alignment.sequences.index_of(self._row_id)

    @property
    def column_in_sight(self) -> int:
        """The cursor's column, or the first visible one when the cursor has been scrolled away."""
        frame = self.half.frame
        place = frame.cursor_place or 0
        return int(self.grid.table.columns[place if frame.shows(place) else frame.first])

    @property
    def paired_line(self) -> tuple[LineKind, int] | None:
        """The track whose pairs commands act on: the cursor's if it holds pairs, else the one that is shown."""
        scene = self.document.scene
        cell = self.cell
        if cell and cell.line_kind is not LineKind.SEQUENCES and scene.track_kind(cell.line_kind, cell.position).paired:
            return cell.line_kind, cell.position
        track = scene.paired_track()
        return None if track is None else (LineKind.COLUMN_TRACKS, track)

    @property
    def partner(self) -> int | None:
        """The column that pairs with the cursor's. Of several, the one that it came from, so that a jump leads back."""
        cell = self.cell
        if cell is None:
            return None
        column_ids = self.document.alignment.column_ids
        columns = [partner.column for partner in partners_of(self.document.scene, *cell)]
        return min(columns, key=lambda column: column_ids[column] != self._former_column_id, default=None)

    def reveal(self, location: Location, half: Half | None = None) -> None:
        """Put the cursor on a sequence or track, showing it again if it was collapsed or hidden.

        In a split view the cursor goes to `half`; without one, it crosses over if only the other shows the column.
        """
        alignment = self.document.alignment
        arrangement = self.document.scene.arrangement
        line = None if location.item is None else alignment.locate(location.item)
        row = alignment.row_of(*line) if line else None
        owner = None if row is None else alignment.row_id(row)
        is_column_hidden = (
            location.column is not None
            and location.column < alignment.n_columns
            and location.column not in self.grid.table.columns
        )
        if location.item in arrangement.collapsed or owner in arrangement.hidden_rows or is_column_hidden:
            self.document.view.arrange(
                replace(
                    arrangement.with_all_columns() if is_column_hidden else arrangement,
                    collapsed=arrangement.collapsed - {location.item},
                    hidden_rows=arrangement.hidden_rows - {owner},
                )
            )
        if found := self._find(location):
            view, index = found
            showing = (each for each in (self.half, *self.halves) if each.frame.shows(index.column()))
            view = (half or next(showing, self.half)).views[view.table.band]
            view.scrollTo(index, QAbstractItemView.ScrollHint.PositionAtCenter)
            view.move_to(index.row(), index.column())

    def reveal_pair(self, item: int, left: int, right: int) -> None:
        """On its 5' side unless that is hidden, and in the first half, so that a split shows 5' and 3' in order."""
        column, partner = (left, right) if left in self.grid.table.columns else (right, left)
        first = self.halves[0]
        with first.frame.held():
            self.reveal(Location(item, column), first)
            self._former_column_id = int(self.document.alignment.column_ids[partner])
            self._take_cursor(first, Band.GRID)

    @property
    def other_half(self) -> Half:
        """The one without the cursor, if the view is split."""
        return self.halves[-1] if self.half is self.halves[0] else self.halves[0]

    def select_rows(
        self, items: Sequence[int] | Indices, columns: range | None = None, cursor: Location | None = None
    ) -> None:
        """Select sequences by id with their shown tracks between, in some columns or in all."""
        alignment = self.document.alignment
        grid = self.grid
        lines = grid.table.lines
        shown = grid.table.columns
        is_chosen = np.isin(alignment.sequences.ids, items)[lines.rows]
        if columns is None:
            first, stop = 0, len(shown)
        else:
            first, stop = np.searchsorted(shown, [columns.start, columns.stop]).tolist()
        runs = [lines.sequences[[start, end - 1]].tolist() for start, end in runs_of(is_chosen)]
        if not runs:
            return
        index = self._find_in_grid(cursor) if cursor else None
        selection = QItemSelection()
        for top, last in runs:
            # A cursor on a track of the last row must stay within the selection, which is what keys act on.
            if index is not None and index.row() > last and not len(lines.slice(last + 1, index.row() + 1).rows):
                last = index.row()
            selection.select(grid.nearest_index(top, first), grid.nearest_index(last, max(first, stop - 1)))
        first_line = runs[0][0]
        if index is None:
            index = grid.nearest_index(first_line, first if columns else grid.frame.first)
        grid.anchor = first_line, first
        grid.select(selection, index, by_name=columns is None)
        grid.scrollTo(index)

    def apply_keeping_selection(self, title: str, operation: "Edit | Steps | None") -> None:
        """The same sequences and columns are selected afterwards."""
        items = self.document.alignment.sequences.ids[self.selected_rows]
        location = self.location
        columns = None if self.active.has_names_selected else self.selection.columns
        self.document.apply(title, operation, location)
        self.select_rows(items, columns, location)

    def toggle_tracks(self, row: int) -> None:
        alignment = self.document.alignment
        table = self.grid.table
        items = alignment.residue_tracks.ids[alignment.tracks_of(row)].tolist()
        is_any_shown = bool(table.n_collapsed[row] < table.n_tracks[row])
        self.document.view.arrange(self.document.scene.arrangement.with_collapsed(items, is_any_shown))

    def restart(self) -> None:
        alignment = self.document.alignment
        self._row_id = alignment.row_id(0) if alignment.n_rows else None
        self._column_id = None
        self.location = Location(self._row_id, 0)
        self._enter(self.halves[0])
        self.rebuild()

    def rebuild(self, has_same_lines: bool = False) -> None:
        """Lay the lines out again, keeping the cursor on its cell or else on the nearest that remains."""
        old_line, old_place = self.active.currentIndex().row(), self.half.frame.cursor_place or 0
        for half in self.halves:
            half.frame.cursor_place = half.frame.partner_place = None
        columns = self.document.scene.arrangement.columns(self.document.alignment)
        for view in self.views.values():
            view.table.refresh(columns, has_same_lines)
        same_column = np.flatnonzero(self.document.alignment.column_ids == self._column_id)
        column = int(same_column[0]) if len(same_column) else self.location.column
        stays_in_band = self.active is not self.grid and len(self.active.table.lines)
        found = self._find(Location(self.location.item, column)) if self.location.item is not None else None
        if not found and not stays_in_band and self._row_id is not None:
            found = self._find(Location(self._row_id, column))
        if found:
            view, index = found
        else:
            view = self.active if stays_in_band else self.grid
            index = view.nearest_index(old_line, old_place)
        view.anchor = index.row(), index.column()
        view.select(view.rectangle(view.anchor, view.anchor), index)

    def follow_cells(self) -> None:
        for view in self.views.values():
            view.table.announce_cells()
        self._take_cursor(self.half, self.active.table.band)

    def _find(self, location: Location) -> tuple[CellView, QModelIndex] | None:
        in_alignment = None if location.item is None else self.document.alignment.locate(location.item)
        column = self.location.column if location.column is None else location.column
        for view in self.views.values():
            line = view.table.lines.find(*in_alignment) if in_alignment else None
            if location.item is None and view is self.active and len(view.table.lines):
                line = view.currentIndex().row()
            if line is not None:
                return view, view.nearest_index(line, int(np.searchsorted(view.table.columns, column or 0)))
        return None

    def _find_in_grid(self, location: Location) -> QModelIndex | None:
        found = self._find(location)
        if found is None:
            return None
        view, index = found
        return index if view is self.grid else None

    def _enter(self, half: Half) -> None:
        self.half = half
        self.active = half.views[self.active.table.band]
        for view in half.views.values():
            view.setFocusProxy(None)  # type: ignore[arg-type]
        for each in self.halves:
            each.frame.has_cursor = each is half
            each.frame.is_split = len(self.halves) > 1
            each.frame.is_last = each is self.halves[-1]
            if each is not half:  # Keys go to the cursor, whatever was given the focus.
                for band, view in each.views.items():
                    view.setFocusProxy(half.views[band])

    def _take_cursor(self, half: Half, band: Band) -> None:
        if half is not self.half:
            self._enter(half)
        self.active = view = self.views[band]
        for other in self.views.values():
            if other is not view:
                other.selectionModel().clear()
        index = view.currentIndex()
        alignment = self.document.alignment
        for each in self.halves:
            each.views[band].anchor = view.anchor
            each.views[band].has_names_selected = view.has_names_selected
            each.frame.cursor_place = index.column() if index.isValid() else None
            each.frame.selected_places = view.boxes[0][1] if view.boxes else range(0)
        if cell := self.cell:
            self.location = view.table.location(index)
            column_id = int(alignment.column_ids[cell.column])
            if column_id != self._column_id:
                self._former_column_id = self._column_id
                self._column_id = column_id
            if (row := alignment.row_of(cell.line_kind, cell.position)) is not None:
                self._row_id = alignment.row_id(row)
            elif self.document.scene.track_kind(cell.line_kind, cell.position).paired:
                self.document.view.show_pairs_of(int(alignment.column_tracks.ids[cell.position]))
        partner = self.partner
        places = [] if partner is None else np.flatnonzero(view.table.columns == partner).tolist()
        for each in self.halves:
            each.frame.partner_place = places[0] if places else None
        self.rows_of_clicked_name = self._rows_of_selected_name()
        self.cursor_moved.emit()

    def _rows_of_selected_name(self) -> Indices:
        view = self.active
        cell = self.cell
        is_one_name = view.has_names_selected and sum(len(lines) for lines, _ in view.boxes) == 1
        if is_one_name and cell and cell.line_kind is LineKind.SEQUENCES:
            return rows_named_like(self.document.alignment, cell.position)
        return np.zeros(0, np.int64)

    def _cross_edge(self, band: Band, step: int) -> None:
        views = list(self.views.values())[::step]
        beyond = views[views.index(self.views[band]) + 1 :]
        target = next((view for view in beyond if len(view.table.lines)), None)
        if target:
            target.move_to(0 if step > 0 else len(target.table.lines), self.active.currentIndex().column())
