"""Aligning a block of rows and columns afresh.

Each new column takes the place of the old one that gave it most residues, and so inherits that column's annotation.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

import numpy as np

from alnwright.analysis.aligning.aligners import Aligner
from alnwright.analysis.aligning.rna import minding_structure
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, empty_columns
from alnwright.model.edit.moves import Moves, move_residues
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import DERIVED_TAGS
from alnwright.model.edit.spelling import Spelling
from alnwright.model.symbols import CHAIN_BREAK, IS_GAP, PAD, Indices, runs_of


@dataclass(frozen=True, eq=False)
class FreshAlignment:
    """Worked out away from the window; valid until the alignment is edited."""

    moves: Moves
    spare: Indices
    """The columns to remove if they are left empty."""
    scattered: Indices
    """The columns that most of their residues leave."""


def align_afresh(
    aligner: Aligner, alignment: Alignment, rows: Indices, columns: range, progress: Progress = no_progress
) -> FreshAlignment:
    cells = alignment.sequences.cells
    taken = [alignment.taken_columns(row) for row in rows.tolist()]
    inside = [each[(each >= columns.start) & (each < columns.stop)] for each in taken]
    sequences = [cells[row, each] for row, each in zip(rows.tolist(), inside, strict=True)]
    if sum(len(each) > 0 for each in sequences) < 2:
        raise EditError("Aligning from scratch takes at least two rows with residues.")
    if any(ord(CHAIN_BREAK) in symbols for symbols in sequences):
        raise EditError(f"{aligner.title} knows nothing of chain breaks; select the columns of one chain.")
    fresh = aligner.places(sequences, alignment.alphabet.is_nucleic, progress)
    old, new = np.concatenate(inside), np.concatenate(fresh)
    is_whole = len(rows) == alignment.n_rows
    # Where all rows move, a column that none keeps must go, or its annotation would pass to unrelated residues.
    added, targets = _with_room(_heirs(old, new, progress), columns, reuses=not is_whole)
    moves = Moves(rows, [], added)
    for own, places in zip(taken, fresh, strict=True):
        after = own[own >= columns.stop] + len(added)
        moves.places.append(np.r_[own[own < columns.start], targets[places], after])
    n_before = np.zeros(alignment.n_columns, np.int64)
    for _, chunk in alignment.sequences.chunks():
        n_before += (~alignment.is_gap[chunk]).sum(axis=0)
    n_leaving = np.bincount(old[moves.shifted(old) != targets[new]], minlength=alignment.n_columns)
    spare = np.array(columns) if is_whole else np.unique(old)
    return FreshAlignment(moves, spare, np.flatnonzero(2 * n_leaving > n_before))


def _heirs(old: Indices, new: Indices, progress: Progress) -> Indices:
    """For each new column an old one or UNPLACED, in order, so that as many residues as can be keep their column."""
    width = int(old.max()) + 1
    keys, votes = np.unique(new * width + old, return_counts=True)
    starts = np.searchsorted(keys, np.arange(int(new.max()) + 2) * width).tolist()
    olds = keys % width
    # For each old column, the best chain so far that ends to the left of it: its votes, and its last pair.
    best = np.zeros(width + 1, np.int64)
    last = np.full(width + 1, -1)
    previous = np.full(len(keys), -1)
    for column, (start, stop) in enumerate(pairwise(starts)):
        if column % 256 == 0:
            progress(0)
        own = olds[start:stop]
        totals = best[own] + votes[start:stop]
        previous[start:stop] = last[own]
        for pair in np.flatnonzero(totals > best[own + 1]).tolist():
            beaten = slice(own[pair] + 1, np.searchsorted(best, totals[pair]))
            best[beaten] = totals[pair]
            last[beaten] = start + pair
    heirs = np.full(len(starts) - 1, UNPLACED)
    pair = int(last[-1])
    while pair >= 0:
        heirs[keys[pair] // width] = olds[pair]
        pair = int(previous[pair])
    return heirs


def _with_room(heirs: Indices, block: range, reuses: bool) -> tuple[Indices, Indices]:
    """The columns before which to add one, and where each new column then is."""
    targets = heirs.copy()
    added: list[int] = []
    for first, stop in runs_of(heirs == UNPLACED):
        left = int(heirs[first - 1]) + 1 if first else block.start
        right = int(heirs[stop]) if stop < len(heirs) else block.stop
        n_reused = min(stop - first, right - left) if reuses else 0
        n_lacking = stop - first - n_reused
        start = left if first else right - n_reused
        targets[first:stop] = start + len(added) + np.arange(stop - first)
        targets[stop:] += n_lacking
        added += [start + n_reused] * n_lacking
    return np.array(added, np.int64), targets


def has_rows_of_one_length(alignment: Alignment) -> bool:
    return not (alignment.sequences.cells[:, -1] == PAD).any()


def lay_out_afresh(alignment: Alignment, fresh: FreshAlignment) -> Steps:
    return minding_structure(alignment, _laid_out(alignment, fresh))


def _laid_out(alignment: Alignment, fresh: FreshAlignment) -> Steps:
    moves = fresh.moves
    was_aligned = has_rows_of_one_length(alignment)
    n_outside = int(np.isin(moves.added, [0, alignment.n_columns]).sum())
    if n_outside and len(moves.rows) < alignment.n_rows:
        yield f"Added {counted(n_outside, 'column')} at the ends, which the other rows do not reach."
    has_moved = any(map(len, moves.moved(alignment).values()))
    yield from move_residues(alignment, moves, Spelling.of(alignment))
    spare = np.intersect1d(empty_columns(alignment), moves.shifted(fresh.spare))
    if was_aligned:
        yield from _losses(alignment, spare, np.setdiff1d(moves.shifted(fresh.scattered), spare))
    if has_moved and "PP" in alignment.residue_tracks.labels:
        yield "PP follows its residues, but tells of the old alignment."
    yield from delete_columns(alignment, spare)


def _losses(alignment: Alignment, removed: Indices, scattered: Indices) -> Iterator[str]:
    tracks = alignment.column_tracks
    texts = {"Removed with their columns": removed, "Left in columns that most residues have left": scattered}
    for text, columns in texts.items():
        counts = (~IS_GAP[tracks.cells[:, columns]]).sum(axis=1).tolist()
        losses = [
            f"{counted(count, 'symbol')} of {tag}"
            for tag, count in zip(tracks.labels, counts, strict=True)
            if count and tag not in DERIVED_TAGS
        ]
        if losses:
            yield f"{text}: {some(losses, most=5)}."
