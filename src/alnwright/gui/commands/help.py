"""The Help menu."""

import html
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout

from alnwright.gui.action import Action, Menu, plain_title
from alnwright.gui.dialogs import show_message
from alnwright.gui.palette import CommandPalette

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow

GRID_KEYS = (
    ("Arrows, Home, End, PgUp, PgDown", "Move the cursor; with Shift, select"),
    ("Ctrl+arrow", "Move ten cells"),
    ("Any symbol", "Overtype the track at the cursor, or fill the selection"),
    ("Space", "Insert a gap in the selected sequences"),
    ("Drag a selection, or Ctrl+drag", "Slide residues; on selected names, move sequences"),
    ("Esc", "Shrink the selection to the cursor"),
    ("Ctrl+wheel, Shift+wheel", "Zoom, scroll sideways"),
)


def _show_keys(window: "MainWindow") -> None:
    sections = [("In the alignment", list(GRID_KEYS))] + [
        (
            plain_title(menu.title),
            [(", ".join(each.keys), plain_title(each.title)) for each in menu.actions() if each.keys],
        )
        for menu in window.menus.table
    ]
    rows = "".join(
        f"<tr><td colspan=2><h3><br>{title}</h3></td></tr>"
        + "".join(
            f"<tr><td><b>{html.escape(keys)}</b>&nbsp;&nbsp;</td><td>{html.escape(what)}</td></tr>"
            for keys, what in keyed
        )
        for title, keyed in sections
        if keyed
    )
    dialog, text = QDialog(window), QTextBrowser()
    dialog.setWindowTitle("Keys")
    text.setHtml(f"<table cellspacing=3>{rows}</table>")
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    dialog.resize(640, 660)
    dialog.exec()
    dialog.deleteLater()


def _show_palette(window: "MainWindow") -> None:
    if action := CommandPalette(window).choose():
        window.menus.run(action)


def _show_about(window: "MainWindow") -> None:
    from importlib.metadata import version

    detail = "A viewer and editor for annotated sequence alignments.\nFree software under the MIT licence."
    show_message(window, f"Alnwright {version('alnwright')}", detail, warning=False)


MENU = Menu(
    "&Help",
    [
        Action(
            "help.palette",
            "&Command Palette…",
            "Find any command by name",
            _show_palette,
            ("Ctrl+Shift+P",),
            needs_file=False,
        ),
        Action("help.keys", "&Keys", "List every key", _show_keys, ("F1",), needs_file=False),
        Action("help.about", "&About", "Version and licence", _show_about, needs_file=False),
    ],
)
