"""Edits that give rows and columns of the new version what the old one had."""

from collections.abc import Generator, Iterable
from dataclasses import dataclass, replace

import numpy as np

from alnwright.analysis.comparing.matching import Matching
from alnwright.analysis.comparing.row_pair import RowPair
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL, track_kind_for
from alnwright.model.edit.columns import insert_columns
from alnwright.model.edit.filling import gaps_for, usual_gap
from alnwright.model.edit.primitives import Edit, Steps, changed_cells
from alnwright.model.edit.rows import insert_rows, mark_stale, rename_rows
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices, Mask


def paired_by_tag(old: LineMatrix, new: LineMatrix, olds: Iterable[int], news: Iterable[int]) -> dict[int, int]:
    """By the position of each old track, that of the new one. Where a tag is repeated, the first with the first."""
    waiting = list(news)
    pairs = {}
    for position in olds:
        partner = next((other for other in waiting if new.labels[other] == old.labels[position]), None)
        if partner is not None:
            waiting.remove(partner)
            pairs[position] = partner
    return pairs


def common_column_tracks(matching: Matching) -> dict[int, int]:
    old, new = matching.old.column_tracks, matching.new.column_tracks
    return paired_by_tag(old, new, range(len(old)), range(len(new)))


@dataclass(frozen=True, eq=False)
class Widened:
    """Where the columns of both versions are, once some old ones have been brought back."""

    of_old: Indices
    of_new: Indices


def restore_columns(matching: Matching, wanted: Indices) -> Generator[Edit | None, None, Widened]:
    """Those of the old columns that are gone, with their gaps and their tracks, but for brackets."""
    old, new = matching.old, matching.new
    gone = np.unique(wanted[matching.new_column[wanted] == UNPLACED])
    seams = np.array([matching.seam(column) for column in gone.tolist()], np.int64)
    of_new = np.arange(new.n_columns) + np.searchsorted(seams, np.arange(new.n_columns), side="right")
    of_old = np.append(of_new, UNPLACED)[matching.new_column]
    of_old[gone] = seams + np.arange(len(gone))
    if not len(gone):
        return Widened(of_old, of_new)
    tracks = common_column_tracks(matching)
    yield insert_columns(new, seams)
    rows = matching.new_row[matching.kept_rows]
    cells = new.sequences.cells[rows]
    gaps = old.sequences.cells[np.ix_(matching.kept_rows, gone)]
    present = cells[:, of_old[gone]]
    cells[:, of_old[gone]] = np.where(
        old.is_gap[gaps] & new.is_gap[gaps] & (gaps != PAD) & (present != PAD), gaps, present
    )
    yield changed_cells(new, LineKind.SEQUENCES, rows, 0, cells)
    for position, other in tracks.items():
        symbols = old.column_tracks.cells[position, gone]
        is_bracket = IS_PAIR_SYMBOL[symbols] & track_kind_for(old.column_tracks.labels[position], old.alphabet).paired
        line = new.column_tracks.cells[other].copy()
        line[of_old[gone]] = np.where(is_bracket, TRACK_GAP, symbols)
        yield write_line(new, LineKind.COLUMN_TRACKS, other, line)
    return Widened(of_old, of_new)


def without_holes(lines: Cells, gap: int) -> Cells:
    """A line may be short, but must have text up to its end."""
    is_within = np.logical_or.accumulate(lines[:, ::-1] != PAD, axis=1)[:, ::-1]
    return np.where(is_within & (lines == PAD), np.uint8(gap), lines)


def write_line(alignment: Alignment, line_kind: LineKind, position: int, line: Cells) -> Edit | None:
    return changed_cells(alignment, line_kind, np.array([position]), 0, without_holes(line[np.newaxis], TRACK_GAP))


@dataclass(frozen=True, eq=False)
class Undoing:
    """What is to be taken back in one row."""

    pair: RowPair
    placed: Mask
    """The residues that return to their old column, or come back, or go."""
    spelled: Mask | bool = False
    """Those that get their old letter."""

    @property
    def is_present(self) -> Mask:
        return np.where(self.placed, self.pair.was_there, self.pair.is_there)

    def joined(self, other: "Undoing") -> "Undoing":
        return Undoing(self.pair, self.placed | other.placed, self.spelled | other.spelled)

    def with_those_in_the_way(self) -> "Undoing":
        """Residues must stay in their order, so those that stand where the others return to are taken back too."""
        pair, matching = self.pair, self.pair.matching
        # A column that is gone lies just before its seam.
        old = np.array(
            [
                2 * matching.seam(column) - int(matching.new_column[column] == UNPLACED) if column != UNPLACED else 0
                for column in pair.old_columns.tolist()
            ]
        )
        undoing = self
        while True:
            present = np.flatnonzero(undoing.is_present)
            is_placed = undoing.placed[present]
            places = np.where(is_placed, old[present], 2 * pair.new_columns[present])
            clashes = np.flatnonzero((np.diff(places) <= 0) & (is_placed[:-1] != is_placed[1:]))
            if not len(clashes):
                return undoing
            placed = undoing.placed.copy()
            placed[present[np.r_[clashes, clashes + 1]]] = True
            undoing = replace(undoing, placed=placed)


