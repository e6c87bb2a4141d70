"""The one place where input is opened, unpacked and decoded."""

import io
import lzma
import re
import sys
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO

import numpy as np

from alnwright.formats import limits
from alnwright.formats.compression import Compression, compression_of
from alnwright.formats.encoding import Encoding, working_bytes
from alnwright.model.problems import FormatError
from alnwright.model.symbols import Cells

STANDARD_STREAM = "-"
Progress = Callable[[float], None]
"""Told the share of the work that is done. It may raise to cancel."""

_NEWLINE = re.compile(rb"\r\n?|\n")
_MMSEQS_START = re.compile(rb">(?!..;)|#[0-9A]")
_CHUNK = 1 << 22


def no_progress(share: float) -> None:
    """The progress callback of a caller that does not care."""


@dataclass(frozen=True)
class Source:
    """The text of an input file."""

    path: str
    data: bytes
    encoding: Encoding
    compression: Compression | None = None
    progress: Progress = no_progress

    @property
    def newline(self) -> bytes:
        found = _NEWLINE.search(self.data)
        return found[0] if found else b"\n"

    def lines(self) -> Iterator[bytes]:
        """Every line with its own line end, which may be LF, CRLF or CR."""
        data, start = self.data, 0
        while start < len(data):
            self.progress(start / len(data))
            found = _NEWLINE.search(data, start + _CHUNK)
            stop = found.end() if found else len(data)
            if stop - start > limits.MAX_LINE_BYTES:
                cause = f"the line is over the limit of {limits.size_text(limits.MAX_LINE_BYTES)}"
                raise self.error(self.line_at(start + _CHUNK), cause)
            yield from data[start:stop].splitlines(keepends=True)
            start = stop

    def line_at(self, offset: int) -> int:
        count = self.data.count
        return count(b"\n", 0, offset) + count(b"\r", 0, offset) - count(b"\r\n", 0, offset) + 1

    def error(self, line: int | None, cause: str) -> FormatError:
        return FormatError(self.path, line, cause)

    def check_size(self, n_lines: int, n_columns: int, line: int | None) -> None:
        """Refuse an alignment that is over the limits. `line` is that of its longest row."""
        if excess := limits.matrix_excess(n_lines, n_columns, len(self.data)):
            raise self.error(line, excess)

    def quote(self, text: bytes) -> str:
        """A piece of the file, short enough for a message."""
        shown = text.strip()[:200].decode(self.encoding.working_codec, "replace")
        return repr(shown if len(shown) <= 40 else shown[:39] + "…")


def signature_of(path: str) -> list[int] | None:
    """Differs once the file has been changed or replaced. None if there is no file."""
    try:
        status = Path(path).stat()
    except OSError:
        return None
    return [status.st_mtime_ns, status.st_size]


def as_cells(text: bytes | bytearray) -> Cells:
    return np.frombuffer(text, np.uint8)


def open_source(path: str, progress: Progress = no_progress) -> Source:
    """Read a file, or standard input for '-'."""
    try:
        if path == STANDARD_STREAM:
            return make_source(_read_stream(sys.stdin.buffer, path, progress), path, progress)
        file = Path(path)
        if file.is_dir():
            raise FormatError(path, None, "this is a folder, not a file")
        _check_text_size(file.stat().st_size, path)
        with file.open("rb") as stream:
            raw = stream.read() if file.is_file() else _read_stream(stream, path, progress)
    except OSError as error:
        raise FormatError(path, None, f"cannot read the file: {error.strerror or error}") from error
    return make_source(raw, path, progress)


def make_source(raw: bytes, path: str, progress: Progress = no_progress) -> Source:
    if compression := compression_of(raw):
        raw = _unpack(raw, compression, path, progress)
    try:
        data, encoding = working_bytes(raw)
    except UnicodeDecodeError as error:
        raise FormatError(path, None, f"the file is binary, or damaged {error.encoding.upper()} text") from error
    if b"\0" in data and _MMSEQS_START.match(data):
        data = data.replace(b"\n\0", b"\n")  # MMseqs2 and ColabFold end each A3M with a NUL.
    source = Source(path, data, encoding, compression, progress)
    if not data or data.isspace():
        raise source.error(1, "the file is empty")
    if (offset := data.find(b"\0")) >= 0:
        raise source.error(source.line_at(offset), "the file is binary, not text: it holds a NUL byte")
    return source


def _unpack(raw: bytes, compression: Compression, path: str, progress: Progress) -> bytes:
    packed = io.BytesIO(raw)
    most = max(limits.SMALL_TEXT_BYTES, limits.MAX_COMPRESSION * len(raw))
    try:
        with compression.reader(packed) as stream:
            return _read_stream(stream, path, lambda _: progress(packed.tell() / len(raw)), most)
    except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
        raise FormatError(path, None, f"the {compression.name} data is damaged or cut short: {error}") from error


def _read_stream(
    stream: BinaryIO | io.BufferedIOBase, path: str, progress: Progress, most: int = limits.MAX_TEXT_BYTES
) -> bytes:
    text = io.BytesIO()
    while chunk := stream.read(_CHUNK):
        text.write(chunk)
        progress(0)
        if b"\0\0\0\0" in chunk:
            break  # No text holds these, and an endless device would otherwise fill the memory.
        _check_text_size(text.tell(), path)
        if text.tell() > most:
            cause = f"it unpacks to over {limits.MAX_COMPRESSION} times its size, the limit; unpack it first"
            raise FormatError(path, None, cause)
    return text.getvalue()


def _check_text_size(size: int, path: str) -> None:
    if size > limits.MAX_TEXT_BYTES:
        raise FormatError(path, None, f"the text is over the limit of {limits.size_text(limits.MAX_TEXT_BYTES)}")
    if shortage := limits.memory_shortage(2 * size):
        raise FormatError(path, None, f"the file is too large: {shortage}")
