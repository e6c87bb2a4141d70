"""The lines of an alignment in a text that was written from it."""

from collections import Counter
from collections.abc import Hashable, Iterator, Mapping
from dataclasses import dataclass, replace

import numpy as np

from alnwright.formats.layout.lines import Layout
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.problems import Problem
from alnwright.model.symbols import Indices


def places(alignment: Alignment) -> Iterator[tuple[Hashable, int]]:
    """Each id, under a description of its place that does not depend on the format."""
    rows = {item: row for row, item in enumerate(alignment.sequences.ids.tolist())}
    yield from ((row, item) for item, row in rows.items())
    for line_kind in (LineKind.RESIDUE_TRACKS, LineKind.COLUMN_TRACKS):
        matrix = alignment.matrices[line_kind]
        for item, owner, tag in zip(matrix.ids.tolist(), matrix.owners.tolist(), matrix.labels, strict=True):
            yield (rows.get(owner, WHOLE), tag), item
    for owner, notes in list(alignment.notes.items()):
        seen: Counter[str] = Counter()
        for note in notes:
            seen[note.tag] += 1
            yield (rows.get(owner, WHOLE), note.tag, seen[note.tag]), note.id


@dataclass(frozen=True, eq=False)
class SavedLines:
    layout: Layout
    """That of the text, read again."""
    faults: list[Problem]
    items: Mapping[int, int]
    """From the alignment's ids to those of that reading."""
    column_ids: Indices
    """As they were when it was written."""

    def line_number(self, item: int, column_id: int | None) -> int | None:
        if item not in self.items:
            return None
        columns = [] if column_id is None else np.flatnonzero(self.column_ids == column_id).tolist()
        return self.layout.line_number(self.items[item], columns[0] if columns else None)

    def relocated(self, faults: list[Problem]) -> list[Problem]:
        """Faults of syntax have no item, and so are paired off with those of the same kind."""
        lines = {
            code: [each.line for each in self.faults if each.code == code] for code in {each.code for each in faults}
        }
        return [replace(each, line=lines[each.code].pop(0)) if lines[each.code] else each for each in faults]
