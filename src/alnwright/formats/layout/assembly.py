"""Builds a record from rows that a reader has gathered piece by piece."""

from collections import Counter, defaultdict
from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from alnwright.base.errors import Severity
from alnwright.formats.layout.record import (
    NO_ITEM,
    Findings,
    Kind,
    Layout,
    Line,
    Record,
    Repair,
    Style,
    StyleTable,
    line_table,
)
from alnwright.io.source import Source
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.alphabet import guess_alphabet
from alnwright.model.line_matrix import WHOLE, Part, Sheet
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
        self.drafts: dict[Part, list[Draft]] = {part: [] for part in Part}
        self.notes: dict[int, list[Note]] = defaultdict(list)
        self._first_line = first_line
        self._lines: list[Line] = []
        self._styles = StyleTable()
        self._findings = Findings(first_line)
        self._n_items = 0
        self.named: dict[str, list[Draft]] = defaultdict(list)
        self._seen_in_block: Counter[str] = Counter()

    @property
    def rows(self) -> list[Draft]:
        return self.drafts[Part.SEQUENCES]

    @property
    def line_number(self) -> int:
        """That of the line about to be added."""
        return self._first_line + len(self._lines)

    def report(self, severity: Severity, cause: str, line: int | None = None, repair: Repair | None = None) -> None:
        self._findings.add(severity, cause, (line or self.line_number) - self._first_line, repair)

    def row_in_block(self, name: str) -> Draft:
        """The row that a line of this block continues. A name repeated within a block is another row."""
        repeat, self._seen_in_block[name] = self._seen_in_block[name], self._seen_in_block[name] + 1
        if repeat == len(self.named[name]):
            self.new_draft(name)
        return self.named[name][repeat]

    def end_block(self) -> None:
        self._seen_in_block.clear()

    def new_draft(self, label: str, part: Part = Part.SEQUENCES, owner: int = WHOLE) -> Draft:
        draft = Draft(self._new_id(), label, owner, self.line_number)
        self.drafts[part].append(draft)
        if part is Part.SEQUENCES:
            self.named[label].append(draft)
        return draft

    def new_note(self, tag: str, text: str, owner: int = WHOLE) -> Note:
        note = Note(self._new_id(), tag, text)
        self.notes[owner].append(note)
        return note

    def add_line(self, kind: Kind, item: int, style: Style | None = None) -> None:
        self._lines.append(Line(kind, item, self._styles.number(style or Style())))

    def add_piece(self, draft: Draft, symbols: bytes, style: Style | None = None) -> None:
        """Add a line that continues a sequence or track."""
        start = len(draft.text)
        draft.text += symbols
        self._lines.append(
            Line(Kind.SEQUENCE, draft.id, self._styles.number(style or Style()), 0, start, len(draft.text))
        )

    def keep(self, kind: Kind, line: bytes) -> None:
        self.add_line(kind, NO_ITEM, Style(line))

    def stray(self, line: bytes, severity: Severity, cause: str, repair: Repair | None = None) -> None:
        self.report(severity, f"{self.source.quote(line)} {cause}", repair=repair)
        self.keep(Kind.STRAY, line)

    def comment(self, text: bytes, line: bytes = b"") -> None:
        """Add a line of free text as a note."""
        self.add_line(Kind.NOTE, self.new_note(COMMENT_TAG, self.source.encoding.decode(text.rstrip())).id, Style(line))

    def finish(self, needs_residues: bool = True) -> Record:
        if not self.rows or (needs_residues and not any(draft.text for draft in self.rows)):
            raise self.source.error(self._first_line, "no sequences found")
        drafts = [draft for part in Part for draft in self.drafts[part]]
        longest = max(drafts, key=lambda draft: len(draft.text), default=None)
        n_columns = len(longest.text) if longest else 0
        self.source.check_size(len(drafts), n_columns, longest.line_number if longest else None)
        sheets = {part: _sheet(self.drafts[part], n_columns) for part in Part}
        alignment = Alignment(sheets, dict(self.notes), self._n_items, guess_alphabet(sheets[Part.SEQUENCES].cells))
        layout = Layout(
            line_table(self._lines), self._styles.styles, self.source.newline, self._first_line, self._n_items
        )
        layout.repairs = self._findings.repairs
        pieces = layout.lines[layout.lines["stop"] > layout.lines["start"]]
        layout.block_width = int((pieces["stop"] - pieces["start"]).max()) if pieces["start"].any() else 0
        return Record(alignment, layout, self._findings)

    def _new_id(self) -> int:
        self._n_items += 1
        return self._n_items - 1


def _sheet(drafts: list[Draft], n_columns: int) -> Sheet:
    cells = np.zeros((len(drafts), n_columns), np.uint8)
    for line, draft in zip(cells, drafts, strict=True):
        line[: len(draft.text)] = as_cells(draft.text)
    ids, owners = [draft.id for draft in drafts], [draft.owner for draft in drafts]
    return Sheet(np.array(ids, np.int64), [draft.label for draft in drafts], np.array(owners, np.int64), cells)


def alignment_of(rows: Mapping[str, bytes]) -> Alignment:
    """An alignment of bare rows, by name."""
    drafts = [Draft(item, name, WHOLE, 0, bytearray(text)) for item, (name, text) in enumerate(rows.items())]
    n_columns = max(map(len, rows.values()), default=0)
    sheets = {part: _sheet(drafts if part is Part.SEQUENCES else [], n_columns) for part in Part}
    return Alignment(sheets, {}, len(drafts), guess_alphabet(sheets[Part.SEQUENCES].cells))
