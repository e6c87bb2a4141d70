"""Notices when another program changes an open file."""

from dataclasses import replace
from functools import partial

from PySide6.QtCore import QObject, QTimer, Signal

from alnwright.base.errors import FormatError
from alnwright.files.family import desc_on_disk
from alnwright.gui.document.document import Document
from alnwright.gui.document.review import Source
from alnwright.gui.document.reviewing import review_against
from alnwright.gui.widgets.banner import Banner
from alnwright.gui.widgets.tasks import Background, is_waiting
from alnwright.io.fingerprint import Stamp, stamp_of
from alnwright.model.annotation.databases import DESC_NAME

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
        self._seen_desc: Stamp | None = None
        self._comparer = Background(self)
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        self._timer.timeout.connect(self._look_at_desc)
        self._timer.start()
        document.saved.connect(self._start_again)

    def offer_reload(self) -> None:
        choices = {"Reload": self.reload_wanted.emit, "Keep Mine": self._document.mark_unsaved, "Review": self._review}
        self._notice.offer(f"{self._document.name} has been changed by another program.", choices)

    def _review(self) -> None:
        """The choice is still to be made afterwards."""
        review_against(self._document, Source.DISK)
        self.offer_reload()

    def _start_again(self) -> None:
        self._comparer.cancel()
        self._notice.hide()
        self._seen = None
        self._seen_desc = None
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

    def _look_at_desc(self) -> None:
        """The pipeline rewrites DESC at each run. What is said of SEED comes first, since its Reload takes in both."""
        family = self._document.family
        if family is None or is_waiting() or self._comparer.is_busy or not self._notice.isHidden():
            return
        stamp = family.folder.stamp(DESC_NAME)
        if stamp is not None and stamp == self._seen_desc:
            return
        self._seen_desc = stamp
        try:
            text = desc_on_disk(family.folder.path)
        except FormatError:
            return  # Save says why.
        if text == family.text:
            return
        if text is None:
            self._keep_desc()
            self._notice.offer("DESC is no longer on disk. Save writes it again.", {"OK": lambda: None})
        else:
            self._notice.offer(
                "DESC has been changed by another program.",
                {"Reload DESC": self._reload_desc, "Keep Mine": partial(self._keep_desc, text)},
            )

    def _keep_desc(self, on_disk: bytes | None = None) -> None:
        if family := self._document.family:
            self._document.use_family(replace(family, text=on_disk))

    def _reload_desc(self) -> None:
        """As it is by now."""
        if family := self._document.family:
            try:
                self._document.take_in_desc(desc_on_disk(family.folder.path) or b"")
            except FormatError as error:
                self._document.remark(str(error))

    def _announce(self, is_same: bool) -> None:
        self._seen_desc = None  # Its notice may be about to go.
        self._document.review.read_again()
        if is_same:  # It was only touched, or has been put back.
            self._notice.hide()
        else:
            self.offer_reload()
