"""The lines and columns on screen."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import Part
from alnwright.model.symbols import Indices


@dataclass(frozen=True, eq=False)
class Lines:
    """A list of lines on screen: for each its sheet, and its position in that sheet."""

    parts: Indices
    positions: Indices

    def __len__(self) -> int:
        return len(self.parts)

    def __iter__(self) -> Iterator[tuple[Part, int]]:
        return zip(map(list(Part).__getitem__, self.parts.tolist()), self.positions.tolist(), strict=True)

    @cached_property
    def sequences(self) -> Indices:
        """Which of the lines are sequences."""
        return np.flatnonzero(self.parts == Part.SEQUENCES)

    @cached_property
    def rows(self) -> Indices:
        return np.asarray(self.positions[self.sequences])

    def at(self, line: int) -> tuple[Part, int]:
        return Part(int(self.parts[line])), int(self.positions[line])

    def slice(self, start: int, stop: int) -> "Lines":
        return Lines(self.parts[start:stop], self.positions[start:stop])

    def items(self, alignment: Alignment) -> Indices:
        """The id of each line."""
        items = np.empty(len(self), np.int64)
        for part, sheet in alignment.sheets.items():
            items[self.parts == part] = sheet.ids[self.positions[self.parts == part]]
        return items

    def find(self, part: Part, position: int) -> int | None:
        return next(
            (line for line in np.flatnonzero(self.positions == position).tolist() if self.parts[line] == part), None
        )


def places_of(wanted: Indices, shown: Indices) -> Indices:
    """Where columns stand among those shown, counting on past either end for the ones out of sight."""
    inside = np.clip(wanted, shown[0], shown[-1])
    return np.asarray(np.searchsorted(shown, inside) + wanted - inside)
