"""The main window and its tabs. It paints the alignment before the controls around it are loaded."""

import time
from collections.abc import Sequence
from functools import cached_property
from typing import TYPE_CHECKING, ClassVar

from PySide6.QtCore import QEvent, QEventLoop, QSignalBlocker, QSize, Qt, QTimer, Signal
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent
from PySide6.QtWidgets import (
    QApplication,
    QDockWidget,
    QMainWindow,
    QStackedWidget,
    QTabBar,
    QTabWidget,
    QToolButton,
    QVBoxLayout,
    QWidget,
)

from alnwright.base.resources import is_bundled
from alnwright.files.whole import AlignmentFile
from alnwright.gui.app.appearance import apply_theme
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.document import Document
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.widgets.banner import Banner
from alnwright.gui.widgets.plain_text import menu_text, tooltip
from alnwright.gui.widgets.tasks import is_waiting, workers_paused
from alnwright.model.alignment import Alignment

if TYPE_CHECKING:
    from alnwright.gui.panels.side import SidePanel
    from alnwright.gui.window.controls import Controls
    from alnwright.gui.window.menus import Menus
    from alnwright.gui.window.status import StatusLine

_SIZE = (1360, 820)
_SIDE_WIDTH = 370
_ICON_SIZE = QSize(20, 20)
_LONGEST_WAIT_SECONDS = 0.25
_RETRY_MILLISECONDS = 100


