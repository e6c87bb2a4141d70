"""Model edits as commands on Qt's undo stack."""

from collections.abc import Callable
from typing import TYPE_CHECKING, NamedTuple

from PySide6.QtGui import QUndoCommand

if TYPE_CHECKING:
    from alnwright.model.edits import Edit


class Spot(NamedTuple):
    """A place to show: a sequence, track or note by its id, and perhaps a column."""

    item: int | None
    column: int | None = None


class EditCommand(QUndoCommand):
    """Starts with the inverse of an edit that has been made, and holds whichever of the two comes next.

    `run` applies an edit, shows a spot, and returns the inverse. A command whose `gesture` equals that of the
    command before it joins it, so that a typed word or a drag is one step.
    """

    def __init__(
        self, title: str, edit: "Edit", run: "Callable[[Edit, Spot | None], Edit]", spot: Spot | None, gesture: object
    ) -> None:
        super().__init__(title)
        self._edit, self._run, self._spot, self._gesture = edit, run, spot, gesture
        self._is_new = True

    def redo(self) -> None:
        # The stack redoes a command as it takes it, but the edit has been made by then.
        if not self._is_new:
            self._edit = self._run(self._edit, self._spot)
        self._is_new = False

    def undo(self) -> None:
        self._edit = self._run(self._edit, self._spot)

    def id(self) -> int:
        return -1 if self._gesture is None else 1

    def mergeWith(self, other: QUndoCommand) -> bool:
        from alnwright.model.edits import Batch

        if not isinstance(other, EditCommand) or other._gesture != self._gesture:
            return False
        earlier = self._edit.edits if isinstance(self._edit, Batch) else (self._edit,)
        self._edit = Batch((other._edit, *earlier))
        return True
