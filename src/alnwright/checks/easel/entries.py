"""Easel's rules for aligned FASTA and A2M."""

import string
from collections.abc import Iterator

from alnwright.checks.easel.reading import Line, Reading, RefusalError

_INSERTED = string.ascii_lowercase.encode() + b"."


def letters_of_entries(lines: list[Line]) -> Iterator[bytes]:
    return (line.text for line in lines if not line.text.lstrip().startswith(b">"))


def _read_entries(lines: list[Line], reading: Reading, ignored: bytes) -> None:
    for line in lines:
        text = line.text.lstrip()
        if not text.startswith(b">"):
            if reading.rows:
                reading.extend(len(reading.rows) - 1, text.translate(None, ignored), line)
        elif text[1:].strip(b" \t"):
            reading.extend(len(reading.rows), b"", line)
        else:
            raise RefusalError(line.number, "an entry has no name")


def _check_lengths(reading: Reading, what: str) -> None:
    for row, number in zip(reading.rows, reading.first_lines, strict=True):
        if not row or len(row) != len(reading.rows[0]):
            raise RefusalError(number, f"this entry has {len(row)} {what}, and the first has {len(reading.rows[0])}")


def read_afa(lines: list[Line], reading: Reading) -> None:
    _read_entries(lines, reading, b" ")
    _check_lengths(reading, "columns")


def read_a2m(lines: list[Line], reading: Reading) -> None:
    """The inserts are left out, as no rule of a builder turns on them."""
    reading.legal = reading.legal.translate(None, b"*_~")
    _read_entries(lines, reading, b" \0Oo")
    reading.rows = [row.translate(None, _INSERTED) for row in reading.rows]
    _check_lengths(reading, "match columns")
