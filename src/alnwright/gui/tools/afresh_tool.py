"""The preview of aligning afresh."""

import numpy as np

from alnwright.analysis.aligning.afresh import align_afresh, has_rows_of_one_length, lay_out_afresh
from alnwright.analysis.aligning.aligners import installed_aligners
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.moves_tool import MovesTool, Work
from alnwright.gui.widgets.plain import choice_box
from alnwright.model.edit.moves import Proposal
from alnwright.model.symbols import Indices


class AfreshTool(MovesTool):
    def __init__(self, pane: Pane) -> None:
        was_aligned = has_rows_of_one_length(pane.document.alignment)
        legend = "Residues that moved are marked." if was_aligned else "The rows were not aligned before."
        super().__init__(pane, "Align from Scratch", legend)
        self.underlines = was_aligned
        self._aligners = installed_aligners()
        self._blocks = self._offered_blocks()
        self._old_width = self.alignment.n_columns
        self.block = choice_box({title: title for title in self._blocks})
        self.aligner = choice_box({aligner.title: name for name, aligner in self._aligners.items()})
        for label, box in (("Align:", self.block), ("With:", self.aligner)):
            box.setEnabled(box.count() > 1)
            box.currentIndexChanged.connect(self.start)
            self.form.addRow(label, box)
        self.start()

    def _offered_blocks(self) -> dict[str, tuple[Indices, range]]:
        """The selection first. One of a single row, or of a column track, stands for all rows of its columns."""
        navigator = self.pane.navigator
        all_rows, all_columns = np.arange(self.alignment.n_rows), range(self.alignment.n_columns)
        rows, columns = navigator.selected_rows, navigator.selection.columns
        if len(rows) < 2:
            rows = all_rows
        if len(columns) < 2 or navigator.active.has_names_selected:
            columns = all_columns
        blocks = {}
        for own_rows, own_columns in ((rows, columns), (all_rows, columns), (all_rows, all_columns)):
            title = "All rows" if len(own_rows) == len(all_rows) else counted(len(own_rows), "row")
            if own_columns != all_columns:
                title += f", columns {own_columns.start + 1}–{own_columns.stop}"
            blocks[title] = own_rows, own_columns
        return blocks

    def work(self) -> Work:
        alignment = self.alignment
        aligner = self._aligners[self.aligner.currentData()]
        rows, columns = self._blocks[self.block.currentData()]

        def propose(progress: Progress) -> Proposal:
            fresh = align_afresh(aligner, alignment, rows, columns, progress)
            return Proposal(lay_out_afresh(alignment, fresh), fresh.moves.moved(alignment))

        return propose

    def describe(self, marked: dict[int, Indices]) -> str:
        width = self.alignment.n_columns
        change = f" It has {counted(width, 'column')}, and had {self._old_width:,}." if width != self._old_width else ""
        return super().describe(marked) + change
