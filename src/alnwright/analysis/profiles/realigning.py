"""Putting rows where a profile says. Match columns stay the columns they are, so their annotation stays with them."""

from collections.abc import Generator, Sequence
from dataclasses import dataclass, replace

import numpy as np

from alnwright.analysis.pairwise import UNPLACED, best_places
from alnwright.analysis.profiles.hmm import ProfileHmm, symbols_of
from alnwright.analysis.profiles.paths import Entry, Path, paths_of
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.layout.assembly import alignment_of
from alnwright.model.alignment import Alignment, Note
from alnwright.model.annotation.track_kinds import paired_tags
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.columns import delete_columns, empty_columns, insert_columns
from alnwright.model.edit.consensus import derive, set_column_track
from alnwright.model.edit.filling import gaps_for
from alnwright.model.edit.placing import make_room
from alnwright.model.edit.primitives import Edit, Steps, changed_cells
from alnwright.model.edit.rows import mark_stale
from alnwright.model.edit.tracks import set_residue_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import CHAIN_BREAK, TO_LOWER, TO_UPPER, TRACK_GAP, Cells, Indices

_MOST_VOTERS = 200


@dataclass(frozen=True, eq=False)
class RowPlacement:
    """Worked out away from the window; valid until the alignment is edited."""

    columns: Indices
    """For each match state its column, or UNPLACED if it needs a new one."""
    rows: Indices
    paths: list[Path]

    def moved(self, alignment: Alignment) -> list[Indices]:
        """For each row, which of its residues change their match column, or enter or leave one."""
        is_match = np.isin(np.arange(alignment.n_columns), self.columns)
        columns = np.append(self.columns, UNPLACED)
        found = []
        for row, path in zip(self.rows.tolist(), self.paths, strict=True):
            old = alignment.taken_columns(row)
            new = columns[path.states]
            found.append(np.flatnonzero(np.where(path.is_match, old != new, is_match[old])))
        return found


