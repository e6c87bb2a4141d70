"""SELEX, in which a blank is a gap and so the text column of each residue matters."""

import re
from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from alnwright.base.wording import counted, some
from alnwright.formats.bare_rows import BareRows
from alnwright.formats.format import Format, tags
from alnwright.formats.layout.assembly import Assembler, Draft
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.in_place import with_outline
from alnwright.formats.layout.lines import Style, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source
from alnwright.model.alignment import COMMENT_TAG, Alignment, Note
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.symbols import as_cells

MARKUP = re.compile(rb"#=(RF|CS|MM|SS|SA|SQ|ID|AC|DE|AU|GA|TC|NC)(?=\s|\Z)")
COLUMN_TRACKS = {b"#=RF": "RF", b"#=CS": "SS_cons", b"#=MM": "MM"}
RESIDUE_TRACKS = {b"#=SS": "SS", b"#=SA": "SA"}
NOTE_TAGS = ("ID", "AC", "DE", "AU", "GA", "TC", "NC")
SEQUENCE_FIELDS = {"WT": "1.0", "ID": "-", "AC": "-", "CO": "0..0::0", "DE": "-"}
"""The fields of a #=SQ line after the name, as GS tags, each with what stands for 'none'. CO is start..stop::length."""

_BLANKS_TO_GAPS = bytes.maketrans(b" \t", b"..")
_PROSE = re.compile(rb"[^#\s]\S* (?:\S{1,14} +)*?\S{0,10}[a-z]{2}\S{0,10}(?: +\S{1,14})+\s*")
_LINE = re.compile(rb"\s*(\S+)\s*")


class _Text(NamedTuple):
    """A line of a block."""

    label: bytes
    start: int
    symbols: bytes
    indent: int
    """The text column of the first symbol."""


def read_selex(source: Source) -> list[Record]:
    return [with_outline(_Reader(source).read())]


def _split(line: bytes) -> _Text | None:
    """None for a line that holds no columns."""
    match = _LINE.match(line)
    if match is None or match[1] == b"//" or (match[1][:1] == b"#" and match[1] not in COLUMN_TRACKS | RESIDUE_TRACKS):
        return None
    symbols = line[match.end() :].rstrip()
    start = match.end() if symbols else match.end(1)
    return _Text(match[1], start, symbols, len(line[:start].expandtabs()))


