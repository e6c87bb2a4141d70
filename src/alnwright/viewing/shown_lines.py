"""The lines and columns on screen."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices


@dataclass(frozen=True, eq=False)
class ShownLines:
    """A list of lines on screen: for each its kind, and its position among the lines of that kind."""

    line_kinds: Indices
    positions: Indices

    def __len__(self) -> int:
        return len(self.line_kinds)

    def __iter__(self) -> Iterator[tuple[LineKind, int]]:
        kinds = list(LineKind)  # Far quicker than calling the enum for each line.
        return zip(map(kinds.__getitem__, self.line_kinds.tolist()), self.positions.tolist(), strict=True)

    @cached_property
    def sequences(self) -> Indices:
        """Which of the lines are sequences."""
        return np.flatnonzero(self.line_kinds == LineKind.SEQUENCES)

    @cached_property
    def rows(self) -> Indices:
        return np.asarray(self.positions[self.sequences])

    def at(self, line: int) -> tuple[LineKind, int]:
        return LineKind(int(self.line_kinds[line])), int(self.positions[line])

    def slice(self, start: int, stop: int) -> "ShownLines":
        return ShownLines(self.line_kinds[start:stop], self.positions[start:stop])

    def items(self, alignment: Alignment) -> Indices:
        """The id of each line."""
        items = np.empty(len(self), np.int64)
        for line_kind, matrix in alignment.matrices.items():
            items[self.line_kinds == line_kind] = matrix.ids[self.positions[self.line_kinds == line_kind]]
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
