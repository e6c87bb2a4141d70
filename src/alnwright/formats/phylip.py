"""PHYLIP: interleaved or sequential, with names of ten columns or of any length."""

import re
from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import product
from typing import NamedTuple

from alnwright.base.wording import counted
from alnwright.formats.format import Format
from alnwright.formats.layout.assembly import Assembler
from alnwright.formats.layout.entries import grouped, split_residues, wrapped
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.in_place import with_outline
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.sniffing import Sample
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment

HEADER = re.compile(rb"[ \t]*([0-9]{1,12})[ \t]+([0-9]{1,12})(?:[ \t]+[ISis])?\s*")
_DAMAGED_HEADER = re.compile(rb"\s*(\w{1,7}\s+)?[0-9]{1,7}(\s+\w{1,7})?\s*")
NAME_WIDTH = 10
_RELAXED_NAME = re.compile(rb"\s*(?:'[^']*'|\S+)")
_RESIDUES = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz.-~*?"

_NameEnd = Callable[[bytes], int]


class _Piece(NamedTuple):
    row: int
    start: int
    """Where the residues of the line begin."""


class _Reading(NamedTuple):
    """One way of reading the lines. The format does not say which is meant, so each is tried against the header."""

    pieces: list[_Piece]
    lengths: list[int]
    n_strays: int


def _relaxed_end(line: bytes) -> int:
    match = _RELAXED_NAME.match(line)
    return match.end() if match else 0


def _strict_end(line: bytes) -> int:
    return min(NAME_WIDTH, len(line.rstrip()))


def _try(lines: list[bytes], n_rows: int, n_columns: int, name_end: _NameEnd, interleaved: bool) -> _Reading:
    pieces: list[_Piece] = []
    lengths: list[int] = []
    names: list[bytes] = []
    n_strays = 0
    for number, line in enumerate(lines):
        if number < n_rows if interleaved else not lengths or lengths[-1] >= n_columns:
            piece = _Piece(len(lengths), name_end(line))
            lengths.append(0)
            names.append(line[: piece.start].strip())
        else:
            row = number % n_rows if interleaved else len(lengths) - 1
            repeats_name = interleaved and line.split(None, 1)[:-1] == [names[row]]
            piece = _Piece(row, _relaxed_end(line) if repeats_name else 0)
        symbols = b"".join(line[piece.start :].split())
        lengths[piece.row] += len(symbols)
        n_strays += len(symbols.translate(None, _RESIDUES))
        pieces.append(piece)
    return _Reading(pieces, lengths, n_strays)


def _best_reading(body: list[bytes], n_rows: int, n_columns: int) -> _Reading:
    lines = [line for line in body if not line.isspace()]
    first = next((index for index, line in enumerate(body) if not line.isspace()), 0)
    in_first_block = next((index for index, line in enumerate(body[first:]) if line.isspace()), len(lines))
    readings = []
    for rows, interleaved, name_end in product(
        dict.fromkeys((n_rows or 1, in_first_block or 1)), (True, False), (_relaxed_end, _strict_end)
    ):
        reading = _try(lines, rows, n_columns, name_end, interleaved)
        if len(reading.lengths) == n_rows and set(reading.lengths) == {n_columns} and not reading.n_strays:
            return reading
        readings.append(reading)
    return min(
        readings,
        key=lambda each: (
            -each.lengths.count(n_columns),
            each.n_strays,
            len(set(each.lengths)),
            abs(len(each.lengths) - n_rows),
        ),
    )


def read_phylip(source: Source) -> list[Record]:
    """A file may hold several data sets, as seqboot writes them."""
    lines = list(source.lines())
    headers = [index for index, line in enumerate(lines) if HEADER.fullmatch(line)]
    starts = [0, *headers[1:]]
    spans = zip(starts, headers, [*headers[1:], len(lines)], strict=True)
    return [
        _read_set(source, start + 1, lines[start:header], lines[header], lines[header + 1 : stop])
        for start, header, stop in spans
    ]


