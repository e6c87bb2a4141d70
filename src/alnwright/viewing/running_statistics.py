"""The counts behind colours and plots, kept up to date through edits where that is cheaper than counting again."""

import numpy as np

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.pair_support import PairSupport
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import BasePairs
from alnwright.model.edit.primitives import SetCells
from alnwright.model.symbols import Cells, Floats, Indices

_MOST_CELLS = 2_000_000
"""Counting more within one operation would be felt, and is left to the background."""


class RunningStatistics:
    """Owns the column counts and the base pair counts of one alignment. Where it cannot keep up, it drops them."""

    def __init__(
        self, column_counts: ColumnCounts | None = None, support: PairSupport | None = None, is_weighted: bool = False
    ) -> None:
        self.column_counts = column_counts
        self._support = support
        self._is_weighted = is_weighted
        self._n_counted = 0

    @classmethod
    def of(
        cls,
        alignment: Alignment,
        base_pairs: BasePairs | None = None,
        weights: Floats | None = None,
        progress: Progress = no_progress,
    ) -> "RunningStatistics":
        column_counts = ColumnCounts.of(alignment.sequences, weights, progress)
        support = PairSupport.of(alignment.sequences, base_pairs.partners) if base_pairs else None
        return cls(column_counts, support, weights is not None)

    def pair_support(self, alignment: Alignment, base_pairs: BasePairs) -> PairSupport | None:
        if self.column_counts is None:
            return None
        if self._support is None:
            self._support = PairSupport.of(alignment.sequences, base_pairs.partners)
        elif not np.array_equal(self._support.partners, base_pairs.partners):
            self._support = self._support.for_partners(alignment.sequences, base_pairs.partners)
        return self._support

    def begin_operation(self) -> None:
        self._n_counted = 0

    def _charge_for(self, cells: Cells) -> None:
        self._n_counted += cells.size
        if self._n_counted > _MOST_CELLS:
            self.column_counts = self._support = None

    def follow_cells(self, alignment: Alignment, edit: SetCells, before: Cells) -> None:
        self._charge_for(before)
        window = slice(edit.start, edit.start + before.shape[1])
        # Weighted counts stay as they are until they have been made again.
        if self.column_counts and not self._is_weighted:
            self.column_counts.at(window).add(before, -1)
            self.column_counts.at(window).add(edit.cells)
        if self._support:
            rows = alignment.sequences.cells[edit.positions]
            self._charge_for(rows)
        if self._support:
            self._support.add(rows)
            rows[:, window] = before
            self._support.add(rows, -1)

    def follow_rows(self, alignment: Alignment, cells: Cells, sign: int) -> None:
        """Rows have come, or with a `sign` of -1 gone."""
        if self._is_weighted:
            self.column_counts = self._support = None
        self._charge_for(cells)
        if self.column_counts:
            self.column_counts = ColumnCounts(self.column_counts.counts, alignment.n_rows)
            self.column_counts.add(cells, sign)
        if self._support:
            self._support.add(cells, sign)

    def follow_new_columns(self, alignment: Alignment, columns: Indices, cells: Cells, places: Indices) -> None:
        """`places` has the new number of each old column."""
        self._charge_for(cells)
        if self.column_counts:
            self.column_counts = self.column_counts.with_columns(columns, cells)
        if self._support:
            self._support = self._support.renumbered(places, alignment.n_columns)

    def follow_lost_columns(self, alignment: Alignment, columns: Indices, places: Indices) -> None:
        if self.column_counts:
            self.column_counts = self.column_counts.without(columns)
        if self._support:
            self._support = self._support.without(columns).renumbered(places, alignment.n_columns)
