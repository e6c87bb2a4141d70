"""A comparison as the grid shows it. It goes by ids, and so stays in place through edits until the next one is made."""

from collections import defaultdict
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alnwright.analysis.comparing.comparison import Comparison
from alnwright.analysis.comparing.difference import Difference, Kind
from alnwright.analysis.pairwise import UNPLACED
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import PAD, Cells, Indices, Mask
from alnwright.viewing.theme import Colour, Theme

_GAINED, _CHANGED = 0x1F9D55, 0xE08A00
_OF_RESIDUES = (Kind.EXTENDED, Kind.RESIDUES, Kind.MOVED)
_GAINS = (Kind.ADDED, Kind.EXTENDED, Kind.COLUMNS, Kind.PAIRS)


def colour_of(difference: Difference, theme: Theme) -> Colour:
    if difference.is_loss:
        return theme.alarm
    return _GAINED if difference.kind in _GAINS else _CHANGED


@dataclass(frozen=True, eq=False)
class ReviewMarks:
    comparison: Comparison
    by_item: dict[int | None, list[Difference]]
    """By the id of the line. Under None are those of the columns."""
    old_rows: dict[int, int]
    """By id, the old row of each whose residues differ."""

    @classmethod
    def of(cls, comparison: Comparison) -> "ReviewMarks":
        matching = comparison.matching
        rows = matching.kept_rows
        olds = dict(zip(matching.new.sequences.ids[matching.new_row[rows]].tolist(), rows.tolist(), strict=True))
        owners = {note.id: owner for owner, notes in matching.new.notes.items() if owner >= 0 for note in notes}
        by_item: dict[int | None, list[Difference]] = defaultdict(list)
        for each in comparison.differences:
            if each.item is not None or each.kind is Kind.COLUMNS:
                by_item[None if each.item is None else owners.get(each.item, each.item)].append(each)
        # What went with its columns cannot be shown.
        kinds = _OF_RESIDUES if (matching.new_column == UNPLACED).any() else (*_OF_RESIDUES, Kind.TRIMMED)
        changed = (each.item for each in comparison.differences if each.kind in kinds and len(each.columns))
        return cls(comparison, dict(by_item), {item: olds[item] for item in changed if item is not None})

    def covers(self, difference: Difference, alignment: Alignment, columns: Indices) -> Mask:
        """Which of these columns, of the alignment as it is now."""
        return np.isin(alignment.column_ids[columns], self.comparison.column_ids[difference.columns])

    @cached_property
    def _by_id(self) -> Indices:
        return np.argsort(self.comparison.column_ids)

    def old_cells(self, alignment: Alignment, row: int) -> Cells:
        """In the present columns. What it had in those that are gone cannot be shown."""
        matching, ids = self.comparison.matching, self.comparison.column_ids
        old_row = self.old_rows.get(alignment.row_id(row))
        if old_row is None or not len(ids):
            return np.zeros(alignment.n_columns, np.uint8)
        compared = self._by_id[np.searchsorted(ids, alignment.column_ids, sorter=self._by_id) % len(ids)]
        old_columns = np.where(ids[compared] == alignment.column_ids, matching.old_column[compared], UNPLACED)
        return np.append(matching.old.sequences.cells[old_row], np.uint8(PAD))[old_columns]

    def texts(self, alignment: Alignment, item: int, column: int | None = None) -> list[str]:
        """For the tooltip of a cell, or of a name."""
        if column is None:
            return [str(each) if each.kind is Kind.REMOVED else each.text for each in self.by_item.get(item, [])]
        every = self.by_item.get(item, []) + self.by_item.get(None, [])
        return [each.text for each in every if self.covers(each, alignment, np.array([column]))[0]]
