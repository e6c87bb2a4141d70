"""The container of a recovery copy: a line of JSON, and then frames that each have a kind and a checksum.

The first line says how many bytes count. It is written last, so a crash while frames are added leaves the copy as it
was, and a copy that is shorter is known to be damaged.
"""

import json
import os
import zlib
from collections.abc import Collection, Iterable, Iterator, Sequence
from pathlib import Path
from typing import Any, BinaryIO, NamedTuple

from alnwright.io.writing import replacing

VERSION = 2
_LINE_ROOM = 80
_LONGEST_LINE = 1 << 20


class DamagedCopyError(ValueError):
    """The message completes 'The recovery copy …'."""


class Frame(NamedTuple):
    kind: str
    pieces: Sequence[bytes | memoryview]


def _checksum_of(length: int) -> int:
    return zlib.crc32(str(length).encode())


def _first_line(length: int, name: str) -> bytes:
    """Of one size whatever the length, so that it can be written over."""
    line = json.dumps({"version": VERSION, "name": name, "length": length, "checksum": _checksum_of(length)})
    return line.ljust(len(json.dumps(name)) + _LINE_ROOM).encode() + b"\n"


def _put(stream: BinaryIO, frames: Iterable[Frame]) -> int:
    for kind, pieces in frames:
        checksum = zlib.crc32(kind.encode())
        for piece in pieces:
            checksum = zlib.crc32(piece, checksum)
        stream.write(f"{kind} {sum(map(len, pieces))} {checksum}\n".encode())
        stream.writelines([*pieces, b"\n"])
    return stream.tell()


def write_frames(path: Path, name: str, frames: Iterable[Frame]) -> int:
    """Replace the file. Returns its length."""
    with replacing(path) as stream:
        stream.write(_first_line(0, name))
        length = _put(stream, frames)
        stream.seek(0)
        stream.write(_first_line(length, name))
    return length


def add_frames(path: Path, name: str, length: int, frames: Iterable[Frame]) -> int:
    """To a file that was written with this name and length. Returns the new length."""
    with path.open("r+b") as stream:
        stream.seek(length)
        length = _put(stream, frames)
        stream.truncate()
        os.fsync(stream.fileno())
        stream.seek(0)
        stream.write(_first_line(length, name))
        stream.flush()
        os.fsync(stream.fileno())
    return length


def read_first_line(stream: BinaryIO) -> dict[str, Any]:
    """That of any version."""
    try:
        head = json.loads(stream.readline(_LONGEST_LINE))
    except (ValueError, RecursionError):
        head = None
    if not isinstance(head, dict) or not isinstance(head.get("version"), int):
        raise DamagedCopyError("is damaged at its start")
    if head["version"] > VERSION:
        raise DamagedCopyError("was written by a later release of Alnwright")
    return head


def read_frames(path: Path, kinds: Collection[str] | None = None) -> Iterator[tuple[str, bytes]]:
    """All, or those of some kinds. Raises DamagedCopyError when it comes to one that is not as it was written."""
    with path.open("rb") as stream:
        head, size = read_first_line(stream), os.fstat(stream.fileno()).st_size
        length = head.get("length")
        if not isinstance(length, int) or head.get("checksum") != _checksum_of(length):
            raise DamagedCopyError("is damaged at its start")
        while (start := stream.tell()) < length:
            words = stream.readline(_LONGEST_LINE).split()
            is_sound = len(words) == 3 and all(word.isdigit() and len(word) < 20 for word in words[1:])
            if not is_sound or stream.tell() + int(words[1]) >= min(size, length):
                raise DamagedCopyError("is cut short" if size < length else f"is damaged at byte {start:,}")
            kind = words[0].decode("latin-1")
            if kinds is not None and kind not in kinds:
                stream.seek(int(words[1]) + 1, os.SEEK_CUR)
                continue
            content = stream.read(int(words[1]))
            if zlib.crc32(content, zlib.crc32(words[0])) != int(words[2]) or stream.read(1) != b"\n":
                raise DamagedCopyError(f"is damaged at byte {start:,}")
            yield kind, content
