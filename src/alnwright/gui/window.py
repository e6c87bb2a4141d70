"""The main window: tabs, the side panel and the status line."""

from collections.abc import Callable
from functools import partial
from typing import ClassVar

from PySide6.QtCore import QEvent, Qt
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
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

from alnwright.bundled import is_bundled, resource
from alnwright.files import AlignmentFile
from alnwright.gui import opening, saving
from alnwright.gui.appearance import apply_theme, icon
from alnwright.gui.banner import Banner
from alnwright.gui.commands.curate import offer_footer_match
from alnwright.gui.disk_watch import DiskWatch
from alnwright.gui.document import Document
from alnwright.gui.finder import Finder
from alnwright.gui.grid.bands import Bands
from alnwright.gui.grid.pane import Pane
from alnwright.gui.menus import Menus
from alnwright.gui.panels.side import SidePanel
from alnwright.gui.panels.tool import Tool
from alnwright.gui.plain_text import menu_text, tooltip
from alnwright.gui.preferences import Preferences
from alnwright.gui.recovery import Recovery
from alnwright.gui.restoring import offer_recovery
from alnwright.gui.status import StatusLine
from alnwright.gui.tab import Tab
from alnwright.gui.tasks import workers_paused
from alnwright.gui.welcome import Welcome
from alnwright.gui.widgets import tool_button
from alnwright.model.alignment import Alignment
from alnwright.model.sheet import Part

_SIZE = (1360, 820)
_SIDE_WIDTH = 370


