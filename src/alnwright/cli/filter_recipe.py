"""What `alnwright filter` does to each alignment."""

from dataclasses import dataclass, field

import click
import numpy as np

from alnwright.analysis.curation import ends
from alnwright.analysis.curation.belvu_files import read_scores, scores_of_rows
from alnwright.analysis.curation.filter_rules import has_structure
from alnwright.analysis.curation.verdicts import FilterContext
from alnwright.analysis.profiles.hmm import build_hmm, read_hmm
from alnwright.analysis.profiles.paths import domains_in, read_entries
from alnwright.analysis.profiles.realigning import add_aligned, place_new_rows, place_rows, realign
from alnwright.analysis.statistics.weights import position_based_weights, store_weights
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.base.progress import Progress
from alnwright.base.wording import printable
from alnwright.cli.filter_options import ChosenFilters
from alnwright.cli.options import within
from alnwright.cli.progress import progress_bar
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.cuts import BY_NAMES
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import add_ranges, delete_rows
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices, Mask


@dataclass
class Recipe:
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
    filters: ChosenFilters
    weights: bool
    protect: tuple[str, ...]
    protect_structures: bool
    penalise_gaps: bool
    explain: bool
    _found_names: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        if self.scores and not any(filter.uses_scores for filter, _ in self.filters):
            raise click.UsageError("--scores needs --min-score.")
        if any(self.extend) and not self.full_sequences:
            raise click.UsageError("--extend needs --full-sequences.")
        self._scores = read_scores(self.scores) if self.scores else None
        self._hmm = read_hmm(self.hmm) if self.hmm else None

    @property
    def unknown_names(self) -> list[str]:
        """Those of --drop and --protect that no alignment has had so far."""
        return [name for name in self.drop + self.protect if name not in self._found_names]

    def steps(self, alignment: Alignment, atom_files: AtomFiles) -> Steps:
        # Names change with a trim, so what goes by name is settled first, by id.
        is_protected = self._named(alignment, self.protect)
        if self.protect_structures:
            is_protected |= has_structure(alignment)
        protected_ids = alignment.sequences.ids[is_protected]
        scores = None
        if self._scores is not None:
            values = scores_of_rows(alignment, self._scores).tolist()
            scores = dict(zip(alignment.sequences.ids.tolist(), values, strict=True))
        yield from delete_rows(alignment, np.flatnonzero(self._named(alignment, self.drop)))
        kept = within(self.columns, alignment.n_columns, "column")
        if self.ranges:
            yield from add_ranges(alignment, kept)
        if self.columns is not None:
            yield from keep_columns(alignment, kept, numbering=atom_files.numbering(alignment))
        if not alignment.n_rows or not alignment.n_columns:
            return
        yield from self._ends(alignment, atom_files)
        with progress_bar("Aligning") as progress:
            yield from self._with_profile(alignment, progress)
        yield from self._filtered(alignment, atom_files, protected_ids, scores)
        if self.weights:
            yield from store_weights(alignment, position_based_weights(alignment))

    def _named(self, alignment: Alignment, names: tuple[str, ...]) -> Mask:
        """By full name, or else every range of the sequence with that bare name."""
        exact = set(names).intersection(alignment.names)
        bare_names = set(names) - exact
        keys = [name if name in exact or not bare_names else split_name(name)[0] for name in alignment.names]
        is_named = np.array([key in exact or key in bare_names for key in keys], np.bool_)
        self._found_names.update(keys[row] for row in np.flatnonzero(is_named).tolist())
        return is_named

    def _ends(self, alignment: Alignment, atom_files: AtomFiles) -> Steps:
        if self.full_sequences:
            sequences = ends.read_full_sequences(self.full_sequences, alignment)
            yield from ends.extend_ends(alignment, sequences, *self.extend)
        if not self.suggest_trims and self.trim_ends is None:
            return
        choices = ends.trim_choices(alignment)
        if self.suggest_trims:
            for trim in choices:
                span = f"{trim.columns.start + 1}-{trim.columns.stop}"
                click.echo(f"columns {span} keep {trim.n_whole} of {alignment.n_rows} rows whole", err=True)
        if self.trim_ends is not None:
            kept = ends.widest_trim(choices, alignment.n_rows, self.trim_ends).columns
            yield from keep_columns(alignment, kept, numbering=atom_files.numbering(alignment))

    def _with_profile(self, alignment: Alignment, progress: Progress) -> Steps:
        for path, searches in ((self.add, False), (self.search, True)):
            if path:
                profile = self._hmm or build_hmm(alignment)
                entries = list(read_entries(path))
                if searches:
                    entries = domains_in(profile, entries, progress, alignment.names)
                yield from add_aligned(alignment, entries, place_new_rows(profile, alignment, entries, progress))
        if self.realign:
            profile = self._hmm or build_hmm(alignment)
            yield from realign(alignment, place_rows(profile, alignment, np.arange(alignment.n_rows), progress))

    def _filtered(
        self, alignment: Alignment, atom_files: AtomFiles, protected_ids: Indices, scores: dict[int, float] | None
    ) -> Steps:
        for filter, values in self.filters:
            ids = alignment.sequences.ids
            row_scores = None if scores is None else np.array([scores.get(item, 0) for item in ids.tolist()])
            is_protected = np.isin(ids, protected_ids)
            with progress_bar("Filtering") as progress:
                context = FilterContext(
                    alignment, is_protected, self.penalise_gaps, progress, scores=row_scores, hmm=self._hmm
                )
                verdict = filter.judge(context, *values)
            if self.explain:
                for row in verdict.rows.tolist():
                    click.echo(printable(f"removed {alignment.names[row]}: {verdict.reason(row)}"), err=True)
            numbering = BY_NAMES if filter.removes_rows else atom_files.numbering(alignment)
            yield from verdict.carry_out(alignment, numbering=numbering)
