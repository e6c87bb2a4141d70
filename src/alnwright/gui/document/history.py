"""The undo history of a document."""

from collections.abc import Callable
from typing import NamedTuple

from PySide6.QtCore import QObject
from PySide6.QtGui import QUndoCommand, QUndoStack

from alnwright.files.recovery.steps import Step
from alnwright.model.edit.primitives import Reversal


class Location(NamedTuple):
    """A place to show: a sequence, track or note by its id, and perhaps a column."""

    item: int | None
    column: int | None = None


Reverse = Callable[[int, Reversal, Location | None], Reversal]
"""Performs a reversal on the alignment at an index, shows a location, and returns what reverses that."""


class History(QUndoStack):
    """Owns the steps that can be undone and redone, for all alignments of a file."""

    def __init__(self, reverse: Reverse, parent: QObject) -> None:
        super().__init__(parent)
        self._reverse = reverse
        self.steps: list[Step] = []
        """Those that are in effect: made in this order, they lead from the file as it was read to what is shown."""

    def add(self, step: Step, inverse: Reversal, location: Location | None = None, series: object = None) -> None:
        """A step that has been made. It joins the one before if both are of one `series`, such as a typed word."""
        self.push(_Command(self.steps, step, inverse, self._reverse, location, series))


class _Command(QUndoCommand):
    """Holds what undoes its steps while they are in effect, and what redoes them while they are not."""

    def __init__(
        self,
        in_effect: list[Step],
        step: Step,
        inverse: Reversal,
        reverse: Reverse,
        location: Location | None,
        series: object,
    ) -> None:
        super().__init__(step.title)
        self._in_effect = in_effect
        self._steps = [step]
        self._reversal = inverse
        self._reverse = reverse
        self._location = location
        self._series = None if series is None else (step.index, series)
        self._is_new = True

    def redo(self) -> None:
        # The stack redoes a command as it takes it, but the edit has been made by then.
        if not self._is_new:
            self._reversal = self._reverse(self._steps[0].index, self._reversal, self._location)
        self._is_new = False
        self._in_effect += self._steps

    def undo(self) -> None:
        self._reversal = self._reverse(self._steps[0].index, self._reversal, self._location)
        del self._in_effect[-len(self._steps) :]

    def id(self) -> int:
        """Qt offers `mergeWith` only commands of the same id, and none whose id is -1."""
        return -1 if self._series is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        if not isinstance(other, _Command) or other._series != self._series:
            return False
        self._reversal = Reversal((other._reversal, *self._reversal.edits), self._reversal.revision)
        other._steps[0].joins = True
        self._steps += other._steps
        return True
