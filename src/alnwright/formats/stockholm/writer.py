"""Writes Stockholm: through the layout that a file came with, or afresh."""

from collections.abc import Iterator
from itertools import compress

import numpy as np

from alnwright.formats.layout.blocks import usual
from alnwright.formats.layout.lines import Layout, Style, StyleTable, TextKind, TextLines
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.stockholm.bulk import BulkWriter, Route
from alnwright.formats.stockholm.fields import Fields, Words
from alnwright.formats.stockholm.mask import MASK_LABEL, MASK_TAG, SPELLED_AS_MASK, has_only_mask
from alnwright.formats.stockholm.reconciling import reconciled_lines
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import BARE_LAYOUT, COMMENT_TAG, Alignment
from alnwright.model.line_matrix import LineKind


def rewrite_stockholm(record: Record, encoding: Encoding) -> Output:
    return Output(_chunks(record, encoding, is_mul=False))


def rewrite_mul(record: Record, encoding: Encoding) -> Output:
    return Output(_chunks(record, encoding, is_mul=True))


def _chunks(record: Record, encoding: Encoding, is_mul: bool) -> Iterator[bytes]:
    alignment, layout = record.alignment, record.layout
    if BARE_LAYOUT in alignment.flags:
        lines_of_text = write_mul(alignment, 0, encoding, _usual_margin(layout))
        yield from (line.replace(b"\n", layout.newline) for line in lines_of_text if line != b"\n")
        return
    lines, styles = reconciled_lines(alignment, layout)
    if is_mul and has_only_mask(alignment) and alignment.column_tracks.ids[0] >= layout.first_new_id:
        lines, styles = _with_new_mask(lines, styles, int(alignment.column_tracks.ids[0]))
    fields = Fields(alignment, encoding)
    bulk = BulkWriter(alignment, layout.labels, fields.positions)
    labels: dict[int, Words] = {}
    for line_kind, matrix in alignment.matrices.items():
        changed = np.flatnonzero(~bulk.is_unchanged[matrix.ids])
        labels.update(zip(matrix.ids[changed].tolist(), fields.of_lines(line_kind, changed), strict=True))
    extra = 0
    # A wider margin touches every row. New columns do so anyway, and Pfam refuses a SEED whose rows begin unevenly.
    if is_mul or not layout.has_columns_of(alignment):
        styles, extra = _with_room_for_labels(lines, styles, labels)
    bulk.relabel(labels, styles, extra)
    is_gone = (lines["kind"] >= TextKind.SEQUENCE) & (fields.positions[lines["item"]] < 0)
    if is_gone.any():  # Or each deleted row would end a run.
        lines = lines[~is_gone]
    for run, route in bulk.runs(lines):
        if route is Route.ROW_NOTES:
            yield from filter(None, [fields.row_notes_text(run, styles)])
        elif route is Route.PIECES and (text := bulk.text(run, styles)):
            yield text
        else:
            yield from _singly(alignment, run, styles, fields, labels)


def _usual_margin(layout: Layout) -> int:
    numbers = layout.lines["style"][layout.positions_of_kind(TextKind.SEQUENCE)]
    margin = layout.styles[usual(numbers)].gaps[-1] if len(numbers) else 0
    return margin if isinstance(margin, int) else 0


def _with_new_mask(lines: TextLines, styles: list[Style], item: int) -> tuple[TextLines, list[Style]]:
    """Spelled as Pfam spells it, and above the rows if they are one block."""
    table = StyleTable(styles)
    own = np.flatnonzero(lines["item"] == item)
    for position in own.tolist():
        lines["style"][position] = table.number(styles[lines["style"][position]]._replace(spelling=SPELLED_AS_MASK))
    if len(own) == 1:
        first_row = int(np.argmax(lines["kind"] >= TextKind.SEQUENCE))
        lines = np.insert(np.delete(lines, own), first_row, lines[own])
    return lines, table.styles


def _rendered(style: Style, label: Words, symbols: bytes) -> bytes:
    if style.spelling == SPELLED_AS_MASK and label[-1] == MASK_TAG.encode():
        return style._replace(gaps=style.gaps[-1:]).render((MASK_LABEL, symbols))
    return style.render((*label, symbols))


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
            yield _rendered(styles[style], label, symbols)


def _with_room_for_labels(lines: TextLines, styles: list[Style], labels: dict[int, Words]) -> tuple[list[Style], int]:
    """A wider margin, if a label has outgrown it, and by how much it is wider."""
    is_piece = lines["kind"] >= TextKind.SEQUENCE
    items, numbers = lines["item"][is_piece], lines["style"][is_piece]
    if not len(items):
        return styles, 0
    used = np.flatnonzero(np.bincount(numbers)).tolist()
    margins = {
        style: margin
        for style in used
        if isinstance(margin := styles[style].gaps[-1], int) and not styles[style].spelling
    }
    if len(set(margins.values())) != 1:
        return styles, 0
    is_aligned = np.zeros(max(items.max(), max(labels, default=0)) + 1, np.bool_)
    is_aligned[items[np.isin(numbers, list(margins), kind="table")]] = True
    aligned = compress(labels.values(), is_aligned[np.fromiter(labels, np.int64, len(labels))].tolist())
    longest = max(map(len, map(b" ".join, aligned)), default=0)
    usual_margin = max(margins.values())
    extra = max(0, longest + 1 - usual_margin)
    # A mask may have a margin of its own.
    margins |= {style: usual_margin for style in used if styles[style].gaps[-1] == usual_margin}
    wider = [
        style._replace(gaps=(*style.gaps[:-1], margins[number] + extra)) if number in margins else style
        for number, style in enumerate(styles)
    ]
    return wider, extra


def write_stockholm(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield b"# STOCKHOLM 1.0\n"
    yield from _body(alignment, block_width, encoding)
    yield b"//\n"


def write_mul(alignment: Alignment, block_width: int, encoding: Encoding, least_margin: int = 0) -> Iterator[bytes]:
    return _body(alignment, block_width, encoding, has_only_mask(alignment), least_margin)


def _body(
    alignment: Alignment, block_width: int, encoding: Encoding, spells_mask: bool = False, least_margin: int = 0
) -> Iterator[bytes]:
    """The lines between the header and '//'. A `block_width` of 0 gives one block."""
    fields = Fields(alignment, encoding)
    labels = {
        line_kind: list(map(b" ".join, fields.of_lines(line_kind, np.arange(len(matrix)))))
        for line_kind, matrix in alignment.matrices.items()
    }
    head = list(_note_lines(alignment, fields, max(map(len, labels[LineKind.SEQUENCES]), default=0)))
    yield from (line + b"\n" for line in head)
    lines = list(alignment.lines())
    if spells_mask:
        labels[LineKind.COLUMN_TRACKS] = [MASK_LABEL]
        lines.insert(0, lines.pop())
    longest = max((len(label) for own in labels.values() for label in own), default=0)
    margin = max(longest + 1, least_margin)
    width = block_width or alignment.n_columns or 1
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
