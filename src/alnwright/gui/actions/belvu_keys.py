"""Belvu's keys and colours, for the window that `alnwright belvu` opens."""

from dataclasses import replace

from PySide6.QtCore import QEvent, QKeyCombination, QObject, Qt
from PySide6.QtGui import QKeyEvent, QKeySequence
from PySide6.QtWidgets import QAbstractSlider

from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import on_track
from alnwright.gui.grid.half import Half
from alnwright.gui.tabs.tab import Tab
from alnwright.viewing.scheme_files import shipped_scheme
from alnwright.viewing.schemes import Scheme

_Step = QAbstractSlider.SliderAction
_ACROSS = {
    ",": _Step.SliderSingleStepSub,
    ".": _Step.SliderSingleStepAdd,
    "Ctrl+Left": _Step.SliderSingleStepSub,
    "Ctrl+Right": _Step.SliderSingleStepAdd,
    "Left": _Step.SliderPageStepSub,
    "Right": _Step.SliderPageStepAdd,
    "Ctrl+,": _Step.SliderPageStepSub,
    "Ctrl+.": _Step.SliderPageStepAdd,
    "Ins": _Step.SliderToMinimum,
    "Del": _Step.SliderToMaximum,
    "Ctrl+<": _Step.SliderToMinimum,
    "Ctrl+>": _Step.SliderToMaximum,
    "Ctrl+Shift+,": _Step.SliderToMinimum,
    "Ctrl+Shift+.": _Step.SliderToMaximum,
}
_DOWN = {
    "Ctrl+Up": _Step.SliderSingleStepSub,
    "Ctrl+Down": _Step.SliderSingleStepAdd,
    "Up": _Step.SliderPageStepSub,
    "Down": _Step.SliderPageStepAdd,
    "PgUp": _Step.SliderPageStepSub,
    "PgDown": _Step.SliderPageStepAdd,
    "Home": _Step.SliderToMinimum,
    "End": _Step.SliderToMaximum,
}
_ZOOM = {"=": "view.zoom_in", "+": "view.zoom_in", "-": "view.zoom_out"}
_SWAP_COLOURS = "T"
_FOR_TYPING = {",", ".", *_ZOOM, _SWAP_COLOURS, "Left", "Right", "Up", "Down", "Home", "End"}
_COMMANDS = {"curate.partial": "Ctrl+T", "help.keys": "Ctrl+H"}
_TAKEN = {*_ACROSS, *_DOWN, *_COMMANDS.values()}
_BY_CONSERVATION = ("similarity", "identity", "identity-similarity")
_CONSERVATION_SCHEME = "belvu-blosum"
_RESIDUE_SCHEME = "belvu-erik"


def with_belvu_keys(menu: Menu) -> Menu:
    """Its actions give up the keys that mean something else in Belvu, and gain Belvu's own."""
    if callable(menu.entries):
        return menu
    entries: list[Action | Menu | None] = []
    for entry in menu.entries:
        if isinstance(entry, Action):
            gained = [_COMMANDS[entry.id]] if entry.id in _COMMANDS else []
            kept = [key for key in entry.keys if key not in _TAKEN]
            entries.append(replace(entry, keys=(*gained, *kept)))
        else:
            entries.append(entry and with_belvu_keys(entry))
    return Menu(menu.title, entries)


def _name_of(event: QKeyEvent) -> str:
    """As the tables spell it, on whichever keyboard: a symbol that needs Shift goes without it."""
    modifiers = event.modifiers() & ~Qt.KeyboardModifier.KeypadModifier
    is_symbol = Qt.Key.Key_Exclam <= event.key() <= Qt.Key.Key_At
    has_control = bool(modifiers & Qt.KeyboardModifier.ControlModifier)
    is_unshifted = has_control and event.key() in (Qt.Key.Key_Comma, Qt.Key.Key_Period)
    if is_symbol and not is_unshifted:
        modifiers &= ~Qt.KeyboardModifier.ShiftModifier
    return QKeySequence(QKeyCombination(modifiers, Qt.Key(event.key()))).toString()


class BelvuKeys(QObject):
    """Takes Belvu's keys before the grid sees them. As in Belvu, they scroll and leave the selection where it is."""

    def __init__(self, context: Context, parent: QObject) -> None:
        super().__init__(parent)
        self._context = context
        self._conservation_scheme = shipped_scheme(_CONSERVATION_SCHEME)
        self._residue_scheme: Scheme | None = shipped_scheme(_RESIDUE_SCHEME)

    def attend_to(self, tab: Tab) -> None:
        tab.document.view.use_scheme(shipped_scheme(_CONSERVATION_SCHEME))
        tab.pane.wrapped.installEventFilter(self)
        tab.pane.half_added.connect(self._watch)
        self._watch(tab.navigator.half)

    def _watch(self, half: Half) -> None:
        for view in half.views.values():
            view.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if event.type() != QEvent.Type.KeyPress or not isinstance(event, QKeyEvent):
            return False
        context = self._context
        key = _name_of(event)
        if key in _FOR_TYPING and (on_track(context) or context.document.is_unlocked):
            return False
        pane = context.tab.pane
        if key in _ACROSS:
            pane.frame.bar.triggerAction(_ACROSS[key])
        elif key in _DOWN:
            view = pane.wrapped if context.preferences.wrapped else pane.grid
            view.verticalScrollBar().triggerAction(_DOWN[key])
        elif key in _ZOOM:
            context.trigger(_ZOOM[key])
        elif key == _SWAP_COLOURS:
            self._swap_colours()
        else:
            return False
        return True

    def _swap_colours(self) -> None:
        """Each side is remembered as it was left."""
        view = self._context.document.view
        scheme = view.scene.style.scheme
        if scheme.method in _BY_CONSERVATION:
            self._conservation_scheme = scheme
            view.use_scheme(self._residue_scheme)
        else:
            self._residue_scheme = scheme
            view.use_scheme(self._conservation_scheme)
