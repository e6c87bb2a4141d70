"""The Edit menu."""

from typing import TYPE_CHECKING

from PySide6.QtGui import QGuiApplication

from alnwright.gui.action import Action, Menu
from alnwright.gui.commands.rules import has_cursor

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow


def _copy(window: "MainWindow") -> None:
    selection, sheets = window.pane.selection, window.alignment.sheets
    columns = slice(selection.columns.start, selection.columns.stop)
    lines = (sheets[part].cells[position, columns].tobytes().replace(b"\0", b"") for part, position in selection.lines)
    QGuiApplication.clipboard().setText(b"\n".join(lines).decode("latin-1"))


MENU = Menu(
    "&Edit",
    [
        Action(
            "edit.undo",
            "&Undo",
            "Take back the last edit",
            lambda w: w.document.history.undo(),
            ("Ctrl+Z",),
            "undo",
            lambda w: w.document.history.canUndo(),
        ),
        Action(
            "edit.redo",
            "&Redo",
            "Make the edit again",
            lambda w: w.document.history.redo(),
            ("Ctrl+Shift+Z", "Ctrl+Y"),
            "redo",
            lambda w: w.document.history.canRedo(),
        ),
        None,
        Action(
            "edit.copy", "&Copy", "Copy the selection as text", _copy, ("Ctrl+C",), enabled=has_cursor, in_grid=True
        ),
        Action(
            "edit.clear",
            "C&lear",
            "Put gaps in the selected cells of tracks",
            lambda w: w.tab.typist.clear(),
            ("Del",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "edit.backspace",
            "Clear &Backwards",
            "Step left and put a gap in the track",
            lambda w: w.tab.typist.backspace(),
            ("Backspace",),
            enabled=has_cursor,
            in_grid=True,
        ),
    ],
)
