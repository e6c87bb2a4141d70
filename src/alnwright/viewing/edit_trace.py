"""Follows one operation step by step, and passes on what each step touched to the statistics and hits of a scene."""

import numpy as np

from alnwright.analysis.statistics.pair_support import BASE_INDEX
from alnwright.model.edit.primitives import Edit, InsertColumns, InsertLines, RemoveLines, SetCells
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Cells, Indices, looked_up
from alnwright.viewing.scene import Scene

_MOST_INSPECTED_CELLS = 2_000_000


def _are_same_bases(cells: Cells, others: Cells) -> bool:
    """But for case, T or U, and the kind of gap. False also if looking would take long."""
    return cells.size <= _MOST_INSPECTED_CELLS and np.array_equal(BASE_INDEX[cells], BASE_INDEX[others])


class EditTrace:
    """`perform` tells `notice` of each step, and `finish` follows if none of them failed."""

    def __init__(self, scene: Scene) -> None:
        self._alignment = scene.alignment
        self._statistics = scene.statistics
        self._overlay = scene.overlay
        self._significant = scene.significant
        """Dropped as soon as a step outdates them."""
        self._revision = scene.alignment.revision.sequences
        self._statistics.begin_operation()
        self.has_touched_residues = False
        self.columns: list[InsertColumns] = []
        """Those that came or went."""
        self._places: Indices | None = None
        """Where each of the old columns now is, if any have come or gone. A removed one has its neighbour's place."""
        self._written_ids: list[Indices] = [np.zeros(0, np.int64)]
        self._changed_row_ids: list[Indices] = []

    @property
    def changed_lines(self) -> Indices:
        """By id, the sequences and tracks that were written in, or whose residues came or went."""
        return np.concatenate(self._written_ids + self._changed_row_ids)

    def notice(self, edit: Edit, inverse: Edit) -> None:
        alignment = self._alignment
        statistics = self._statistics
        if isinstance(edit, SetCells):
            self._written_ids.append(alignment.matrices[edit.line_kind].ids[edit.positions])
        match edit, inverse:
            case SetCells(line_kind=LineKind.SEQUENCES) as written, SetCells(cells=before):
                self._changed_row_ids.append(alignment.sequences.ids[written.positions])
                statistics.follow_cells(alignment, written, before)
                if self._significant and not _are_same_bases(written.cells, before):
                    self._significant = None
            case InsertLines(line_kind=LineKind.SEQUENCES, lines=lines), _:
                self._changed_row_ids.append(lines.ids)
                statistics.follow_rows(alignment, lines.cells, 1)
                self._significant = None
            case RemoveLines(line_kind=LineKind.SEQUENCES), InsertLines(lines=lines):
                self._changed_row_ids.append(lines.ids)
                statistics.follow_rows(alignment, lines.cells, -1)
                self._significant = None
            case InsertColumns() as added, _:
                places = np.delete(np.arange(alignment.n_columns), added.columns)
                self._follow_columns(added, places)
                statistics.follow_new_columns(alignment, added.columns, added.cells[LineKind.SEQUENCES], places)
            case _, InsertColumns() as lost:
                old_columns = np.arange(alignment.n_columns + len(lost.columns))
                places = old_columns - np.searchsorted(lost.columns, old_columns)
                self._follow_columns(lost, places)
                statistics.follow_lost_columns(alignment, lost.columns, places)
            case _:
                return
        self.has_touched_residues = True

    def finish(self) -> None:
        """The hits of the changed rows are left due."""
        if self._significant:
            self._significant.outlast(self._revision, self._alignment.revision.sequences)
        if self._overlay and self.has_touched_residues:
            self._overlay.follow_edit(self._alignment, np.concatenate(self._changed_row_ids), self._places)

    def _follow_columns(self, columns: InsertColumns, places: Indices) -> None:
        self.columns.append(columns)
        self._places = places if self._places is None else places.take(self._places, mode="clip")
        if self._overlay:
            self._changed_row_ids.append(self._ids_of_rows_in(columns.cells[LineKind.SEQUENCES]))

    def _ids_of_rows_in(self, cells: Cells) -> Indices:
        """Of those that have a residue there; of all, if looking would take long."""
        ids = self._alignment.sequences.ids
        if cells.size > _MOST_INSPECTED_CELLS:
            return ids.copy()
        return np.asarray(ids[looked_up(~self._alignment.is_gap, cells).any(axis=1)])
