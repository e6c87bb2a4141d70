"""What a filter looks at, and what it decides."""

from collections.abc import Callable
from dataclasses import dataclass, field, replace

import numpy as np

from alnwright.analysis.profiles.profile import Profile
from alnwright.analysis.statistics.identity import PackedRows
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.column_losses import unspared
from alnwright.model.edit.columns import delete_columns, empty_columns
from alnwright.model.edit.cuts import BY_NAMES, Numbering
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import delete_rows
from alnwright.model.revision import Revision
from alnwright.model.symbols import Floats, Indices, Mask

Packings = dict[tuple[Revision, bool], PackedRows]
"""By the revision that was packed, and whether gaps are penalised."""


def _nothing() -> Indices:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Verdict:
    """The rows or the columns that a filter would remove. If it has both, the columns are empty without the rows."""

    reason: Callable[[int], str]
    """For one of the rows, or else of the columns."""
    rows: Indices = field(default_factory=_nothing)
    columns: Indices = field(default_factory=_nothing)
    n_spared: int = 0
    """How many more columns would go, but for their pairs or labels."""

    def carry_out(
        self,
        alignment: Alignment,
        tidy: bool = False,
        progress: Progress = no_progress,
        numbering: Numbering = BY_NAMES,
    ) -> Steps:
        """With `tidy`, all columns left empty go too."""
        if not tidy and not len(self.rows):
            return delete_columns(alignment, self.columns, progress, numbering)

        def steps() -> Steps:
            yield from delete_rows(alignment, self.rows)
            yield from delete_columns(alignment, self.columns, numbering=numbering)
            if tidy and len(empty := empty_columns(alignment)) < alignment.n_columns:
                yield from delete_columns(alignment, empty)

        return steps()


@dataclass(frozen=True, eq=False)
class FilterContext:
    """An alignment, with the choices that hold for any filter."""

    alignment: Alignment
    protected: Mask | bool = False
    """Rows that no filter removes."""
    penalise_gaps: bool = False
    progress: Progress = no_progress
    order: Indices | None = None
    """All rows from the top, if they are shown in another order than the file's."""
    ignore_gaps: bool = False
    """Whether conservation is taken over a column's residues alone."""
    scores: Floats | None = None
    """One for each row. Without them, the rows are scored with `hmm`, or else with the alignment's own profile."""
    hmm: Profile | None = None
    spare_pairs: bool = False
    """Whether no column goes that the consensus structure pairs."""
    spare_labels: bool = False
    """Whether no label goes that R2R's commands cite."""
    packings: Packings | None = None
    """Where a preview keeps the packed rows from one cutoff to the next."""

    @property
    def is_protected(self) -> Mask:
        return np.broadcast_to(self.protected, self.alignment.n_rows)

    def removing_rows(self, chosen: Mask, reason: Callable[[int], str]) -> Verdict:
        return Verdict(reason, np.flatnonzero(chosen & ~self.is_protected))

    def removing_columns(self, chosen: Indices, reason: Callable[[int], str]) -> Verdict:
        columns = unspared(self.alignment, chosen, self.spare_pairs, self.spare_labels)
        return Verdict(reason, columns=columns, n_spared=len(chosen) - len(columns))

    def with_emptied_columns(self, verdict: Verdict) -> Verdict:
        """A verdict on rows that also removes the columns in which the other rows have only gaps."""
        stays = np.ones(self.alignment.n_rows, np.bool_)
        stays[verdict.rows] = False
        empty = empty_columns(self.alignment, self.progress, stays)
        if len(empty) == self.alignment.n_columns:
            return verdict
        return replace(self.removing_columns(empty, verdict.reason), rows=verdict.rows)
