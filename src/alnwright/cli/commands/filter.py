"""`alnwright filter`: the window's edits and filters from the command line."""

from collections.abc import Callable
from dataclasses import dataclass, field
from typing import Any

import click
import numpy as np

from alnwright.analysis.curation import ends
from alnwright.analysis.curation.belvu_files import read_scores, scores_of_rows
from alnwright.analysis.curation.filters import Filters, Verdict, has_structure
from alnwright.analysis.profiles.hmm import build_hmm, read_hmm, row_scores
from alnwright.analysis.profiles.paths import domains_in, read_entries
from alnwright.analysis.profiles.realigning import add_aligned, place_new_rows, place_rows, realign
from alnwright.analysis.statistics.weights import position_based_weights, store_weights
from alnwright.base.errors import EditError, FormatError
from alnwright.base.progress import Progress
from alnwright.base.wording import printable, some
from alnwright.cli.messages import warn
from alnwright.cli.options import Span, alignment_option, alphabet_option, atom_option, format_option, within
from alnwright.cli.progress import progress_bar
from alnwright.cli.rewriting import Rewriting
from alnwright.files.whole import AlignmentFile
from alnwright.formats.export.fitting import add_ranges
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, empty_columns, keep_columns
from alnwright.model.edit.primitives import Steps, perform
from alnwright.model.edit.rows import delete_rows
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Mask

_PERCENT = click.FloatRange(0, 100)


@dataclass
class _Recipe:
    """The options, applied to one alignment after another."""

    drop: tuple[str, ...]
    ranges: bool
    columns: range | None
    full_sequences: str | None
    extend: tuple[int, int]
    trim_ends: float | None
    suggest_trims: bool
    add: str | None
    search: str | None
    realign: bool
    hmm: str | None
    scores: str | None
    min_score: float | None
    max_identity: float | None
    drop_partial: bool
    column_gaps: float | None
    row_gaps: float | None
    outliers: float | None
    reduce_to: int | None
    conservation: tuple[float, float] | None
    drop_empty_columns: bool
    weights: bool
    protect: tuple[str, ...]
    protect_structures: bool
    penalise_gaps: bool
    explain: bool
    found: set[str] = field(default_factory=set)
    """The names of --drop and --protect that some alignment has had."""

    def __post_init__(self) -> None:
        if self.scores and self.min_score is None:
            raise click.UsageError("--scores needs --min-score.")
        if any(self.extend) and not self.full_sequences:
            raise click.UsageError("--extend needs --full-sequences.")
        self._scores = read_scores(self.scores) if self.scores else {}
        self._profile = read_hmm(self.hmm) if self.hmm else None

    def _named(self, alignment: Alignment, names: tuple[str, ...]) -> Mask:
        """By full name, or else every range of the sequence with that bare name."""
        exact = set(names).intersection(alignment.names)
        bare_names = set(names) - exact
        keys = [name if name in exact or not bare_names else split_name(name)[0] for name in alignment.names]
        is_named = np.array([key in exact or key in bare_names for key in keys], np.bool_)
        self.found.update(keys[row] for row in np.flatnonzero(is_named).tolist())
        return is_named

    def steps(self, alignment: Alignment) -> Steps:
        # Names change with a trim, so what goes by name is settled first.
        is_protected = self._named(alignment, self.protect) | (self.protect_structures and has_structure(alignment))
        protected = alignment.sequences.ids[is_protected]
        listed = scores_of_rows(alignment, self._scores).tolist() if self.scores else []
        scores = dict(zip(alignment.sequences.ids.tolist(), listed, strict=False))
        yield from delete_rows(alignment, np.flatnonzero(self._named(alignment, self.drop)))
        kept = within(self.columns, alignment.n_columns, "column")
        if self.ranges:
            yield from add_ranges(alignment, kept)
        yield from keep_columns(alignment, kept)
        if not alignment.n_rows or not alignment.n_columns:
            return
        yield from self._ends(alignment)
        with progress_bar("Aligning") as progress:
            yield from self._with_profile(alignment, progress)

        def low_scores(filters: Filters, least: float) -> Verdict:
            if self.scores:
                found = np.array([scores.get(item, 0) for item in alignment.sequences.ids.tolist()])
            else:
                found = row_scores(self._profile or build_hmm(alignment), alignment, filters.progress)
            return filters.low_scores(np.nan_to_num(found), least)

        filters: list[tuple[object, Callable[[Filters, Any], Verdict]]] = [
            (self.min_score, low_scores),
            (self.max_identity, Filters.redundant),
            (self.drop_partial or None, lambda each, _: each.partial()),
            (self.column_gaps, Filters.gappy_columns),
            (self.row_gaps, Filters.gappy_rows),
            (self.outliers, Filters.outliers),
            (self.reduce_to, Filters.beyond),
            (self.conservation, lambda each, limits: each.conserved_between(*limits)),
        ]
        for value, run in filters:
            if value is not None:
                with progress_bar("Filtering") as progress:
                    is_protected = np.isin(alignment.sequences.ids, protected)
                    verdict = run(Filters(alignment, is_protected, self.penalise_gaps, progress), value)
                for row in verdict.rows.tolist() if self.explain else ():
                    click.echo(printable(f"removed {alignment.names[row]}: {verdict.reason(row)}"), err=True)
                yield from verdict.carry_out(alignment)
        if self.drop_empty_columns:
            yield from delete_columns(alignment, empty_columns(alignment))
        if self.weights:
            yield from store_weights(alignment, position_based_weights(alignment))

    def _with_profile(self, alignment: Alignment, progress: Progress) -> Steps:
        for path, searches in ((self.add, False), (self.search, True)):
            if path:
                profile, entries = self._profile or build_hmm(alignment), list(read_entries(path))
                entries = domains_in(profile, entries, progress, alignment.names) if searches else entries
                yield from add_aligned(alignment, entries, place_new_rows(profile, alignment, entries, progress))
        if self.realign:
            profile, rows = self._profile or build_hmm(alignment), np.arange(alignment.n_rows)
            yield from realign(alignment, place_rows(profile, alignment, rows, progress))

    def _ends(self, alignment: Alignment) -> Steps:
        if self.full_sequences:
            yield from ends.extend_ends(
                alignment, ends.read_full_sequences(self.full_sequences, alignment), *self.extend
            )
        choices = ends.trim_choices(alignment) if self.suggest_trims or self.trim_ends is not None else []
        for trim in choices if self.suggest_trims else ():
            span = f"{trim.columns.start + 1}-{trim.columns.stop}"
            click.echo(f"columns {span} keep {trim.n_whole} of {alignment.n_rows} rows whole", err=True)
        if self.trim_ends is not None:
            yield from keep_columns(alignment, ends.widest_trim(choices, alignment.n_rows, self.trim_ends).columns)


