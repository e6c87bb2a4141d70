"""Notices when another program changes an open file."""

from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from alnwright.gui.document.document import Document
from alnwright.gui.widgets.banner import Banner
from alnwright.gui.widgets.tasks import Background, is_waiting
from alnwright.io.fingerprint import Stamp, stamp_of

_POLL_MILLISECONDS = 1000


class DiskWatch(QObject):
    """Polls, because file notifications do not cross network file systems and end when a file is replaced."""

    reload_wanted = Signal()

    def __init__(self, document: Document, notice: Banner) -> None:
        super().__init__(notice)
        self._document = document
        self._notice = notice
        self._seen: Stamp | None = None
        self._is_missing = False
        self._comparer = Background(self)
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        document.saved.connect(self._start_again)

    def offer_reload(self) -> None:
        choices = {"Reload": self.reload_wanted.emit, "Keep Mine": self._document.mark_unsaved}
        self._notice.offer(f"{self._document.name} has been changed by another program.", choices)

    def _start_again(self) -> None:
        self._comparer.cancel()
        self._notice.hide()
        self._seen = None
        self._is_missing = False

    def _look(self) -> None:
        document = self._document
        path = document.path
        fingerprint = document.destination.fingerprint
        if path is None or fingerprint is None or is_waiting():  # What is awaited may be our own save.
            return
        stamp = stamp_of(path)
        known_stamp = self._seen or fingerprint.stamp
        if stamp is None and not self._is_missing:
            self._comparer.cancel()
            document.mark_unsaved()
            self._notice.offer(f"{document.name} is no longer on disk. Save writes it again.", {"OK": lambda: None})
        elif stamp is not None and (stamp != known_stamp or self._is_missing):
            self._seen = stamp
            self._comparer.start(partial(fingerprint.fits, path), self._announce)
        self._is_missing = stamp is None

    def _announce(self, is_same: bool) -> None:
        if is_same:  # It was only touched, or has been put back.
            self._notice.hide()
        else:
            self.offer_reload()
