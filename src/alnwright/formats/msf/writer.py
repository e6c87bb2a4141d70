"""Writes MSF: through the layout that a file came with, or afresh."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alnwright.formats.layout.lines import Style, TextKind, TextLine, TextLines
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.recutting import BlockRules
from alnwright.formats.layout.spacing import grouped, with_field
from alnwright.formats.layout.writer import LayoutWriter
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.symbols import TO_UPPER, as_cells

SIZE = re.compile(rb"\bMSF:[ \t]*([0-9]{1,12})", re.IGNORECASE)
NAME = re.compile(rb"\A[ \t]*Name:[ \t]*(\S+)", re.IGNORECASE)
LABEL = re.compile(rb"\A[ \t]*Name:[ \t]*(\S.*?)[ \t]+Len:", re.IGNORECASE)
"""The name and whatever follows it."""
LENGTH = re.compile(rb"\bLen:[ \t]*([0-9]{1,12})", re.IGNORECASE)
WEIGHT = re.compile(rb"\bWeight:[ \t]*(\S+)", re.IGNORECASE)
UNIT_WEIGHT = re.compile(r"1(\.0*)?")
DEFAULT_WEIGHT = "1.00"
BLOCK_WIDTH = 50
_CHECK = re.compile(rb"\bCheck:[ \t]*([0-9]+)", re.IGNORECASE)
_CHECKSUM_PERIOD, _CHECKSUM_MODULUS = 57, 10_000
_SHORTEST_NAME_FIELD = 10


def checksum(text: bytes) -> int:
    return int(TO_UPPER[as_cells(text)] @ (np.arange(len(text)) % _CHECKSUM_PERIOD + 1)) % _CHECKSUM_MODULUS


@dataclass(frozen=True)
class MsfDialect:
    """What followed from the rows as they were read. The file's own numbers stay wherever that has not changed."""

    n_columns: int
    title_and_date: tuple[str | None, str | None]
    measures: dict[int, tuple[int, int]]
    """By id, the length and the checksum of each row."""

    def rewrite(self, record: Record, encoding: Encoding) -> Output:
        return _Writer(record, encoding, self).output()


def title_and_date(alignment: Alignment) -> tuple[str | None, str | None]:
    return alignment.note_text("ID"), alignment.note_text("DT")


def _total(measures: dict[int, tuple[int, int]]) -> int:
    return sum(check for _, check in measures.values()) % _CHECKSUM_MODULUS


