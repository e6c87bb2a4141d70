"""Turns the action table into Qt actions, menus and the toolbar, and keeps them enabled and checked."""

from collections.abc import Callable, Sequence
from functools import cache, partial

from PySide6.QtCore import QObject, QPoint, QSize, Qt, Signal
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QApplication, QMainWindow, QMenu, QSizePolicy, QToolButton, QWidget

from alnwright.base.errors import EditError
from alnwright.base.system import is_macos
from alnwright.gui.actions import colour
from alnwright.gui.actions.action import Action, Context, Menu, every_action, plain_title
from alnwright.gui.actions.table import CONTEXT_MENU, TOOLBAR
from alnwright.gui.widgets.icons import icon, swatch
from alnwright.gui.widgets.keyboard import keys_here
from alnwright.gui.widgets.plain import tool_button
from alnwright.gui.widgets.plain_text import menu_text, tooltip
from alnwright.gui.widgets.tasks import Cancelled

_ICON_SIZE = QSize(20, 20)
_ROLES = {"file.quit": QAction.MenuRole.QuitRole, "help.about": QAction.MenuRole.AboutRole}


class Menus(QObject):
    """Owns the Qt actions of one window, and runs every command, whether it came by menu, key or typing."""

    starting = Signal()
    ran = Signal()

    def __init__(self, context: Context, window: QMainWindow) -> None:
        super().__init__(window)
        self._context = context
        self._window = window
        self.is_running = False
        self._enabled: dict[str, bool] = {}
        self.declared = {action.id: action for menu in context.menus for action in menu.actions()}
        self.actions = {name: self._make(action, window) for name, action in self.declared.items()}
        for name, action in self.declared.items():
            if action.in_grid:
                self.actions[name].setShortcutContext(Qt.ShortcutContext.WidgetWithChildrenShortcut)
                context.workspace.addAction(self.actions[name])
        self._colour_button = tool_button("Colours")
        self._colour_button.setPopupMode(QToolButton.ToolButtonPopupMode.InstantPopup)
        self._colour_button.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for menu in context.menus:
            built = self._build(menu, window.menuBar())
            window.menuBar().addMenu(built)
            if menu.title == colour.MENU.title:
                self._colour_button.setMenu(built)
        self._add_toolbar()
        self.paint_icons()
        application = QApplication.instance()
        if is_macos() and isinstance(application, QApplication):
            application.focusChanged.connect(self._follow_focus)

    def _follow_focus(self) -> None:
        if not self.is_running and self._window.isVisible():
            self.refresh()

    @property
    def _is_grid_shut_out(self) -> bool:
        """The menus of macOS take their keys wherever the focus is, and would paste a note into the alignment."""
        if not is_macos() or not self._context.has_tab:
            return False
        focus = QApplication.focusWidget()
        return focus is not None and not isinstance(focus, QMenu) and not self._context.tab.pane.isAncestorOf(focus)

    def run(self, command: Callable[[Context], object]) -> None:
        context = self._context
        was_running = self.is_running
        context.workspace.end_input()
        if not was_running:
            self.starting.emit()
        self.is_running = True
        try:
            command(context)
        except EditError as error:
            context.say(str(error))
        except Cancelled:
            context.say("Cancelled")
        finally:
            self.is_running = was_running
            self.ran.emit()

    def refresh(self) -> None:
        """This runs at every key, so each rule is asked once, and only what differs is passed to Qt."""
        document = self._context.document if self._context.has_tab else None
        ask = cache(lambda rule: bool(rule(self._context)))
        is_grid_shut_out = self._is_grid_shut_out
        for name, action in self.declared.items():
            may_ask = document is not None or not action.needs_file
            is_enabled = may_ask and ask(action.enabled) and not (action.in_grid and is_grid_shut_out)
            if is_enabled != self._enabled.get(name):
                self._enabled[name] = is_enabled
                self.actions[name].setEnabled(is_enabled)
            if action.checked:
                self.actions[name].setChecked(may_ask and ask(action.checked))
        self._colour_button.setEnabled(document is not None)
        self._colour_button.setText(menu_text(document.scene.style.scheme.title) if document else "Colour")
        steps = {"undo": document.history.undoText(), "redo": document.history.redoText()} if document else {}
        for verb in ("undo", "redo"):
            title = self.declared[f"edit.{verb}"].title
            self.actions[f"edit.{verb}"].setText(f"{title} {menu_text(steps.get(verb, ''))}".strip())

    def paint_icons(self) -> None:
        theme = self._context.preferences.theme
        self._colour_button.setIcon(icon("colour", theme))
        for name, action in self.declared.items():
            if action.icon:
                self.actions[name].setIcon(icon(action.icon, theme))

    def show_context_menu(self, point: QPoint) -> None:
        menu = QMenu(self._window)
        menu.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        for entry in CONTEXT_MENU:
            if entry is None:
                menu.addSeparator()
            elif isinstance(entry, Menu):
                if any(action.applies(self._context) for _, action in every_action(entry, self._context)):
                    menu.addMenu(self._build(entry, menu))
            elif self.actions[entry].isEnabled():
                menu.addAction(self.actions[entry])
        menu.popup(point)

    def _make(self, action: Action, parent: QObject) -> QAction:
        made = QAction(action.title, parent, checkable=action.checked is not None, statusTip=action.tip)
        made.setObjectName(action.id)
        made.setShortcuts([QKeySequence(key) for key in keys_here(action.keys)])
        # Or macOS would take any title that begins with such a word as 'Options' or 'Setup' into its own menu.
        made.setMenuRole(_ROLES.get(action.id, QAction.MenuRole.NoRole))
        made.setIconVisibleInMenu(action.swatch is not None)
        if action.swatch is not None:
            made.setIcon(swatch(action.swatch))
        keys = f"  ({made.shortcut().toString(QKeySequence.SequenceFormat.NativeText)})" if action.keys else ""
        made.setToolTip(tooltip(f"{plain_title(action.title)}{keys}\n{action.tip}"))
        made.triggered.connect(lambda: self.run(action.run))
        return made

    def _update(self, made: QAction, action: Action) -> None:
        made.setEnabled(action.applies(self._context))
        if action.checked:
            made.setChecked((self._context.has_tab or not action.needs_file) and action.checked(self._context))

    def _build(self, menu: Menu, parent: QWidget) -> QMenu:
        built = QMenu(menu.title, parent)
        if callable(menu.entries):
            built.aboutToShow.connect(partial(self._refill, built, menu.entries))
            return built
        for entry in menu.entries:
            if entry is None:
                built.addSeparator()
            elif isinstance(entry, Menu):
                built.addMenu(self._build(entry, built))
            else:
                built.addAction(self.actions[entry.id])
        return built

    def _refill(self, built: QMenu, make_actions: Callable[[Context], Sequence[Action]]) -> None:
        built.clear()
        for action in make_actions(self._context):
            made = self._make(action, built)
            self._update(made, action)
            built.addAction(made)
        if built.isEmpty():
            built.addAction("None").setEnabled(False)

    def _add_toolbar(self) -> None:
        toolbar = self._window.addToolBar("Toolbar")
        toolbar.setObjectName("toolbar")
        toolbar.setMovable(False)
        toolbar.setIconSize(_ICON_SIZE)
        toolbar.toggleViewAction().setVisible(False)
        for name in TOOLBAR:
            if name is None:
                toolbar.addSeparator()
            else:
                toolbar.addAction(self.actions[name])
        toolbar.addSeparator()
        toolbar.addWidget(self._colour_button)
        spacer = QWidget()
        spacer.setSizePolicy(QSizePolicy.Policy.Expanding, QSizePolicy.Policy.Preferred)
        toolbar.addWidget(spacer)
        toolbar.addWidget(self._context.finder)
        toolbar.addAction(self.actions["view.side_panel"])
