"""Gathers the lines of one Stockholm alignment into a model and a layout."""

from array import array
from itertools import repeat

import numpy as np

from alnwright.base.errors import Severity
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
    joined_lines,
)
from alnwright.formats.layout.record import Record, Rewrite
from alnwright.formats.stockholm import runs
from alnwright.formats.stockholm.items import NOT_YET_KNOWN, Items, Key, KnownRun
from alnwright.formats.stockholm.mask import MASK_TAG, SPELLED_AS_MASK
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment, Note
from alnwright.model.alphabet import guess_alphabet
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.room import Room
from alnwright.model.symbols import PAD, Cells, Indices, as_items, as_slice

_SHAPE = bytes(code if bytes([code]).isspace() else ord("x") for code in range(256))


class RecordBuilder:
    """Until the end, a line's `block` is its paragraph, `start` its margin, and `stop` its number of symbols."""

    def __init__(self, source: Source, first_line: int, rewrite: Rewrite) -> None:
        self._rewrite = rewrite
        self.first_line = first_line
        self.n_lines = 0
        self.last_text_position = -1
        """That of the last line which is not blank."""
        self._source = source
        self._decode = source.encoding.decode
        self._findings = Findings(first_line)
        self._styles = StyleTable()
        self._style_of_shape: dict[tuple[bytes, bytes, bool], int] = {}
        self._items = Items()
        self._gathered: list[TextLines] = []
        self._single_lines = array("i")
        """The fields of those since the last run."""
        self._offsets = array("q")
        """Of every line in the file."""
        self._runs: list[tuple[int, Cells]] = []
        """The position of each run's first line, and its symbols."""
        self._notes: list[Note] = []
        self._row_notes: list[Note] = []
        self._noted_names: list[str] = []

    @property
    def has_rows(self) -> bool:
        return bool(self._items.labelled[LineKind.SEQUENCES].labels)

    def report(
        self,
        fault: Fault,
        cause: str,
        position: int | None = None,
        repair: Repair | None = None,
        severity: Severity | None = None,
    ) -> None:
        """Record a problem at a line; by default the one just added."""
        self._findings.add(fault, cause, self.n_lines - 1 if position is None else position, repair, severity)

    def keep(self, kind: TextKind, line: bytes) -> None:
        self._append(kind, NO_ITEM, self._styles.number(Style(line)), 0, 0, 0)

    def stray(self, line: bytes, fault: Fault, cause: str, severity: Severity | None = None) -> None:
        self.keep(TextKind.STRAY, line)
        # A line with only a name may be all that is left of a row.
        is_safe = fault is not Fault.MALFORMED_LINE or line.lstrip().startswith(b"#")
        self.report(fault, cause, None, commenting_out(self.n_lines - 1, line, b"# ", is_safe), severity)

    def blank(self, line: bytes) -> None:
        self.keep(TextKind.BLANK, line)
        self._items.end_paragraph()

    def sequence(self, line: bytes, offset: int, name: bytes, rest: bytes) -> None:
        self._add(TextKind.SEQUENCE, self._items.item_for(self._decode(name)), line, offset, rest)

    def track(self, line: bytes, offset: int, name: bytes | None, tag: bytes, rest: bytes) -> None:
        key = self._items.key_of(None if name is None else self._decode(name), self._decode(tag))
        kind = TextKind.COLUMN_TRACK if name is None else TextKind.RESIDUE_TRACK
        self._add(kind, self._items.item_for(key), line, offset, rest)

    def mask(self, line: bytes, offset: int, rest: bytes) -> None:
        """Its style has the gaps of '#=GC RF', which it becomes if it is renamed."""
        item = self._items.item_for(self._items.key_of(None, MASK_TAG))
        margin, length = len(line) - len(rest), len(rest.rstrip())
        style = Style.measure(line[:margin], rest[length:], aligned=True)
        style = style._replace(gaps=(b" ", *style.gaps), spelling=SPELLED_AS_MASK)
        self._append(TextKind.COLUMN_TRACK, item, self._styles.number(style), offset, margin, length)

    def note(self, line: bytes, offset: int, name: bytes | None, tag: bytes, rest: bytes) -> None:
        note = Note(self._items.new_ids(1)[0], self._decode(tag), self._decode(rest.rstrip()))
        if name is None:
            self._notes.append(note)
        else:
            self._row_notes.append(note)
            self._noted_names.append(self._decode(name))
        last_field = rest or line[line.rindex(tag) :]  # A note without text ends at its tag.
        self._add(TextKind.NOTE if name is None else TextKind.ROW_NOTE, note.id, line, offset, last_field)

    def _add(self, kind: TextKind, item: int, line: bytes, offset: int, rest: bytes) -> None:
        margin, length = len(line) - len(rest), len(rest.rstrip())
        shape = line[:margin].translate(_SHAPE), rest[length:], kind >= TextKind.SEQUENCE
        self._append(kind, item, self._style_of(shape), offset, margin, length)

    def _style_of(self, shape: tuple[bytes, bytes, bool]) -> int:
        style = self._style_of_shape.get(shape)
        if style is None:
            style = self._style_of_shape[shape] = self._styles.number(Style.measure(*shape))
        return style

    def _append(self, kind: TextKind, item: int, style: int, offset: int, margin: int, length: int) -> None:
        self._single_lines.extend((kind, item, style, self._items.paragraph, margin, length))
        self._offsets.append(offset)
        if kind != TextKind.BLANK:
            self.last_text_position = self.n_lines
        self.n_lines += 1

    def take_row_notes(self, offset: int) -> int | None:
        """The same as `note` for each of a run of plain #=GS lines from here on. Returns where it ends."""
        if (found := runs.row_notes_at(self._source.data, offset)) is None:
            return None
        fields = self._decode(found.fields).split("\n")
        items = self._items.new_ids(len(found.style_of_line))
        tags = {tag: tag for tag in set(fields[1::3])}
        notes = zip(items, map(tags.__getitem__, fields[1::3]), fields[2::3], strict=True)
        self._row_notes += map(tuple.__new__, repeat(Note), notes)
        self._noted_names += fields[:-1:3]
        styles = np.array(list(map(self._styles.number, found.styles)))[found.style_of_line]
        self._append_many(TextKind.ROW_NOTE, items.start, styles, found.offsets[:-1])
        return int(found.offsets[-1])

    def take_pieces(self, offset: int) -> int | None:
        """The same as `sequence` and `track` for each of a run of plain lines. Returns where it ends."""
        if (run := runs.run_at(self._source.data, offset)) is None:
            return None
        key = self._key_of(run.margins[0].tobytes().split())
        known = self._continued(run, key) if key in self._items.firsts else self._begun(run)
        if known is None:
            return None
        count, length = len(known.kinds), run.text.shape[1]
        self._runs.append((self.n_lines, run.symbols[:count]))
        offsets = offset + length * np.arange(count)
        lines = self._append_many(TextKind.SEQUENCE + known.kinds, known.first_id, known.styles, offsets)
        lines["start"], lines["stop"] = run.margin, run.symbols.shape[1]
        return int(offsets[-1] + length)

    def _key_of(self, words: list[bytes]) -> Key:
        *others, last = map(self._decode, words)
        return self._items.key_of(others[1] if len(others) > 1 else None, last) if others else last

    def _continued(self, run: runs.Run, key: Key) -> KnownRun | None:
        known = self._items.repeated_by(run, key)
        count = runs.n_whole(run.first(len(known.kinds)), known.margins) if known else 0
        if not known or not count or self._styles.styles[known.styles[0]].tail != run.newline:
            return None
        self._items.continue_run(known.first_id, count)
        return known._replace(kinds=known.kinds[:count], styles=known.styles[:count])

    def _begun(self, run: runs.Run) -> KnownRun | None:
        labels = runs.labels_of(run, len(run.text))
        keys = self._items.keys_in(labels)
        if not (count := self._items.n_new(labels, keys)):
            return None
        if count < len(labels.kinds):
            labels = runs.labels_of(run, count)
            keys = self._items.keys_in(labels)
        styles = np.zeros(len(labels.shapes), np.int64)
        for shape in np.flatnonzero(np.bincount(labels.shape_of_line)).tolist():
            styles[shape] = self._style_of((labels.shapes[shape].translate(_SHAPE), run.newline, True))
        return self._items.add_run(labels, keys, styles[labels.shape_of_line])

    def _append_many(self, kinds: Indices | int, first_id: int, styles: Indices, offsets: Indices) -> TextLines:
        self._gather_single_lines()
        lines = np.zeros(len(styles), TEXT_LINE_DTYPE)
        lines["kind"], lines["style"], lines["block"] = kinds, styles, self._items.paragraph
        lines["item"] = first_id + np.arange(len(lines))
        self._gathered.append(lines)
        self._offsets.frombytes(offsets.astype(np.int64).tobytes())
        self.n_lines += len(lines)
        self.last_text_position = self.n_lines - 1
        return lines

    def _gather_single_lines(self) -> None:
        self._gathered.append(np.frombuffer(self._single_lines, TEXT_LINE_DTYPE))
        self._single_lines = array("i")

    def finish(self) -> Record:
        self._gather_single_lines()
        lines = joined_lines(self._gathered)
        self._gathered.clear()
        matrices, notes = self._attach(lines)
        offsets = np.frombuffer(self._offsets, np.int64)
        offsets += lines["start"]
        layout = Layout(lines, self._styles.styles, self._source.newline, self.first_line, len(self._items))
        self._place(layout)
        layout.repairs = self._findings.repairs
        layout.labels = self._items.labels_for_writing()
        self._items = Items()
        self._fill(matrices, layout, offsets)
        alphabet = guess_alphabet(matrices[LineKind.SEQUENCES].cells)
        alignment = Alignment(matrices, notes, layout.first_new_id, alphabet)
        return Record(alignment, layout, self._findings, self._rewrite)

    def _attach(self, lines: TextLines) -> tuple[dict[LineKind, LineMatrix], dict[int, list[Note]]]:
        """Give tracks and notes to their sequences. The matrices have no cells yet."""
        items = self._items
        orphans: dict[int, str] = {}
        tracks = items.labelled[LineKind.RESIDUE_TRACKS]
        for position, name in items.early_tracks:
            tracks.owners[position] = items.firsts.get(name, NOT_YET_KNOWN)
            if name not in items.firsts:
                orphans[tracks.ids[position]] = name
        matrices = {}
        for line_kind, (ids, labels, owners) in items.labelled.items():
            matrix = LineMatrix(np.array(ids), labels, np.array(owners), np.zeros((len(ids), 0), np.uint8))
            matrices[line_kind] = matrix.take(np.flatnonzero(matrix.owners != NOT_YET_KNOWN)) if orphans else matrix
        notes = {WHOLE: self._notes} if self._notes else {}
        names = self._noted_names
        noted_rows = list(map(items.firsts.get, names))
        if items.namesakes:
            noted_rows = [items.row_above(name, note.id) for name, note in zip(names, self._row_notes, strict=True)]
        for name, note, owner in zip(names, self._row_notes, noted_rows, strict=True):
            if owner is None:
                orphans[note.id] = name
            elif owner in notes:
                notes[owner].append(note)
            else:
                notes[owner] = [note]
        if orphans:
            self._keep_orphans(lines, orphans)
        return matrices, notes

    def _keep_orphans(self, lines: TextLines, orphans: dict[int, str]) -> None:
        for position in np.flatnonzero(np.isin(lines["item"], list(orphans))).tolist():
            kind, item, *_ = lines[position].tolist()
            line = self._source.line_from(self._offsets[position])
            lines[position] = TextKind.STRAY, NO_ITEM, self._styles.number(Style(line)), 0, 0, 0
            marker = "#=GS" if kind == TextKind.ROW_NOTE else "#=GR"
            cause = f"{marker} names {orphans[item]}, which is not a sequence of this alignment"
            repair = commenting_out(position, line, b"# ")
            self.report(Fault.UNKNOWN_SEQUENCE, f"{cause}; the line is kept but not shown", position, repair)

    def _place(self, layout: Layout) -> None:
        """Give the lines their blocks and columns."""
        lines = layout.lines
        is_piece = lines["kind"] >= TextKind.SEQUENCE
        kinds, items, paragraphs, lengths = (lines[field][is_piece] for field in ("kind", "item", "block", "stop"))
        block_of = np.searchsorted(self._items.block_paragraphs, np.arange(self._items.paragraph + 1), "right")
        placement = place_pieces(items, block_of.astype(np.int32)[paragraphs], lengths, kinds == TextKind.SEQUENCE)
        for field, values in (
            ("block", placement.blocks),
            ("start", placement.starts),
            ("stop", placement.starts + lengths),
        ):
            lines[field] = 0
            lines[field][is_piece] = values
        layout.block_starts = placement.block_starts
        if placement.odd:
            pieces = np.flatnonzero(is_piece)
            layout.odd_lines = {item: int(pieces[piece]) for item, piece in placement.odd.items()}

    def _fill(self, matrices: dict[LineKind, LineMatrix], layout: Layout, offsets: Indices) -> None:
        lines = layout.lines
        longest = int(lines["stop"].argmax())
        n_columns = int(lines["stop"][longest])
        self._source.check_size(sum(map(len, matrices.values())), n_columns, self.first_line + longest)
        positions = np.zeros(layout.first_new_id, np.int64)
        for matrix in matrices.values():
            positions[matrix.ids] = np.arange(len(matrix))
        rooms = {line_kind: Room.for_shape((len(matrix), n_columns)) for line_kind, matrix in matrices.items()}
        for line_kind, room in rooms.items():
            matrices[line_kind].move_into(room)
            if layout.odd_lines:
                room.cells[:] = PAD
        is_left = lines["kind"] >= TextKind.SEQUENCE
        for first, symbols in self._runs:
            self._source.progress(first / len(lines))
            own = lines[first : first + len(symbols)]
            start = int(own["start"].min())
            for line_kind, matrix in matrices.items():
                chosen = np.flatnonzero((own["kind"] == TextKind.SEQUENCE + line_kind) & (own["start"] == start))
                if len(chosen):
                    rows = as_slice(positions[own["item"][chosen]])
                    as_items(matrix.cells[:, start : start + symbols.shape[1]])[rows] = as_items(symbols)[
                        as_slice(chosen)
                    ]
                    is_left[first + chosen] = False
        for line_kind, room in rooms.items():
            chosen = np.flatnonzero(is_left & (lines["kind"] == TextKind.SEQUENCE + line_kind))
            _copy_singly(self._source.data, offsets[chosen], lines[chosen], positions, room)


def _copy_singly(data: bytes, offsets: Indices, pieces: TextLines, positions: Indices, room: Room) -> None:
    top, left = room.corner
    targets = (top + positions[pieces["item"]]) * room.memory.shape[1] + left + pieces["start"]
    sizes = (pieces["stop"] - pieces["start"]).astype(np.int64)
    memory, text = room.memory.reshape(-1).data, memoryview(data)
    for target, offset, size in zip(targets.data, offsets.data, sizes.data, strict=True):
        memory[target : target + size] = text[offset : offset + size]