class MainWindow(QMainWindow):
    _shown: ClassVar[set["MainWindow"]] = set()
    """Keeps a window alive when the program that opened it drops the reference."""

    def __init__(self) -> None:
        super().__init__()
        self.preferences: Preferences = Preferences(self)
        self.tabs = QTabWidget(documentMode=True, movable=True)
        self.status = StatusLine()
        self.dock = QDockWidget("Side Panel", self)
        self._sides: dict[Tab, SidePanel] = {}
        self._tools: dict[Tab, Tool] = {}
        self._side_stack, self._centre, self._welcome = QStackedWidget(), QStackedWidget(), Welcome()
        self.banner, self.recovery = Banner(self), Recovery(self)
        self.finder: Finder = Finder(self)
        self._lay_out()
        self.menus = Menus(self)
        self._connect()
        self._apply_theme()
        self._refresh()

    def _lay_out(self) -> None:
        self.setWindowIcon(QIcon(str(resource("icons", "alnwright.svg"))))
        self.setAcceptDrops(True)
        self._centre.addWidget(self._welcome)
        self._centre.addWidget(self.tabs)
        middle = QWidget()
        layout = QVBoxLayout(middle)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.banner)
        layout.addWidget(self._centre, stretch=1)
        self.setCentralWidget(middle)
        self.setStatusBar(self.status)
        self.dock.setObjectName("side_panel")
        self.dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self.dock.setTitleBarWidget(QWidget())
        self.dock.setWidget(self._side_stack)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)
        if not self.restoreGeometry(self.preferences.geometry):
            room = self.screen().availableSize()
            self.resize(min(_SIZE[0], max(room.width(), 1024)), min(_SIZE[1], max(room.height() - 40, 700)))
        if not self.restoreState(self.preferences.panels):
            self.resizeDocks([self.dock], [_SIDE_WIDTH], Qt.Orientation.Horizontal)

    def _connect(self) -> None:
        self.menus.ran.connect(self._refresh_controls)
        self.tabs.currentChanged.connect(self._refresh)
        self._welcome.open_wanted.connect(self.menus.actions["file.open"].trigger)
        self._welcome.example_wanted.connect(partial(opening.open_example, self))
        self.status.problems_clicked.connect(lambda: self.show_panel(self.side.problems))
        self.preferences.changed.connect(self._apply_theme)
        QApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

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
    def bands(self) -> Bands:
        return self.tab.bands

    @property
    def side(self) -> SidePanel:
        return self._sides[self.tab]

    def present(self) -> None:
        self._shown.add(self)
        self.show()
        offer_recovery(self)
        if self.has_tab:
            self.tab.setFocus()

    def add_file(self, file: AlignmentFile) -> Tab:
        tab = Tab(file, self.preferences)
        document, pane = tab.document, tab.pane
        if document.path and is_bundled(document.path):
            document.path = None  # Save must not change the shipped example.
        elif document.path:
            self.preferences.remember(document.path)
        side = self._sides[tab] = SidePanel(tab)
        self._side_stack.addWidget(side)
        side.action_wanted.connect(lambda name: self.menus.actions[name].trigger())
        for signal in (document.history.cleanChanged, document.saved, document.restyled):
            signal.connect(self._refresh)
        document.history.indexChanged.connect(self._refresh_controls)
        document.checked.connect(self._refresh_controls)
        document.said.connect(self.status.say)
        tab.bands.cursor_moved.connect(self._follow_cursor)
        document.remarked.connect(tab.banner.remark)
        self.recovery.guard(document)
        DiskWatch(self, tab)
        offer_footer_match(tab)
        pane.pointed.connect(partial(self.status.show_cell, tab))
        for view in pane.views.values():
            view.typed.connect(lambda text: self.menus.run(lambda window: tab.typist.type(text)))
        for names in pane.names.values():
            names.opened.connect(self._open_name)
        pane.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        pane.customContextMenuRequested.connect(lambda point: self.menus.show_context_menu(pane.mapToGlobal(point)))
        closer = tool_button("Close")
        closer.setObjectName("close")
        closer.setFixedSize(18, 18)
        closer.setIcon(icon("close", self.preferences.theme))
        closer.clicked.connect(lambda: self.close_tab(tab))
        self.tabs.setCurrentIndex(self.tabs.addTab(tab, ""))
        self.tabs.tabBar().setTabButton(self.tabs.currentIndex(), QTabBar.ButtonPosition.RightSide, closer)
        tab.setFocus()
        return tab

    def close_tab(self, tab: Tab, ask: bool = True) -> None:
        if ask and not self._may_discard(tab):
            return
        self._release(tab)
        self.tabs.removeTab(self.tabs.indexOf(tab))
        self._sides.pop(tab).deleteLater()
        tab.deleteLater()

    def show_panel(self, panel: QWidget) -> None:
        if self.tool:
            self.tool.finish()
        self.preferences.side_panel = True
        self.side.setCurrentWidget(panel)

    @property
    def tool(self) -> Tool | None:
        return self._tools.get(self.tab)

    def show_tool(self, make: Callable[[Tab], Tool]) -> None:
        """A tool takes the side panel's place until it is finished."""
        if self.tool:
            self.tool.finish()
        tool = self._tools[self.tab] = make(self.tab)
        self._side_stack.addWidget(tool)
        tool.finished.connect(partial(self._drop_tool, self.tab))
        self._refresh()
        tool.setFocus()

    def _drop_tool(self, tab: Tab) -> None:
        self._tools.pop(tab).deleteLater()
        self._refresh()
        tab.setFocus()

    def commit_editors(self) -> None:
        """Make what is being typed in the side panel part of the document, as leaving the field would."""
        focused = self.focusWidget()
        if (
            self.has_tab
            and focused is not None
            and self.dock.isAncestorOf(focused)
            and (focused.inherits("QLineEdit") or focused.inherits("QPlainTextEdit"))
        ):
            self.tab.setFocus()

    def _may_discard(self, tab: Tab) -> bool:
        self.commit_editors()
        if tab.document.is_modified:
            self.tabs.setCurrentWidget(tab)
        return saving.may_discard(self, tab.document)

    def _release(self, tab: Tab) -> None:
        if tool := self._tools.get(tab):
            tool.finish()
        tab.document.close()
        self.recovery.release(tab.document)
        tab.document.history.blockSignals(True)  # Its destructor announces that it is empty.

    def _open_name(self) -> None:
        if (cell := self.bands.cell) and cell.part is not Part.SEQUENCES:
            self.menus.actions["edit.rename"].trigger()
        else:
            self.show_panel(self.side.sequence)

    def _follow_cursor(self) -> None:
        self.status.clearMessage()
        self._refresh_controls()

    def _apply_theme(self) -> None:
        apply_theme(self.preferences.theme_name)
        self.menus.paint_icons()
        for closer in self.tabs.tabBar().findChildren(QToolButton, "close"):
            closer.setIcon(icon("close", self.preferences.theme))
        for tab in self.all_tabs:
            tab.document.restyle()
        self._refresh()

    def _refresh(self) -> None:
        for index, tab in enumerate(self.all_tabs):
            self.tabs.setTabText(index, menu_text(tab.document.name) + " •" * tab.document.is_modified)
            self.tabs.setTabToolTip(index, tooltip(tab.document.path or tab.document.name))
        self._centre.setCurrentWidget(self.tabs if self.has_tab else self._welcome)
        self.finder.setEnabled(self.has_tab)
        self.dock.setVisible(self.has_tab and (self.preferences.side_panel or self.tab in self._tools))
        if self.has_tab:
            self._side_stack.setCurrentWidget(self._tools.get(self.tab) or self.side)
        self.setWindowTitle(
            f"{self.document.title or self.document.name}[*] – Alnwright" if self.has_tab else "Alnwright[*]"
        )
        self.setWindowModified(self.has_tab and self.document.is_modified)
        self._refresh_controls()

    def _refresh_controls(self) -> None:
        """One command may move the cursor and the history several times, so this waits for its end."""
        if not self.menus.is_running:
            self.status.show_tab(self.tab if self.has_tab else None)
            self.menus.refresh()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with workers_paused():
            return super().event(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if not all(self._may_discard(tab) for tab in self.all_tabs):
            event.ignore()
            return
        for tab in self.all_tabs:
            self._release(tab)
        self.preferences.geometry, self.preferences.panels = self.saveGeometry(), self.saveState()
        self._shown.discard(self)

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        for url in event.mimeData().urls():
            if url.isLocalFile():
                opening.open_path(self, url.toLocalFile())
