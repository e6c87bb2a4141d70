"""Writes the formats of FASTA entries: through the layout that a file came with, or afresh."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alnwright.base.wording import some
from alnwright.formats.fasta import inserts
from alnwright.formats.layout.lines import Style, TextKind, TextLine, TextLines
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.spacing import Spacing, breaks_for, wrapped
from alnwright.formats.layout.writer import LayoutWriter
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.line_matrix import LineKind
from alnwright.model.match_columns import match_columns
from alnwright.model.symbols import GAPS, IS_GAP, IS_LETTER, Cells, Indices, Mask, as_items, as_slice, table_of

TRACK_NAMES = re.compile(r"ss_(dssp|pred|conf)|sa_dssp|aa_(dssp|pred)")
"""HH-suite writes these annotations as if they were sequences."""
_TO_THE_END = np.iinfo(np.int32).max
_STEP_CELLS = 1 << 19


@dataclass(frozen=True)
class FastaDialect:
    has_dots: bool = True
    """Whether every row is written with all its columns. If not, the gaps of insert columns are left out."""

    def rewrite(self, record: Record, encoding: Encoding) -> Output:
        return _Writer(record, encoding, self).output()


class _Writer(LayoutWriter):
    """Here the `start` and `stop` of a line count the symbols that are written, which in A3M are not the columns."""

    note_tags = (COMMENT_TAG,)

    def __init__(self, record: Record, encoding: Encoding, dialect: FastaDialect) -> None:
        super().__init__(record, encoding)
        self._has_dots = dialect.has_dots
        self._is_match = None if self.alignment.stated_matches is None else match_columns(self.alignment)
        self._spacings: dict[int, Spacing] = {}
        if self._is_match is not None:
            notes = inserts.with_chain_lengths(self.alignment, self._is_match)
            self.notes = {note.id: note for note in notes if note.id in self.notes}

    @cached_property
    def _is_misfit(self) -> Mask:
        """For each row, whether its case and gaps must be set by column."""
        if self._is_match is None:
            return np.zeros(self.alignment.n_rows, np.bool_)
        return np.concatenate(
            [inserts.misfits(cells, self._is_match) for _, cells in self.alignment.sequences.chunks()]
        )

    def losses(self) -> Iterator[str]:
        if (is_match := self._is_match) is None:
            return
        names, tracks = self.alignment.names, self.alignment.column_tracks
        recased, moved = [], []
        for first, cells in self.alignment.sequences.chunks():
            rows = np.flatnonzero(self._is_misfit[first : first + len(cells)])
            fitted = inserts.set_by_column(cells[rows], is_match)
            recased += (first + rows[(IS_LETTER[fitted] & (fitted != cells[rows])).any(axis=1)]).tolist()
            if not self._has_dots:
                moved += (first + rows[inserts.has_gaps_within_inserts(fitted, is_match)]).tolist()
        if recased:
            listed = some((names[row] for row in recased), total=len(recased))
            yield f"the match columns stay, so residues that have moved into or out of them change case ({listed})"
        if moved:
            yield f"inserts are written without their gaps ({some((names[row] for row in moved), total=len(moved))})"
        is_held = [self.holds_track(LineKind.COLUMN_TRACKS, tag) for tag in tracks.labels]
        if not self._has_dots and not IS_GAP[tracks.cells[is_held][:, ~is_match]].all():
            yield "the symbols of tracks are written for the match columns alone"
        yield from inserts.remark_on_chains(list(self.notes.values()))

    def holds_track(self, line_kind: LineKind, tag: str) -> bool:
        return line_kind is LineKind.COLUMN_TRACKS and bool(TRACK_NAMES.fullmatch(tag))

    def new_marker(self, style_above: int | None) -> bytes:
        """Below the first title only ';' is sure to begin a comment."""
        titles = self.layout.positions_of_kind(TextKind.TITLE)
        is_in_head = style_above is None or style_above not in self.layout.lines["style"][titles[0] :]
        return self.comment_marker if is_in_head else b";"

    def with_columns(self, lines: TextLines) -> TextLines:
        pieces = np.flatnonzero(lines["kind"] >= TextKind.SEQUENCE)
        items = lines["item"][pieces]
        lines["stop"][pieces[items != np.append(items[1:], -1)]] = _TO_THE_END
        return lines

    def chunks(self) -> Iterator[bytes]:
        """The titles and the whole bodies of sequences, which are nearly all lines, are made many at a time."""
        step = 2 * max(1, _STEP_CELLS // max(256, self.alignment.n_columns))
        is_row = np.zeros(self.alignment.next_id + 1, np.bool_)
        is_row[self.alignment.sequences.ids] = True
        has_symbols = np.array([style.n_symbols > 0 for style in self._final_styles])
        rest = b""
        for first in range(0, len(self.lines), step):
            lines = self.lines[first : first + step]
            texts = np.empty(len(lines), object)
            are_titles = is_row[lines["item"]] & (lines["kind"] == TextKind.TITLE)
            are_bodies = is_row[lines["item"]] & (lines["start"] == 0) & (lines["stop"] == _TO_THE_END)
            are_bodies &= has_symbols[lines["style"]]
            texts[are_titles] = self._titles(lines[are_titles])
            texts[are_bodies] = self._bodies(lines[are_bodies])
            for position in np.flatnonzero(~are_titles & ~are_bodies).tolist():
                texts[position] = self.text_of(TextLine(*lines[position].tolist()))
            text = b"".join([rest, *texts.tolist()])
            is_ended = self._final_styles[lines["style"][-1]].is_ended
            rest = b"" if is_ended else text
            if is_ended:
                yield text
        if rest:
            yield rest

    @cached_property
    def _final_styles(self) -> list[Style]:
        assert len(self.lines)  # Making the lines adds to the styles.
        return self.styles.styles

    def _titles(self, lines: TextLines) -> list[bytes]:
        alignment, styles = self.alignment, self.styles.styles
        names = self.encoding.encode_each(map(alignment.names.__getitem__, self.positions[lines["item"]].tolist()))
        rows = zip(lines["item"].tolist(), names, map(styles.__getitem__, lines["style"].tolist()), strict=True)
        return [
            self._title(name, _description(alignment, item), style)
            if item in alignment.notes
            else style.lead + name + style.tail
            for item, name, style in rows
        ]

    def _title(self, name: bytes, description: str | None, style: Style) -> bytes:
        if not description:
            return style.lead + name + style.tail
        gap = style.gaps[0]
        assert isinstance(gap, bytes)
        return style.lead + name + (gap or b" ") + self.encoding.encode(description) + style.tail

    def _bodies(self, lines: TextLines) -> list[bytes]:
        if not len(lines):
            return []
        cells, numbers = self._cells(self.positions[lines["item"]]), lines["style"]
        if self._has_dots and (numbers == numbers[0]).all() and cells.min():
            return list(as_items(self._spacing(int(numbers[0])).text_of(cells)).tolist())
        styles = map(self.styles.styles.__getitem__, numbers.tolist())
        if not self.widest_style.breaks:
            return [style.lead + text + style.tail for text, style in zip(self._texts(cells), styles, strict=True)]
        return list(map(self._body, self._texts(cells), styles))

    def _spacing(self, number: int) -> Spacing:
        if number not in self._spacings:
            style, n_columns = self.styles.styles[number], self.alignment.n_columns
            breaks = breaks_for(n_columns, style, self.widest_style)
            self._spacings[number] = Spacing(style._replace(breaks=breaks, n_symbols=n_columns))
        return self._spacings[number]

    def _cells(self, rows: Indices) -> Cells:
        cells = self.alignment.sequences.cells[as_slice(rows)]
        is_misfit = self._is_misfit[rows]
        if self._is_match is not None and is_misfit.any():
            cells = cells.copy()
            cells[is_misfit] = inserts.set_by_column(cells[is_misfit], self._is_match)
        return cells

    def _texts(self, cells: Cells) -> list[bytes]:
        ended = np.empty((len(cells), cells.shape[1] + 1), np.uint8)
        ended[:, :-1], ended[:, -1] = cells, ord("\n")
        return ended.tobytes().translate(None, b"\0" if self._has_dots else b"\0.").split(b"\n")[:-1]

    def _body(self, symbols: bytes, style: Style) -> bytes:
        if not style.n_symbols:
            return self.layout.newline + self.spaced(symbols, style) + style.tail if symbols else style.tail
        return style.lead + self.spaced(symbols, style) + style.tail if symbols else b""

    def row_line(self, line: TextLine, style: Style) -> bytes:
        """The title of a track."""
        tag = self.alignment.column_tracks.labels[self.positions[line.item]]
        return self._title(self.encoding.encode(tag), self.alignment.note_text(tag), style)

    def piece(self, line: TextLine, style: Style) -> bytes:
        matrix, position = self.matrix_of(line)
        if line.kind == TextKind.SEQUENCE:
            (symbols,) = self._texts(self._cells(np.array([position])))
        else:
            columns = slice(None) if self._has_dots else self._is_match
            symbols = matrix.cells[position, columns].tobytes().replace(b"\0", b"")
        return self._body(symbols[line.start : line.stop], style)


def _description(alignment: Alignment, owner: int) -> str:
    return " ".join([note.text for note in alignment.notes_of(owner) if note.tag == "DE"])


def write_afa(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    return _write(alignment, block_width, encoding, lambda line_kind, index: alignment.matrices[line_kind].text(index))


def into_unaligned(alignment: Alignment) -> Iterator[str]:
    if alignment.sequences.count(table_of(GAPS)).any():
        yield "the gaps are left out, and with them the alignment"


def write_fasta(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    cells = alignment.sequences.cells
    return _write(alignment, block_width, encoding, lambda _, row: cells[row][~IS_GAP[cells[row]]].tobytes())


def write_a3m(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    """Of an alignment whose case and gaps have been set by column."""
    is_match = match_columns(alignment)

    def text(line_kind: LineKind, index: int) -> bytes:
        cells = alignment.matrices[line_kind].cells[index]
        if line_kind is LineKind.COLUMN_TRACKS:
            return bytes(cells[is_match]).rstrip(b"\0")
        return bytes(cells).translate(None, b".\0")

    return _write(alignment, block_width, encoding, text)


def _write(
    alignment: Alignment, width: int, encoding: Encoding, text: Callable[[LineKind, int], bytes]
) -> Iterator[bytes]:
    for note in alignment.notes_of():
        if note.tag == COMMENT_TAG:
            yield b"#" + encoding.encode(note.text) + b"\n"
    for index, tag in enumerate(alignment.column_tracks.labels):
        if TRACK_NAMES.fullmatch(tag):
            yield encoding.encode(f">{tag} {alignment.note_text(tag) or ''}".rstrip()) + b"\n"
            yield from wrapped(text(LineKind.COLUMN_TRACKS, index), width)
    for row, name in enumerate(alignment.names):
        yield encoding.encode(f">{name} {_description(alignment, alignment.row_id(row))}".rstrip(" ")) + b"\n"
        yield from wrapped(text(LineKind.SEQUENCES, row), width)
