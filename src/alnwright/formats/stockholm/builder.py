"""Gathers the lines of one Stockholm alignment into a model and a layout."""

from array import array
from bisect import bisect
from collections import defaultdict
from itertools import repeat

import numpy as np

from alnwright.formats.layout.blocks import place_pieces
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.findings import Findings, commenting_out
from alnwright.formats.layout.lines import (
    NO_ITEM,
    TEXT_LINE_DTYPE,
    Layout,
    Repair,
    Style,
    StyleTable,
    TextKind,
    TextLines,
    text_lines,
)
from alnwright.formats.layout.record import Record
from alnwright.formats.stockholm.table import Table, read_table, row_note_lines
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment, Note
from alnwright.model.alphabet import guess_alphabet
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.symbols import Indices

KIND_OF = {
    LineKind.SEQUENCES: TextKind.SEQUENCE,
    LineKind.RESIDUE_TRACKS: TextKind.RESIDUE_TRACK,
    LineKind.COLUMN_TRACKS: TextKind.COLUMN_TRACK,
}

_SHAPE = bytes(code if bytes([code]).isspace() else ord("x") for code in range(256))
_ENTRY_SIZE = 7

_Key = bytes | tuple[bytes | None, int, bytes]
"""A sequence's name; or a track's sequence name, which of the rows with that name it follows, and its tag."""


