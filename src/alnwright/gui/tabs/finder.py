"""The find field of the toolbar."""

from collections.abc import Iterator
from itertools import chain
from typing import NamedTuple

from PySide6.QtCore import Qt, QTimer, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QWidget

from alnwright.analysis.search import NamePattern, PatternError, ResiduePattern, SlowPatternError, reverse_complement
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.grid.half import Half
from alnwright.gui.tabs.workspace import Workspace
from alnwright.gui.widgets.plain import choice_box, line_edit, row_of
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.alignment import Alignment

_NAMES, _RESIDUES = "names", "residues"


class _Match(NamedTuple):
    row: int
    columns: range | None
    """None where the name matches."""

    @property
    def start(self) -> int:
        return self.columns.start if self.columns else -1


class _Search(NamedTuple):
    """What is looked for, fixed before the search leaves the window's thread."""

    alignment: Alignment
    names: NamePattern | None
    residues: ResiduePattern | None
    fault: str
    """Why the text is no pattern of residues, if it was to be one."""

    def matches(self, rows: list[int], step: int, progress: Progress) -> Iterator[_Match]:
        for number, row in enumerate(rows):
            progress(number / len(rows))  # At each row, since one may take up to a second.
            found = []
            if self.names and self.names.matches(self.alignment.names[row]):
                found.append(_Match(row, None))
            if self.residues:
                found += [_Match(row, columns) for columns in self.residues.matches_in_row(self.alignment, row)]
            yield from found[::step]


