"""An open file."""

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial
from itertools import chain
from pathlib import Path

from PySide6.QtCore import QObject, Signal
from PySide6.QtWidgets import QWidget

from alnwright.analysis.families.family import Family
from alnwright.analysis.families.folder import FamilyFolder
from alnwright.analysis.profiles.profile import Profile
from alnwright.base.errors import EditError, FormatError
from alnwright.base.progress import Progress
from alnwright.base.resources import is_bundled
from alnwright.files.family import (
    as_on_disk,
    database_of,
    desc_on_disk,
    folder_of_full_alignment,
    is_family_seed,
    taking_in,
)
from alnwright.files.recovery.steps import Step
from alnwright.files.saved import SavedFile
from alnwright.files.whole import AlignmentFile
from alnwright.formats.family.desc import read_desc
from alnwright.formats.family.merging import merged
from alnwright.formats.format import Format
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.checks import LiveChecks
from alnwright.gui.document.destination import Destination
from alnwright.gui.document.family import FolderWatch
from alnwright.gui.document.gestures import Draft, Gestures
from alnwright.gui.document.history import History, Location
from alnwright.gui.document.review import Review
from alnwright.gui.document.view import DocumentView
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress, workers_paused
from alnwright.io.source import STANDARD_STREAM
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.edit.change import Change
from alnwright.model.edit.cuts import Numbering
from alnwright.model.edit.desc import change_desc
from alnwright.model.edit.primitives import Operation, Outcome, Reversal, perform
from alnwright.model.edit.summary import summary
from alnwright.model.edit.upkeep import keeping_convention
from alnwright.model.problems import Problem
from alnwright.viewing.edit_trace import EditTrace
from alnwright.viewing.scene import Scene


