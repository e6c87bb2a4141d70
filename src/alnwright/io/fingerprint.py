"""Tells whether a file is still the one that was read or written, whatever its size and times say."""

import hashlib
import os
import stat
import threading
from collections.abc import Iterable, Sequence
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from alnwright.base.progress import Progress, no_progress

_QUICK_BYTES = 8 << 20
_MOST_BYTES = 8 << 30
_CHUNK = 1 << 22


class Stamp(NamedTuple):
    """What the file system says of a file. No program can set its time of change back."""

    modified: int
    size: int
    changed: int = 0
    inode: int = 0


def stamp_of(path: str) -> Stamp | None:
    """None unless there is a regular file."""
    try:
        status = Path(path).stat()
    except (OSError, ValueError):
        return None
    if not stat.S_ISREG(status.st_mode):
        return None
    return Stamp(status.st_mtime_ns, status.st_size, status.st_ctime_ns, status.st_ino)


def digest_of_text(chunks: Iterable[bytes]) -> str:
    """What the fingerprint of a file with these bytes has."""
    digest = hashlib.sha256()
    for chunk in chunks:
        digest.update(chunk)
    return digest.hexdigest()


def _digest_of(path: str, stamp: Stamp, progress: Progress = no_progress) -> str | None:
    """None if the file cannot be read, or is written to meanwhile."""
    digest = hashlib.sha256()
    with suppress(OSError), Path(path).open("rb", buffering=0) as stream:
        while chunk := stream.read(_CHUNK):
            digest.update(chunk)
            progress(stream.tell() / max(1, stamp.size))
        status = os.fstat(stream.fileno())
        if (status.st_mtime_ns, status.st_size, status.st_ino) == (stamp.modified, stamp.size, stamp.inode):
            return digest.hexdigest()
    return None


class Fingerprint:
    """A file's stamp and a digest of its bytes. That of a large file is made in the background."""

    def __init__(self, stamp: Sequence[int], digest: str | None = None) -> None:
        self.stamp, self.digest = Stamp(*stamp), digest
        self._reader: threading.Thread | None = None

    @classmethod
    def of(cls, path: str) -> "Fingerprint | None":
        if (stamp := stamp_of(path)) is None:
            return None
        made = cls(stamp)
        if stamp.size <= _QUICK_BYTES:
            made._read(path)
        elif stamp.size <= _MOST_BYTES:
            made._reader = threading.Thread(target=made._read, args=(path,), daemon=True)
            made._reader.start()
        return made

    def _read(self, path: str) -> None:
        self.digest = _digest_of(path, self.stamp)

    def fits(self, path: str, progress: Progress = no_progress) -> bool:
        """Whether the file has the same bytes. Where that cannot be told, whether it has the same stamp."""
        stamp = stamp_of(path)
        if stamp is None or stamp.size != self.stamp.size:
            return False
        # Some file systems keep coarse times, so a file that is quickly read is read again.
        if stamp == self.stamp and stamp.size > _QUICK_BYTES:
            return True
        while self._reader and self._reader.is_alive():
            progress(0)
            self._reader.join(0.01)
        if self.digest:
            return self.digest == _digest_of(path, stamp, progress)
        is_from_version_1 = not self.stamp.changed
        return stamp.modified == self.stamp.modified if is_from_version_1 else stamp == self.stamp
