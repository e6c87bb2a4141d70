"""Builds a record from rows that a reader has gathered piece by piece."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from alnwright.formats.layout.blocks import usual
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.findings import Findings
from alnwright.formats.layout.lines import (
    KIND_OF,
    NO_BLOCK,
    NO_ITEM,
    Layout,
    Repair,
    Style,
    StyleTable,
    TextKind,
    TextLine,
    TextLines,
    text_lines,
)
from alnwright.formats.layout.record import Record, Rewrite
from alnwright.formats.layout.spacing import split_margins
from alnwright.io.source import Source
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.alphabet import guess_alphabet
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.symbols import as_cells


@dataclass(eq=False)
class Draft:
    """A sequence or track that is still being read."""

    id: int
    label: str
    line_kind: LineKind = LineKind.SEQUENCES
    owner: int = WHOLE
    line_number: int = 0
    text: bytearray = field(default_factory=bytearray)


class Assembler:
    """The reader adds or keeps every line, in order, so that each item knows its lines and no byte is left over."""

    def __init__(self, source: Source, first_line: int = 1) -> None:
        self.source = source
        self.drafts: dict[LineKind, list[Draft]] = {line_kind: [] for line_kind in LineKind}
        self.notes: dict[int, list[Note]] = defaultdict(list)
        self.named: dict[str, list[Draft]] = defaultdict(list)
        self.block = 0
        """That of the lines about to be added. Blank lines belong to the block below them."""
        self.line_number = first_line
        """That of the line about to be added."""
        self._first_line = first_line
        self._lines: list[TextLine] = []
        self._styles = StyleTable()
        self._findings = Findings(first_line)
        self._n_items = 0
        self._seen_in_block: Counter[str] = Counter()
        self._block_has_pieces = False
        self._is_within_line = False

    @property
    def rows(self) -> list[Draft]:
        return self.drafts[LineKind.SEQUENCES]

    @property
    def position(self) -> int:
        """That of the line about to be added, in the layout."""
        return len(self._lines)

    def report(self, fault: Fault, cause: str, line: int | None = None, repair: Repair | None = None) -> None:
        self._findings.add(fault, cause, (line or self.line_number) - self._first_line, repair)

    def has_seen_all_named(self, name: str) -> bool:
        """Whether every row of this name has had its line in this block."""
        return self._seen_in_block[name] >= len(self.named.get(name, ())) > 0

    def row_in_block(self, name: str) -> Draft:
        """The row that a line of this block continues. A name repeated within a block is another row."""
        repeat = self._seen_in_block[name]
        self._seen_in_block[name] += 1
        if repeat == len(self.named[name]):
            self.new_draft(name)
        return self.named[name][repeat]

    def end_block(self) -> None:
        self._seen_in_block.clear()
        if self._block_has_pieces:
            self.block += 1
        self._block_has_pieces = False

    def new_draft(self, label: str, line_kind: LineKind = LineKind.SEQUENCES, owner: int = WHOLE) -> Draft:
        draft = Draft(self._new_id(), label, line_kind, owner, self.line_number)
        self.drafts[line_kind].append(draft)
        if line_kind is LineKind.SEQUENCES:
            self.named[label].append(draft)
        return draft

    def new_note(self, tag: str, text: str, owner: int = WHOLE) -> Note:
        note = Note(self._new_id(), tag, text)
        self.notes[owner].append(note)
        return note

    def add_line(self, kind: TextKind, item: int, style: Style, start: int = 0, stop: int = 0) -> None:
        if self._is_within_line:
            style = style._replace(continues=True)
        self._lines.append(TextLine(kind, item, self._styles.number(style), self.block, start, stop))
        self.line_number += style.n_line_ends()
        self._is_within_line = not style.is_ended

    def add_piece(self, draft: Draft, symbols: bytes, style: Style) -> None:
        """Add a line that continues a sequence or track."""
        start = len(draft.text)
        draft.text += symbols
        self.add_line(KIND_OF[draft.line_kind], draft.id, style, start, len(draft.text))
        self._block_has_pieces = self.block != NO_BLOCK

    def give_line(self, position: int, kind: TextKind, item: int) -> None:
        """For a line that came before the row which it names."""
        self._lines[position] = self._lines[position]._replace(kind=kind, item=item, block=NO_BLOCK)

    def keep(self, kind: TextKind, line: bytes) -> None:
        self.add_line(kind, NO_ITEM, Style(line))

    def stray(self, line: bytes, fault: Fault, cause: str, repair: Repair | None = None) -> None:
        self.report(fault, f"{self.source.quote(line)} {cause}", repair=repair)
        self.keep(TextKind.STRAY, line)

    def comment(self, line: bytes, marker_size: int = 0) -> None:
        """Add a line of free text as a note, without the first bytes, which mark it as a comment."""
        text = line[marker_size:].rstrip()
        note = self.new_note(COMMENT_TAG, self.source.encoding.decode(text))
        self.add_line(TextKind.NOTE, note.id, Style(line[:marker_size], (), line[marker_size + len(text) :]))

    def note_line(self, tag: str, line: bytes, label_size: int) -> None:
        """Add a line that holds a note after its label."""
        text, style = split_margins(line[label_size:])
        note = self.new_note(tag, self.source.encoding.decode(text))
        self.add_line(TextKind.NOTE, note.id, style._replace(lead=line[:label_size] + style.lead))

    def alignment(self, needs_residues: bool = True) -> Alignment:
        if not self.rows or (needs_residues and not any(draft.text for draft in self.rows)):
            raise self.source.error(self._first_line, "no sequences found")
        drafts = [draft for line_kind in LineKind for draft in self.drafts[line_kind]]
        longest = max(drafts, key=lambda draft: len(draft.text))
        self.source.check_size(len(drafts), len(longest.text), longest.line_number)
        matrices = {line_kind: _matrix(self.drafts[line_kind], len(longest.text)) for line_kind in LineKind}
        alphabet = guess_alphabet(matrices[LineKind.SEQUENCES].cells)
        return Alignment(matrices, dict(self.notes), self._n_items, alphabet)

    def record(self, alignment: Alignment, rewrite: Rewrite, block_starts: Mapping[int, int] | None = None) -> Record:
        """Unless they are given, a block starts where most of its lines do."""
        lines = text_lines(self._lines)
        layout = Layout(lines, self._styles.styles, self.source.newline, self._first_line, self._n_items)
        layout.repairs = self._findings.repairs
        layout.block_starts = _number_blocks(lines, block_starts or {})
        pieces = lines[lines["stop"] > lines["start"]]
        if pieces["start"].any():
            layout.block_width = int((pieces["stop"] - pieces["start"]).max())
        return Record(alignment, layout, self._findings, rewrite)

    def _new_id(self) -> int:
        self._n_items += 1
        return self._n_items - 1


def _number_blocks(lines: TextLines, given: Mapping[int, int]) -> list[int]:
    """Returns where each block starts. Paragraphs that start no further on than the one above are joined with it."""
    pieces = lines[(lines["kind"] >= TextKind.SEQUENCE) & (lines["block"] != NO_BLOCK)]
    starts = [0]
    numbers: list[int] = []
    for paragraph in np.split(pieces, np.flatnonzero(np.diff(pieces["block"])) + 1) if len(pieces) else ():
        start = given.get(len(numbers), usual(paragraph["start"].astype(np.int64)))
        if numbers and start > starts[-1]:
            starts.append(start)
        numbers.append(len(starts) - 1)
    lines["block"] = np.array([*numbers, len(starts), NO_BLOCK])[lines["block"]]
    return starts


def _matrix(drafts: list[Draft], n_columns: int) -> LineMatrix:
    cells = np.zeros((len(drafts), n_columns), np.uint8)
    for line, draft in zip(cells, drafts, strict=True):
        line[: len(draft.text)] = as_cells(draft.text)
    ids = np.array([draft.id for draft in drafts], np.int64)
    owners = np.array([draft.owner for draft in drafts], np.int64)
    return LineMatrix(ids, [draft.label for draft in drafts], owners, cells)


def alignment_of(rows: Mapping[str, bytes]) -> Alignment:
    """An alignment of bare rows, by name."""
    drafts = [Draft(item, name, text=bytearray(text)) for item, (name, text) in enumerate(rows.items())]
    n_columns = max(map(len, rows.values()), default=0)
    matrices = {line_kind: LineMatrix.empty(n_columns) for line_kind in LineKind}
    matrices[LineKind.SEQUENCES] = _matrix(drafts, n_columns)
    return Alignment(matrices, {}, len(drafts), guess_alphabet(matrices[LineKind.SEQUENCES].cells))
