"""The File menu."""

from collections.abc import Callable
from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QWidget

from alnwright.base.resources import EXAMPLES, WALK_THROUGHS, Example, WalkThrough
from alnwright.gui.actions import figures, review
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.dialogs.export import export
from alnwright.gui.document.document import Document
from alnwright.gui.storage import saving
from alnwright.gui.tabs.opening import (
    choose_alignment_and_format,
    choose_alignments,
    open_copy_of_example,
    open_example,
    open_path,
)
from alnwright.gui.widgets.plain_text import menu_text


def _open(context: Context) -> None:
    choose_alignments(context.workspace)


def _open_recent(context: Context, path: str) -> None:
    open_path(context.workspace, path)


def _open_example(context: Context, example: Example) -> None:
    open_example(context.workspace, example)


def _open_copy(context: Context, walk_through: WalkThrough) -> None:
    open_copy_of_example(context.workspace, walk_through)


def _examples() -> list[Action | None]:
    copied = [
        Action(
            f"file.example.{each.folder_name}",
            f"{each.title}…",
            "Work in a copy of the synthetic example of a walk-through",
            partial(_open_copy, walk_through=each),
            needs_file=False,
        )
        for each in WALK_THROUGHS
    ]
    single = [
        Action(
            f"file.example.{Path(example.path).stem}",
            example.title,
            "Open a synthetic example",
            partial(_open_example, example=example),
            needs_file=False,
        )
        for example in EXAMPLES
    ]
    return [*copied, None, *single]


def _save(context: Context, save: Callable[[QWidget, Document], bool] = saving.save) -> None:
    if save(context.parent, context.document) and saving.has_sort_on_screen(context.document):
        context.tab.offers.offer(
            "The rows were saved in the file's own order: the sort is only on screen.",
            {"Save This Order": partial(_save_order, context), "OK": context.tab.setFocus},
        )


def _save_order(context: Context) -> None:
    context.trigger("sort.keep")
    context.trigger("file.save")


def _export(context: Context) -> None:
    export(context.parent, context.navigator, context.suggested_path("-export"))


def _recent(context: Context) -> list[Action]:
    return [
        Action(
            f"file.recent.{number}",
            menu_text(f"{Path(path).name}   ({Path(path).parent})"),
            path,
            partial(_open_recent, path=path),
            needs_file=False,
        )
        for number, path in enumerate(context.preferences.recent_files)
    ]


def _step(context: Context, step: int) -> None:
    context.document.switch_to(context.document.index + step)


MENU = Menu(
    "&File",
    [
        Action("file.open", "&Open…", "Open alignments", _open, keys=("Ctrl+O",), icon="open", needs_file=False),
        Action(
            "file.open_as",
            "Open As…",
            "Open a file in a format that you name",
            lambda context: choose_alignment_and_format(context.workspace),
            needs_file=False,
        ),
        Menu("Open &Recent", _recent),
        Menu("Open E&xample", _examples()),
        None,
        Action(
            "file.save",
            "&Save",
            "Write your edits to the file",
            _save,
            keys=("Ctrl+S",),
            icon="save",
        ),
        Action(
            "file.save_as",
            "Save &As…",
            "Save under another name or in another format",
            partial(_save, save=saving.save_as),
            keys=("Ctrl+Shift+S",),
        ),
        Action(
            "file.export", "&Export…", "Write a copy, whole or in part, in any format", _export, keys=("Ctrl+Shift+X",)
        ),
        review.MENU,
        figures.EXPORT,
        figures.PRINT,
        None,
        Action(
            "file.next_alignment",
            "&Next Alignment",
            "Show the next alignment of this file",
            partial(_step, step=1),
            keys=("Alt+PgDown",),
            enabled=lambda context: context.document.index < context.document.file.n_alignments - 1,
        ),
        Action(
            "file.previous_alignment",
            "&Previous Alignment",
            "Show the previous alignment of this file",
            partial(_step, step=-1),
            keys=("Alt+PgUp",),
            enabled=lambda context: context.document.index > 0,
        ),
        None,
        Action(
            "file.close",
            "&Close",
            "Close this file",
            lambda context: context.workspace.close_tab(context.tab),
            keys=("Ctrl+W",),
        ),
        Action(
            "file.quit", "&Quit", "Close the window", lambda context: context.quit(), keys=("Ctrl+Q",), needs_file=False
        ),
    ],
)
