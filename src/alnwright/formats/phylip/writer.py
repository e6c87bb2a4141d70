"""Writes PHYLIP: through the layout that a file came with, or afresh."""

import re
from collections.abc import Iterator
from dataclasses import dataclass

from alnwright.base.wording import some
from alnwright.formats.layout.lines import TextKind, TextLine
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.spacing import grouped, with_field, wrapped
from alnwright.formats.layout.writer import LayoutWriter
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import Alignment

NAME_WIDTH = 10
PUNCTUATION = "():;,[]"
"""PHYLIP's programs refuse these in a name, as they would break its trees."""
_N_ROWS = re.compile(rb"([0-9]+)")
_N_COLUMNS = re.compile(rb"[0-9]+[ \t]+([0-9]+)")


@dataclass(frozen=True)
class PhylipDialect:
    """The alignment as it was read. The header's own numbers stay until these change."""

    n_rows: int
    n_columns: int
    had_long_names: bool

    def rewrite(self, record: Record, encoding: Encoding) -> Output:
        return _Writer(record, encoding, self).output()


def long_names(alignment: Alignment) -> list[str]:
    return [name for name in alignment.names if len(name.encode(errors="replace")) > NAME_WIDTH]


def remark_on_long_names(alignment: Alignment) -> Iterator[str]:
    if names := long_names(alignment):
        yield f"names over {NAME_WIDTH} characters need a relaxed reader, which PHYLIP's own is not ({some(names)})"


class _Writer(LayoutWriter):
    def __init__(self, record: Record, encoding: Encoding, dialect: PhylipDialect) -> None:
        super().__init__(record, encoding)
        self._dialect = dialect
        self._is_relaxed = bool(long_names(self.alignment))
        # A relaxed reader needs a blank after every name, and none within.
        self.keeps_spellings = dialect.had_long_names or not self._is_relaxed

    def losses(self) -> Iterator[str]:
        if not self._dialect.had_long_names:
            yield from remark_on_long_names(self.alignment)
        if not self.keeps_spellings and (spaced := [name for name in self.alignment.names if " " in name]):
            yield f"beside a long name, those with blanks are put in quotes, which few readers take ({some(spaced)})"

    def spelled(self, label: str) -> bytes:
        return self.encoding.encode(f"'{label}'" if self._is_relaxed and " " in label else label)

    def own_line(self, line: TextLine, text: bytes) -> bytes:
        if line.kind != TextKind.OPENING:
            return text
        if self.alignment.n_columns != self._dialect.n_columns:
            text = with_field(text, _N_COLUMNS, b"%d" % self.alignment.n_columns)
        if self.alignment.n_rows != self._dialect.n_rows:
            text = with_field(text, _N_ROWS, b"%d" % self.alignment.n_rows)
        return text


def _labels(alignment: Alignment, encoding: Encoding) -> list[bytes]:
    """Padded so that short names suit strict readers, and all suit relaxed ones."""
    names = [encoding.encode(name) for name in alignment.names]
    if max(map(len, names)) > NAME_WIDTH:
        names = [b"'%s'" % name if b" " in name else name for name in names]
    margin = max(NAME_WIDTH, *map(len, names)) + 1
    return [name.ljust(margin) for name in names]


def write_interleaved(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield b" %d %d\n" % (alignment.n_rows, alignment.n_columns)
    labels = _labels(alignment, encoding)
    width = block_width or alignment.n_columns
    texts = [alignment.sequences.text(row) for row in range(alignment.n_rows)]
    for start in range(0, alignment.n_columns, width):
        if start:
            yield b"\n"
        for label, text in zip(labels, texts, strict=True):
            piece = text[start : start + width]
            margin = b" " * len(label) if start else label
            yield margin + (grouped(piece) if block_width else piece) + b"\n"


def write_sequential(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield b" %d %d\n" % (alignment.n_rows, alignment.n_columns)
    for row, label in enumerate(_labels(alignment, encoding)):
        for number, line in enumerate(wrapped(alignment.sequences.text(row), block_width)):
            yield line if number else label + line
