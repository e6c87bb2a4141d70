"""Spares a large alignment the whole check after a small edit, by the reach that each check declares."""

from dataclasses import replace

import numpy as np

from alnwright.checks.context import CheckContext
from alnwright.checks.table import CHECKS, Reach
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Edit, InsertColumns, RemoveColumns, SetCells, single_edits
from alnwright.model.line_matrix import LineKind
from alnwright.model.problems import Problem
from alnwright.model.symbols import Cells, looked_up, table_of

_MOST_ROWS, _MOST_CELLS = 1000, 2_000_000


def _is_empty(alignment: Alignment, line_kind: LineKind, cells: Cells) -> bool:
    is_plain_gap = table_of(".-") & alignment.is_gap if line_kind is LineKind.SEQUENCES else table_of(".")
    return cells.size <= _MOST_CELLS and bool(looked_up(is_plain_gap, cells).all())


def _lines_written(alignment: Alignment, edits: list[SetCells]) -> Alignment:
    """An alignment of those lines alone, with the rows of the tracks among them."""
    positions = {line_kind: np.zeros(0, np.int64) for line_kind in LineKind}
    for edit in edits:
        positions[edit.line_kind] = np.union1d(positions[edit.line_kind], edit.positions)
    owners = alignment.residue_tracks.owners[positions[LineKind.RESIDUE_TRACKS]]
    positions[LineKind.SEQUENCES] = np.union1d(positions[LineKind.SEQUENCES], alignment.sequences.indices_of(owners))
    matrices = {line_kind: matrix.take(positions[line_kind]) for line_kind, matrix in alignment.matrices.items()}
    return replace(alignment, matrices=matrices)


def still_hold(problems: list[Problem], context: CheckContext, inverse: Edit, columns: list[InsertColumns]) -> bool:
    """Whether an edit only wrote over cells of a few lines, which had no problem and have none now.

    Empty `columns` may have come or gone besides, unless there are problems, which name their columns.
    """
    alignment = context.alignment
    if not all(_is_empty(alignment, line_kind, each.cells[line_kind]) for each in columns for line_kind in LineKind):
        return False
    edits = [edit for edit in single_edits(inverse) if problems or not isinstance(edit, InsertColumns | RemoveColumns)]
    overwrites = [edit for edit in edits if isinstance(edit, SetCells) and edit.cells.all()]
    if len(overwrites) < len(edits) or sum(len(edit.positions) for edit in overwrites) > _MOST_ROWS:
        return False
    written = _lines_written(alignment, overwrites)
    items = {item for matrix in written.matrices.values() for item in matrix.ids.tolist()}
    has_short_lines = not all(matrix.cells.all() for matrix in written.matrices.values())
    if has_short_lines or any(problem.item in items for problem in problems):
        return False
    of_written = replace(context, record=replace(context.record, alignment=written))
    for check in CHECKS:
        if check.reach is Reach.NO_CELLS or not check.applies_to(of_written):
            continue
        if check.reach is Reach.ALL_CELLS or any(check.find(of_written)):
            return False
    return True
