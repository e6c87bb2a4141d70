"""Reads SELEX."""

import re
from itertools import groupby
from typing import NamedTuple

import numpy as np

from alnwright.formats.layout.assembly import Assembler, Draft
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.labels import labelled
from alnwright.formats.layout.lines import Gap, Style, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.selex import writer
from alnwright.io.source import Source
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.symbols import as_cells

MARKUP = re.compile(rb"#=(RF|CS|MM|SS|SA|SQ|ID|AC|DE|AU|GA|TC|NC)(?=\s|\Z)")
_TRACKS = writer.COLUMN_TRACKS | writer.RESIDUE_TRACKS
_PROSE = re.compile(rb"[^#\s]\S* (?:\S{1,14} +)*?\S{0,10}[a-z]{2}\S{0,10}(?: +\S{1,14})+\s*")
_LINE = re.compile(rb"\s*(\S+)\s*")
_TrackKey = tuple[int, str, int]
"""Its owner, its tag, and how many of the like came before it in the block."""


class _Text(NamedTuple):
    """A line of a block."""

    line: bytes
    label: bytes
    start: int
    symbols: bytes
    indent: int
    """The text column of the first symbol."""

    @property
    def is_row(self) -> bool:
        return not self.label.startswith(b"#")


def read_selex(source: Source) -> list[Record]:
    return [_Reader(source).read()]


def _split(line: bytes) -> _Text | None:
    """None for a line that holds no columns."""
    match = _LINE.match(line)
    if match is None or match[1] == b"//" or (match[1].startswith(b"#") and match[1] not in _TRACKS):
        return None
    symbols = line[match.end() :].rstrip()
    start = match.end() if symbols else match.end(1)
    return _Text(line, match[1], start, symbols, len(line[:start].expandtabs()))


def _left_edge(filled: list[_Text]) -> int | None:
    """None where rows of one length each follow their name by a tab or one blank, and so are not set by column."""
    indents = {text.indent for text in filled}
    has_tabs = [b"\t" in text.line[: text.start] for text in filled]
    follow_names = all(tab or text.start == len(text.label) + 1 for tab, text in zip(has_tabs, filled, strict=True))
    if len({len(text.symbols) for text in filled}) == 1 and follow_names and (len(indents) > 1 or any(has_tabs)):
        return None
    return min(indents, default=0)


