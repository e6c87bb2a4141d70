"""What the tools share that move or add residues. The grid shows the result, which Cancel takes back."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QFormLayout

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.tool import Tool
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress
from alnwright.model.edit.moves import Proposal
from alnwright.model.edit.primitives import Steps
from alnwright.model.symbols import Indices
from alnwright.viewing.marks import Preview

Work = Callable[[Progress], Proposal]
_TYPING_MILLISECONDS = 250


class MovesTool(Tool):
    """A subclass puts its choices in `form`, connects them to `invalidate`, and says in `work` what they ask for."""

    verb = "moved"
    underlines = True

    def __init__(self, pane: Pane, title: str, legend: str) -> None:
        super().__init__(pane, title, "Keep")
        self.alignment = self.document.alignment
        self.is_pending = False
        self._marked: dict[int, Indices] = {}
        self._items: list[int] = []
        self.remarks: list[str] = []
        self.marked_rows: list[int] = []
        self._timer = QTimer(self, singleShot=True, interval=_TYPING_MILLISECONDS)
        self._timer.timeout.connect(self.start)
        self.finished.connect(self._timer.stop)
        self.form = QFormLayout()
        self.table = ArrayTable(self._go_to)
        self.body.addLayout(self.form)
        self.body.addWidget(plain_label(legend, wrap=True, muted=True))
        self.body.addWidget(self.table, stretch=1)
        self.setFocusProxy(self.confirm)

    def work(self) -> Work:
        """Takes the choices now, and is run away from the window. Either may raise EditError."""
        raise NotImplementedError

    def invalidate(self) -> None:
        self.worker.cancel()
        self.is_pending = True
        self.confirm.setEnabled(True)
        self._timer.start()

    def start(self) -> None:
        if work := self._begin():
            self.show_busy(True)
            self.worker.start(work, self.show_proposal)

    def _begin(self) -> Callable[[Progress], Proposal | EditError] | None:
        """Take back what is shown, as the work must see the alignment as it was."""
        self._timer.stop()
        self.worker.cancel()
        self.is_pending = True
        self.gesture.show(lambda: None)
        self.show_marked({})
        self.summary.setText("Working…")
        try:
            work = self.work()
        except EditError as error:
            self.show_proposal(error)
            return None

        def work_or_explain(progress: Progress) -> Proposal | EditError:
            try:
                return work(progress)
            except EditError as error:
                return error

        return work_or_explain

    def show_proposal(self, proposal: Proposal | EditError) -> None:
        self.is_pending = False
        self.show_busy(False)
        remarks: list[str] = []
        self.remarks = remarks
        try:
            if isinstance(proposal, EditError):
                raise proposal
            self.gesture.show(lambda: _noting(proposal.steps, remarks))
        except EditError as error:
            self.summary.setText(str(error))
            self.confirm.setEnabled(False)
            return
        self.confirm.setEnabled(True)
        self.show_marked(proposal.marked)
        self.summary.setText(" ".join([self.describe(proposal.marked), *remarks]))

    def describe(self, marked: dict[int, Indices]) -> str:
        if not self._items:
            return f"No residue is {self.verb}."
        residues = counted(sum(map(len, marked.values())), "residue")
        return f"{residues} {self.verb}, in {len(self._items):,} of {counted(len(marked), 'sequence')}."

    def show_marked(self, marked: dict[int, Indices]) -> None:
        alignment = self.alignment
        self.marked_rows = list(marked)
        rows = np.array([row for row, offsets in marked.items() if len(offsets)], np.int64)
        counts = np.array([len(marked[row]) for row in rows.tolist()])
        names = list(alignment.names)
        taken = (alignment.taken_columns(row)[marked[row]] for row in rows.tolist())
        self._items = alignment.sequences.ids[rows].tolist()
        self._marked = dict(zip(self._items, taken, strict=True))
        self.table.show_columns(
            [
                Column("Sequence", rows, lambda entry: names[rows[entry]]),
                Column(f"Residues {self.verb}", counts, lambda entry: str(counts[entry])),
            ]
        )
        self.document.view.show_preview(Preview(moved=self._marked if self.underlines else {}))

    def _go_to(self, entry: int) -> None:
        item = self._items[entry]
        self.pane.navigator.reveal(Location(item, int(self._marked[item][0])))

    def apply(self) -> None:
        """Quick fingers are ahead of the preview, and must get what they chose."""
        if self.is_pending and (work := self._begin()):
            try:
                self.show_proposal(run_with_progress(self, "Working…", work))
            except Cancelled:
                self.cancel()
        if self.confirm.isEnabled():
            self.finish()


def _noting(steps: Steps, remarks: list[str]) -> Steps:
    """A gesture keeps no remarks of an operation that changes nothing."""
    for step in steps:
        if isinstance(step, str):
            remarks.append(step)
        yield step
