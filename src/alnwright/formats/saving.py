"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
import secrets
import shutil
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from alnwright.formats.compression import Compression
from alnwright.formats.source import STANDARD_STREAM


def save(path: str, chunks: Iterable[bytes], compression: Compression | None = None) -> None:
    """Write to a file, or to standard output for '-'. Raises OSError."""
    with _opened(path) as stream:
        if compression is None:
            stream.writelines(chunks)
        else:
            with compression.writer(stream) as packed:
                packed.writelines(chunks)


@contextmanager
def _opened(path: str) -> Iterator[BinaryIO]:
    if path == STANDARD_STREAM:
        yield sys.stdout.buffer
        sys.stdout.buffer.flush()
    elif Path(path).exists() and not Path(path).is_file():
        # A pipe or a device must be written to, never replaced.
        with Path(path).open("wb") as stream:
            yield stream
    else:
        with _replacing(Path(os.path.realpath(path))) as stream:
            yield stream


@contextmanager
def _replacing(target: Path) -> Iterator[BinaryIO]:
    # A rename would succeed on a read-only file, which its owner has asked to keep as it is.
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only", str(target))
    draft = target.with_name(f".alnwright-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                _copy_permissions(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except BaseException:
        with suppress(OSError):
            draft.unlink()
        raise


def _copy_permissions(original: Path, draft: Path) -> None:
    if hasattr(os, "chown"):
        status = original.stat()
        # Anyone may keep the group of a shared file; only root may keep another user as its owner.
        for owner in (-1, status.st_uid):
            with suppress(OSError):
                os.chown(draft, owner, status.st_gid)
    # Some network and FAT file systems have no permissions to set.
    with suppress(OSError):
        shutil.copystat(original, draft)
