"""The record of how an alignment's text was laid out: one small entry per line, and the spacing styles they share."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.model.alignment import Alignment
from alnwright.model.problems import Problem
from alnwright.model.symbols import Indices

NO_ITEM = -1


class Kind(IntEnum):
    """What a line holds. Lines below NOTE have no part in the model; their style holds their whole text."""

    BLANK = 0
    OPENING = 1
    CLOSING = 2
    COMMENT = 3
    STRAY = 4
    NOTE = 5
    ROW_NOTE = 6
    TITLE = 7
    SEQUENCE = 8
    RESIDUE_TRACK = 9
    COLUMN_TRACK = 10


class Line(NamedTuple):
    """A line shows `item`; for a sequence or track, its columns `start` to `stop`."""

    kind: int
    item: int
    style: int
    block: int = 0
    start: int = 0
    stop: int = 0


LINE_DTYPE = np.dtype([(name, np.int32) for name in Line._fields])
LineTable = NDArray[np.void]
Gap = bytes | int
"""The white space before a field: those very bytes, or blanks up to that text column."""

_WORD_AND_GAP = re.compile(rb"\S+(\s+)")


class Style(NamedTuple):
    """All the white space of a line."""

    lead: bytes = b""
    gaps: tuple[Gap, ...] = ()
    tail: bytes = b""
    breaks: tuple[tuple[int, bytes], ...] = ()
    """Blanks that group residues, each with the number of residues before it."""

    @classmethod
    def measure(cls, head: bytes, tail: bytes, aligned: bool) -> "Style":
        """The style of a line whose last field follows `head`. If `aligned`, that field keeps its text column."""
        gaps: list[Gap] = []
        for match in _WORD_AND_GAP.finditer(head):
            is_margin = aligned and match.end() == len(head)
            literal = match[1].strip(b" ") or (match[1] == b" " and not is_margin)
            gaps.append(match[1] if literal else match.end())
        return cls(head[: len(head) - len(head.lstrip())], tuple(gaps), tail)

    def render(self, fields: Sequence[bytes]) -> bytes:
        line, last = self.lead + fields[0], len(fields) - 1
        for position, text in enumerate(fields[1:], 1):
            gap = self.gaps[position - 1] if position <= len(self.gaps) else b" "
            if isinstance(gap, bytes):
                line += gap + text
                continue
            if position == last and len(line) >= gap:
                line = self.lead + b" ".join(fields[:last])  # Give up the inner padding to keep the margin.
            line = line.ljust(gap - 1) + b" " + text
        return line + self.tail


class StyleTable:
    """Numbers styles as they are met, so that equal ones are stored once."""

    def __init__(self, styles: Sequence[Style] = ()) -> None:
        self.styles = list(styles)
        self._numbers = {style: number for number, style in enumerate(styles)}

    def number(self, style: Style) -> int:
        if style not in self._numbers:
            self._numbers[style] = len(self.styles)
            self.styles.append(style)
        return self._numbers[style]


@dataclass(eq=False)
class Layout:
    """Never changed after reading: edits change the model, and the writer reconciles the two."""

    lines: LineTable
    styles: list[Style]
    newline: bytes
    first_line: int = 1
    first_new_id: int = 0
    """Items with this id or a higher one were added after reading and have no lines yet."""
    block_starts: list[int] = field(default_factory=lambda: [0])
    odd_lines: dict[int, int] = field(default_factory=dict)
    """For each item whose lines do not follow the blocks, the position of its first such line."""

    @cached_property
    def _by_item(self) -> tuple[Indices, Indices]:
        order = np.argsort(self.lines["item"], kind="stable")
        return order, self.lines["item"][order].astype(np.int64)

    def line(self, position: int) -> Line:
        return Line(*self.lines[position].tolist())

    def positions_of(self, item: int) -> Indices:
        order, items = self._by_item
        return order[np.searchsorted(items, item) : np.searchsorted(items, item, "right")]

    def positions_of_kind(self, *kinds: Kind) -> Indices:
        return np.flatnonzero(np.isin(self.lines["kind"], kinds))

    def line_number(self, item: int, column: int | None = None) -> int | None:
        """The 1-based line that held this item, or this column of it. None for an item added since."""
        positions = self.positions_of(item)
        if not len(positions):
            return None
        if column is None:
            return self.first_line + self.odd_lines.get(item, int(positions[0]))
        reached = positions[self.lines["start"][positions] <= column]
        return self.first_line + int(reached[-1] if len(reached) else positions[0])

    def texts(self, *kinds: Kind) -> list[bytes]:
        """The lines of kinds that are kept as text, without their line ends."""
        return [
            self.styles[style].lead.rstrip(b"\r\n") for style in self.lines["style"][self.positions_of_kind(*kinds)]
        ]


def line_table(lines: Sequence[Line] | Indices) -> LineTable:
    return np.array(lines, np.int32, order="C").reshape(-1, len(Line._fields)).view(LINE_DTYPE).reshape(-1)


def ended_lines(lines: Iterable[bytes], newline: bytes) -> Iterator[bytes]:
    """Pass lines on, ending the one that was last in its file and had no line end if another now follows it."""
    ended = True
    for line in lines:
        yield line if ended else newline + line
        ended = line.endswith((b"\n", b"\r"))


@dataclass(eq=False)
class Record:
    """One alignment of a file, with its layout and the faults of syntax met in reading it."""

    alignment: Alignment
    layout: Layout
    problems: list[Problem] = field(default_factory=list)
