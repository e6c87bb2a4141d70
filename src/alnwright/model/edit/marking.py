"""Filling tracks from a selection or from other tracks."""

import numpy as np

from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.nesting import TURN_ANGLES, uncrossed
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL, track_kind_for
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.edit.columns import unpair_partners
from alnwright.model.edit.consensus import set_column_track
from alnwright.model.edit.filling import overwrite
from alnwright.model.edit.primitives import Steps
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import IS_GAP, PAD, TRACK_GAP, Cells, Mask


def mark_columns(alignment: Alignment, tag: str, columns: range, symbol: str | None) -> Steps:
    """Set columns of RF or MM to `symbol` unless they are marked already; None clears them."""
    tracks = alignment.column_tracks
    cells = np.full(alignment.n_columns, TRACK_GAP, np.uint8)
    if tag in tracks.labels:
        old = tracks.cells[tracks.labels.index(tag)]
        cells = np.where(old == PAD, cells, old)
    elif symbol is None and tag == "RF":
        cells[:] = ord("x")  # Marking only the inserts of a new RF means that all else is a match.
    window = cells[columns.start : columns.stop]
    if symbol is None:
        window[~IS_GAP[window]] = TRACK_GAP
    else:
        window[IS_GAP[window]] = ord(symbol) if symbol else TRACK_GAP
    return set_column_track(alignment, tag, cells)


def copy_track(
    alignment: Alignment, source: tuple[LineKind, int], target: tuple[LineKind, int], columns: range
) -> Steps:
    """A sequence's track takes nothing at the sequence's gaps, and no track takes half a pair or crossing brackets."""
    line_kind, position = target
    source_kind, source_position = source
    old = alignment.matrices[line_kind].cells[position]
    given = alignment.matrices[source_kind].cells[source_position]
    is_copied = np.isin(np.arange(alignment.n_columns), columns)
    is_taken = is_copied & (given != PAD)
    if (row := alignment.row_of(line_kind, position)) is not None:
        is_taken &= ~alignment.is_gap[alignment.sequences.cells[row]]
    if track_kind_for(alignment.matrices[line_kind].labels[position], alignment.alphabet).paired:
        yield from unpair_partners(alignment, line_kind, [position], is_copied)
        whole = _whole_pairs(given, is_taken)
        given = uncrossed(whole)
        if n_knotted := np.count_nonzero(given != whole) // 2:
            yield f"Wrote {counted(int(n_knotted), 'crossing pair')} with pseudoknot letters."
        if parse_wuss(old[~is_copied].tobytes()).is_old_style:
            given = TURN_ANGLES[given]
    cells = np.where(is_taken, given, np.where(is_copied | (old == PAD), np.uint8(TRACK_GAP), old))
    yield overwrite(alignment, line_kind, np.array([position]), 0, cells[np.newaxis])


def _whole_pairs(cells: Cells, is_taken: Mask) -> Cells:
    """A WUSS line with only the pairs that have both sides in these columns, and brackets that point inwards."""
    base_pairs = parse_wuss(cells.tobytes())
    is_whole = (base_pairs.partners != UNPAIRED) & is_taken & is_taken[base_pairs.partners]
    cells = np.where(IS_PAIR_SYMBOL[cells] & ~is_whole, np.uint8(TRACK_GAP), cells)
    return TURN_ANGLES[cells] if base_pairs.is_old_style else cells
