"""Keeps a copy of unsaved work, so that a crash costs only the last few seconds.

Each copy is one file in the user's folder: a line of JSON that says whose it is, and then the alignment file's bytes.
A lock file beside it tells whether the program that wrote it is still running.
"""

import json
import secrets
import time
from contextlib import suppress
from dataclasses import dataclass
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QLockFile, QObject, QTimer

from alnwright.files import AlignmentFile
from alnwright.formats.saving import save
from alnwright.formats.source import STANDARD_STREAM, make_source, signature_of
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.gui.document import Document
from alnwright.gui.tasks import Background
from alnwright.gui.user_files import user_folder
from alnwright.large_files import CataloguedFile, open_for_window
from alnwright.model.progress import Progress, no_progress

RECOVERY_VERSION = 1
_SUFFIX = ".unsaved"
_DELAY_MILLISECONDS = 1500
_MOST_COPIED_CELLS = 10_000_000


def _folder() -> Path:
    return user_folder() / "recovery"


def _lock_for(path: Path) -> QLockFile:
    lock = QLockFile(str(path.with_suffix(".lock")))
    lock.setStaleLockTime(0)  # A lock is stale only when its process is gone, however old it is.
    return lock


@dataclass(frozen=True)
class Leftover:
    """The unsaved work of a program that is no longer running."""

    copy: Path
    name: str
    path: str | None
    format: str
    signature: list[int] | None
    index: int
    time: float
    members: list[int] | None = None
    """Of a large file only the edited alignments are kept. These are their indices."""

    def read(self, progress: Progress = no_progress) -> AlignmentFile:
        """If the large file has changed since, only the edited alignments, and under no path."""
        kept = AlignmentFile(make_source(self.copy.read_bytes().partition(b"\n")[2], self.path or self.name))
        if self.members is None:
            return kept
        is_intact = self.path and signature_of(self.path) == self.signature and len(self.members) == kept.n_alignments
        if not (is_intact and isinstance(whole := open_for_window(self.path or "", progress), CataloguedFile)):
            kept.path = STANDARD_STREAM
            return kept
        whole.catalogue.scan(progress)
        for index, record in zip(self.members, kept.records, strict=True):
            whole.catalogue[index], whole.catalogue.encodings[index] = record, kept.encoding
        return whole

    def discard(self) -> None:
        self.copy.unlink(missing_ok=True)


def leftovers() -> list[Leftover]:
    found = []
    for path in sorted(_folder().glob(f"*{_SUFFIX}")):
        lock = _lock_for(path)
        if not lock.tryLock(0):
            continue
        lock.unlock()
        # A copy that cannot be read, or that a later version wrote, is left where it is.
        with suppress(OSError, ValueError, TypeError, KeyError), path.open("rb") as stream:
            facts = json.loads(stream.readline())
            if facts.pop("version") == RECOVERY_VERSION:
                found.append(Leftover(path, **facts))
    return found


class _Guard(QObject):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._path = _folder() / f"{secrets.token_hex(8)}{_SUFFIX}"
        self._lock = _lock_for(self._path)
        self._writer = Background(self)
        self._has_complained = self._is_live = False
        document.about_to_change.connect(self._give_way)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._write)
        document.history.indexChanged.connect(self._notice)
        document.history.cleanChanged.connect(self._notice)

    def _notice(self) -> None:
        if self._document.is_modified:
            if not self._timer.isActive():
                self._timer.start()
        elif self._is_live:
            # Waiting for a large copy to be broken off and deleted would stall the window.
            self._timer.stop()
            self._writer.start(lambda progress: self._delete(), lambda nothing: self._lock.unlock())
        else:
            self.drop()

    def _give_way(self) -> None:
        if self._is_live and self._writer.is_busy:
            self._writer.cancel()
            self._notice()

    def hurry(self) -> None:
        if self._timer.isActive():
            self._timer.stop()
            self._write()

    def take_over(self, copy: Path) -> None:
        self._lock.tryLock(0)
        with suppress(OSError):
            copy.replace(self._path)

    def drop(self) -> None:
        self._timer.stop()
        self._writer.cancel(wait=True)
        self._delete()
        self._lock.unlock()

    def _delete(self) -> None:
        with suppress(OSError):
            self._path.unlink(missing_ok=True)

    def _write(self) -> None:
        if self._writer.is_busy:
            self._timer.start()
            return
        document = self._document
        with suppress(OSError):
            _folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        members = sorted(document.touched) if isinstance(document.file, CataloguedFile) else None
        # Copying a large alignment would stall the window, so it is written as it stands unless an edit interrupts.
        self._is_live = document.alignment.sequences.cells.size > _MOST_COPIED_CELLS
        file = document.file.part(
            range(document.file.n_alignments) if members is None else members, () if self._is_live else document.touched
        )
        path = str(self._path)
        facts = {
            "version": RECOVERY_VERSION,
            "name": document.name,
            "path": document.path,
            "format": document.format.name,
            "members": members,
        }
        head = json.dumps(facts | {"signature": document.signature, "index": document.index, "time": time.time()})

        def write(progress: Progress) -> OSError | None:
            try:
                _save_copy(path, head.encode() + b"\n", file, progress)
            except OSError as error:
                return error
            return None

        self._writer.start(write, self._report)

    def _report(self, error: OSError | None) -> None:
        if error and not self._has_complained:
            self._has_complained = True
            self._document.remarked.emit(f"No recovery copy could be kept ({error.strerror}), so save your work soon.")


def _save_copy(path: str, head: bytes, file: AlignmentFile, progress: Progress) -> None:
    """In the file's own format and encoding where they hold everything, so that a later save is still faithful."""
    output = file.plan()
    if output.losses:
        output = file.plan(STOCKHOLM.name)
    try:
        save(path, chain([head], file.batches(output, progress)))
    except UnicodeEncodeError:
        file.use_utf8()
        _save_copy(path, head, file, progress)


class Recovery(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._guards: dict[Document, _Guard] = {}

    def guard(self, document: Document) -> None:
        self._guards[document] = _Guard(document, self)

    def write_now(self) -> None:
        for guard in self._guards.values():
            guard.hurry()

    def release(self, document: Document) -> None:
        """The user has saved the work or chosen to discard it."""
        if guard := self._guards.pop(document, None):
            guard.drop()
            guard.deleteLater()

    def adopt(self, document: Document, leftover: Leftover) -> None:
        """Take over a copy, which goes on standing for the document until the next is written."""
        self._guards[document].take_over(leftover.copy)
