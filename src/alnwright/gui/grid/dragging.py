"""Dragging selected residues sideways, and selected sequences up and down."""

import numpy as np
from PySide6.QtCore import QObject

from alnwright.gui.grid.bands import Bands
from alnwright.gui.grid.names import Names
from alnwright.gui.history import Spot
from alnwright.model.gaps import slide, slide_reach
from alnwright.model.rows import move_rows

SORTED_VIEW = "The view is sorted. Keep that order in the file, or go back to the file's, before moving rows."


class Dragging(QObject):
    """Each move starts again from where the drag began, so that going back takes back what was pushed."""

    def __init__(self, bands: Bands, names: Names) -> None:
        super().__init__(bands)
        self._bands, self._document = bands, bands.document
        self._rows = self._items = np.zeros(0, np.int64)
        self._columns, self._spot, self._title = range(0), Spot(None), ""
        self._lines = bands.grid.table.lines
        for source in (bands.grid, names):
            source.grabbed.connect(self._begin)
            source.dropped.connect(self._end)
        bands.grid.dragged.connect(self._slide)
        names.dragged.connect(self._move)

    def _begin(self) -> None:
        bands = self._bands
        self._rows, self._columns, self._spot = bands.selected_rows, bands.selection.columns, bands.spot
        self._items, self._lines = self._document.alignment.sequences.ids[self._rows], bands.grid.table.lines

    def _slide(self, distance: int) -> None:
        document, self._title = self._document, "Slide Residues"
        document.try_out(None)
        if not len(self._rows):
            return
        moved = slide_reach(document.alignment, self._rows, self._columns, distance)
        document.try_out(slide(document.alignment, self._rows, self._columns, moved))
        columns = range(max(0, self._columns.start + moved), self._columns.stop + moved)
        self._bands.select_rows(self._items, columns, Spot(self._spot.item, (self._spot.column or 0) + moved))

    def _move(self, line: int) -> None:
        document, self._title = self._document, "Move Sequences"
        if document.scene.arrangement.order is not None:
            document.said.emit(SORTED_VIEW)
            return
        document.try_out(None)
        target = int(self._lines.slice(0, max(0, line) + 1).rows[-1])
        document.try_out(move_rows(document.alignment, self._rows, target))
        self._bands.select_rows(self._items, cursor=self._spot)

    def _end(self) -> None:
        self._document.keep_trial(self._title, self._spot)
