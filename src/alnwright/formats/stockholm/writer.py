"""Writes Stockholm: through the layout that a file came with, or afresh."""

from collections.abc import Iterator

import numpy as np

from alnwright.formats.encoding import Encoding
from alnwright.formats.layout import Kind, LineTable, Record, Style
from alnwright.formats.stockholm.plan import plan_lines
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.sheet import WHOLE, Part

_BATCH = 4096


def rewrite_stockholm(record: Record, encoding: Encoding) -> Iterator[bytes]:
    alignment = record.alignment
    lines, styles = plan_lines(alignment, record.layout)
    fields, places = _label_fields(alignment, encoding), _cell_places(alignment)
    if not np.array_equal(alignment.column_origins, np.arange(record.layout.lines["stop"].max())):
        styles = _with_room_for_labels(lines, styles, fields)
    for first in range(0, len(lines), _BATCH):
        for kind, item, style, _, start, stop in lines[first : first + _BATCH].tolist():
            if kind < Kind.NOTE:
                yield styles[style].lead
            elif item in places:
                cells, offset = places[item]
                if symbols := cells[offset + start : offset + stop].tobytes().replace(b"\0", b""):
                    yield styles[style].render((*fields[item], symbols))
            elif item in fields:
                yield styles[style].render(fields[item])


def _with_room_for_labels(lines: LineTable, styles: list[Style], fields: dict[int, tuple[bytes, ...]]) -> list[Style]:
    """Widen the margin if a label has outgrown it. Done only when columns changed, which touches every row anyway."""
    pieces = lines[lines["kind"] >= Kind.SEQUENCE]
    margins = {
        style: margin
        for style in np.unique(pieces["style"]).tolist()
        if isinstance(margin := styles[style].gaps[-1], int)
    }
    needs = (
        len(b" ".join(fields[item])) + 1 - margins[style]
        for item, style in pieces[["item", "style"]].tolist()
        if style in margins and item in fields
    )
    extra = max(needs, default=0)
    if extra <= 0 or len(set(margins.values())) > 1:
        return styles
    return [
        style._replace(gaps=(*style.gaps[:-1], margins[number] + extra)) if number in margins else style
        for number, style in enumerate(styles)
    ]


def _label_fields(alignment: Alignment, encoding: Encoding) -> dict[int, tuple[bytes, ...]]:
    """By id: the fields of a note, or those before the symbols of a sequence or track."""
    encode = encoding.encode
    names = dict(zip(alignment.sequences.ids.tolist(), map(encode, alignment.names), strict=True))
    fields: dict[int, tuple[bytes, ...]] = {item: (name,) for item, name in names.items()}
    for tracks in (alignment.residue_tracks, alignment.column_tracks):
        for item, owner, tag in zip(tracks.ids.tolist(), tracks.owners.tolist(), tracks.labels, strict=True):
            fields[item] = (b"#=GC", encode(tag)) if owner == WHOLE else (b"#=GR", names[owner], encode(tag))
    for owner, notes in alignment.notes.items():
        for note in notes:
            marker = (b"#=GF",) if owner == WHOLE else (b"#=GS", names[owner])
            fields[note.id] = (*marker, encode(note.tag), *([encode(note.text)] if note.text else []))
    return fields


def _cell_places(alignment: Alignment) -> dict[int, tuple[memoryview, int]]:
    places = {}
    for sheet in alignment.sheets.values():
        cells = sheet.cells.reshape(-1).data
        places.update({item: (cells, index * alignment.n_columns) for index, item in enumerate(sheet.ids.tolist())})
    return places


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
        (b" ".join(fields[int(alignment.sheets[part].ids[index])]), part, index) for part, index in alignment.lines()
    ]
    margin = max((len(label) for label, _, _ in rows), default=0) + 1
    width = block_width or alignment.n_columns or 1
    for start in range(0, alignment.n_columns, width):
        if head or start:
            yield b"\n"
        for label, part, index in rows:
            symbols = alignment.sheets[part].cells[index, start : start + width].tobytes()
            yield label.ljust(margin) + symbols.replace(b"\0", b"-" if part is Part.SEQUENCES else b".") + b"\n"
