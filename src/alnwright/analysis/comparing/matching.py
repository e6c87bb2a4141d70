"""The rows, columns and residues of two versions of an alignment, each with its counterpart."""

from collections.abc import Hashable
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from alnwright.analysis.comparing import residues
from alnwright.analysis.comparing.columns import Votes, match_columns
from alnwright.analysis.comparing.residues import Block, Residues, ranges_joined
from alnwright.analysis.comparing.rows import match_rows
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.progress import Progress, paced
from alnwright.model.alignment import Alignment
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices, Mask, as_cells

_MOST_ALIGNED_VOTERS = 60


def inverse_of(partners: Indices, size: int) -> Indices:
    inverse = np.full(size, UNPLACED)
    placed = np.flatnonzero(partners != UNPLACED)
    inverse[partners[placed]] = placed
    return inverse


@dataclass(frozen=True, eq=False)
class Matching:
    """It holds until either alignment is edited. What has no counterpart has UNPLACED."""

    old: Alignment
    new: Alignment
    old_residues: Residues
    new_residues: Residues
    new_row: Indices
    """Of each old row."""
    new_column: Indices
    """Of each old column."""
    new_residue: Indices
    """Of each old residue, counting through all rows."""
    votes: Votes

    @cached_property
    def old_row(self) -> Indices:
        return inverse_of(self.new_row, self.new.n_rows)

    @cached_property
    def old_column(self) -> Indices:
        return inverse_of(self.new_column, self.new.n_columns)

    @cached_property
    def kept_rows(self) -> Indices:
        """The old rows that the new version has too."""
        return np.flatnonzero(self.new_row != UNPLACED)

    def places(self, old_row: int) -> Indices:
        """For each residue of the row, its new one counted within the row."""
        own = self.new_residue[self.old_residues.span(old_row)]
        return np.where(own == UNPLACED, UNPLACED, own - self.new_residues.starts[self.new_row[old_row]])

    @cached_property
    def _columns_before(self) -> Indices:
        return np.asarray(np.maximum.accumulate(np.r_[UNPLACED, self.new_column]) + 1)

    def seam(self, old_column: int) -> int:
        """The new column, or for one that is gone, the new column that stands where it would."""
        own = int(self.new_column[old_column])
        return int(self._columns_before[old_column]) if own == UNPLACED else own


def match(old: Alignment, new: Alignment, progress: Progress) -> Matching:
    before, after = Residues.of(old, progress), Residues.of(new, progress)
    new_row = match_rows(old.names, new.names, before, after)
    pairs = [(row, other) for row, other in enumerate(new_row.tolist()) if other != UNPLACED]
    new_residue, unsure = _first_guess(old, new, before, after, pairs, progress)
    votes = _votes(before, after, new_residue)
    keys = [
        cache(partial(_column_keys, old, new, before, after, new_row, with_tracks)) for with_tracks in (True, False)
    ]
    if unsure and len(pairs) > 1:  # Of two like residues, a row cannot tell which has gone with a column.
        is_common = np.repeat(new_row != UNPLACED, np.diff(before.starts))
        is_full = 2 * np.bincount(before.columns[is_common], minlength=old.n_columns) > len(pairs)
        for each in keys:
            votes = votes.favouring(each, is_full, len(pairs))
    new_column = match_columns(old.n_columns, new.n_columns, votes, len(pairs), list(keys))
    for row, other in paced(unsure, len(unsure), progress):
        own, theirs = before.span(row), after.span(other)
        wanted = new_column[before.columns[own]]
        places = residues.places_by_columns(before.text(row), after.text(other), wanted, after.columns[theirs])
        new_residue[own] = np.where(places == UNPLACED, UNPLACED, places + theirs.start)
    votes = _votes(before, after, new_residue) if unsure else votes
    return Matching(old, new, before, after, new_row, new_column, new_residue, votes)


def _first_guess(
    old: Alignment, new: Alignment, before: Residues, after: Residues, pairs: list[tuple[int, int]], progress: Progress
) -> tuple[Indices, list[tuple[int, int]]]:
    """The new residue of each old one, and the rows for which that must be thought over once the columns are known."""
    blocks: list[Block] = []
    unsure, changed_within = [], []
    for row, other in paced(pairs, len(pairs), progress):
        text, new_text = before.text(row), after.text(other)
        ranges = (None, None) if text == new_text else (split_name(old.names[row])[1], split_name(new.names[other])[1])
        block = residues.sure_block(text, new_text, *ranges)
        if block is None:
            unsure.append((row, other))
            block = residues.contained_block(text, new_text)
        own = [block] if block else residues.blocks_at_ends(as_cells(text), as_cells(new_text))
        if len(own) > 1 and sum(each.length for each in own) < min(len(text), len(new_text)):
            changed_within.append((row, other))
        start, new_start = before.span(row).start, after.span(other).start
        blocks += [Block(start + each.old, new_start + each.new, each.length) for each in own]
    starts, new_starts, lengths = np.array(blocks, np.int64).reshape(-1, 3).T
    new_residue = np.full(len(before.letters), UNPLACED)
    new_residue[ranges_joined(starts, lengths)] = ranges_joined(new_starts, lengths)
    for row, other in changed_within[:: 1 + len(changed_within) // _MOST_ALIGNED_VOTERS]:
        progress(1)
        text, new_text = before.text(row), after.text(other)
        if len(text) * len(new_text) <= residues.MOST_ALIGNED_CELLS:
            places = residues.aligned_places(as_cells(text), as_cells(new_text))
            new_residue[before.span(row)] = np.where(places == UNPLACED, UNPLACED, places + after.span(other).start)
    return new_residue, unsure


def _votes(before: Residues, after: Residues, new_residue: Indices) -> Votes:
    is_kept: Mask = new_residue != UNPLACED
    return Votes.of(before.columns[is_kept], after.columns[new_residue[is_kept]])


def _column_keys(
    old: Alignment, new: Alignment, before: Residues, after: Residues, new_row: Indices, with_tracks: bool
) -> tuple[list[Hashable], list[Hashable]]:
    """A checksum of what the common rows have in each column, and perhaps the common tracks' symbols."""
    weights = np.random.default_rng(0).integers(1, 2**20, old.n_rows) * (new_row != UNPLACED)
    new_weights = np.append(weights, 0)[inverse_of(new_row, new.n_rows)]
    tags = [tag for tag in old.column_tracks.labels if with_tracks and tag in new.column_tracks.labels]

    def keys_of(alignment: Alignment, own: Residues, by_row: Indices) -> list[Hashable]:
        terms = np.repeat(by_row, np.diff(own.starts)) * as_cells(own.letters)
        sums = np.bincount(own.columns, terms, alignment.n_columns).tolist()
        tracks = alignment.column_tracks
        return list(zip(sums, *(tracks.cells[tracks.labels.index(tag)].tolist() for tag in tags), strict=True))

    return keys_of(old, before, weights), keys_of(new, after, new_weights)
