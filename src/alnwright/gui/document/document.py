"""An open file: its alignments, their undo history, and what is derived from them."""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple, TypeVar

from PySide6.QtCore import QObject, QTimer, Signal
from PySide6.QtWidgets import QWidget

from alnwright.base.errors import EditError, FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.files.catalogued import CataloguedFile
from alnwright.files.recovery.steps import Step
from alnwright.files.whole import AlignmentFile
from alnwright.formats.format import Format
from alnwright.formats.registry import PIR
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.background_analysis import BackgroundAnalysis
from alnwright.gui.document.gesture import Gesture
from alnwright.gui.document.history import History, Location
from alnwright.gui.widgets.tasks import Background, Cancelled, run_with_progress, workers_paused
from alnwright.io.fingerprint import Fingerprint
from alnwright.io.source import STANDARD_STREAM
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.edit.change import Change
from alnwright.model.edit.primitives import Operation, Outcome, Reversal, perform
from alnwright.model.edit.summary import summary
from alnwright.model.problems import Problem
from alnwright.model.revision import Revision
from alnwright.viewing.arrangement import Arrangement
from alnwright.viewing.running_statistics import Upkeep
from alnwright.viewing.scene import Scene
from alnwright.viewing.scheme_files import scheme_for
from alnwright.viewing.schemes import Scheme

if TYPE_CHECKING:
    from alnwright.analysis.profiles.hmm import ProfileHmm
    from alnwright.motifs.overlay import HitSource, Overlay

Result = TypeVar("Result")


class Draft(NamedTuple):
    """The edit of notes that an open editor would make if it were confirmed now."""

    title: str
    make: Callable[[Alignment], Operation]


