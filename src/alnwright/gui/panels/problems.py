"""What is wrong with the alignment, kept up to date as it is edited."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import QSize, Qt
from PySide6.QtWidgets import QPushButton, QStyle, QTableWidget, QTableWidgetItem

from alnwright.base.errors import EditError, Severity
from alnwright.base.wording import printable
from alnwright.checks.table import PROFILES
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.panel import Panel
from alnwright.gui.widgets.plain import button, choice_box, row_of, style_as_list
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.problems import Problem, tally

_MOST_LISTED = 300
_ICONS = {
    Severity.ERROR: QStyle.StandardPixmap.SP_MessageBoxCritical,
    Severity.WARNING: QStyle.StandardPixmap.SP_MessageBoxWarning,
}


class ProblemsPanel(Panel):
    title = "Problems"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self._problems: list[Problem] = []
        self._tally = ""
        self.summary = plain_label(wrap=True)
        self.table = QTableWidget(0, 2)
        style_as_list(self.table, 0)
        self.table.setIconSize(QSize(16, 16))
        self.table.setEditTriggers(QTableWidget.EditTrigger.NoEditTriggers)
        self.table.setSelectionMode(QTableWidget.SelectionMode.SingleSelection)
        self.table.cellClicked.connect(self._go_to)
        self.table.cellActivated.connect(self._go_to)
        self.profile_box = choice_box({"General checks": None} | {title: name for name, title in PROFILES.items()})
        self.profile_box.setToolTip("Add the rules of a database or program")
        self.profile_box.activated.connect(
            lambda: self.document.checks.use_check_profile(self.profile_box.currentData())
        )
        self.body.addLayout(row_of(self.summary, self.profile_box))
        self.body.addWidget(self.table)
        self.document.checks.changed.connect(self.invalidate)
        self.document.edited.connect(self._enable_fixes)

    def refresh(self) -> None:
        problems = self.document.checks.problems
        self.profile_box.setCurrentIndex(max(0, self.profile_box.findData(self.document.checks.check_profile)))
        self._problems = problems[:_MOST_LISTED]
        self._tally = tally(problem.severity for problem in problems)
        if len(problems) > _MOST_LISTED:
            self._tally += f"; the first {_MOST_LISTED} are listed"
        self.table.setRowCount(0)
        self.table.setRowCount(len(self._problems))
        for row, problem in enumerate(self._problems):
            place = self._place_of(problem)
            item = QTableWidgetItem(
                self.style().standardIcon(_ICONS[problem.severity]), printable(place + problem.cause)
            )
            item.setTextAlignment(Qt.AlignmentFlag.AlignVCenter)
            self.table.setItem(row, 0, item)
            if problem.fix:
                fix = button("Fix", partial(self._fix, problem), problem.fix.title)
                fix.setFixedWidth(44)
                self.table.setCellWidget(row, 1, fix)
        self._enable_fixes()

    def _place_of(self, problem: Problem) -> str:
        """The file is named only if it is another than the open one."""
        is_beside = self.document.family is not None and problem.path != self.document.file.path
        if not is_beside:
            return "" if problem.line is None else f"Line {problem.line:,}: "
        name = Path(problem.path).name
        if problem.line is None:
            return "" if name in problem.cause or problem.code == "missing-output" else f"{name}: "
        return f"{name}, line {problem.line:,}: "

    def _enable_fixes(self) -> None:
        are_current = self.document.checks.are_current
        for fix in self.table.findChildren(QPushButton):
            fix.setEnabled(are_current)
        self.summary.setText(self._tally if are_current else "Checking…")

    def _go_to(self, row: int) -> None:
        problem = self._problems[row]
        if problem.item is not None:
            self.document.show_location(Location(problem.item, problem.column))

    def _fix(self, problem: Problem) -> None:
        try:
            self.document.fix(problem)
        except EditError as error:
            self.document.say(str(error))
