"""Writing a file so that a failure leaves the old one whole."""

import errno
import os
import re
import secrets
import shutil
import sys
import time
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, suppress
from pathlib import Path
from typing import BinaryIO

from alnwright.io.compression import Compression
from alnwright.io.source import STANDARD_STREAM

_DRAFT_NAME = re.compile(r"\.alnwright-[0-9a-f]{12}\.tmp")
_ABANDONED_SECONDS = 3600
"""A draft that is being written, perhaps on another host, is never so old."""
_MOST_LINKS = 40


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
    elif (descriptor := descriptor_of(path)) is not None:
        # Opening it by name would truncate, or replace, the file that the shell is appending to.
        with os.fdopen(os.dup(descriptor), "wb") as stream:
            yield stream
    elif Path(path).exists() and not Path(path).is_file():
        # A pipe or a device must be written to, never replaced.
        with Path(path).open("wb") as stream:
            yield stream
    else:
        with replacing(Path(os.path.realpath(path))) as stream:
            yield stream


def descriptor_of(path: str) -> int | None:
    """The number of the open file that a name such as /dev/stdout or /dev/fd/3 stands for."""
    folders = {os.path.realpath(each) for each in ("/dev/fd", "/proc/self/fd", "/proc/thread-self/fd")}
    link = Path(path)
    for _ in range(_MOST_LINKS):
        if link.name.isdecimal() and os.path.realpath(link.parent) in folders:
            return int(link.name)
        if not link.is_symlink():
            break
        link = link.parent / link.readlink()
    return None


def sweep_drafts(folder: Path) -> None:
    """Delete what our own saves left behind when they were killed."""
    with suppress(OSError), os.scandir(folder) as entries:
        for entry in (entry for entry in entries if _DRAFT_NAME.fullmatch(entry.name)):
            with suppress(OSError):
                if entry.is_file(follow_symlinks=False) and time.time() - entry.stat().st_mtime > _ABANDONED_SECONDS:
                    Path(entry).unlink()


@contextmanager
def replacing(target: Path) -> Iterator[BinaryIO]:
    # A rename would succeed on a read-only file, which its owner has asked to keep as it is.
    if target.exists() and not os.access(target, os.W_OK):
        raise PermissionError(errno.EACCES, "the file is read-only", str(target))
    sweep_drafts(target.parent)
    draft = target.with_name(f".alnwright-{secrets.token_hex(6)}.tmp")
    try:
        with draft.open("xb") as stream:
            if target.exists():
                _copy_permissions(target, draft)
            yield stream
            stream.flush()
            os.fsync(stream.fileno())
        draft.replace(target)
    except BaseException as error:
        with suppress(OSError):
            draft.unlink()
        if isinstance(error, OSError) and error.filename == str(draft):
            raise OSError(error.errno, error.strerror, str(target)) from error  # The draft means nothing to a user.
        raise
    sync_folder(target.parent)


def sync_folder(folder: Path) -> None:
    """Make a new name outlast a power cut, on the systems that can."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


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
    with suppress(OSError):
        os.utime(draft)  # With the old file's time it would pass for abandoned.