class Document(QObject):
    """Owns the alignments of one file, their history and the gestures under way. Only it changes them."""

    edited = Signal(Change)
    lines_changed = Signal(object)
    """Comes just before `edited`, with the ids of the sequences and tracks whose cells changed."""
    input_ending = Signal()
    """Something else needs the document, so open editors must hand in their text."""
    work_changed = Signal()
    """The history, or what a gesture or an editor has yet to add to it."""
    switched = Signal()
    """Another alignment of the file is now the current one."""
    rearranged = Signal()
    restyled = Signal()
    hits_loaded = Signal()
    hits_changed = Signal()
    """Other than along with an edit."""
    checked = Signal()
    saved = Signal()
    location_wanted = Signal(object)
    said = Signal(str)
    """A word for the status line."""
    remarked = Signal(str)
    """What an edit did besides, which the user should not miss."""

    def __init__(self, file: AlignmentFile, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(parent)
        self._parent = parent
        self.file = file
        self.preferences = preferences
        self.path = str(Path(file.path).absolute()) if file.fingerprint else None
        """Where Save writes; None while the user has yet to choose."""
        self.format = file.origin
        self.accepted_losses: object = None
        """Stands for just what the user last agreed to lose in a save."""
        self.history = History(self._reverse, self)
        self.history.indexChanged.connect(self.work_changed)
        self.history.cleanChanged.connect(self.work_changed)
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
        self.fingerprint = file.fingerprint
        """That of the file at `path` when it was last read or written."""
        self._gestures: list[Gesture] = []
        self._draft: Draft | None = None
        self.hits: HitSource | None = None
        self.hmm: ProfileHmm | None = None
        """A profile from a file, in place of one built from the alignment."""
        self.problems: list[Problem] = []
        self._checked_revision: Revision | None = None
        self.check_profile: str | None = "modeller" if self.alignment.dot_is_residue else None
        self._scenes: dict[int, Scene] = {}
        self._analysis, self._page_worker = BackgroundAnalysis(self), Background(self)
        preferences.changed.connect(self.restyle)
        preferences.folders_changed.connect(self._analysis.schedule_check)
        self._enter()

    @property
    def name(self) -> str:
        if self.path:
            return Path(self.path).name
        name = "stdin" if self.file.path == STANDARD_STREAM else Path(self.file.path).name
        return f"first-rows-of-{name}" if self.file.is_excerpt else name

    @property
    def alignment(self) -> Alignment:
        return self._record.alignment

    @property
    def scene(self) -> Scene:
        return self._scenes[self.index]

    @property
    def has_pending_work(self) -> bool:
        """Whether something is shown, or typed, that is not yet in the history."""
        return self._draft is not None or any(gesture.trial for gesture in self._gestures)

    @property
    def is_modified(self) -> bool:
        return self.has_pending_work or not self.history.isClean()

    @property
    def is_busy(self) -> bool:
        """Whether statistics or problems are still being worked out."""
        return self._analysis.is_busy or self._page_worker.is_busy

    def begin_gesture(
        self, title: str, on_end: Callable[[], None], location: Location | None = None, is_preview: bool = False
    ) -> Gesture:
        if is_preview:
            self.end_gestures()
        else:
            self.end_input()
        self._gestures.append(gesture := Gesture(self, title, location, is_preview, on_end))
        return gesture

    def end_input(self) -> None:
        """Take in what the hands are doing: a drag, or text in an editor. Every action does this first."""
        for gesture in [each for each in self._gestures if not each.is_preview]:
            gesture.commit()
        self.input_ending.emit()

    def end_gestures(self) -> None:
        """Previews too. All that changes, saves or leaves the alignment does this first."""
        for gesture in list(self._gestures):
            gesture.commit()
        self.input_ending.emit()

    def make_way(self, gesture: Gesture) -> None:
        for other in [each for each in self._gestures if each is not gesture]:
            other.commit()

    def try_out(self, operation: Operation) -> Outcome:
        outcome = self._perform(operation)
        QTimer.singleShot(0, self, self.work_changed.emit)  # By then the gesture holds the outcome.
        return outcome

    def close_gesture(self, gesture: Gesture, kept: Outcome | None) -> None:
        self._gestures.remove(gesture)
        if kept:
            self._record_step(gesture.title, kept, gesture.location)

    def set_draft(self, draft: Draft | None) -> None:
        if draft or self._draft:
            self._draft = draft
            self.work_changed.emit()

    def unsaved_steps(self) -> list[Step]:
        """All that leads from the file as it was read to what the user sees."""
        pending = [(each.title, each.trial.edits) for each in self._gestures if each.trial]
        if self._draft:
            with suppress(EditError):
                copy = self.alignment.with_own_notes()
                pending.append((self._draft.title, perform(copy, self._draft.make(copy)).edits))
        return self.history.steps + [Step(self.index, title, edits) for title, edits in pending if edits]

    def switch_to(self, index: int) -> None:
        if index == self.index:
            return
        self.end_gestures()
        try:
            run_with_progress(self._parent, "Reading…", partial(self.file.record, index))
        except (FormatError, Cancelled) as error:
            self.remarked.emit(str(error) or "Cancelled.")
            return
        self._show_alignment(index)

    def _show_alignment(self, index: int) -> None:
        self.index, self._record = index, self.file.record(index)
        if isinstance(self.file, CataloguedFile):
            self.file.catalogue.keep_only(kept := {index, *self.touched})
            self._scenes = {number: scene for number, scene in self._scenes.items() if number in kept}
        self._enter()
        self.switched.emit()

    def apply(self, title: str, operation: Operation, location: Location | None = None, series: object = None) -> bool:
        """Edit the alignment as one undo step, at which undo and redo show `location`. False if nothing changed."""
        self.end_gestures()
        outcome = self._perform(operation)
        self._record_step(title, outcome, location, series)
        return outcome.inverse is not None

    def _record_step(self, title: str, outcome: Outcome, location: Location | None, series: object = None) -> None:
        if outcome.inverse:
            self.history.add(Step(self.index, title, outcome.edits), outcome.inverse, location, series)
        what = summary(outcome.edits) or ("done" if outcome.inverse else "nothing changed")
        self.said.emit(f"{title}: {what}")
        if outcome.remarks:
            self.remarked.emit(" ".join(outcome.remarks))

    def apply_prepared(
        self, title: str, make: Callable[[Progress], Operation], location: Location | None = None
    ) -> None:
        """For an operation that is slow to work out. That happens off the window's thread, and can be cancelled."""
        self.end_gestures()
        try:
            operation = run_with_progress(self._parent, "Working…", make)
        except Cancelled:
            self.said.emit("Cancelled")
        else:
            self.apply(title, operation, location)

    def undo(self) -> None:
        self.end_gestures()
        if self.history.canUndo():
            title = self.history.undoText()
            self.history.undo()
            self.said.emit(f"Undone: {title}")

    def redo(self) -> None:
        self.end_gestures()
        if self.history.canRedo():
            title = self.history.redoText()
            self.history.redo()
            self.said.emit(f"Redone: {title}")

    def take_history(self, steps: list[tuple[Step, Reversal]], edited: set[int]) -> None:
        """The steps that recovery has made again."""
        self.touched |= edited
        series = 0
        for step, inverse in steps:
            series += not step.joins
            self.history.add(step, inverse, series=series)
        self.mark_unsaved()

    def show_problems(self, problems: list[Problem], revision: Revision) -> None:
        self.problems, self._checked_revision = problems, revision
        self.checked.emit()

    @property
    def has_current_problems(self) -> bool:
        return self._checked_revision == self.alignment.revision

    def fix(self, problem: Problem) -> None:
        """Raises EditError. A fix counts rows and columns as they were when checked, so an old one is refused."""
        self.end_gestures()
        if not (problem.fix and self.has_current_problems and any(each is problem for each in self.problems)):
            raise EditError("The alignment has changed, and is being checked again.")
        self.apply(problem.fix.title, problem.fix.make(), Location(problem.item, problem.column))

    def work_out(self, work: Callable[[Progress], Result], show: Callable[[Result], None]) -> None:
        """For the page of the side panel that is shown: at once, or if the alignment is large, in the background."""
        self._page_worker.cancel()
        if self._analysis.is_large:
            self._page_worker.start(work, show)
        else:
            show(work(no_progress))

    def set_alphabet(self, alphabet: Alphabet) -> None:
        self.end_gestures()
        self.alignment.alphabet = alphabet
        self._analysis.schedule_check()
        self.restyle()
        self.work_changed.emit()

    def set_weighted(self, is_weighted: bool) -> None:
        self.is_weighted = is_weighted
        for scene in self._scenes.values():
            scene.column_counts = scene.support = None
        self._analysis.count()
        self.restyled.emit()

    def set_check_profile(self, profile: str | None) -> None:
        self.check_profile = profile
        self._analysis.schedule_check()

    def set_hits(self, source: "HitSource | None", overlay: "Overlay | None") -> None:
        """Show `overlay` on the current alignment; the others get theirs from `source` when they are shown."""
        self.hits = source
        for scene in self._scenes.values():
            scene.overlay = None
        self.scene.overlay = overlay
        self._analysis.find_hits()
        self.hits_loaded.emit()
        self.restyled.emit()
        if overlay:
            self.said.emit(overlay.summary())

    def take_choices(self, old: "Document") -> None:
        """Go on as the document did that this one replaces."""
        self.file.atom_files.given = old.file.atom_files.given
        self.scheme, self.title, self.hmm = old.scheme, old.title, old.hmm
        self.ignores_gaps, self.unlocked = old.ignores_gaps, old.unlocked
        if self.format is old.format:
            self.set_check_profile(old.check_profile)
        self.switch_to(min(old.index, self.file.n_alignments - 1))
        scene, before = self.scene, old.scene
        scene.organism_tag, scene.organism_colours = before.organism_tag, before.organism_colours
        scene.symbol_colours, scene.arrangement.hides_inserts = before.symbol_colours, before.arrangement.hides_inserts
        if old.is_weighted:
            self.set_weighted(True)
        self.rearranged.emit()
        self.restyle()

    def belong_to(self, path: str | None, format: Format, fingerprint: Fingerprint | None) -> None:
        """Save writes this format there from now on, so its rules are those to check."""
        if format is not self.format:
            if format is PIR or self.check_profile == "modeller":
                self.check_profile = "modeller" if format is PIR else None
            self.format = format
            self.show_problems([], self.alignment.revision)
            self._analysis.schedule_check()
        self.path, self.fingerprint = path, fingerprint

    def mark_saved(self, path: str, format: Format) -> None:
        self.belong_to(str(Path(path).absolute()), format, Fingerprint.of(path))
        self.history.setClean()
        self.saved.emit()

    def mark_unsaved(self) -> None:
        """The disk no longer has any state of the history."""
        self.history.resetClean()

    def restyle(self) -> None:
        scene, preferences = self.scene, self.preferences
        scene.theme, scene.ignore_gaps = preferences.theme, self.ignores_gaps
        scene.scheme = self.scheme or preferences.scheme(self.alignment.alphabet)
        scene.by_conservation, scene.cartoons = preferences.by_conservation, preferences.cartoons
        self.restyled.emit()

    def close(self) -> None:
        self.end_gestures()
        self._analysis.stop()
        self._page_worker.cancel()
        self.lister.cancel()

    def _enter(self) -> None:
        alignment = self.alignment
        if self.index not in self._scenes:
            arrangement = Arrangement.initial(alignment)
            self._scenes[self.index] = Scene(
                alignment, arrangement, self.preferences.theme, scheme_for(alignment.alphabet)
            )
        self.problems, self._checked_revision = [], None
        self._page_worker.cancel()
        self._analysis.start()
        # Views still show the alignment before, so they must not repaint until they hear of the switch.
        was_blocked = self.blockSignals(True)
        self.restyle()
        self.blockSignals(was_blocked)

    def _reverse(self, index: int, reversal: Reversal, location: Location | None) -> Reversal:
        # Whoever moves the history ends the gestures first. If one has not, they cannot be added to it now.
        for gesture in list(self._gestures):
            gesture.abort()
        if index != self.index:
            self._show_alignment(index)
        inverse = self._perform(reversal).inverse
        assert inverse is not None, "what is undone or redone has changed something"
        if location:
            self.location_wanted.emit(location)
        return inverse

    @workers_paused()
    def _perform(self, operation: Operation) -> Outcome:
        """Change the alignment, bring what is derived from it up to date, and tell the views."""
        self._analysis.put_off_check()
        upkeep, was_checked = Upkeep(self.scene), self.has_current_problems
        try:
            outcome = perform(self.alignment, operation, upkeep.notice)
        except BaseException:
            if upkeep.has_touched_residues:
                self._analysis.start()
            raise
        if inverse := outcome.inverse:
            upkeep.finish()
            self.touched.add(self.index)
            self._page_worker.cancel()
            problems_still_hold = self._analysis.follow_edit(inverse, upkeep, was_checked)
            self.lines_changed.emit(upkeep.changed_lines)
            self.edited.emit(inverse.change)
            if problems_still_hold:
                self.show_problems(self.problems, self.alignment.revision)
        return outcome
