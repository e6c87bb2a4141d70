"""The find field of the toolbar."""

from collections.abc import Iterator
from contextlib import suppress
from itertools import chain
from typing import TYPE_CHECKING

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from alnwright.analysis.search import NamePattern, PatternError, ResiduePattern, SlowPatternError
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.plain import choice_box, line_edit, row_of
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


class Finder(QWidget):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self.field, self.kind = (
            line_edit(),
            choice_box({"Names or residues": None, "Names": "names", "Residues": "residues"}),
        )
        self.field.setPlaceholderText("Find")
        self.field.setClearButtonEnabled(True)
        self.field.setToolTip("Part of a name, with * and ?; or residues as a regular expression with IUPAC codes")
        self.field.setFixedWidth(190)
        self.setLayout(row := row_of(self.field, self.kind))
        row.setContentsMargins(0, 0, 6, 0)
        self._verdict_timer = QTimer(self, singleShot=True, interval=100)
        self._verdict_timer.timeout.connect(self._report_slow_pattern)
        self.field.textChanged.connect(self._highlight)
        self.kind.currentIndexChanged.connect(self._highlight)

    def begin(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            step = -1 if event.modifiers() & Qt.KeyboardModifier.ShiftModifier else 1
            self._window.menus.run(lambda window: self.step(step))
        elif event.key() == Qt.Key.Key_Escape:
            self._window.tab.setFocus()

    def _residue_pattern(self) -> ResiduePattern | None:
        if not self.field.text().strip() or self.kind.currentData() == "names":
            return None
        try:
            return ResiduePattern(self.field.text(), self._window.alignment.alphabet)
        except PatternError as error:
            if self.kind.currentData() == "residues":
                self._window.status.say(str(error))
            return None

    def _highlight(self) -> None:
        if self._window.has_tab:
            self._window.document.scene.pattern = self._residue_pattern()
            self._window.document.restyled.emit()
            self._verdict_timer.start()

    def _report_slow_pattern(self) -> None:
        """Painting is what finds that out."""
        if self._window.has_tab and (pattern := self._window.document.scene.pattern) and pattern.is_too_slow:
            self._window.status.say(str(SlowPatternError()))

    def _matches(self, rows: list[int], step: int, progress: Progress) -> Iterator[tuple[int, range | None]]:
        """Each row with the columns of a match, or with None where its name matches."""
        alignment, pattern = self._alignment, self._pattern
        for number, row in enumerate(rows):
            progress(number / len(rows))  # At each row, since one may take up to a second.
            named = [None] if self._names and self._names.matches(alignment.names[row]) else []
            found = [*named, *(pattern.matches_in_row(alignment, row) if pattern else ())]
            yield from ((row, columns) for columns in found[::step])

    def _prepare(self) -> list[int]:
        """Fix what is looked for, as the search leaves the window's thread. Returns the rows in the order shown."""
        text, lines = self.field.text().strip(), self._window.pane.grid.table.lines
        self._alignment, self._pattern = self._window.alignment, self._residue_pattern()
        self._names = NamePattern(text) if text and self.kind.currentData() != "residues" else None
        return [int(row) for row in lines.rows]

    def step(self, step: int) -> None:
        window, rows = self._window, self._prepare()[::step]
        navigator, start = window.navigator, window.navigator.row
        columns = navigator.selection.columns
        here = -1 if len(columns) == window.alignment.n_columns else columns.start
        turn = rows.index(start) if start in rows else 0

        def search(progress: Progress) -> tuple[int, range | None] | None:
            in_this_row = self._matches(rows[turn : turn + 1], step, progress)
            ahead = (match for match in in_this_row if ((match[1].start if match[1] else -1) - here) * step > 0)
            return next(chain(ahead, self._matches(rows[turn + 1 :] + rows[: turn + 1], step, progress)), None)

        with suppress(Cancelled):
            if match := run_with_progress(window, "Searching…", search):
                item = window.alignment.row_id(match[0])
                navigator.reveal(Location(item, match[1].start if match[1] else None))
                navigator.select_rows([item], match[1])
            else:
                window.status.say(f"No match for {self.field.text()!r}")

    def select_all(self) -> None:
        window, rows = self._window, self._prepare()
        found = run_with_progress(
            window, "Searching…", lambda progress: {row for row, _ in self._matches(rows, 1, progress)}
        )
        window.navigator.select_rows(window.alignment.sequences.ids[sorted(found)])
        window.status.say(f"{counted(len(found), 'sequence')} with a match")
