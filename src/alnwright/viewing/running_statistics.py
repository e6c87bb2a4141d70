"""Keeps a scene's counts and hits up to date through an edit, where that is cheaper than working them out afresh."""

import numpy as np

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.model.edit.primitives import Edit, InsertColumns, InsertLines, RemoveLines, SetCells
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Cells, Indices, looked_up
from alnwright.viewing.scene import Scene

_MOST_CELLS = 2_000_000
"""Counting more would be felt, and is left to the background."""


class Upkeep:
    """For one operation: `perform` tells `notice` of each step, and `finish` follows if none of them failed."""

    def __init__(self, scene: Scene) -> None:
        self._scene, self._alignment = scene, scene.alignment
        self.has_touched_residues = False
        self.columns: list[InsertColumns] = []
        """Those that came or went."""
        self._written: list[Indices] = [np.zeros(0, np.int64)]
        self._n_counted = 0
        self._places: Indices | None = None
        """Where each of the old columns now is, if any have come or gone. A removed one has its neighbour's place."""
        self._changed_rows: list[Indices] = []
        """By id."""

    def notice(self, edit: Edit, inverse: Edit) -> None:
        if isinstance(edit, SetCells):
            self._written.append(self._alignment.matrices[edit.line_kind].ids[edit.positions])
        match edit, inverse:
            case SetCells(line_kind=LineKind.SEQUENCES), SetCells(cells=before):
                self._follow_cells(edit, before)
            case InsertLines(line_kind=LineKind.SEQUENCES, lines=lines), _:
                self._follow_rows(lines.ids, lines.cells, 1)
            case RemoveLines(line_kind=LineKind.SEQUENCES), InsertLines(lines=lines):
                self._follow_rows(lines.ids, lines.cells, -1)
            case InsertColumns() as added, _:
                self.columns.append(added)
                self._follow_new_columns(added.columns, added.cells[LineKind.SEQUENCES])
            case _, InsertColumns() as lost:
                self.columns.append(lost)
                self._follow_lost_columns(lost.columns, lost.cells[LineKind.SEQUENCES])
            case _:
                return
        self.has_touched_residues = True

    @property
    def changed_lines(self) -> Indices:
        """By id, the sequences and tracks that were written in, or whose residues came or went."""
        return np.concatenate(self._written + self._changed_rows)

    def finish(self) -> None:
        """The hits of the changed rows are left due."""
        if self._scene.overlay and self.has_touched_residues:
            self._scene.overlay.follow_edit(self._alignment, np.concatenate(self._changed_rows), self._places)

    def _can_count(self, cells: Cells) -> bool:
        """If not, the counts are dropped."""
        self._n_counted += cells.size
        if self._n_counted > _MOST_CELLS:
            self._scene.column_counts = self._scene.support = None
        return self._scene.column_counts is not None

    def _follow_cells(self, edit: SetCells, before: Cells) -> None:
        scene, sequences = self._scene, self._alignment.sequences
        window = slice(edit.start, edit.start + before.shape[1])
        self._changed_rows.append(sequences.ids[edit.positions])
        if not (self._can_count(before) and scene.column_counts):
            return
        if scene.weights is None:  # Weighted counts stay as they are until they have been made afresh.
            scene.column_counts.at(window).add(before, -1)
            scene.column_counts.at(window).add(edit.cells)
        if scene.support and self._can_count(rows := sequences.cells[edit.positions]):
            scene.support.add(rows)
            rows[:, window] = before
            scene.support.add(rows, -1)

    def _follow_rows(self, items: Indices, cells: Cells, sign: int) -> None:
        scene = self._scene
        self._changed_rows.append(items)
        if scene.weights is not None:
            scene.column_counts = scene.support = None
        if self._can_count(cells) and scene.column_counts:
            scene.column_counts = ColumnCounts(scene.column_counts.counts, self._alignment.n_rows)
            scene.column_counts.add(cells, sign)
            if scene.support:
                scene.support.add(cells, sign)

    def _follow_new_columns(self, columns: Indices, cells: Cells) -> None:
        scene = self._scene
        places = np.delete(np.arange(self._alignment.n_columns), columns)
        self._follow_columns(places, cells)
        if self._can_count(cells) and scene.column_counts:
            scene.column_counts = scene.column_counts.with_columns(columns, cells)
        if scene.support:
            scene.support = scene.support.renumbered(places, self._alignment.n_columns)

    def _follow_lost_columns(self, columns: Indices, cells: Cells) -> None:
        scene, old = self._scene, np.arange(self._alignment.n_columns + len(columns))
        places = old - np.searchsorted(columns, old)
        self._follow_columns(places, cells)
        if scene.column_counts:
            scene.column_counts = scene.column_counts.without(columns)
        if scene.support:
            scene.support = scene.support.without(columns).renumbered(places, self._alignment.n_columns)

    def _follow_columns(self, places: Indices, cells: Cells) -> None:
        self._places = places if self._places is None else places.take(self._places, mode="clip")
        items = self._alignment.sequences.ids
        if self._scene.overlay:
            is_many = cells.size > _MOST_CELLS
            self._changed_rows.append(
                items.copy() if is_many else items[looked_up(~self._alignment.is_gap, cells).any(axis=1)]
            )
