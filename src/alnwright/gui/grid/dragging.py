"""Dragging selected residues sideways, and selected sequences up and down."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QObject

from alnwright.gui.document.gestures import Gesture
from alnwright.gui.document.history import Location
from alnwright.gui.grid.half import Half
from alnwright.gui.grid.names import Names
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.model.edit.gaps import slide, slide_reach
from alnwright.model.edit.primitives import Operation
from alnwright.model.edit.rows import move_rows

SORTED_VIEW = "The view is sorted. Keep that order in the file, or go back to the file's, before moving rows."


class Dragging(QObject):
    """Each move starts again from where the drag began, so that going back takes back what was pushed."""

    def __init__(self, navigator: GridNavigator, names: Names) -> None:
        super().__init__(navigator)
        self._navigator = navigator
        self._document = navigator.document
        self._gesture: Gesture | None = None
        self._rows = self._items = np.zeros(0, np.int64)
        self._columns = range(0)
        self._location = Location(None)
        self._lines = navigator.grid.table.lines
        names.grabbed.connect(lambda: self._begin("Move Sequences", names.let_go))
        names.dragged.connect(self._move)
        names.dropped.connect(self._commit)
        self.attend_to(navigator.half)

    def attend_to(self, half: Half) -> None:
        grid = half.grid
        grid.grabbed.connect(lambda: self._begin("Slide Residues", grid.let_go))
        grid.dragged.connect(self._slide)
        grid.dropped.connect(self._commit)
        grid.escaped.connect(self._abort)

    def _begin(self, title: str, let_go: Callable[[], None]) -> None:
        navigator = self._navigator
        self._gesture = self._document.gestures.begin_drag(title, let_go, navigator.location)
        self._rows = navigator.selected_rows
        self._columns = navigator.selection.columns
        self._location = navigator.location
        self._items = self._document.alignment.sequences.ids[self._rows]
        self._lines = navigator.grid.table.lines

    def _slide(self, distance: int) -> None:
        if self._gesture is None or not len(self._rows):
            return
        alignment = self._document.alignment
        moved = 0

        def as_far_as_they_go() -> Operation:
            nonlocal moved
            moved = slide_reach(alignment, self._rows, self._columns, distance)
            return slide(alignment, self._rows, self._columns, moved)

        self._gesture.show(as_far_as_they_go)
        columns = range(max(0, self._columns.start + moved), self._columns.stop + moved)
        self._navigator.select_rows(
            self._items, columns, Location(self._location.item, (self._location.column or 0) + moved)
        )

    def _move(self, line: int) -> None:
        if self._document.scene.arrangement.order is not None:
            self._document.say(SORTED_VIEW)
        elif self._gesture:
            target = int(self._lines.slice(0, max(0, line) + 1).rows[-1])
            self._gesture.show(lambda: move_rows(self._document.alignment, self._rows, target))
            self._navigator.select_rows(self._items, cursor=self._location)

    def _commit(self) -> None:
        if self._gesture:
            self._gesture.commit()

    def _abort(self) -> None:
        if self._gesture and not self._gesture.has_ended:
            self._gesture.abort()
            self._navigator.reveal(self._location)
            self._document.say("The drag is taken back")
