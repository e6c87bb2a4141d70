"""Reads PHYLIP."""

import re
from itertools import takewhile

from alnwright.base.wording import counted
from alnwright.formats.layout.assembly import Assembler, Draft
from alnwright.formats.layout.faults import Fault
from alnwright.formats.layout.labels import labelled
from alnwright.formats.layout.lines import NO_BLOCK, TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.layout.spacing import split_residues
from alnwright.formats.phylip.readings import Reading, best_reading, relaxed_end
from alnwright.formats.phylip.writer import PhylipDialect, long_names
from alnwright.io.source import Source
from alnwright.model.line_matrix import LineKind

HEADER = re.compile(rb"[ \t]*([0-9]{1,12})[ \t]+([0-9]{1,12})((?:[ \t]+[A-Z]{1,6}|[ \t]+[a-z]){0,9})\s*")
"""The numbers of sequences and columns, and letters for options."""
_OPTION_VALUES = re.compile(rb"[0-9?\s]*[0-9][0-9A-Z?\s]*")
_TREE = re.compile(rb"\s*\(.*,.*", re.DOTALL)
_TREE_OR_COUNT = re.compile(rb"\s*(?:\(.*|[0-9]+\s*)", re.DOTALL)


def read_phylip(source: Source) -> list[Record]:
    """A file may hold several data sets, as seqboot writes them."""
    lines = list(source.lines())
    headers = [index for index, line in enumerate(lines) if HEADER.fullmatch(line)]
    if not headers:
        raise source.error(1, "a PHYLIP file begins with its numbers of sequences and columns")
    starts, stops = [0, *headers[1:]], [*headers[1:], len(lines)]
    return [
        _read_set(Assembler(source, start + 1), lines[start:header], lines[header], lines[header + 1 : stop])
        for start, header, stop in zip(starts, headers, stops, strict=True)
    ]


def _read_set(assembler: Assembler, above: list[bytes], header: bytes, below: list[bytes]) -> Record:
    _keep_outside(assembler, above, "stands above the PHYLIP header")
    header_line = assembler.line_number
    n_rows, n_columns = map(int, header.split()[:2])
    options = b"".join(header.split()[2:]).upper()
    assembler.keep(TextKind.OPENING, header)
    below = _read_options(assembler, below, options, n_columns)
    has_trees = b"U" in options or any(map(_TREE.fullmatch, below))
    body = list(takewhile(lambda line: not _TREE_OR_COUNT.fullmatch(line), below)) if has_trees else below
    reading = best_reading(body, n_rows, n_columns)
    _read_rows(assembler, body, reading)
    assembler.end_block()
    _keep_outside(assembler, below[len(body) :], "follows the rows; it is kept as it is, and follows no edit")
    if len(reading.lengths) != n_rows:
        cause = f"the header states {counted(n_rows, 'sequence')}, but the file has {len(reading.lengths):,}"
        assembler.report(Fault.STATED_SIZE, cause, header_line)
    if reading.lengths and n_columns not in reading.lengths:
        cause = f"the header states {counted(n_columns, 'column')}, but the first row has {reading.lengths[0]:,}"
        assembler.report(Fault.STATED_SIZE, cause, header_line)
    alignment = assembler.alignment()
    dialect = PhylipDialect(alignment.n_rows, alignment.n_columns, bool(long_names(alignment)))
    record = assembler.record(alignment, dialect.rewrite)
    record.layout.stated_width = n_columns
    record.layout.other_tags = frozenset(alignment.column_tracks.labels)
    return record


def _keep_outside(assembler: Assembler, lines: list[bytes], cause: str) -> None:
    for line in lines:
        if line.isspace():
            assembler.keep(TextKind.BLANK, line)
        else:
            assembler.stray(line, Fault.STRAY_TEXT, cause)


def _read_options(assembler: Assembler, lines: list[bytes], options: bytes, n_columns: int) -> list[bytes]:
    """Lines such as the weights begin with their option's letter. Those with a value for each column are tracks."""
    assembler.block = NO_BLOCK
    while lines and lines[0][:1].upper() in options and _OPTION_VALUES.fullmatch(lines[0], relaxed_end(lines[0])):
        start, count = relaxed_end(lines[0]), 1
        while len(_values(lines[:count], start)) < n_columns and b"".join(lines[count : count + 1]).strip().isdigit():
            count += 1
        text = b"".join(lines[:count])
        if len(_values(lines[:count], start)) == n_columns:
            track = assembler.new_draft(assembler.source.encoding.decode(text[:start]), LineKind.COLUMN_TRACKS)
            _add_piece(assembler, track, text, start)
        else:
            assembler.stray(text, Fault.STRAY_TEXT, "sets an option; it is kept as it is, and follows no edit")
        lines = lines[count:]
    assembler.block = 0
    return lines


def _values(lines: list[bytes], start: int) -> bytes:
    return b"".join(b"".join(lines)[start:].split())


def _read_rows(assembler: Assembler, body: list[bytes], reading: Reading) -> None:
    positions = [position for position, line in enumerate(body) if not line.isspace()]
    # A sequential row is one piece, with all its lines.
    firsts = [number for number, piece in enumerate(reading.pieces) if reading.is_interleaved or piece.start]
    done = 0
    for first, following in zip(firsts, [*firsts[1:], len(positions)], strict=False):
        row, start = reading.pieces[first]
        if reading.is_interleaved and row == 0:
            assembler.end_block()
        _keep_outside(assembler, body[done : positions[first]], "")
        done = positions[following - 1] + 1
        text = b"".join(body[positions[first] : done])
        if row == len(assembler.rows):
            name = text[:start].strip()
            is_quoted = re.fullmatch(b"'.*'", name)
            assembler.new_draft(assembler.source.encoding.decode(name[1:-1].strip() if is_quoted else name))
        _add_piece(assembler, assembler.rows[row], text, start)
    assembler.end_block()
    _keep_outside(assembler, body[done:], "")


def _add_piece(assembler: Assembler, draft: Draft, text: bytes, start: int) -> None:
    symbols, style = split_residues(text[start:])
    if start:
        # Whether a name with blanks needs quotes depends on the other names, so its spelling is always kept.
        plain = b"" if " " in draft.label else assembler.source.encoding.encode(draft.label)
        style = labelled(style, text[:start], draft.label, plain)
    assembler.add_piece(draft, symbols, style)
