"""Writes Stockholm: through the layout that a file came with, or afresh."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from alnwright.formats.layout.lines import Style, TextKind, TextLines
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.stockholm.bulk import BulkWriter, Route
from alnwright.formats.stockholm.fields import Fields, Words
from alnwright.formats.stockholm.reconciling import reconciled_lines
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.line_matrix import LineKind


def rewrite_stockholm(record: Record, encoding: Encoding) -> Output:
    return Output(_chunks(record, encoding))


def _chunks(record: Record, encoding: Encoding) -> Iterator[bytes]:
    alignment, layout = record.alignment, record.layout
    lines, styles = reconciled_lines(alignment, layout)
    fields = Fields(alignment, encoding)
    bulk = BulkWriter(alignment, layout.labels, fields.positions)
    labels: dict[int, Words] = {}
    for line_kind, matrix in alignment.matrices.items():
        changed = np.flatnonzero(~bulk.is_unchanged[matrix.ids])
        labels.update(zip(matrix.ids[changed].tolist(), fields.of_lines(line_kind, changed), strict=True))
    extra = 0
    if not layout.has_columns_of(alignment):  # Only then is the margin widened, as that touches every row anyway.
        styles, extra = _with_room_for_labels(lines, styles, labels)
    bulk.relabel(labels, styles, extra)
    for run, route in bulk.runs(lines):
        if route is Route.ROW_NOTES:
            yield from filter(None, [fields.row_notes_text(run, styles)])
        elif route is Route.PIECES and (text := bulk.text(run, styles)):
            yield text
        else:
            yield from _singly(alignment, run, styles, fields, labels)


def _singly(
    alignment: Alignment, lines: TextLines, styles: list[Style], fields: Fields, labels: dict[int, Words]
) -> Iterator[bytes]:
    cells = {TextKind.SEQUENCE + line_kind: matrix.cells for line_kind, matrix in alignment.matrices.items()}
    positions = fields.positions[lines["item"]].tolist()
    for (kind, item, style, _, start, stop), position in zip(lines.tolist(), positions, strict=True):
        if kind < TextKind.NOTE:
            yield styles[style].lead
        elif kind < TextKind.SEQUENCE and item in fields.notes:
            yield styles[style].render(fields.of_note(*fields.notes[item]))
        elif position >= 0 and (symbols := cells[kind][position, start:stop].tobytes().replace(b"\0", b"")):
            label = labels.get(item) or fields.of_lines(LineKind(kind - TextKind.SEQUENCE), np.array([position]))[0]
            yield styles[style].render((*label, symbols))


def _with_room_for_labels(lines: TextLines, styles: list[Style], labels: dict[int, Words]) -> tuple[list[Style], int]:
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
    is_aligned = np.zeros(max(items.max(), max(labels, default=0)) + 1, np.bool_)
    is_aligned[items[np.isin(numbers, list(margins), kind="table")]] = True
    aligned = compress(labels.values(), is_aligned[np.fromiter(labels, np.int64, len(labels))].tolist())
    longest = max(map(len, map(b" ".join, aligned)), default=0)
    extra = max(0, longest + 1 - max(margins.values()))
    wider = [
        style._replace(gaps=(*style.gaps[:-1], margins[number] + extra)) if number in margins else style
        for number, style in enumerate(styles)
    ]
    return wider, extra


def write_stockholm(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield b"# STOCKHOLM 1.0\n"
    yield from write_mul(alignment, block_width, encoding)
    yield b"//\n"


def write_mul(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    """The lines between the header and '//'. A `block_width` of 0 gives one block."""
    fields = Fields(alignment, encoding)
    labels = {
        line_kind: list(map(b" ".join, fields.of_lines(line_kind, np.arange(len(matrix)))))
        for line_kind, matrix in alignment.matrices.items()
    }
    head = list(_note_lines(alignment, fields, max(map(len, labels[LineKind.SEQUENCES]), default=0)))
    yield from (line + b"\n" for line in head)
    margin = max((len(label) for own in labels.values() for label in own), default=0) + 1
    width = block_width or alignment.n_columns or 1
    lines = list(alignment.lines())
    for start in range(0, alignment.n_columns, width):
        if head or start:
            yield b"\n"
        for line_kind, index in lines:
            symbols = alignment.matrices[line_kind].cells[index, start : start + width].tobytes()
            gap = b"-" if line_kind is LineKind.SEQUENCES else b"."
            yield labels[line_kind][index].ljust(margin) + symbols.replace(b"\0", gap) + b"\n"


def _note_lines(alignment: Alignment, fields: Fields, name_width: int) -> Iterator[bytes]:
    for note in alignment.notes_of():
        marker, tag, *text = fields.of_note(None, note)
        yield b"".join((tag, *text)) if note.tag == COMMENT_TAG else b" ".join((marker, tag.ljust(4), *text)).rstrip()
    for owner, name in zip(alignment.sequences.ids.tolist(), alignment.names, strict=True):
        for note in alignment.notes_of(owner):
            marker, spelled, *rest = fields.of_note(name, note)
            yield b" ".join((marker, spelled.ljust(name_width), *rest))
