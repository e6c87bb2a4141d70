"""Typing and pasting into the grid."""

from collections.abc import Iterator

import numpy as np

from alnwright.base.errors import EditError
from alnwright.gui.document.history import Spot
from alnwright.gui.grid.navigator import Bands
from alnwright.model.edit.gaps import delete_gaps, insert_gaps
from alnwright.model.edit.primitives import Edit, Steps
from alnwright.model.edit.residues import overtype
from alnwright.model.edit.tracks import write_tracks
from alnwright.model.line_matrix import Part
from alnwright.model.symbols import TRACK_GAP, Indices

GAP = chr(TRACK_GAP)
_LOCKED = "Residues are locked. Space inserts a gap; Edit > Unlock Residues lets you type over them."


class Typist:
    """A key overtypes the cell at the cursor and moves on, or fills the selection. Raises EditError."""

    def __init__(self, bands: Bands) -> None:
        self._bands, self._document = bands, bands.document
        self._run = 0
        self._expected: Spot | None = None

    @property
    def _on_sequence(self) -> bool:
        return (cell := self._bands.cell) is not None and cell.part is Part.SEQUENCES

    def type(self, text: str) -> None:
        selection = self._bands.selection
        opens_gap = text == " " or (text in ".-" and not self._document.unlocked)
        if self._on_sequence and opens_gap:
            self.insert_gaps()
        elif not selection.is_one_cell:
            self.fill(text[0].replace(" ", GAP))
        else:
            part, position = selection.lines.at(0)
            self._go_on(
                "Typing",
                self._written(part, np.array([position]), selection.columns.start, text.replace(" ", GAP)),
                len(text),
            )

    def insert_gaps(self) -> None:
        rows, selection = self._bands.selected_rows, self._bands.selection
        operation = insert_gaps(self._document.alignment, rows, selection.columns)
        if selection.is_one_cell:
            self._go_on("Insert Gap", operation, 1)
        else:
            self._bands.apply_keeping_selection("Insert Gaps", operation)

    def fill(self, symbol: str, title: str = "Fill") -> None:
        """Fill the selected lines of the cursor's kind: its tracks, or its sequences."""
        selection, cell = self._bands.selection, self._bands.cell
        if cell:
            text = symbol * len(selection.columns)
            operation = self._written(cell.part, selection.positions(cell.part), selection.columns.start, text)
            self._document.apply(title, operation, self._bands.spot)

    def clear(self) -> None:
        if not self._on_sequence:
            self.fill(GAP, "Clear")
            return
        operation = delete_gaps(self._document.alignment, self._bands.selected_rows, self._bands.selection.columns)
        self._document.apply("Delete Gap", operation, self._bands.spot)

    def backspace(self) -> None:
        if self._bands.selection.is_one_cell:
            if self._bands.active.currentIndex().column() == 0:
                return
            self._step(-1)
        self.clear()

    def paste(self, text: str) -> None:
        """Overtype from the top left of the selection, a line of text to a line of the band."""
        view, selection = self._bands.active, self._bands.selection
        first = min(lines.start for lines, _ in view.boxes)
        texts = [line.strip() for line in text.strip().splitlines()]
        targets = view.table.lines.slice(first, first + len(texts))

        def steps() -> Iterator[Edit | str | None]:
            for (part, position), line in zip(targets, texts, strict=False):
                yield from self._written(part, np.array([position]), selection.columns.start, line)

        self._document.apply("Paste", steps(), self._bands.spot)

    def _written(self, part: Part, positions: Indices, start: int, text: str) -> Steps:
        alignment = self._document.alignment
        if part is not Part.SEQUENCES:
            return [write_tracks(alignment, part, positions, start, text)]
        if not self._document.unlocked:
            raise EditError(_LOCKED)
        return overtype(alignment, positions, start, text)

    def _go_on(self, title: str, operation: Steps, places: int) -> None:
        """Keys typed one after another along a line are one undo step."""
        self._run += self._bands.spot != self._expected
        self._document.apply(title, operation, self._bands.spot, (title, self._run))
        self._step(places)
        self._expected = self._bands.spot

    def _step(self, places: int) -> None:
        view = self._bands.active
        view.move_to(view.currentIndex().row(), view.currentIndex().column() + places)
