"""Lines sequences up on a motif, by gaps at their ends alone."""

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, insert_columns
from alnwright.model.edit.filling import fill_out, usual_gap
from alnwright.model.edit.primitives import Steps, changed_cells
from alnwright.model.edit.rows import mark_stale
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices
from alnwright.motifs.hits import CLIPPED, Hits

_SAMPLED_ROWS, _SAMPLED_COLUMNS = 50, 2000


def has_inner_gaps(alignment: Alignment) -> bool:
    """A sample decides, as this is asked at each painting."""
    steps = 1 + alignment.n_rows // _SAMPLED_ROWS, 1 + alignment.n_columns // _SAMPLED_COLUMNS
    is_taken = ~alignment.is_gap[alignment.sequences.cells[:: steps[0], :: steps[1]]]
    n_edges = np.count_nonzero(np.diff(is_taken, axis=1, prepend=False, append=False), axis=1)
    return bool((n_edges > 2).any())


def best_hits(alignment: Alignment, hits: Hits, motif: int) -> Hits:
    """One for each row that has any; of equals, the first."""
    hits = hits[(hits["motif"] == motif) & ((hits["flags"] & CLIPPED) == 0)]
    hits = hits[np.isin(hits["item"], alignment.sequences.ids)]
    hits = hits[np.lexsort((hits["start"], np.nan_to_num(hits["pvalue"], nan=1)))]
    return np.asarray(hits[np.unique(hits["item"], return_index=True)[1]])


def _extents(alignment: Alignment) -> tuple[Indices, Indices]:
    """For each row, its first column that is no gap, and the one after its last."""
    is_taken = ~alignment.is_gap[alignment.sequences.cells]
    stops = alignment.n_columns - is_taken[:, ::-1].argmax(axis=1)
    return is_taken.argmax(axis=1), np.where(is_taken.any(axis=1), stops, 0)


def _shifted(cells: Cells, firsts: Indices, stops: Indices, targets: Indices, gap: int) -> Cells:
    moved = np.full_like(cells, gap)
    for line, (first, stop, target) in enumerate(zip(firsts.tolist(), stops.tolist(), targets.tolist(), strict=True)):
        moved[line, target : target + stop - first] = cells[line, first:stop]
    moved[moved == PAD] = gap
    return moved


def line_up(alignment: Alignment, hits: Hits, motif: int) -> Steps:
    """Each row's best hit begins in one column. A row without a hit begins in the first."""
    best = best_hits(alignment, hits, motif)
    if not len(best):
        raise EditError(f"No row has a hit of motif {motif}.")
    rows = alignment.sequences.indices_of(best["item"].astype(np.int64))
    firsts, stops = _extents(alignment)
    leads = best["first_column"] - firsts[rows]
    targets = np.zeros(alignment.n_rows, np.int64)
    targets[rows] = leads.max() - leads
    width = int((targets + stops - firsts).max())
    gap = usual_gap(alignment)
    if width > alignment.n_columns:
        yield insert_columns(alignment, alignment.n_columns, width - alignment.n_columns)
    tracks = alignment.residue_tracks
    owners = alignment.sequences.indices_of(tracks.owners)
    moved_tracks = _shifted(tracks.cells, firsts[owners], stops[owners], targets[owners], TRACK_GAP)
    moved_rows = _shifted(alignment.sequences.cells, firsts, stops, targets, gap)
    yield changed_cells(alignment, LineKind.RESIDUE_TRACKS, np.arange(len(tracks)), 0, moved_tracks)
    yield changed_cells(alignment, LineKind.SEQUENCES, np.arange(alignment.n_rows), 0, moved_rows)
    yield fill_out(alignment, LineKind.COLUMN_TRACKS, np.arange(len(alignment.column_tracks)), alignment.n_columns)
    yield from delete_columns(alignment, np.arange(width, alignment.n_columns))
    yield mark_stale(alignment)
    if without := [alignment.names[row] for row in np.delete(np.arange(alignment.n_rows), rows).tolist()]:
        yield f"Without a hit of motif {motif}, and so not lined up: {some(without)}."
    if n_reverse := int(best["is_reverse"].sum()):
        yield f"In {counted(n_reverse, 'row')} the best hit is on the reverse strand; no row is turned round."
    if len(alignment.column_tracks) and (targets != firsts).any():
        yield f"The column tracks stay where they were: {some(alignment.column_tracks.labels)}."