def _read_set(source: Source, first_line: int, above: list[bytes], header: bytes, body: list[bytes]) -> Record:
    assembler = Assembler(source, first_line)
    for line in above:
        if line.isspace():
            assembler.keep(TextKind.BLANK, line)
        else:
            assembler.stray(line, Fault.STRAY_TEXT, "stands above the PHYLIP header")
    header_line, (n_rows, n_columns) = assembler.line_number, map(int, header.split()[:2])
    assembler.keep(TextKind.OPENING, header)
    reading = _best_reading(body, n_rows, n_columns)
    pieces = iter(reading.pieces)
    for line in body:
        if line.isspace():
            assembler.keep(TextKind.BLANK, line)
            continue
        row, start = next(pieces)
        if row == len(assembler.rows):
            name = line[:start].strip()
            assembler.new_draft(source.encoding.decode(name[1:-1].strip() if re.fullmatch(b"'.*'", name) else name))
        symbols, style = split_residues(line[start:])
        assembler.add_piece(assembler.rows[row], symbols, style._replace(lead=line[:start] + style.lead))
    if len(reading.lengths) != n_rows:
        cause = f"the header states {counted(n_rows, 'sequence')}, but the file has {len(reading.lengths):,}"
        assembler.report(Fault.STATED_SIZE, cause, header_line)
    if reading.lengths and n_columns not in reading.lengths:
        cause = f"the header states {counted(n_columns, 'column')}, but the first row has {reading.lengths[0]:,}"
        assembler.report(Fault.STATED_SIZE, cause, header_line)
    record = with_outline(assembler.finish())
    record.layout.stated_width = n_columns
    if [piece.row for piece in reading.pieces] == sorted(piece.row for piece in reading.pieces):
        record.layout.block_width = 0  # One line to a row is still sequential.
    return record


def _labels(alignment: Alignment, encoding: Encoding) -> list[bytes]:
    """Padded so that short names suit strict readers, and all suit relaxed ones."""
    names = [encoding.encode(name) for name in alignment.names]
    if max(map(len, names)) > NAME_WIDTH:
        names = [b"'%s'" % name if b" " in name else name for name in names]
    margin = max(NAME_WIDTH, *map(len, names)) + 1
    return [name.ljust(margin) for name in names]


def write_interleaved(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield b" %d %d\n" % (alignment.n_rows, alignment.n_columns)
    labels, width = _labels(alignment, encoding), block_width or alignment.n_columns
    texts = [alignment.sequences.text(row) for row in range(alignment.n_rows)]
    for start in range(0, alignment.n_columns, width):
        if start:
            yield b"\n"
        for label, text in zip(labels, texts, strict=True):
            piece = text[start : start + width]
            yield (b" " * len(label) if start else label) + (grouped(piece) if block_width else piece) + b"\n"


def write_sequential(alignment: Alignment, block_width: int, encoding: Encoding) -> Iterator[bytes]:
    yield b" %d %d\n" % (alignment.n_rows, alignment.n_columns)
    for row, label in enumerate(_labels(alignment, encoding)):
        for number, line in enumerate(wrapped(alignment.sequences.text(row), block_width)):
            yield line if number else label + line


def _sniff(sample: Sample) -> Format | None:
    if any(map(HEADER.fullmatch, sample.first_texts)):
        return PHYLIP
    if len(sample.texts) > 1:
        first, second = sample.texts[:2]
        if _DAMAGED_HEADER.fullmatch(first) and len(second.strip()) > len(first) + NAME_WIDTH:
            cause = f"a PHYLIP file begins with its numbers of sequences and columns, not {sample.source.quote(first)}"
            raise sample.source.error(sample.first_line_number, cause)
    return None


PHYLIP = Format(
    name="phylip",
    title="PHYLIP",
    suffixes=(".phy", ".phylip"),
    read=read_phylip,
    write=write_interleaved,
    block_width=50,
    gaps="-",
    sniff=_sniff,
    holds_many=True,
    other_symbols="?",
)
SEQUENTIAL_PHYLIP = replace(
    PHYLIP, name="phylips", title="Sequential PHYLIP", suffixes=(".phys",), write=write_sequential, block_width=0
)
