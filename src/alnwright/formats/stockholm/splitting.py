"""Cuts a Stockholm file into its alignments without parsing them."""

import io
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
    passed = io.BytesIO()  # Unlike a bytearray, it hands over its bytes without a copy.
    window = b""
    searched = 0
    is_closed = False
    for chunk in chunks:
        window += chunk
        check_size(passed.tell() + len(window))
        start = 0
        while True:
            if not is_closed and (end := window.find(b"\n//", searched)) >= 0:
                is_closed = True
                searched = end + 1
            header = _NEXT_HEADER.search(window, searched) if is_closed else None
            if header is None:
                break
            passed.write(memoryview(window)[start : header.end()])
            yield Piece(_emptied(passed), is_last=False)
            start = searched = header.end()
            is_closed = False
        searched = max(searched, len(window) - _OVERLAP)
        passed.write(memoryview(window)[start:searched])
        window, searched = window[searched:], 0
    passed.write(window)
    yield Piece(_emptied(passed), is_last=True)


def _emptied(buffer: io.BytesIO) -> bytes:
    """What it held. No name here keeps that, so the caller can let it go."""
    text = buffer.getvalue()
    buffer.seek(0)
    buffer.truncate()
    return text
