"""Which gap symbol goes where, and writing into lines that may be short."""

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Batch, Edit, changed_cells
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import IS_LOWER, PAD, TRACK_GAP, Cells, Indices, looked_up

_DASH, _DOT = ord("-"), ord(".")
_SAMPLE_ROWS, _SAMPLE_COLUMNS = 150, 1000
_SAMPLE_CELLS = 3_000_000
_FEWEST_ROWS = 10


def sample_of(alignment: Alignment, columns: slice | None = None) -> Cells:
    if columns is None:
        columns = slice(None, None, max(1, alignment.n_columns // _SAMPLE_COLUMNS))
    cells = alignment.sequences.cells[:, columns]
    n_wanted = min(_SAMPLE_ROWS, max(_FEWEST_ROWS, _SAMPLE_CELLS // max(1, cells.shape[1])))
    return cells[:: max(1, len(cells) // n_wanted)].copy()


def _commoner_gap(alignment: Alignment, sample: Cells) -> int:
    has_more_dots = np.count_nonzero(sample == _DOT) > np.count_nonzero(sample == _DASH)
    return _DOT if has_more_dots and not alignment.dot_is_residue else _DASH


def usual_gap(alignment: Alignment) -> int:
    return _commoner_gap(alignment, sample_of(alignment))


def gaps_for(alignment: Alignment, columns: slice) -> Cells:
    """The gap symbol that suits each column. HMMER writes '.' in insert columns and '-' in the others."""
    sample = sample_of(alignment, columns)
    everywhere = sample_of(alignment)
    dashes = (sample == _DASH).sum(axis=0, dtype=np.uint16)
    dots = (sample == _DOT).sum(axis=0, dtype=np.uint16)
    if alignment.dot_is_residue:
        dots[:] = 0
    has_inserts = looked_up(IS_LOWER, everywhere).any() and (everywhere == _DASH).any()
    default = _DASH if has_inserts else _commoner_gap(alignment, everywhere)
    return np.where(dashes == dots, default, np.where(dashes > dots, _DASH, _DOT)).astype(np.uint8)


def sequence_width(alignment: Alignment) -> int:
    """The columns that the sequences cover; an over-long track can make the alignment wider."""
    cells = alignment.sequences.cells
    if cells[:, -1:].any():
        return alignment.n_columns
    return int(np.flatnonzero(cells.any(axis=0)).max(initial=-1)) + 1


def fill_out(alignment: Alignment, line_kind: LineKind, positions: Indices, width: int) -> Edit | None:
    """Put gaps where lines have no text in the first `width` columns."""
    cells = alignment.matrices[line_kind].cells[positions, :width]
    if cells.all():
        return None
    gap = usual_gap(alignment) if line_kind is LineKind.SEQUENCES else TRACK_GAP
    return changed_cells(alignment, line_kind, positions, 0, np.where(cells == PAD, np.uint8(gap), cells))


def overwrite(alignment: Alignment, line_kind: LineKind, positions: Indices, start: int, cells: Cells) -> Edit | None:
    """Text after a hole would slide left in the file, so a short line is filled out before it is written into."""
    written = changed_cells(alignment, line_kind, positions, start, cells)
    if written is None:
        return None
    width = max(start + cells.shape[1], sequence_width(alignment))
    filled = fill_out(alignment, line_kind, written.positions, width)
    return written if filled is None else Batch((filled, written))
