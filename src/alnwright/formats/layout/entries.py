"""Entries that begin with '>', and residues wrapped over lines or set in groups."""

import re
from collections.abc import Iterator

from alnwright.formats.layout.lines import Style
from alnwright.io.source import Source

_BLANKS = re.compile(rb"\s+")


def split_entries(source: Source) -> Iterator[list[bytes]]:
    """The lines above the first '>', perhaps none, and then the lines of each entry."""
    lines: list[bytes] = []
    for line in source.lines():
        if line.lstrip().startswith(b">"):
            yield lines
            lines = []
        lines.append(line)
    yield lines


def split_margins(line: bytes) -> tuple[bytes, Style]:
    """The text of a line, and the white space around it."""
    text = line.strip()
    start = line.find(text)
    return text, Style(line[:start], (), line[start + len(text) :])


def split_residues(line: bytes) -> tuple[bytes, Style]:
    """The residues of a line, and the white space around and among them."""
    text, style = split_margins(line)
    groups = text.split()
    if len(groups) <= 1:
        return text, style
    breaks, count = [], 0
    for group, blanks in zip(groups, _BLANKS.findall(text), strict=False):
        count += len(group)
        breaks.append((count, blanks))
    return b"".join(groups), style._replace(breaks=tuple(breaks))


def join_residues(symbols: bytes, style: Style) -> bytes:
    """The inverse of `split_residues`."""
    parts, start = [style.lead], 0
    for stop, blanks in style.breaks:
        parts += symbols[start:stop], blanks
        start = stop
    return b"".join((*parts, symbols[start:], style.tail))


def wrapped(text: bytes, width: int) -> Iterator[bytes]:
    """Lines of `width` symbols; one line when that is 0."""
    step = width or len(text) or 1
    return (text[start : start + step] + b"\n" for start in range(0, len(text), step))


def grouped(text: bytes) -> bytes:
    """In tens, with a blank between."""
    return b" ".join(text[start : start + 10] for start in range(0, len(text), 10))


def fasta_entries(source: Source) -> Iterator[tuple[str, str, bytes]]:
    """The name, description and letters of each sequence."""
    entries, count = split_entries(source), 0
    next(entries)
    for count, lines in enumerate(entries, 1):
        name, description, *_ = *source.encoding.decode(lines[0].strip()[1:]).split(None, 1), "", ""
        yield name or f"sequence{count}", description, re.sub(rb"[^A-Za-z]+", b"", b"".join(lines[1:]))
    if not count:
        raise source.error(1, "expected FASTA: no line begins with '>'")
