"""Spares a large alignment the whole check after a small edit."""

from dataclasses import replace

import numpy as np

from alnwright.checks import cells, rows
from alnwright.checks.context import Subject
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Edit, InsertColumns, RemoveColumns, SetCells, parts_of
from alnwright.model.line_matrix import Part
from alnwright.model.problems import Problem
from alnwright.model.symbols import Cells, looked_up, table_of

_MOST_ROWS, _MOST_CELLS = 1000, 2_000_000
_OF_CELLS = (rows.ranges, cells.stray_symbols, cells.track_symbols, cells.structures)


def _is_empty(alignment: Alignment, part: Part, cells: Cells) -> bool:
    is_plain_gap = table_of(".-") & alignment.is_gap if part is Part.SEQUENCES else table_of(".")
    return cells.size <= _MOST_CELLS and bool(looked_up(is_plain_gap, cells).all())


def still_hold(problems: list[Problem], subject: Subject, inverse: Edit, columns: list[InsertColumns]) -> bool:
    """Whether an edit only wrote over cells of a few lines, which had no problem and have none now.

    Empty `columns` may have come or gone besides, unless there are problems, which name their columns.
    """
    alignment = subject.alignment
    edits = [edit for edit in parts_of(inverse) if problems or not isinstance(edit, InsertColumns | RemoveColumns)]
    if not all(_is_empty(alignment, part, each.cells[part]) for each in columns for part in Part):
        return False
    written = [edit for edit in edits if isinstance(edit, SetCells) and edit.cells.all()]
    if len(written) < len(edits) or subject.profile or sum(len(edit.positions) for edit in written) > _MOST_ROWS:
        return False
    positions = {
        part: np.unique(
            np.concatenate([np.zeros(0, np.int64), *(edit.positions for edit in written if edit.part is part)])
        )
        for part in Part
    }
    owners = alignment.residue_tracks.owners[positions[Part.RESIDUE_TRACKS]]
    positions[Part.SEQUENCES] = np.union1d(positions[Part.SEQUENCES], alignment.sequences.indices_of(owners))
    sheets = {part: sheet.take(positions[part]) for part, sheet in alignment.sheets.items()}
    items = {item for sheet in sheets.values() for item in sheet.ids.tolist()}
    if any(problem.item in items for problem in problems) or not all(sheet.cells.all() for sheet in sheets.values()):
        return False
    part = replace(subject, record=replace(subject.record, alignment=replace(alignment, sheets=sheets)))
    return not any(True for check in _OF_CELLS for _ in check(part))
