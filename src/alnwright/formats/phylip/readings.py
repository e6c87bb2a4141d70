"""The ways in which the lines of a PHYLIP file can be read. It does not say which is meant, so each is tried."""

import re
from collections.abc import Callable
from itertools import product
from typing import NamedTuple

from alnwright.formats.phylip.writer import NAME_WIDTH

_RELAXED_NAME = re.compile(rb"\s*(?:'[^']*'|\S+)")
_RESIDUES = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz.-~*?"


class Piece(NamedTuple):
    row: int
    start: int
    """Where the residues of the line begin."""


class Reading(NamedTuple):
    pieces: list[Piece]
    """One for each line that is not blank."""
    lengths: list[int]
    n_strays: int
    is_interleaved: bool


def relaxed_end(line: bytes) -> int:
    match = _RELAXED_NAME.match(line)
    return match.end() if match else 0


def _strict_end(line: bytes) -> int:
    return min(NAME_WIDTH, len(line.rstrip()))


def _try(
    lines: list[bytes], n_rows: int, n_columns: int, name_end: Callable[[bytes], int], is_interleaved: bool
) -> Reading:
    pieces: list[Piece] = []
    lengths: list[int] = []
    names: list[bytes] = []
    n_strays = 0
    for number, line in enumerate(lines):
        begins_row = number < n_rows if is_interleaved else not lengths or lengths[-1] >= n_columns
        if begins_row:
            piece = Piece(len(lengths), name_end(line))
            lengths.append(0)
            names.append(line[: piece.start].strip())
        elif is_interleaved:
            row = number % n_rows
            repeats_name = line.split(None, 1)[:-1] == [names[row]]
            piece = Piece(row, relaxed_end(line) if repeats_name else 0)
        else:
            piece = Piece(len(lengths) - 1, 0)
        symbols = b"".join(line[piece.start :].split())
        lengths[piece.row] += len(symbols)
        n_strays += len(symbols.translate(None, _RESIDUES))
        pieces.append(piece)
    return Reading(pieces, lengths, n_strays, is_interleaved)


def best_reading(body: list[bytes], n_rows: int, n_columns: int) -> Reading:
    lines = [line for line in body if not line.isspace()]
    first = next((index for index, line in enumerate(body) if not line.isspace()), 0)
    in_first_block = next((index for index, line in enumerate(body[first:]) if line.isspace()), len(lines))
    row_counts = dict.fromkeys((n_rows or 1, in_first_block or 1))
    readings = []
    for count, is_interleaved, name_end in product(row_counts, (True, False), (relaxed_end, _strict_end)):
        reading = _try(lines, count, n_columns, name_end, is_interleaved)
        if len(reading.lengths) == n_rows and set(reading.lengths) == {n_columns} and not reading.n_strays:
            return reading
        readings.append(reading)

    def misfit(reading: Reading) -> tuple[int, ...]:
        lengths = reading.lengths
        return -lengths.count(n_columns), reading.n_strays, len(set(lengths)), abs(len(lengths) - n_rows)

    return min(readings, key=misfit)
