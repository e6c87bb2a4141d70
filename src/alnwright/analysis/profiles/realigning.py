"""Laying rows out as hmmalign does. Match columns stay the columns they are, so their annotation stays with them."""

from collections.abc import Generator, Sequence
from dataclasses import replace

import numpy as np

from alnwright.analysis.profiles.paths import Entry, Path
from alnwright.analysis.profiles.placements import RowPlacement
from alnwright.analysis.profiles.profile import is_structural_rna
from alnwright.formats.layout.assembly import alignment_of
from alnwright.model.alignment import Alignment, Note
from alnwright.model.annotation.databases import RFAM
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.columns import delete_columns, empty_columns, insert_columns
from alnwright.model.edit.consensus import derive, set_column_track
from alnwright.model.edit.filling import gaps_for
from alnwright.model.edit.moves import moved_tracks, paired_columns
from alnwright.model.edit.placing import make_room
from alnwright.model.edit.primitives import Edit, Steps, changed_cells
from alnwright.model.edit.rows import mark_stale
from alnwright.model.edit.tracks import set_residue_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import TO_LOWER, TO_UPPER, TRACK_GAP, Cells, Indices, Mask


def add_empty_rows(alignment: Alignment, entries: Sequence[Entry], gaps: Cells, is_described: bool) -> Steps:
    added = alignment_of({str(number): gaps.tobytes() for number in range(len(entries))})
    added.sequences.labels = [entry.name for entry in entries]
    notes = {row: [Note(0, "DE", entry.description)] for row, entry in enumerate(entries) if entry.description}
    return add_sequences(alignment, replace(added, notes=notes if is_described else {}), alignment.n_rows)


def add_aligned(alignment: Alignment, entries: Sequence[Entry], placement: RowPlacement) -> Steps:
    if not entries:
        yield "There was nothing to add."
        return
    dashes = np.full(alignment.n_columns, ord("-"), np.uint8)
    yield from add_empty_rows(alignment, entries, dashes, is_described=not alignment.dot_is_residue)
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


def _reference(alignment: Alignment, is_match: Mask) -> Cells:
    """In an RNA's RF, the columns that stay consensus keep their bases."""
    cells = np.where(is_match, ord("x"), TRACK_GAP).astype(np.uint8)
    marked = alignment.marked_columns("RF")
    if marked is not None and is_structural_rna(alignment):
        tracks = alignment.column_tracks
        cells[marked & is_match] = tracks.cells[tracks.labels.index("RF"), marked & is_match]
    return cells


def realign(alignment: Alignment, placement: RowPlacement) -> Steps:
    is_filled = alignment.sequences.count(~alignment.is_gap) > 0
    is_whole = len(placement.rows) >= np.count_nonzero(is_filled) and bool(is_filled[placement.rows].all())
    empty_before = np.zeros(0, np.int64) if is_whole else alignment.column_ids[empty_columns(alignment)]
    allows_empty_columns = alignment.database is not RFAM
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
    yield moved_tracks(alignment, placement.rows, places)
    yield changed_cells(alignment, LineKind.SEQUENCES, placement.rows, 0, cells)
    yield mark_stale(alignment)
    if not is_pir:
        marked = alignment.marked_columns("RF")
        if is_whole and (marked is None or not np.array_equal(marked, is_match)):
            yield from set_column_track(alignment, "RF", _reference(alignment, is_match))
        yield from set_residue_tracks(alignment, "PP", placement.rows, confidence)
        yield from derive(alignment, "PP_cons")
    spared = [*edges, *paired_columns(alignment)] if allows_empty_columns else []
    spare = np.setdiff1d(empty_columns(alignment), spared).astype(np.int64)
    yield from delete_columns(alignment, spare[~np.isin(alignment.column_ids[spare], empty_before)])
