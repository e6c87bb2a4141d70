"""The Curate menu."""

from contextlib import suppress
from dataclasses import replace
from functools import partial
from typing import TYPE_CHECKING

from alnwright.analysis.curation.belvu_files import (
    Match,
    add_match,
    footer_match,
    read_match,
    read_scores,
    scores_of_rows,
)
from alnwright.analysis.curation.ends import extend_ends, read_full_sequences
from alnwright.analysis.statistics.identity import sampled_identities
from alnwright.analysis.statistics.weights import position_based_weights, store_weights, stored_weights
from alnwright.base.errors import EditError, FormatError
from alnwright.base.wording import counted
from alnwright.gui.actions import profile, sorting, trees
from alnwright.gui.actions.action import Action, Menu, Rule, plain_title
from alnwright.gui.actions.figures import stem_for
from alnwright.gui.actions.rules import has_cursor, has_pairs_of_rows, has_residues, on_row
from alnwright.gui.document.history import Location
from alnwright.gui.storage.opening import choose_and_read
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.tools.filter_tool import FilterKind, FilterTool, Parameter
from alnwright.gui.tools.trim_tool import TrimTool
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.tasks import run_with_progress

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow

_MOST_HISTOGRAM_ROWS = 2000


def _filter(name: str, kind: FilterKind, *keys: str, applies: Rule = has_residues) -> Action:
    plain = replace(kind, title=f"Remove {plain_title(kind.title)}")
    return Action(
        f"curate.{name}",
        f"{kind.title}…",
        kind.rule,
        lambda w: w.controls.show_tool(partial(FilterTool, kind=plain)),
        keys,
        enabled=applies,
    )


_FILTERS = (
    _filter(
        "redundant",
        FilterKind(
            "&Redundant Sequences",
            "From the top, each sequence removes those more identical than this that lie within its ends.",
            lambda filters, _, values: filters.redundant(*values),
            (Parameter("&Identity above:", 80),),
            compares_rows=True,
        ),
        "Ctrl+R",
    ),
    _filter(
        "partial",
        FilterKind(
            "&Partial Sequences", "Those with a gap in the first or last column.", lambda filters, *_: filters.partial()
        ),
    ),
    _filter(
        "gappy_rows",
        FilterKind(
            "&Gappy Sequences",
            "Gaps at the ends count too.",
            lambda filters, _, values: filters.gappy_rows(*values),
            (Parameter("&Gaps, at least:", 50),),
        ),
    ),
    _filter(
        "outliers",
        FilterKind(
            "&Outliers",
            "Sequences that are like no other.",
            lambda filters, _, values: filters.outliers(*values),
            (Parameter("Best &identity below:", 20),),
            compares_rows=True,
        ),
    ),
    _filter(
        "low_scores",
        FilterKind(
            "&Low-Scoring Sequences",
            "A sequence without a score has 0.",
            lambda filters, scene, values: filters.low_scores(scene.row_scores(), *values),
            (Parameter("&Score below:", 20, -1e6, 1e6, "", threshold="GA"),),
            uses_scores=True,
        ),
        applies=lambda w: bool(w.document.scene.scores),
    ),
    _filter(
        "reduce",
        FilterKind(
            "Sequences &Beyond a Number",
            "Keeps sequences that are as unlike each other as can be. Remove outliers first.",
            lambda filters, _, values: filters.beyond(int(values[0])),
            (Parameter("&Keep:", 50, 1, 1e9, " sequences", 0),),
        ),
    ),
    None,
    _filter(
        "gappy_columns",
        FilterKind(
            "Gappy &Columns",
            "At 100%, the empty columns.",
            lambda filters, _, values: filters.gappy_columns(*values),
            (Parameter("&Gaps, at least:", 50),),
            removes_rows=False,
        ),
    ),
    _filter(
        "conservation",
        FilterKind(
            "Columns by Conser&vation",
            "By Belvu's measure, the mean BLOSUM62 score of the column's best residue.",
            lambda filters, scene, values: filters.conserved_between(values[0], values[1], scene.ignore_gaps),
            (Parameter("&Above:", -1, -20, 20, ""), Parameter("And at &most:", 0.9, -20, 20, "")),
            removes_rows=False,
        ),
    ),
)


def _protect(window: "MainWindow") -> None:
    protected, items = (
        window.document.scene.protected,
        set(window.alignment.sequences.ids[window.navigator.selected_rows].tolist()),
    )
    (protected.difference_update if items <= protected else protected.update)(items)
    window.status.say(f"{counted(len(protected), 'sequence')} protected from filters")
    if isinstance(window.controls.tool, FilterTool):
        window.controls.tool.invalidate()
    window.document.restyled.emit()


