"""Typing and pasting into the grid."""

from collections.abc import Iterator

import numpy as np

from alnwright.base.errors import EditError
from alnwright.gui.document.history import Location
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.model.edit.gaps import delete_gaps, insert_gaps
from alnwright.model.edit.primitives import Edit, Steps
from alnwright.model.edit.residues import overtype
from alnwright.model.edit.tracks import write_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import TRACK_GAP, Indices

GAP = chr(TRACK_GAP)
_LOCKED = "Residues are locked. Space inserts a gap; Edit > Unlock Residues lets you type over them."


class GridInput:
    """A key overtypes the cell at the cursor and moves on, or fills the selection. Raises EditError."""

    def __init__(self, navigator: GridNavigator) -> None:
        self._navigator = navigator
        self._document = navigator.document
        self._series_number = 0
        self._expected: Location | None = None

    @property
    def _on_sequence(self) -> bool:
        cell = self._navigator.cell
        return cell is not None and cell.line_kind is LineKind.SEQUENCES

    def type(self, text: str) -> None:
        selection = self._navigator.selection
        opens_gap = text == " " or (text in ".-" and not self._document.is_unlocked)
        if self._on_sequence and opens_gap:
            self.insert_gaps()
        elif not selection.is_one_cell:
            self.fill(text[0].replace(" ", GAP))
        else:
            line_kind, position = selection.lines.at(0)
            operation = self._written(line_kind, np.array([position]), selection.columns.start, text.replace(" ", GAP))
            self._apply_and_advance("Typing", operation, places=len(text))

    def insert_gaps(self) -> None:
        rows = self._navigator.selected_rows
        selection = self._navigator.selection
        operation = insert_gaps(self._document.alignment, rows, selection.columns)
        if selection.is_one_cell:
            self._apply_and_advance("Insert Gap", operation, places=1)
        else:
            self._navigator.apply_keeping_selection("Insert Gaps", operation)

    def fill(self, symbol: str, title: str = "Fill") -> None:
        """Fill the selected lines of the cursor's kind: its tracks, or its sequences."""
        selection = self._navigator.selection
        cell = self._navigator.cell
        if cell:
            text = symbol * len(selection.columns)
            operation = self._written(
                cell.line_kind, selection.positions(cell.line_kind), selection.columns.start, text
            )
            self._document.apply(title, operation, self._navigator.location)

    def clear(self) -> None:
        if not self._on_sequence:
            self.fill(GAP, "Clear")
            return
        operation = delete_gaps(
            self._document.alignment, self._navigator.selected_rows, self._navigator.selection.columns
        )
        self._document.apply("Delete Gap", operation, self._navigator.location)

    def backspace(self) -> None:
        if self._navigator.selection.is_one_cell:
            if self._navigator.active.currentIndex().column() == 0:
                return
            self._step(-1)
        self.clear()

    def paste(self, text: str) -> None:
        """Overtype from the top left of the selection, a line of text to a line of the band."""
        view = self._navigator.active
        selection = self._navigator.selection
        first = min(lines.start for lines, _ in view.boxes)
        texts = [line.strip() for line in text.strip().splitlines()]
        targets = view.table.lines.slice(first, first + len(texts))

        def steps() -> Iterator[Edit | str | None]:
            for (line_kind, position), line in zip(targets, texts, strict=False):
                yield from self._written(line_kind, np.array([position]), selection.columns.start, line)

        self._document.apply("Paste", steps(), self._navigator.location)

    def _written(self, line_kind: LineKind, positions: Indices, start: int, text: str) -> Steps:
        alignment = self._document.alignment
        if line_kind is not LineKind.SEQUENCES:
            return [write_tracks(alignment, line_kind, positions, start, text)]
        if not self._document.is_unlocked:
            raise EditError(_LOCKED)
        return overtype(alignment, positions, start, text)

    def _apply_and_advance(self, title: str, operation: Steps, places: int) -> None:
        """Keys typed one after another along a line are one undo step."""
        if self._navigator.location != self._expected:
            self._series_number += 1
        series = title, self._series_number
        self._document.apply(title, operation, self._navigator.location, series)
        self._step(places)
        self._expected = self._navigator.location

    def _step(self, places: int) -> None:
        view = self._navigator.active
        view.move_to(view.currentIndex().row(), view.currentIndex().column() + places)