def restore_residues(
    matching: Matching, asked: list[Undoing], columns: Indices | None = None
) -> Generator[Edit | str | None, None, Widened]:
    """`columns` are old ones to bring back, besides those that the residues need."""
    old, new = matching.old, matching.new
    undoings = [each.with_those_in_the_way() for each in asked]
    hindered = [
        new.names[each.pair.new_row]
        for each, first in zip(undoings, asked, strict=True)
        if (each.placed != first.placed).any()
    ]
    symbols = [_symbols_after(each) for each in undoings]  # Before the columns change under them.
    needed = [each.pair.old_columns[each.placed & each.pair.was_there] for each in undoings]
    widened = yield from restore_columns(
        matching, np.concatenate([np.zeros(0, np.int64) if columns is None else columns, *needed])
    )
    rows = np.array([each.pair.new_row for each in undoings], np.int64)
    cells = new.sequences.cells[rows]
    gaps = gaps_for(new, slice(None))
    tracks = new.residue_tracks
    positions, _ = tracks.owned_by(new.sequences.ids[rows])
    track_cells = tracks.cells[positions]
    old_tracks, new_tracks = by_owner(old.residue_tracks), by_owner(tracks)
    lines = dict(zip(positions.tolist(), track_cells, strict=True))
    for line, undoing, own_symbols in zip(cells, undoings, symbols, strict=True):
        pair, is_present = undoing.pair, undoing.is_present
        now = np.append(widened.of_new, UNPLACED)[pair.new_columns]
        then = np.where(undoing.placed, np.append(widened.of_old, UNPLACED)[pair.old_columns], now)
        vacated = now[pair.is_there]
        line[vacated] = _gaps_of(matching, pair.old_row, widened, gaps)[vacated]
        line[then[is_present]] = own_symbols[is_present]
        own = new_tracks.get(new.row_id(pair.new_row), [])
        former = paired_by_tag(tracks, old.residue_tracks, own, old_tracks.get(old.row_id(pair.old_row), []))
        for position in own:
            before = old.residue_tracks.cells[former[position], pair.old_columns] if position in former else TRACK_GAP
            marks = np.where(pair.is_there, lines[position][now], before)
            lines[position][vacated] = TRACK_GAP
            lines[position][then[is_present]] = marks[is_present]
    yield changed_cells(new, LineKind.RESIDUE_TRACKS, positions, 0, without_holes(track_cells, TRACK_GAP))
    yield changed_cells(new, LineKind.SEQUENCES, rows, 0, without_holes(cells, usual_gap(new)))
    names = {each.pair.new_row: each.pair.name_with(each.is_present) for each in undoings}
    yield from rename_rows(new, {row: name for row, name in names.items() if name != new.names[row]})
    yield mark_stale(new)
    if hindered:
        yield f"Residues that were in the way went back too, in {some(hindered)}."
    return widened


def by_owner(tracks: LineMatrix) -> dict[int, list[int]]:
    positions: dict[int, list[int]] = {}
    for position, owner in enumerate(tracks.owners.tolist()):
        positions.setdefault(owner, []).append(position)
    return positions


def _symbols_after(undoing: Undoing) -> Cells:
    pair = undoing.pair
    # One that returns to its column gets its old case too.
    is_as_before = undoing.spelled | (undoing.placed & ~pair.is_replaced)
    return np.where(is_as_before, pair.old_symbols, pair.new_symbols)


def _gaps_of(matching: Matching, old_row: int, widened: Widened, usual: Cells) -> Cells:
    """For each column the gap symbol that the row had there, or else the usual one."""
    before = matching.old.sequences.cells[old_row]
    has_gap = matching.old.is_gap[before] & matching.new.is_gap[before] & (widened.of_old != UNPLACED)
    gaps = usual.copy()
    gaps[widened.of_old[has_gap]] = before[has_gap]
    return gaps


def restore_row(matching: Matching, row: int, position: int) -> Steps:
    """Cut to the present ends, as it would be had it never gone."""
    old, new = matching.old, matching.new
    taken = old.taken_columns(row)
    staying = np.flatnonzero(matching.new_column != UNPLACED)
    within = np.flatnonzero((taken >= staying.min(initial=old.n_columns)) & (taken <= staying.max(initial=-1)))
    kept = within if len(within) else np.arange(len(taken))
    n_columns = new.n_columns
    widened = yield from restore_columns(matching, taken[kept])
    present = np.flatnonzero(widened.of_old != UNPLACED)
    matrices = {kind: LineMatrix.empty(new.n_columns) for kind in LineKind}
    for kind, positions in ((LineKind.SEQUENCES, np.array([row])), (LineKind.RESIDUE_TRACKS, old.tracks_of(row))):
        lines = old.matrices[kind].take(positions)
        cells = np.full((len(lines), new.n_columns), TRACK_GAP, np.uint8)
        if kind is LineKind.SEQUENCES:
            cells[:] = _gaps_of(matching, row, widened, gaps_for(new, slice(None)))
            cells[0, widened.of_old[taken[kept]]] = lines.cells[0, taken[kept]]
        else:
            cells[:, widened.of_old[present]] = lines.cells[:, present]
        matrices[kind] = replace(
            lines, cells=without_holes(cells, usual_gap(new) if kind is LineKind.SEQUENCES else TRACK_GAP)
        )
    name = old.names[row]
    bare, span = split_name(name)
    if span and len(kept) < len(taken):
        name = join_name(bare, Range(span.number(int(kept[0])), span.number(int(kept[-1]))))
    yield from insert_rows(new, position, replace(old, matrices=matrices), [name])
    if new.n_columns > n_columns:
        yield f"It has brought back {counted(new.n_columns - n_columns, 'column')} for its residues."
