"""The layout of an alignment's text: one small entry for each line of text, and the spacing styles that they share."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field, replace
from enum import IntEnum
from functools import cached_property
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.model.alignment import REPAIRED, Alignment, Flag
from alnwright.model.symbols import Cells, Indices

NO_ITEM = -1


class TextKind(IntEnum):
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


class TextLine(NamedTuple):
    """A line shows `item`; for a sequence or track, its columns `start` to `stop`."""

    kind: int
    item: int
    style: int
    block: int = 0
    start: int = 0
    stop: int = 0


TEXT_LINE_DTYPE = np.dtype([(name, np.int32) for name in TextLine._fields])
TextLines = NDArray[np.void]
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
    blank_gaps: tuple[int, ...] = ()
    """The places among the residues at which SELEX had a blank for a gap."""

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


class Repair(NamedTuple):
    """A line of text that would mend a fault of syntax. It is written only once the user has accepted it."""

    title: str
    position: int
    kind: TextKind
    text: bytes
    replaces: bool = False
    """Whether it takes the place of the line at `position`, or goes before it."""


class Labels(NamedTuple):
    """The left margins of a regular table's lines, by id from `first_id`, so that they need not be made again."""

    first_id: int
    margins: Cells
    texts: NDArray[np.object_]
    """The name or tag in each."""
    styles: Indices


@dataclass(eq=False)
class Layout:
    """Never changed after reading: edits change the model, and the writer reconciles the two."""

    lines: TextLines
    styles: list[Style]
    newline: bytes
    first_line: int = 1
    first_new_id: int = 0
    """Items with this id or a higher one were added after reading and have no lines yet."""
    block_starts: list[int] = field(default_factory=lambda: [0])
    odd_lines: dict[int, int] = field(default_factory=dict)
    """For each item whose lines do not follow the blocks, the position of its first such line."""

    repairs: list[Repair] = field(default_factory=list)
    block_width: int = 0
    """Columns to a line, for formats that are written afresh; 0 for one line per row."""
    stated_width: int | None = None
    """The number of columns that the file's header gives."""
    outline: int | None = None
    """For formats that are rewritten only while the cells alone have changed, a digest of all else."""

    labels: Labels | None = None

    def repaired(self, alignment: Alignment) -> "Layout":
        accepted = [repair for number, repair in enumerate(self.repairs) if Flag(REPAIRED, number) in alignment.flags]
        if not accepted:
            return self
        lines, styles = self.lines, StyleTable(self.styles)
        for repair in sorted(accepted, key=lambda repair: (repair.position, repair.replaces), reverse=True):
            line = text_lines([TextLine(repair.kind, NO_ITEM, styles.number(Style(repair.text + self.newline)))])
            lines = np.concatenate([lines[: repair.position], line, lines[repair.position + repair.replaces :]])
        return replace(self, lines=lines, styles=styles.styles)

    def lines_in(self, alignment: Alignment) -> TextLines:
        """A copy of the lines, with their columns as they are numbered now."""
        lines = (
            self.lines.view(np.uint8).copy().view(TEXT_LINE_DTYPE)
        )  # As bytes, which is far quicker than field by field.
        if not self.has_columns_of(alignment):
            for edge in ("start", "stop"):
                lines[edge] = np.searchsorted(alignment.column_origins, lines[edge])
        return lines

    def has_columns_of(self, alignment: Alignment) -> bool:
        return np.array_equal(alignment.column_origins, np.arange(self.lines["stop"].max(initial=0)))

    @cached_property
    def _by_item(self) -> tuple[Indices, Indices]:
        order = np.argsort(self.lines["item"], kind="stable")
        return order, self.lines["item"][order].astype(np.int64)

    def positions_of(self, item: int) -> Indices:
        order, items = self._by_item
        return order[np.searchsorted(items, item) : np.searchsorted(items, item, "right")]

    def positions_of_kind(self, *kinds: TextKind) -> Indices:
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

    def texts(self, *kinds: TextKind) -> list[bytes]:
        """The lines of kinds that are kept as text, without their line ends."""
        return [
            self.styles[style].lead.rstrip(b"\r\n") for style in self.lines["style"][self.positions_of_kind(*kinds)]
        ]


def text_lines(lines: Sequence[TextLine] | Indices) -> TextLines:
    return np.array(lines, np.int32, order="C").reshape(-1, len(TextLine._fields)).view(TEXT_LINE_DTYPE).reshape(-1)


def ended_lines(lines: Iterable[bytes], newline: bytes) -> Iterator[bytes]:
    """Pass lines on, ending the one that was last in its file and had no line end if another now follows it."""
    ended = True
    for line in lines:
        yield line if ended else newline + line
        ended = line.endswith((b"\n", b"\r"))
