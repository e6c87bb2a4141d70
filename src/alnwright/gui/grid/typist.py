"""Typing into the grid."""

from alnwright.gui.grid.pane import Pane
from alnwright.gui.history import Spot
from alnwright.model.annotate import write_tracks
from alnwright.model.sheet import Part
from alnwright.model.symbols import TRACK_GAP

GAP = chr(TRACK_GAP)


class Typist:
    """One key overtypes the cell at the cursor and moves on, or fills the selection. Raises EditError."""

    def __init__(self, pane: Pane) -> None:
        self._pane = pane
        self._run = 0
        self._expected: Spot | None = None

    def type(self, text: str) -> None:
        text = text.replace(" ", GAP)
        if not self._pane.selection.is_one_cell:
            self.fill(text[0], "Fill")
            return
        # Keys typed one after another along a line are one undo step.
        self._run += self._pane.spot != self._expected
        self._write(text, "Typing", ("typing", self._run))
        self._step(len(text))
        self._expected = self._pane.spot

    def fill(self, symbol: str, title: str) -> None:
        self._write(symbol * len(self._pane.selection.columns), title)

    def clear(self) -> None:
        self.fill(GAP, "Clear")

    def backspace(self) -> None:
        if self._pane.selection.is_one_cell:
            if self._pane.active.currentIndex().column() == 0:
                return
            self._step(-1)
        self.clear()

    def _write(self, text: str, title: str, gesture: object = None) -> None:
        pane = self._pane
        selection = pane.selection
        part = selection.track_part or Part.SEQUENCES
        edit = write_tracks(pane.document.alignment, part, selection.positions(part), selection.columns.start, text)
        pane.document.apply(title, edit, pane.spot, gesture)

    def _step(self, places: int) -> None:
        view = self._pane.active
        view.move_to(view.currentIndex().row(), view.currentIndex().column() + places)
