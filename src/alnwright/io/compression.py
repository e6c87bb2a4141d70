"""gzip, bzip2 and xz: recognised by content when reading, and by the file's name when writing."""

import bz2
import gzip
import lzma
from collections.abc import Callable
from functools import partial
from io import BufferedIOBase
from pathlib import PurePath
from typing import BinaryIO, NamedTuple


class Compression(NamedTuple):
    name: str
    suffix: str
    magic: bytes
    reader: Callable[[BinaryIO], BufferedIOBase]
    writer: Callable[[BinaryIO], BufferedIOBase]


COMPRESSIONS = (
    Compression(
        "gzip",
        ".gz",
        b"\x1f\x8b",
        lambda stream: gzip.GzipFile(fileobj=stream, mode="rb"),
        # Without a name or a time in the header, equal text gives equal files.
        lambda stream: gzip.GzipFile("", "wb", 6, stream, mtime=0),
    ),
    Compression("bzip2", ".bz2", b"BZh", bz2.BZ2File, partial(bz2.BZ2File, mode="wb")),
    Compression("xz", ".xz", b"\xfd7zXZ\0", lzma.LZMAFile, partial(lzma.LZMAFile, mode="wb")),
)


def compression_of(raw: bytes) -> Compression | None:
    return next((compression for compression in COMPRESSIONS if raw.startswith(compression.magic)), None)


def compression_for(path: str) -> Compression | None:
    suffix = PurePath(path).suffix.lower()
    return next((compression for compression in COMPRESSIONS if compression.suffix == suffix), None)


def format_suffix(path: str) -> str:
    """The ending that names the format: '.sto' for 'seed.sto.gz'."""
    name = PurePath(path)
    return PurePath(name.stem if compression_for(path) else name).suffix.lower()
