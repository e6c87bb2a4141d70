"""Reads Clustal."""

import re
from itertools import groupby
from typing import NamedTuple

from alnwright.formats.clustal.marks import conservation_marks, is_marks_line
from alnwright.formats.clustal.writer import COUNT, HEADER_TAG, ClustalDialect, marks_margin
from alnwright.formats.layout.assembly import Assembler
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.labels import described, labelled
from alnwright.formats.layout.lines import NO_ITEM, Style, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.layout.spacing import split_residues
from alnwright.io.source import Source
from alnwright.model.symbols import IS_LETTER, as_cells

_HEADER = re.compile(
    rb"[ \t]*(?:CLUSTAL\b|CLUSTAL[WXO_]|[^#>\r\n]*multiple\W{1,2}sequence\W{1,2}alignment)", re.IGNORECASE
)
_ROW = re.compile(rb"\s*\S+[ \t]+[A-Za-z.\-_~*?]+(?:[ \t]+[0-9]+)?\s*")
_WORD = re.compile(rb"\S+")
_LONGEST_HEADER = 200


def is_row(line: bytes) -> bool:
    return bool(_ROW.fullmatch(line))


def is_header(line: bytes, below: bytes) -> bool:
    """A row may be called CLUSTAL, but a header such as 'CLUSTAL W' has no row or marks that fit right under it."""
    if not _HEADER.match(line[:_LONGEST_HEADER]):
        return False
    if not is_row(line):
        return True
    symbols = line.split()[1]
    if is_row(below):
        return len(below.split()[1]) != len(symbols)
    return symbols.upper() in (b"W", b"X", b"O", b"OMEGA", b"FORMAT") and below.isspace()


class _Row(NamedTuple):
    """A line of a block, by where its words are."""

    line: bytes
    words: list[tuple[int, int]]
    """Without the running count."""

    @classmethod
    def of(cls, line: bytes) -> "_Row":
        words = [word.span() for word in _WORD.finditer(line)]
        has_count = len(words) > 2 and COUNT.match(line, words[-1][0])
        return cls(line, words[:-1] if has_count else words)

    @property
    def sizes(self) -> tuple[int, ...]:
        return tuple(stop - start for start, stop in self.words[1:])


def _are_described(rows: list[_Row]) -> bool:
    """Kalign writes all of a FASTA title before the residues. Groups of residues would be cut alike in every row."""
    if all(len(row.words) == 2 for row in rows) or len({row.sizes[-1] for row in rows}) > 1:
        return False
    if len({row.sizes for row in rows}) > 1:
        return len({row.words[-1] for row in rows}) == 1 or len({sum(row.sizes) for row in rows}) > 1
    between = b" ".join(row.line[row.words[1][0] : row.words[-1][0]] for row in rows)
    # A description follows its name closely and the residues at a distance; with groups it is the other way round.
    follows_name = all(row.words[1][0] - row.words[0][1] == 1 for row in rows)
    is_set_apart = follows_name and any(row.words[-1][0] - row.words[-2][1] > 1 for row in rows)
    return is_set_apart or bool(re.search(rb"[A-Z][a-z]{2}|[^A-Za-z.\-_~*?\s]", between))


def read_clustal(source: Source) -> list[Record]:
    """A file may hold several alignments, each under its header."""
    lines = list(source.lines())
    headers = [
        index
        for index, (above, line, below) in enumerate(zip([b"", *lines], lines, [*lines[1:], b"\n"], strict=False))
        if is_marks_line(above) and is_header(line, below)
    ]
    records: list[Record] = []
    start = 0
    for index in headers:
        if any(map(is_row, lines[start + 1 : index])) and start in headers[: len(records) + 1]:
            records.append(_Reader(source, start + 1).read(lines[start:index]))
            start = index
    return [*records, _Reader(source, start + 1).read(lines[start:])]


