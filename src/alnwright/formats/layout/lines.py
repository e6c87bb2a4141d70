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
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Cells, Indices

NO_ITEM = -1
_LINE_ENDS = b"\n", b"\r", b"\0"
"""A NUL, with which MMseqs2 parts its entries, stands after a line end."""
NO_BLOCK = -1
"""For lines that stand apart from the blocks, such as MSF's list of names. Symbols there are never cut into blocks."""


class TextKind(IntEnum):
    """What a line holds. Lines below NOTE have no part in the model; their style holds their whole text."""

    BLANK = 0
    OPENING = 1
    CLOSING = 2
    COMMENT = 3
    STRAY = 4
    DERIVED = 5
    """What follows from the rows, such as column numbers or conservation marks."""
    NOTE = 6
    ROW_NOTE = 7
    TITLE = 8
    SEQUENCE = 9
    RESIDUE_TRACK = 10
    COLUMN_TRACK = 11


KIND_OF = {
    LineKind.SEQUENCES: TextKind.SEQUENCE,
    LineKind.RESIDUE_TRACKS: TextKind.RESIDUE_TRACK,
    LineKind.COLUMN_TRACKS: TextKind.COLUMN_TRACK,
}


class TextLine(NamedTuple):
    """A line shows `item`; for a sequence or track, its columns `start` to `stop`.

    Symbols that are wrapped over several lines of the file are one TextLine, whose style has the line ends.
    """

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

Breaks = tuple[tuple[int, bytes], ...]
"""The white space that groups or wraps symbols, each with the number of symbols before it."""
_WORD_AND_GAP = re.compile(rb"\S+(\s+)")


def count_line_ends(text: bytes) -> int:
    return text.count(b"\n") + text.count(b"\r") - text.count(b"\r\n")


class Style(NamedTuple):
    """All the white space of a line."""

    lead: bytes = b""
    gaps: tuple[Gap, ...] = ()
    tail: bytes = b""
    breaks: Breaks = ()
    n_symbols: int = 0
    """How many the breaks were made for."""
    blank_gaps: tuple[tuple[int, bytes], ...] = ()
    """The places among the symbols at which SELEX had white space for a gap."""
    spelling: tuple[str, bytes] | None = None
    """A label, and the odd way in which the line began with it, such as in quotes. It holds until that is renamed."""
    continues: bool = False
    """Whether it stood on the same line of the file as what came before."""

    def n_line_ends(self, before: int | None = None) -> int:
        """All of them, or those before the symbol at this place."""
        spaces = [self.lead, *(gap for gap in self.gaps if isinstance(gap, bytes))]
        spaces += [blanks for count, blanks in self.breaks if before is None or count <= before]
        if before is None:
            spaces.append(self.tail)
        return count_line_ends(b" ".join(spaces))

    @property
    def is_ended(self) -> bool:
        return (self.tail or self.lead).endswith(_LINE_ENDS)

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
        line = self.lead + fields[0]
        last = len(fields) - 1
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
    is_safe: bool = True


class Labels(NamedTuple):
    """The left margins of plain lines, by id from `first_id`, so that they need not be made again."""

    first_id: int
    margins: Cells
    texts: NDArray[np.object_]
    """The name or tag in each; None for an id that has no margin here."""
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
    """Columns to a line, for formats that are written again; 0 for one line per row."""
    stated_width: int | None = None
    """The number of columns that the file's header gives."""
    other_tags: frozenset[str] = frozenset()
    """Those of notes and tracks that this file has a place for, though its format usually has none."""
    has_comments_in_rows: bool = False
    """Whether some stand among the spaces of other lines, as NEXUS allows, and so are no lines of their own."""

    labels: Labels | None = None

    def repaired(self, alignment: Alignment) -> "Layout":
        accepted = [repair for number, repair in enumerate(self.repairs) if Flag(REPAIRED, number) in alignment.flags]
        if not accepted:
            return self
        lines = self.lines
        styles = StyleTable(self.styles)
        for repair in sorted(accepted, key=lambda repair: (repair.position, repair.replaces), reverse=True):
            line = text_lines([TextLine(repair.kind, NO_ITEM, styles.number(Style(repair.text + self.newline)))])
            lines = np.concatenate([lines[: repair.position], line, lines[repair.position + repair.replaces :]])
        return replace(self, lines=lines, styles=styles.styles)

    def lines_in(self, alignment: Alignment) -> TextLines:
        """A copy of the lines, with their columns as they are numbered now."""
        lines = copy_of(self.lines)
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
        is_wanted = np.zeros(len(self.lines), np.bool_)
        for kind in kinds:  # For so few, several times as fast as np.isin.
            is_wanted |= self.lines["kind"] == int(kind)
        return np.flatnonzero(is_wanted)

    def line_number(self, item: int, column: int | None = None) -> int | None:
        """The 1-based line that held this item, or this column of it. None for an item added since."""
        positions = self.positions_of(item)
        if not len(positions):
            return None
        if column is None:
            return self.line_at(self.odd_lines.get(item, int(positions[0])))
        reached = positions[self.lines["start"][positions] <= column]
        position = int(reached[-1] if len(reached) else positions[0])
        line = TextLine(*self.lines[position].tolist())
        return self.line_at(position) + self.styles[line.style].n_line_ends(before=column - line.start)

    @cached_property
    def _line_ends_before(self) -> Indices:
        counts = np.array([style.n_line_ends() for style in self.styles], np.int64)[self.lines["style"]]
        return np.asarray(np.cumsum(counts) - counts)

    def line_at(self, position: int) -> int:
        return self.first_line + int(self._line_ends_before[position])

    def texts(self, *kinds: TextKind) -> list[bytes]:
        """The lines of kinds that are kept as text, without their line ends."""
        return [
            self.styles[style].lead.rstrip(b"\r\n") for style in self.lines["style"][self.positions_of_kind(*kinds)]
        ]


def text_lines(lines: Sequence[TextLine] | Indices) -> TextLines:
    return np.array(lines, np.int32, order="C").reshape(-1, len(TextLine._fields)).view(TEXT_LINE_DTYPE).reshape(-1)


def copy_of(lines: TextLines) -> TextLines:
    return joined_lines([lines])


def joined_lines(parts: Sequence[TextLines]) -> TextLines:
    """As bytes, which is far quicker than field by field."""
    return np.concatenate([np.ascontiguousarray(part).view(np.uint8) for part in parts]).view(TEXT_LINE_DTYPE)


def with_lines(lines: TextLines, added: Sequence[tuple[int, TextLine]]) -> TextLines:
    """With each line put before the position that is given with it."""
    if not added:
        return lines
    return np.insert(lines, [place for place, _ in added], text_lines([line for _, line in added]))


def ended_lines(lines: Iterable[bytes], newline: bytes) -> Iterator[bytes]:
    """Pass lines on, ending the one that was last in its file and had no line end if another now follows it."""
    ended = True
    for line in lines:
        yield line if ended else newline + line
        ended = line.endswith(_LINE_ENDS)
