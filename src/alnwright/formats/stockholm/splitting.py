"""Cuts a Stockholm file into its alignments without parsing them."""

import re
from collections.abc import Callable, Iterable, Iterator
from typing import NamedTuple

from alnwright.formats.stockholm.reader import HEADER

_NEXT_HEADER = re.compile(rb"\n(?=" + HEADER.pattern + rb")", re.IGNORECASE)
_OVERLAP = 64


class Piece(NamedTuple):
    text: bytes
    is_last: bool


def is_splittable(head: bytes) -> bool:
    """Whether a file that begins so is Stockholm in an encoding that leaves ASCII as it is."""
    return b"\0" not in head.replace(b"\n\0", b"") and bool(
        _NEXT_HEADER.search(b"\n" + head.removeprefix(b"\xef\xbb\xbf"))
    )


def split_alignments(chunks: Iterable[bytes], check_size: Callable[[int], None]) -> Iterator[Piece]:
    """Each piece runs up to the first header after a '//', which is also where the reader begins an alignment."""
    pending = bytearray()
    searched = 0
    is_closed = False
    for chunk in chunks:
        pending += chunk
        check_size(len(pending))
        start = 0
        while True:
            if not is_closed and (end := pending.find(b"\n//", searched)) >= 0:
                is_closed = True
                searched = end + 1
            header = _NEXT_HEADER.search(pending, searched) if is_closed else None
            if header is None:
                searched = max(searched, len(pending) - _OVERLAP) - start
                break
            yield Piece(bytes(memoryview(pending)[start : header.end()]), is_last=False)
            start = searched = header.end()
            is_closed = False
        del pending[:start]
    last = [Piece(bytes(pending), is_last=True)]
    pending.clear()
    yield last.pop()  # Held by no name here, so that the caller can let it go.
