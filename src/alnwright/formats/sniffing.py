"""What a format looks at to tell whether a file is its own."""

import re
from enum import IntEnum, auto
from functools import cached_property
from itertools import islice

from alnwright.formats.foreign import foreign_kind
from alnwright.io.source import Source

_HEAD_BYTES = 1 << 19
_HEAD_LINES = 20_000
_TITLE_LINES = 8
_ENTRY = re.compile(rb"[\r\n][ \t\0]*>")


class Evidence(IntEnum):
    """From the strongest to the weakest."""

    OWN_MARK = auto()
    """A line that only this format has."""
    ENTRIES = auto()
    """Lines that begin with '>'."""
    SIZE_LINE = auto()
    HEADER_LINE = auto()
    SHAPE_OF_ROWS = auto()
    ANY_ROWS = auto()


class Sample:
    """The start of a file. Its lines are split only when a format asks for them."""

    def __init__(self, source: Source, by_ending: str | None) -> None:
        self.source = source
        self.by_ending = by_ending
        """The name of the format that the file's ending suggests. It decides only between equal fits."""

    @cached_property
    def head(self) -> bytes:
        return self.source.data[:_HEAD_BYTES]

    @cached_property
    def above_entries(self) -> bytes:
        """The head, up to the first line that begins with '>'."""
        entry = _ENTRY.search(b"\n" + self.head) if b">" in self.head else None
        return self.head[: entry.start()] if entry else self.head

    @property
    def has_entries(self) -> bool:
        return len(self.above_entries) < len(self.head) and not self.foreign_kind

    @cached_property
    def lines(self) -> list[bytes]:
        return list(islice(self.source.lines(), _HEAD_LINES))

    @cached_property
    def texts(self) -> list[bytes]:
        """The lines that are not blank."""
        return [line for line in self.lines if not line.isspace()]

    @property
    def first_texts(self) -> list[bytes]:
        """Those among which a header may stand, under a title."""
        return self.texts[:_TITLE_LINES]

    @property
    def first_line_number(self) -> int:
        return self.source.line_at(len(self.head) - len(self.head.lstrip()))

    @cached_property
    def foreign_kind(self) -> str | None:
        return foreign_kind(self.head)
