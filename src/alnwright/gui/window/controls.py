"""What surrounds the alignment and acts on it: menus, the side panel and its tools, the status line and the guards."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

from PySide6.QtCore import QObject, Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QToolButton, QWidget

from alnwright.base.resources import resource
from alnwright.gui.actions.curate import offer_footer_match
from alnwright.gui.grid.dragging import Dragging
from alnwright.gui.grid.table_model import Band
from alnwright.gui.panels.side import SidePanel
from alnwright.gui.storage import opening, saving
from alnwright.gui.storage.disk_watch import DiskWatch
from alnwright.gui.storage.recovery import Recovery
from alnwright.gui.storage.restoring import offer_recovery
from alnwright.gui.tabs.finder import Finder
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.tools.tool import Tool
from alnwright.gui.widgets.icons import icon
from alnwright.gui.window.menus import Menus
from alnwright.gui.window.status import StatusLine
from alnwright.gui.window.welcome import Welcome
from alnwright.model.line_matrix import LineKind

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


class Controls(QObject):
    def __init__(self, window: "MainWindow") -> None:
        super().__init__(window)
        self._window = window
        self._sides: dict[Tab, SidePanel] = {}
        self._tools: dict[Tab, Tool] = {}
        self._side_stack, self._welcome = window.side_stack, Welcome()
        self.status, self.recovery = StatusLine(), Recovery(self)
        self.finder: Finder = Finder(window)
        self.menus = Menus(window, self.finder)
        self.menus.ran.connect(self._refresh_state)
        self._welcome.open_wanted.connect(self.menus.actions["file.open"].trigger)
        self._welcome.example_wanted.connect(partial(opening.open_example, window))
        self.status.problems_clicked.connect(lambda: self.show_panel(self.side.problems))

    def begin(self) -> None:
        """Take the places that the window has kept, and attend to its tabs."""
        window = self._window
        window.setWindowIcon(QIcon(str(resource("icons", "alnwright.svg"))))
        self.status.setMinimumHeight(window.statusBar().minimumHeight())
        window.setStatusBar(self.status)
        window.centre.addWidget(self._welcome)
        for tab in window.all_tabs:
            self._equip(tab)
        window.tab_added.connect(self._equip)
        window.refreshed.connect(self._refresh)
        self.menus.paint_icons()
        window.refresh()
        offer_recovery(window)
        if window.has_tab:
            window.tab.setFocus()

    def _equip(self, tab: Tab) -> None:
        window, document, pane = self._window, tab.document, tab.pane
        if document.path:
            window.preferences.remember(document.path)
        side = self._sides[tab] = SidePanel(tab)
        self._side_stack.addWidget(side)
        side.action_wanted.connect(lambda name: self.menus.actions[name].trigger())
        document.checked.connect(self._refresh_state)
        document.said.connect(self.status.say)
        document.remarked.connect(tab.banner.remark)
        if document.scene.overlay:
            self.status.say(document.scene.overlay.summary())
        self.recovery.guard(document)
        DiskWatch(window, tab)
        Dragging(tab.navigator, pane.names[Band.GRID])
        offer_footer_match(tab)
        tab.navigator.cursor_moved.connect(self._follow_cursor)
        pane.pointed.connect(partial(self.status.show_cell, tab))
        for view in pane.views.values():
            view.typed.connect(lambda text: self.menus.run(lambda window: tab.grid_input.type(text)))
        for names in pane.names.values():
            names.opened.connect(self._open_name)
        pane.setContextMenuPolicy(Qt.ContextMenuPolicy.CustomContextMenu)
        pane.customContextMenuRequested.connect(lambda point: self.menus.show_context_menu(pane.mapToGlobal(point)))
        self._paint_closers()

    def may_discard(self, tab: Tab) -> bool:
        tab.document.end_gestures()
        if tab.document.is_modified:
            self._window.tabs.setCurrentWidget(tab)
        return saving.may_discard(self._window, tab.document)

    def release(self, tab: Tab) -> None:
        """The tab is about to be closed."""
        tab.document.close()
        self.recovery.release(tab.document)
        tab.document.history.blockSignals(True)  # Its destructor announces that it is empty.

    def forget(self, tab: Tab) -> None:
        self._sides.pop(tab).deleteLater()

    @property
    def side(self) -> SidePanel:
        return self._sides[self._window.tab]

    @property
    def tool(self) -> Tool | None:
        return self._tools.get(self._window.tab)

    def show_panel(self, panel: QWidget) -> None:
        if self.tool:
            self.tool.finish()
        self._window.preferences.side_panel = True
        self.side.setCurrentWidget(panel)

    def show_tool(self, make: Callable[[Tab], Tool]) -> None:
        """A tool takes the side panel's place until it is finished."""
        if self.tool:
            self.tool.finish()
        tab = self._window.tab
        tool = self._tools[tab] = make(tab)
        self._side_stack.addWidget(tool)
        tool.finished.connect(partial(self._drop_tool, tab))
        self._refresh()
        tool.setFocus(Qt.FocusReason.TabFocusReason)  # As by Tab, so that typing replaces a field's value.

    def _drop_tool(self, tab: Tab) -> None:
        self._tools.pop(tab).deleteLater()
        self._refresh()
        tab.setFocus()

    def paint_icons(self) -> None:
        self.menus.paint_icons()
        self._paint_closers()

    def _paint_closers(self) -> None:
        for closer in self._window.tabs.tabBar().findChildren(QToolButton, "close"):
            closer.setIcon(icon("close", self._window.preferences.theme))

    def _open_name(self) -> None:
        if (cell := self._window.navigator.cell) and cell.line_kind is not LineKind.SEQUENCES:
            self.menus.actions["edit.rename"].trigger()
        else:
            self.show_panel(self.side.sequence)

    def _follow_cursor(self) -> None:
        if not self.menus.is_running:  # An edit that moves the cursor must not wipe out its own report.
            self.status.clearMessage()
        self._refresh_state()

    def _refresh(self) -> None:
        window = self._window
        window.centre.setCurrentWidget(window.tabs if window.has_tab else self._welcome)
        self.finder.setEnabled(window.has_tab)
        window.dock.setVisible(window.has_tab and (window.preferences.side_panel or self.tool is not None))
        if window.has_tab:
            self._side_stack.setCurrentWidget(self.tool or self.side)
        self._refresh_state()

    def _refresh_state(self) -> None:
        """One command may move the cursor and the history several times, so this waits for its end."""
        if not self.menus.is_running:
            self.status.show_tab(self._window.tab if self._window.has_tab else None)
            self.menus.refresh()
