"""The Help menu."""

from functools import partial

from PySide6.QtWidgets import QDialog, QDialogButtonBox, QTextBrowser, QVBoxLayout

from alnwright.base.resources import WALK_THROUGHS, manual_page
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.key_reference import key_reference
from alnwright.gui.actions.palette import CommandPalette
from alnwright.gui.dialogs.manual.window import show_manual
from alnwright.gui.widgets.questions import show_message


def _show_manual(context: Context, page: str = "") -> None:
    show_manual(context.parent.window(), manual_page(page) if page else None)


def _show_keys(context: Context) -> None:
    dialog = QDialog(context.parent)
    text = QTextBrowser()
    dialog.setWindowTitle("Keys")
    text.setMarkdown(key_reference(context.menus, belvu_first=context.has_belvu_keys))
    buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Close)
    buttons.rejected.connect(dialog.reject)
    layout = QVBoxLayout(dialog)
    layout.addWidget(text)
    layout.addWidget(buttons)
    dialog.resize(640, min(660, context.parent.window().height()))
    dialog.exec()
    dialog.deleteLater()


def _show_palette(context: Context) -> None:
    if action := CommandPalette(context).choose():
        action.run(context)


def _show_about(context: Context) -> None:
    from importlib.metadata import version

    detail = "A viewer and editor for annotated sequence alignments.\nFree software under the MIT licence."
    show_message(context.parent, f"Alnwright {version('alnwright')}", detail, warning=False)


MENU: Menu = Menu(
    "&Help",
    [
        Action("help.manual", "&Manual", "Read and search the manual", _show_manual, needs_file=False),
        Menu(
            "&Walk-throughs",
            [
                Action(
                    f"help.walk_through.{each.folder_name}",
                    each.title,
                    "A job from start to end, on a synthetic example",
                    partial(_show_manual, page=each.page),
                    needs_file=False,
                )
                for each in WALK_THROUGHS
            ],
        ),
        None,
        Action(
            "help.palette",
            "&Command Palette…",
            "Find any command by name",
            _show_palette,
            keys=("Ctrl+Shift+P",),
            needs_file=False,
        ),
        Action("help.keys", "&Keys", "List every key", _show_keys, keys=("F1",), needs_file=False),
        Action("help.about", "&About", "Version and licence", _show_about, needs_file=False),
    ],
)
