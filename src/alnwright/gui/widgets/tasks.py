"""Work that leaves the window's thread."""

import threading
import time
import traceback
from collections.abc import Callable, Iterator
from concurrent.futures import Future, wait
from contextlib import contextmanager
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from alnwright.base.progress import Progress
from alnwright.gui.widgets.plain_text import plain_label

Result = TypeVar("Result")

_PATIENCE_SECONDS = 0.01
_QUIET_SECONDS = 0.3
_POLL_MILLISECONDS = 15
_STEPS = 1000
_LONGEST_PAUSE_SECONDS = 0.1
_MAY_WORK = threading.Event()
_MAY_WORK.set()
_AWAITED: list["_Job"] = []


class Cancelled(Exception):
    """The user stopped the work."""


@contextmanager
def workers_paused() -> Iterator[None]:
    """Painting gives up Python's lock at most of its calls, and beside a busy worker takes four times as long."""
    were_working = _MAY_WORK.is_set()
    _MAY_WORK.clear()
    try:
        yield
    finally:
        if were_working:
            _MAY_WORK.set()


class _Job:
    def __init__(self, work: Callable[[Progress], Any]) -> None:
        self.future: Future[Any] = Future()
        self.share = 0.0
        self.cancelled = False
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def cancel(self) -> None:
        self.cancelled = True

    def _report(self, share: float) -> None:
        if not self.cancelled and not _MAY_WORK.is_set():
            _MAY_WORK.wait(_LONGEST_PAUSE_SECONDS)
        if self.cancelled:
            raise Cancelled
        self.share = share

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.future.set_result(work(self._report))
        except BaseException as error:
            # The error and this job refer to each other, and would keep all of the work's arrays until a collection.
            traceback.clear_frames(error.__traceback__)
            self.future.set_exception(error)


def is_waiting() -> bool:
    """Whether events are being handled within `run_with_progress`, whose caller is in the middle of something."""
    return bool(_AWAITED)


def run_with_progress(parent: QWidget, title: str, work: Callable[[Progress], Result]) -> Result:
    """Wait for work, behind a progress dialog once it proves slow. Raises what the work raises, or Cancelled."""
    job = _Job(work)
    _AWAITED.append(job)
    try:
        _wait_for(job, parent, title)
    finally:
        _AWAITED.remove(job)
    result: Result = job.future.result()
    return result


def _wait_for(job: _Job, parent: QWidget, title: str) -> None:
    deadline = time.monotonic() + _QUIET_SECONDS
    # The window goes on painting, but takes no input, until a dialog is worth showing.
    while not wait([job.future], _PATIENCE_SECONDS).done and time.monotonic() < deadline:
        QCoreApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
    if not job.future.done():
        dialog = QProgressDialog(parent)
        dialog.setLabel(plain_label(title))
        dialog.setWindowTitle("Alnwright")
        dialog.setWindowModality(Qt.WindowModality.ApplicationModal)
        dialog.setMinimumWidth(360)
        dialog.setAutoReset(False)
        dialog.canceled.connect(job.cancel)
        dialog.show()
        loop = QEventLoop(dialog)
        timer = QTimer(dialog)

        def poll() -> None:
            if job.future.done():
                loop.quit()
            elif not job.cancelled:
                dialog.setMaximum(_STEPS if job.share else 0)
                dialog.setValue(min(_STEPS - 1, round(job.share * _STEPS)))

        timer.timeout.connect(poll)
        timer.start(_POLL_MILLISECONDS)
        loop.exec()
        timer.stop()
        wait([job.future])
        dialog.hide()
        dialog.deleteLater()


class Background(QObject):
    """Runs one piece of work at a time without waiting. Starting another discards the one before.

    Work begins only when the window is back in its event loop, since a busy thread slows whatever the window has yet
    to do, and when the discarded work has ended.
    """

    advanced = Signal(float)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._waiting: Callable[[Progress], Any] | None = None
        self._job: _Job | None = None
        self._deliver: Callable[[Any], None] = lambda result: None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive()

    def start(self, work: Callable[[Progress], Result], deliver: Callable[[Result], None]) -> None:
        self.cancel()
        self._waiting = work
        self._deliver = deliver
        self._timer.start()

    def cancel(self, wait: bool = False) -> None:
        self._waiting = None
        self._timer.stop()
        if self._job:
            self._job.cancel()
            if wait or self._job.future.done():
                self._job.future.exception()
                self._job = None

    def _poll(self) -> None:
        if self._job and not self._job.future.done():
            self.advanced.emit(0 if self._waiting else self._job.share)
        elif self._waiting:
            self._job = _Job(self._waiting)
            self._waiting = None
        elif self._job:
            future = self._job.future
            self.advanced.emit(0)
            self.cancel()
            self._deliver(future.result())
