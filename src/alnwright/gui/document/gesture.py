"""A drag or a preview: something that is shown before it is an undo step."""

from collections.abc import Callable
from typing import Protocol

from alnwright.gui.document.history import Location
from alnwright.model.edit.primitives import Operation, Outcome


class Stage(Protocol):
    """What a gesture needs of its document."""

    def make_way(self, gesture: "Gesture") -> None: ...
    def try_out(self, operation: Operation) -> Outcome: ...
    def close_gesture(self, gesture: "Gesture", kept: Outcome | None) -> None: ...


class Gesture:
    """Made by `Document.begin_gesture`. When anything else needs the document it is committed: what was seen stays.

    Once it has ended nothing that it is asked has any effect, so its owner cannot touch a later state.
    """

    def __init__(
        self, stage: Stage, title: str, location: Location | None, is_preview: bool, on_end: Callable[[], None]
    ) -> None:
        self._stage, self._on_end = stage, on_end
        self.title, self.location = title, location
        self.is_preview = is_preview
        """A preview outlasts the actions that change nothing, such as zooming or protecting a row."""
        self.trial: Outcome | None = None
        """The edit that is being shown."""
        self.has_ended = False

    def show(self, make: Callable[[], Operation]) -> None:
        """Show an edit in place of the one before. `make` sees the alignment as it was when the gesture began."""
        if self.has_ended:
            return
        self._stage.make_way(self)
        self.take_back()
        outcome = self._stage.try_out(make())
        self.trial = outcome if outcome.inverse else None

    def take_back(self) -> None:
        trial, self.trial = self.trial, None
        if trial:
            self._stage.try_out(trial.inverse)

    def commit(self) -> None:
        if not self.has_ended:
            self.has_ended = True
            trial, self.trial = self.trial, None
            self._stage.close_gesture(self, trial)
            self._on_end()

    def abort(self) -> None:
        self.take_back()
        self.commit()
