"""Writes SELEX: through the layout that a file came with, or afresh."""

import re
from collections.abc import Iterator

from alnwright.base.wording import counted, some
from alnwright.formats.layout.lines import Style, TextKind, TextLine
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.layout.recutting import BlockRules
from alnwright.formats.layout.spacing import with_field
from alnwright.formats.layout.writer import LayoutWriter
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.line_matrix import WHOLE, LineKind

COLUMN_TRACKS = {b"#=RF": "RF", b"#=CS": "SS_cons", b"#=MM": "MM"}
RESIDUE_TRACKS = {b"#=SS": "SS", b"#=SA": "SA"}
NOTE_TAGS = ("ID", "AC", "DE", "AU", "GA", "TC", "NC")
SEQUENCE_FIELDS = {"WT": "1.0", "ID": "-", "AC": "-", "CO": "0..0::0", "DE": "-"}
"""The fields of a #=SQ line after the name, as GS tags, each with what stands for 'none'. CO is start..stop::length."""
UNIT_WEIGHT = re.compile(r"1(\.0*)?|-|")
_MARKERS = {
    line_kind: {tag: marker.decode() for marker, tag in tracks.items()}
    for line_kind, tracks in ((LineKind.COLUMN_TRACKS, COLUMN_TRACKS), (LineKind.RESIDUE_TRACKS, RESIDUE_TRACKS))
}
_DESCRIBED_NAME = re.compile(rb"#=SQ\s+(\S+)")


def sequence_fields(line: bytes, encoding: Encoding) -> list[str]:
    """Those of a #=SQ line, with the name first."""
    return [encoding.decode(field) for field in line.strip().split(None, len(SEQUENCE_FIELDS) + 1)[1:]] or [""]


def _values(alignment: Alignment, owner: int) -> list[str]:
    notes = alignment.notes_of(owner)
    return [" ".join(note.text for note in notes if note.tag == tag) for tag in SEQUENCE_FIELDS]


def _description(name: str, values: list[str]) -> str:
    *words, text = (value or none for value, none in zip(values, SEQUENCE_FIELDS.values(), strict=True))
    return " ".join(["#=SQ", name, *("_".join(word.split()) for word in words), text])


def _is_none(tag: str, value: str) -> bool:
    return bool(UNIT_WEIGHT.fullmatch(value)) if tag == "WT" else value in ("", "-", SEQUENCE_FIELDS[tag])


def rewrite_selex(record: Record, encoding: Encoding) -> Output:
    return _Writer(record, encoding).output()


class _Writer(LayoutWriter):
    rules = BlockRules(implied_gap=ord("."))
    has_one_margin = True
    note_tags = (COMMENT_TAG, *NOTE_TAGS)

    def losses(self) -> Iterator[str]:
        """Today's HMMER takes a #=SQ line for a sequence, so none is added."""
        described = set(self.layout.lines["item"][self.layout.positions_of_kind(TextKind.ROW_NOTE)].tolist())
        rows = zip(self.alignment.sequences.ids.tolist(), self.alignment.names, strict=True)
        if names := [name for item, name in rows if item not in described and any(_values(self.alignment, item))]:
            yield f"the notes of rows without a #=SQ line are left out ({some(names)})"

    def holds_track(self, line_kind: LineKind, tag: str) -> bool:
        return tag in _MARKERS[line_kind]

    def label(self, line: TextLine) -> str:
        label = super().label(line)
        return label if line.kind == TextKind.SEQUENCE else _MARKERS[LineKind(line.kind - TextKind.SEQUENCE)][label]

    def indent(self, line: TextLine) -> int:
        return line.start - self.spans[line.block][0]

    def symbols(self, line: TextLine, style: Style) -> bytes:
        symbols = bytearray(super().symbols(line, style))
        for place, blank in style.blank_gaps:
            if symbols[place : place + 1] == b".":
                symbols[place : place + 1] = blank
        return bytes(symbols)

    def note_line(self, note: Note, style: Style) -> bytes:
        marker = b"#" if note.tag == COMMENT_TAG else b"#=" + note.tag.encode()
        lead = style.lead if style.lead.strip() == marker else marker
        needs_blank = note.tag != COMMENT_TAG and note.text and not lead[-1:].isspace()
        return lead + (b" " if needs_blank else b"") + self.encoding.encode(note.text) + style.tail

    def row_line(self, line: TextLine, style: Style) -> bytes:
        name = super().label(line)
        values = _values(self.alignment, line.item)
        stated = [*sequence_fields(style.lead, self.encoding)[1:], *[""] * len(values)]
        pairs = zip(SEQUENCE_FIELDS, values, stated, strict=False)
        if all(now == old or (_is_none(tag, now) and _is_none(tag, old)) for tag, now, old in pairs):
            return with_field(style.lead, _DESCRIBED_NAME, self.encoding.encode(name)) + style.tail
        return self.encoding.encode(_description(name, values)) + self.layout.newline


def into_selex(alignment: Alignment) -> Iterator[str]:
    """Today's HMMER takes #=ID and #=SQ lines for sequences, so only a file that came with them keeps them."""
    tags = [note.tag for note in alignment.notes_of() if note.tag != COMMENT_TAG]
    row_tags = [note.tag for owner, notes in alignment.notes.items() if owner != WHOLE for note in notes]
    comments = [
        note if note.tag == COMMENT_TAG else Note(note.id, COMMENT_TAG, f" {note.tag:<4} {note.text}")
        for note in alignment.notes_of()
    ]
    alignment.notes = {WHOLE: comments}
    if tags:
        yield f"alignment notes become comments ({some(dict.fromkeys(tags), 12)})"
    if row_tags:
        yield f"SELEX cannot hold {counted(len(row_tags), 'sequence note')} ({some(dict.fromkeys(row_tags), 12)})"


def write_selex(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    head = [
        f"#{note.text}" if note.tag == COMMENT_TAG else f"#={note.tag} {note.text}"
        for note in alignment.notes_of()
        if note.tag in (COMMENT_TAG, *NOTE_TAGS)
    ]
    described = [_values(alignment, owner) for owner in alignment.sequences.ids.tolist()]
    if any(map(any, described)):
        head += map(_description, alignment.names, described)
    yield from (encoding.encode(line) + b"\n" for line in head)
    rows = []
    for line_kind, index in sorted(alignment.lines(), key=lambda line: line[0] is not LineKind.COLUMN_TRACKS):
        matrix = alignment.matrices[line_kind]
        label = (
            matrix.labels[index] if line_kind is LineKind.SEQUENCES else _MARKERS[line_kind].get(matrix.labels[index])
        )
        if label is not None:
            rows.append((encoding.encode(label), matrix.text(index, b".")))
    margin = max(len(label) for label, _ in rows) + 2
    width = block_width or alignment.n_columns
    for start in range(0, alignment.n_columns, width):
        if head or start:
            yield b"\n"
        yield from (label.ljust(margin) + text[start : start + width] + b"\n" for label, text in rows)