def _extend(window: "MainWindow") -> None:
    alignment = window.alignment
    sequences = choose_and_read(
        window, "Full Sequences", lambda path, progress: read_full_sequences(path, alignment, progress)
    )
    if sequences is None:
        return
    dialog, left, right = (
        FormDialog(window, "Extend Ends", "Extend"),
        NumberField(0, 10_000),
        NumberField(0, 10_000),
    )
    dialog.form.addRow("Columns to add on the &left:", left)
    dialog.form.addRow("Columns to add on the &right:", right)
    dialog.message.setText("With none, only the gaps at the rows' ends are filled.")
    dialog.run(lambda: window.document.apply("Extend Ends", extend_ends(alignment, sequences, left.whole, right.whole)))


def _load_scores(window: "MainWindow") -> None:
    if (scores := choose_and_read(window, "Load Scores", read_scores)) is not None:
        window.document.scene.set_scores(scores_of_rows(window.alignment, scores))
        window.document.rearranged.emit()
        window.status.say(f"{len(window.document.scene.scores):,} of {counted(len(scores), 'score')} name a row")


def _add_match(tab: Tab, match: Match) -> None:
    document = tab.document
    had_old_scores = document.scene.has_old_scores
    try:
        document.apply("Add Match", add_match(document.alignment, match))
    except EditError as error:
        document.said.emit(str(error))
        return
    document.scene.scores[document.alignment.row_id(0)] = match.score
    if not had_old_scores:
        document.scene.scored_revision = document.alignment.revision.sequences
    document.rearranged.emit()
    tab.navigator.reveal(Location(document.alignment.row_id(0)))


def _load_match(window: "MainWindow") -> None:
    if match := choose_and_read(window, "Add a Belvu Match", read_match):
        _add_match(window.tab, match)


def offer_footer_match(tab: Tab) -> None:
    with suppress(FormatError):
        match = footer_match(tab.document.file.record(0), tab.document.file.path)
        if match and match.name not in tab.document.alignment.names:
            tab.offers.offer(
                f"The file ends with a Belvu match of {match.name}.",
                {"Add It as a Row": partial(_add_match, tab, match), "Leave It": tab.setFocus},
            )


def _show_histogram(window: "MainWindow") -> None:
    from alnwright.gui.dialogs.histogram import IdentityHistogram

    alignment = window.alignment
    identities = run_with_progress(
        window, "Comparing…", lambda progress: sampled_identities(alignment, _MOST_HISTOGRAM_ROWS)
    )
    sample = f" among {_MOST_HISTOGRAM_ROWS:,} evenly spaced rows" * (alignment.n_rows > _MOST_HISTOGRAM_ROWS)
    dialog = IdentityHistogram(window, identities, sample, window.document.scene.theme, stem_for(window, "-identity"))
    dialog.exec()
    dialog.deleteLater()


def _toggle_weights(window: "MainWindow") -> None:
    if not window.document.is_weighted and stored_weights(window.alignment) is None:
        raise EditError("Not every sequence has a #=GS WT weight; Curate > Weights can compute them.")
    window.document.set_weighted(not window.document.is_weighted)


def _compute_weights(window: "MainWindow") -> None:
    alignment = window.alignment
    weights = run_with_progress(window, "Weighting…", lambda progress: position_based_weights(alignment))
    window.document.apply("Store Weights", store_weights(alignment, weights))


MENU = Menu(
    "Cu&rate",
    [
        Menu("&Remove", _FILTERS),
        Action(
            "curate.protect",
            "&Protect or Release Sequences",
            "No filter removes a protected sequence",
            _protect,
            ("Ctrl+K",),
            enabled=on_row,
        ),
        Action(
            "curate.trim",
            "Tri&m Ragged Ends…",
            "Choose among suggested trim points",
            lambda w: w.controls.show_tool(TrimTool),
            enabled=has_residues,
        ),
        Action(
            "curate.extend",
            "&Extend Ends…",
            "Fill or lengthen the ends from a FASTA file of full sequences",
            _extend,
            enabled=has_residues,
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
                    checked=lambda w: w.document.is_weighted,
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
        Action(
            "curate.match",
            "Add a &Belvu Match…",
            "Put a query on top, by its matching segments",
            _load_match,
            enabled=has_residues,
        ),
    ],
)
