"""The status line."""

from collections.abc import Iterator

from PySide6.QtCore import Signal
from PySide6.QtGui import QAccessible, QAccessibleAnnouncementEvent
from PySide6.QtWidgets import QStatusBar

from alnwright.base.wording import counted, printable
from alnwright.gui.grid.selection import Cell
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.widgets.plain import tool_button
from alnwright.gui.widgets.plain_text import ElidedLabel, plain_label
from alnwright.model.problems import tally
from alnwright.model.ranges import split_name
from alnwright.viewing.readout import status_text

_REMARK_MILLISECONDS = 6000


class StatusLine(QStatusBar):
    """Shows the last message, the cell at the mouse or cursor, the tally of problems and the alignment's shape."""

    problems_clicked = Signal()

    def __init__(self) -> None:
        super().__init__(sizeGripEnabled=False)
        self.readout = ElidedLabel()
        self.shape = plain_label(muted=True)
        self.readout.setContentsMargins(6, 0, 0, 0)
        self.shape.setContentsMargins(8, 0, 6, 0)
        self.problems = tool_button("Show the problems")
        self.problems.clicked.connect(self.problems_clicked)
        # Qt's own place for a message would hide the readout, which is needed most just after an edit.
        self._message = ElidedLabel(asks_for_room=True)
        self._message.setContentsMargins(6, 0, 18, 0)
        self._message.setForegroundRole(self.palette().ColorRole.Link)
        self._message.hide()
        self.messageChanged.connect(self._show_message)
        self.addPermanentWidget(self._message)
        self.addPermanentWidget(self.readout, stretch=1)
        self.addPermanentWidget(self.problems)
        self.addPermanentWidget(self.shape)

    def _show_message(self, text: str) -> None:
        self._message.setText(printable(text))
        self._message.setVisible(bool(text))

    def say(self, text: str) -> None:
        self.showMessage(text, _REMARK_MILLISECONDS)

    def show_cell(self, tab: Tab, cell: Cell | None) -> None:
        """Describe a cell, or the cursor's when there is none."""
        cell = cell or tab.navigator.cell
        text = status_text(tab.document.scene, *cell, tab.document.file.atom_files) if cell else ""
        if boxes := tab.navigator.active.boxes:
            n_lines = sum(len(lines) for lines, _ in boxes)
            _, places = boxes[0]
            if len(tab.navigator.rows_of_clicked_name):
                text += f"      ({_tally_of_protein(tab)})"
            elif n_lines * len(places) > 1:
                n_rows = len(tab.navigator.selected_rows)
                lines = counted(n_rows, "sequence") if n_rows else counted(n_lines, "track")
                text += f"      ({lines} × {counted(len(places), 'column')} selected)"
        self.readout.setText(text)

    def announce(self, tab: Tab) -> None:
        """The grid is one picture to a screen reader, which must be told of the cursor's cell."""
        if QAccessible.isActive() and (cell := tab.navigator.cell):
            text = status_text(tab.document.scene, *cell, tab.document.file.atom_files).replace("·", ",")
            QAccessible.updateAccessibility(QAccessibleAnnouncementEvent(tab.navigator.active, text))

    def show_tab(self, tab: Tab | None) -> None:
        problems = tab.document.checks.problems if tab else []
        self.problems.setVisible(bool(problems))
        self.problems.setText(tally(problem.severity for problem in problems))
        if tab:
            self.shape.setText("   ".join(_facts_of(tab)))
            self.show_cell(tab, None)
        else:
            self.shape.clear()
            self.readout.clear()


def _tally_of_protein(tab: Tab) -> str:
    rows = tab.navigator.rows_of_clicked_name
    name, _ = split_name(tab.document.alignment.names[rows[0]])
    return f"{counted(len(rows), 'row')} of {printable(name)}"


def _facts_of(tab: Tab) -> Iterator[str]:
    alignment = tab.document.alignment
    scene = tab.document.scene
    n_hidden = {
        "row": len(scene.arrangement.hidden_rows),
        "column": alignment.n_columns - len(tab.pane.grid.table.columns),
    }
    if hidden := [counted(number, noun) for noun, number in n_hidden.items() if number]:
        yield f"{' and '.join(hidden)} hidden"
    if scene.has_old_scores:
        yield "scores outdated"
    if scene.arrangement.order is not None:
        yield "view sorted"
    yield f"{alignment.n_rows:,} × {alignment.n_columns:,}"
    yield alignment.alphabet
    yield "Lined up, not aligned" if scene.is_only_lined_up else tab.document.format.title_for(alignment)
