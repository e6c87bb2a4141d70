"""Suggested trim points for ragged ends."""

from itertools import compress

import numpy as np

from alnwright.analysis.curation.ends import Trim, trim_choices, widest_trim
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.tool import RemovingTool
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.column_losses import losses_with
from alnwright.model.edit.columns import keep_columns
from alnwright.model.match_columns import match_columns
from alnwright.viewing.marks import Preview

_SUGGESTED_PERCENT = 80
_MOST_SUGGESTED_LOSS = 0.1
"""Of the match columns. Beyond that, it is better to remove the fragments than to cut the domain down to them."""
_HARMLESS_LOSS = 5


class TrimTool(RemovingTool):
    def __init__(self, pane: Pane) -> None:
        super().__init__(pane, "Trim Ragged Ends", "Trim")
        self._alignment = self.document.alignment
        self._choices: list[Trim] = []
        self._kept = range(0)
        self.table = ArrayTable(self._choose)
        self.body.addWidget(
            plain_label("A full-length sequence has a residue in both end columns.", wrap=True, muted=True)
        )
        self.body.addWidget(self.table)
        self.setFocusProxy(self.table)
        self.confirm.setEnabled(False)
        self.worker.start(lambda progress: trim_choices(self._alignment), self._show)

    def _show(self, choices: list[Trim]) -> None:
        self._choices = choices
        n_rows = self._alignment.n_rows
        order = np.arange(len(choices))
        n_before = np.r_[0, np.cumsum(match_columns(self._alignment))]
        lengths = np.array([n_before[trim.columns.stop] - n_before[trim.columns.start] for trim in choices], np.int64)

        def kept_text(entry: int) -> str:
            columns = choices[entry].columns
            return f"{columns[0] + 1}–{columns.stop}"

        def whole_text(entry: int) -> str:
            n_whole = choices[entry].n_whole
            return f"{n_whole:,} ({n_whole / n_rows:.0%})"

        columns = [
            Column("Keep", order, kept_text),
            Column("Match columns", lengths, lambda entry: f"{lengths[entry]:,} of {n_before[-1]:,}"),
            Column("Full-length", order, whole_text),
        ]
        self.table.show_columns(columns)
        if choices:
            is_mild = lengths[0] - lengths <= max(_HARMLESS_LOSS, _MOST_SUGGESTED_LOSS * lengths[0])
            suggested = choices.index(widest_trim(list(compress(choices, is_mild)), n_rows, _SUGGESTED_PERCENT))
            self.table.selectRow(self.table.table.order.tolist().index(suggested))
            self._choose(suggested)
        else:
            self.summary.setText("The alignment has no residues.")

    def _choose(self, entry: int) -> None:
        self._kept = self._choices[entry].columns
        n_columns = self._alignment.n_columns
        doomed_columns = np.r_[0 : self._kept.start, self._kept.stop : n_columns]
        count = f"Removes {self._kept.start:,} columns on the left and {n_columns - self._kept.stop:,} on the right."
        self.summary.setText("\n".join([count, *losses_with(self._alignment, doomed_columns).sentences()]))
        bar = self.pane.frame.bar
        first_kept_place = int(np.searchsorted(self.pane.grid.table.columns, self._kept.start))
        bar.setValue(first_kept_place - bar.pageStep() // 4)  # So that some of what goes is in sight too.
        self.confirm.setEnabled(len(self._kept) < n_columns)
        self.document.view.show_preview(Preview(doomed_columns=doomed_columns))

    def apply(self) -> None:
        document = self.document
        kept = self._kept
        document.apply_prepared(
            self.gesture.title, lambda progress: keep_columns(document.alignment, kept, progress, document.numbering())
        )
