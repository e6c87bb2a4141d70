"""Sorts the lines of a Stockholm file into alignments, and each line by what it holds.

A fault is an error where Easel, the parser of HMMER and Infernal, stops at it.
"""

import re

from alnwright.base.errors import Severity
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.lines import Repair, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.stockholm.builder import RecordBuilder
from alnwright.formats.stockholm.mask import MASK_LABEL
from alnwright.formats.stockholm.writer import rewrite_mul, rewrite_stockholm
from alnwright.io.source import Source

HEADER = re.compile(rb"\0?[ \t]*#[ \t]*stockholm(?:[ \t]+[0-9][0-9.]*|[ \t]*(?=[\r\n]|\Z))", re.IGNORECASE)
MATCH_FOOTER = b"# matchFooter"
_ROW = re.compile(rb"[ \t]*[^#>\s]\S*[ \t]+[A-Za-z.\-_~*?]+\s*")
_STANDARD_HEADER = re.compile(rb"# STOCKHOLM 1\.[0-9]+\s*")
_BOUNDARY = re.compile(rb"[\r\n](?:[ \t]*(//)|" + HEADER.pattern + rb")", re.IGNORECASE)
_HEADER_TEXT = b"# STOCKHOLM 1.0"
_MARKUP_FORMS = {
    b"#=GF": "#=GF TAG text",
    b"#=GS": "#=GS name TAG text",
    b"#=GR": "#=GR name TAG symbols",
    b"#=GC": "#=GC TAG symbols",
}
_LONGEST_WAIT = 255


def read_stockholm(source: Source) -> list[Record]:
    return _Reader(source, framed=True).read()


def read_mul(source: Source) -> list[Record]:
    return _Reader(source, framed=False).read()


