"""Fitting rows into an RNA seed.

Each residue stands exactly where the model has it, since one that gave way would break its pair. Rows need not reach
the ends, and none is cut. Columns are added only for inserts that the present ones cannot hold.
"""

from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.analysis.profiles.fitting import chosen_columns, emptiest_seam
from alnwright.analysis.profiles.paths import Entry
from alnwright.analysis.profiles.placements import RowPlacement
from alnwright.analysis.profiles.searching import subsequence
from alnwright.analysis.profiles.seeds import SeedFit, residue_counts
from alnwright.base.progress import Progress, no_progress, paced
from alnwright.base.wording import some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.moves import Moves
from alnwright.model.ranges import Range, split_name
from alnwright.model.symbols import Floats, Indices

_FEW_UNMATCHED = 20


def fit_rna_rows(alignment: Alignment, placement: RowPlacement, progress: Progress = no_progress) -> SeedFit:
    """A slot is the stretch before a match column, or after the last. A state without a column counts as an insert."""
    if placement.is_local:  # Or the outermost consensus columns would be left empty, and go.
        placement = replace(
            placement, paths=[path.with_ends_matched(len(placement.columns)) for path in placement.paths]
        )
    has_column = placement.columns != UNPLACED
    slot_of_state = np.r_[0, np.cumsum(has_column)]
    edges = np.r_[-1, placement.columns[has_column], alignment.n_columns]
    is_placed = np.append(has_column, False)
    matches = [path.is_match & is_placed[path.states] for path in placement.paths]
    longest = np.zeros(len(edges) - 1, np.int64)
    for path, is_match in zip(placement.paths, matches, strict=True):
        longest = np.maximum(longest, np.bincount(slot_of_state[path.states[~is_match]], minlength=len(longest)))
    occupancy = residue_counts(alignment) / alignment.n_rows
    moves = Moves(placement.rows, [], _columns_to_add(longest, edges, occupancy))
    occupancy = np.insert(occupancy, moves.added, 0)
    edges = moves.shifted(edges)
    rows = zip(placement.rows.tolist(), placement.paths, matches, strict=True)
    for row, path, is_match in paced(rows, len(matches), progress):
        slots = slot_of_state[path.states]
        places = edges[slots + 1]
        old = moves.shifted(alignment.taken_columns(row)) if row < alignment.n_rows else None
        for slot in np.unique(slots[~is_match]).tolist():
            residues = np.flatnonzero((slots == slot) & ~is_match)
            free = np.arange(edges[slot] + 1, edges[slot + 1])
            if old is not None and free[0] <= old[residues[0]] and old[residues[-1]] <= free[-1]:
                places[residues] = old[residues]  # The model does not say where in an insert a residue goes.
            else:
                is_open = (slot == 0, slot == len(longest) - 1)
                no_columns = np.zeros(len(occupancy), np.bool_)
                places[residues] = chosen_columns(free, len(residues), occupancy, no_columns, is_open)
        moves.places.append(places)
    return SeedFit(moves, [path.confidence for path in placement.paths], n_displaced=0)


def _columns_to_add(longest: Indices, edges: Indices, occupancy: Floats) -> Indices:
    lacking = np.maximum(longest - np.diff(edges) + 1, 0)
    seams = np.r_[np.zeros(len(lacking) - 1, np.int64), len(occupancy)]
    for slot in 1 + np.flatnonzero(lacking[1:-1]):
        seams[slot] = emptiest_seam(occupancy, edges[slot], edges[slot + 1])
    return np.repeat(seams, lacking)


def fit_new_rna_rows(
    alignment: Alignment, entries: Sequence[Entry], placement: RowPlacement, progress: Progress = no_progress
) -> SeedFit:
    has_ranges = all(split_name(name)[1] for name in alignment.names)
    names = set(alignment.names)
    kept, paths, known = [], [], []
    for entry, path in zip(entries, placement.paths, strict=True):
        needs_range = has_ranges and not split_name(entry.name)[1]
        named = subsequence(entry, Range(1, len(entry.symbols))) if needs_range else entry
        if named.name in names:
            known.append(entry.name)
            continue
        names.add(named.name)
        kept.append(named)
        paths.append(path)
    new = replace(placement, rows=alignment.n_rows + np.arange(len(kept)), paths=paths)
    most = max(_FEW_UNMATCHED, len(placement.columns) // 2)
    long = [entry.name for entry, path in zip(kept, paths, strict=True) if np.count_nonzero(~path.is_match) > most]
    reports = {"Already there, and not added": known, "Much longer than the model (a search leaves flanks off)": long}
    remarks = [f"{text}: {some(own)}." for text, own in reports.items() if own]
    return replace(fit_rna_rows(alignment, new, progress), entries=kept, remarks=remarks)
