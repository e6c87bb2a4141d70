"""An open file: its alignments, their undo history, and what is derived from them."""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, Signal
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QWidget

from alnwright.drawing.lines import Arrangement
from alnwright.drawing.scene import Scene
from alnwright.drawing.scheme_files import scheme_for
from alnwright.drawing.schemes import Scheme
from alnwright.files import AlignmentFile
from alnwright.formats.source import STANDARD_STREAM, signature_of
from alnwright.gui.deriver import Deriver
from alnwright.gui.history import EditCommand, Spot
from alnwright.gui.preferences import Preferences
from alnwright.gui.tasks import Background, Cancelled, run_with_progress, workers_paused
from alnwright.large_files import CataloguedFile, Excerpt
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.change import Change
from alnwright.model.problems import FormatError, Problem
from alnwright.model.progress import Progress, no_progress

if TYPE_CHECKING:
    from alnwright.analysis.hmm.profiles import Model
    from alnwright.model.edits import Edit, Outcome, Steps
    from alnwright.motifs.overlay import HitSource, Overlay

Result = TypeVar("Result")


class Document(QObject):
    edited = Signal(Change)
    lines_changed = Signal(object)
    """Comes just before `edited`, with the ids of the sequences and tracks whose cells changed."""
    about_to_change = Signal()
    switched = Signal()
    """Another alignment of the file is now the current one."""
    rearranged = Signal()
    restyled = Signal()
    hits_loaded = Signal()
    hits_changed = Signal()
    """Other than along with an edit."""
    checked = Signal()
    saved = Signal()
    spot_wanted = Signal(object)
    said = Signal(str)
    """A word for the status line."""
    remarked = Signal(str)
    """What an edit did besides, which the user should not miss."""

    def __init__(self, file: AlignmentFile, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(parent)
        self._parent = parent
        self.file = file
        self.preferences = preferences
        self.path = (
            None if file.path == STANDARD_STREAM or isinstance(file, Excerpt) else str(Path(file.path).absolute())
        )
        """Where Save writes; None while the user has yet to choose."""
        self.format = file.origin
        self.accepted_losses: list[str] = []
        self.history = QUndoStack(self)
        self.index, self._record = 0, file.record(0)
        self.lister = Background(self)
        """Scans a large file for its other alignments."""
        self.is_saving = False
        self.scheme: Scheme | None = None
        """For this file alone, in place of the preferred one."""
        self.is_weighted = self.ignores_gaps = False
        self.title: str | None = None
        self.unlocked = False
        """Whether residues may be typed over."""
        self.touched: set[int] = set()
        """The alignments that have been edited."""
        self.signature = file.signature
        """That of the file at `path` when it was last read or written."""
        self._trial: Edit | None = None
        self.hits: HitSource | None = None
        self.model: Model | None = None
        """A profile from a file, in place of one built from the alignment."""
        self.problems: list[Problem] = []
        self.check_profile: str | None = "modeller" if self.alignment.dot_is_residue else None
        self._scenes: dict[int, Scene] = {}
        self._deriver, self._page_worker = Deriver(self), Background(self)
        preferences.changed.connect(self.restyle)
        preferences.folders_changed.connect(self._deriver.schedule_check)
        self._enter()

    @property
    def name(self) -> str:
        if isinstance(self.file, Excerpt) and self.path is None:
            return f"first-rows-of-{Path(self.file.path).name}"
        return Path(self.path or self.file.path).name if self.file.path != STANDARD_STREAM or self.path else "stdin"

    @property
    def alignment(self) -> Alignment:
        return self._record.alignment

    @property
    def scene(self) -> Scene:
        return self._scenes[self.index]

    @property
    def is_modified(self) -> bool:
        return not self.history.isClean()

    @property
    def is_busy(self) -> bool:
        """Whether statistics or problems are still being worked out."""
        return self._deriver.is_busy or self._page_worker.is_busy

    def switch_to(self, index: int) -> None:
        if index == self.index:
            return
        try:
            self._record = run_with_progress(self._parent, "Reading…", partial(self.file.record, index))
        except (FormatError, Cancelled) as error:
            self.remarked.emit(str(error) or "Cancelled.")
            return
        self.index = index
        if isinstance(self.file, CataloguedFile):
            self.file.catalogue.keep_only(kept := {index, *self.touched})
            self._scenes = {number: scene for number, scene in self._scenes.items() if number in kept}
        self._enter()
        self.switched.emit()

    def apply(
        self, title: str, operation: "Edit | Steps | None", spot: Spot | None = None, gesture: object = None
    ) -> bool:
        """Edit the current alignment as one undo step, to which undo and redo show `spot`. False if nothing changed."""
        self.keep_trial("Drag", spot)
        inverse, remarks = self._perform(operation)
        if inverse is not None:
            gesture = None if gesture is None else (self.index, gesture)
            self.history.push(EditCommand(title, inverse, partial(self._run, self.index), spot, gesture))
        if remarks:
            self.remarked.emit(" ".join(remarks))
        return inverse is not None

    def plan(self, make: "Callable[[Progress], Edit | Steps]") -> "Edit | Steps | None":
        """Work an operation out off the window's thread, changing nothing. None if the user cancelled."""
        try:
            return run_with_progress(self._parent, "Working…", make)
        except Cancelled:
            self.said.emit("Cancelled")
            return None

    def work_out(self, work: Callable[[Progress], Result], show: Callable[[Result], None]) -> None:
        """For the page of the side panel that is shown: at once, or if the alignment is large, in the background."""
        self._page_worker.cancel()
        if self._deriver.is_large:
            self._page_worker.start(work, show)
        else:
            show(work(no_progress))

    def try_out(self, operation: "Edit | Steps | None") -> None:
        """Show an edit in place of the one tried before, without making it an undo step yet."""
        trial, self._trial = self._trial, None
        self._perform(trial)
        self._trial = self._perform(operation).inverse

    def keep_trial(self, title: str, spot: Spot | None) -> None:
        trial, self._trial = self._trial, None
        if trial is not None:
            self.history.push(EditCommand(title, trial, partial(self._run, self.index), spot, None))

    def set_alphabet(self, alphabet: Alphabet) -> None:
        self.alignment.alphabet = alphabet
        self._deriver.schedule_check()
        self.restyle()

    def set_weighted(self, is_weighted: bool) -> None:
        self.is_weighted = is_weighted
        for scene in self._scenes.values():
            scene.profile = scene.support = None
        self._deriver.count()
        self.restyled.emit()

    def set_check_profile(self, profile: str | None) -> None:
        self.check_profile = profile
        self._deriver.schedule_check()

    def set_hits(self, source: "HitSource | None", overlay: "Overlay | None") -> None:
        """Show `overlay` on the current alignment; the others get theirs from `source` when they are shown."""
        self.hits = source
        for scene in self._scenes.values():
            scene.overlay = None
        self.scene.overlay = overlay
        self._deriver.find_hits()
        self.hits_loaded.emit()
        self.restyled.emit()
        if overlay:
            self.said.emit(overlay.summary())

    def mark_saved(self, path: str) -> None:
        self.path, self.signature = path, signature_of(path)
        self.history.setClean()
        self.saved.emit()

    def restyle(self) -> None:
        scene, preferences = self.scene, self.preferences
        scene.theme, scene.ignore_gaps = preferences.theme, self.ignores_gaps
        scene.scheme = self.scheme or preferences.scheme(self.alignment.alphabet)
        scene.by_conservation, scene.cartoons = preferences.by_conservation, preferences.cartoons
        self.restyled.emit()

    def close(self) -> None:
        self._deriver.stop()
        self._page_worker.cancel()
        self.lister.cancel()

    def _enter(self) -> None:
        alignment = self.alignment
        if self.index not in self._scenes:
            arrangement = Arrangement.initial(alignment)
            self._scenes[self.index] = Scene(
                alignment, arrangement, self.preferences.theme, scheme_for(alignment.alphabet)
            )
        self.problems = []
        self._page_worker.cancel()
        self._deriver.start()
        # Views still show the alignment before, so they must not repaint until they hear of the switch.
        was_blocked = self.blockSignals(True)
        self.restyle()
        self.blockSignals(was_blocked)

    def _run(self, index: int, edit: "Edit", spot: Spot | None) -> "Edit":
        self.switch_to(index)
        inverse = self._perform(edit).inverse
        assert inverse is not None, "what is undone or redone has changed something"
        if spot:
            self.spot_wanted.emit(spot)
        return inverse

    @workers_paused()
    def _perform(self, operation: "Edit | Steps | None") -> "Outcome":
        """Change the alignment, bring what is derived from it up to date, and tell the views."""
        from alnwright.drawing.upkeep import Upkeep
        from alnwright.model.edits import perform

        self.about_to_change.emit()
        self._deriver.put_off_check()
        upkeep = Upkeep(self.scene)
        try:
            outcome = perform(self.alignment, operation, upkeep.notice)
        except BaseException:
            if upkeep.has_touched_residues:
                self._deriver.start()
            raise
        if inverse := outcome.inverse:
            upkeep.finish()
            self.touched.add(self.index)
            self._page_worker.cancel()
            is_checked = self._deriver.follow_edit(inverse, upkeep)
            self.lines_changed.emit(upkeep.changed_lines)
            self.edited.emit(inverse.change)
            if is_checked:
                self.checked.emit()
        return outcome
