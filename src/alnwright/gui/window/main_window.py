"""The main window."""

from collections.abc import Sequence
from functools import partial
from typing import ClassVar

from PySide6.QtCore import QEvent, QSize, Qt, QTimer
from PySide6.QtGui import QCloseEvent, QDragEnterEvent, QDropEvent, QIcon
from PySide6.QtWidgets import QApplication, QDockWidget, QMainWindow, QStackedWidget, QVBoxLayout, QWidget

from alnwright.base.resources import resource
from alnwright.gui.actions.action import Context
from alnwright.gui.actions.belvu_keys import BelvuKeys, with_belvu_keys
from alnwright.gui.actions.fetch import fetch_command
from alnwright.gui.actions.table import MENUS
from alnwright.gui.app.appearance import apply_theme
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.tabs.finder import Finder
from alnwright.gui.tabs.opening import open_paths
from alnwright.gui.tabs.restoring import offer_recovery
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.tabs.workspace import Workspace
from alnwright.gui.tools.filter_tool import FilterTool
from alnwright.gui.widgets.banner import Banner
from alnwright.gui.widgets.command_output import CommandOutput
from alnwright.gui.widgets.tasks import is_waiting, workers_paused
from alnwright.gui.window.menus import Menus
from alnwright.gui.window.status import StatusLine
from alnwright.gui.window.welcome import Welcome
from alnwright.model.line_matrix import LineKind

_AMPLE_SIZE = QSize(1600, 900)
_SHARE_OF_LARGE_SCREEN = 0.9
_WINDOW_FRAME = QSize(12, 40)
"""Room for the title bar and borders, whose size is not known until the window is shown."""
_SIDE_WIDTH = 370
_MOST_SIDE_SHARE = 0.4
_RETRY_MILLISECONDS = 100


def first_size(screen: QSize) -> QSize:
    """All of a small screen, and most of a large one."""
    return (screen * _SHARE_OF_LARGE_SCREEN).expandedTo(_AMPLE_SIZE).boundedTo(screen - _WINDOW_FRAME)


