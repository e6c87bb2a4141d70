"""Work that leaves the window's thread."""

import threading
import time
from collections.abc import Callable
from concurrent.futures import Future, wait
from typing import Any, TypeVar

from PySide6.QtCore import QCoreApplication, QEventLoop, QObject, Qt, QTimer, Signal
from PySide6.QtWidgets import QProgressDialog, QWidget

from alnwright.formats.source import Progress
from alnwright.gui.plain_text import plain_label

Result = TypeVar("Result")

_PATIENCE_SECONDS, _QUIET_SECONDS = 0.03, 0.3
_POLL_MILLISECONDS = 15
_STEPS = 1000


class Cancelled(Exception):
    """The user stopped the work."""


class _Job:
    def __init__(self, work: Callable[[Progress], Any]) -> None:
        self.future: Future[Any] = Future()
        self.share = 0.0
        self.cancelled = False
        threading.Thread(target=self._run, args=(work,), daemon=True).start()

    def cancel(self) -> None:
        self.cancelled = True

    def _report(self, share: float) -> None:
        if self.cancelled:
            raise Cancelled
        self.share = share

    def _run(self, work: Callable[[Progress], Any]) -> None:
        try:
            self.future.set_result(work(self._report))
        except BaseException as error:
            self.future.set_exception(error)


def run_with_progress(parent: QWidget, title: str, work: Callable[[Progress], Result]) -> Result:
    """Wait for work, behind a progress dialog once it proves slow. Raises what the work raises, or Cancelled."""
    job = _Job(work)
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
        loop, timer = QEventLoop(dialog), QTimer(dialog)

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
    result: Result = job.future.result()
    return result


class Background(QObject):
    """Runs one piece of work at a time without waiting. Starting another discards the one before."""

    advanced = Signal(float)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._job: _Job | None = None
        self._deliver: Callable[[Any], None] = lambda result: None
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._poll)

    @property
    def is_busy(self) -> bool:
        return self._job is not None

    def start(self, work: Callable[[Progress], Result], deliver: Callable[[Result], None]) -> None:
        self.cancel()
        self._job, self._deliver = _Job(work), deliver
        self._timer.start()

    def cancel(self, wait: bool = False) -> None:
        if self._job:
            self._job.cancel()
            if wait:
                self._job.future.exception()
        self._job = None
        self._timer.stop()

    def _poll(self) -> None:
        self.advanced.emit(self._job.share if self._job and not self._job.future.done() else 0)
        if self._job and self._job.future.done():
            future = self._job.future
            self.cancel()
            self._deliver(future.result())
