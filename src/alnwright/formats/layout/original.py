"""The text that an open alignment was read from. With the edits since, it is all that recovery needs."""

import tempfile
import threading
import weakref
import zlib
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import ExitStack, suppress
from typing import BinaryIO, NamedTuple

import numpy as np

from alnwright.io.source import Source
from alnwright.model.alignment import DESC, Alignment
from alnwright.model.line_matrix import WHOLE
from alnwright.model.symbols import Indices

MOST_IN_MEMORY = 8 << 20
_CHUNK = 1 << 22


class KeptText:
    """Out of reach of other programs: in memory, or if it is large in a temporary file without a name."""

    def __init__(self, source: Source) -> None:
        self.encoding, self.first_line, self.size = source.encoding, source.first_line, len(source.data)
        self._store: bytes | BinaryIO = source.data
        self._reading = threading.Lock()
        self._checksum: Future[int] = Future()
        if self.size > MOST_IN_MEMORY:
            threading.Thread(target=self._move_to_disk, args=(source.data,), daemon=True).start()
        else:
            self._checksum.set_result(zlib.crc32(source.data))

    @property
    def checksum(self) -> int:
        return self._checksum.result()

    def _move_to_disk(self, data: bytes) -> None:
        """If there is no room, it stays in memory."""
        self._checksum.set_result(zlib.crc32(data))
        with suppress(OSError), ExitStack() as stack:
            file = stack.enter_context(tempfile.TemporaryFile())
            file.write(data)
            file.flush()
            weakref.finalize(self, stack.pop_all().close)
            self._store = file

    def chunks(self) -> Iterator[bytes]:
        for start in range(0, self.size, _CHUNK):
            with self._reading:
                if isinstance(store := self._store, bytes):
                    chunk = store[start : start + _CHUNK]
                else:
                    store.seek(start)
                    chunk = store.read(_CHUNK)
            yield chunk


class Original(NamedTuple):
    text: KeptText
    member: int
    """Which alignment of the text this is."""
    ids: Indices
    """As `ids_in_order` gave them before any edit."""


def ids_in_order(alignment: Alignment) -> Indices:
    """Those of all lines and notes, in an order that does not depend on how a reader numbers them."""
    has_row_notes = bool(alignment.notes.keys() - {WHOLE})
    owners = [WHOLE, DESC, *alignment.sequences.ids.tolist()] if has_row_notes else [WHOLE, DESC]
    notes = np.array([note.id for owner in owners for note in alignment.notes_of(owner)], np.int64)
    return np.concatenate([*(alignment.matrices[line_kind].ids for line_kind in sorted(alignment.matrices)), notes])
