"""Writes Clustal: through the layout that a file came with, or afresh."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from alnwright.formats.clustal.marks import conservation_marks
from alnwright.formats.layout.lines import Style, TextKind, TextLine
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.spacing import with_field
from alnwright.formats.layout.writer import LayoutWriter
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import WHOLE
from alnwright.model.symbols import IS_LETTER, Cells, as_cells

HEADER_TAG = "AL"
"""The header names the program, which is what Pfam's tag AL was for."""
COUNT = re.compile(rb"([0-9]{1,12})(?=\s*\Z)")
_DEFAULT_HEADER = "CLUSTAL W format multiple sequence alignment"
_ACCEPTED_HEADER = re.compile(r"(CLUSTAL|MUSCLE|PROBCONS|MSAPROBS|Kalign)(?: \S+)* multiple sequence alignment\b.*")
"""One that HMMER and Biopython both take."""
_SHORTEST_NAME_FIELD, _MARGIN_BLANKS = 10, 6


@dataclass
class ClustalDialect:
    """What followed from the rows as they were read. The file's own text stays wherever that has not changed."""

    header: str | None = None
    is_nucleic: bool = False
    computed_marks: Cells = field(default_factory=lambda: as_cells(b""))
    own_marks: bytearray = field(default_factory=bytearray)
    count_offsets: dict[tuple[int, int], int] = field(default_factory=dict)
    """By id and last column, how far a running count was above the number of residues."""
    counts_columns: bool = False

    def rewrite(self, record: Record, encoding: Encoding) -> Output:
        return _Writer(record, encoding, self).output()


def marks_margin(marks_line: bytes, row_margin: int) -> int:
    return marks_line.rfind(b"\t") + 1 or row_margin


class _Writer(LayoutWriter):
    may_describe_rows = True
    has_one_margin = True

    def __init__(self, record: Record, encoding: Encoding, dialect: ClustalDialect) -> None:
        super().__init__(record, encoding)
        self._dialect = dialect
        self._row_margin = 0

    def losses(self) -> Iterator[str]:
        texts = [note.text for note in self.alignment.notes_of() if note.tag == HEADER_TAG]
        if texts and texts != [self._header]:
            yield f"only a Clustal header can be written as the note {HEADER_TAG}"

    @cached_property
    def _header(self) -> str | None:
        """None for a file that had none."""
        text = self.alignment.note_text(HEADER_TAG)
        if self._dialect.header in (None, text):
            return self._dialect.header
        return text if text and _ACCEPTED_HEADER.fullmatch(text) else _DEFAULT_HEADER

    @cached_property
    def _marks(self) -> bytes:
        dialect, ids = self._dialect, self.alignment.column_ids
        if dialect.own_marks.isspace() and dialect.computed_marks.tobytes().strip():
            return b" " * len(ids)  # The program that wrote the file sets none.
        marks = conservation_marks(self.alignment.sequences, dialect.is_nucleic)
        old = np.maximum(ids, 0)
        is_same = (ids >= 0) & (marks == dialect.computed_marks[old])
        return np.where(is_same, as_cells(dialect.own_marks)[old], marks).tobytes()

    def own_line(self, line: TextLine, text: bytes) -> bytes:
        if line.kind == TextKind.OPENING and self._header:
            return text.replace(text.strip(), self.encoding.encode(self._header))
        if line.kind != TextKind.DERIVED or line.block >= len(self.spans):
            return text
        start, stop = self.spans[line.block]
        marks = self._marks[start:stop]
        as_read = slice(start, stop) if self.has_same_columns else slice(line.start, line.stop)
        if not self.widening and marks == self._dialect.own_marks[as_read]:
            return text
        body = text.rstrip(b"\r\n")
        margin = marks_margin(body, self._row_margin)
        was_padded = len(body) >= self._row_margin - self.widening + line.stop - line.start
        new_body = (body[:margin] if b"\t" in body else b" " * margin) + marks
        return (new_body if was_padded else new_body.rstrip()) + text[len(body) :]

    def margin(self, line: TextLine, style: Style, has_symbols: bool = True) -> bytes:
        margin = super().margin(line, style, has_symbols)
        self._row_margin = len(margin)
        return margin

    def tail(self, line: TextLine, style: Style) -> bytes:
        if not COUNT.search(style.tail):
            return style.tail
        matrix, row = self.matrix_of(line)
        count = line.stop if self._dialect.counts_columns else int(IS_LETTER[matrix.cells[row, : line.stop]].sum())
        offsets = self._dialect.count_offsets
        count += offsets.get((line.item, line.stop), offsets.get((line.item, 0), 0))
        return with_field(style.tail, COUNT, b"%d" % max(0, count))


def into_clustal(alignment: Alignment) -> Iterator[str]:
    notes = alignment.notes_of()
    headers = [note for note in notes if note.tag == HEADER_TAG]
    kept = [note for note in headers if _ACCEPTED_HEADER.fullmatch(note.text)][:1]
    if headers != kept:
        alignment.notes[WHOLE] = [note for note in notes if note.tag != HEADER_TAG or note in kept]
        yield f"the note {HEADER_TAG} is left out, as Clustal's readers would not take it for a header"


def write_clustal(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    header = alignment.note_text(HEADER_TAG) or ""
    yield encoding.encode(header if _ACCEPTED_HEADER.fullmatch(header) else _DEFAULT_HEADER) + b"\n\n"
    names = [*map(encoding.encode, alignment.names), b""]
    marks = conservation_marks(alignment.sequences, alignment.alphabet.is_nucleic)
    texts = [*map(alignment.sequences.text, range(alignment.n_rows)), marks.tobytes()]
    margin = max(_SHORTEST_NAME_FIELD, *map(len, names)) + _MARGIN_BLANKS
    width = block_width or alignment.n_columns
    for start in range(0, alignment.n_columns, width):
        yield b"\n"
        for name, text in zip(names, texts, strict=True):
            if piece := text[start : start + width]:
                yield name.ljust(margin) + piece + b"\n"