class _Reader:
    def __init__(self, source: Source, framed: bool) -> None:
        self._source = source
        self._framed = framed
        self._records: list[Record] = []
        self._rewrite = rewrite_stockholm if framed else rewrite_mul
        self._builder = RecordBuilder(source, source.first_line, self._rewrite)
        self._begun = self._inside = self._in_footer = False
        self._is_footer_reported = False
        self._outside_until = 0
        self._wait = self._lines_to_wait = 0
        """After each vain look for a run of plain lines, the next is put off for twice as long."""

    def read(self) -> list[Record]:
        offset = 0
        while offset < len(self._source.data):
            offset = self._read_from(offset)
        self._finish()
        return self._records

    def _read_from(self, offset: int) -> int:
        """Line by line, up to the end or to the end of a run."""
        for line in self._source.lines(offset):
            words = line.split(None, 1)
            is_in_body = self._inside and not self._in_footer
            if not words or line == b"\0":
                self._builder.blank(line)
                self._lines_to_wait = 0
            elif is_in_body and (end := self._take_run(words[0], offset)):
                return end
            elif is_in_body and words[0][0] not in b"#/\0":
                self._sequence(line, words, offset)
            else:
                self._other(line, words[0], offset)
            offset += len(line)
        return offset

    def _take_run(self, word: bytes, offset: int) -> int | None:
        if word[0] in b"#/" and word not in (b"#=GS", b"#=GR", b"#=GC"):
            return None
        if self._lines_to_wait:
            self._lines_to_wait -= 1
            return None
        n_before = self._builder.n_lines
        end = self._builder.take_row_notes(offset) if word == b"#=GS" else self._builder.take_pieces(offset)
        was_worth_it = self._builder.n_lines - n_before > self._wait
        self._wait = self._lines_to_wait = 0 if was_worth_it else min(2 * self._wait + 1, _LONGEST_WAIT)
        return end

    def _severity(self, is_refused: bool) -> Severity:
        """Bare rows are not read as Stockholm by Easel, so its rules do not hold for them."""
        return Severity.ERROR if is_refused and self._framed else Severity.WARNING

    def _other(self, line: bytes, word: bytes, offset: int) -> None:
        if HEADER.match(line):
            self._header(line)
        elif not self._inside:
            self._outside(line, word, offset)
        elif word.startswith(b"//"):
            self._builder.keep(TextKind.CLOSING, line)
            self._inside = self._in_footer = False
        elif self._in_footer or line.startswith(MATCH_FOOTER):
            self._footer(line, word)
        elif word in _MARKUP_FORMS:
            self._markup(line, word, offset)
        elif self._is_mask(line, word):
            self._builder.mask(line, offset, line.split(None, 1)[1])
        elif word.upper().startswith(b"#=G"):
            cause = f"{self._source.quote(word)} is not #=GF, #=GS, #=GR or #=GC; the line is kept but not shown"
            self._builder.stray(line, Fault.STRAY_TEXT, cause, self._severity(word.startswith(tuple(_MARKUP_FORMS))))
        elif word.startswith(b"#"):
            self._builder.keep(TextKind.COMMENT, line)
        else:
            self._sequence(line, line.split(None, 1), offset)

    def _is_mask(self, line: bytes, word: bytes) -> bool:
        """In Stockholm such a line is a comment to Easel."""
        return word == MASK_LABEL and not self._framed and len(line.split(None, 1)) == 2

    def _footer(self, line: bytes, word: bytes) -> None:
        """Belvu's match data is no part of the alignment."""
        self._in_footer = True
        self._builder.keep(TextKind.STRAY, line)
        if self._framed and not word.startswith(b"#") and not self._is_footer_reported:
            self._is_footer_reported = True
            cause = "Belvu's match data stands above the '//', where HMMER and Infernal take it for rows"
            self._builder.report(Fault.STRAY_TEXT, cause, severity=Severity.ERROR)

    def _header(self, line: bytes) -> None:
        if self._inside and not self._builder.has_rows:
            is_exact = line.lstrip().rstrip(b"\r\n") == _HEADER_TEXT
            self._builder.stray(line, Fault.STRAY_TEXT, "the Stockholm header is repeated", self._severity(is_exact))
            return
        self._begin()
        self._builder.keep(TextKind.OPENING, line)
        if not _STANDARD_HEADER.fullmatch(line):
            position = self._builder.n_lines - 1
            repair = Repair("Correct the header", position, TextKind.OPENING, _HEADER_TEXT, replaces=True)
            cause = "HMMER and Infernal need the header spelled '# STOCKHOLM 1.0'"
            if line.startswith(b"\0"):
                cause = "a NUL byte, with which MMseqs2 parts its entries, hides the header from HMMER and Infernal"
            severity = self._severity(not line.startswith(b"# STOCKHOLM 1."))
            self._builder.report(Fault.FILE_HEADER, cause, position, repair, severity)

    def _outside(self, line: bytes, word: bytes, offset: int) -> None:
        is_comment_to_easel = line.startswith(b"#") and not line.startswith(b"# STOCKHOLM")
        is_markup = word in _MARKUP_FORMS or self._is_mask(line, word)
        if word.startswith(b"#") and not is_markup and (is_comment_to_easel or not self._framed):
            self._builder.keep(TextKind.COMMENT, line)
        elif self._starts_headerless_alignment(line, word, offset):
            self._begin()
            if self._framed:
                cause = "the alignment has no '# STOCKHOLM 1.0' header"
                repair = Repair("Add the header", self._builder.n_lines, TextKind.OPENING, _HEADER_TEXT)
                self._builder.report(Fault.FILE_HEADER, cause, repair.position, repair)
            self._other(line, word, offset)
        else:
            cause = f"{self._source.quote(line)} is outside any alignment; the line is kept but not shown"
            self._builder.stray(line, Fault.STRAY_TEXT, cause, self._severity(not is_comment_to_easel))

    def _starts_headerless_alignment(self, line: bytes, word: bytes, offset: int) -> bool:
        looks_like_a_row = _ROW.fullmatch(line) or (not self._framed and len(line.split()) == 2)
        if offset < self._outside_until or not (word in _MARKUP_FORMS or looks_like_a_row):
            return False
        if not self._framed and not self._begun:
            return True
        boundary = _BOUNDARY.search(self._source.data, offset)
        if boundary and not boundary[1]:
            # A title of two words looks like a row, but a header follows it.
            self._outside_until = boundary.end()
            return False
        return bool(boundary) or not self._begun or not self._framed

    def _sequence(self, line: bytes, words: list[bytes], offset: int) -> None:
        if len(words) == 2:
            self._builder.sequence(line, offset, words[0], words[1])
        else:
            cause = f"expected a name and residues, found only {self._source.quote(line)}; the line is kept"
            self._builder.stray(line, Fault.MALFORMED_LINE, cause)

    def _markup(self, line: bytes, word: bytes, offset: int) -> None:
        n_labels = 2 if word in (b"#=GS", b"#=GR") else 1
        _, *fields = line.split(None, n_labels + 1)
        is_note = word in (b"#=GF", b"#=GS")
        if len(fields) < (n_labels if is_note else n_labels + 1):
            cause = f"expected '{_MARKUP_FORMS[word]}', found {self._source.quote(line)}; the line is kept"
            self._builder.stray(line, Fault.MALFORMED_LINE, cause)
            return
        name = fields[0] if n_labels == 2 else None
        tag = fields[n_labels - 1]
        rest = b"".join(fields[n_labels:])
        if is_note:
            self._builder.note(line, offset, name, tag, rest)
        else:
            self._builder.track(line, offset, name, tag, rest)

    def _begin(self) -> None:
        if self._begun:
            self._finish()
            first_line = self._builder.first_line + self._builder.n_lines
            self._builder = RecordBuilder(self._source, first_line, self._rewrite)
        self._begun = self._inside = True
        self._in_footer = self._is_footer_reported = False

    def _finish(self) -> None:
        if not self._begun:
            raise self._source.error(1, "no alignment found")
        if self._inside and self._framed:
            last = self._builder.last_text_position
            cause = "the alignment does not end with '//'; the file may be cut short"
            self._builder.report(Fault.MISSING_END, cause, last, Repair("Add '//'", last + 1, TextKind.CLOSING, b"//"))
        self._records.append(self._builder.finish())