class _Writer(LayoutWriter):
    rules = BlockRules(implied_gap=ord("."), widest=BLOCK_WIDTH)
    note_tags = (COMMENT_TAG,)
    comment_marker = b""
    may_describe_rows = True

    def __init__(self, record: Record, encoding: Encoding, dialect: MsfDialect) -> None:
        super().__init__(record, encoding)
        self._dialect = dialect

    @cached_property
    def _measures(self) -> dict[int, tuple[int, int]]:
        lengths = np.zeros(self.alignment.next_id + 1, np.int64)
        pieces = self.lines[self.lines["kind"] == TextKind.SEQUENCE]
        np.maximum.at(lengths, pieces["item"], pieces["stop"])
        sequences = self.alignment.sequences
        texts = (sequences.text(row)[: lengths[item]] for row, item in enumerate(sequences.ids))
        return {item: (len(text), checksum(text)) for item, text in zip(sequences.ids.tolist(), texts, strict=True)}

    def first_note_place(self, lines: TextLines) -> int:
        return int(np.argmax((lines["kind"] == TextKind.OPENING) | (lines["kind"] == TextKind.TITLE)))

    def note_line(self, note: Note, style: Style) -> bytes:
        is_as_read = note.id < self.layout.first_new_id and not SIZE.search(self.encoding.encode(note.text))
        return super().note_line(note if is_as_read else note._replace(text=_as_comment(note.text)), style)

    def own_line(self, line: TextLine, text: bytes) -> bytes:
        if line.kind == TextKind.OPENING and SIZE.search(text):
            return self._size_line(text)
        if line.kind != TextKind.DERIVED or self.has_same_columns:
            return text
        return self._column_numbers(line.block, text)

    def _size_line(self, text: bytes) -> bytes:
        alignment, dialect = self.alignment, self._dialect
        if title_and_date(alignment) != dialect.title_and_date:
            return self.encoding.encode(_size_line(alignment, _total(self._measures))) + text[len(text.rstrip()) :]
        if alignment.n_columns != dialect.n_columns:
            text = with_field(text, SIZE, b"%d" % alignment.n_columns)
        if _total(self._measures) != _total(dialect.measures):
            text = with_field(text, _CHECK, b"%d" % _total(self._measures))
        return text

    def _column_numbers(self, block: int, text: bytes) -> bytes:
        """As GCG sets them: the first and the last, or only the first over a short block."""
        if block >= len(self.spans):
            return text
        start, stop = self.spans[block]
        first, last = b"%d" % (start + 1), b"%d" % stop
        indent = text[: len(text) - len(text.lstrip())]
        room = len(grouped(b"." * (stop - start))) - len(first)
        return indent + first + (last.rjust(room) if room > len(last) else b"") + text[len(text.rstrip()) :]

    def row_line(self, line: TextLine, style: Style) -> bytes:
        text = with_field(style.lead, LABEL if self.describes_rows else NAME, self.spelled(self.label(line)))
        if self._measures[line.item] != self._dialect.measures.get(line.item):
            length, check = self._measures[line.item]
            text = with_field(with_field(text, LENGTH, b"%d" % length), _CHECK, b"%d" % check)
        weight = self.alignment.note_text("WT", line.item)
        if stated := WEIGHT.search(text):
            if weight or not UNIT_WEIGHT.fullmatch(self.encoding.decode(stated[1])):
                text = with_field(text, WEIGHT, self.encoding.encode(weight or DEFAULT_WEIGHT))
        elif weight and not UNIT_WEIGHT.fullmatch(weight):
            body = text.rstrip()
            text = body + b"  Weight: " + self.encoding.encode(weight) + text[len(body) :]
        return text + style.tail


def _as_comment(text: str) -> str:
    """Any of these would be taken for the end of the comments."""
    return re.sub(r"(?i)\b(MSF|Name):", r"\1", text).lstrip("/")


def _size_line(alignment: Alignment, check: int) -> str:
    title, date = title_and_date(alignment)
    kind = "N" if alignment.alphabet.is_nucleic else "P"
    words = [title, f"MSF: {alignment.n_columns}", f"Type: {kind}", date, f"Check: {check} .."]
    return " " + "  ".join(filter(None, words))


def write_msf(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    names = [encoding.encode(name) for name in alignment.names]
    texts = [alignment.sequences.text(row, b".") for row in range(alignment.n_rows)]
    checks = [checksum(text) for text in texts]
    yield b"!!%sA_MULTIPLE_ALIGNMENT 1.0\n" % (b"N" if alignment.alphabet.is_nucleic else b"A")
    for note in alignment.notes_of():
        if note.tag == COMMENT_TAG:
            yield encoding.encode(_as_comment(note.text)) + b"\n"
    yield encoding.encode(f"\n{_size_line(alignment, sum(checks) % _CHECKSUM_MODULUS)}\n\n")
    margin = max(_SHORTEST_NAME_FIELD, *map(len, names))
    for row, (name, text, check) in enumerate(zip(names, texts, checks, strict=True)):
        weight = encoding.encode(alignment.note_text("WT", alignment.row_id(row)) or DEFAULT_WEIGHT)
        yield b" Name: %s  Len: %5d  Check: %4d  Weight:  %s\n" % (name.ljust(margin), len(text), check, weight)
    yield b"\n//\n"
    width = block_width or alignment.n_columns
    for start in range(0, alignment.n_columns, width):
        yield b"\n"
        for name, text in zip(names, texts, strict=True):
            yield name.ljust(margin + 2) + grouped(text[start : start + width]) + b"\n"
