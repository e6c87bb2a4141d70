"""The formats, what each can hold, and how one is recognised."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass

from alnwright.formats import pir
from alnwright.formats.compression import format_suffix
from alnwright.formats.encoding import Encoding
from alnwright.formats.layout import Record
from alnwright.formats.source import Source
from alnwright.formats.stockholm import reader as stockholm_reader
from alnwright.formats.stockholm import writer as stockholm_writer
from alnwright.model.alignment import Alignment
from alnwright.model.pir_header import PIR_TAG

ANY, NONE = re.compile(".*", re.DOTALL), re.compile("(?!)")


@dataclass(frozen=True)
class Format:
    name: str
    title: str
    suffixes: tuple[str, ...]
    read: Callable[[Source], list[Record]]
    write: Callable[[Alignment, int], Iterator[bytes]]
    """Writes afresh in UTF-8, with this many columns to a line."""
    rewrite: Callable[[Record, Encoding], Iterator[bytes]]
    """Writes through the layout that was read."""
    block_width: int = 0
    holds_many: bool = False
    holds_unaligned: bool = False
    holds_blanks_in_names: bool = False
    # The tags that the format has a place for.
    notes: re.Pattern[str] = NONE
    row_notes: re.Pattern[str] = NONE
    residue_tracks: re.Pattern[str] = NONE
    column_tracks: re.Pattern[str] = NONE


STOCKHOLM = Format(
    "stockholm",
    "Stockholm",
    (".sto", ".stk", ".sth", ".stockholm"),
    stockholm_reader.read_stockholm,
    stockholm_writer.write_stockholm,
    stockholm_writer.rewrite_stockholm,
    holds_many=True,
    notes=ANY,
    row_notes=ANY,
    residue_tracks=ANY,
    column_tracks=ANY,
)
PIR = Format(
    "pir",
    "PIR",
    (".pir", ".ali", ".seg", ".nbrf"),
    pir.read_pir,
    pir.write_pir,
    pir.rewrite_pir,
    block_width=75,
    holds_unaligned=True,
    holds_blanks_in_names=True,
    notes=ANY,
    row_notes=re.compile(PIR_TAG),
)
FORMATS = {format.name: format for format in (STOCKHOLM, PIR)}


def format_named(name: str) -> Format:
    if name.lower() not in FORMATS:
        raise ValueError(f"unknown format {name!r}; choose from {', '.join(FORMATS)}")
    return FORMATS[name.lower()]


def format_for_path(path: str) -> Format | None:
    suffix = format_suffix(path)
    return next((format for format in FORMATS.values() if suffix in format.suffixes), None)


def detect(source: Source) -> Format:
    for line in source.lines():
        if stockholm_reader.HEADER.match(line):
            return STOCKHOLM
        if re.match(rb"\s*>[A-Za-z0-9]{2};", line):
            return PIR
    raise source.error(1, "not a Stockholm or PIR file")
