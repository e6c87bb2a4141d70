"""Pairing and unpairing the columns of a track of base pairs."""

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss, write_pairs
from alnwright.model.edit.filling import overwrite
from alnwright.model.edit.primitives import Steps
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices

_SAMPLE_ROWS = 2000


def _without(cells: Cells, columns: Indices) -> Cells:
    """The track with these columns and their partners unpaired."""
    base_pairs = parse_wuss(cells.tobytes())
    paired = columns[base_pairs.partners[columns] != UNPAIRED]
    cells = np.where(cells == PAD, np.uint8(TRACK_GAP), cells)
    cells[np.concatenate([paired, base_pairs.partners[paired], columns[base_pairs.unmatched[columns]]])] = TRACK_GAP
    return cells


def helix_columns(alignment: Alignment, left: int, right: int, length: int) -> list[tuple[int, int]]:
    """Up to `length` stacked pairs from the outer one inwards, passing over RF's inserts, or else gappy columns."""
    if (is_match := alignment.marked_columns("RF")) is not None:
        is_solid = is_match[left : right + 1]
    else:
        is_solid = alignment.is_gap[alignment.sequences.cells[:_SAMPLE_ROWS, left : right + 1]].mean(axis=0) <= 0.5
    is_solid[[0, -1]] = True
    columns = (left + np.flatnonzero(is_solid)).tolist()
    return list(zip(columns[: min(length, len(columns) // 2)], reversed(columns), strict=False))


def pair_columns(alignment: Alignment, line_kind: LineKind, position: int, pairs: list[tuple[int, int]]) -> Steps:
    """Columns that were paired otherwise lose their old partners first."""
    if not pairs or pairs[0][0] == pairs[0][1]:
        raise EditError("Select from one column of the pair to the other first.")
    old = alignment.matrices[line_kind].cells[position]
    partners = parse_wuss(old.tobytes()).partners
    new = [(left, right) for left, right in pairs if partners[left] != right]
    columns = np.array(new, np.int64).ravel()
    n_broken = len({min(column, int(partners[column])) for column in columns.tolist() if partners[column] != UNPAIRED})
    cells = write_pairs(_without(old, columns), new)
    # An empty line shows no direction, and a turned one could be misread, so the result is read back.
    if any(parse_wuss(cells.tobytes()).partners[left] != right for left, right in pairs):
        raise EditError("The track has brackets without partners that would take this pair's; mend those first.")
    yield overwrite(alignment, line_kind, np.array([position]), 0, cells[np.newaxis])
    if n_broken:
        yield f"Unpaired {counted(n_broken, 'old pair')} to make way."
    if letters := sorted({chr(cells[left]) for left, _ in new if chr(cells[left]).isalpha()}):
        yield f"Written as pseudoknot {', '.join(letters)}."


def unpair_columns(
    alignment: Alignment, line_kind: LineKind, position: int, columns: range, whole_helices: bool
) -> Steps:
    old = alignment.matrices[line_kind].cells[position]
    helices = parse_wuss(old.tobytes()).helices
    chosen = np.array(columns)
    if whole_helices:
        chosen = np.union1d(chosen, np.flatnonzero(np.isin(helices, helices[chosen]) & (helices != UNPAIRED)))
    edit = overwrite(alignment, line_kind, np.array([position]), 0, _without(old, chosen)[np.newaxis])
    if edit is None:
        raise EditError(f"These columns are not paired in {alignment.matrices[line_kind].labels[position]}.")
    yield edit
