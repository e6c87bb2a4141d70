"""Notices when another program changes an open file."""

from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from alnwright.files.opening import open_for_window
from alnwright.gui.storage.opening import read_or_explain, show_hits
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.widgets.questions import ask
from alnwright.gui.widgets.tasks import Background
from alnwright.io.fingerprint import Stamp, stamp_of

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow

_POLL_MILLISECONDS = 1000


class DiskWatch(QObject):
    """Polls, because file notifications do not cross network file systems and end when a file is replaced."""

    def __init__(self, window: "MainWindow", tab: Tab) -> None:
        super().__init__(tab)
        self._window, self._tab = window, tab
        self._seen: Stamp | None = None
        self._is_missing = False
        self._comparer = Background(self)
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        tab.document.saved.connect(self._start_again)

    def _start_again(self) -> None:
        self._comparer.cancel()
        self._tab.notice.hide()
        self._seen, self._is_missing = None, False

    def _look(self) -> None:
        document = self._tab.document
        if document.path is None or document.fingerprint is None or document.is_saving:
            return
        stamp, seen = stamp_of(document.path), self._seen or document.fingerprint.stamp
        if stamp is None and not self._is_missing:
            self._comparer.cancel()
            document.mark_unsaved()
            self._tab.notice.offer(f"{document.name} is no longer on disk. Save writes it again.", {"OK": lambda: None})
        elif stamp is not None and (stamp != seen or self._is_missing):
            self._seen = stamp
            self._comparer.start(partial(document.fingerprint.fits, document.path), self._announce)
        self._is_missing = stamp is None

    def _announce(self, is_same: bool) -> None:
        document = self._tab.document
        if is_same:  # It was only touched, or has been put back.
            self._tab.notice.hide()
        else:
            choices = {"Reload": self._reload, "Keep Mine": document.mark_unsaved}
            self._tab.notice.offer(f"{document.name} has been changed by another program.", choices)

    def _reload(self) -> None:
        window, tab = self._window, self._tab
        document = tab.document
        document.end_gestures()
        may_go = not document.is_modified or ask(
            window, f"Reload {document.name}?", "Your unsaved edits will be lost.", "&Reload"
        )
        file = read_or_explain(window, document.path, open_for_window) if may_go and document.path else None
        if file is None:
            self._announce(is_same=False)
            return
        place, fresh = window.tabs.indexOf(tab), window.add_file(file)
        window.tabs.tabBar().moveTab(window.tabs.indexOf(fresh), place)
        fresh.document.take_choices(document)
        if document.hits:
            show_hits(window, document.hits)
        window.close_tab(tab, ask=False)
        window.refresh()
