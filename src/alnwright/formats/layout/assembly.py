"""Builds a record from rows that a reader has gathered piece by piece."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.findings import Findings
from alnwright.formats.layout.lines import NO_ITEM, Layout, Repair, Style, StyleTable, TextKind, TextLine, text_lines
from alnwright.formats.layout.record import Record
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
    owner: int
    line_number: int
    text: bytearray = field(default_factory=bytearray)


class Assembler:
    """The reader calls `add_line` or `keep` once for every line, in order, so that each item knows its lines."""

    def __init__(self, source: Source, first_line: int = 1) -> None:
        self.source = source
        self.drafts: dict[LineKind, list[Draft]] = {line_kind: [] for line_kind in LineKind}
        self.notes: dict[int, list[Note]] = defaultdict(list)
        self._first_line = first_line
        self._lines: list[TextLine] = []
        self._styles = StyleTable()
        self._findings = Findings(first_line)
        self._n_items = 0
        self.named: dict[str, list[Draft]] = defaultdict(list)
        self._seen_in_block: Counter[str] = Counter()

    @property
    def rows(self) -> list[Draft]:
        return self.drafts[LineKind.SEQUENCES]

    @property
    def line_number(self) -> int:
        """That of the line about to be added."""
        return self._first_line + len(self._lines)

    def report(self, fault: Fault, cause: str, line: int | None = None, repair: Repair | None = None) -> None:
        self._findings.add(fault, cause, (line or self.line_number) - self._first_line, repair)

    def row_in_block(self, name: str) -> Draft:
        """The row that a line of this block continues. A name repeated within a block is another row."""
        repeat, self._seen_in_block[name] = self._seen_in_block[name], self._seen_in_block[name] + 1
        if repeat == len(self.named[name]):
            self.new_draft(name)
        return self.named[name][repeat]

    def end_block(self) -> None:
        self._seen_in_block.clear()

    def new_draft(self, label: str, line_kind: LineKind = LineKind.SEQUENCES, owner: int = WHOLE) -> Draft:
        draft = Draft(self._new_id(), label, owner, self.line_number)
        self.drafts[line_kind].append(draft)
        if line_kind is LineKind.SEQUENCES:
            self.named[label].append(draft)
        return draft

    def new_note(self, tag: str, text: str, owner: int = WHOLE) -> Note:
        note = Note(self._new_id(), tag, text)
        self.notes[owner].append(note)
        return note

    def add_line(self, kind: TextKind, item: int, style: Style | None = None) -> None:
        self._lines.append(TextLine(kind, item, self._styles.number(style or Style())))

    def add_piece(self, draft: Draft, symbols: bytes, style: Style | None = None) -> None:
        """Add a line that continues a sequence or track."""
        start = len(draft.text)
        draft.text += symbols
        self._lines.append(
            TextLine(TextKind.SEQUENCE, draft.id, self._styles.number(style or Style()), 0, start, len(draft.text))
        )

    def keep(self, kind: TextKind, line: bytes) -> None:
        self.add_line(kind, NO_ITEM, Style(line))

    def stray(self, line: bytes, fault: Fault, cause: str, repair: Repair | None = None) -> None:
        self.report(fault, f"{self.source.quote(line)} {cause}", repair=repair)
        self.keep(TextKind.STRAY, line)

    def comment(self, text: bytes, line: bytes = b"") -> None:
        """Add a line of free text as a note."""
        self.add_line(
            TextKind.NOTE, self.new_note(COMMENT_TAG, self.source.encoding.decode(text.rstrip())).id, Style(line)
        )

    def finish(self, needs_residues: bool = True) -> Record:
        if not self.rows or (needs_residues and not any(draft.text for draft in self.rows)):
            raise self.source.error(self._first_line, "no sequences found")
        drafts = [draft for line_kind in LineKind for draft in self.drafts[line_kind]]
        longest = max(drafts, key=lambda draft: len(draft.text), default=None)
        n_columns = len(longest.text) if longest else 0
        self.source.check_size(len(drafts), n_columns, longest.line_number if longest else None)
        matrices = {line_kind: _sheet(self.drafts[line_kind], n_columns) for line_kind in LineKind}
        alignment = Alignment(
            matrices, dict(self.notes), self._n_items, guess_alphabet(matrices[LineKind.SEQUENCES].cells)
        )
        layout = Layout(
            text_lines(self._lines), self._styles.styles, self.source.newline, self._first_line, self._n_items
        )
        layout.repairs = self._findings.repairs
        pieces = layout.lines[layout.lines["stop"] > layout.lines["start"]]
        layout.block_width = int((pieces["stop"] - pieces["start"]).max()) if pieces["start"].any() else 0
        return Record(alignment, layout, self._findings)

    def _new_id(self) -> int:
        self._n_items += 1
        return self._n_items - 1


def _sheet(drafts: list[Draft], n_columns: int) -> LineMatrix:
    cells = np.zeros((len(drafts), n_columns), np.uint8)
    for line, draft in zip(cells, drafts, strict=True):
        line[: len(draft.text)] = as_cells(draft.text)
    ids, owners = [draft.id for draft in drafts], [draft.owner for draft in drafts]
    return LineMatrix(np.array(ids, np.int64), [draft.label for draft in drafts], np.array(owners, np.int64), cells)


def alignment_of(rows: Mapping[str, bytes]) -> Alignment:
    """An alignment of bare rows, by name."""
    drafts = [Draft(item, name, WHOLE, 0, bytearray(text)) for item, (name, text) in enumerate(rows.items())]
    n_columns = max(map(len, rows.values()), default=0)
    matrices = {
        line_kind: _sheet(drafts if line_kind is LineKind.SEQUENCES else [], n_columns) for line_kind in LineKind
    }
    return Alignment(matrices, {}, len(drafts), guess_alphabet(matrices[LineKind.SEQUENCES].cells))
