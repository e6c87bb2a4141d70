"""Sorting the view. The file keeps its order until the user says otherwise."""

from typing import TYPE_CHECKING

from alnwright.gui.action import Action
from alnwright.model.rows import reorder_rows
from alnwright.model.symbols import Indices

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow


def sort_view(window: "MainWindow", rows: Indices | None) -> None:
    """Show the rows in this order, or with None in the file's."""
    window.document.scene.arrangement.order = None if rows is None else window.alignment.sequences.ids[rows]
    window.document.rearranged.emit()
    window.pane.grid.verticalScrollBar().setValue(0)


def _is_sorted(window: "MainWindow") -> bool:
    return window.document.scene.arrangement.order is not None


def _keep(window: "MainWindow") -> None:
    rows = window.document.scene.arrangement.rows(window.alignment)
    sort_view(window, None)
    window.document.apply("Reorder Sequences", reorder_rows(rows))


ACTIONS = (
    Action(
        "sort.none",
        "As in the &File",
        "Show the rows in the file's order",
        lambda w: sort_view(w, None),
        enabled=_is_sorted,
    ),
    Action(
        "sort.keep",
        "&Keep This Order in the File",
        "Reorder the file's rows as they are shown",
        _keep,
        enabled=_is_sorted,
    ),
)
