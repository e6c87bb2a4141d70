"""What a filter looks at, and what it decides."""

from collections.abc import Callable
from dataclasses import dataclass, field
from itertools import chain

import numpy as np

from alnwright.analysis.profiles.hmm import ProfileHmm
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, empty_columns
from alnwright.model.edit.cuts import BY_NAMES, Numbering
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import delete_rows
from alnwright.model.symbols import Floats, Indices, Mask


def _nothing() -> Indices:
    return np.zeros(0, np.int64)


@dataclass(frozen=True, eq=False)
class Verdict:
    """The rows or the columns that a filter would remove."""

    reason: Callable[[int], str]
    """For one of the rows, or of the columns."""
    rows: Indices = field(default_factory=_nothing)
    columns: Indices = field(default_factory=_nothing)

    def carry_out(
        self,
        alignment: Alignment,
        tidy: bool = False,
        progress: Progress = no_progress,
        numbering: Numbering = BY_NAMES,
    ) -> Steps:
        """With `tidy`, columns left empty go too."""

        def tidying() -> Steps:
            if not tidy:
                return
            empty = empty_columns(alignment)
            if len(empty) < alignment.n_columns:
                yield from delete_columns(alignment, empty)

        cutting = delete_columns(alignment, self.columns, progress, numbering)
        return chain(cutting, delete_rows(alignment, self.rows), tidying())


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
    hmm: ProfileHmm | None = None

    @property
    def is_protected(self) -> Mask:
        return np.broadcast_to(self.protected, self.alignment.n_rows)

    def removing_rows(self, chosen: Mask, reason: Callable[[int], str]) -> Verdict:
        return Verdict(reason, np.flatnonzero(chosen & ~self.is_protected))
