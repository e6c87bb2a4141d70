"""What a realignment moved. The grid shows the result, which Cancel takes back."""

import numpy as np

from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.tool import Tool
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.edit.primitives import Operation
from alnwright.model.symbols import Indices
from alnwright.viewing.marks import Preview


class MovesTool(Tool):
    def __init__(self, pane: Pane, operation: Operation, moved: dict[int, Indices]) -> None:
        """`moved` gives, by row, which of its residues the operation moves."""
        super().__init__(pane, "Realign to the Profile", "Keep")
        self.gesture.show(lambda: operation)
        alignment = self.document.alignment
        rows = np.array([row for row, offsets in moved.items() if len(offsets)], np.int64)
        counts = np.array([len(moved[row]) for row in rows.tolist()])
        names = list(alignment.names)
        taken = (alignment.taken_columns(row)[moved[row]] for row in rows.tolist())
        self._items = alignment.sequences.ids[rows].tolist()
        self._moved = dict(zip(self._items, taken, strict=True))
        self.table = ArrayTable(self._go_to)
        self.table.show_columns(
            [
                Column("Sequence", rows, lambda entry: names[rows[entry]]),
                Column("Moved", counts, lambda entry: str(counts[entry])),
            ]
        )
        self.body.addWidget(
            plain_label("Residues that changed their match column are underlined.", wrap=True, muted=True)
        )
        self.body.addWidget(self.table)
        self.summary.setText(
            f"{counted(int(counts.sum()), 'residue')} moved, in {len(rows):,} of {counted(len(moved), 'sequence')}."
        )
        self.setFocusProxy(self.confirm)
        self.document.view.show_preview(Preview(moved=self._moved))

    def _go_to(self, entry: int) -> None:
        item = self._items[entry]
        self.pane.navigator.reveal(Location(item, int(self._moved[item][0])))

    def apply(self) -> None:
        self.finish()
