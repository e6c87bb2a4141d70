"""The Curate menu."""

from functools import partial

from alnwright.analysis.aligning.aligners import choose_aligner
from alnwright.analysis.curation.ends import read_full_sequences
from alnwright.analysis.curation.filters import FILTERS, Filter
from alnwright.analysis.families.score_files import read_score_file
from alnwright.analysis.statistics.identity import sampled_identities
from alnwright.analysis.statistics.weights import position_based_weights, store_weights, stored_weights
from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.gui.actions import profile, sorting, trees
from alnwright.gui.actions.action import Action, Context, Menu, plain_title
from alnwright.gui.actions.rules import has_cursor, has_pairs_of_rows, has_residues, on_row
from alnwright.gui.tools.afresh_tool import AfreshTool
from alnwright.gui.tools.extend_tool import ExtendTool
from alnwright.gui.tools.filter_tool import FilterTool
from alnwright.gui.tools.trim_tool import TrimTool
from alnwright.gui.widgets.questions import show_message
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.consensus_structure import structure_tracks
from alnwright.viewing.marks import Scores

_MOST_HISTOGRAM_ROWS = 2000


def _can_filter(filter: Filter, context: Context) -> bool:
    if filter.uses_pairs and not structure_tracks(context.alignment):
        return False
    return bool(context.scene.scores) if filter.uses_scores else has_residues(context)


def _filter_action(filter: Filter) -> Action:
    make_tool = partial(FilterTool, title=f"Remove {plain_title(filter.title)}", filter=filter)
    return Action(
        f"curate.{filter.name}",
        f"{filter.title}…",
        filter.rule,
        lambda context: context.tab.show_tool(make_tool),
        keys=filter.keys,
        enabled=partial(_can_filter, filter),
    )


def _filter_actions(of_rows: bool) -> list[Action]:
    offered = [each for each in FILTERS.values() if each.menu_place and each.removes_rows == of_rows]
    return [_filter_action(each) for each in sorted(offered, key=lambda each: each.menu_place or 0)]


def _protect(context: Context) -> None:
    protected = context.scene.marks.protected
    selected = frozenset(context.alignment.sequences.ids[context.navigator.selected_rows].tolist())
    protected = protected - selected if selected <= protected else protected | selected
    context.document.view.protect(protected)
    context.say(f"{counted(len(protected), 'sequence')} protected from filters")


def _extend(context: Context) -> None:
    alignment = context.alignment
    sequences = context.choose_and_read(
        "Full Sequences", lambda path, progress: read_full_sequences(path, alignment, progress)
    )
    if sequences is None:
        return
    context.tab.show_tool(partial(ExtendTool, sequences=sequences))


def _align_afresh(context: Context) -> None:
    try:
        choose_aligner()
    except EditError as error:
        show_message(context.parent, str(error))
    else:
        context.tab.show_tool(AfreshTool)


def _load_scores(context: Context) -> None:
    if (scores := context.choose_and_read("Load Scores", read_score_file)) is not None:
        of_rows = Scores.of_rows(context.alignment, scores.of_rows(context.alignment))
        context.document.view.show_scores(of_rows)
        context.say(f"{len(of_rows.by_id):,} of {counted(len(scores), 'score')} name a row")


def _show_histogram(context: Context) -> None:
    from alnwright.gui.dialogs.histogram import IdentityHistogram  # It loads pyqtgraph.

    alignment = context.alignment
    identities = run_with_progress(
        context.parent, "Comparing…", lambda progress: sampled_identities(alignment, _MOST_HISTOGRAM_ROWS)
    )
    is_sampled = alignment.n_rows > _MOST_HISTOGRAM_ROWS
    sample = f" among {_MOST_HISTOGRAM_ROWS:,} evenly spaced rows" if is_sampled else ""
    dialog = IdentityHistogram(
        context.parent, identities, sample, context.scene.theme, context.suggested_path("-identity")
    )
    dialog.exec()
    dialog.deleteLater()


def _toggle_weights(context: Context) -> None:
    if not context.document.view.is_weighted and stored_weights(context.alignment) is None:
        raise EditError("Not every sequence has a #=GS WT weight; Curate > Weights can compute them.")
    context.document.view.set_weighted(not context.document.view.is_weighted)


def _compute_weights(context: Context) -> None:
    alignment = context.alignment
    weights = run_with_progress(context.parent, "Weighting…", lambda progress: position_based_weights(alignment))
    context.document.apply("Store Weights", store_weights(alignment, weights))


MENU = Menu(
    "Cu&rate",
    [
        Menu("&Remove", [*_filter_actions(of_rows=True), None, *_filter_actions(of_rows=False)]),
        Action(
            "curate.protect",
            "&Protect or Release Sequences",
            "No filter removes a protected sequence",
            _protect,
            keys=("Ctrl+K",),
            enabled=on_row,
        ),
        Action(
            "curate.trim",
            "Tri&m Ragged Ends…",
            "Choose among suggested trim points",
            lambda context: context.tab.show_tool(TrimTool),
            enabled=has_residues,
        ),
        Action(
            "curate.extend",
            "&Extend Ends…",
            "Fill or lengthen the ends from a FASTA file of full sequences",
            _extend,
            enabled=has_residues,
        ),
        Menu(
            "&Align",
            [
                *profile.ALIGNING,
                None,
                Action(
                    "curate.afresh",
                    "Align &from Scratch…",
                    "All, or the selected block, with MAFFT, MUSCLE or Kalign",
                    _align_afresh,
                    enabled=has_pairs_of_rows,
                ),
            ],
        ),
        None,
        sorting.MENU,
        trees.MENU,
        profile.MENU,
        Action(
            "curate.histogram",
            "&Identity Histogram…",
            "How alike the sequences are",
            _show_histogram,
            enabled=has_pairs_of_rows,
        ),
        Menu(
            "&Weights",
            [
                Action(
                    "curate.weighted",
                    "&Use in Statistics",
                    "Colours and plots count each row by its #=GS WT",
                    _toggle_weights,
                    checked=lambda context: context.document.view.is_weighted,
                ),
                Action(
                    "curate.weights",
                    "&Compute and Store",
                    "Position-based weights, as #=GS WT",
                    _compute_weights,
                    enabled=has_residues,
                ),
            ],
        ),
        None,
        Action(
            "curate.scores",
            "&Load Scores…",
            "Lines of a score and a name, as for Belvu",
            _load_scores,
            enabled=has_cursor,
        ),
    ],
)
