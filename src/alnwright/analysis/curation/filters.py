"""The one table of filters. The window's menu, the options of `filter` and `belvu`, and Python are made from it."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import NamedTuple

from alnwright.analysis.curation import filter_rules as rules
from alnwright.analysis.curation.verdicts import Verdict


class Parameter(NamedTuple):
    name: str
    """Its keyword in Python, and in capitals its name in the help."""
    label: str
    """In the window. '&' marks the letter that leads to it."""
    default: float
    lowest: float | None = None
    highest: float | None = None
    unit: str = ""
    is_whole: bool = False
    threshold: str = ""
    """The tag of a profile's threshold that is a better default."""


def _percent(label: str, default: float) -> Parameter:
    return Parameter("percent", label, default, lowest=0, highest=100, unit="%")


class Option(NamedTuple):
    """How a command asks for a filter."""

    flag: str
    help: str


@dataclass(frozen=True)
class Filter:
    name: str
    judge: Callable[..., Verdict]
    """Takes a FilterContext, and then a value for each parameter."""
    title: str
    """In the window's menu, under Remove."""
    rule: str
    option: Option
    parameters: tuple[Parameter, ...] = ()
    belvu: Option | None = None
    menu_place: int | None = 100
    """None for one that the window offers elsewhere."""
    keys: tuple[str, ...] = ()
    removes_rows: bool = True
    """If not, it removes columns."""
    compares_rows: bool = False
    """Whether it heeds `penalise_gaps`."""
    uses_scores: bool = False
    uses_pairs: bool = False


_TABLE = (
    Filter(
        name="low_scores",
        judge=rules.low_scores,
        title="&Low-Scoring Sequences",
        rule="Removes sequences that score below this. One without a score counts as 0, unless it is kept.",
        option=Option("--min-score", "Remove rows that score less."),
        parameters=(Parameter("score", "&Score below:", 20, threshold="GA"),),
        menu_place=5,
        uses_scores=True,
    ),
    Filter(
        name="broken_pairs",
        judge=rules.broken_pairs,
        title="Sequences with Bro&ken Pairs",
        rule="A pair of the consensus structure is broken unless it is GC, AU or GU, or a gap on both sides.",
        option=Option("--max-broken-pairs", "Remove rows in which more than N base pairs are broken."),
        parameters=(Parameter("n", "&More than:", 3, lowest=0, unit="broken pairs", is_whole=True),),
        menu_place=6,
        uses_pairs=True,
    ),
    Filter(
        name="redundant",
        judge=rules.redundant,
        title="&Redundant Sequences",
        rule="Removes a sequence that is more identical than this to one that covers it. The upper one stays.",
        option=Option("--max-identity", "Remove rows more identical than this to another, by Belvu's rule."),
        parameters=(_percent("&Identity above:", 80),),
        belvu=Option("-n", "Make non-redundant."),
        menu_place=1,
        keys=("Ctrl+R",),
        compares_rows=True,
    ),
    Filter(
        name="partial",
        judge=rules.partial,
        title="&Partial Sequences",
        rule="Those with a gap in the first or last column.",
        option=Option("--drop-partial", "Remove rows with a gap in the first or last column."),
        belvu=Option("-P", "Remove partial sequences."),
        menu_place=2,
    ),
    Filter(
        name="gappy_columns",
        judge=rules.gappy_columns,
        title="Gappy &Columns",
        rule="At 100%, the empty columns.",
        option=Option("--column-gaps", "Remove columns with at least this many gaps."),
        parameters=(_percent("&Gaps, at least:", 50),),
        belvu=Option("-Q", "Remove columns with this many gaps."),
        removes_rows=False,
    ),
    Filter(
        name="gappy_rows",
        judge=rules.gappy_rows,
        title="&Gappy Sequences",
        rule="Gaps at the ends count too.",
        option=Option("--row-gaps", "Remove rows with at least this many gaps."),
        parameters=(_percent("&Gaps, at least:", 50),),
        belvu=Option("-q", "Remove sequences with this many gaps."),
        menu_place=3,
    ),
    Filter(
        name="outliers",
        judge=rules.outliers,
        title="&Outliers",
        rule="Sequences that are like no other.",
        option=Option("--outliers", "Remove rows less identical than this to all others."),
        parameters=(_percent("Best &identity below:", 20),),
        menu_place=4,
        compares_rows=True,
    ),
    Filter(
        name="reduce",
        judge=rules.beyond,
        title="All &but N Diverse Sequences",
        rule="Keeps sequences that are as unlike each other as can be. Remove outliers first.",
        option=Option("--reduce-to", "Keep N rows that are far apart."),
        parameters=(Parameter("n", "&Keep:", 50, lowest=1, unit="sequences", is_whole=True),),
        compares_rows=True,
    ),
    Filter(
        name="conservation",
        judge=rules.conserved_between,
        title="Columns by Conser&vation",
        rule="By Belvu's measure, the mean BLOSUM62 score of the column's best residue.",
        option=Option("--conservation", "Remove columns with LOW < conservation <= HIGH."),
        parameters=(Parameter("low", "&Above:", -1), Parameter("high", "And at &most:", 0.9)),
        removes_rows=False,
    ),
    Filter(
        name="empty_columns",
        judge=rules.empty_columns,
        title="&Empty Columns",
        rule="Those in which every sequence has a gap.",
        option=Option("--drop-empty-columns", "Remove columns that have only gaps."),
        menu_place=None,
        removes_rows=False,
    ),
)
FILTERS = {each.name: each for each in _TABLE}
"""In the order in which the commands apply them, which for Belvu's is Belvu's."""
