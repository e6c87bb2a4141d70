"""The cursor and selection in the alignment's own terms, for commands to act on."""

from typing import NamedTuple

import numpy as np

from alnwright.gui.grid.cell_view import CellView
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices
from alnwright.viewing.shown_lines import ShownLines


class Cell(NamedTuple):
    line_kind: LineKind
    position: int
    column: int


class Selection(NamedTuple):
    lines: ShownLines
    columns: range

    @classmethod
    def of(cls, view: CellView) -> "Selection":
        table = view.table
        boxes = view.boxes
        chosen = np.zeros(len(table.lines), np.bool_)
        for lines, _ in boxes:
            chosen[lines.start : lines.stop] = True
        ends = [int(table.columns[place]) for _, places in boxes for place in (places[0], places[-1])]
        columns = range(min(ends), max(ends) + 1) if ends else range(0)
        return cls(table.lines.stored(chosen), columns)

    @property
    def is_one_cell(self) -> bool:
        return len(self.lines) == 1 and len(self.columns) == 1

    @property
    def track_line_kind(self) -> LineKind | None:
        """The kind of the selected tracks, if there are any. A band holds one kind of track only."""
        line_kinds = self.lines.line_kinds[self.lines.line_kinds != LineKind.SEQUENCES]
        return LineKind(int(line_kinds[0])) if len(line_kinds) else None

    def positions(self, line_kind: LineKind) -> Indices:
        return np.asarray(self.lines.positions[self.lines.line_kinds == line_kind])
