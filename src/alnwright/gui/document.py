"""An open file: its alignments, their undo history, and what is derived from them."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtGui import QUndoStack
from PySide6.QtWidgets import QWidget

from alnwright.analysis.checks.rechecking import still_hold
from alnwright.analysis.hmm.profiles import Model
from alnwright.analysis.profile import Profile
from alnwright.analysis.structures.templates import implied_rows
from alnwright.analysis.weights import stored_weights
from alnwright.drawing.lines import Arrangement
from alnwright.drawing.scene import Scene
from alnwright.drawing.scheme_files import scheme_for
from alnwright.drawing.schemes import Scheme
from alnwright.drawing.upkeep import follow_edit
from alnwright.files import AlignmentFile
from alnwright.formats.source import STANDARD_STREAM, Progress, no_progress, signature_of
from alnwright.gui.history import EditCommand, Spot
from alnwright.gui.preferences import Preferences
from alnwright.gui.tasks import Background, Cancelled, run_with_progress
from alnwright.large_files import CataloguedFile, Excerpt
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.edits import Change, Edit, Steps, perform
from alnwright.model.problems import FormatError, Problem
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.motifs.scan import Found

Result = TypeVar("Result")

_QUICK_CELLS = 1_000_000
_CHECK_DELAY_MILLISECONDS = 150


class Document(QObject):
    edited = Signal(Change)
    about_to_change = Signal()
    switched = Signal()
    """Another alignment of the file is now the current one."""
    rearranged = Signal()
    restyled = Signal()
    hits_loaded = Signal()
    hits_changed = Signal()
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
        self._counter, self._checker, self._hit_finder = Background(self), Background(self), Background(self)
        self._check_timer = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MILLISECONDS)
        self._check_timer.timeout.connect(self._check)
        preferences.changed.connect(self.restyle)
        preferences.folders_changed.connect(self._schedule_check)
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
        return (
            self._counter.is_busy or self._checker.is_busy or self._hit_finder.is_busy or self._check_timer.isActive()
        )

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
        self, title: str, operation: Edit | Steps | None, spot: Spot | None = None, gesture: object = None
    ) -> bool:
        """Edit the current alignment as one undo step, to which undo and redo show `spot`. False if nothing changed."""
        self.keep_trial("Drag", spot)
        self._begin_edit()
        inverse, remarks = perform(self.alignment, operation)
        if inverse is not None:
            self._announce(inverse)
            gesture = None if gesture is None else (self.index, gesture)
            self.history.push(EditCommand(title, inverse, partial(self._run, self.index), spot, gesture))
        if remarks:
            self.remarked.emit(" ".join(remarks))
        return inverse is not None

    def try_out(self, operation: Edit | Steps | None) -> None:
        """Show an edit in place of the one tried before, without making it an undo step yet."""
        self._begin_edit()
        trial, self._trial = self._trial, None
        if trial is not None:
            self._announce(trial.apply(self.alignment))
        self._trial = perform(self.alignment, operation).inverse
        if self._trial is not None:
            self._announce(self._trial)

    def keep_trial(self, title: str, spot: Spot | None) -> None:
        trial, self._trial = self._trial, None
        if trial is not None:
            self.history.push(EditCommand(title, trial, partial(self._run, self.index), spot, None))

    def set_alphabet(self, alphabet: Alphabet) -> None:
        self.alignment.alphabet = alphabet
        self._schedule_check()
        self.restyle()

    def set_weighted(self, is_weighted: bool) -> None:
        self.is_weighted = is_weighted
        for scene in self._scenes.values():
            scene.profile = None
        self._count()
        self.restyled.emit()

    def set_check_profile(self, profile: str | None) -> None:
        self.check_profile = profile
        self._schedule_check()

    def set_hits(self, source: HitSource | None, overlay: Overlay | None) -> None:
        """Show `overlay` on the current alignment; the others get theirs from `source` when they are shown."""
        self.hits = source
        self._hit_finder.cancel()
        for scene in self._scenes.values():
            scene.overlay = None
        self.scene.overlay = overlay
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
        self._check_timer.stop()
        for worker in (self._counter, self._checker, self._hit_finder, self.lister):
            worker.cancel()

    def _enter(self) -> None:
        alignment = self.alignment
        if self.index not in self._scenes:
            arrangement = Arrangement.initial(alignment)
            self._scenes[self.index] = Scene(
                alignment, arrangement, self.preferences.theme, scheme_for(alignment.alphabet)
            )
        self.problems = []
        self._find_hits()
        if self.scene.profile is None:
            self._count()
        self._schedule_check()
        # Views still show the alignment before, so they must not repaint until they hear of the switch.
        was_blocked = self.blockSignals(True)
        self.restyle()
        self.blockSignals(was_blocked)

    def _run(self, index: int, edit: Edit, spot: Spot | None) -> Edit:
        self.switch_to(index)
        self._begin_edit()
        inverse = edit.apply(self.alignment)
        self._announce(inverse)
        if spot:
            self.spot_wanted.emit(spot)
        return inverse

    def _begin_edit(self) -> None:
        self.about_to_change.emit()
        if self._checker.is_busy:
            self._schedule_check()

    def _announce(self, inverse: Edit) -> None:
        """Bring what is derived up to date with an edit that has just been made, and tell the views."""
        scene, change = self.scene, inverse.change
        self.touched.add(self.index)
        has_counts, has_hits = follow_edit(scene, inverse, not self._hit_finder.is_busy)
        if not has_counts or (self.is_weighted and change & (Change.NOTES | Change.LINES)):
            self._count()
        if not has_hits:
            self._find_hits()
        is_large = self.alignment.sequences.cells.size > _QUICK_CELLS
        subject = self.file.subject(self.index, self.check_profile)
        is_current = is_large and not self._check_timer.isActive() and still_hold(self.problems, subject, inverse)
        self.edited.emit(change)
        if is_current:
            self.checked.emit()
        else:
            self._schedule_check()
        if scene.overlay:
            self.hits_changed.emit()

    def _find_hits(self) -> None:
        """Find the hits of every row afresh."""
        scene, source, alignment = self.scene, self.hits, self.alignment
        if source is None:
            return
        overlay = scene.overlay

        def find(progress: Progress) -> tuple[Overlay, Found | None] | None:
            with suppress(FormatError):  # The motifs of one alignment need not suit the next.
                return (
                    (overlay, overlay.find(alignment, None, progress))
                    if overlay
                    else (Overlay.of(source, alignment, progress), None)
                )
            return None

        def deliver(outcome: tuple[Overlay, Found | None] | None) -> None:
            if outcome:
                scene.overlay, found = outcome
                if found:
                    scene.overlay.take(alignment, None, found)

        self._derive(self._hit_finder, find, deliver)

    def _derive(self, worker: Background, work: Callable[[Progress], Result], keep: Callable[[Result], None]) -> None:
        """At once for a small alignment, so that nothing flickers; else without waiting."""

        def deliver(result: Result) -> None:
            keep(result)
            self.restyled.emit()
            self.hits_changed.emit()

        worker.cancel()
        if self.alignment.sequences.cells.size <= _QUICK_CELLS:
            keep(work(no_progress))
        else:
            worker.start(work, deliver)

    def _count(self) -> None:
        scene, sequences = self.scene, self.alignment.sequences

        weights = scene.weights = stored_weights(self.alignment) if self.is_weighted else None
        self._derive(self._counter, partial(Profile.of, sequences, weights), partial(setattr, scene, "profile"))

    def _schedule_check(self) -> None:
        self.file.atom_files.preferred = self.preferences.atom_folders
        self._checker.cancel()
        self._check_timer.start()

    def _check(self) -> None:
        index, scene, file = self.index, self.scene, self.file

        def work(progress: Progress) -> tuple[list[Problem], dict[int, bytes]]:
            return file.problems_of(index, self.check_profile), implied_rows(scene.alignment, file.atom_files)

        def deliver(found: tuple[list[Problem], dict[int, bytes]]) -> None:
            shown, (self.problems, scene.implied) = scene.implied, found
            self.checked.emit()
            if scene.implied != shown:
                self.restyled.emit()

        self._checker.start(work, deliver)
