"""Previews of realigning rows to a profile, and of adding rows with it."""

from collections.abc import Callable
from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox

from alnwright.analysis.comparing.comparison import Comparison, compare
from alnwright.analysis.comparing.difference import Kind
from alnwright.analysis.profiles.profile import is_structural_rna
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.moves_tool import MovesTool, Work
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.edit.moves import Proposal
from alnwright.model.symbols import Indices

Propose = Callable[[bool, Progress], Proposal]
"""Is told whether to lay the rows out as a seed."""
_LAYOUTS = {
    True: "The ends, the case and the gap symbols stay as they are, and no markup is added.",
    False: "As hmmalign and cmalign write it: inserts in lower case and in columns of their own, with PP.",
}
_RNA_LAYOUTS = _LAYOUTS | {True: "RF and the file's spelling stay, and no markup is added."}


class _ProfileTool(MovesTool):
    def __init__(self, pane: Pane, title: str, legend: str, propose: Propose, as_seed: bool) -> None:
        super().__init__(pane, title, legend)
        self._propose = propose
        self.as_seed = QCheckBox("Lay out as a seed")
        self.as_seed.setChecked(as_seed)
        self.as_seed.toggled.connect(self._change_layout)
        self._layouts = _RNA_LAYOUTS if is_structural_rna(self.alignment) else _LAYOUTS
        self._layout = plain_label(self._layouts[as_seed], wrap=True, muted=True)
        self.form.addRow(self.as_seed)
        self.form.addRow(self._layout)

    def _change_layout(self, as_seed: bool) -> None:
        self._layout.setText(self._layouts[as_seed])
        self.start()

    def work(self) -> Work:
        return partial(self._propose, self.as_seed.isChecked())


class RealignTool(_ProfileTool):
    def __init__(self, pane: Pane, propose: Propose, as_seed: bool, first: Proposal) -> None:
        super().__init__(pane, "Realign to the Profile", "Residues that moved are marked.", propose, as_seed)
        self._before = self.alignment.copy()
        self.show_proposal(first)

    def show_proposal(self, proposal: Proposal | EditError) -> None:
        super().show_proposal(proposal)
        if isinstance(proposal, Proposal) and self.gesture.trial:
            self.document.view.work_out(partial(compare, self._before, self.alignment), self._show_comparison)

    def _show_comparison(self, comparison: Comparison) -> None:
        """The same that Review Changes would make of it."""
        if self.gesture.has_ended:
            return
        alignment = self.alignment
        columns: dict[int | None, list[int]] = {}
        for each in comparison.differences:
            if each.kind is Kind.MOVED:
                columns.setdefault(each.item, []).extend(each.columns.tolist())
        marked = {
            row: np.searchsorted(alignment.taken_columns(row), columns.get(alignment.row_id(row), []))
            for row in self.marked_rows
        }
        self.show_marked(marked)
        self.summary.setText(" ".join([self.describe(marked), *comparison.measures[:1], *self.remarks]))


class AddTool(_ProfileTool):
    verb = "added"
    underlines = False

    def __init__(self, pane: Pane, noun: str, propose: Propose, as_seed: bool, first: Proposal) -> None:
        super().__init__(pane, f"Add {noun}s", "The new rows are selected.", propose, as_seed)
        self._noun = noun
        self.show_proposal(first)

    def show_proposal(self, proposal: Proposal | EditError) -> None:
        super().show_proposal(proposal)
        if isinstance(proposal, Proposal) and self.gesture.trial:
            self.gesture.title = f"Add {counted(len(proposal.marked), self._noun)}"
            items = self.alignment.sequences.ids[list(proposal.marked)]
            self.pane.navigator.reveal(Location(int(items[0]), 0))  # In the middle, so that the next ones show too.
            self.pane.navigator.select_rows(items)

    def describe(self, marked: dict[int, Indices]) -> str:
        return f"{counted(len(marked), self._noun.lower())} added."