class RecordBuilder:
    def __init__(self, source: Source, first_line: int) -> None:
        self.first_line = first_line
        self.n_lines = 0
        self.has_pieces = False
        """Whether a sequence or track has been met, after which no table can begin."""
        self._table: Table | None = None
        self._table_position = 0
        self._source = source
        self._findings = Findings(first_line)
        self._styles = StyleTable()
        self._style_of_shape: dict[tuple[bytes, bytes, bool], int] = {}
        self._entries = array("q")
        """Per line: kind, item, style, paragraph, offset of the line, offset of its symbols, their number."""
        self._items: dict[_Key, list[int]] = {}
        self._last_paragraphs: list[int] = []
        """By id."""
        self._seen_in_paragraph: dict[_Key, int] = {}
        self._paragraph = 0
        self._block_paragraphs = [0]
        self._rows: list[tuple[int, bytes]] = []
        self._tracks: list[tuple[int, bytes | None, int, bytes]] = []
        self._notes: list[Note] = []
        self._noted_names: list[bytes | None] = []
        """For each note, the name of its sequence."""

    @property
    def has_rows(self) -> bool:
        return bool(self._rows) or self._table is not None

    def take_table(self, offset: int, may_end_file: bool) -> int | None:
        """If all the rows from here on form a regular table, take them and return where they end."""
        self._table_position, self.has_pieces = self.n_lines, True
        self._table = read_table(self._source, offset, len(self._last_paragraphs), self._styles, may_end_file)
        if self._table is None:
            return None
        self.n_lines += len(self._table.lines)
        return self._table.end

    def take_row_notes(self, offset: int) -> int | None:
        """The same as `note` for each of a long run of plain #=GS lines from here on. Returns where it ends."""
        if not (lines := row_note_lines(self._source.data, offset)):
            return None
        _, names, tags, rests = zip(*(line.split(None, 3) for line in lines), strict=True)
        texts, decode = list(map(bytes.rstrip, rests)), self._source.encoding.decode
        shapes = [
            (line[: -len(rest)].translate(_SHAPE), rest[len(text) :], False)
            for line, rest, text in zip(lines, rests, texts, strict=True)
        ]
        styles = {shape: self._style_of(shape) for shape in dict.fromkeys(shapes)}
        words = {tag: decode(tag) for tag in set(tags)}
        items = range(len(self._last_paragraphs), len(self._last_paragraphs) + len(lines))
        notes = zip(items, map(words.__getitem__, tags), decode(b"\n".join(texts)).split("\n"), strict=True)
        self._notes += map(tuple.__new__, repeat(Note), notes)
        self._noted_names += names
        self._last_paragraphs += [-1] * len(lines)
        sizes, n_rest, n_text = (np.fromiter(map(len, each), np.int64, len(lines)) for each in (lines, rests, texts))
        ends = offset + np.cumsum(sizes)
        numbers = np.arange(items.start, items.stop), [styles[shape] for shape in shapes]
        columns = np.broadcast_arrays(TextKind.ROW_NOTE, *numbers, self._paragraph, ends - sizes, ends - n_rest, n_text)
        self._entries.frombytes(np.stack(columns, axis=1, dtype=np.int64).tobytes())
        self.n_lines += len(lines)
        return int(ends[-1])

    def report(self, fault: Fault, cause: str, position: int | None = None, repair: Repair | None = None) -> None:
        """Record a problem at a line; by default the one just added."""
        self._findings.add(fault, cause, self.n_lines - 1 if position is None else position, repair)

    def last_text_position(self) -> int:
        """That of the last line which is not blank."""
        kinds = (self._entries[position * _ENTRY_SIZE] for position in reversed(range(self.n_lines)))
        return self.n_lines - 1 - next(back for back, kind in enumerate(kinds) if kind != TextKind.BLANK)

    def keep(self, kind: TextKind, line: bytes) -> None:
        self._entries.extend((kind, NO_ITEM, self._styles.number(Style(line)), self._paragraph, 0, 0, 0))
        self.n_lines += 1

    def stray(self, line: bytes, fault: Fault, cause: str) -> None:
        self.keep(TextKind.STRAY, line)
        self.report(fault, cause, repair=commenting_out(self.n_lines - 1, line, b"# "))

    def blank(self, line: bytes) -> None:
        self.keep(TextKind.BLANK, line)
        self._paragraph += 1
        self._seen_in_paragraph.clear()

    def sequence(self, line: bytes, offset: int, name: bytes, rest: bytes) -> None:
        item, is_new = self._piece_of(name)
        if is_new:
            self._rows.append((item, name))
        self._add(TextKind.SEQUENCE, item, line, offset, rest)

    def track(self, line: bytes, offset: int, name: bytes | None, tag: bytes, rest: bytes) -> None:
        namesake = 0 if name is None else self._seen_in_paragraph.get(name, 1) - 1
        item, is_new = self._piece_of((name, namesake, tag))
        if is_new:
            self._tracks.append((item, name, namesake, tag))
        self._add(TextKind.COLUMN_TRACK if name is None else TextKind.RESIDUE_TRACK, item, line, offset, rest)

    def note(self, line: bytes, offset: int, name: bytes | None, tag: bytes, rest: bytes) -> None:
        decode = self._source.encoding.decode
        note = Note(self._new_item(), decode(tag), decode(rest.rstrip()))
        self._notes.append(note)
        self._noted_names.append(name)
        # A note without text ends at its tag.
        self._add(
            TextKind.NOTE if name is None else TextKind.ROW_NOTE,
            note.id,
            line,
            offset,
            rest or line[line.rindex(tag) :],
        )

    def _new_item(self) -> int:
        self._last_paragraphs.append(-1)
        return len(self._last_paragraphs) - 1

    def _piece_of(self, key: _Key) -> tuple[int, bool]:
        """The item that a line continues. A key repeated within a block is another item, never a longer one."""
        n_seen, self.has_pieces = self._seen_in_paragraph.get(key, 0), True
        self._seen_in_paragraph[key] = n_seen + 1
        items = self._items.setdefault(key, [])
        is_new = n_seen == len(items)
        if is_new:
            items.append(self._new_item())
        item = items[n_seen]
        # A blank line alone starts no block: some files set groups of rows, or the tracks, apart with one.
        if self._last_paragraphs[item] >= self._block_paragraphs[-1]:
            self._block_paragraphs.append(self._paragraph)
        self._last_paragraphs[item] = self._paragraph
        return item, is_new

    def _add(self, kind: TextKind, item: int, line: bytes, offset: int, rest: bytes) -> None:
        margin, length = len(line) - len(rest), len(rest.rstrip())
        style = self._style_of((line[:margin].translate(_SHAPE), rest[length:], kind >= TextKind.SEQUENCE))
        self._entries.extend((kind, item, style, self._paragraph, offset, offset + margin, length))
        self.n_lines += 1

    def _style_of(self, shape: tuple[bytes, bytes, bool]) -> int:
        style = self._style_of_shape.get(shape)
        if style is None:
            style = self._style_of_shape[shape] = self._styles.number(Style.measure(*shape))
        return style

    def finish(self) -> Record:
        entries = np.frombuffer(self._entries, np.int64).reshape(-1, _ENTRY_SIZE)
        if self._table is not None:
            return self._finish_table(self._table, entries)
        labels, notes = self._attach(entries)
        kinds, items, styles, paragraphs, _, offsets, lengths = entries.T
        pieces = np.flatnonzero(kinds >= TextKind.SEQUENCE)
        blocks = np.searchsorted(self._block_paragraphs, paragraphs[pieces], "right")
        placement = place_pieces(items[pieces], blocks, lengths[pieces], kinds[pieces] == TextKind.SEQUENCE)

        lines = text_lines(np.zeros((len(entries), 6), np.int64))
        lines["kind"], lines["item"], lines["style"] = kinds, items, styles
        lines["block"][pieces] = np.unique(blocks, return_inverse=True)[1]
        lines["start"][pieces] = placement.starts
        lines["stop"][pieces] = placement.starts + lengths[pieces]
        odd_lines = {item: int(pieces[piece]) for item, piece in placement.odd.items()}

        longest = int(lines["stop"].argmax())
        n_columns = int(lines["stop"][longest])
        self._source.check_size(sum(map(len, labels.values())), n_columns, self.first_line + longest)
        matrices = {
            line_kind: self._sheet(labels[line_kind], lines, offsets, KIND_OF[line_kind], n_columns)
            for line_kind in LineKind
        }
        n_items = len(self._last_paragraphs)
        alignment = Alignment(matrices, notes, n_items, guess_alphabet(matrices[LineKind.SEQUENCES].cells))
        for item in placement.rewrapped:
            cause = "this row is cut into blocks unlike the others, which HMMER refuses; its pieces are joined in order"
            self.report(Fault.UNEVEN_BLOCKS, cause, odd_lines[item])
        layout = Layout(
            lines,
            self._styles.styles,
            self._source.newline,
            self.first_line,
            n_items,
            placement.block_starts,
            odd_lines,
        )
        layout.repairs = self._findings.repairs
        return Record(alignment, layout, self._findings)

    def _finish_table(self, table: Table, entries: Indices) -> Record:
        rows = table.matrices[LineKind.SEQUENCES]
        notes = self._notes_by_unique_names(rows)
        if notes is None:
            for item, name in zip(rows.ids.tolist(), rows.labels, strict=True):
                self._items.setdefault(name.encode(), []).append(item)
            _, notes = self._attach(entries)
        others = text_lines(np.pad(entries[:, :3], ((0, 0), (0, 3))))
        parts = others[: self._table_position], table.lines, others[self._table_position :]
        lines = np.concatenate([line_kind.view(np.uint8) for line_kind in parts]).view(TEXT_LINE_DTYPE)
        n_items = len(self._last_paragraphs) + len(table.labels.margins)
        layout = Layout(lines, self._styles.styles, self._source.newline, self.first_line, n_items, table.block_starts)
        layout.repairs, layout.labels = self._findings.repairs, table.labels
        return Record(Alignment(table.matrices, notes, n_items, guess_alphabet(rows.cells)), layout, self._findings)

    def _notes_by_unique_names(self, rows: LineMatrix) -> dict[int, list[Note]] | None:
        """None if a name is repeated, or a note names no row."""
        owners: dict[bytes | None, int] = {None: WHOLE}
        if any(self._noted_names):
            owners.update(zip(map(str.encode, rows.labels), rows.ids.tolist(), strict=True))
            if len(owners) <= len(rows) or not all(map(owners.__contains__, self._noted_names)):
                return None
        notes: dict[int, list[Note]] = {}
        for owner, note in zip(map(owners.__getitem__, self._noted_names), self._notes, strict=True):
            if owner in notes:
                notes[owner].append(note)
            else:
                notes[owner] = [note]
        return notes

    def _attach(self, entries: Indices) -> tuple[dict[LineKind, list[tuple[int, bytes, int]]], dict[int, list[Note]]]:
        """Give tracks and notes to their sequences. Returns (id, label, owner) per sheet, and the notes."""
        labels: dict[LineKind, list[tuple[int, bytes, int]]] = {line_kind: [] for line_kind in LineKind}
        labels[LineKind.SEQUENCES] = [(item, name, WHOLE) for item, name in self._rows]
        notes: dict[int, list[Note]] = defaultdict(list)
        orphans: dict[int, bytes] = {}
        for item, name, namesake, tag in self._tracks:
            if name is None:
                labels[LineKind.COLUMN_TRACKS].append((item, tag, WHOLE))
            elif rows := self._items.get(name):
                labels[LineKind.RESIDUE_TRACKS].append((item, tag, rows[namesake]))
            else:
                orphans[item] = name
        for name, note in zip(self._noted_names, self._notes, strict=True):
            if name is None:
                notes[WHOLE].append(note)
            elif rows := self._items.get(name):
                # Of rows that share a name, a note belongs to the last one above it.
                notes[rows[max(0, bisect(rows, note.id) - 1)]].append(note)
            else:
                orphans[note.id] = name
        if orphans:
            self._keep_orphans(entries, orphans)
        return labels, dict(notes)

    def _keep_orphans(self, entries: Indices, orphans: dict[int, bytes]) -> None:
        for position in np.flatnonzero(np.isin(entries[:, 1], list(orphans))).tolist():
            kind, item, style, _, offset, symbols, length = entries[position].tolist()
            line = self._source.data[offset : symbols + length] + self._styles.styles[style].tail
            entries[position, :3] = TextKind.STRAY, NO_ITEM, self._styles.number(Style(line))
            marker, name = "#=GS" if kind == TextKind.ROW_NOTE else "#=GR", self._source.encoding.decode(orphans[item])
            cause = f"{marker} names {name}, which is not a sequence of this alignment; the line is kept but not shown"
            self.report(Fault.UNKNOWN_SEQUENCE, cause, position, commenting_out(position, line, b"# "))

    def _sheet(
        self, labels: list[tuple[int, bytes, int]], lines: TextLines, offsets: Indices, kind: TextKind, n_columns: int
    ) -> LineMatrix:
        decode = self._source.encoding.decode
        matrix = LineMatrix(
            np.array([item for item, _, _ in labels], np.int64),
            [decode(label) for _, label, _ in labels],
            np.array([owner for _, _, owner in labels], np.int64),
            np.zeros((len(labels), n_columns), np.uint8),
        )
        chosen = lines["kind"] == kind
        pieces = lines[chosen]
        targets = matrix.indices_of(pieces["item"].astype(np.int64)) * n_columns + pieces["start"]
        sizes = (pieces["stop"] - pieces["start"]).astype(np.int64)
        cells, text = matrix.cells.reshape(-1).data, memoryview(self._source.data)
        for target, offset, size in zip(targets.data, offsets[chosen].data, sizes.data, strict=True):
            cells[target : target + size] = text[offset : offset + size]
        return matrix
