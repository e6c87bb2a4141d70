"""Aligned FASTA, A2M and A3M, and plain FASTA without gaps."""

import re
from collections.abc import Callable, Iterator
from itertools import islice

import numpy as np

from alnwright.formats.fasta.inserts import expand_inserts
from alnwright.formats.layout.assembly import Assembler
from alnwright.formats.layout.entries import split_entries, wrapped
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.match_columns import match_columns
from alnwright.model.symbols import GAPS, IS_GAP, table_of

TRACK_NAMES = re.compile(r"ss_(dssp|pred|conf)|sa_dssp|aa_(dssp|pred)")
"""HH-suite writes these annotations as if they were sequences."""
_SAMPLE_ENTRIES = 2000


def sample_rows(source: Source) -> list[bytes]:
    """The text of the first sequences, from which the kind of FASTA is told."""
    entries = islice(split_entries(source), 1, _SAMPLE_ENTRIES)
    return [
        b"".join(b"".join(line.split()) for line in lines[1:] if not _is_comment(line))
        for lines in entries
        if not TRACK_NAMES.fullmatch(_title(lines[0], source)[0])
    ]


def read_afa(source: Source) -> list[Record]:
    return [_assemble(source).finish()]


def read_a3m(source: Source) -> list[Record]:
    assembler = _assemble(source)
    expand_inserts(assembler)
    return [assembler.finish()]


def _is_comment(line: bytes) -> bool:
    # Among residues a '#' is more likely a stray symbol, so there it needs a blank after it.
    return line.startswith((b";", b"# "))


def _title(line: bytes, source: Source) -> tuple[str, str]:
    name, description = [*line.lstrip()[1:].strip().split(None, 1), b"", b""][:2]
    return source.encoding.decode(name), source.encoding.decode(description)


def _assemble(source: Source) -> Assembler:
    assembler = Assembler(source)
    entries = split_entries(source)
    for line in next(entries):
        if line.isspace():
            assembler.keep(TextKind.BLANK, line)
        elif line.startswith((b"#", b";")):
            assembler.comment(line[1:])
        else:
            assembler.report(
                Fault.STRAY_TEXT, f"{source.quote(line)} stands above the first '>'; it is kept as a comment"
            )
            assembler.comment(b" " + line)
    for title, *lines in entries:
        name, description = _title(title, source)
        is_track = bool(TRACK_NAMES.fullmatch(name))
        draft = assembler.new_draft(name, LineKind.COLUMN_TRACKS if is_track else LineKind.SEQUENCES)
        if description:
            assembler.new_note(name if is_track else "DE", description, WHOLE if is_track else draft.id)
        if not name:
            assembler.report(Fault.NO_NAME, "the sequence has no name")
        assembler.add_line(TextKind.TITLE, draft.id)
        for line in lines:
            if _is_comment(line):
                assembler.comment(line[1:])
            else:
                assembler.add_piece(draft, b"".join(line.split()))
    return assembler


def write_afa(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    return _write(alignment, block_width, encoding, lambda line_kind, index: alignment.matrices[line_kind].text(index))


def into_unaligned(alignment: Alignment) -> Iterator[str]:
    if alignment.sequences.count(table_of(GAPS)).any():
        yield "the gaps are left out, and with them the alignment"


def write_fasta(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    cells = alignment.sequences.cells
    return _write(alignment, block_width, encoding, lambda _, row: cells[row][~IS_GAP[cells[row]]].tobytes())


def write_a3m(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    is_match = match_columns(alignment)

    def text(line_kind: LineKind, index: int) -> bytes:
        cells = alignment.matrices[line_kind].cells[index]
        kept = is_match if line_kind is LineKind.COLUMN_TRACKS else is_match | ~IS_GAP[cells]
        return bytes(np.trim_zeros(cells[kept], "b"))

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
        description = (note.text for note in alignment.notes_of(alignment.row_id(row)) if note.tag == "DE")
        yield encoding.encode(" ".join((f">{name}", *description))) + b"\n"
        yield from wrapped(text(LineKind.SEQUENCES, row), width)
