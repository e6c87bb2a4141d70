"""The first rows of a file that is too large for the memory."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice, takewhile

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.files.whole import AlignmentFile, parse
from alnwright.io import limits
from alnwright.io.source import Source, open_stream

_NOTES_FOR_A_ROW = 20


def first_rows(path: str, count: int, progress: Progress) -> Source:
    """For files of '>' entries, and for those whose lines begin with a name."""
    with open_stream(path, progress) as stream:
        lines = _lines(stream.chunks(), path)
        has_entries = re.search(rb"(?m)^>", stream.head) is not None
        return stream.source(b"".join(_entries(lines, count) if has_entries else _rows(lines, count)))


def _lines(chunks: Iterable[bytes], path: str) -> Iterator[bytes]:
    rest = b""
    for chunk in chunks:
        *lines, rest = (rest + chunk).splitlines(keepends=True)
        if len(rest) > limits.MAX_LINE_BYTES:
            raise FormatError(path, None, f"a line is over the limit of {limits.size_text(limits.MAX_LINE_BYTES)}")
        yield from lines
    yield rest


def _entries(lines: Iterator[bytes], count: int) -> Iterator[bytes]:
    for line in lines:
        if line.startswith(b">"):
            count -= 1
        if count < 0:
            return
        yield line


def _rows(lines: Iterator[bytes], count: int) -> list[bytes]:
    names: set[bytes] = set()
    kept: list[tuple[bytes | None, bytes]] = []
    n_early_notes = 0
    for line in takewhile(lambda line: not line.startswith(b"//"), lines):
        first, second = [*line[:1000].split(None, 2), b"", b""][:2]
        name: bytes | None = first
        if first in (b"#=GS", b"#=GR"):
            name = second
        elif first[:1] in (b"", b"#"):
            name = None
        elif len(names) < count:
            names.add(first)
        # Notes come before their rows, so it is not yet known which are needed.
        is_early = first == b"#=GS" and not names and n_early_notes < _NOTES_FOR_A_ROW * count
        n_early_notes += is_early
        if name is None or name in names or is_early:
            kept.append((name, line))
    text = [line for name, line in kept if name is None or name in names]
    is_stockholm = any(b"STOCKHOLM" in line for line in islice(text, 5))
    return [*text, b"//\n"] if is_stockholm else text


def open_excerpt(path: str, count: int, progress: Progress = no_progress) -> AlignmentFile:
    return parse(first_rows(path, count, progress), keeps_original=True, is_excerpt=True)
