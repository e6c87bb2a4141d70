"""Spares a large alignment the whole check after a small edit."""

from dataclasses import replace

import numpy as np

from alnwright.checks import cells, rows
from alnwright.checks.context import CheckContext
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Edit, InsertColumns, RemoveColumns, SetCells, single_edits
from alnwright.model.line_matrix import LineKind
from alnwright.model.problems import Problem
from alnwright.model.symbols import Cells, looked_up, table_of

_MOST_ROWS, _MOST_CELLS = 1000, 2_000_000
_OF_CELLS = (rows.ranges, cells.stray_symbols, cells.track_symbols, cells.structures)


def _is_empty(alignment: Alignment, line_kind: LineKind, cells: Cells) -> bool:
    is_plain_gap = table_of(".-") & alignment.is_gap if line_kind is LineKind.SEQUENCES else table_of(".")
    return cells.size <= _MOST_CELLS and bool(looked_up(is_plain_gap, cells).all())


def still_hold(problems: list[Problem], context: CheckContext, inverse: Edit, columns: list[InsertColumns]) -> bool:
    """Whether an edit only wrote over cells of a few lines, which had no problem and have none now.

    Empty `columns` may have come or gone besides, unless there are problems, which name their columns.
    """
    alignment = context.alignment
    edits = [edit for edit in single_edits(inverse) if problems or not isinstance(edit, InsertColumns | RemoveColumns)]
    if not all(_is_empty(alignment, line_kind, each.cells[line_kind]) for each in columns for line_kind in LineKind):
        return False
    written = [edit for edit in edits if isinstance(edit, SetCells) and edit.cells.all()]
    if len(written) < len(edits) or context.check_profile or sum(len(edit.positions) for edit in written) > _MOST_ROWS:
        return False
    positions = {
        line_kind: np.unique(
            np.concatenate(
                [np.zeros(0, np.int64), *(edit.positions for edit in written if edit.line_kind is line_kind)]
            )
        )
        for line_kind in LineKind
    }
    owners = alignment.residue_tracks.owners[positions[LineKind.RESIDUE_TRACKS]]
    positions[LineKind.SEQUENCES] = np.union1d(positions[LineKind.SEQUENCES], alignment.sequences.indices_of(owners))
    matrices = {line_kind: matrix.take(positions[line_kind]) for line_kind, matrix in alignment.matrices.items()}
    items = {item for matrix in matrices.values() for item in matrix.ids.tolist()}
    if any(problem.item in items for problem in problems) or not all(
        matrix.cells.all() for matrix in matrices.values()
    ):
        return False
    line_kind = replace(context, record=replace(context.record, alignment=replace(alignment, matrices=matrices)))
    return not any(True for check in _OF_CELLS for _ in check(line_kind))
