"""The open files of a window."""

import os
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from PySide6.QtCore import QSignalBlocker, Signal
from PySide6.QtWidgets import QTabBar, QTabWidget, QToolButton

from alnwright.files.reading import open_for_window
from alnwright.files.whole import AlignmentFile
from alnwright.formats.format import Format
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.document import Document
from alnwright.gui.storage import saving
from alnwright.gui.storage.made_motifs import may_drop_motifs, unsaved_motifs
from alnwright.gui.storage.reading import read_or_explain, show_hits
from alnwright.gui.storage.recovery import Recovery
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.widgets.icons import icon
from alnwright.gui.widgets.plain_text import menu_text, tooltip
from alnwright.gui.widgets.questions import ask
from alnwright.gui.widgets.tasks import Cancelled


def _name_among(document: Document, documents: list[Document]) -> str:
    """Every family's file is called SEED, and a restored file may be open as well."""
    namesakes = [each for each in documents if each.name == document.name]
    twins = [each for each in namesakes if each.path == document.path]
    name = document.name
    if document.path and len(twins) < len(namesakes):
        name = f"{Path(document.path).parent.name}/{name}"
    return name if document is twins[0] else f"{name} ({twins.index(document) + 1})"


class Workspace(QTabWidget):
    """Owns the tabs, and sees that none is closed with its work unsaved or without a recovery copy."""

    tab_added = Signal(Tab)
    changed = Signal()
    """Which tabs there are, which is the current one, or anything about one that menus or titles show."""
    said = Signal(str)
    awaited_closed = Signal()
    """The file that a script waits for."""

    def __init__(self, preferences: Preferences, atom_folders: Sequence[str] = ()) -> None:
        """`atom_folders` are searched for every file that is opened here."""
        super().__init__(documentMode=True, movable=True, tabBarAutoHide=True)
        self.preferences = preferences
        self._atom_folders = atom_folders
        self.recovery = Recovery(self)
        self.currentChanged.connect(self.end_input)
        self.currentChanged.connect(self._refresh)

    @property
    def all_tabs(self) -> list[Tab]:
        widgets = (self.widget(index) for index in range(self.count()))
        return [widget for widget in widgets if isinstance(widget, Tab)]

    @property
    def has_tab(self) -> bool:
        return self.count() > 0

    @property
    def tab(self) -> Tab:
        tab = self.currentWidget()
        assert isinstance(tab, Tab), "only actions that need a file may ask for it"
        return tab

    @property
    def start_folder(self) -> str:
        """Where a dialog for files opens."""
        own = self.tab.document.path if self.has_tab else None
        known = [own] if own else self.preferences.recent_files
        return str(Path(known[0]).parent if known else Path.cwd())

    def say(self, text: str) -> None:
        self.said.emit(text)

    def tabs_of(self, path: str) -> list[Tab]:
        real = os.path.realpath(path)
        return [tab for tab in self.all_tabs if tab.document.path and os.path.realpath(tab.document.path) == real]

    def end_input(self) -> None:
        for tab in self.all_tabs:
            tab.document.gestures.end_input()

    def add_file(self, file: AlignmentFile) -> Tab:
        self.end_input()
        file.atom_files.given = list(dict.fromkeys([*file.atom_files.given, *self._atom_folders]))
        tab = Tab(file, self.preferences)
        document = tab.document
        if document.path:
            self.preferences.remember(document.path)
        self.recovery.guard(document)
        for signal in (document.work_changed, document.saved, document.view.restyled, tab.tool_changed):
            signal.connect(self._refresh)
        tab.side_toggled.connect(self.changed)
        document.said.connect(self.said)
        tab.disk_watch.reload_wanted.connect(partial(self.reload, tab))
        with QSignalBlocker(self):  # The window must know of the tab before it is the current one.
            self.setCurrentIndex(self.addTab(tab, ""))
        self.tabBar().setTabButton(self.currentIndex(), QTabBar.ButtonPosition.RightSide, self._closer_for(tab))
        self.tab_added.emit(tab)
        self._refresh()
        tab.setFocus()
        return tab

    def close_tab(self, tab: Tab) -> None:
        if self._may_discard(tab):
            self._remove(tab)
            if tab.is_awaited:
                self.awaited_closed.emit()

    def shut(self) -> bool:
        """Stop all work, as the window is to be closed. False if the user would rather not."""
        if not all(map(self._may_discard, self.all_tabs)):
            return False
        for tab in self.all_tabs:
            self._release(tab)
        return True

    def paint_icons(self) -> None:
        for closer in self.tabBar().findChildren(QToolButton, "close"):
            closer.setIcon(icon("close", self.preferences.theme))

    def _closer_for(self, tab: Tab) -> QToolButton:
        closer = QToolButton(autoRaise=True)
        closer.setObjectName("close")
        closer.setIcon(icon("close", self.preferences.theme))
        closer.setToolTip("Close")
        closer.setAccessibleName("Close")
        closer.setFixedSize(18, 18)
        closer.clicked.connect(lambda: self.close_tab(tab))
        return closer

    def _may_discard(self, tab: Tab) -> bool:
        tab.document.gestures.end_all()
        hit_source = tab.document.view.hit_source
        if tab.document.is_modified or unsaved_motifs(hit_source):
            self.setCurrentWidget(tab)
        return saving.may_discard(self, tab.document) and may_drop_motifs(self, hit_source, self.start_folder)

    def _release(self, tab: Tab) -> None:
        tab.shut()
        self.recovery.release(tab.document)

    def _remove(self, tab: Tab) -> None:
        self._release(tab)
        self.removeTab(self.indexOf(tab))
        tab.side_area.deleteLater()
        tab.deleteLater()

    def reload(self, tab: Tab, format: Format | None = None) -> None:
        """Without a format, one that the user named before is used again, and one that was guessed is guessed again."""
        document = tab.document
        named_before = None if document.file.origin.is_format_guessed else document.format
        file = self._read_again(tab, format or named_before)
        if file is None:
            if format is None:
                tab.disk_watch.offer_reload()
            return
        place = self.indexOf(tab)
        fresh = self.add_file(file)
        self.tabBar().moveTab(self.indexOf(fresh), place)
        fresh.document.take_choices(document)
        fresh.is_awaited = tab.is_awaited
        if tab.pane.split:
            fresh.pane.want_split(True)
        if tab.shows_side:
            fresh.side.setCurrentIndex(tab.side.currentIndex())
            fresh.want_side(True)
        self._remove(tab)
        try:
            if document.view.hit_source:
                show_hits(self, fresh.document, document.view.hit_source)
        except Cancelled:
            self.say("Cancelled")

    def _read_again(self, tab: Tab, format: Format | None) -> AlignmentFile | None:
        document = tab.document
        document.gestures.end_all()
        loss = "Your unsaved edits will be lost."
        if document.family and document.family.has_edits(document.alignment):
            loss = "Any unsaved edits of the alignment will be lost. Those of DESC are kept."
        if document.is_modified and not ask(self, f"Reload {document.name}?", loss, "&Reload", loses_work=True):
            return None
        if not document.path:
            return None
        try:
            return read_or_explain(self, document.path, partial(open_for_window, format=format))
        except Cancelled:
            return None

    def _refresh(self) -> None:
        documents = [tab.document for tab in self.all_tabs]
        for index, document in enumerate(documents):
            title = menu_text(_name_among(document, documents)) + (" •" if document.is_modified else "")
            if title != self.tabText(index):
                self.setTabText(index, title)
            self.setTabToolTip(index, tooltip(document.path or document.name))
        self.changed.emit()
