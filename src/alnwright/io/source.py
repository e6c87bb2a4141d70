"""The one place where input is opened, unpacked and decoded."""

import io
import lzma
import re
import sys
import zlib
from collections.abc import Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from pathlib import Path
from typing import BinaryIO, cast

from alnwright.base.errors import FormatError, TooLargeError
from alnwright.base.progress import Progress, no_progress
from alnwright.io import limits
from alnwright.io.compression import Compression, compression_of
from alnwright.io.encoding import Encoding, first_stray_byte, working_bytes

STANDARD_STREAM = "-"

_NEWLINE = re.compile(rb"\r\n?|\n")
_NUL_WITHIN_TEXT = re.compile(rb"(?<!\n)\0|\0(?![>#\r\n]|\Z)")
"""MMseqs2 and ColabFold end each entry with one, after its last line."""
_HEAD_BYTES = 1 << 16
_FIRST_STEP_BYTES = 1 << 10
"""A reader may want only a few lines."""
_CHUNK = 1 << 22
_MOST_AT_ONCE = 1 << 28
"""One read spares a copy, but cannot be cancelled."""


@dataclass(frozen=True)
class Source:
    """The text of an input file."""

    path: str
    data: bytes
    encoding: Encoding
    compression: Compression | None = None
    progress: Progress = no_progress
    first_line: int = 1
    """Above 1 for one alignment cut from a file of many."""

    @property
    def newline(self) -> bytes:
        found = _NEWLINE.search(self.data)
        return found[0] if found else b"\n"

    def lines(self, start: int = 0) -> Iterator[bytes]:
        """Every line with its own line end, which may be LF, CRLF or CR."""
        data = self.data
        n_tiny = 0
        step = _FIRST_STEP_BYTES
        while start < len(data):
            self.progress(start / len(data))
            found = _NEWLINE.search(data, start + step)
            stop = found.end() if found else len(data)
            if stop - start > limits.MAX_LINE_BYTES:
                cause = f"the line is over the limit of {limits.size_text(limits.MAX_LINE_BYTES)}"
                raise self.error(self.line_at(start + step), cause)
            lines = data[start:stop].splitlines(keepends=True)
            if len(lines) * limits.TINY_LINE_BYTES > stop - start:
                n_tiny += len(lines)
            if n_tiny > limits.MAX_TINY_LINES:
                cause = f"over {limits.MAX_TINY_LINES:,} lines up to here are blank or nearly so, which is the limit"
                raise self.error(self.line_at(start), cause)
            yield from lines
            start = stop
            step = min(4 * step, _HEAD_BYTES)

    def line_from(self, offset: int) -> bytes:
        """With its line end."""
        end = _NEWLINE.search(self.data, offset)
        return self.data[offset : end.end() if end else None]

    def line_at(self, offset: int) -> int:
        count = self.data.count
        return count(b"\n", 0, offset) + count(b"\r", 0, offset) - count(b"\r\n", 0, offset) + self.first_line

    def check_lines(self) -> None:
        """For a reader that does not go by `lines`: refuse a text whose lines are over the limits."""
        for _ in self.lines():
            pass

    def check_no_nul(self, offset: int = 0) -> None:
        if (offset := self.data.find(b"\0", offset)) >= 0:
            raise self.error(self.line_at(offset), "the file is binary, not text: it holds a NUL byte")

    def encoding_doubt(self) -> tuple[int, str] | None:
        """The first line that may be shown wrongly, and why."""
        if not self.encoding.is_doubtful:
            return None
        offset = first_stray_byte(self.data)
        byte = self.data[offset : offset + 1]
        if self.encoding.codec == "utf-8":
            cause = f"the byte 0x{byte.hex().upper()} is not UTF-8, as the rest of the file is; it is kept as it is"
        else:
            guess = f"{self.encoding.codec}, in which 0x{byte.hex().upper()} is {self.encoding.decode(byte)!r}"
            cause = f"the text is not UTF-8, and is read as {guess}; that is a guess, but its bytes are kept"
        return self.line_at(offset), cause

    def error(self, line: int | None, cause: str) -> FormatError:
        return FormatError(self.path, line, cause)

    def check_size(self, n_lines: int, n_columns: int, line: int | None) -> None:
        """Refuse an alignment that is over the limits. `line` is that of its longest row."""
        if excess := limits.matrix_excess(n_lines, n_columns, len(self.data)):
            raise TooLargeError(self.path, line, excess)

    def check_size_at(self, n_lines: int, n_columns: int, offset: int) -> None:
        """The same by the offset of that row, since counting the lines up to it takes time."""
        if limits.matrix_excess(n_lines, n_columns, len(self.data)):
            self.check_size(n_lines, n_columns, self.line_at(offset))

    def quote(self, text: bytes) -> str:
        """A piece of the file, short enough for a message."""
        shown = text.strip()[:200].decode(self.encoding.working_codec, "replace")
        return repr(shown if len(shown) <= 40 else shown[:39] + "…")


def open_source(path: str, progress: Progress = no_progress) -> Source:
    """Read a file, or standard input for '-'."""
    with open_stream(path, progress) as stream:
        return stream.source(stream.whole())