@click.command("filter")
@click.argument("source", metavar="IN")
@click.argument("target", metavar="OUT")
@click.option("--drop", metavar="NAME", multiple=True, help="Delete this sequence; without a range, all of that name.")
@click.option("--ranges", is_flag=True, help="Add /1-N to names without a range, so that trims keep their numbering.")
@click.option("--columns", type=Span(), help="Keep only these columns.")
@click.option("--full-sequences", metavar="FASTA", help="Fill the gaps at the rows' ends from their full sequences.")
@click.option(
    "--extend",
    type=(click.IntRange(0, 100_000),) * 2,
    default=(0, 0),
    metavar="LEFT RIGHT",
    help="With that, add this many columns.",
)
@click.option("--suggest-trims", is_flag=True, help="List trim points, with the rows that each keeps whole.")
@click.option("--trim-ends", type=_PERCENT, metavar="PERCENT", help="Trim until this many of the rows are whole.")
@click.option("--add", metavar="FASTA", help="Align these sequences to the profile HMM, and add them.")
@click.option("--search", metavar="FASTA", help="Add the domains that the profile finds in these.")
@click.option("--realign", is_flag=True, help="Align every row to the profile.")
@click.option("--hmm", metavar="FILE", help="The profile. Default: one built from the alignment.")
@click.option("--scores", metavar="FILE", help="Lines of a score and a name. Default: the profile's bit scores.")
@click.option("--min-score", type=float, metavar="SCORE", help="Remove rows that score less.")
@click.option("--max-identity", type=_PERCENT, metavar="PERCENT", help="Remove rows more identical to one that stays.")
@click.option("--drop-partial", is_flag=True, help="Remove rows with a gap in the first or last column.")
@click.option("--column-gaps", type=_PERCENT, metavar="PERCENT", help="Remove columns with at least this many gaps.")
@click.option("--row-gaps", type=_PERCENT, metavar="PERCENT", help="Remove rows with at least this many gaps.")
@click.option(
    "--outliers", type=_PERCENT, metavar="PERCENT", help="Remove rows less identical than this to all others."
)
@click.option("--reduce-to", type=click.IntRange(1), metavar="N", help="Keep N rows that are far apart.")
@click.option(
    "--conservation", type=(float, float), metavar="LOW HIGH", help="Remove columns with LOW < conservation <= HIGH."
)
@click.option("--drop-empty-columns", is_flag=True, help="Remove columns that have only gaps.")
@click.option("--weights", is_flag=True, help="Store position-based weights as #=GS WT.")
@click.option("--protect", metavar="NAME", multiple=True, help="No filter removes this sequence.")
@click.option("--protect-structures", is_flag=True, help="Nor any with a known structure.")
@click.option("--penalise-gaps", is_flag=True, help="A residue against a gap counts as a mismatch.")
@click.option("--explain", is_flag=True, help="Say why each row is removed.")
@atom_option
@format_option
@alignment_option
@alphabet_option
def filter_command(
    source: str,
    target: str,
    to: str | None,
    choice: str | None,
    alphabet: str | None,
    atom_folders: tuple[str, ...],
    **options: Any,
) -> None:
    """Remove rows and columns, in the order of the options below. Annotation follows, and nothing else changes."""
    recipe = _Recipe(**options)

    def edit(file: AlignmentFile) -> None:
        file.atom_files.given = atom_folders
        for record in file.records:
            try:
                remarks = perform(record.alignment, recipe.steps(record.alignment)).remarks
            except EditError as error:
                raise FormatError(source, record.layout.first_line, str(error)) from error
            for remark in remarks:
                warn(source, remark)

    def check_names() -> None:
        if unknown := [name for name in recipe.drop + recipe.protect if name not in recipe.found]:
            raise FormatError(source, None, f"there is no sequence {some(unknown)}")

    Rewriting(source, target, to, choice, alphabet).run(edit, finish=check_names)
