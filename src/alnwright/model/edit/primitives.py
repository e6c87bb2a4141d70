"""Reversible edits. Applying one returns the edit that undoes it, holding only what differed."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import Alignment, Flag, Note
from alnwright.model.edit.change import OF_SEQUENCES, Change
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.revision import Revision
from alnwright.model.symbols import Cells, Indices, as_items, as_slice

_STRIP_CELLS = 25_000_000


class Edit(ABC):
    @property
    @abstractmethod
    def change(self) -> Change: ...

    @abstractmethod
    def apply(self, alignment: Alignment) -> "Edit":
        """Change the alignment in place and return the inverse."""


@dataclass(frozen=True, eq=False)
class SetCells(Edit):
    """Overwrite columns `start` onwards of some lines with `cells`, of shape (lines, columns)."""

    line_kind: LineKind
    positions: Indices
    start: int
    cells: Cells

    @property
    def change(self) -> Change:
        return Change.RESIDUES if self.line_kind is LineKind.SEQUENCES else Change.TRACK_CELLS

    def apply(self, alignment: Alignment) -> Edit:
        target = alignment.matrices[self.line_kind].cells
        where = self.positions, slice(self.start, self.start + self.cells.shape[1])
        inverse = SetCells(self.line_kind, self.positions, self.start, target[where])
        target[where] = self.cells
        return inverse


@dataclass(frozen=True, eq=False)
class InsertLines(Edit):
    line_kind: LineKind
    positions: Indices
    lines: LineMatrix

    @property
    def change(self) -> Change:
        return Change.LINES | Change.ROWS if self.line_kind is LineKind.SEQUENCES else Change.LINES

    def apply(self, alignment: Alignment) -> Edit:
        alignment.matrices[self.line_kind] = alignment.matrices[self.line_kind].merged(self.positions, self.lines)
        return RemoveLines(self.line_kind, self.positions)


@dataclass(frozen=True, eq=False)
class RemoveLines(Edit):
    line_kind: LineKind
    positions: Indices

    @property
    def change(self) -> Change:
        return Change.LINES | Change.ROWS if self.line_kind is LineKind.SEQUENCES else Change.LINES

    def apply(self, alignment: Alignment) -> Edit:
        matrix = alignment.matrices[self.line_kind]
        inverse = InsertLines(self.line_kind, self.positions, matrix.take(self.positions))
        alignment.matrices[self.line_kind] = matrix.closed_up(self.positions)
        return inverse


@dataclass(frozen=True, eq=False)
class MoveRows(Edit):
    """Bring the sequences at `sources` to `targets`, which are the same positions in another order."""

    sources: Indices
    targets: Indices

    @property
    def change(self) -> Change:
        return Change.LINES

    def apply(self, alignment: Alignment) -> Edit:
        matrix = alignment.sequences
        matrix.ids[self.targets] = matrix.ids[self.sources]
        labels = [matrix.labels[source] for source in self.sources.tolist()]
        for target, label in zip(self.targets.tolist(), labels, strict=True):
            matrix.labels[target] = label
        # In strips, since fresh memory for a copy of all the rows costs more than the moving.
        step = max(64, _STRIP_CELLS // max(1, len(self.sources)))
        for start in range(0, alignment.n_columns, step):
            strip = as_items(matrix.cells[:, start : start + step])
            strip[self.targets] = strip[self.sources]
        return MoveRows(self.targets, self.sources)


@dataclass(frozen=True, eq=False)
class InsertColumns(Edit):
    """Make `cells`, one matrix for each kind of line, the ascending `columns` of the alignment."""

    columns: Indices
    cells: dict[LineKind, Cells]
    origins: Indices
    ids: Indices

    @property
    def change(self) -> Change:
        return Change.COLUMNS

    def apply(self, alignment: Alignment) -> Edit:
        for line_kind, matrix in alignment.matrices.items():
            alignment.matrices[line_kind] = matrix.widened(self.columns, self.cells[line_kind])
        before = self.columns - np.arange(len(self.columns))
        alignment.column_origins = np.insert(alignment.column_origins, before, self.origins)
        alignment.column_ids = np.insert(alignment.column_ids, before, self.ids)
        return RemoveColumns(self.columns)


@dataclass(frozen=True, eq=False)
class RemoveColumns(Edit):
    columns: Indices

    @property
    def change(self) -> Change:
        return Change.COLUMNS

    def apply(self, alignment: Alignment) -> Edit:
        removed = {
            line_kind: matrix.cells[:, as_slice(self.columns)].copy()
            for line_kind, matrix in alignment.matrices.items()
        }
        origins, ids = alignment.column_origins, alignment.column_ids
        inverse = InsertColumns(self.columns, removed, origins[self.columns], ids[self.columns])
        alignment.column_origins = np.delete(origins, self.columns)
        alignment.column_ids = np.delete(ids, self.columns)
        for line_kind, matrix in alignment.matrices.items():
            alignment.matrices[line_kind] = matrix.narrowed(self.columns)
        return inverse


@dataclass(frozen=True)
class Relabel(Edit):
    line_kind: LineKind
    labels: dict[int, str]
    """By position."""

    @property
    def change(self) -> Change:
        return Change.LINES

    def apply(self, alignment: Alignment) -> Edit:
        labels = alignment.matrices[self.line_kind].labels
        inverse = Relabel(self.line_kind, {position: labels[position] for position in self.labels})
        for position, label in self.labels.items():
            labels[position] = label
        return inverse


@dataclass(frozen=True)
class SetFlags(Edit):
    raised: frozenset[Flag] = frozenset()
    lowered: frozenset[Flag] = frozenset()

    @property
    def change(self) -> Change:
        return Change.NOTES

    def apply(self, alignment: Alignment) -> Edit:
        inverse = SetFlags(raised=self.lowered & alignment.flags, lowered=self.raised - alignment.flags)
        alignment.flags = (alignment.flags | self.raised) - self.lowered
        return inverse


@dataclass(frozen=True)
class SpliceNotes(Edit):
    """Replace notes `start` to `stop` of one owner."""

    owner: int
    start: int
    stop: int
    notes: tuple[Note, ...] = ()

    @property
    def change(self) -> Change:
        return Change.NOTES

    def apply(self, alignment: Alignment) -> Edit:
        notes = alignment.notes_of(self.owner)
        removed = tuple(notes[self.start : self.stop])
        # A new list, since copies of the alignment and other threads may hold the old one.
        alignment.replace_notes(self.owner, [*notes[: self.start], *self.notes, *notes[self.stop :]])
        return SpliceNotes(self.owner, self.start, self.start + len(self.notes), removed)


@dataclass(frozen=True)
class Batch(Edit):
    """Several edits, applied in order, as one step."""

    edits: tuple[Edit, ...]

    @cached_property
    def change(self) -> Change:
        change = Change(0)
        for each in {edit.change for edit in self.edits}:
            change |= each
        return change

    def apply(self, alignment: Alignment) -> Edit:
        inverses = [edit.apply(alignment) for edit in self.edits]
        return Batch(tuple(reversed(inverses)))


@dataclass(frozen=True)
class Reversal(Batch):
    """Takes back a whole operation. Performing it also brings back the revision from before."""

    revision: Revision


Steps = Iterable[Edit | str | None]
"""Each edit is applied before the next is worked out; a string is a remark for the user."""
Operation = Edit | Steps | None


class Outcome(NamedTuple):
    inverse: Reversal | None
    """None when nothing changed."""
    remarks: list[str]
    edits: tuple[Edit, ...] = ()
    """The single edits that were made, in order."""


def perform(
    alignment: Alignment, operation: Operation, notice: Callable[[Edit, Edit], None] = lambda *edits: None
) -> Outcome:
    """Carry out all of an operation or, if it raises, none of it. `notice` gets each single edit and its inverse."""
    edits: list[Edit] = []
    inverses: list[Edit] = []
    remarks = []
    steps = (operation,) if operation is None or isinstance(operation, Edit) else operation
    try:
        for step in steps:
            if isinstance(step, str):
                remarks.append(step)
            elif isinstance(step, Edit):
                for edit in single_edits(step):
                    inverses.append(edit.apply(alignment))
                    edits.append(edit)
                    notice(edit, inverses[-1])
    except BaseException:
        for inverse in reversed(inverses):
            notice(inverse, inverse.apply(alignment))
        raise
    if not inverses:
        return Outcome(None, remarks)
    reversal = Reversal(tuple(reversed(inverses)), alignment.revision)
    if isinstance(operation, Reversal):
        alignment.revision = operation.revision
    else:
        alignment.revision = alignment.revision.following(has_same_sequences=not reversal.change & OF_SEQUENCES)
    return Outcome(reversal, remarks, tuple(edits))


def changed_cells(
    alignment: Alignment, line_kind: LineKind, positions: Indices, start: int, cells: Cells
) -> SetCells | None:
    """The smallest SetCells that gives these lines `cells` from column `start` on; None if they have them."""
    differs = alignment.matrices[line_kind].cells[positions, start : start + cells.shape[1]] != cells
    lines, columns = np.flatnonzero(differs.any(axis=1)), np.flatnonzero(differs.any(axis=0))
    if not len(lines):
        return None
    return SetCells(line_kind, positions[lines], start + int(columns[0]), cells[lines, columns[0] : columns[-1] + 1])


def single_edits(edit: Edit) -> Iterator[Edit]:
    """The single edits within an edit, in the order in which they apply."""
    if isinstance(edit, Batch):
        for inner in edit.edits:
            yield from single_edits(inner)
    else:
        yield edit
