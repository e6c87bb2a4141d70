"""The Select menu."""

from functools import partial
from typing import TYPE_CHECKING

from alnwright.gui.action import Action, Menu
from alnwright.gui.commands.rules import has_cursor

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow


def _widen(window: "MainWindow", to_whole_lines: bool) -> None:
    view = window.pane.active
    cursor = view.currentIndex()
    (first_line, first_place), (last_line, last_place) = view.anchor, (cursor.row(), cursor.column())
    if to_whole_lines:
        first_place, last_place = 0, len(view.table.columns)
    else:
        view = window.pane.grid
        first_line, last_line = 0, len(view.table.lines)
        cursor = view.currentIndex() if view.currentIndex().isValid() else view.nearest_index(view.top, last_place)
    view.select(view.rectangle((first_line, first_place), (last_line, last_place)), cursor)


MENU = Menu(
    "&Select",
    [
        Action(
            "select.all",
            "&All",
            "Select every cell",
            lambda w: w.pane.active.selectAll(),
            ("Ctrl+A",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "select.rows",
            "Whole &Rows",
            "Widen the selection to whole rows",
            partial(_widen, to_whole_lines=True),
            ("Ctrl+Shift+Space",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "select.columns",
            "Whole &Columns",
            "Widen the selection to whole columns",
            partial(_widen, to_whole_lines=False),
            ("Ctrl+Space",),
            enabled=has_cursor,
            in_grid=True,
        ),
    ],
)
