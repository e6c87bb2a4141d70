"""Sorting the view. The file keeps its order until the user says otherwise."""

from collections.abc import Callable
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from alnwright.analysis.curation import orders
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import similarities
from alnwright.base.progress import Progress
from alnwright.gui.actions.action import Action, Menu, Rule
from alnwright.gui.actions.rules import has_cursor, on_row
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.edit.rows import reorder_rows
from alnwright.model.symbols import Floats, Indices
from alnwright.viewing.scene import Scene

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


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


def _by_likeness(window: "MainWindow", by_identity: bool) -> None:
    """As in Belvu, the figures take the place of the scores."""
    alignment, row = window.alignment, window.navigator.row or 0

    def measure(progress: Progress) -> Floats:
        return PackedRows.of(alignment).identities(row) if by_identity else similarities(alignment, row)

    values = run_with_progress(window, "Comparing…", measure)
    window.document.scene.set_scores(values)
    sort_view(window, orders.by_likeness(values, row))


def _sorting(
    name: str, title: str, tip: str, order: Callable[[Scene, Progress], Indices], applies: Rule = has_cursor
) -> Action:
    def run(window: "MainWindow") -> None:
        scene = window.document.scene
        sort_view(window, run_with_progress(window, "Sorting…", partial(order, scene)))

    return Action(f"sort.{name}", title, tip, run, enabled=applies)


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

MENU = Menu(
    "&Sort",
    [
        _sorting(
            "name",
            "By &Name",
            "By name, and then by range",
            lambda scene, progress: orders.by_name(scene.alignment, progress),
        ),
        _sorting(
            "organism",
            "By &Organism",
            "By #=GS OS, or else by the end of the name",
            lambda scene, _: orders.by_organism(scene.alignment, orders.organisms(scene.alignment, scene.organism_tag)),
        ),
        _sorting(
            "score",
            "By S&core",
            "The highest first",
            lambda scene, _: np.argsort(-scene.row_scores(), kind="stable"),
            lambda w: bool(w.document.scene.scores),
        ),
        Action(
            "sort.tree",
            "By &Tree",
            "As the leaves of the tree that is shown",
            lambda w: w.tab.tree.order_rows(),
            enabled=lambda w: w.tab.shows_tree,
        ),
        Action(
            "sort.identity",
            "By &Identity to This Sequence",
            "The most identical first",
            partial(_by_likeness, by_identity=True),
            enabled=on_row,
        ),
        Action(
            "sort.similarity",
            "By &Similarity to This Sequence",
            "The best substitution score first",
            partial(_by_likeness, by_identity=False),
            enabled=on_row,
        ),
        None,
        *ACTIONS,
    ],
)
