"""The two versions of one row, residue beside residue."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np

from alnwright.analysis.comparing.matching import Matching, inverse_of
from alnwright.analysis.pairwise import UNPLACED
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import TO_UPPER, Cells, Indices, Mask


@dataclass(frozen=True, eq=False)
class RowPair:
    """Each array has an entry for each residue of either version, in order. A column is UNPLACED where one lacks it."""

    matching: Matching
    old_row: int
    new_row: int
    old_columns: Indices
    new_columns: Indices

    @classmethod
    def of(cls, matching: Matching, old_row: int) -> "RowPair":
        new_row = int(matching.new_row[old_row])
        old = matching.old_residues.columns[matching.old_residues.span(old_row)].astype(np.int64)
        new = matching.new_residues.columns[matching.new_residues.span(new_row)].astype(np.int64)
        places = matching.places(old_row)
        new_of_old = np.append(new, UNPLACED)[places]
        origins = inverse_of(places, len(new))
        gained = np.flatnonzero(origins == UNPLACED)
        if not len(gained):
            return cls(matching, old_row, new_row, old, new_of_old)
        # A gained residue comes just before the next that is kept.
        before = np.minimum.accumulate(np.where(origins == UNPLACED, len(old), origins)[::-1])[::-1][gained]
        return cls(
            matching, old_row, new_row, np.insert(old, before, UNPLACED), np.insert(new_of_old, before, new[gained])
        )

    @cached_property
    def was_there(self) -> Mask:
        return np.asarray(self.old_columns != UNPLACED)

    @cached_property
    def is_there(self) -> Mask:
        return np.asarray(self.new_columns != UNPLACED)

    @cached_property
    def is_kept(self) -> Mask:
        return self.was_there & self.is_there

    @cached_property
    def old_symbols(self) -> Cells:
        return self._symbols(self.matching.old.sequences.cells[self.old_row], self.old_columns)

    @cached_property
    def new_symbols(self) -> Cells:
        return self._symbols(self.matching.new.sequences.cells[self.new_row], self.new_columns)

    @staticmethod
    def _symbols(cells: Cells, columns: Indices) -> Cells:
        return cells[columns] if len(cells) else np.zeros(len(columns), np.uint8)

    @cached_property
    def is_replaced(self) -> Mask:
        return np.asarray(self.is_kept & (TO_UPPER[self.old_symbols] != TO_UPPER[self.new_symbols]))

    @cached_property
    def has_moved(self) -> Mask:
        return np.asarray(self.is_kept & (np.append(self.matching.new_column, 0)[self.old_columns] != self.new_columns))

    @cached_property
    def inner(self) -> slice:
        """From the first residue that is kept to the last. Of a row that is replaced as a whole, all."""
        kept = np.flatnonzero(self.is_kept)
        if len(kept):
            return slice(int(kept[0]), int(kept[-1]) + 1)
        return slice(0, len(self.is_kept) if self.was_there.any() and self.is_there.any() else 0)

    @cached_property
    def is_at_end(self) -> Mask:
        at_end = np.ones(len(self.is_kept), np.bool_)
        at_end[self.inner] = False
        return at_end

    def name_with(self, is_present: Mask) -> str:
        """The new name, with the range that suits these residues."""
        old_span = split_name(self.matching.old.names[self.old_row])[1]
        name = self.matching.new.names[self.new_row]
        bare, span = split_name(name)
        if np.array_equal(is_present, self.is_there):
            return name
        if np.array_equal(is_present, self.was_there):
            return join_name(bare, old_span) if old_span else bare
        if span is None:
            return name
        gains = is_present.astype(np.int64) - self.is_there
        step = old_span.step if old_span and span.length == 1 else span.step
        start, end = (
            span.start - step * gains[: self.inner.start].sum(),
            span.end + step * gains[self.inner.stop :].sum(),
        )
        return join_name(bare, Range(int(start), int(end))) if min(start, end) > 0 else name
