"""Sorting the view. The file keeps its order until the user says otherwise."""

from collections.abc import Callable
from functools import partial

import numpy as np

from alnwright.analysis.curation import orders
from alnwright.analysis.statistics.broken_pairs import broken_counts
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.analysis.statistics.similarity import similarities
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.actions.action import Action, Context, Menu, Rule
from alnwright.gui.actions.rules import has_cursor, has_residues, on_row
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.consensus_structure import structure_tracks
from alnwright.model.edit.rows import reorder_rows
from alnwright.model.symbols import Floats, Indices
from alnwright.viewing.marks import Scores
from alnwright.viewing.scene import Scene


def sort_view(context: Context, rows: Indices | None) -> None:
    """Show the rows in this order, or with None in the file's."""
    context.document.view.sort(rows)
    context.navigator.grid.verticalScrollBar().setValue(0)


def _is_sorted(context: Context) -> bool:
    return context.scene.arrangement.order is not None


def _keep(context: Context) -> None:
    rows = context.scene.arrangement.rows(context.alignment)
    sort_view(context, None)
    context.document.apply("Reorder Sequences", reorder_rows(rows))


def _by_comparison(context: Context, by_identity: bool) -> None:
    """As in Belvu, the values take the place of the scores."""
    alignment = context.alignment
    row = context.navigator.row or 0

    def measure(progress: Progress) -> Floats:
        return PackedRows.of(alignment).identities(row) if by_identity else similarities(alignment, row)

    values = run_with_progress(context.parent, "Comparing…", measure)
    context.document.view.show_scores(Scores.of_rows(alignment, values))
    sort_view(context, orders.by_similarity(values, row))


def _by_broken_pairs(context: Context) -> None:
    alignment = context.alignment
    counts = run_with_progress(context.parent, "Counting…", partial(broken_counts, alignment))
    context.document.view.show_scores(Scores.of_counts(alignment, counts))
    sort_view(context, np.argsort(-counts, kind="stable"))
    context.say(f"Broken pairs in {np.count_nonzero(counts):,} of {counted(len(counts), 'sequence')}")


def _sorting(
    name: str, title: str, tip: str, order: Callable[[Scene, Progress], Indices], applies: Rule = has_cursor
) -> Action:
    def run(context: Context) -> None:
        scene = context.scene
        sort_view(context, run_with_progress(context.parent, "Sorting…", partial(order, scene)))

    return Action(f"sort.{name}", title, tip, run, enabled=applies)


ACTIONS = (
    Action(
        "sort.none",
        "As in the &File",
        "Show the rows in the file's order",
        lambda context: sort_view(context, None),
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
            lambda scene, _: orders.by_organism(
                scene.alignment, orders.organisms(scene.alignment, scene.style.organism_tag)
            ),
        ),
        _sorting(
            "score",
            "By S&core",
            "The highest first",
            lambda scene, _: np.argsort(-scene.scores.in_row_order(scene.alignment), kind="stable"),
            applies=lambda context: bool(context.scene.scores),
        ),
        Action(
            "sort.tree",
            "By &Tree",
            "As the leaves of the tree that is shown",
            lambda context: context.tab.tree.order_rows(),
            enabled=lambda context: context.tab.shows_tree,
        ),
        Action(
            "sort.identity",
            "By &Identity to This Sequence",
            "The most identical first",
            partial(_by_comparison, by_identity=True),
            enabled=on_row,
        ),
        Action(
            "sort.similarity",
            "By &Similarity to This Sequence",
            "The best substitution score first",
            partial(_by_comparison, by_identity=False),
            enabled=on_row,
        ),
        Action(
            "sort.broken_pairs",
            "By &Broken Pairs",
            "The most first, with each count beside the name",
            _by_broken_pairs,
            enabled=lambda context: has_residues(context) and bool(structure_tracks(context.alignment)),
        ),
        None,
        *ACTIONS,
    ],
)