class _Reader:
    def __init__(self, source: Source) -> None:
        self._assembler, self._decode = Assembler(source), source.encoding.decode
        self._width = 0
        self._tracks: dict[tuple[int, str, int], Draft] = {}
        self._descriptions: list[tuple[int, list[bytes]]] = []

    def read(self) -> Record:
        assembler = self._assembler
        for _, group in groupby(assembler.source.lines(), bytes.isspace):
            self._read_block(list(group))
        drafts = [draft for line_kind in LineKind for draft in assembler.drafts[line_kind]]
        assembler.source.check_size(len(drafts), self._width, None)
        for draft in drafts:
            draft.text = draft.text.ljust(self._width, b".")
        self._attach_descriptions()
        return assembler.finish()

    def _read_block(self, lines: list[bytes]) -> None:
        assembler = self._assembler
        while lines and not assembler.rows and not self._tracks and _PROSE.fullmatch(lines[0]):
            assembler.stray(lines.pop(0), Fault.STRAY_TEXT, "reads like a title, not a sequence")
        texts = [_split(line) for line in lines]
        filled = [(line, text) for line, text in zip(lines, texts, strict=True) if text and text.symbols]
        # Rows of one length that each follow their name by a tab or one blank were not laid out by column.
        is_loose = len({len(text.symbols) for _, text in filled}) == 1 and all(
            b"\t" in line[: text.start] or text.start == len(text.label) + 1 for line, text in filled
        )
        edge = min((text.indent for _, text in filled), default=0)
        offsets = [0 if is_loose or not text or not text.symbols else text.indent - edge for text in texts]
        width = max(
            (offset + len(text.symbols) for offset, text in zip(offsets, texts, strict=True) if text), default=0
        )
        assembler.source.check_size(len(assembler.rows) + len(lines), self._width + width, assembler.line_number)
        names = [self._decode(text.label) for text in texts if text and text.label[:1] != b"#"]
        self._check_block(names, [text for _, text in filled])
        by_position = bool(self._width) and len(names) == len(assembler.rows) and not set(names) <= set(assembler.named)
        rows = iter(list(assembler.rows))
        row, seen = None, set[tuple[int, str, int]]()
        for line, text, offset in zip(lines, texts, offsets, strict=True):
            if text is None:
                self._read_other(line)
                continue
            if text.label[:1] != b"#":
                draft = row = self._row(self._decode(text.label), next(rows) if by_position else None)
            elif row or text.label in COLUMN_TRACKS:
                draft = self._track(text.label, row, seen)
            else:
                assembler.stray(
                    line, Fault.MALFORMED_LINE, "comes before any sequence of its block, and so belongs to none"
                )
                continue
            draft.text = draft.text.ljust(self._width + offset, b".")
            blanks = tuple(blank.start() for blank in re.finditer(b" ", text.symbols))
            style = Style(line[: text.start], (), line[text.start + len(text.symbols) :], blank_gaps=blanks)
            assembler.add_piece(draft, text.symbols.translate(_BLANKS_TO_GAPS), style)
        assembler.end_block()
        self._width += width

    def _check_block(self, names: list[str], filled: list[_Text]) -> None:
        assembler = self._assembler
        if names and self._width and len(names) != len(assembler.rows):
            cause = f"this block has {len(names)} sequences and those above have {len(assembler.rows)}"
            assembler.report(Fault.MISSING_ROWS, f"{cause}; what is missing is read as gaps")
        if len(filled) > 1 and len({(text.indent, len(text.symbols)) for text in filled}) == 1:
            is_blank = np.logical_and.reduce([as_cells(text.symbols) == ord(" ") for text in filled])
            if is_blank.any():
                cause = (
                    f"every row is blank in column {self._width + int(is_blank.argmax()) + 1}, which is read as a gap"
                )
                assembler.report(Fault.BLANK_COLUMN, f"{cause}; if the file is PHYLIP, it lacks its first line")

    def _row(self, name: str, in_this_place: Draft | None) -> Draft:
        if in_this_place is None:
            return self._assembler.row_in_block(name)
        if name != in_this_place.label:
            cause = f"{name} is read as {in_this_place.label}, which stands in this place in the first block"
            self._assembler.report(Fault.UNEVEN_BLOCKS, cause)
        return in_this_place

    def _track(self, label: bytes, row: Draft | None, seen: set[tuple[int, str, int]]) -> Draft:
        owner = row.id if row and label in RESIDUE_TRACKS else WHOLE
        key = owner, (COLUMN_TRACKS | RESIDUE_TRACKS)[label], 0
        while key in seen:
            key = *key[:2], key[2] + 1
        seen.add(key)
        if key not in self._tracks:
            if self._width:
                self._assembler.report(
                    Fault.UNEVEN_BLOCKS, f"this {label.decode()} line has none like it in the first block"
                )
            line_kind = LineKind.COLUMN_TRACKS if owner == WHOLE else LineKind.RESIDUE_TRACKS
            self._tracks[key] = self._assembler.new_draft(key[1], line_kind, owner)
        return self._tracks[key]

    def _read_other(self, line: bytes) -> None:
        assembler, markup = self._assembler, MARKUP.match(line)
        if line.isspace() or line.strip() == b"//":
            assembler.keep(TextKind.BLANK, line)
        elif markup and markup[1] == b"SQ":
            self._descriptions.append((assembler.line_number, line.strip().split(None, len(SEQUENCE_FIELDS) + 1)[1:]))
            assembler.keep(TextKind.ROW_NOTE, line)
        elif markup:
            note = assembler.new_note(markup[1].decode(), self._decode(line[markup.end() :].strip()))
            assembler.add_line(TextKind.NOTE, note.id, Style(line))
        else:
            assembler.comment(line.lstrip()[1:], line)

    def _attach_descriptions(self) -> None:
        assembler = self._assembler
        described = [(line, [self._decode(field) for field in fields] or [""]) for line, fields in self._descriptions]
        is_weighted = any(not re.fullmatch(r"1(\.0*)?|-|", "".join(fields[1:2])) for _, fields in described)
        for line, (name, *values) in described:
            if name not in assembler.named:
                assembler.report(
                    Fault.UNKNOWN_SEQUENCE, f"#=SQ names {name}, which is not a sequence of this alignment", line
                )
                assembler.new_note(COMMENT_TAG, " ".join([" =SQ", name, *values]))
                continue
            for (tag, none), value in zip(SEQUENCE_FIELDS.items(), values, strict=False):
                if is_weighted if tag == "WT" else value not in (none, "-"):
                    assembler.new_note(tag, value, assembler.named[name][0].id)