class Document(QObject):
    """Owns the alignments of one file, and alone changes them.

    Its members own the rest: `history` the undo steps, `gestures` the work under way, `view` the look, `checks` the
    problems, `review` the changes since another version, and `folder_watch` what a family's pipeline has found.
    Each announces its own changes; nothing outside this package emits their signals.
    """

    edited = Signal(Change)
    lines_changed = Signal(object)
    """Comes just before `edited`, with the ids of the sequences and tracks whose cells changed."""
    work_changed = Signal()
    """The history, or what a gesture or an editor has yet to add to it."""
    switched = Signal()
    """Another alignment of the file is now the current one."""
    undone = Signal()
    saved = Signal()
    location_wanted = Signal(object)
    said = Signal(str)
    remarked = Signal(str)

    def __init__(self, file: AlignmentFile, preferences: Preferences, parent: QWidget) -> None:
        super().__init__(parent)
        self._parent = parent
        self.file = file
        self.preferences = preferences
        self._index = 0
        self._record = file.record(0)
        self._edited_indices: set[int] = set()
        self._is_unlocked = False
        self._hmm: Profile | None = None
        self._title: str | None = None
        # Save must not change a shipped example, and cannot write to a pipe or over more than was read.
        is_savable = file.origin.fingerprint is not None and not is_bundled(file.path)
        path = str(Path(file.path).absolute()) if is_savable else None
        self._destination = Destination(path, file.format, file.origin.fingerprint)
        self.history = History(self._reverse, self)
        self.gestures = Gestures(self._perform, self._record_step, self)
        self.view = DocumentView(preferences, self)
        self.checks = LiveChecks(file, self)
        self.review = Review(self.view, lambda: self._index, self)
        self.switched.connect(self.review.read_again)
        self.saved.connect(lambda: self.review.follow_save(self.path, self.format))
        for signal in (self.history.indexChanged, self.history.cleanChanged, self.gestures.changed):
            signal.connect(self.work_changed)
        self.checks.changed.connect(lambda: self.view.show_implied(self.checks.implied))
        self.checks.changed.connect(lambda: self.view.show_structures(self.checks.matches))
        preferences.folders_changed.connect(self._follow_atom_folders)
        self._follow_atom_folders()
        self.view.enter(0, self.alignment, held={0})
        self.folder_watch: FolderWatch | None = None
        self._watch_folder(file.family.folder if file.family else folder_of_full_alignment(file.path))

    @property
    def index(self) -> int:
        return self._index

    @property
    def alignment(self) -> Alignment:
        return self._record.alignment

    @property
    def scene(self) -> Scene:
        return self.view.scene

    @property
    def destination(self) -> Destination:
        return self._destination

    @property
    def family(self) -> Family | None:
        """Set if this is the SEED of a family's folder."""
        return self.file.family

    @property
    def path(self) -> str | None:
        return self._destination.path

    @property
    def format(self) -> Format:
        return self._destination.format

    @property
    def name(self) -> str:
        if self.path:
            return Path(self.path).name
        name = "stdin" if self.file.path == STANDARD_STREAM else Path(self.file.path).name
        return f"first-rows-of-{name}" if self.file.origin.is_excerpt else name

    @property
    def title(self) -> str:
        """Every family's file is called SEED, so its folder is named too."""
        is_in_folder = self.folder_watch is not None and self.path is not None
        return self._title or (f"{Path(self.path or '').parent.name}/{self.name}" if is_in_folder else self.name)

    @property
    def edited_indices(self) -> list[int]:
        return sorted(self._edited_indices)

    @property
    def is_modified(self) -> bool:
        return self.gestures.has_pending_work or not self.history.isClean()

    @property
    def is_busy(self) -> bool:
        """Whether statistics, hits or problems are still being worked out."""
        is_watching = bool(self.folder_watch and self.folder_watch.is_busy)
        return self.view.is_busy or self.checks.is_busy or self.review.is_busy or is_watching

    @property
    def is_unlocked(self) -> bool:
        """Whether residues may be typed over."""
        return self._is_unlocked

    @property
    def hmm(self) -> Profile | None:
        """A profile from a file, in place of one built from the alignment."""
        return self._hmm

    def set_title(self, title: str | None) -> None:
        self._title = title
        self.work_changed.emit()

    def set_unlocked(self, is_unlocked: bool) -> None:
        self._is_unlocked = is_unlocked
        self.say("Typing now changes residues" if is_unlocked else "Residues are locked")

    def use_hmm(self, hmm: Profile | None) -> None:
        self._hmm = hmm

    def set_alphabet(self, alphabet: Alphabet) -> None:
        self.gestures.end_all()
        self.alignment.alphabet = alphabet
        self.alignment.is_alphabet_stated = True
        self.checks.schedule()
        self.view.follow_preferences()
        self.work_changed.emit()

    def say(self, text: str) -> None:
        """In the status line."""
        self.said.emit(text)

    def remark(self, text: str) -> None:
        """For what the user should not miss."""
        self.remarked.emit(text)

    def show_location(self, location: Location) -> None:
        self.location_wanted.emit(location)

    def switch_to(self, index: int) -> None:
        if index == self._index:
            return
        self.gestures.end_all()
        try:
            run_with_progress(self._parent, "Reading…", partial(self.file.record, index))
        except (FormatError, Cancelled) as error:
            self.remark(str(error) or "Cancelled.")
        else:
            self._show_alignment(index)

    def numbering(self) -> Numbering:
        """For cutting columns. The window keeps the numbering of the rows in their names, where that does no harm."""
        return self.file.atom_files.numbering(self.alignment, adds_ranges=not self.format.has_taxon_names)

    def apply(self, title: str, operation: Operation, location: Location | None = None, series: object = None) -> bool:
        """Edit the alignment as one undo step, at which undo and redo show `location`. False if nothing changed."""
        self.gestures.end_all()
        outcome = self._perform(operation)
        self._record_step(title, outcome, location, series)
        return outcome.inverse is not None

    def apply_prepared(
        self, title: str, prepare: Callable[[Progress], Operation], location: Location | None = None
    ) -> None:
        """For an operation that is slow to work out. That happens off the window's thread, and can be cancelled."""
        self.gestures.end_all()
        try:
            operation = run_with_progress(self._parent, "Working…", prepare)
        except Cancelled:
            self.say("Cancelled")
        else:
            self.apply(title, operation, location)

    def enter_draft(self, draft: Draft, typed: str, location: Location) -> bool:
        """For an editor that has to close. Text that cannot be taken is quoted, so that it never goes unnoticed."""
        try:
            self.apply(draft.title, draft.make(self.alignment), location)
        except EditError as error:
            self.remark(f"“{typed}” was not entered. {error}")
            return False
        return True

    def fix(self, problem: Problem) -> None:
        """Raises EditError. A fix counts rows and columns as they were when checked, so an old one is refused."""
        self.gestures.end_all()
        is_current = self.checks.are_current and any(each is problem for each in self.checks.problems)
        if not problem.fix or not is_current:
            raise EditError("The alignment has changed, and is being checked again.")
        self.apply(problem.fix.title, problem.fix.make(), Location(problem.item, problem.column))

    def undo(self) -> None:
        self.gestures.end_all()
        if self.history.canUndo():
            title = self.history.undoText()
            self.history.undo()
            self.undone.emit()
            self.say(f"Undone: {title}")

    def redo(self) -> None:
        self.gestures.end_all()
        if self.history.canRedo():
            title = self.history.redoText()
            self.history.redo()
            self.say(f"Redone: {title}")

    def unsaved_steps(self) -> list[Step]:
        """All that leads from the file as it was read to what the user sees."""
        pending = self.gestures.pending_edits(self.alignment)
        return self.history.steps + [Step(self._index, title, edits) for title, edits in pending]

    def mark_saved(self, destination: Destination) -> None:
        self._belong_to(destination)
        is_own_format = destination.path is not None and destination.format is self.file.format
        self.checks.cite(SavedFile(self.file, destination.path or "", self.edited_indices) if is_own_format else None)
        self._join_folder(destination.path or "")
        self.history.setClean()
        self.saved.emit()

    def mark_unsaved(self) -> None:
        """The disk no longer has any state of the history."""
        self.history.resetClean()

    def use_family(self, family: Family) -> None:
        """DESC has been written, perhaps into another folder, or the user has seen what another program made of it."""
        self.file.family = family
        if self.alignment.database is None:
            self.alignment.database = family.folder.database
            self.checks.use_check_profile(family.folder.database.seed_profile)
        if self.folder_watch is None or self.folder_watch.folder is not family.folder:
            self._watch_folder(family.folder)
        self.mark_unsaved()
        self.checks.schedule()

    def take_in_desc(self, text: bytes) -> None:
        """As it now is on disk. This is an edit, which keeps the user's own edits of other lines."""
        assert self.family is not None
        self.gestures.end_all()
        was_modified = self.is_modified
        family = self.family
        change = family.text or b"", text
        number = self.alignment.new_id()
        self.apply("Reload DESC", taking_in(self.alignment, *change, number))
        family = replace(family, outside_changes={**family.outside_changes, number: change})
        self.use_family(as_on_disk(family, self.alignment, text))
        if not was_modified:
            self.history.setClean()

    def _join_folder(self, path: str) -> None:
        """What has been saved as a family's SEED is that SEED from now on."""
        if self.family or self.file.n_alignments > 1 or not is_family_seed(path):
            return
        folder = Path(path).parent
        with suppress(FormatError):
            text = desc_on_disk(folder)
            self.use_family(Family(FamilyFolder(folder, database_of(folder, self.alignment))))
            if text is not None:
                self.take_in_desc(text)

    def resume(self, destination: Destination, steps: list[tuple[Step, Reversal]], edited: set[int]) -> None:
        """Take over the steps that recovery has made again."""
        self._belong_to(destination)
        self._edited_indices |= edited
        series = 0
        for step, inverse in steps:
            if not step.joins:
                series += 1
            self.history.add(step, inverse, series=series)
        self.mark_unsaved()

    def take_choices(self, old: "Document") -> None:
        """Go on as the document did that this one replaces."""
        self.file.atom_files.given = old.file.atom_files.given
        self._title = old._title
        self._hmm = old._hmm
        self._is_unlocked = old._is_unlocked
        if self.format is old.format:
            self.checks.use_check_profile(old.checks.check_profile)
        self.switch_to(min(old.index, self.file.n_alignments - 1))
        self.view.take_choices(old.view)
        if self.family and old.family and old.family.has_edits(old.alignment):
            self._keep_desc_edits(old.family.text or b"", old.alignment)

    def _keep_desc_edits(self, before: bytes, old: Alignment) -> None:
        """It is SEED that the user has asked to read again."""
        on_disk = [(note.tag, note.text) for note in self.alignment.desc_notes]
        lines = merged(read_desc(before)[0], [(note.tag, note.text) for note in old.desc_notes], on_disk).lines
        self.apply("Edit DESC", chain(change_desc(self.alignment, lines), ["Your unsaved edits of DESC are kept."]))

    def close(self) -> None:
        self.gestures.end_all()
        self.view.stop()
        self.checks.stop()
        self.review.stop()
        if self.folder_watch:
            self.folder_watch.stop()
        self.history.blockSignals(True)  # Its destructor announces that it is empty.

    def _belong_to(self, destination: Destination) -> None:
        has_new_format = destination.format is not self.format
        self._destination = destination
        if has_new_format:
            self.checks.use_format(destination.format)

    def _watch_folder(self, folder: FamilyFolder | None) -> None:
        if self.folder_watch:
            self.folder_watch.stop()
        if folder:
            self.folder_watch = FolderWatch(folder, self.view, self)
            if self.family:
                self.folder_watch.changed.connect(self.checks.schedule)

    def _follow_atom_folders(self) -> None:
        self.file.atom_files.preferred = self.preferences.atom_folders
        self.checks.schedule()

    def _show_alignment(self, index: int) -> None:
        self._record = self.file.record(index)
        self._index = index
        self.file.keep_only({index, *self._edited_indices})
        self.view.enter(index, self.alignment, set(self.file.held_indices))
        self.checks.enter(index)
        self.switched.emit()

    def _record_step(self, title: str, outcome: Outcome, location: Location | None, series: object = None) -> None:
        if outcome.inverse:
            self.history.add(Step(self._index, title, outcome.edits), outcome.inverse, location, series)
            self.say(f"{title}: {summary(outcome.edits) or 'done'}")
        else:
            self.say(f"{title}: nothing changed")
        if outcome.remarks:
            self.remark(" ".join(outcome.remarks))

    def _reverse(self, index: int, reversal: Reversal, location: Location | None) -> Reversal:
        # Whoever moves the history ends the gestures first. If one has not, they cannot be added to it now.
        self.gestures.abort_all()
        if index != self._index:
            self._show_alignment(index)
        inverse = self._perform(reversal).inverse
        assert inverse is not None, "what is undone or redone has changed something"
        if location:
            self.show_location(location)
        return inverse

    @workers_paused()
    def _perform(self, operation: Operation) -> Outcome:
        """Change the alignment, bring what is derived from it up to date, and tell the widgets."""
        self.checks.put_off()
        trace = EditTrace(self.scene)
        try:
            outcome = perform(self.alignment, keeping_convention(self.alignment, operation), trace.notice)
        except BaseException:
            if trace.has_touched_residues:
                self.view.start_again()
            self.review.follow_edit()
            raise
        if outcome.inverse:
            trace.finish()
            self._edited_indices.add(self._index)
            self.view.follow_edit(outcome.inverse.change, trace)
            self.checks.follow_edit(outcome.inverse, trace)
            self.review.follow_edit()
            if self.folder_watch:
                self.folder_watch.follow_edit(outcome.inverse.change)
            self.lines_changed.emit(trace.changed_lines)
            self.edited.emit(outcome.inverse.change)
        return outcome
