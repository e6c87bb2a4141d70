"""What `alnwright filter` does to each alignment."""

from dataclasses import dataclass, field, replace

import click
import numpy as np

from alnwright.analysis.aligning.afresh import align_afresh, lay_out_afresh
from alnwright.analysis.aligning.aligners import choose_aligner
from alnwright.analysis.curation import ends
from alnwright.analysis.curation.filter_rules import has_structure
from alnwright.analysis.curation.growing import grow_ends, write_grown_ends
from alnwright.analysis.curation.verdicts import FilterContext
from alnwright.analysis.families.folder import FamilyFolder
from alnwright.analysis.families.score_files import read_score_file
from alnwright.analysis.profiles.choosing import profile_for, read_profile
from alnwright.analysis.profiles.cm import CovarianceModel
from alnwright.analysis.profiles.operations import addition, found_entries, realignment
from alnwright.analysis.profiles.paths import read_entries
from alnwright.analysis.profiles.placements import place_rows
from alnwright.analysis.profiles.profile import Profile, is_covariance_family
from alnwright.analysis.profiles.seeds import is_seed
from alnwright.analysis.statistics.weights import position_based_weights, store_weights
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.base.wording import counted, printable
from alnwright.cli.filter_options import ChosenFilters
from alnwright.cli.options import within
from alnwright.cli.progress import progress_bar
from alnwright.formats.format import Format
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.cuts import BY_NAMES
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.reference import follow_rf
from alnwright.model.edit.rows import add_ranges, delete_rows
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices, Mask
from alnwright.motifs.anchoring import line_up
from alnwright.motifs.overlay import HitSource, Overlay


