"""Notices when another program changes an open file."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, QTimer

from alnwright.formats.source import signature_of
from alnwright.gui.dialogs import ask
from alnwright.gui.opening import read_or_explain, show_hits
from alnwright.gui.tab import Tab
from alnwright.large_files import open_for_window

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow

_POLL_MILLISECONDS = 1000


class DiskWatch(QObject):
    """Polls, because file notifications do not cross network file systems and end when a file is replaced."""

    def __init__(self, window: "MainWindow", tab: Tab) -> None:
        super().__init__(tab)
        self._window, self._tab = window, tab
        self._announced = tab.document.signature
        self._timer = QTimer(self, interval=_POLL_MILLISECONDS)
        self._timer.timeout.connect(self._look)
        self._timer.start()
        tab.document.saved.connect(tab.notice.hide)

    def _look(self) -> None:
        document = self._tab.document
        if document.path is None or document.is_saving:
            return
        signature, announced = signature_of(document.path), self._announced
        self._announced = signature
        if signature in (document.signature, announced):
            return
        if signature is None:
            document.history.resetClean()
            self._tab.notice.offer(f"{document.name} is no longer on disk. Save writes it again.", {"OK": lambda: None})
        else:
            choices = {"Reload": self._reload, "Keep Mine": lambda: None}
            self._tab.notice.offer(f"{document.name} has been changed by another program.", choices)

    def _reload(self) -> None:
        window, tab = self._window, self._tab
        document = tab.document
        if document.is_modified and not ask(
            window, f"Reload {document.name}?", "Your unsaved edits will be lost.", "&Reload"
        ):
            return
        if document.path and (file := read_or_explain(window, document.path, open_for_window)):
            place, fresh = window.tabs.indexOf(tab), window.add_file(file)
            window.tabs.tabBar().moveTab(window.tabs.indexOf(fresh), place)
            fresh.document.switch_to(min(document.index, file.n_alignments - 1))
            if document.hits:
                show_hits(window, document.hits)
            window.close_tab(tab, ask=False)
