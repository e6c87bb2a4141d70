"""The changes of the current alignment since another version, kept up to date as it is edited."""

from collections.abc import Callable
from enum import Enum
from functools import partial
from pathlib import Path
from typing import NamedTuple

from PySide6.QtCore import QObject, Qt, QTimer, Signal
from PySide6.QtGui import QGuiApplication

from alnwright.analysis.comparing.comparison import Comparison, compare
from alnwright.base.errors import EditError, FormatError
from alnwright.base.progress import Progress
from alnwright.files.versions import committed_counterpart, counterpart, handles_of
from alnwright.formats.format import Format
from alnwright.gui.document.view import DocumentView
from alnwright.gui.widgets.tasks import Background
from alnwright.model.alignment import Alignment
from alnwright.viewing.review_marks import ReviewMarks

_DELAY_MILLISECONDS = 120


class Source(Enum):
    SAVED = "the saved file"
    DISK = "the file on disk"
    """The saved file, once another program has changed it."""
    COMMIT = "the last git commit"
    OTHER = "another file"


class Baseline(NamedTuple):
    source: Source
    path: str
    format: Format | None = None
    """If it is not to be guessed."""

    @property
    def title(self) -> str:
        return Path(self.path).name if self.source is Source.OTHER else self.source.value


class Review(QObject):
    """Owns the old version, the last comparison with it, and the thread that renews both."""

    started = Signal()
    changed = Signal()

    def __init__(self, view: DocumentView, index: Callable[[], int], parent: QObject) -> None:
        super().__init__(parent)
        self._view = view
        self._index = index
        self.baseline: Baseline | None = None
        self.comparison: Comparison | None = None
        self.failure = ""
        """Why the old version cannot be had."""
        self._old: Alignment | None = None
        self._worker = Background(self)
        self._timer = QTimer(self, singleShot=True, interval=_DELAY_MILLISECONDS)
        self._timer.timeout.connect(self._compare)
        if isinstance(application := QGuiApplication.instance(), QGuiApplication):
            application.applicationStateChanged.connect(self._follow_activation)

    def _follow_activation(self, state: Qt.ApplicationState) -> None:
        """The user may be back from making a commit."""
        if (
            state is Qt.ApplicationState.ApplicationActive
            and self._old
            and self.baseline
            and self.baseline.source is Source.COMMIT
        ):
            self._read(self.baseline)

    @property
    def is_busy(self) -> bool:
        return self._timer.isActive() or self._worker.is_busy

    @property
    def is_current(self) -> bool:
        return self.comparison is not None and self.comparison.revision == self._view.scene.alignment.revision

    def start(self, baseline: Baseline) -> None:
        self.baseline = baseline
        self.read_again()
        self.started.emit()

    def end(self) -> None:
        self.baseline = None
        self.stop()
        self._show(None)

    def read_again(self) -> None:
        """The file has been saved, or another of its alignments is shown."""
        if self.baseline:
            self._show(None)
            self._read(self.baseline)

    def _read(self, baseline: Baseline) -> None:
        self.stop()
        source, path, format = baseline
        read = committed_counterpart if source is Source.COMMIT else counterpart
        find = partial(read, path, handles_of(self._view.scene.alignment), self._index())

        def work(progress: Progress) -> Alignment | str:
            try:
                return find(progress, format)
            except (EditError, FormatError) as error:
                return str(error)

        self._worker.start(work, self._take_old)

    def follow_save(self, path: str | None, format: Format) -> None:
        if self.baseline and self.baseline.source in (Source.SAVED, Source.DISK) and path:
            self.baseline = Baseline(Source.SAVED, path, self.baseline.format and format)
            self.read_again()

    def follow_edit(self) -> None:
        if self._old:
            self._worker.cancel()
            self._timer.start()
            self.changed.emit()

    def stop(self) -> None:
        self._old = None
        self._timer.stop()
        self._worker.cancel()

    def _take_old(self, old: Alignment | str) -> None:
        if isinstance(old, str):
            self._show(None, old)
        else:
            self._old = old
            self._compare()

    def _compare(self) -> None:
        if old := self._old:
            new = self._view.scene.alignment
            old.alphabet = new.alphabet
            self._worker.start(lambda progress: ReviewMarks.of(compare(old, new, progress)), self._show)

    def _show(self, marks: ReviewMarks | None, failure: str = "") -> None:
        self.comparison = marks.comparison if marks else None
        self.failure = failure
        if marks or self._view.scene.review:
            self._view.show_review(marks)
        self.changed.emit()
