"""Edit > Columns."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from alnwright.base.progress import Progress
from alnwright.gui.actions.action import Action, Menu, plain_title
from alnwright.gui.actions.rules import has_cursor
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, empty_columns, insert_columns, keep_columns
from alnwright.model.edit.primitives import Edit, Steps

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


_delete, _keep = partial(delete_columns, adds_ranges=True), partial(keep_columns, adds_ranges=True)


def _action(
    name: str, title: str, tip: str, make: Callable[[Alignment, range, Progress], Edit | Steps], *keys: str
) -> Action:
    def run(window: "MainWindow") -> None:
        preparing = partial(make, window.alignment, window.navigator.selection.columns)
        window.document.apply_prepared(plain_title(title), preparing, window.navigator.location)

    return Action(f"columns.{name}", title, tip, run, keys, enabled=has_cursor, in_grid=True)


MENU = Menu(
    "C&olumns",
    [
        _action(
            "insert",
            "&Insert Columns",
            "Add as many empty columns as are selected, before them",
            lambda alignment, columns, _: insert_columns(alignment, columns.start, len(columns)),
            "Ctrl+I",
        ),
        _action(
            "append",
            "Insert Columns &After",
            "Add as many empty columns as are selected, after them",
            lambda alignment, columns, _: insert_columns(alignment, columns.stop, len(columns)),
        ),
        _action(
            "delete",
            "&Delete Columns",
            "Delete the selected columns from every row and track",
            lambda alignment, columns, progress: _delete(alignment, np.array(columns), progress),
            "Ctrl+D",
        ),
        _action(
            "remove_empty",
            "Remove &Empty Columns",
            "Delete the columns in which every sequence has a gap",
            lambda alignment, _, progress: delete_columns(alignment, empty_columns(alignment, progress)),
            "Ctrl+Shift+D",
        ),
        None,
        _action(
            "trim_left",
            "Trim &Left",
            "Delete the columns left of the selection",
            lambda alignment, columns, progress: _keep(alignment, range(columns.start, alignment.n_columns), progress),
        ),
        _action(
            "trim_right",
            "Trim &Right",
            "Delete the columns right of the selection",
            lambda alignment, columns, progress: _keep(alignment, range(columns.stop), progress),
        ),
        _action("trim", "&Trim to Selection", "Keep only the selected columns", _keep),
    ],
)
