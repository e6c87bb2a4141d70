"""The File menu."""

from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from alnwright.base.resources import EXAMPLES
from alnwright.gui.actions import figures
from alnwright.gui.actions.action import Action, Menu
from alnwright.gui.dialogs.export import export
from alnwright.gui.storage import opening, saving
from alnwright.gui.widgets.plain_text import menu_text

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


def _recent(window: "MainWindow") -> list[Action]:
    return [
        Action(
            f"file.recent.{number}",
            menu_text(f"{Path(path).name}   ({Path(path).parent})"),
            path,
            partial(opening.open_path, path=path),
            needs_file=False,
        )
        for number, path in enumerate(window.preferences.recent_files)
    ]


def _step(window: "MainWindow", step: int) -> None:
    window.document.switch_to(window.document.index + step)


MENU = Menu(
    "&File",
    [
        Action(
            "file.open", "&Open…", "Open alignments", opening.choose_alignments, ("Ctrl+O",), "open", needs_file=False
        ),
        Menu("Open &Recent", _recent),
        Menu(
            "Open E&xample",
            [
                Action(
                    f"file.example.{Path(example.path).stem}",
                    example.title,
                    "Open a synthetic example",
                    partial(opening.open_example, example=example),
                    needs_file=False,
                )
                for example in EXAMPLES
            ],
        ),
        None,
        Action(
            "file.save",
            "&Save",
            "Write your edits to the file",
            lambda w: saving.save(w, w.document),
            ("Ctrl+S",),
            "save",
        ),
        Action(
            "file.save_as",
            "Save &As…",
            "Save under another name or in another format",
            lambda w: saving.save_as(w, w.document),
            ("Ctrl+Shift+S",),
        ),
        Action("file.export", "&Export…", "Write a copy, whole or in part, in any format", export, ("Ctrl+Shift+X",)),
        figures.EXPORT,
        figures.PRINT,
        None,
        Action(
            "file.next_alignment",
            "&Next Alignment",
            "Show the next alignment of this file",
            partial(_step, step=1),
            ("Alt+PgDown",),
            enabled=lambda w: w.document.index < w.document.file.n_alignments - 1,
        ),
        Action(
            "file.previous_alignment",
            "&Previous Alignment",
            "Show the previous alignment of this file",
            partial(_step, step=-1),
            ("Alt+PgUp",),
            enabled=lambda w: w.document.index > 0,
        ),
        None,
        Action("file.close", "&Close", "Close this file", lambda w: w.close_tab(w.tab), ("Ctrl+W",)),
        Action("file.quit", "&Quit", "Close the window", lambda w: w.close(), ("Ctrl+Q",), needs_file=False),
    ],
)
