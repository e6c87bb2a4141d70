"""Writes Stockholm: through the layout that a file came with, or afresh."""

from collections.abc import Iterator
from itertools import compress, repeat

import numpy as np

from alnwright.formats.layout.lines import Style, TextKind, TextLines
from alnwright.formats.layout.record import Record
from alnwright.formats.stockholm.bulk import BulkWriter, Fields
from alnwright.formats.stockholm.reconciling import plan_lines
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.symbols import Mask

_MARKERS = {LineKind.RESIDUE_TRACKS: b"#=GR", LineKind.COLUMN_TRACKS: b"#=GC"}


def rewrite_stockholm(record: Record, encoding: Encoding) -> Iterator[bytes]:
    alignment, layout = record.alignment, record.layout
    (lines, styles), bulk = plan_lines(alignment, layout), BulkWriter(alignment, layout.labels)
    fields = _label_fields(alignment, encoding, bulk.is_unchanged)
    # The margin is widened only when columns have changed, which touches every row anyway.
    styles, extra = (styles, 0) if layout.has_columns_of(alignment) else _with_room_for_labels(lines, styles, fields)
    bulk.relabel(fields, styles, extra)
    cells = {TextKind.SEQUENCE + line_kind: matrix.cells for line_kind, matrix in alignment.matrices.items()}
    has_all_fields = not bulk.is_unchanged.any()
    for run, is_bulk in bulk.runs(lines):
        if is_bulk and (text := bulk.text(run, styles)):
            yield text
            continue
        if not has_all_fields and (bulk.is_unchanged[run["item"]] & (run["stop"] > run["start"])).any():
            has_all_fields, fields = True, _label_fields(alignment, encoding)
        positions = bulk.positions[run["item"]].tolist()
        for (kind, item, style, _, start, stop), position in zip(run.tolist(), positions, strict=True):
            if kind < TextKind.NOTE:
                yield styles[style].lead
            elif kind < TextKind.SEQUENCE and item in fields:
                yield styles[style].render(fields[item])
            elif position >= 0 and (symbols := cells[kind][position, start:stop].tobytes().replace(b"\0", b"")):
                yield styles[style].render((*fields[item], symbols))


def _with_room_for_labels(lines: TextLines, styles: list[Style], fields: Fields) -> tuple[list[Style], int]:
    """A wider margin, if a label has outgrown it, and by how much it is wider."""
    is_piece = lines["kind"] >= TextKind.SEQUENCE
    items, numbers = lines["item"][is_piece], lines["style"][is_piece]
    margins = {
        style: margin
        for style in np.flatnonzero(np.bincount(numbers)).tolist()
        if isinstance(margin := styles[style].gaps[-1], int)
    }
    if len(set(margins.values())) != 1:
        return styles, 0
    is_aligned = np.zeros(max(items.max(), max(fields, default=0)) + 1, np.bool_)
    is_aligned[items[np.isin(numbers, list(margins), kind="table")]] = True
    labels = compress(fields.values(), is_aligned[np.fromiter(fields, np.int64, len(fields))].tolist())
    extra = max(0, max(map(len, map(b" ".join, labels)), default=0) + 1 - max(margins.values()))
    return [
        style._replace(gaps=(*style.gaps[:-1], margins[number] + extra)) if number in margins else style
        for number, style in enumerate(styles)
    ], extra


def _label_fields(alignment: Alignment, encoding: Encoding, is_left_out: Mask | None = None) -> Fields:
    encode, fields, names = encoding.encode, Fields(), alignment.names
    rows = np.zeros(alignment.next_id + 1, np.int64)
    rows[alignment.sequences.ids] = np.arange(alignment.n_rows)
    for line_kind, matrix in alignment.matrices.items():
        chosen = np.arange(len(matrix)) if is_left_out is None else np.flatnonzero(~is_left_out[matrix.ids])
        columns = [encoding.encode_each(map(matrix.labels.__getitem__, chosen.tolist()))]
        if line_kind is LineKind.RESIDUE_TRACKS:
            columns.insert(0, encoding.encode_each(map(names.__getitem__, rows[matrix.owners[chosen]].tolist())))
        markers = [repeat(_MARKERS[line_kind])] if line_kind in _MARKERS else []
        fields.update(zip(matrix.ids[chosen].tolist(), zip(*markers, *columns, strict=False), strict=True))
    for owner, notes in alignment.notes.items():
        start = (b"#=GF",) if owner == WHOLE or not notes else (b"#=GS", encode(names[rows[owner]]))
        for note in notes:
            fields[note.id] = (*start, encode(note.tag), *([encode(note.text)] if note.text else []))
    return fields


def write_stockholm(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield b"# STOCKHOLM 1.0\n"
    yield from write_mul(alignment, block_width, encoding)
    yield b"//\n"


def write_mul(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    """The lines between the header and '//'. A `block_width` of 0 gives one block."""
    fields = _label_fields(alignment, encoding)
    name_width = max((len(fields[item][0]) for item in alignment.sequences.ids.tolist()), default=0)
    head = []
    for note in alignment.notes_of():
        marker, tag, *text = fields[note.id]
        is_comment = note.tag == COMMENT_TAG
        head.append(b"".join((tag, *text)) if is_comment else b" ".join((marker, tag.ljust(4), *text)).rstrip())
    for owner in alignment.sequences.ids.tolist():
        for note in alignment.notes_of(owner):
            marker, name, *rest = fields[note.id]
            head.append(b" ".join((marker, name.ljust(name_width), *rest)))
    yield from (line + b"\n" for line in head)

    rows = [
        (b" ".join(fields[int(alignment.matrices[line_kind].ids[index])]), line_kind, index)
        for line_kind, index in alignment.lines()
    ]
    margin = max((len(label) for label, _, _ in rows), default=0) + 1
    width = block_width or alignment.n_columns or 1
    for start in range(0, alignment.n_columns, width):
        if head or start:
            yield b"\n"
        for label, line_kind, index in rows:
            symbols = alignment.matrices[line_kind].cells[index, start : start + width].tobytes()
            yield (
                label.ljust(margin) + symbols.replace(b"\0", b"-" if line_kind is LineKind.SEQUENCES else b".") + b"\n"
            )
