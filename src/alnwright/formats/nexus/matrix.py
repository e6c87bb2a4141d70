"""Reads the rows of a MATRIX command."""

import re
from typing import NamedTuple

from alnwright.formats.layout.assembly import Assembler, Draft
from alnwright.formats.layout.labels import labelled
from alnwright.formats.layout.lines import Style, TextKind
from alnwright.formats.nexus.syntax import WORD, quoted, taxon_key, unquoted
from alnwright.formats.nexus.writer import NexusDialect
from alnwright.model.symbols import GAPS, as_cells

_LINE = re.compile(rb"[^\r\n]*(?:\r\n?|\n)|[^\r\n]+")
_TOKEN = re.compile(rb"(\s+)|([({][^)}\r\n]*[)}])|[({]?[^\s({]*")
_AMBIGUITY_CODES = {
    frozenset(bases): code
    for code, *bases in map(list, b"RAG YCT SCG WAT KGT MAC BCGT DAGT HACT VACG NACGT AA CC GG TT".split())
}


class Shape(NamedTuple):
    """What the block has said of its matrix."""

    n_rows: int | None
    n_columns: int | None
    is_interleaved: bool
    is_nucleic: bool


class MatrixReader:
    """Goes by the text without comments, and takes all white space from the file's own."""

    def __init__(self, assembler: Assembler, text: bytes, shape: Shape, dialect: NexusDialect) -> None:
        self._assembler = assembler
        self._text = text
        self._data = assembler.source.data
        self._shape = shape
        self._dialect = dialect
        self.names: dict[str, str] = {}
        """By its key, each name as it was first spelled."""
        self.has_comments_in_rows = False

    def read(self, start: int, stop: int) -> None:
        assembler = self._assembler
        lines = [line.span() for line in _LINE.finditer(self._text, start, stop)]
        filled = [line for line in lines if not self._text[slice(*line)].isspace()]
        self._refuse_joined_rows(filled)
        has_names_again = self._has_names_again(filled)
        ends = dict(filled if has_names_again or len(filled) == self._shape.n_rows else self._wrapped_rows(filled))
        assembler.block = 0
        done = start
        for first, last in lines:
            assembler.source.progress(first / len(self._text))
            if first in ends:
                done = ends[first]
                self._read_row(first, done, has_names_again)
            elif first >= done:
                if has_names_again or last == stop:
                    assembler.end_block()
                line = self._data[first:last]
                assembler.keep(TextKind.BLANK if line.isspace() else TextKind.STRAY, line)
        self._spell_out_matches()
        self._read_declared_gaps()

    def _refuse_joined_rows(self, filled: list[tuple[int, int]]) -> None:
        """The names of all but the first would be taken for residues."""
        n_columns = self._shape.n_columns
        if not n_columns or len(filled) >= (self._shape.n_rows or 2):
            return
        for first, last in filled:
            name = self._name_at(first)
            symbols, style = self._split(name.end(), last)
            has_full_row = n_columns in dict(style.breaks)
            if len(symbols) > 2 * n_columns and style.breaks and (has_full_row or len(filled) == 1):
                source = self._assembler.source
                cause = "the matrix has several rows on one line, which Alnwright does not read; give each its own line"
                raise source.error(source.line_at(name.start()), cause)

    def _name_at(self, offset: int) -> re.Match[bytes]:
        word = WORD.search(self._text, offset)
        assert word is not None
        return word

    def _has_names_again(self, filled: list[tuple[int, int]]) -> bool:
        """Some files are interleaved without saying so."""
        n_rows = self._shape.n_rows or 0
        if self._shape.is_interleaved or not 0 < n_rows < len(filled):
            return self._shape.is_interleaved
        return self._name_at(filled[0][0])[0] == self._name_at(filled[n_rows][0])[0]

    def _wrapped_rows(self, filled: list[tuple[int, int]]) -> list[tuple[int, int]]:
        """A line goes on with the row above it for as long as that has room for all of it."""
        rows: list[tuple[int, int]] = []
        room = 0
        for first, last in filled:
            size = len(self._split(first, last)[0])
            if size <= room:
                rows[-1] = rows[-1][0], last
                room -= size
            else:
                rows.append((first, last))
                room = (self._shape.n_columns or 0) - len(self._split(self._name_at(first).end(), last)[0])
        return rows

    def _read_row(self, start: int, stop: int, has_names_again: bool) -> None:
        assembler, encoding = self._assembler, self._assembler.source.encoding
        if self._text[start:stop] != self._data[start:stop]:
            self.has_comments_in_rows = True
        word = self._name_at(start)
        name = encoding.decode(unquoted(word[0]))
        if has_names_again and not assembler.named.get(name) and assembler.block:
            name = self.names.get(taxon_key(name), name)
        self.names.setdefault(taxon_key(name), name)
        if has_names_again and assembler.has_seen_all_named(name):
            assembler.end_block()
        draft = assembler.row_in_block(name)
        symbols, style = self._split(word.end(), stop, draft)
        style = labelled(style, self._data[start : word.end()], name, encoding.encode(quoted(name)))
        assembler.add_piece(draft, symbols, style)

    def _split(self, start: int, stop: int, draft: Draft | None = None) -> tuple[bytes, Style]:
        symbols = bytearray()
        spaces = {}
        for token in _TOKEN.finditer(self._text, start, stop):
            own_text = self._data[token.start() : token.end()]
            if token[1]:
                spaces[len(symbols)] = own_text
            elif token[2]:
                symbols.append(self._symbol_for(token[2]))
                if draft:
                    sets = self._dialect.sets_of_states.setdefault(draft.id, {})
                    sets[len(draft.text) + len(symbols) - 1] = symbols[-1], own_text
            else:
                symbols += own_text
        tail = spaces.pop(len(symbols), b"")
        lead = spaces.pop(0, b"")
        return bytes(symbols), Style(lead, (), tail, tuple(spaces.items()), len(symbols))

    def _symbol_for(self, states: bytes) -> int:
        if not self._shape.is_nucleic:
            return ord("X")
        return _AMBIGUITY_CODES.get(frozenset(re.sub(rb"\W", b"", states).upper().replace(b"U", b"T")), ord("N"))

    def _read_declared_gaps(self) -> None:
        """A symbol that is a gap only by GAP= becomes '-'. The writer turns it back, but not the file's own dashes."""
        dialect, rows = self._dialect, self._assembler.rows
        if dialect.gap == b"-":
            return
        width = max((len(draft.text) for draft in rows), default=0)
        is_foreign = dialect.gap not in GAPS.encode() and dialect.gap != dialect.missing
        for draft in rows:
            if b"-" in draft.text:
                dialect.own_dashes[draft.id] = as_cells(draft.text.ljust(width)) == ord("-")
            if is_foreign:
                draft.text = draft.text.replace(dialect.gap, b"-")

    def _spell_out_matches(self) -> None:
        dialect, rows = self._dialect, self._assembler.rows
        if not dialect.match_symbol or not rows:
            return
        first = bytes(rows[0].text)
        width = max(len(draft.text) for draft in rows)
        if dialect.match_symbol in first or any(dialect.match_symbol in draft.text[len(first) :] for draft in rows):
            dialect.match_symbol = b""  # It has nothing to stand for, and so must mean something else.
            return
        for draft in rows[1:]:
            is_matched = as_cells(draft.text.ljust(width)) == dialect.match_symbol[0]
            if is_matched.any():
                dialect.matched[draft.id] = is_matched
                columns = is_matched.nonzero()
                as_cells(draft.text)[columns] = as_cells(first)[columns]
