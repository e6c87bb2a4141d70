"""The one place where columns change. Tracks, base pairs and the ranges of the rows go along."""

from collections.abc import Iterable
from itertools import chain

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.track_kinds import paired_tags
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.column_losses import losses_with
from alnwright.model.edit.cuts import BY_NAMES, Numbering, follow_cuts
from alnwright.model.edit.filling import sample_of, usual_gap
from alnwright.model.edit.primitives import Edit, InsertColumns, RemoveColumns, Steps, changed_cells
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import PAD, TRACK_GAP, Indices, Mask


def insert_columns(alignment: Alignment, column: int | Indices, count: int = 1) -> Edit:
    """Add empty columns before `column`, or before each of several rising ones. In an RF track they are inserts."""
    before = np.repeat(column, count)
    neighbours = np.maximum(before - 1, 0) if alignment.n_columns else None
    has_inserts = "RF" in alignment.column_tracks.labels and (sample_of(alignment) == ord(".")).any()
    gap = ord(".") if has_inserts and not alignment.dot_is_residue else usual_gap(alignment)
    cells = {}
    for line_kind, matrix in alignment.matrices.items():
        # A line that has ended by here, such as a PIR entry of only '*', does not grow.
        if neighbours is None:
            grows = np.zeros((len(matrix), len(before)), np.bool_)
        else:
            grows = matrix.cells[:, neighbours] != PAD
        cells[line_kind] = grows * np.uint8(gap if line_kind is LineKind.SEQUENCES else TRACK_GAP)
    ids = np.array([-1 - alignment.new_id() for _ in before], np.int64)
    origins = np.zeros_like(before) if neighbours is None else alignment.column_origins[neighbours]
    return InsertColumns(before + np.arange(len(before)), cells, origins, ids)


def empty_columns(alignment: Alignment, progress: Progress = no_progress, among: Mask | None = None) -> Indices:
    """Those in which all rows, or all those marked in `among`, have a gap."""
    is_empty = np.ones(alignment.n_columns, np.bool_)
    is_gap = alignment.is_gap
    for first, cells in alignment.sequences.chunks(progress):
        if among is not None:
            cells = cells[among[first : first + len(cells)]]
        candidates = np.flatnonzero(is_empty)
        is_empty[candidates] = is_gap[cells[:, candidates]].all(axis=0)
        if not is_empty.any():
            break
    return np.flatnonzero(is_empty)


def keep_columns(
    alignment: Alignment, kept: range, progress: Progress = no_progress, numbering: Numbering = BY_NAMES
) -> Steps:
    return delete_columns(alignment, np.r_[0 : kept.start, kept.stop : alignment.n_columns], progress, numbering)


def delete_columns(
    alignment: Alignment, columns: Indices, progress: Progress = no_progress, numbering: Numbering = BY_NAMES
) -> Steps:
    """The slow part, finding what becomes of the rows' ranges, is done by this call, which changes nothing."""
    is_cut = np.zeros(alignment.n_columns, np.bool_)
    is_cut[columns] = True
    if not is_cut.any():
        return ()
    if is_cut.all():
        raise EditError("That would leave no columns.")
    unpairing = (
        unpair_partners(alignment, line_kind, range(len(alignment.matrices[line_kind])), is_cut)
        for line_kind in (LineKind.COLUMN_TRACKS, LineKind.RESIDUE_TRACKS)
    )
    renaming = follow_cuts(alignment, is_cut, progress, numbering)
    losses = losses_with(alignment, columns).sentences()
    return [*losses, *chain(*unpairing), *renaming, RemoveColumns(np.flatnonzero(is_cut))]


def unpair_partners(alignment: Alignment, line_kind: LineKind, positions: Iterable[int], is_cut: Mask) -> Steps:
    """In those of the tracks that hold pairs, unpair what pairs with a cut column: half a pair is not valid WUSS."""
    matrix = alignment.matrices[line_kind]
    paired = paired_tags(matrix.labels, alignment.alphabet)
    if not paired:
        return
    n_broken = 0
    for position in positions:
        if matrix.labels[position] not in paired:
            continue
        partners = parse_wuss(matrix.cells[position].tobytes()).partners
        widowed = (partners != UNPAIRED) & is_cut[partners] & ~is_cut
        n_broken += int(np.count_nonzero(widowed))
        cells = np.where(widowed, np.uint8(TRACK_GAP), matrix.cells[position])
        yield changed_cells(alignment, line_kind, np.array([position]), 0, cells[np.newaxis])
    if n_broken:
        whose = "" if line_kind is LineKind.COLUMN_TRACKS else " in the sequences' own tracks"
        yield f"Unpaired the other side of {counted(n_broken, 'base pair')}{whose}."
