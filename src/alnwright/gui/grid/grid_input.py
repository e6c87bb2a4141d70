"""Typing and pasting into the grid."""

from collections.abc import Iterator
from contextlib import contextmanager

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted, some
from alnwright.gui.document.history import Location
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL
from alnwright.model.edit.gaps import delete_gaps, giving_back_columns, insert_gaps
from alnwright.model.edit.pairing import shift_brackets
from alnwright.model.edit.primitives import Edit, Steps
from alnwright.model.edit.residues import overtype
from alnwright.model.edit.tracks import PairTyping, write_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.revision import Revision
from alnwright.model.symbols import TRACK_GAP, Indices, looked_up

GAP = chr(TRACK_GAP)
_LOCKED = "Residues are locked. Space inserts a gap; Edit > Unlock Residues lets you type over them."


class GridInput:
    """A key overtypes the cell at the cursor and moves on, or fills the selection. Raises EditError."""

    def __init__(self, navigator: GridNavigator) -> None:
        self._navigator = navigator
        self._document = navigator.document
        self._series_number = 0
        self._expected: Location | None = None
        self._pair_typing: PairTyping | None = None
        self._pair_typing_state: tuple[Location, Revision] | None = None

    @property
    def _on_sequence(self) -> bool:
        cell = self._navigator.cell
        return cell is not None and cell.line_kind is LineKind.SEQUENCES

    @property
    def is_on_pairs(self) -> bool:
        """Whether all that is selected lies in one track of base pairs."""
        cell = self._navigator.cell
        is_on_track = cell is not None and self._navigator.paired_line == (cell.line_kind, cell.position)
        return is_on_track and len(self._navigator.selection.lines) == 1

    def type(self, text: str) -> None:
        selection = self._navigator.selection
        opens_gap = text == " " or (text in ".-" and not self._document.is_unlocked)
        if self._on_sequence and opens_gap:
            self.insert_gaps()
        elif not selection.is_one_cell:
            self.fill(text[0].replace(" ", GAP))
        elif self.is_on_pairs:
            self._type_into_pairs(text.replace(" ", GAP))
        else:
            line_kind, position = selection.lines.at(0)
            operation = self._written(line_kind, np.array([position]), selection.columns.start, text.replace(" ", GAP))
            self._apply_and_advance("Typing", operation, places=len(text))

    def _type_into_pairs(self, text: str) -> None:
        selection = self._navigator.selection
        start = selection.columns.start
        typing = self._ongoing_pair_typing or PairTyping(self._document.alignment, *selection.lines.at(0))
        with self._telling_of_partners("Typing", range(start, start + len(text))):
            self._apply_and_advance("Typing", [typing.write(start, text)], places=len(text))
        self._go_on_with(typing)
        self._tell_of_respelling(*selection.lines.at(0), start, text[0])

    def _tell_of_respelling(self, line_kind: LineKind, position: int, column: int, typed: str) -> None:
        """A dot or a bracket stands for any of its kind, but whoever types another symbol expects to see it."""
        shown = chr(self._document.alignment.matrices[line_kind].cells[position, column])
        if typed in ":,_-~" and shown != typed:
            self._document.say(f"This seed is kept in full WUSS notation, which has '{shown}' here, not '{typed}'")

    def insert_gaps(self) -> None:
        rows = self._navigator.selected_rows
        selection = self._navigator.selection
        operation = insert_gaps(self._document.alignment, rows, selection.columns)
        with self.telling_of_hidden_residues():
            if selection.is_one_cell:
                self._apply_and_advance("Insert Gap", operation, places=1)
            else:
                self._navigator.apply_keeping_selection("Insert Gaps", operation)

    @contextmanager
    def telling_of_hidden_residues(self) -> Iterator[None]:
        """Residues move by real columns, so with the inserts hidden one gap can take most of a row out of sight."""
        rows = self._navigator.selected_rows
        n_before = self._n_hidden_residues(rows)
        yield
        if (n_lost := self._n_hidden_residues(rows) - n_before) > 0:
            advice = "Undo takes that back, and View > Show Everything Hidden shows them."
            self._document.remark(f"{counted(n_lost, 'residue')} moved into hidden columns. {advice}")

    def _n_hidden_residues(self, rows: Indices) -> int:
        alignment = self._document.alignment
        shown = self._navigator.grid.table.columns
        if len(shown) == alignment.n_columns:
            return 0
        is_residue = looked_up(alignment.is_residue, alignment.sequences.cells[rows])
        return int(np.count_nonzero(is_residue) - np.count_nonzero(is_residue[:, shown]))

    def fill(self, symbol: str, title: str = "Fill") -> None:
        """Fill the selected lines of the cursor's kind: its tracks, or its sequences."""
        selection = self._navigator.selection
        cell = self._navigator.cell
        if cell:
            text = symbol * len(selection.columns)
            operation = self._written(
                cell.line_kind, selection.positions(cell.line_kind), selection.columns.start, text
            )
            with self._telling_of_partners(title, selection.columns):
                self._document.apply(title, operation, self._navigator.location)

    def clear(self) -> None:
        if not self._on_sequence:
            self.fill(GAP, "Clear")
            return
        alignment = self._document.alignment
        steps = delete_gaps(alignment, self._navigator.selected_rows, self._navigator.selection.columns)
        with self.telling_of_hidden_residues():
            self._document.apply("Delete Gap", giving_back_columns(alignment, steps), self._navigator.location)

    def backspace(self) -> None:
        if self._navigator.selection.is_one_cell:
            if self._navigator.active.currentIndex().column() == 0:
                return
            typing = self._ongoing_pair_typing
            self._step(-1)
            column = self._navigator.selection.columns.start
            if typing and typing.has_typed(column):  # Taking back a slip must not cost the bracket that it closed.
                self._document.apply("Clear", typing.write(column, GAP), self._navigator.location)
                self._go_on_with(typing)
                return
        self.clear()

    def shift_brackets(self, direction: int) -> None:
        """The selection goes with them, so that the key can be pressed again."""
        navigator = self._navigator
        if (line := navigator.paired_line) is None:
            return
        shift = shift_brackets(self._document.alignment, *line, navigator.selection.columns, direction)
        self._document.apply("Shift Bracket", shift.edit, navigator.location)
        view = navigator.active
        first, last = np.searchsorted(view.table.columns, [shift.columns[0], shift.columns[-1]]).tolist()
        view.move_to(view.currentIndex().row(), first)
        view.move_to(view.currentIndex().row(), last, extend=True)
        if shift.n_pushed:
            self._document.say(f"Shift Bracket: also pushed {counted(shift.n_pushed, 'bracket')} along")

    def paste(self, text: str) -> None:
        """Overtype from the top left of the selection, a line of text to a line of the band."""
        view = self._navigator.active
        selection = self._navigator.selection
        first = min(lines.start for lines, _ in view.boxes)
        texts = [line.strip() for line in text.strip().splitlines()]
        targets = view.table.lines.slice(first, len(view.table.lines)).stored().slice(0, len(texts))

        def steps() -> Iterator[Edit | str | None]:
            for (line_kind, position), line in zip(targets, texts, strict=False):
                yield from self._written(line_kind, np.array([position]), selection.columns.start, line)

        start = selection.columns.start
        with self._telling_of_partners("Paste", range(start, start + max(map(len, texts), default=0))):
            self._document.apply("Paste", steps(), self._navigator.location)

    @contextmanager
    def _telling_of_partners(self, title: str, written: range) -> Iterator[None]:
        """Those that go with the brackets cleared on the cursor's track are seldom in sight."""
        line = self._navigator.paired_line if self.is_on_pairs else None
        if line is None:
            yield
            return
        line_kind, position = line
        alignment = self._document.alignment
        had_bracket = IS_PAIR_SYMBOL[alignment.matrices[line_kind].cells[position]]
        yield
        lost = np.flatnonzero(had_bracket & ~IS_PAIR_SYMBOL[alignment.matrices[line_kind].cells[position]])
        if numbers := [f"{column + 1:,}" for column in lost.tolist() if column not in written]:
            self._document.say(f"{title}: also unpaired {'column' if len(numbers) == 1 else 'columns'} {some(numbers)}")

    @property
    def _ongoing_pair_typing(self) -> PairTyping | None:
        """None once the cursor has been moved, or anything else has been edited or undone."""
        state = self._navigator.location, self._document.alignment.revision
        return self._pair_typing if state == self._pair_typing_state else None

    def _go_on_with(self, typing: PairTyping) -> None:
        self._pair_typing = typing
        self._pair_typing_state = self._navigator.location, self._document.alignment.revision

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
