"""The lines and columns on screen."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.annotation.track_kinds import B_FACTOR_TAG, PLDDT_TAG
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices, Mask

MEASURED_TAGS = ("SS", "SA", PLDDT_TAG, B_FACTOR_TAG)
OLD_ROW = "old row"
VIRTUAL_TAGS = (OLD_ROW, *MEASURED_TAGS)
_FIRST_VIRTUAL = len(LineKind)
_KINDS = [*LineKind, *[LineKind.SEQUENCES] * len(VIRTUAL_TAGS)]


@dataclass(frozen=True, eq=False)
class ShownLines:
    """A list of lines on screen: for each its kind, and its position among the lines of that kind.

    A virtual line is in no matrix: it is measured on a row's structure, or is the row in the version under review.
    Its kind is a number beyond those of LineKind.
    To whoever asks for a kind and a position it passes for its row. The cursor never rests on one.
    """

    line_kinds: Indices
    positions: Indices

    def __len__(self) -> int:
        return len(self.line_kinds)

    def __iter__(self) -> Iterator[tuple[LineKind, int]]:
        return zip(map(_KINDS.__getitem__, self.line_kinds.tolist()), self.positions.tolist(), strict=True)

    @cached_property
    def sequences(self) -> Indices:
        """Which of the lines are sequences."""
        return np.flatnonzero(self.line_kinds == LineKind.SEQUENCES)

    @cached_property
    def rows(self) -> Indices:
        return np.asarray(self.positions[self.sequences])

    def at(self, line: int) -> tuple[LineKind, int]:
        return _KINDS[self.line_kinds[line]], int(self.positions[line])

    def virtual_tag(self, line: int) -> str | None:
        number = int(self.line_kinds[line]) - _FIRST_VIRTUAL
        return VIRTUAL_TAGS[number] if number >= 0 else None

    def virtual(self) -> list[tuple[int, int, str]]:
        """The line, row and tag of each."""
        lines = np.flatnonzero(self.line_kinds >= _FIRST_VIRTUAL).tolist()
        return [(line, int(self.positions[line]), self.virtual_tag(line) or "") for line in lines]

    def with_virtual(self, tags_by_row: Mapping[int, list[str]]) -> "ShownLines":
        """Right under those of the rows that are here."""
        if not tags_by_row:
            return self
        lines = self.sequences[np.isin(self.rows, list(tags_by_row))].tolist()
        added = [(line, tag) for line in lines for tag in tags_by_row[int(self.positions[line])]]
        places = np.array([line + 1 for line, _ in added], np.int64)
        kinds = [_FIRST_VIRTUAL + VIRTUAL_TAGS.index(tag) for _, tag in added]
        rows = self.positions[places - 1]
        return ShownLines(np.insert(self.line_kinds, places, kinds), np.insert(self.positions, places, rows))

    def stored(self, chosen: Mask | bool = True) -> "ShownLines":
        """The chosen lines, without the virtual ones."""
        is_kept = (self.line_kinds < _FIRST_VIRTUAL) & chosen
        return ShownLines(self.line_kinds[is_kept], self.positions[is_kept])

    def nearest_stored(self, line: int, step: int = -1) -> int:
        """The line itself, or the next in that direction that is not virtual. It may be past the last."""
        while 0 <= line < len(self) and self.line_kinds[line] >= _FIRST_VIRTUAL:
            line += step
        return line

    def slice(self, start: int, stop: int) -> "ShownLines":
        return ShownLines(self.line_kinds[start:stop], self.positions[start:stop])

    def items(self, alignment: Alignment) -> Indices:
        """The id of each line."""
        items = np.empty(len(self), np.int64)
        for line_kind, matrix in alignment.matrices.items():
            items[self.line_kinds == line_kind] = matrix.ids[self.positions[self.line_kinds == line_kind]]
        for line, row, _ in self.virtual():
            items[line] = alignment.row_id(row)
        return items

    def find(self, line_kind: LineKind, position: int) -> int | None:
        for line in np.flatnonzero(self.positions == position).tolist():
            if self.line_kinds[line] == line_kind:
                return int(line)
        return None


def places_of(wanted: Indices, shown: Indices) -> Indices:
    """Where columns stand among those shown, counting on past either end for the ones out of sight."""
    inside = np.clip(wanted, shown[0], shown[-1])
    return np.asarray(np.searchsorted(shown, inside) + wanted - inside)
