"""The problems of the current alignment, kept up to date as it is edited."""

from typing import NamedTuple

from PySide6.QtCore import QObject, QTimer, Signal

from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.templates import implied_rows
from alnwright.base.progress import Progress
from alnwright.checks.rechecking import still_hold
from alnwright.files.checking import check_context, problems_as
from alnwright.files.saved import SavedFile
from alnwright.files.whole import AlignmentFile
from alnwright.formats.format import Format
from alnwright.gui.document.background_analysis import is_large
from alnwright.gui.widgets.tasks import Background
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Reversal
from alnwright.model.problems import Problem
from alnwright.model.revision import Revision
from alnwright.viewing.edit_trace import EditTrace

_DELAY_MILLISECONDS = 150


class _Result(NamedTuple):
    revision: Revision | None
    problems: list[Problem]
    implied: dict[int, bytes]
    matches: dict[int, Match]


_NO_RESULT = _Result(revision=None, problems=[], implied={}, matches={})


class LiveChecks(QObject):
    """Owns the last result of the checks, with the revision that it is for, and the thread that renews it."""

    changed = Signal()

    def __init__(self, file: AlignmentFile, parent: QObject) -> None:
        super().__init__(parent)
        self._file = file
        self._index = 0
        self._format = file.format
        self._check_profile = file.format.check_profile if self._alignment.dot_is_residue else None
        if file.family:
            self._check_profile = file.family.folder.database.seed_profile
        self._saved: SavedFile | None = None
        self._result = _NO_RESULT
        self._worker = Background(self)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._start)

    @property
    def _alignment(self) -> Alignment:
        return self._file.record(self._index).alignment

    @property
    def problems(self) -> list[Problem]:
        return self._result.problems

    @property
    def implied(self) -> dict[int, bytes]:
        """By id, the structure's sequence for each PIR entry that is only '*'."""
        return self._result.implied

    @property
    def matches(self) -> dict[int, Match]:
        """By id, the rows whose structure is found."""
        return self._result.matches

    @property
    def check_profile(self) -> str | None:
        return self._check_profile

    @property
    def are_current(self) -> bool:
        return self._result.revision == self._alignment.revision

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive() or self._worker.is_busy

    def use_check_profile(self, check_profile: str | None) -> None:
        self._check_profile = check_profile
        self.schedule()

    def schedule(self) -> None:
        self._worker.cancel()
        self._timer.start()

    # The rest is for the document.

    def use_format(self, format: Format) -> None:
        """The check profile of a format's own program comes and goes with the format."""
        if format.check_profile or self._check_profile == self._format.check_profile:
            self._check_profile = format.check_profile
        self._format = format
        self.schedule()
        self._show(self._result._replace(revision=None, problems=[]))

    def cite(self, saved: SavedFile | None) -> None:
        """Give lines as they are in this text from now on."""
        self._saved = saved
        if self.problems or self.is_busy:
            self.schedule()

    def enter(self, index: int) -> None:
        self._index = index
        self._result = _NO_RESULT
        self.schedule()

    def put_off(self) -> None:
        """For while the alignment changes."""
        if self._worker.is_busy:
            self.schedule()

    def follow_edit(self, inverse: Reversal, trace: EditTrace) -> None:
        was_current = self._result.revision == inverse.revision and not self.is_busy
        has_touched_structure = trace.has_touched_residues and bool(self.matches)
        if (
            was_current
            and is_large(self._alignment)
            and self._format is self._file.format
            and not has_touched_structure
        ):
            context = check_context(self._file, self._index, self._check_profile)
            if still_hold(self.problems, context, inverse, trace.columns):
                self._result = self._result._replace(revision=self._alignment.revision)
                return
        self.schedule()

    def stop(self) -> None:
        self._timer.stop()
        self._worker.cancel()

    def _start(self) -> None:
        file = self._file
        index = self._index
        format = self._format
        check_profile = self._check_profile
        alignment = self._alignment
        revision = self._alignment.revision
        saved = self._saved

        def work(progress: Progress) -> _Result:
            matches = file.atom_files.matches(alignment, progress)
            problems = problems_as(file, index, format, check_profile, progress, saved, matches)
            return _Result(revision, problems, implied_rows(alignment, file.atom_files), matches)

        self._worker.start(work, self._show)

    def _show(self, result: _Result) -> None:
        self._result = result
        self.changed.emit()