def make_source(raw: bytes, path: str, progress: Progress = no_progress) -> Source:
    stream = Stream(io.BufferedReader(io.BytesIO(raw)), path, len(raw), progress)
    return stream.source(stream.whole())


@contextmanager
def open_stream(path: str, progress: Progress = no_progress) -> Iterator["Stream"]:
    file = Path(path)
    with ExitStack() as stack:
        try:
            if path == STANDARD_STREAM:
                stream = Stream(sys.stdin.buffer, path, None, progress)
            elif file.is_dir():
                raise FormatError(path, None, "this is a folder, not a file")
            else:
                stream = Stream(stack.enter_context(file.open("rb")), path, file.stat().st_size or None, progress)
        except OSError as error:
            raise FormatError(path, None, f"cannot read the file: {error.strerror or error}") from error
        yield stream


class Stream:
    """The bytes of an input, unpacked if need be."""

    def __init__(self, raw: BinaryIO, path: str, size: int | None, progress: Progress) -> None:
        self.path = path
        self.size = size
        self._progress = progress
        self._raw = _Counted(raw)
        self.compression = compression_of(self._raw.start)
        self._reader = self.compression.reader(cast(BinaryIO, self._raw)) if self.compression else self._raw
        self.head = self._read(_HEAD_BYTES)

    @property
    def share(self) -> float:
        """How much has been read; 0 for a pipe."""
        return self._raw.count / self.size if self.size else 0

    def _read(self, size: int) -> bytes:
        try:
            return self._reader.read(size)
        except (OSError, EOFError, lzma.LZMAError, zlib.error) as error:
            packing = self.compression and f"the {self.compression.name} data is damaged or cut short"
            raise FormatError(self.path, None, f"{packing or 'cannot read the file'}: {error}") from error

    def chunks(self) -> Iterator[bytes]:
        chunk = self.head
        total = n_lines = 0
        while chunk:
            yield chunk
            total += len(chunk)
            self._progress(self.share)
            if self.compression and total > max(limits.SMALL_TEXT_BYTES, limits.MAX_COMPRESSION * self._raw.count):
                cause = (
                    f"it decompresses to over {limits.MAX_COMPRESSION} times its size, the limit; decompress it first"
                )
                raise FormatError(self.path, None, cause)
            if total > limits.MAX_LINES_FOR_A_BYTE * self._raw.count * limits.TINY_LINE_BYTES:
                n_lines += max(chunk.count(b"\n"), chunk.count(b"\r"))
            if n_lines > max(limits.MAX_TINY_LINES, limits.MAX_LINES_FOR_A_BYTE * (self.size or self._raw.count)):
                cause = f"it decompresses to over {n_lines:,} lines that are blank or all alike, too many for its size"
                raise FormatError(self.path, None, f"{cause}; decompress it first")
            # No text holds a run of NULs, and an endless device would otherwise fill the memory.
            chunk = b"" if chunk.endswith(bytes(8)) else self._read(_CHUNK)

    def whole(self) -> bytes:
        if self.size and not self.compression:
            check_text_size(self.size, self.path)
            if self.size <= _MOST_AT_ONCE and self._raw.rewind():
                return self._read(-1)
        text = io.BytesIO()
        for chunk in self.chunks():
            text.write(chunk)
            check_text_size(text.tell(), self.path)
        return text.getvalue()

    def source(self, raw: bytes, first_line: int = 1) -> Source:
        return decoded_source(raw, self.path, self.compression, self._progress, first_line)


class _Counted:
    """A stream whose first bytes have been looked at, and which knows how many have been read."""

    def __init__(self, raw: BinaryIO) -> None:
        self._raw = raw
        self.count = 0
        self.start = raw.read(8)

    def rewind(self) -> bool:
        if self._raw.seekable():
            self.start = b""
            self.count = self._raw.seek(0)
        return not self.count

    def read(self, size: int) -> bytes:
        data = self.start[self.count : self.count + size]
        data += self._raw.read(size - len(data))
        self.count += len(data)
        return data


def decoded_source(
    raw: bytes, path: str, compression: Compression | None = None, progress: Progress = no_progress, first_line: int = 1
) -> Source:
    try:
        data, encoding = working_bytes(raw)
    except UnicodeDecodeError as error:
        raise FormatError(path, None, f"the file is binary, or damaged {error.encoding.upper()} text") from error
    source = Source(path, data, encoding, compression, progress, first_line)
    if not data or data.isspace():
        raise source.error(1, "the file is empty")
    # A piece cut from a file of many begins after a line end, where a NUL may stand.
    offset = data.find(b"\0", 1 if first_line > 1 else 0)
    while offset >= 0:
        if _NUL_WITHIN_TEXT.match(data, offset):
            source.check_no_nul(offset)
        offset = data.find(b"\0", offset + 1)
    return source


def check_text_size(size: int, path: str) -> None:
    if size > limits.MAX_TEXT_BYTES:
        raise TooLargeError(path, None, f"the text is over the limit of {limits.size_text(limits.MAX_TEXT_BYTES)}")
    if shortage := limits.memory_shortage(2 * size):
        raise TooLargeError(path, None, f"the file is too large: {shortage}")
