"""Annotate > Fold: R-scape's significant pairs."""

from functools import partial

from alnwright.analysis.covariation.running import run_rscape
from alnwright.analysis.covariation.significant import SignificantPairs
from alnwright.base.errors import EditError, FormatError
from alnwright.base.wording import printable
from alnwright.formats.rscape import read_cov
from alnwright.gui.actions.action import Action, Context
from alnwright.gui.actions.rules import has_residues
from alnwright.gui.widgets.questions import ask, show_message
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.viewing.marked_pairs import significance_summary


def is_rna(context: Context) -> bool:
    return context.alignment.alphabet.is_nucleic and has_residues(context)


def _show(context: Context, pairs: SignificantPairs) -> None:
    context.document.view.show_significant(pairs)
    context.tab.show_page(context.tab.side.fold)
    context.say(printable(significance_summary(context.scene)))


def _load(context: Context) -> None:
    cov = context.choose_and_read("Load R-scape's .cov File", read_cov)
    if cov is None:
        return
    try:
        pairs = SignificantPairs(cov, context.alignment)
    except FormatError as error:
        show_message(context.parent, "The pairs were not loaded.", str(error))
        return
    doubt = pairs.misfit
    headline = f"{printable(pairs.name)} does not fit this alignment."
    detail = f"{doubt[0].upper()}{doubt[1:]}." if doubt else ""
    if doubt is None or ask(context.parent, headline, detail, "&Load Anyway", loses_work=True):
        _show(context, pairs)


def _run(context: Context) -> None:
    context.document.gestures.end_all()
    try:
        cov = run_with_progress(context.parent, "Running R-scape…", partial(run_rscape, context.alignment))
        _show(context, SignificantPairs(cov, context.alignment))
    except (EditError, FormatError) as error:
        show_message(context.parent, str(error))


ACTIONS = (
    Action("rscape.run", "Run &R-scape", "Test which pairs of columns covary significantly", _run, enabled=is_rna),
    Action(
        "rscape.load",
        "&Load R-scape's Pairs…",
        "Mark the significant pairs of a .cov file in the arcs and in 2D",
        _load,
        enabled=is_rna,
    ),
    Action(
        "rscape.clear",
        "&Clear R-scape's Pairs",
        "Take the marks of significant covariation away",
        lambda context: context.document.view.show_significant(None),
        enabled=lambda context: context.scene.significant is not None,
    ),
)