def into_selex(alignment: Alignment) -> Iterator[str]:
    """Today's HMMER takes #=ID and #=SQ lines for sequences, so only a file that came with them keeps them."""
    tags = [note.tag for note in alignment.notes_of() if note.tag != COMMENT_TAG]
    row_tags = [note.tag for owner, notes in alignment.notes.items() if owner != WHOLE for note in notes]
    alignment.notes = {
        WHOLE: [
            note if note.tag == COMMENT_TAG else Note(note.id, COMMENT_TAG, f" {note.tag:<4} {note.text}")
            for note in alignment.notes_of()
        ]
    }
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
    described = [
        [" ".join(note.text for note in alignment.notes_of(owner) if note.tag == tag) for tag in SEQUENCE_FIELDS]
        for owner in alignment.sequences.ids.tolist()
    ]
    if any(map(any, described)):
        for name, values in zip(alignment.names, described, strict=True):
            filled = [value or none for value, none in zip(values, SEQUENCE_FIELDS.values(), strict=True)]
            head.append(" ".join(["#=SQ", name, *("_".join(word.split()) for word in filled[:-1]), filled[-1]]))
    yield from (encoding.encode(line) + b"\n" for line in head)

    markers = {LineKind.COLUMN_TRACKS: COLUMN_TRACKS, LineKind.RESIDUE_TRACKS: RESIDUE_TRACKS}
    rows = []
    for line_kind, index in sorted(alignment.lines(), key=lambda line: line[0] is not LineKind.COLUMN_TRACKS):
        tag = alignment.matrices[line_kind].labels[index]
        labels = (
            [marker for marker, held in markers[line_kind].items() if held == tag]
            if line_kind in markers
            else [encoding.encode(tag)]
        )
        rows += [(label, alignment.matrices[line_kind].text(index, b".")) for label in labels]
    margin, width = max(len(label) for label, _ in rows) + 2, block_width or alignment.n_columns
    for start in range(0, alignment.n_columns, width):
        if head or start:
            yield b"\n"
        yield from (label.ljust(margin) + text[start : start + width] + b"\n" for label, text in rows)


def _sniff(sample: Sample) -> Format | None:
    if sample.foreign_kind:
        return None
    rows = BareRows(sample)
    if any(map(MARKUP.match, rows.lines)):
        return SELEX
    is_mul = rows.has_stockholm_markup or rows.has_end_mark or sample.by_ending == "mul"
    if is_mul or not rows.are_sequences:
        return None
    return SELEX if sample.by_ending == SELEX.name or rows.are_interleaved or rows.have_blank_gaps else None


SELEX = Format(
    name="selex",
    title="SELEX",
    suffixes=(".slx", ".selex"),
    read=read_selex,
    write=write_selex,
    block_width=60,
    enter=into_selex,
    sniff=_sniff,
    evidence=Evidence.SHAPE_OF_ROWS,
    notes=tags(COMMENT_TAG, *NOTE_TAGS),
    row_notes=tags(*SEQUENCE_FIELDS),
    residue_tracks=tags(*RESIDUE_TRACKS.values()),
    column_tracks=tags(*COLUMN_TRACKS.values()),
)
