"""Entries that begin with '>'."""

import re
from collections.abc import Iterator

from alnwright.io.source import Source


def split_entries(source: Source) -> Iterator[list[bytes]]:
    """The lines above the first '>', perhaps none, and then the lines of each entry."""
    lines: list[bytes] = []
    for line in source.lines():
        if line.lstrip(b" \t\0").startswith(b">"):
            yield lines
            lines = []
        lines.append(line)
    yield lines


def fasta_entries(source: Source) -> Iterator[tuple[str, str, bytes]]:
    """The name, description and letters of each sequence."""
    entries = split_entries(source)
    next(entries)
    count = 0
    for count, (title, *body) in enumerate(entries, 1):
        words = source.encoding.decode(title.partition(b">")[2].strip()).split(None, 1)
        name, description = [*words, "", ""][:2]
        yield name or f"sequence{count}", description, re.sub(rb"[^A-Za-z]+", b"", b"".join(body))
    if not count:
        raise source.error(1, "expected FASTA: no line begins with '>'")