def _match_columns(profile: ProfileHmm, alignment: Alignment) -> Indices:
    """For a profile from a file: the columns in which most rows have the residues that it matches."""
    if profile.columns is not None:
        return profile.columns
    n_states = profile.hmm.M
    marked = alignment.marked_columns("RF")
    if marked is not None and marked.sum() == n_states:
        return np.flatnonzero(marked)
    sample = range(0, alignment.n_rows, 1 + alignment.n_rows // _MOST_VOTERS)
    voters = [row for row in sample if len(alignment.taken_columns(row))]
    votes = np.zeros((n_states, alignment.n_columns), np.int64)
    for row, path in zip(voters, paths_of(profile, [symbols_of(alignment, row) for row in voters]), strict=True):
        votes[path.states[path.is_match], alignment.taken_columns(row)[path.is_match]] += 1
    return best_places(np.arange(n_states), 4 * votes + 1, gap_costs=(0, 0))


def place_rows(
    profile: ProfileHmm, alignment: Alignment, rows: Indices, progress: Progress = no_progress
) -> RowPlacement:
    profile.check_suits(alignment.alphabet)
    sequences = {row: symbols_of(alignment, row) for row in rows.tolist()}
    sequences = {row: symbols for row, symbols in sequences.items() if len(symbols)}
    if not sequences:
        raise EditError("There are no residues to align.")
    if any(ord(CHAIN_BREAK) in symbols for symbols in sequences.values()):
        raise EditError("A profile knows nothing of chain breaks; align each chain in a file of its own.")
    return RowPlacement(
        columns=_match_columns(profile, alignment),
        rows=np.array(list(sequences)),
        paths=paths_of(profile, list(sequences.values()), progress),
    )


def place_new_rows(
    profile: ProfileHmm, alignment: Alignment, entries: Sequence[Entry], progress: Progress = no_progress
) -> RowPlacement:
    profile.check_suits(alignment.alphabet)
    paths = paths_of(profile, [entry.symbols for entry in entries], progress)
    return RowPlacement(_match_columns(profile, alignment), alignment.n_rows + np.arange(len(entries)), paths)


def add_aligned(alignment: Alignment, entries: Sequence[Entry], placement: RowPlacement) -> Steps:
    if not entries:
        yield "There was nothing to add."
        return
    added = alignment_of({str(number): b"-" * alignment.n_columns for number in range(len(entries))})
    added.sequences.labels = [entry.name for entry in entries]
    notes = {row: [Note(0, "DE", entry.description)] for row, entry in enumerate(entries) if entry.description}
    added = replace(added, notes={} if alignment.dot_is_residue else notes)
    yield from add_sequences(alignment, added, alignment.n_rows)
    yield from realign(alignment, placement)


def _widened(alignment: Alignment, placement: RowPlacement) -> Generator[Edit, None, Indices]:
    """Make room for every match state and insert. Returns the match columns, between -1 and the width."""
    columns = yield from make_room(alignment, placement.columns)
    edges = np.r_[-1, columns, alignment.n_columns]
    longest = np.zeros(len(edges) - 1, np.int64)
    for path in placement.paths:
        longest = np.maximum(longest, np.bincount(path.states[~path.is_match], minlength=len(longest)))
    lacking = np.maximum(longest - np.diff(edges) + 1, 0)
    if lacking.any():
        # In the middle of an insert, where HMMER leaves its gaps too.
        middles = np.r_[0, (edges[1:-2] + edges[2:-1] + 1) // 2, alignment.n_columns]
        yield insert_columns(alignment, np.repeat(middles, lacking))
    return np.asarray(edges + np.r_[0, np.cumsum(lacking)])


def _places(path: Path, edges: Indices) -> Indices:
    """Inserts are split between their two sides, except at the ends, where they lie against the match columns."""
    states = path.states[~path.is_match]
    insert_sizes = np.bincount(states)[states]
    ranks = np.arange(len(states)) - np.searchsorted(states, states)
    is_after_last_match = states == len(edges) - 2
    is_left = is_after_last_match | ((states > 0) & (ranks < insert_sizes // 2))
    places = edges[path.states + 1]
    places[~path.is_match] = np.where(is_left, edges[states] + 1 + ranks, edges[states + 1] - insert_sizes + ranks)
    return np.asarray(places)


def _moved_tracks(alignment: Alignment, rows: Indices, places: list[Indices]) -> Edit | None:
    tracks = alignment.residue_tracks
    positions, owners = tracks.owned_by(alignment.sequences.ids[rows])
    cells = np.full((len(positions), alignment.n_columns), TRACK_GAP, np.uint8)
    for line, position, owner in zip(cells, positions.tolist(), owners.tolist(), strict=True):
        own = tracks.cells[position, alignment.taken_columns(int(rows[owner]))]
        line[places[owner]] = np.where(own > 0, own, TRACK_GAP)
    return changed_cells(alignment, LineKind.RESIDUE_TRACKS, positions, 0, cells)


def _paired_columns(alignment: Alignment) -> list[int]:
    tracks = alignment.column_tracks
    paired = paired_tags(tracks.labels, alignment.alphabet)
    columns: list[int] = []
    for tag, cells in zip(tracks.labels, tracks.cells, strict=True):
        if tag in paired:
            columns += np.flatnonzero(parse_wuss(cells.tobytes()).partners != UNPAIRED).tolist()
    return columns


def realign(alignment: Alignment, placement: RowPlacement) -> Steps:
    n_filled_rows = np.count_nonzero(alignment.sequences.count(~alignment.is_gap))
    is_whole = len(placement.rows) >= n_filled_rows and all(
        len(alignment.taken_columns(row)) for row in placement.rows.tolist()
    )
    empty_before = np.zeros(0, np.int64) if is_whole else alignment.column_ids[empty_columns(alignment)]
    edges = yield from _widened(alignment, placement)
    is_match = np.isin(np.arange(alignment.n_columns), edges)
    places = [_places(path, edges) for path in placement.paths]
    is_pir = alignment.dot_is_residue
    gaps: Cells
    if is_whole and not is_pir:
        gaps = np.where(is_match, ord("-"), ord(".")).astype(np.uint8)
    else:
        gaps = gaps_for(alignment, slice(None))
    cells = np.tile(gaps, (len(places), 1))
    confidence = np.full((len(places), len(gaps)), TRACK_GAP, np.uint8)
    for line, (path, own) in enumerate(zip(placement.paths, places, strict=True)):
        cased = np.where(path.is_match, TO_UPPER[path.symbols], TO_LOWER[path.symbols])
        cells[line, own] = path.symbols if is_pir else cased
        confidence[line, own] = path.confidence
    yield _moved_tracks(alignment, placement.rows, places)
    yield changed_cells(alignment, LineKind.SEQUENCES, placement.rows, 0, cells)
    yield mark_stale(alignment)
    if not is_pir:
        marked = alignment.marked_columns("RF")
        if is_whole and (marked is None or not np.array_equal(marked, is_match)):
            yield from set_column_track(alignment, "RF", np.where(is_match, ord("x"), TRACK_GAP).astype(np.uint8))
        yield from set_residue_tracks(alignment, "PP", placement.rows, confidence)
        yield from derive(alignment, "PP_cons")
    spare = np.setdiff1d(empty_columns(alignment), [*edges, *_paired_columns(alignment)]).astype(np.int64)
    yield from delete_columns(alignment, spare[~np.isin(alignment.column_ids[spare], empty_before)])
