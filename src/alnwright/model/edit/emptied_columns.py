"""Deleting rows along with the columns that only they had residues in."""

import numpy as np

from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.databases import PFAM
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.edit.columns import delete_columns
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import delete_rows
from alnwright.model.symbols import Indices, Mask

_CELLS_AT_ONCE = 1 << 20


def delete_rows_and_emptied_columns(alignment: Alignment, rows: Indices) -> Steps:
    """Columns that were empty before stay, and so do those of the family's model: marked in RF, or paired."""
    others = np.delete(np.arange(alignment.n_rows), rows)
    every_column = np.arange(alignment.n_columns)
    empty_afterwards = _empty_among(alignment, others, every_column)
    emptied = np.setdiff1d(empty_afterwards, _empty_among(alignment, rows, empty_afterwards))
    yield from delete_rows(alignment, rows)
    if not len(emptied) or len(empty_afterwards) == alignment.n_columns:
        return
    is_kept = _model_columns(alignment)[emptied]
    yield from delete_columns(alignment, emptied[~is_kept])
    if is_kept.any():
        kept = counted(int(is_kept.sum()), "column")
        yield f"Kept {kept} left empty but marked in RF or paired; see Edit > Columns > Remove Empty Columns."


def _empty_among(alignment: Alignment, rows: Indices, columns: Indices) -> Indices:
    """Those of the columns in which none of the rows has a residue. The first rows rule out most."""
    start = 0
    while len(columns) and start < len(rows):
        stop = start + max(1, _CELLS_AT_ONCE // len(columns))
        cells = alignment.sequences.cells[np.ix_(rows[start:stop], columns)]
        columns = columns[alignment.is_gap[cells].all(axis=0)]
        start = stop
    return columns


def _model_columns(alignment: Alignment) -> Mask:
    # Pfam refuses an empty column, and pfbuild cuts it whatever the mask says.
    marked = None if alignment.database is PFAM else alignment.marked_columns("RF")
    is_in_model = np.zeros(alignment.n_columns, np.bool_) if marked is None else marked
    tracks = alignment.column_tracks
    for position, tag in enumerate(tracks.labels):
        if track_kind_for(tag, alignment.alphabet).paired:
            is_in_model |= parse_wuss(tracks.cells[position].tobytes()).partners != UNPAIRED
    return is_in_model