class _Reader:
    def __init__(self, source: Source) -> None:
        self._assembler = Assembler(source)
        self._decode = source.encoding.decode
        self._width = 0
        self._block_starts: dict[int, int] = {}
        self._tracks: dict[_TrackKey, Draft] = {}
        self._descriptions: list[tuple[int, int, bytes]] = []
        """The position, number and text of each #=SQ line."""

    def read(self) -> Record:
        assembler = self._assembler
        for _, group in groupby(assembler.source.lines(), bytes.isspace):
            self._read_block(list(group))
        drafts = [draft for line_kind in LineKind for draft in assembler.drafts[line_kind]]
        assembler.source.check_size(len(drafts), self._width, None)
        for draft in drafts:
            draft.text = draft.text.ljust(self._width, b".")
        self._attach_descriptions()
        return assembler.record(assembler.alignment(), writer.rewrite_selex, self._block_starts)

    def _read_block(self, lines: list[bytes]) -> None:
        assembler = self._assembler
        while lines and not assembler.rows and not self._tracks and _PROSE.fullmatch(lines[0]):
            assembler.stray(lines.pop(0), Fault.STRAY_TEXT, "reads like a title, not a sequence")
        texts = [_split(line) for line in lines]
        filled = [text for text in texts if text and text.symbols]
        edge = _left_edge(filled)
        ends = (len(text.symbols) + (0 if edge is None else text.indent - edge) for text in filled)
        width = max(ends, default=0)
        assembler.source.check_size(len(assembler.rows) + len(lines), self._width + width, assembler.line_number)
        names = [self._decode(text.label) for text in texts if text and text.is_row]
        self._check_block(names, filled)
        self._block_starts[assembler.block] = self._width
        by_position = bool(self._width) and len(names) == len(assembler.rows) and not set(names) <= set(assembler.named)
        rows = iter(list(assembler.rows))
        row = None
        seen: set[_TrackKey] = set()
        for line, text in zip(lines, texts, strict=True):
            if text is None:
                self._read_other(line)
            elif text.is_row:
                row = self._row(self._decode(text.label), next(rows) if by_position else None)
                self._add_piece(row, row.label, text, edge)
            elif row or text.label in writer.COLUMN_TRACKS:
                self._add_piece(self._track(text.label, row, seen), text.label.decode(), text, edge)
            else:
                cause = "comes before any sequence of its block, and so belongs to none"
                assembler.stray(line, Fault.MALFORMED_LINE, cause)
        assembler.end_block()
        self._width += width

    def _add_piece(self, draft: Draft, label: str, text: _Text, edge: int | None) -> None:
        line, symbols = text.line, text.symbols.replace(b"\t", b" ")
        offset = 0 if edge is None or not symbols else text.indent - edge
        draft.text = draft.text.ljust(self._width + offset, b".")
        blanks = tuple((blank.start(), blank[0]) for blank in re.finditer(rb"[ \t]", text.symbols))
        style = Style(tail=line[text.start + len(symbols) :], n_symbols=len(symbols), blank_gaps=blanks)
        head = line[: text.start]
        gap: Gap = (head[len(head.rstrip()) :] or b" ") if edge is None else edge + offset
        style = labelled(style, head, label, self._assembler.source.encoding.encode(label), gap)
        self._assembler.add_piece(draft, symbols.replace(b" ", b"."), style._replace(gaps=(edge or gap,)))

    def _check_block(self, names: list[str], filled: list[_Text]) -> None:
        assembler = self._assembler
        if names and self._width and len(names) != len(assembler.rows):
            cause = f"this block has {len(names)} sequences and those above have {len(assembler.rows)}"
            assembler.report(Fault.MISSING_ROWS, f"{cause}; what is missing is read as gaps")
        if len(filled) > 1 and len({(text.indent, len(text.symbols)) for text in filled}) == 1:
            is_blank = np.logical_and.reduce([as_cells(text.symbols) == ord(" ") for text in filled])
            if is_blank.any():
                column = self._width + int(is_blank.argmax()) + 1
                cause = f"every row is blank in column {column}, which is read as a gap"
                assembler.report(Fault.BLANK_COLUMN, f"{cause}; if the file is PHYLIP, it lacks its first line")

    def _row(self, name: str, in_this_place: Draft | None) -> Draft:
        if in_this_place is None:
            return self._assembler.row_in_block(name)
        if name != in_this_place.label:
            cause = f"{name} is read as {in_this_place.label}, which stands in this place in the first block"
            self._assembler.report(Fault.SHORTHAND_BLOCK, cause)
        return in_this_place

    def _track(self, marker: bytes, row: Draft | None, seen: set[_TrackKey]) -> Draft:
        owner = row.id if row and marker in writer.RESIDUE_TRACKS else WHOLE
        tag = _TRACKS[marker]
        key = owner, tag, 0
        while key in seen:
            key = owner, tag, key[2] + 1
        seen.add(key)
        if key not in self._tracks:
            if self._width:
                cause = f"this {marker.decode()} line has none like it in the first block"
                self._assembler.report(Fault.SHORTHAND_BLOCK, cause)
            line_kind = LineKind.COLUMN_TRACKS if owner == WHOLE else LineKind.RESIDUE_TRACKS
            self._tracks[key] = self._assembler.new_draft(tag, line_kind, owner)
        return self._tracks[key]

    def _read_other(self, line: bytes) -> None:
        assembler, markup = self._assembler, MARKUP.match(line)
        if line.isspace():
            assembler.keep(TextKind.BLANK, line)
        elif line.split()[0] == b"//":
            assembler.keep(TextKind.CLOSING, line)
        elif markup and markup[1] == b"SQ":
            self._descriptions.append((assembler.position, assembler.line_number, line))
            assembler.keep(TextKind.STRAY, line)
        elif markup:
            assembler.note_line(markup[1].decode(), line, markup.end())
        else:
            assembler.comment(line, line.index(b"#") + 1)

    def _attach_descriptions(self) -> None:
        assembler = self._assembler
        fields = [writer.sequence_fields(line, assembler.source.encoding) for _, _, line in self._descriptions]
        is_weighted = not all(writer.UNIT_WEIGHT.fullmatch("".join(own[1:2])) for own in fields)
        for (position, number, _), (name, *values) in zip(self._descriptions, fields, strict=True):
            if not assembler.named.get(name):
                cause = f"#=SQ names {name}, which is not a sequence of this alignment"
                assembler.report(Fault.UNKNOWN_SEQUENCE, cause, number)
                continue
            owner = assembler.named[name][0].id
            assembler.give_line(position, TextKind.ROW_NOTE, owner)
            for (tag, none), value in zip(writer.SEQUENCE_FIELDS.items(), values, strict=False):
                is_given = is_weighted if tag == "WT" else value not in (none, "-")
                if is_given:
                    assembler.new_note(tag, value, owner)