class _Reader:
    def __init__(self, source: Source, first_line: int) -> None:
        self._assembler = Assembler(source, first_line)
        self._decode = source.encoding.decode
        self._dialect = ClustalDialect()
        self._stated_counts: dict[tuple[int, int], tuple[int, int]] = {}
        """By id and last column: the count that the line gives, and the residues up to there."""
        self._has_descriptions = False
        self._margin = 0
        self._span = (0, 0)

    def read(self, lines: list[bytes]) -> Record:
        n_above = self._read_head(lines)
        paragraphs = [(are_marks, list(group)) for are_marks, group in groupby(lines[n_above:], is_marks_line)]
        for number, (are_marks, group) in enumerate(paragraphs):
            if are_marks:
                self._read_marks(group, is_last=number == len(paragraphs) - 1)
            else:
                self._read_block(group)
        return self._finish()

    def _read_head(self, lines: list[bytes]) -> int:
        """Up to the header: a known one, or else the first line that is no row. Returns the number of lines."""
        assembler = self._assembler
        texts = [index for index, line in enumerate(lines) if not line.isspace()]
        known = (index for index in texts[:8] if is_header(lines[index], b"".join(lines[index + 1 : index + 2])))
        header = next(known, None)
        if header is None and texts and not is_row(lines[texts[0]]):
            header = texts[0]
        if header is None:
            assembler.report(Fault.STRAY_TEXT, "there is no Clustal header above the first row")
            return 0
        for line in lines[:header]:
            if line.isspace():
                assembler.keep(TextKind.BLANK, line)
            else:
                assembler.stray(line, Fault.STRAY_TEXT, "stands above the Clustal header")
        self._dialect.header = assembler.new_note(HEADER_TAG, self._decode(lines[header].strip())).text
        assembler.keep(TextKind.OPENING, lines[header])
        return header + 1

    def _read_marks(self, lines: list[bytes], is_last: bool) -> None:
        assembler, marks = self._assembler, self._dialect.own_marks
        start, stop = self._span
        # Marks that are all blank may have been stripped, and then only a second blank line tells of them.
        if stop > start and (lines[0].rstrip(b"\r\n") or len(lines) > 1 or is_last):
            text = lines[0].rstrip(b"\r\n")
            marks[:] = marks[:start].ljust(start) + text[marks_margin(text, self._margin) :][: stop - start]
            assembler.add_line(TextKind.DERIVED, NO_ITEM, Style(lines.pop(0)), start, stop)
        assembler.end_block()
        self._span = (stop, stop)
        for line in lines:
            assembler.keep(TextKind.BLANK, line)

    def _read_block(self, lines: list[bytes]) -> None:
        rows = list(map(_Row.of, lines))
        whole = [row for row in rows if len(row.words) > 1]
        are_described = self._has_descriptions or (bool(whole) and _are_described(whole))
        if are_described and not self._has_descriptions:
            self._has_descriptions = True
            cause = "descriptions stand between the names and the residues, which HMMER and Biopython refuse"
            self._assembler.report(Fault.DESCRIBED_ROWS, cause)
        for row in rows:
            if len(row.words) > 1:
                self._read_row(row, are_described)
            else:
                self._assembler.stray(row.line, Fault.MALFORMED_LINE, "is not a name followed by residues")

    def _read_row(self, row: _Row, is_described: bool) -> None:
        assembler, (line, words) = self._assembler, row
        draft = assembler.row_in_block(self._decode(line[slice(*words[0])]))
        margin, end = words[-1 if is_described else 1][0], words[-1][1]
        description = self._decode(line[words[0][1] : margin].strip())
        if description and not draft.text:
            assembler.new_note("DE", description, draft.id)
        label = described(draft.label, next((note.text for note in assembler.notes.get(draft.id, ())), None))
        symbols, style = split_residues(line[margin:end])
        style = labelled(style._replace(tail=line[end:]), line[:margin], label, assembler.source.encoding.encode(label))
        self._margin = margin
        self._span = (len(draft.text), len(draft.text) + len(symbols))
        assembler.add_piece(draft, symbols, style)
        if count := COUNT.search(line, end):
            n_residues = int(IS_LETTER[as_cells(bytes(draft.text))].sum())
            self._stated_counts[draft.id, len(draft.text)] = int(count[1]), n_residues

    def _finish(self) -> Record:
        dialect, alignment = self._dialect, self._assembler.alignment()
        dialect.is_nucleic = alignment.alphabet.is_nucleic
        dialect.computed_marks = conservation_marks(alignment.sequences, dialect.is_nucleic)
        dialect.own_marks = dialect.own_marks.ljust(alignment.n_columns)
        counts = self._stated_counts
        are_residues = all(stated == n_residues for stated, n_residues in counts.values())
        dialect.counts_columns = not are_residues and all(stated == stop for (_, stop), (stated, _) in counts.items())
        for (item, stop), (stated, n_residues) in counts.items():
            offset = 0 if dialect.counts_columns else stated - n_residues
            dialect.count_offsets[item, stop] = offset
            dialect.count_offsets.setdefault((item, 0), offset)
        record = self._assembler.record(alignment, dialect.rewrite)
        if self._has_descriptions:
            record.layout.other_tags = frozenset({"DE"})
        return record
