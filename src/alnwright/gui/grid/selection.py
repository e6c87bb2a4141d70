"""The cursor and selection in the alignment's own terms, for commands to act on."""

from typing import NamedTuple

import numpy as np

from alnwright.gui.grid.cell_view import CellView
from alnwright.model.line_matrix import Part
from alnwright.model.symbols import Indices
from alnwright.viewing.shown_lines import Lines


class Cursor(NamedTuple):
    part: Part
    position: int
    column: int


class Selection(NamedTuple):
    lines: Lines
    columns: range

    @classmethod
    def of(cls, view: CellView) -> "Selection":
        table, boxes = view.table, view.boxes
        chosen = np.zeros(len(table.lines), np.bool_)
        for lines, _ in boxes:
            chosen[lines.start : lines.stop] = True
        ends = [int(table.columns[place]) for _, places in boxes for place in (places[0], places[-1])]
        columns = range(min(ends), max(ends) + 1) if ends else range(0)
        return cls(Lines(table.lines.parts[chosen], table.lines.positions[chosen]), columns)

    @property
    def is_one_cell(self) -> bool:
        return len(self.lines) == 1 and len(self.columns) == 1

    @property
    def track_part(self) -> Part | None:
        """The sheet of the selected tracks, if there are any. A band holds one kind of track only."""
        parts = self.lines.parts[self.lines.parts != Part.SEQUENCES]
        return Part(int(parts[0])) if len(parts) else None

    def positions(self, part: Part) -> Indices:
        return np.asarray(self.lines.positions[self.lines.parts == part])
