"""What differs between the keyboards of macOS and of other systems."""

import re

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent

from alnwright.base.system import is_macos

_Modifier = Qt.KeyboardModifier
# To Qt on macOS, Ctrl is the Command key and Meta the Control key.
_TAKEN_BY_MACOS = {
    "Ctrl+H": "Meta+H",
    "Ctrl+Alt+H": "Meta+Alt+H",
    "Ctrl+M": "Meta+M",
    "Ctrl+Space": "Alt+Space",
    "Ctrl+,": "Meta+,",
    "Ctrl+.": "Meta+.",
}
_MACOS_SIGNS = {"Ctrl": "⌘", "Alt": "⌥", "Shift": "⇧", "Meta": "⌃"}


def keys_here(keys: tuple[str, ...]) -> list[str]:
    """In the place of those that belong to the system."""
    return [_TAKEN_BY_MACOS.get(key, key) if is_macos() else key for key in keys]


def as_written_here(text: str) -> str:
    """With the modifiers as the system's own menus show them."""
    return re.sub(r"\b(Ctrl|Alt|Shift|Meta)\+", lambda found: _MACOS_SIGNS[found[1]], text) if is_macos() else text


def held_keys(event: QKeyEvent) -> Qt.KeyboardModifier:
    """macOS counts the arrows among the keys of the keypad."""
    return event.modifiers() & ~_Modifier.KeypadModifier


def is_command(event: QKeyEvent) -> bool:
    """Not if the modifiers only serve to type a symbol: Option on macOS, or AltGr, which Windows gives as Ctrl+Alt."""
    modifiers = event.modifiers()
    if is_macos():
        return bool(modifiers & (_Modifier.ControlModifier | _Modifier.MetaModifier))
    return bool(modifiers & _Modifier.ControlModifier) != bool(modifiers & _Modifier.AltModifier)