@dataclass
class Recipe:
    """The options, applied to one alignment after another."""

    drop: tuple[str, ...]
    ranges: bool
    columns: range | None
    full_sequences: str | None
    extend: tuple[int, int]
    grow: tuple[int, int]
    max_pad: int | None
    align_afresh: bool
    block: range | None
    aligner: str | None
    anchor: int | None
    hit_source: HitSource | None
    trim_ends: float | None
    suggest_trims: bool
    add: str | None
    search: str | None
    realign: bool
    as_seed: bool | None
    hmm: str | None
    scores: str | None
    filters: ChosenFilters
    weights: bool
    follow_rf: bool
    protect: tuple[str, ...]
    protect_structures: bool
    spare_pairs: bool
    spare_labels: bool
    penalise_gaps: bool
    explain: bool
    _found_names: set[str] = field(default_factory=set)

    def __post_init__(self) -> None:
        if self.scores and not any(filter.uses_scores for filter, _ in self.filters):
            raise click.UsageError("--scores needs --min-score.")
        of_ends = {"--extend": any(self.extend), "--grow": any(self.grow), "--max-pad": self.max_pad is not None}
        for flag, is_given in of_ends.items():
            if is_given and not self.full_sequences:
                raise click.UsageError(f"{flag} needs --full-sequences.")
        if any(self.extend) and any(self.grow):
            raise click.UsageError("Give --extend or --grow, not both.")
        if self.block is not None and not self.align_afresh:
            raise click.UsageError("--block needs --align-afresh.")
        if self.aligner and not (self.align_afresh or any(self.grow)):
            raise click.UsageError("--aligner needs --align-afresh or --grow.")
        if self.as_seed is not None and not (self.add or self.search or self.realign):
            raise click.UsageError("--as-seed and --as-hmmalign need --add, --search or --realign.")
        if (self.anchor is None) != (self.hit_source is None):
            raise click.UsageError("--anchor needs --motifs or --hits, and they are for --anchor.")
        self._scores = read_score_file(self.scores) if self.scores else None
        self._hmm = read_profile(self.hmm) if self.hmm else None
        self._model_before_adding: Profile | None = None

    @property
    def unknown_names(self) -> list[str]:
        """Those of --drop and --protect that no alignment has had so far."""
        return [name for name in self.drop + self.protect if name not in self._found_names]

    def steps(self, alignment: Alignment, format: Format, atom_files: AtomFiles, folder: FamilyFolder | None) -> Steps:
        self._model_before_adding = None
        # Names change with a trim, so what goes by name is settled first, by id.
        is_protected = self._named(alignment, self.protect)
        if self.protect_structures:
            is_protected |= has_structure(alignment)
        protected_ids = alignment.sequences.ids[is_protected]
        scores = None
        if self._scores is not None:
            values = self._scores.of_rows(alignment).tolist()
            scores = dict(zip(alignment.sequences.ids.tolist(), values, strict=True))
        yield from delete_rows(alignment, np.flatnonzero(self._named(alignment, self.drop)))
        kept = within(self.columns, alignment.n_columns, "column")
        if self.ranges:
            yield from add_ranges(alignment, kept)
        if self.columns is not None:
            yield from keep_columns(alignment, kept, numbering=atom_files.numbering(alignment))
        if not alignment.n_rows or not alignment.n_columns:
            return
        with progress_bar("Aligning") as progress:
            yield from self._extended(alignment, progress)
            yield from self._afresh(alignment, progress)
            yield from self._lined_up(alignment, progress)
        yield from self._trimmed(alignment, atom_files)
        as_seed = is_seed(alignment, format) if self.as_seed is None else self.as_seed
        with progress_bar("Aligning") as progress:
            yield from self._with_profile(alignment, folder, as_seed, progress)
        yield from self._filtered(alignment, folder, atom_files, protected_ids, scores)
        if self.weights:
            yield from store_weights(alignment, position_based_weights(alignment))
        if self.follow_rf:
            yield from follow_rf(alignment)

    def _named(self, alignment: Alignment, names: tuple[str, ...]) -> Mask:
        """By full name, or else every range of the sequence with that bare name."""
        exact = set(names).intersection(alignment.names)
        bare_names = set(names) - exact
        keys = [name if name in exact or not bare_names else split_name(name)[0] for name in alignment.names]
        is_named = np.array([key in exact or key in bare_names for key in keys], np.bool_)
        self._found_names.update(keys[row] for row in np.flatnonzero(is_named).tolist())
        return is_named

    def _extended(self, alignment: Alignment, progress: Progress) -> Steps:
        if not self.full_sequences:
            return
        sequences = ends.read_full_sequences(self.full_sequences, alignment)
        if any(self.grow):
            grown = grow_ends(alignment, sequences, self.grow, choose_aligner(self.aligner), progress)
            yield from write_grown_ends(alignment, sequences, grown, self.max_pad or 0)
        else:
            yield from ends.extend_ends(alignment, sequences, *self.extend, self.max_pad)

    def _afresh(self, alignment: Alignment, progress: Progress) -> Steps:
        if self.align_afresh:
            columns = within(self.block, alignment.n_columns, "column")
            fresh = align_afresh(
                choose_aligner(self.aligner), alignment, np.arange(alignment.n_rows), columns, progress
            )
            yield from lay_out_afresh(alignment, fresh)

    def _lined_up(self, alignment: Alignment, progress: Progress) -> Steps:
        if self.hit_source and self.anchor:
            overlay = Overlay.of(self.hit_source, alignment, progress)
            if self.anchor not in overlay.motifs:
                raise EditError(
                    f"There is no motif {self.anchor}; the file has {counted(len(overlay.motifs), 'motif')}."
                )
            yield overlay.doubts() or None
            yield from line_up(alignment, overlay.shown(), self.anchor)

    def _trimmed(self, alignment: Alignment, atom_files: AtomFiles) -> Steps:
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

    def _with_profile(
        self, alignment: Alignment, folder: FamilyFolder | None, as_seed: bool, progress: Progress
    ) -> Steps:
        for path, searches in ((self.add, False), (self.search, True)):
            if path:
                entries = list(read_entries(path))
                profile = profile_for(alignment, self._hmm, folder, progress)
                if isinstance(profile, CovarianceModel) and not self._model_before_adding:
                    # One built afterwards would have learnt a wrong row, and score it well.
                    self._model_before_adding = replace(profile, remark="")
                if searches:
                    entries = found_entries(alignment, profile.domains(entries, progress), as_seed)
                    profile = replace(profile, remark=profile.search_remark)
                yield from addition(profile, alignment, entries, as_seed, progress).steps
        if self.realign:
            profile = profile_for(alignment, self._hmm, folder, progress)
            placement = place_rows(profile, alignment, np.arange(alignment.n_rows), progress)
            yield from realignment(alignment, placement, as_seed, progress, is_previewed=False).steps

    def _filtered(
        self,
        alignment: Alignment,
        folder: FamilyFolder | None,
        atom_files: AtomFiles,
        protected_ids: Indices,
        scores: dict[int, float] | None,
    ) -> Steps:
        for filter, values in self.filters:
            ids = alignment.sequences.ids
            row_scores = None if scores is None else np.array([scores.get(item, 0) for item in ids.tolist()])
            is_protected = np.isin(ids, protected_ids)
            with progress_bar("Filtering") as progress:
                profile = None
                if filter.uses_scores and scores is None:
                    profile = self._model_before_adding or profile_for(alignment, self._hmm, folder, progress)
                    yield profile.remark or None
                context = FilterContext(
                    alignment,
                    is_protected,
                    self.penalise_gaps,
                    progress,
                    scores=row_scores,
                    hmm=profile,
                    spare_pairs=self.spare_pairs,
                    spare_labels=self.spare_labels,
                )
                verdict = filter.judge(context, *values)
            if profile and not isinstance(profile, CovarianceModel) and is_covariance_family(alignment):
                removed = f"Removed {len(verdict.rows):,} of {counted(alignment.n_rows, 'sequence')}"
                yield f"{removed} by the HMM's scores, which are mostly lower than a covariance model's."
            if filter.uses_scores and row_scores is not None:
                n_unscored = int(np.isnan(row_scores[verdict.rows]).sum())
                if n_unscored:
                    yield f"Removed {counted(n_unscored, 'sequence')} without a score, which counts as 0."
            if self.explain:
                for row in verdict.rows.tolist():
                    click.echo(printable(f"removed {alignment.names[row]}: {verdict.reason(row)}"), err=True)
            numbering = BY_NAMES if filter.removes_rows else atom_files.numbering(alignment)
            yield from verdict.carry_out(alignment, numbering=numbering)
