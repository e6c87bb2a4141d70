"""Writes an alignment through the layout that it was read with. A format says only how its own lines are spelled."""

from collections.abc import Iterable, Iterator
from functools import cached_property

import numpy as np

from alnwright.formats.layout import reconciling
from alnwright.formats.layout.labels import described, padded
from alnwright.formats.layout.lines import Style, StyleTable, TextKind, TextLine, TextLines, copy_of, text_lines
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.recutting import BlockRules, Recutter, Span
from alnwright.formats.layout.spacing import breaks_for, with_breaks
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Note
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.symbols import Indices


class LayoutWriter:
    """Owns one writing of one record: the lines that it is to have, and their styles."""

    rules = BlockRules()
    has_one_margin = False
    """Whether the symbols of a block must begin in one text column, so that a long name moves them all."""
    note_tags: tuple[str, ...] = ()
    """Those of the alignment's notes that have a line to themselves."""
    comment_marker = b"#"
    may_describe_rows = False
    """Whether a row's description is part of its label, in a file that came so."""

    def __init__(self, record: Record, encoding: Encoding) -> None:
        self.alignment = record.alignment
        self.layout = record.layout.repaired(record.alignment)
        self.encoding = encoding
        self.styles = StyleTable(self.layout.styles)
        self.spans: list[Span] = []
        """The columns of each block, once `lines` has been asked for."""
        self.notes = {note.id: note for note in self.alignment.notes_of() if note.tag in self.note_tags}
        self.positions = np.zeros(self.alignment.next_id + 1, np.int64)
        """By id, that of each sequence and track in its matrix."""
        for matrix in self.alignment.matrices.values():
            self.positions[matrix.ids] = np.arange(len(matrix))

    def output(self) -> Output:
        return Output(self.chunks(), list(self.losses()))

    def chunks(self) -> Iterator[bytes]:
        """Each ends with a line end, unless it is the last."""
        text = b""
        for line in self.lines.tolist():
            text += self.text_of(TextLine(*line))
            if text.endswith((b"\n", b"\r")):
                yield text
                text = b""
        if text:
            yield text

    @cached_property
    def lines(self) -> TextLines:
        alignment, first_new_id = self.alignment, self.layout.first_new_id
        lines = copy_of(self.layout.lines)
        held = {line_kind: self._held_items(line_kind) for line_kind in LineKind}
        for line_kind, items in held.items():
            lines = reconciling.with_new_items(lines, alignment, line_kind, items[items >= first_new_id])
        notes = list(self.notes.values())
        lines = reconciling.with_new_notes(lines, notes, first_new_id, self.first_note_place(lines), self._note_style)
        lines = reconciling.of_items(lines, alignment.next_id, *held.values(), list(self.notes))
        lines = self.with_columns(reconciling.in_row_order(lines, alignment))
        return reconciling.with_line_ends(lines, self.styles, self.layout.newline)

    def text_of(self, line: TextLine) -> bytes:
        style = self.styles.styles[line.style]
        if line.kind >= TextKind.SEQUENCE:
            return self.piece(line, style)
        if line.kind >= TextKind.ROW_NOTE:
            return self.row_line(line, style)
        if line.kind == TextKind.NOTE:
            return self.note_line(self.notes[line.item], style)
        return self.own_line(line, style.lead) + style.tail

    def piece(self, line: TextLine, style: Style) -> bytes:
        symbols = self.symbols(line, style)
        if not symbols and style.n_symbols and line.block > 0:
            return b""  # A row that is too short ends before this block.
        return self.margin(line, style, bool(symbols)) + self.spaced(symbols, style) + self.tail(line, style)

    def spaced(self, symbols: bytes, style: Style) -> bytes:
        return with_breaks(symbols, breaks_for(len(symbols), style, self.widest_style))

    @cached_property
    def has_same_columns(self) -> bool:
        return self.layout.has_columns_of(self.alignment)

    @cached_property
    def widest_style(self) -> Style:
        return max(self.layout.styles, key=lambda style: len(style.breaks))

    def margin(self, line: TextLine, style: Style, has_symbols: bool = True) -> bytes:
        margin = self._own_margin(line, style, has_symbols)
        gap = style.gaps[0] if style.gaps else len(margin)
        if self.widening and has_symbols and margin and isinstance(gap, int):
            return margin.expandtabs().ljust(gap + self.indent(line) + self.widening)
        return margin

    @cached_property
    def widening(self) -> int:
        """How far all margins must move for the longest of the new labels."""
        if not self.has_one_margin:
            return 0
        overhangs = [0]
        for line in map(TextLine._make, self.lines[self.lines["stop"] > self.lines["start"]].tolist()):
            style = self.styles.styles[line.style]
            if style.gaps and isinstance(gap := style.gaps[0], int):
                overhangs.append(len(self._own_margin(line, style, True)) - gap - self.indent(line))
        return max(overhangs)

    def matrix_of(self, line: TextLine) -> tuple[LineMatrix, int]:
        line_kind = LineKind(max(0, line.kind - TextKind.SEQUENCE))
        return self.alignment.matrices[line_kind], int(self.positions[line.item])

    def _own_margin(self, line: TextLine, style: Style, has_symbols: bool) -> bytes:
        if not style.gaps:
            return style.lead
        label = self.label(line)
        if style.spelling and style.spelling[0] == label and self.keeps_spellings:
            return style.spelling[1]
        if not has_symbols:
            return style.lead + self.spelled(label)
        gap = style.gaps[0]
        return padded(self.spelled(label), style.lead, gap if isinstance(gap, bytes) else gap + self.indent(line))

    def _held_items(self, line_kind: LineKind) -> Indices:
        matrix = self.alignment.matrices[line_kind]
        if line_kind is LineKind.SEQUENCES:
            return matrix.ids
        return matrix.ids[np.array([self.holds_track(line_kind, tag) for tag in matrix.labels], np.bool_)]

    def _note_style(self, style_above: int | None) -> int:
        return self.styles.number(Style(self.new_marker(style_above), (), self.layout.newline))

    # What follows is for the formats to change.

    keeps_spellings = True

    def losses(self) -> Iterable[str]:
        """Besides the tracks and notes that the format has no place for."""
        return ()

    def holds_track(self, line_kind: LineKind, tag: str) -> bool:
        return tag in self.layout.other_tags

    def first_note_place(self, lines: TextLines) -> int:
        return 0

    def new_marker(self, style_above: int | None) -> bytes:
        return self.comment_marker

    def with_columns(self, lines: TextLines) -> TextLines:
        recutter = Recutter(self.alignment, self.layout, self.styles, self.rules)
        self.spans = recutter.spans
        return text_lines(recutter.recut(list(map(TextLine._make, lines.tolist()))))

    def own_line(self, line: TextLine, text: bytes) -> bytes:
        """One that shows no item, given as it was read. Counts and marks in it must follow the rows."""
        return text

    def row_line(self, line: TextLine, style: Style) -> bytes:
        """A title or a note of a sequence."""
        raise NotImplementedError

    def note_line(self, note: Note, style: Style) -> bytes:
        assert note.tag == COMMENT_TAG, "a format with other notes spells them itself"
        return style.lead + self.encoding.encode(note.text) + style.tail

    def label(self, line: TextLine) -> str:
        matrix, position = self.matrix_of(line)
        description = self.alignment.note_text("DE", line.item) if self.describes_rows else None
        return described(matrix.labels[position], description)

    @property
    def describes_rows(self) -> bool:
        return self.may_describe_rows and "DE" in self.layout.other_tags

    def spelled(self, label: str) -> bytes:
        return self.encoding.encode(label)

    def indent(self, line: TextLine) -> int:
        """The blanks that stand for gaps before the first symbol."""
        return 0

    def symbols(self, line: TextLine, style: Style) -> bytes:
        matrix, position = self.matrix_of(line)
        return matrix.cells[position, line.start : line.stop].tobytes().replace(b"\0", b"")

    def tail(self, line: TextLine, style: Style) -> bytes:
        return style.tail
