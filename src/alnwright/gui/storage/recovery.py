"""Keeps a copy of each document's unsaved work, so that a crash costs at most the last moment."""

import secrets
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from contextlib import suppress
from pathlib import Path

from PySide6.QtCore import QObject, QTimer

from alnwright.files.recovery.facts import Facts, stored, stored_family
from alnwright.files.recovery.writing import SUFFIX, CopyWriter, Snapshot
from alnwright.gui.document.document import Document
from alnwright.gui.storage.leftovers import lock_for, recovery_folder
from alnwright.io.source import STANDARD_STREAM

_TICK_MILLISECONDS = 200
_RETRY_SECONDS = 2


def _snapshot(document: Document) -> Snapshot:
    file = document.file
    records = {index: file.record(index) for index in file.held_indices}
    originals = {index: record.original for index, record in records.items() if record.original}
    facts = Facts(
        name=document.name,
        path=document.path,
        format=document.format.name,
        index=document.index,
        time=time.time(),
        on_disk=stored(document.destination.fingerprint),
        read_path=file.path if file.path == STANDARD_STREAM else str(Path(file.path).absolute()),
        read_format=file.format.name,
        compression=file.origin.compression.name if file.origin.compression else None,
        is_catalogued=not file.holds_all,
        is_excerpt=file.origin.is_excerpt,
        alphabets=[(index, record.alignment.alphabet.value) for index, record in records.items()],
        utf8=[index for index, each in originals.items() if file.encoding_of(index) != each.text.encoding],
        atom_folders=[str(Path(folder).absolute()) for folder in file.atom_files.given],
        family=stored_family(file.family),
    )
    return Snapshot(facts, originals, document.unsaved_steps())


class _Guard(QObject):
    """Looks at its document on a steady beat while it has unsaved work. No edit can put that off."""

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._writer = CopyWriter(recovery_folder() / f"{secrets.token_hex(8)}{SUFFIX}")
        self._lock = lock_for(self._writer.path)
        self._writing: Future[None] | None = None
        self._is_behind = self._has_complained = False
        self._written_at = 0.0
        self.once_safe: Callable[[], None] | None = None
        """Is called when the work no longer depends on an older copy."""
        self._timer = QTimer(self, interval=_TICK_MILLISECONDS)
        self._timer.timeout.connect(self._tick)
        document.work_changed.connect(self._notice)
        document.switched.connect(self._notice)

    def _notice(self) -> None:
        if self._document.is_modified:
            self._is_behind = True
            if not self._timer.isActive():
                self._timer.start()
                QTimer.singleShot(0, self, self._tick)
        elif self._timer.isActive():
            self._timer.stop()
            self._writing = None
            self._writer.delete().result()
            self._report_safe()
            if not self._writer.text_futures:
                self._lock.unlock()

    def _tick(self) -> None:
        if not self._timer.isActive() or (self._writing and not self._writing.done()):
            return
        futures = [self._writing, *self._writer.text_futures] if self._writing else []
        outcomes = [future.exception() for future in futures if future.done()]
        errors = [error for error in outcomes if error]
        if errors:
            self._complain(errors[0])
        elif futures and all(future.done() for future in futures):
            self._report_safe()
        if self._is_behind:
            self._write()
        elif time.monotonic() > self._written_at + _RETRY_SECONDS:
            # A window on another host may have taken the copy for abandoned.
            self._written_at = time.monotonic()
            if errors or not self._writer.path.exists():
                self._lock.unlock()
                self._write()

    def _write(self) -> None:
        with suppress(OSError):
            recovery_folder().mkdir(mode=0o700, parents=True, exist_ok=True)
        if not self._lock.isLocked():
            self._lock.tryLock(0)
        self._is_behind = False
        self._written_at = time.monotonic()
        self._writing = self._writer.write(_snapshot(self._document))

    def _complain(self, error: BaseException) -> None:
        if not self._has_complained:
            self._has_complained = True
            if not isinstance(error, OSError | MemoryError):
                raise error
            cause = getattr(error, "strerror", None) or "there is not enough memory"
            self._document.remark(f"No recovery copy could be kept ({cause}), so save your work soon.")

    def _report_safe(self) -> None:
        once_safe = self.once_safe
        self.once_safe = None
        if once_safe:
            once_safe()

    def write_and_wait(self) -> None:
        if self._document.is_modified:
            self._write()
            wait([self._writing] if self._writing else [])
            wait(self._writer.text_futures)
            self._tick()

    def close(self) -> None:
        self._timer.stop()
        self._document.work_changed.disconnect(self._notice)
        self._document.switched.disconnect(self._notice)
        self._writer.close()
        self._report_safe()
        self._lock.unlock()


class Recovery(QObject):
    """Owns the recovery copies of the documents of one window."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._guards: dict[Document, _Guard] = {}

    def guard(self, document: Document) -> None:
        self._guards[document] = _Guard(document, self)

    def write_now(self) -> None:
        """Returns when all unsaved work is on disk."""
        for guard in self._guards.values():
            guard.write_and_wait()

    def release(self, document: Document) -> None:
        """The user has saved the work or chosen to discard it."""
        if guard := self._guards.pop(document, None):
            guard.close()
            guard.deleteLater()

    def once_safe(self, document: Document, then: Callable[[], None]) -> None:
        self._guards[document].once_safe = then