class MainWindow(QMainWindow):
    """Owns what surrounds the open files: menus, toolbar, the side panel's place and the status line.

    It wires them to the workspace, and keeps no state of any file. Nothing that it holds knows of it.
    """

    shown: ClassVar[set["MainWindow"]] = set()
    """This also keeps a window alive when the program that opened it drops the reference."""

    def __init__(self, atom_folders: Sequence[str] = (), as_belvu: bool = False) -> None:
        super().__init__()
        self.preferences = Preferences(self)
        apply_theme(self.preferences.theme_name)
        self.workspace = Workspace(self.preferences, atom_folders)
        self.finder = Finder(self.workspace)
        self.status = StatusLine()
        self.banner = Banner(self)
        menus = [with_belvu_keys(menu) for menu in MENUS] if as_belvu else MENUS
        self.context = Context(self.workspace, self.finder, menus, self._trigger, self.close, has_belvu_keys=as_belvu)
        self.menus = Menus(self.context, self)
        self._belvu_keys = BelvuKeys(self.context, self) if as_belvu else None
        self.dock = QDockWidget("Side Panel", self)
        self._welcome = Welcome()
        self._centre = QStackedWidget()
        self._side_areas = QStackedWidget()
        self._width_before_tool: int | None = None
        self._lay_out()
        self._restore_size()
        self._connect()
        self._refresh()

    def present(self) -> None:
        self.shown.add(self)
        offer_recovery(self.workspace, self.banner)
        self.show()
        if self.workspace.has_tab:
            self.workspace.tab.setFocus()

    def _lay_out(self) -> None:
        self.setWindowIcon(QIcon(str(resource("icons", "alnwright.svg"))))
        self.setAcceptDrops(True)
        self.setStatusBar(self.status)
        self._centre.addWidget(self.workspace)
        self._centre.addWidget(self._welcome)
        middle = QWidget()
        layout = QVBoxLayout(middle)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.banner)
        layout.addWidget(self._centre, stretch=1)
        self.setCentralWidget(middle)
        no_title = QWidget()
        QVBoxLayout(no_title).setContentsMargins(0, 0, 0, 0)  # Without a layout its height would count as -1.
        self.dock.setObjectName("side_panel")
        self.dock.setFeatures(QDockWidget.DockWidgetFeature.NoDockWidgetFeatures)
        self.dock.setTitleBarWidget(no_title)
        self.dock.setWidget(self._side_areas)
        self.addDockWidget(Qt.DockWidgetArea.RightDockWidgetArea, self.dock)

    def _restore_size(self) -> None:
        if not self.restoreGeometry(self.preferences.geometry):
            self.resize(first_size(self.screen().availableSize()))
        if not self.restoreState(self.preferences.panels):
            self.resizeDocks([self.dock], [_SIDE_WIDTH], Qt.Orientation.Horizontal)

    def _connect(self) -> None:
        self.workspace.tab_added.connect(self._attend_to)
        self.workspace.changed.connect(self._refresh)
        self.workspace.said.connect(self.status.say)
        self.workspace.awaited_closed.connect(self.close)
        self.menus.starting.connect(self.status.clearMessage)
        self.menus.ran.connect(self._refresh_state)
        self.finder.action_wanted.connect(self._trigger)
        self.status.problems_clicked.connect(partial(self._trigger, "view.problems"))
        self._welcome.action_wanted.connect(self._trigger)
        self.preferences.changed.connect(self._apply_theme)
        QApplication.styleHints().colorSchemeChanged.connect(self._apply_theme)

    def _attend_to(self, tab: Tab) -> None:
        pane = tab.pane
        self._side_areas.addWidget(tab.side_area)
        tab.side.action_wanted.connect(self._trigger)
        tab.unaligned_notice.action_wanted.connect(self._trigger)
        tab.tool_changed.connect(self._follow_tool)
        tab.document.checks.changed.connect(self._refresh_state)
        tab.navigator.cursor_moved.connect(self._follow_cursor)
        tab.navigator.cursor_moved.connect(partial(self.status.announce, tab))
        pane.pointed.connect(partial(self.status.show_cell, tab))
        pane.typed.connect(lambda text: self.menus.run(lambda context: tab.grid_input.type(text)))
        pane.name_opened.connect(self._open_name)
        pane.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        pane.customContextMenuRequested.connect(lambda point: self.menus.show_context_menu(pane.mapToGlobal(point)))
        if self._belvu_keys:
            self._belvu_keys.attend_to(tab)

    def _follow_tool(self) -> None:
        tool = self.workspace.tab.tool if self.workspace.has_tab else None
        if isinstance(tool, FilterTool):
            tool.room_wanted.connect(self._lend_room)
        elif self._width_before_tool:
            self.resizeDocks([self.dock], [self._width_before_tool], Qt.Orientation.Horizontal)
            self._width_before_tool = None

    def _lend_room(self, pixels: int) -> None:
        """Until the tool is finished."""
        width = min(self.dock.width() + pixels, round(self.width() * _MOST_SIDE_SHARE))
        if width > self.dock.width():
            self._width_before_tool = self._width_before_tool or self.dock.width()
            self.resizeDocks([self.dock], [width], Qt.Orientation.Horizontal)

    def _trigger(self, action_id: str) -> None:
        self.menus.actions[action_id].trigger()

    def _open_name(self) -> None:
        tab = self.workspace.tab
        cell = tab.navigator.cell
        if cell and cell.line_kind is not LineKind.SEQUENCES:
            self._trigger("edit.rename")
        elif fetch_command(self.preferences):
            self._trigger("sequences.fetch")
        else:
            tab.show_page(tab.side.sequence)

    def _apply_theme(self) -> None:
        apply_theme(self.preferences.theme_name)
        self.menus.paint_icons()
        self.workspace.paint_icons()
        for tab in self.workspace.all_tabs:
            tab.document.view.follow_preferences()
        self._refresh()

    def _follow_cursor(self) -> None:
        if not self.menus.is_running:  # An edit that moves the cursor must not wipe out its own report.
            self.status.clearMessage()
        self._refresh_state()

    def _refresh(self) -> None:
        tab = self.workspace.tab if self.workspace.has_tab else None
        self.setWindowTitle(f"{tab.document.title}[*] – Alnwright" if tab else "Alnwright[*]")
        self.setWindowModified(tab is not None and tab.document.is_modified)
        self._centre.setCurrentWidget(self.workspace if tab else self._welcome)
        self.finder.setEnabled(tab is not None)
        self.dock.setVisible(tab is not None and (tab.shows_side or tab.tool is not None))
        if tab:
            self._side_areas.setCurrentWidget(tab.side_area)
        self._refresh_state()

    def _refresh_state(self) -> None:
        """One command may move the cursor and the history several times, so this waits for its end."""
        if not self.menus.is_running:
            self.status.show_tab(self.workspace.tab if self.workspace.has_tab else None)
            self.menus.refresh()

    def event(self, event: QEvent) -> bool:
        if event.type() != QEvent.Type.UpdateRequest:
            return super().event(event)
        with workers_paused():
            return super().event(event)

    def closeEvent(self, event: QCloseEvent) -> None:
        if is_waiting():
            event.ignore()
            QTimer.singleShot(_RETRY_MILLISECONDS, self, self.close)
        elif self.workspace.shut():
            self.preferences.geometry = self.saveGeometry()
            self.preferences.panels = self.saveState()
            for output in self.findChildren(CommandOutput):
                output.reject()
            self.shown.discard(self)
        else:
            event.ignore()

    def dragEnterEvent(self, event: QDragEnterEvent) -> None:
        if any(url.isLocalFile() for url in event.mimeData().urls()):
            event.acceptProposedAction()

    def dropEvent(self, event: QDropEvent) -> None:
        event.acceptProposedAction()
        self.open_files([url.toLocalFile() for url in event.mimeData().urls() if url.isLocalFile()])

    def open_files(self, paths: list[str]) -> None:
        self.menus.run(lambda context: open_paths(context.workspace, paths))