class Finder(QWidget):
    """Owns the text that is looked for, and finds it in whichever tab is the current one."""

    action_wanted = Signal(str)

    def __init__(self, workspace: Workspace) -> None:
        super().__init__()
        self._workspace = workspace
        self.field = line_edit()
        self.field.setPlaceholderText("Find")
        self.field.setClearButtonEnabled(True)
        self.field.setToolTip("Part of a name, with * and ?; or residues as a regular expression with IUPAC codes")
        self.field.setFixedWidth(190)
        self.kind = choice_box({"Names or residues": None, "Names": _NAMES, "Residues": _RESIDUES})
        layout = row_of(self.field, self.kind)
        layout.setContentsMargins(0, 0, 6, 0)
        self.setLayout(layout)
        self._verdict_timer = QTimer(self, singleShot=True, interval=100)
        self._verdict_timer.timeout.connect(self._report_slow_pattern)
        self._kind_to_restore: int | None = None
        self.field.textEdited.connect(self._restore_kind)
        self.kind.activated.connect(self._keep_kind)
        self.field.textChanged.connect(self._highlight)
        self.kind.currentIndexChanged.connect(self._highlight)

    def begin(self) -> None:
        self.field.setFocus()
        self.field.selectAll()

    def step(self, step: int) -> None:
        """Go to the next match, or with a `step` of -1 to the one before."""
        search = self._search()
        navigator = self._workspace.tab.navigator
        rows = self._shown_rows()[::step]
        selected = navigator.selection.columns
        here = -1 if len(selected) == search.alignment.n_columns else selected.start
        current = rows.index(navigator.row) if navigator.row in rows else 0

        def work(progress: Progress) -> _Match | None:
            in_this_row = search.matches(rows[current : current + 1], step, progress)
            ahead = (match for match in in_this_row if (match.start - here) * step > 0)
            round_to_this_row = rows[current + 1 :] + rows[: current + 1]
            return next(chain(ahead, search.matches(round_to_this_row, step, progress)), None)

        if match := run_with_progress(self, "Searching…", work):
            self._show(match)
        else:
            self._workspace.say(f"No match for {self.field.text()!r}. {search.fault}".removesuffix(". "))

    def find_reverse_complement(self, with_wobble: bool) -> None:
        """Of the selected residues of the cursor's row. It goes to the nearest match in that row. Raises EditError."""
        navigator = self._workspace.tab.navigator
        alignment = navigator.document.alignment
        row = navigator.row or 0
        selected = navigator.selection.columns
        cells = alignment.sequences.cells[row, selected.start : selected.stop]
        residues = cells[alignment.is_residue[cells]].tobytes().decode("latin-1")
        if len(residues) < 2:
            raise EditError("Select two or more residues of a sequence first.")
        text = reverse_complement(residues, alignment.alphabet, with_wobble)
        matches = ResiduePattern(text, alignment.alphabet, may_overlap=True).matches_in_row(alignment, row)
        if not self._is_reverse_complement:
            self._kind_to_restore = self.kind.currentIndex()
        self.kind.setCurrentIndex(self.kind.findData(_RESIDUES))
        self.field.setText(text)
        self._highlight()  # The field may have had this text for another tab.
        # A stretch cannot pair with itself.
        apart = [match for match in matches if match.stop <= selected.start or match.start >= selected.stop]
        if apart:
            nearest = min(apart, key=lambda match: max(match.start - selected.stop, selected.start - match.stop))
            self._show(_Match(row, nearest), navigator.other_half)
        count = {0: "No match", 1: "1 match"}.get(len(apart), f"{len(apart):,} matches")
        self._workspace.say(f"{count} elsewhere in this row. F3 goes to the next.")

    def _show(self, match: _Match, half: Half | None = None) -> None:
        navigator = self._workspace.tab.navigator
        item = navigator.document.alignment.row_id(match.row)
        split = self._workspace.tab.pane.split
        location = Location(item, match.start if match.columns else None)
        if split and self._is_reverse_complement:
            # The other half goes on showing the stretch that the match is to pair with.
            with split.paused():
                navigator.reveal(location, half or navigator.half)
                navigator.select_rows([item], match.columns)
        else:
            navigator.reveal(location)
            navigator.select_rows([item], match.columns)

    @property
    def _is_reverse_complement(self) -> bool:
        return self._kind_to_restore is not None

    def _restore_kind(self) -> None:
        """The next thing that is typed is looked for as it was before the reverse complement."""
        if self._kind_to_restore is not None:
            self.kind.setCurrentIndex(self._kind_to_restore)
        self._keep_kind()

    def _keep_kind(self) -> None:
        self._kind_to_restore = None

    def select_all(self) -> None:
        search = self._search()
        rows = self._shown_rows()
        found = run_with_progress(
            self, "Searching…", lambda progress: {match.row for match in search.matches(rows, 1, progress)}
        )
        self._workspace.tab.navigator.select_rows(search.alignment.sequences.ids[sorted(found)])
        self._workspace.say(f"{counted(len(found), 'sequence')} with a match")

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            goes_back = event.modifiers() & Qt.KeyboardModifier.ShiftModifier
            self.action_wanted.emit("select.find_previous" if goes_back else "select.find_next")
        elif event.key() == Qt.Key.Key_Escape:
            self._workspace.tab.setFocus()

    def _shown_rows(self) -> list[int]:
        return [int(row) for row in self._workspace.tab.pane.grid.table.lines.rows]

    def _search(self) -> _Search:
        text = self.field.text().strip()
        names = NamePattern(text) if text and self.kind.currentData() != _RESIDUES else None
        alignment = self._workspace.tab.document.alignment
        if not text or self.kind.currentData() == _NAMES:
            return _Search(alignment, names, residues=None, fault="")
        try:
            # A helix may slip by a base or two, so each register of a complement is a match of its own.
            residues = ResiduePattern(text, alignment.alphabet, may_overlap=self._is_reverse_complement)
            return _Search(alignment, names, residues, fault="")
        except PatternError as error:
            return _Search(alignment, names, residues=None, fault=str(error))

    def _highlight(self) -> None:
        if not self._workspace.has_tab:
            return
        search = self._search()
        if search.fault and not search.names:
            self._workspace.say(search.fault)
        self._workspace.tab.document.view.highlight(search.residues)
        self._verdict_timer.start()

    def _report_slow_pattern(self) -> None:
        """Painting is what finds that out."""
        pattern = self._workspace.tab.document.scene.marks.pattern if self._workspace.has_tab else None
        if pattern and pattern.is_too_slow:
            self._workspace.say(str(SlowPatternError()))
