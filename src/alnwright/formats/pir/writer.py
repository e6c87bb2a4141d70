"""Writes PIR: through the layout that a file came with, or afresh."""

import re
from collections import defaultdict
from collections.abc import Iterator

from alnwright.formats.layout.lines import Style, TextKind, TextLine
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.spacing import join_residues, wrapped
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.pir_header import PirHeader

LINE_WIDTH = 75


def rewrite_pir(record: Record, encoding: Encoding) -> Output:
    return Output(_Rewriter(record, encoding).lines())


class _Rewriter:
    """Entries fill the places of the old ones in the order of the rows; what lay between those stays where it was."""

    def __init__(self, record: Record, encoding: Encoding) -> None:
        self._alignment = record.alignment
        self._encoding = encoding
        self._layout = record.layout.repaired(record.alignment)
        self._lines = [TextLine(*line) for line in self._layout.lines_in(record.alignment).tolist()]
        self._plain = Style(b"", (b" ",), self._layout.newline)
        self._comments = {note.id: note for note in record.alignment.notes_of()}
        self._added: dict[int | None, list[Note]] = defaultdict(list)
        """New comments, keyed by the old one that they follow."""
        previous = None
        for note in self._comments.values():
            if note.id < self._layout.first_new_id:
                previous = note.id
            else:
                self._added[previous].append(note)

    def lines(self) -> Iterator[bytes]:
        entries, row_ids = self._entries(), self._alignment.sequences.ids.tolist()
        present = set(row_ids)
        kept = [item for item in entries if item in present]
        is_spaced = any(self._lines[span.start - 1].kind == TextKind.BLANK for span in list(entries.values())[1:])
        yield from (_comment_line(note, self._plain, self._encoding) for note in self._added[None])
        rows = iter(range(len(row_ids)))
        position = 0
        for item, span in entries.items():
            between = self._lines[position : span.start]
            position = span.stop
            if item not in present:
                # The entry's comments are notes of the alignment, and stay; the blank line that set it apart goes.
                between = [line for line in between + self._lines[span] if line.kind in (TextKind.NOTE, TextKind.STRAY)]
            yield from (text for line in between for text in self._loose_line(line))
            if item in present or (not kept and position == max(span.stop for span in entries.values())):
                is_last = not kept or item == kept[-1]
                for count, row in enumerate(rows):
                    if count > 0 and is_spaced:
                        yield self._layout.newline
                    yield from self._entry(row, entries.get(row_ids[row]))
                    if row_ids[row] in entries and not is_last:
                        break
        yield from (text for line in self._lines[position:] for text in self._loose_line(line))

    def _entries(self) -> dict[int, slice]:
        """By the id of its row, the lines of each entry from its title to its '*'."""
        spans: dict[int, slice] = {}
        for position, line in enumerate(self._lines):
            if line.kind == TextKind.TITLE:
                item, start = line.item, position
            if line.kind in (TextKind.TITLE, TextKind.ROW_NOTE, TextKind.SEQUENCE, TextKind.CLOSING):
                spans[item] = slice(start, position + 1)
        return spans

    def _loose_line(self, line: TextLine) -> Iterator[bytes]:
        style = self._layout.styles[line.style]
        if line.kind != TextKind.NOTE:
            yield style.lead
        elif line.item in self._comments:
            yield _comment_line(self._comments[line.item], style, self._encoding)
            yield from (_comment_line(note, self._plain, self._encoding) for note in self._added[line.item])

    def _entry(self, row: int, span: slice | None) -> Iterator[bytes]:
        alignment, newline = self._alignment, self._layout.newline
        lines = self._lines[span] if span else []
        text = alignment.sequences.text(row)
        pieces = [line for line in lines if line.kind == TextKind.SEQUENCE]
        if span is None or (text and not any(line.stop for line in pieces)):
            fresh = _fresh_entry(alignment, row, self._layout.block_width or LINE_WIDTH, self._encoding)
            yield from (line[:-1] + newline for line in fresh)
            yield from (kept for line in lines if line.kind == TextKind.NOTE for kept in self._loose_line(line))
            return
        header = _header(alignment, row)
        description = self._encoding.encode(header.description)
        for line in lines:
            style = self._layout.styles[line.style]
            if line.kind == TextKind.TITLE:
                remark = alignment.note_text("DE", line.item) if "DE" in self._layout.other_tags else None
                yield _title_line(header, alignment.names[row], style, self._encoding, remark)
                if description and not any(other.kind == TextKind.ROW_NOTE for other in lines):
                    yield description + newline
            elif line.kind == TextKind.ROW_NOTE:
                yield style.lead + description + style.tail
            elif line.kind != TextKind.SEQUENCE:
                yield from self._loose_line(line)
            elif line is pieces[-1] or text[line.start : line.stop]:
                yield join_residues(text[line.start : None if line is pieces[-1] else line.stop], style)


def _header(alignment: Alignment, row: int) -> PirHeader:
    return alignment.pir_header(row) or PirHeader("P1", "sequence" + ":" * 9)


def _title_line(header: PirHeader, name: str, style: Style, encoding: Encoding, remark: str | None = None) -> bytes:
    marker = f">{header.type_code};" if header.type_code else ">"
    fields = (marker, name, remark) if remark else (marker, name)
    return style.render(list(map(encoding.encode, fields)))


def _comment_line(note: Note, style: Style, encoding: Encoding) -> bytes:
    tag, text = note.tag, note.text
    if not re.fullmatch("[A-Z]", tag):
        tag, text = "C", text.strip() if tag == COMMENT_TAG else f"{tag} {text}"
    return style.render((tag.encode() + b";", encoding.encode(text)))


def _fresh_entry(alignment: Alignment, row: int, width: int, encoding: Encoding) -> Iterator[bytes]:
    header = _header(alignment, row)
    yield _title_line(header, alignment.names[row], Style(b"", (b"",), b"\n"), encoding)
    yield encoding.encode(header.description) + b"\n"
    *full, last = [*wrapped(alignment.sequences.text(row), width)] or [b"\n"]
    yield from (*full, last[:-1] + b"*\n")


def write_pir(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield from (_comment_line(note, Style(b"", (b" ",), b"\n"), encoding) for note in alignment.notes_of())
    for row in range(alignment.n_rows):
        if row or alignment.notes_of():
            yield b"\n"
        yield from _fresh_entry(alignment, row, block_width, encoding)
