"""Reversible edits. Applying one returns the edit that undoes it, holding only what differed."""

from abc import ABC, abstractmethod
from dataclasses import dataclass
from enum import Flag, auto

from alnwright.model.alignment import Alignment, Note
from alnwright.model.sheet import Part, Sheet
from alnwright.model.symbols import Cells, Indices


class EditError(ValueError):
    """An edit that the user asked for cannot be made. The message says why."""


class Change(Flag):
    """What an edit touches, so that views refresh no more than they must."""

    TRACK_CELLS = auto()
    RESIDUES = auto()
    LINES = auto()
    NOTES = auto()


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

    part: Part
    positions: Indices
    start: int
    cells: Cells

    @property
    def change(self) -> Change:
        return Change.RESIDUES if self.part is Part.SEQUENCES else Change.TRACK_CELLS

    def apply(self, alignment: Alignment) -> Edit:
        target = alignment.sheets[self.part].cells
        where = self.positions, slice(self.start, self.start + self.cells.shape[1])
        inverse = SetCells(self.part, self.positions, self.start, target[where])
        target[where] = self.cells
        return inverse


@dataclass(frozen=True, eq=False)
class InsertLines(Edit):
    part: Part
    positions: Indices
    lines: Sheet

    @property
    def change(self) -> Change:
        return Change.LINES

    def apply(self, alignment: Alignment) -> Edit:
        alignment.sheets[self.part] = alignment.sheets[self.part].merged(self.positions, self.lines)
        return RemoveLines(self.part, self.positions)


@dataclass(frozen=True, eq=False)
class RemoveLines(Edit):
    part: Part
    positions: Indices

    @property
    def change(self) -> Change:
        return Change.LINES

    def apply(self, alignment: Alignment) -> Edit:
        sheet = alignment.sheets[self.part]
        alignment.sheets[self.part] = sheet.without(self.positions)
        return InsertLines(self.part, self.positions, sheet.take(self.positions))


@dataclass(frozen=True)
class Relabel(Edit):
    part: Part
    position: int
    label: str

    @property
    def change(self) -> Change:
        return Change.LINES

    def apply(self, alignment: Alignment) -> Edit:
        labels = alignment.sheets[self.part].labels
        inverse = Relabel(self.part, self.position, labels[self.position])
        labels[self.position] = self.label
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
        notes = alignment.notes.setdefault(self.owner, [])
        removed = tuple(notes[self.start : self.stop])
        notes[self.start : self.stop] = self.notes
        return SpliceNotes(self.owner, self.start, self.start + len(self.notes), removed)


@dataclass(frozen=True)
class Batch(Edit):
    """Several edits, applied in order, as one step."""

    edits: tuple[Edit, ...]

    @property
    def change(self) -> Change:
        change = Change(0)
        for edit in self.edits:
            change |= edit.change
        return change

    def apply(self, alignment: Alignment) -> Edit:
        inverses = [edit.apply(alignment) for edit in self.edits]
        return Batch(tuple(reversed(inverses)))
