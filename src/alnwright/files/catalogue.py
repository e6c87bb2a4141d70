"""A large file of many alignments, which are listed by a scan and parsed only when they are asked for."""

import os
import re
import tempfile
import threading
import weakref
import zlib
from collections.abc import Collection, Iterator
from contextlib import ExitStack
from itertools import groupby
from typing import BinaryIO, NamedTuple, cast

import numpy as np

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.system import is_windows
from alnwright.formats.export.output import encoding_for, file_bytes
from alnwright.formats.layout.original import KeptText
from alnwright.formats.layout.record import Record
from alnwright.formats.registry import read_records
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.formats.stockholm.reader import read_stockholm
from alnwright.formats.stockholm.splitting import split_alignments
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source, check_text_size, decoded_source, open_stream
from alnwright.model.annotation.note_tags import TITLE_TAGS
from alnwright.model.symbols import as_cells

_TITLE_NOTE = re.compile(rb"\n#=GF[ \t]+(ID|AC|DE)[ \t]+([^\r\n]*)")
_HEAD_BYTES, _COPY_BYTES = 2048, 1 << 22


class OverwrittenError(FormatError):
    """The alignments that were never loaded are gone from the file."""


class _Entry(NamedTuple):
    """Where a piece of the text is. A piece holds one alignment, unless a header or a '//' is missing."""

    offset: int
    size: int
    first_line: int
    member: int
    title: str
    checksum: int


class _Text:
    """The file's text as it was when opened, and its entries so far."""

    def __init__(self, path: str) -> None:
        self.path = path
        self.entries: list[_Entry] = []
        self.is_complete = False
        self._failure: FormatError | None = None
        self._scanning = threading.Lock()
        self._reading = threading.Lock()
        resources = ExitStack()
        weakref.finalize(self, resources.close)
        self._scanned = resources.enter_context(ExitStack())
        self._stream = self._scanned.enter_context(open_stream(path))
        self.compression = self._stream.compression
        # An open file outlives its replacement by a save, except on Windows, where it would prevent one.
        self._is_copy = self.compression is not None or is_windows()
        # Unbuffered, so that what another program has written is seen.
        file = tempfile.TemporaryFile() if self._is_copy else open(path, "rb", buffering=0)  # noqa: PTH123, SIM115
        self._file = cast(BinaryIO, resources.enter_context(file))
        pieces = split_alignments(self._stream.chunks(), lambda size: check_text_size(size, path))
        self._pieces = (piece.text for piece in pieces)
        self.size = 0
        self._next_line = 1

    def scan(self, progress: Progress, enough: float) -> None:
        while not self.is_complete and len(self.entries) < enough:
            progress(self._stream.share)
            with self._scanning:
                if self._failure:
                    raise self._failure
                try:
                    self._list(next(self._pieces, None))
                except (FormatError, OSError) as error:
                    cause = f"the decompressed text cannot be kept in the temporary folder: {error}"
                    self._failure = error if isinstance(error, FormatError) else FormatError(self.path, None, cause)
                    raise self._failure from None

    def _list(self, piece: bytes | None) -> None:
        if piece is None:
            self.is_complete = True
            self._scanned.close()
            return
        if self._is_copy:
            with self._reading:
                self._file.seek(0, os.SEEK_END)
                self._file.write(piece)
        is_single = piece.count(b"STOCKHOLM") == 1 and len(piece) - piece.find(b"\n//") < 16
        if is_single:
            found = dict(reversed(_TITLE_NOTE.findall(piece, 0, _HEAD_BYTES)))
            titles = [[found.get(tag.encode(), b"").decode(errors="replace").strip() for tag in TITLE_TAGS]]
        else:
            records = read_stockholm(decoded_source(piece, self.path, first_line=self._next_line))
            titles = [[record.alignment.note_text(tag) or "" for tag in TITLE_TAGS] for record in records]
        checksum = zlib.crc32(piece)
        for member, words in enumerate(titles):
            title = "   ".join(filter(None, words))
            self.entries.append(_Entry(self.size, len(piece), self._next_line, member, title, checksum))
        self.size += len(piece)
        self._next_line += int(np.count_nonzero(as_cells(piece) == ord("\n")))

    def chunks_of(self, entry: _Entry) -> Iterator[bytes]:
        """Raises OverwrittenError at the end, if they are not what the scan saw."""
        checksum = 0
        end = entry.offset + entry.size
        for start in range(entry.offset, end, _COPY_BYTES):
            with self._reading:
                self._file.seek(start)
                chunk = self._file.read(min(_COPY_BYTES, end - start))
            checksum = zlib.crc32(chunk, checksum)
            yield chunk
        if checksum != entry.checksum:
            cause = "another program has written into the file, so the alignments that are not open are gone from it"
            raise OverwrittenError(self.path, None, cause)

    def source(self, index: int, progress: Progress) -> Source:
        entry = self.entries[index]
        return decoded_source(b"".join(self.chunks_of(entry)), self.path, None, progress, entry.first_line)


class Catalogue:
    """Records that are loaded stay so until they are dropped."""

    def __init__(self, path: str) -> None:
        self._text = _Text(path)
        self.loaded: dict[int, Record] = {}
        self.encodings: dict[int, Encoding] = {}
        self.compression = self._text.compression

    def __len__(self) -> int:
        """As far as the scan has come."""
        return len(self._text.entries)

    def __getitem__(self, index: int) -> Record:
        return self.load(index)

    @property
    def is_complete(self) -> bool:
        return self._text.is_complete

    @property
    def size(self) -> int:
        return self._text.size

    def titles(self, first: int = 0) -> list[str]:
        return [entry.title for entry in self._text.entries[first:]]

    def scan(self, progress: Progress = no_progress, enough: float = float("inf")) -> None:
        """Go on listing, from any thread. Raises FormatError."""
        self._text.scan(progress, enough)

    def source(self, index: int, progress: Progress = no_progress) -> Source:
        return self._text.source(index, progress)

    def load(self, index: int, progress: Progress = no_progress) -> Record:
        if (record := self.loaded.get(index)) is None:
            self.scan(progress, index + 1)
            source = self.source(index, progress)
            member = self._text.entries[index].member
            record = read_records(source, STOCKHOLM)[1][member]
            record.keep_original(KeptText(source), member)
            self.put(index, record, source.encoding)
        return record

    def put(self, index: int, record: Record, encoding: Encoding) -> None:
        """In place of what the file has there."""
        self.loaded[index] = record
        self.encodings[index] = encoding

    def keep_only(self, indices: Collection[int]) -> None:
        self.loaded = {index: record for index, record in self.loaded.items() if index in indices}

    def chunks(self) -> Iterator[bytes]:
        """The whole file: what is loaded is written from its record, and the rest is copied. Scan first."""
        entries = self._text.entries
        loaded_pieces = {entries[index].offset for index in list(self.loaded)}
        for offset, group in groupby(range(len(entries)), lambda index: entries[index].offset):
            members = list(group)
            if offset not in loaded_pieces:
                yield from self._text.chunks_of(entries[members[0]])
                continue
            records = [self[index] for index in members]
            encoding = encoding_for(records, self.encodings[members[0]])
            yield from file_bytes(records, [record.rewritten(encoding) for record in records], encoding)
