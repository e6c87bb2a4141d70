"""Writes NEXUS: through the layout that a file came with, or afresh."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

import numpy as np

from alnwright.base.wording import some
from alnwright.formats.layout.lines import Style, TextKind, TextLine
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.spacing import with_field
from alnwright.formats.layout.writer import LayoutWriter
from alnwright.formats.nexus.residues import remark_on_symbols
from alnwright.formats.nexus.syntax import WORD, quoted, taxon_key, unquoted, without_comments
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import PAD, Mask, table_of

N_TAXA = re.compile(rb"\bNTAX\s*=\s*([0-9]{1,12})", re.IGNORECASE)
N_CHARACTERS = re.compile(rb"\bNCHAR\s*=\s*([0-9]{1,12})", re.IGNORECASE)
_PLACEHOLDER = b"\1"


@dataclass
class NexusDialect:
    """The matrix as it was read, with the short forms that the file used in it."""

    names: list[str] = field(default_factory=list)
    n_columns: int = 0
    gap: bytes = b"-"
    own_dashes: dict[int, Mask] = field(default_factory=dict)
    """By id, the columns in which a row had '-' though the file declares another gap."""
    missing: bytes = b"?"
    datatype: str = ""
    symbols_read: Mask = field(default_factory=lambda: table_of(""))
    has_shared_taxa: bool = False
    """Whether its TAXA block serves other matrices too, and so does not follow this one."""
    match_symbol: bytes = b""
    """It stands for the symbol of the first row."""
    matched: dict[int, Mask] = field(default_factory=dict)
    """By id, the columns in which a row had it."""
    sets_of_states: dict[int, dict[int, tuple[int, bytes]]] = field(default_factory=dict)
    """By id and column, the one symbol that stands for a text such as {AG}, and that text."""
    naming_rows: list[str] = field(default_factory=list)
    """The other blocks that may name rows, which no edit reaches."""
    numbering_columns: list[str] = field(default_factory=list)

    def rewrite(self, record: Record, encoding: Encoding) -> Output:
        return _Writer(record, encoding, self).output()


class _Writer(LayoutWriter):
    def __init__(self, record: Record, encoding: Encoding, dialect: NexusDialect) -> None:
        super().__init__(record, encoding)
        self._dialect = dialect

    def losses(self) -> Iterator[str]:
        dialect = self._dialect
        has_other_rows = set(dialect.names) != set(self.alignment.names)
        if dialect.has_shared_taxa and has_other_rows:
            yield (
                "the TAXA block serves several matrices and is kept as it was: its NTAX and TAXLABELS "
                "no longer match the rows, and other programs may refuse the file"
            )
        if dialect.naming_rows and has_other_rows:
            yield f"other blocks are kept as they were, and may name the old rows ({some(dialect.naming_rows)})"
        if dialect.numbering_columns and not self.has_same_columns:
            yield f"other blocks are kept as they were, and count the old columns ({some(dialect.numbering_columns)})"
        declared = (dialect.gap + dialect.missing + dialect.match_symbol).decode("latin-1")
        is_new = ~(dialect.symbols_read | table_of(declared + "-" + chr(PAD)))
        yield from remark_on_symbols(self.alignment, dialect.datatype, is_new)

    def spelled(self, label: str) -> bytes:
        return self.encoding.encode(quoted(label))

    def own_line(self, line: TextLine, text: bytes) -> bytes:
        if line.kind != TextKind.OPENING:
            return text
        n_added = self.alignment.n_rows - len(self._dialect.names)
        if n_added and (stated := N_TAXA.search(text)):
            text = with_field(text, N_TAXA, b"%d" % max(1, int(stated[1]) + n_added))
        if self.alignment.n_columns != self._dialect.n_columns:
            text = with_field(text, N_CHARACTERS, b"%d" % self.alignment.n_columns)
        return text

    def row_line(self, line: TextLine, style: Style) -> bytes:
        """One of the TAXLABELS."""
        bare = without_comments(style.lead)
        *_, word = WORD.finditer(bare)
        name = self.label(line)
        if line.item >= self.layout.first_new_id:
            # It has the style of another taxon, whose comments are not its own.
            space = style.lead[: len(style.lead) - len(style.lead.lstrip())]
            return (space or b" ") + self.spelled(name) + style.tail
        if taxon_key(self.encoding.decode(unquoted(word[0]))) == taxon_key(name):
            return style.lead + style.tail
        return style.lead[: word.start()] + self.spelled(name) + style.lead[word.end() :] + style.tail

    def piece(self, line: TextLine, style: Style) -> bytes:
        text = super().piece(line, style)
        for _, states in self._sets_in(line):
            text = text.replace(_PLACEHOLDER, states, 1)
        return text

    def _sets_in(self, line: TextLine) -> list[tuple[int, bytes]]:
        """Those that no edit has touched, by their place in the line."""
        if not (sets := self._dialect.sets_of_states.get(line.item)):
            return []
        matrix, row = self.matrix_of(line)
        columns = enumerate(self.alignment.column_ids[line.start : line.stop].tolist())
        found = [(place, sets[column]) for place, column in columns if column in sets]
        return [(place, text) for place, (code, text) in found if matrix.cells[row, line.start + place] == code]

    def _as_read(self, masks: dict[int, Mask], line: TextLine) -> Mask:
        """Its row's mask over the columns that were read, for those that the line has now."""
        ids = self.alignment.column_ids[line.start : line.stop]
        if line.item not in masks:
            return np.zeros(len(ids), np.bool_)
        return np.asarray((ids >= 0) & masks[line.item][np.maximum(ids, 0)])

    def symbols(self, line: TextLine, style: Style) -> bytes:
        dialect, (matrix, row) = self._dialect, self.matrix_of(line)
        cells = matrix.cells[row, line.start : line.stop].copy()
        if dialect.gap != b"-":
            cells[(cells == ord("-")) & ~self._as_read(dialect.own_dashes, line)] = dialect.gap[0]
        if dialect.match_symbol:
            is_as_first = matrix.cells[row, line.start : line.stop] == matrix.cells[0, line.start : line.stop]
            cells[cells == dialect.match_symbol[0]] = dialect.gap[0]
            if row:
                cells[is_as_first & self._as_read(dialect.matched, line)] = dialect.match_symbol[0]
        for place, _ in self._sets_in(line):
            cells[place] = _PLACEHOLDER[0]
        return cells.tobytes().replace(b"\0", b"")


def write_nexus(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    width = block_width or alignment.n_columns
    interleave = b" INTERLEAVE" if width < alignment.n_columns else b""
    yield b"#NEXUS\n\nBEGIN DATA;\n"
    yield b"  DIMENSIONS NTAX=%d NCHAR=%d;\n" % (alignment.n_rows, alignment.n_columns)
    yield b"  FORMAT DATATYPE=%s MISSING=? GAP=-%s;\n" % (alignment.alphabet.upper().encode(), interleave)
    yield b"  MATRIX\n"
    labels = [encoding.encode(quoted(name)) for name in alignment.names]
    texts = [alignment.sequences.text(row) for row in range(alignment.n_rows)]
    margin = max(map(len, labels)) + 2
    for start in range(0, alignment.n_columns, width):
        if start:
            yield b"\n"
        for label, text in zip(labels, texts, strict=True):
            yield b"    " + label.ljust(margin) + text[start : start + width] + b"\n"
    yield b"  ;\nEND;\n"
