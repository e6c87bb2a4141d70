"""Work that is shown or typed before it is an undo step: drags, previews and the text of open editors."""

from collections.abc import Callable
from contextlib import suppress
from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from alnwright.base.errors import EditError
from alnwright.gui.document.history import Location
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Edit, Operation, Outcome, perform


class Draft(NamedTuple):
    """The edit of notes that an open editor would make if it were confirmed now."""

    title: str
    make: Callable[[Alignment], Operation]

    def try_on_copy(self, alignment: Alignment) -> Outcome:
        """Raises EditError."""
        copy = alignment.with_own_notes()
        return perform(copy, self.make(copy))

    def refusal(self, alignment: Alignment) -> str:
        """Why the alignment cannot take it; empty if it can."""
        try:
            self.try_on_copy(alignment)
        except EditError as error:
            return str(error)
        return ""


class Gestures(QObject):
    """Owns the gestures that are under way in one document. When anything else needs it, what was seen is kept."""

    changed = Signal()
    input_ending = Signal()
    """Open editors must hand in their text, unless the alignment cannot take it."""

    def __init__(
        self,
        try_out: Callable[[Operation], Outcome],
        keep: Callable[[str, Outcome, Location | None], None],
        parent: QObject,
    ) -> None:
        super().__init__(parent)
        self._try_out = try_out
        self._keep = keep
        self._open: list[Gesture] = []
        self._draft: Draft | None = None

    @property
    def has_pending_work(self) -> bool:
        return self._draft is not None or any(gesture.trial for gesture in self._open)

    @property
    def previewed(self) -> str:
        """The title of the edit that is shown and not yet kept; empty if there is none."""
        return next((gesture.title for gesture in self._open if gesture.is_preview and gesture.trial), "")

    def refusal(self, alignment: Alignment) -> str:
        """Why an open editor has to keep its text; empty if none has."""
        return self._draft.refusal(alignment) if self._draft else ""

    def begin_drag(self, title: str, on_end: Callable[[], None], location: Location | None) -> "Gesture":
        self.end_input()
        return Gesture(self, title, location, on_end, is_preview=False)

    def begin_preview(self, title: str, on_end: Callable[[], None], location: Location | None) -> "Gesture":
        self.end_all()
        return Gesture(self, title, location, on_end, is_preview=True)

    def end_input(self) -> None:
        """Take in what the hands are doing: a drag, or text in an editor. Every action does this first."""
        for gesture in [each for each in self._open if not each.is_preview]:
            gesture.commit()
        self.input_ending.emit()

    def end_all(self) -> None:
        """Previews too. All that changes, saves or leaves the alignment does this first."""
        for gesture in list(self._open):
            gesture.commit()
        self.input_ending.emit()

    def abort_all(self) -> None:
        for gesture in list(self._open):
            gesture.abort()

    def set_draft(self, draft: Draft | None) -> None:
        if draft or self._draft:
            self._draft = draft
            self.changed.emit()

    def _announce(self) -> None:
        self.changed.emit()

    def pending_edits(self, alignment: Alignment) -> list[tuple[str, tuple[Edit, ...]]]:
        """Under their titles. Those of a draft are worked out on a copy."""
        pending = [(each.title, each.trial.edits) for each in self._open if each.trial]
        if self._draft:
            with suppress(EditError):
                pending.append((self._draft.title, self._draft.try_on_copy(alignment).edits))
        return [(title, edits) for title, edits in pending if edits]


class Gesture:
    """A drag or a preview. Once it has ended it does nothing more, so its owner cannot touch a later state."""

    def __init__(
        self, gestures: Gestures, title: str, location: Location | None, on_end: Callable[[], None], is_preview: bool
    ) -> None:
        self._gestures = gestures
        self._location = location
        self._on_end = on_end
        self.title = title
        self.is_preview = is_preview
        """A preview outlasts the actions that change nothing, such as zooming or protecting a row."""
        self.trial: Outcome | None = None
        """The edit that is being shown."""
        gestures._open.append(self)

    @property
    def has_ended(self) -> bool:
        return self not in self._gestures._open

    def show(self, make: Callable[[], Operation]) -> None:
        """Show an edit in place of the one before. `make` sees the alignment as it was when the gesture began."""
        if self.has_ended:
            return
        for other in [each for each in self._gestures._open if each is not self]:
            other.commit()
        self._take_back()
        try:
            outcome = self._gestures._try_out(make())
            self.trial = outcome if outcome.inverse else None
        finally:
            self._gestures._announce()

    def commit(self) -> None:
        if self.has_ended:
            return
        self._gestures._open.remove(self)
        trial = self.trial
        self.trial = None
        if trial:
            self._gestures._keep(self.title, trial, self._location)
        self._on_end()

    def abort(self) -> None:
        self._take_back()
        self.commit()
        self._gestures._announce()

    def _take_back(self) -> None:
        trial = self.trial
        self.trial = None
        if trial:
            self._gestures._try_out(trial.inverse)
