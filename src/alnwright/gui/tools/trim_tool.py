"""Suggested trim points for ragged ends."""

import numpy as np

from alnwright.analysis.curation.ends import Trim, trim_choices, widest_trim
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.tool import Tool
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.edit.columns import keep_columns
from alnwright.viewing.marks import Preview

_SUGGESTED_PERCENT = 80


class TrimTool(Tool):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "Trim Ragged Ends", "Trim")
        self._alignment = self.document.alignment
        self._choices: list[Trim] = []
        self._kept = range(0)
        self.table = ArrayTable(self._choose)
        self.body.addWidget(
            plain_label("A row is whole if it has a residue in both end columns.", wrap=True, muted=True)
        )
        self.body.addWidget(self.table)
        self.setFocusProxy(self.table)
        self.confirm.setEnabled(False)
        self.worker.start(lambda progress: trim_choices(self._alignment), self._show)

    def _show(self, choices: list[Trim]) -> None:
        self._choices, n_rows, order = choices, self._alignment.n_rows, np.arange(len(choices))
        columns = [
            Column(
                "Keep columns", order, lambda entry: f"{choices[entry].columns[0] + 1}–{choices[entry].columns.stop}"
            ),
            Column("Width", -order, lambda entry: str(len(choices[entry].columns))),
            Column(
                "Whole rows", order, lambda entry: f"{choices[entry].n_whole:,} ({choices[entry].n_whole / n_rows:.0%})"
            ),
        ]
        self.table.show_columns(columns)
        if choices:
            suggested = choices.index(widest_trim(choices, n_rows, _SUGGESTED_PERCENT))
            self.table.selectRow(self.table.table.order.tolist().index(suggested))
            self._choose(suggested)

    def _choose(self, entry: int) -> None:
        self._kept, n_columns = self._choices[entry].columns, self._alignment.n_columns
        doomed_columns = np.r_[0 : self._kept.start, self._kept.stop : n_columns]
        self.summary.setText(
            f"Removes {self._kept.start:,} columns on the left and {n_columns - self._kept.stop:,} on the right."
        )
        pane = self.pane
        pane.frame.bar.setValue(
            int(np.searchsorted(pane.grid.table.columns, self._kept.start)) - pane.frame.bar.pageStep() // 4
        )
        self.confirm.setEnabled(len(self._kept) < n_columns)
        self.document.view.show_preview(Preview(doomed_columns=doomed_columns))

    def apply(self) -> None:
        document, kept = self.document, self._kept
        document.apply_prepared(
            self.gesture.title, lambda progress: keep_columns(document.alignment, kept, progress, document.numbering())
        )
