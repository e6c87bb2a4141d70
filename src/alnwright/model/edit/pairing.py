"""Pairing and unpairing the columns of a track of base pairs, and moving its brackets."""

from typing import NamedTuple

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.lone_brackets import lone_brackets
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL, TERTIARY, track_kind_for
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss, write_pairs
from alnwright.model.edit.filling import overwrite
from alnwright.model.edit.primitives import Edit, Steps
from alnwright.model.edit.reference import structure_position
from alnwright.model.edit.tracks import write_lines
from alnwright.model.edit.upkeep import keeps_structure_to_convention
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices

_SAMPLE_ROWS = 2000
_WITNESS_ROWS = 200
_SHORTEST_LOOP = 3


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
    if line_kind is LineKind.COLUMN_TRACKS and position == structure_position(alignment):
        _refuse_inserts(alignment, np.ravel(pairs))
    old = alignment.matrices[line_kind].cells[position]
    partners = parse_wuss(old.tobytes()).partners
    new = [(left, right) for left, right in pairs if partners[left] != right]
    columns = np.array(new, np.int64).ravel()
    n_broken = len({min(column, int(partners[column])) for column in columns.tolist() if partners[column] != UNPAIRED})
    cells = write_pairs(_without(old, columns), new)
    # An empty line shows no direction, and a turned one could be misread, so the result is read back.
    if any(parse_wuss(cells.tobytes()).partners[left] != right for left, right in pairs):
        raise EditError("The track has brackets without partners that would take this pair's; fix those first.")
    yield overwrite(alignment, line_kind, np.array([position]), 0, cells[np.newaxis])
    if n_broken:
        yield f"Unpaired {counted(n_broken, 'old pair')} to make way."
    if letters := sorted({chr(cells[left]) for left, _ in new if chr(cells[left]).isalpha()}):
        yield f"Written as pseudoknot {', '.join(letters)}."
    is_helical = track_kind_for(alignment.matrices[line_kind].labels[position], alignment.alphabet) is not TERTIARY
    if is_helical and any(right - left <= _SHORTEST_LOOP for left, right in new):
        yield f"Fewer than {_SHORTEST_LOOP} columns lie within the pair, which is too few for a hairpin loop."


def _refuse_inserts(alignment: Alignment, columns: Indices) -> None:
    """Rfam's convention would take such a pair out again, after it had cost the old ones."""
    is_consensus = alignment.marked_columns("RF")
    if is_consensus is not None and not is_consensus[columns].all() and keeps_structure_to_convention(alignment):
        column = int(columns[~is_consensus[columns]][0])
        raise EditError(f"Column {column + 1:,} is an insert, which cannot pair. Give it a letter in RF first.")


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


def unpair_lone_brackets(alignment: Alignment, line_kind: LineKind, position: int) -> Steps:
    matrix = alignment.matrices[line_kind]
    cells = matrix.cells[position]
    rows = alignment.sequences.cells
    if track_kind_for(matrix.labels[position], alignment.alphabet) is TERTIARY:
        rows = rows[:0]  # Its contacts are not meant to be GC, AU or GU.
    elif (row := alignment.row_of(line_kind, position)) is not None:
        rows = rows[row : row + 1]
    is_lone = lone_brackets(cells, rows[:: 1 + len(rows) // _WITNESS_ROWS])
    is_as_reported = np.array_equal(is_lone, parse_wuss(cells.tobytes()).unmatched)
    mended = np.where(is_lone, np.uint8(TRACK_GAP), cells)
    yield write_lines(alignment, line_kind, np.array([position]), mended[np.newaxis])
    if not is_as_reported:
        numbers = [f"{column + 1:,}" for column in np.flatnonzero(is_lone).tolist()]
        noun = "column" if len(numbers) == 1 else "columns"
        yield f"Unpaired {noun} {some(numbers, most=6)}, which leaves the other pairs in the best register."


class BracketShift(NamedTuple):
    edit: Edit | None
    columns: range
    """From the first to the last of the chosen brackets, where they now are."""
    n_pushed: int


def shift_brackets(
    alignment: Alignment, line_kind: LineKind, position: int, columns: range, direction: int
) -> BracketShift:
    """Move the brackets in these columns one step, pushing those in their way. Each keeps its partner.

    They pass over the columns that could not keep a pair: the gaps of the track's row, or else RF's inserts.
    """
    cells = alignment.matrices[line_kind].cells[position].copy()
    if (row := alignment.row_of(line_kind, position)) is not None:
        can_pair = alignment.is_residue[alignment.sequences.cells[row]]
    elif (is_match := alignment.marked_columns("RF")) is not None and is_match.any():
        can_pair = is_match
    else:
        can_pair = np.ones(len(cells), np.bool_)
    stops = np.flatnonzero(can_pair | IS_PAIR_SYMBOL[cells])[::direction]
    is_bracket = IS_PAIR_SYMBOL[cells[stops]]
    chosen = np.flatnonzero(is_bracket & (columns.start <= stops) & (stops < columns.stop))
    if not len(chosen):
        raise EditError(f"{alignment.describe(line_kind, position)} has no bracket here to shift.")
    first, last = int(chosen[0]), int(chosen[-1])
    if is_bracket[last:].all():
        raise EditError(f"There is no unpaired column on the {'right' if direction > 0 else 'left'} to shift into.")
    free = last + int(is_bracket[last:].argmin())
    cells[stops[first + 1 : free + 1]] = cells[stops[first:free]]
    cells[stops[first]] = TRACK_GAP
    low, high = sorted(stops[[first + 1, last + 1]].tolist())
    edit = write_lines(alignment, line_kind, np.array([position]), cells[np.newaxis])
    return BracketShift(edit, range(low, high + 1), n_pushed=free - last - 1)
