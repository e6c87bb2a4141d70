"""The rows, columns and residues of two versions of an alignment, each with its counterpart."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from functools import cache, cached_property, partial

import numpy as np

from alnwright.analysis.comparing import residues
from alnwright.analysis.comparing.columns import Votes, match_columns
from alnwright.analysis.comparing.residues import Residues, ranges_joined
from alnwright.analysis.comparing.rows import match_rows
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.progress import Progress, paced
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import LineMatrix
from alnwright.model.symbols import Indices, Mask, as_cells

_FEWEST_TELLING = 3
"""So many residues are not together in a column of each version by chance."""
_MOST_GUESSERS = 100
"""Of the rows that have changed within, so many are aligned to their old selves, to vote on the columns."""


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
    new_row = match_rows(before, after)
    new_residue, unsure = _sure_residues(before, after, new_row, progress)
    sums = cache(partial(_column_sums, old, new, before, after, new_row))
    has_only_lost_columns = bool(len(unsure)) and _is_subsequence(*sums()) and len(new_row) > 1
    guessers = unsure[:0] if has_only_lost_columns else unsure[:: 1 + len(unsure) // _MOST_GUESSERS]
    for row in paced(guessers.tolist(), len(guessers), progress):
        places = residues.guessed_places(before.text(row), after.text(new_row[row]))
        _place(new_residue, before.span(row), places, after.span(new_row[row]))
    n_rows = int(np.count_nonzero(new_row != UNPLACED))
    n_voters = n_rows - len(unsure) + len(guessers)
    votes = _votes(before, after, new_residue)
    keys = [partial(_column_keys, old, new, sums, with_tracks) for with_tracks in (True, False)]
    if len(unsure) and n_rows > 1:  # Of two like residues, a row cannot tell which has gone with a column.
        is_common = np.repeat(new_row != UNPLACED, np.diff(before.starts))
        fewest = 1 if has_only_lost_columns else min(_FEWEST_TELLING, n_rows)
        is_telling = np.bincount(before.columns[is_common], minlength=old.n_columns) >= fewest
        for each in keys:
            votes = votes.favouring(each, is_telling, n_rows)
    new_column = match_columns(old.n_columns, new.n_columns, votes, n_voters, list(keys))
    if len(unsure):
        puzzling = _place_by_columns(new_residue, before, after, unsure, new_row[unsure], new_column)
        for row in paced(puzzling.tolist(), len(puzzling), progress):
            own, theirs = before.span(row), after.span(new_row[row])
            texts = before.letters[own], after.letters[theirs]
            places = residues.places_by_columns(*texts, new_column[before.columns[own]], after.columns[theirs])
            _place(new_residue, own, places, theirs)
        votes = _votes(before, after, new_residue)
    return Matching(old, new, before, after, new_row, new_column, new_residue, votes)


def _is_subsequence(whole: list[float], part: list[float]) -> bool:
    rest = iter(whole)
    return all(each in rest for each in part)


def _place(new_residue: Indices, own: slice, places: Indices, theirs: slice) -> None:
    new_residue[own] = np.where(places == UNPLACED, UNPLACED, places + theirs.start)


def _sure_residues(before: Residues, after: Residues, new_row: Indices, progress: Progress) -> tuple[Indices, Indices]:
    """The new residue of each old one, and the old rows for which that cannot be told without the columns."""
    blocks, unsure = [], []
    for row, other in paced(enumerate(new_row.tolist()), len(new_row), progress):
        if other == UNPLACED:
            continue
        own, theirs = before.span(row), after.span(other)
        text, new_text = before.letters[own], after.letters[theirs]
        if text == new_text:
            blocks.append((own.start, theirs.start, len(text)))
        elif block := residues.common_block(text, new_text, before.regions[row][1], after.regions[other][1]):
            blocks.append((own.start + block.old, theirs.start + block.new, block.length))
        else:
            unsure.append(row)
    starts, new_starts, lengths = np.array(blocks, np.int64).reshape(-1, 3).T
    new_residue = np.full(len(before.letters), UNPLACED)
    new_residue[ranges_joined(starts, lengths)] = ranges_joined(new_starts, lengths)
    return new_residue, np.array(unsure, np.int64)


def _place_by_columns(
    new_residue: Indices, before: Residues, after: Residues, rows: Indices, others: Indices, new_column: Indices
) -> Indices:
    """All at once, since one cut column may change every row. Returns those that have not just lost or gained some."""
    lengths, new_lengths = np.diff(before.starts)[rows], np.diff(after.starts)[others]
    if not len(after.letters):
        new_residue[:] = UNPLACED
        return rows[:0]
    own = ranges_joined(before.starts[rows], lengths)
    width = int(max(after.columns.max(), new_column.max(initial=0))) + 2
    cells = np.repeat(width * np.arange(len(after.starts) - 1), np.diff(after.starts)) + after.columns
    wanted = np.repeat(width * others, lengths) + new_column[before.columns[own]]
    nearest = np.minimum(np.searchsorted(cells, wanted), len(cells) - 1)
    has_stayed = (cells[nearest] == wanted) & (as_cells(before.letters)[own] == as_cells(after.letters)[nearest])
    new_residue[own] = np.where(has_stayed, nearest, UNPLACED)
    n_stayed = np.diff(np.r_[0, np.cumsum(has_stayed)][np.r_[0, np.cumsum(lengths)]])
    return np.asarray(rows[n_stayed < np.minimum(lengths, new_lengths)])


def _votes(before: Residues, after: Residues, new_residue: Indices) -> Votes:
    is_kept: Mask = new_residue != UNPLACED
    return Votes.of(before.columns[is_kept], after.columns[new_residue[is_kept]])


def _column_sums(
    old: Alignment, new: Alignment, before: Residues, after: Residues, new_row: Indices
) -> tuple[list[float], list[float]]:
    """A checksum of what the common rows have in each column."""
    weights = np.random.default_rng(0).integers(1, 2**20, old.n_rows) * (new_row != UNPLACED)
    new_weights = np.append(weights, 0)[inverse_of(new_row, new.n_rows)]

    def sums_of(alignment: Alignment, own: Residues, by_row: Indices) -> list[float]:
        terms = np.repeat(by_row.astype(np.float64), np.diff(own.starts)) * as_cells(own.letters)
        return list(np.bincount(own.columns, terms, alignment.n_columns).tolist())

    return sums_of(old, before, weights), sums_of(new, after, new_weights)


def _column_keys(
    old: Alignment, new: Alignment, sums: Callable[[], tuple[list[float], list[float]]], with_tracks: bool
) -> tuple[list[Hashable], list[Hashable]]:
    tags = [tag for tag in old.column_tracks.labels if with_tracks and tag in new.column_tracks.labels]

    def keys_of(tracks: LineMatrix, own: list[float]) -> list[Hashable]:
        return list(zip(own, *(tracks.cells[tracks.labels.index(tag)].tolist() for tag in tags), strict=True))

    old_sums, new_sums = sums()
    return keys_of(old.column_tracks, old_sums), keys_of(new.column_tracks, new_sums)