class MainWindow(QMainWindow):
    refreshed = Signal()
    tab_added = Signal(Tab)

    _shown: ClassVar[set["MainWindow"]] = set()
    """Keeps a window alive when the program that opened it drops the reference."""

    def __init__(self, atom_folders: Sequence[str] = ()) -> None:
        """`atom_folders` are searched for every file that is opened in it."""
        super().__init__()
        self._atom_folders = atom_folders
        self.preferences: Preferences = Preferences(self)
        apply_theme(self.preferences.theme_name)
        self.tabs = QTabWidget(documentMode=True, movable=True)
        self.centre, self.side_stack, self.banner = QStackedWidget(), QStackedWidget(), Banner(self)
        self.dock, self.toolbar = QDockWidget("Side Panel", self), self.addToolBar("Toolbar")
        self._lay_out()
        self._keep_room_for_controls()
        self._restore_size()
        self.tabs.currentChanged.connect(self.end_input)
        self.tabs.currentChanged.connect(self.refresh)
        self.preferences.changed.connect(self._apply_theme)
        QApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _lay_out(self) -> None:
        self.setAcceptDrops(True)
        self.centre.addWidget(self.tabs)
        middle = QWidget()
        layout = QVBoxLayout(middle)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.banner)
        layout.addWidget(self.centre, stretch=1)
        self.setCentralWidget(middle)
        self.dock.setObjectName("side_panel")
        self.dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self.dock.setTitleBarWidget(no_title := QWidget())
        QVBoxLayout(no_title).setContentsMargins(0, 0, 0, 0)  # Without a layout its height would count as -1.
        self.dock.setWidget(self.side_stack)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)
        self.toolbar.setObjectName("toolbar")
        self.toolbar.setMovable(False)
        self.toolbar.setIconSize(_ICON_SIZE)
        self.toolbar.toggleViewAction().setVisible(False)

    def _keep_room_for_controls(self) -> None:
        """So that the alignment stays where it is when they come."""
        line = self.fontMetrics().height()
        self.menuBar().addAction(" ")
        self.toolbar.setMinimumHeight(max(line + 17, _ICON_SIZE.height() + 15))
        self.statusBar().setMinimumHeight(line + 14)
        self.statusBar().setSizeGripEnabled(False)

    def _restore_size(self) -> None:
        if not self.restoreGeometry(self.preferences.geometry):
            room = self.screen().availableSize()
            self.resize(min(_SIZE[0], max(room.width(), 1024)), min(_SIZE[1], max(room.height() - 40, 700)))
        if not self.restoreState(self.preferences.panels):
            self.resizeDocks([self.dock], [_SIDE_WIDTH], Qt.Orientation.Horizontal)

    @cached_property
    def controls(self) -> "Controls":
        from alnwright.gui.window.controls import Controls

        return Controls(self)

    @property
    def menus(self) -> "Menus":
        return self.controls.menus

    @property
    def status(self) -> "StatusLine":
        return self.controls.status

    @property
    def side(self) -> "SidePanel":
        return self.controls.side

    @property
    def all_tabs(self) -> list[Tab]:
        return [tab for index in range(self.tabs.count()) if isinstance(tab := self.tabs.widget(index), Tab)]

    @property
    def has_tab(self) -> bool:
        return self.tabs.count() > 0

    @property
    def tab(self) -> Tab:
        tab = self.tabs.currentWidget()
        assert isinstance(tab, Tab), "only actions that need a file may ask for it"
        return tab

    @property
    def document(self) -> Document:
        return self.tab.document

    @property
    def alignment(self) -> Alignment:
        return self.tab.document.alignment

    @property
    def pane(self) -> Pane:
        return self.tab.pane

    @property
    def navigator(self) -> GridNavigator:
        return self.tab.navigator

    @workers_paused()
    def present(self) -> None:
        self._shown.add(self)
        if self.has_tab:
            self.dock.setVisible(self.preferences.side_panel)
            self.show()
            self._wait_for_painting()
        self.controls.begin()
        self.show()

    def _wait_for_painting(self) -> None:
        """Keys and clicks are kept for when the controls are there."""
        deadline = time.monotonic() + _LONGEST_WAIT_SECONDS
        while True:
            QApplication.processEvents(QEventLoop.ProcessEventsFlag.ExcludeUserInputEvents)
            if self.windowHandle().isExposed() or time.monotonic() > deadline:
                return
            time.sleep(0.001)

    def add_file(self, file: AlignmentFile) -> Tab:
        self.end_input()
        file.atom_files.given = list(dict.fromkeys([*file.atom_files.given, *self._atom_folders]))
        tab = Tab(file, self.preferences)
        document = tab.document
        if document.path and is_bundled(document.path):
            document.path = None  # Save must not change the shipped example.
        for signal in (document.work_changed, document.saved, document.restyled):
            signal.connect(self.refresh)
        with QSignalBlocker(self.tabs):  # The controls must know of the tab before it is refreshed.
            self.tabs.setCurrentIndex(self.tabs.addTab(tab, ""))
        closer = QToolButton(autoRaise=True)
        closer.setObjectName("close")
        closer.setToolTip("Close")
        closer.setAccessibleName("Close")
        closer.setFixedSize(18, 18)
        closer.clicked.connect(lambda: self.close_tab(tab))
        self.tabs.tabBar().setTabButton(self.tabs.currentIndex(), QTabBar.ButtonPosition.RightSide, closer)
        self.tab_added.emit(tab)
        self.refresh()
        tab.setFocus()
        return tab

    def end_input(self) -> None:
        for tab in self.all_tabs:
            tab.document.end_input()

    def close_tab(self, tab: Tab, ask: bool = True) -> None:
        if ask and not self.controls.may_discard(tab):
            return
        self.controls.release(tab)
        self.tabs.removeTab(self.tabs.indexOf(tab))
        self.controls.forget(tab)
        tab.deleteLater()

    def _apply_theme(self) -> None:
        apply_theme(self.preferences.theme_name)
        self.controls.paint_icons()
        for tab in self.all_tabs:
            tab.document.restyle()
        self.refresh()

    def refresh(self) -> None:
        for index, tab in enumerate(self.all_tabs):
            self.tabs.setTabText(index, menu_text(tab.document.name) + " •" * tab.document.is_modified)
            self.tabs.setTabToolTip(index, tooltip(tab.document.path or tab.document.name))
        self.setWindowTitle(
            f"{self.document.title or self.document.name}[*] – Alnwright" if self.has_tab else "Alnwright[*]"
        )
        self.setWindowModified(self.has_tab and self.document.is_modified)
        self.refreshed.emit()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with workers_paused():
            return super().event(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if is_waiting():
            event.ignore()
            QTimer.singleShot(_RETRY_MILLISECONDS, self, self.close)
            return
        if not all(self.controls.may_discard(tab) for tab in self.all_tabs):
            event.ignore()
            return
        self.preferences.geometry, self.preferences.panels = self.saveGeometry(), self.saveState()
        for tab in self.all_tabs:
            self.controls.release(tab)
        self._shown.discard(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        from alnwright.gui.storage.opening import open_path

        event.acceptProposedAction()
        for url in event.mimeData().urls():
            if url.isLocalFile():
                open_path(self, url.toLocalFile())
