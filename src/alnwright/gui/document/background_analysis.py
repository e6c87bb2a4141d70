"""Works out a document's counts, hits and problems, and keeps them up to date.

The first screen needs only the counts, so the code for the rest is loaded where it is used.
"""

from collections.abc import Callable
from contextlib import suppress
from functools import partial
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtCore import QObject, QTimer

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.pair_support import PairSupport
from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.files.checking import problems_as
from alnwright.gui.widgets.tasks import Background
from alnwright.model.edit.change import Change
from alnwright.model.problems import Problem
from alnwright.model.symbols import Floats

if TYPE_CHECKING:
    from alnwright.gui.document.document import Document
    from alnwright.model.edit.primitives import Edit
    from alnwright.viewing.running_statistics import Upkeep

Result = TypeVar("Result")

_QUICK_CELLS = 1_000_000
"""An alignment of no more is worked out at once, so that nothing flickers. Of a larger one, a quarter as many are."""
_CHECK_DELAY_MILLISECONDS = 150


class BackgroundAnalysis(QObject):
    def __init__(self, document: "Document") -> None:
        super().__init__(document)
        self._document = document
        self._counter, self._checker, self._hit_finder = Background(self), Background(self), Background(self)
        self._check_timer = QTimer(self, singleShot=True, interval=_CHECK_DELAY_MILLISECONDS)
        self._check_timer.timeout.connect(self._check)

    @property
    def is_busy(self) -> bool:
        workers = self._counter, self._checker, self._hit_finder
        return self._check_timer.isActive() or any(worker.is_busy for worker in workers)

    @property
    def is_large(self) -> bool:
        return self._document.alignment.sequences.cells.size > _QUICK_CELLS

    def _is_quick(self, n_cells: int) -> bool:
        return not self.is_large or 4 * n_cells <= _QUICK_CELLS

    def stop(self) -> None:
        self._check_timer.stop()
        for worker in (self._counter, self._checker, self._hit_finder):
            worker.cancel()

    def start(self) -> None:
        """For an alignment that has just become the current one."""
        self.stop()
        self.find_hits()
        if self._document.scene.column_counts is None or self._document.is_weighted:
            self.count()
        self.schedule_check()

    def follow_edit(self, inverse: "Edit", upkeep: "Upkeep", was_checked: bool) -> bool:
        """Work out what Upkeep has left. True if the problems are still as they were."""
        from alnwright.checks.rechecking import still_hold

        document, has_touched_residues = self._document, upkeep.has_touched_residues
        is_reweighed = document.is_weighted and (has_touched_residues or inverse.change & (Change.NOTES | Change.LINES))
        # Work under way may have seen the rows half moved.
        is_spoiled = has_touched_residues or inverse.change & Change.LINES
        if is_reweighed or (is_spoiled and (document.scene.column_counts is None or self._counter.is_busy)):
            self.count()
        if is_spoiled:
            self.find_hits()
        is_checked = was_checked and not self._check_timer.isActive() and not self._checker.is_busy
        if self.is_large and is_checked and document.format is document.file.origin:
            context = document.file.context(document.index, document.check_profile)
            if still_hold(document.problems, context, inverse, upkeep.columns):
                return True
        self.schedule_check()
        return False

    def find_hits(self) -> None:
        """Those that are due, or all if the alignment has yet to get any."""
        self._hit_finder.cancel()
        scene, source, alignment = self._document.scene, self._document.hits, self._document.alignment
        if overlay := scene.overlay:
            rows = overlay.rows_due(alignment)
            n_cells = len(rows) * alignment.n_columns
            if not self._is_quick(n_cells):
                overlay.put_off()
            if len(rows):
                find, take = partial(overlay.find, alignment, rows), partial(overlay.take, alignment, rows)
                self._derive(self._hit_finder, find, take, n_cells)
        elif source:
            from alnwright.motifs.overlay import Overlay

            def make(progress: Progress) -> Overlay | None:
                with suppress(FormatError):  # The motifs of one alignment need not suit the next.
                    return Overlay.of(source, alignment, progress)
                return None

            self._derive(self._hit_finder, make, partial(setattr, scene, "overlay"), alignment.sequences.cells.size)

    def count(self) -> None:
        scene, sequences = self._document.scene, self._document.alignment.sequences
        weights = scene.weights = self._weights()
        base_pairs = scene.base_pairs()

        def work(progress: Progress) -> tuple[ColumnCounts, PairSupport | None]:
            profile = ColumnCounts.of(sequences, weights, progress)
            return profile, PairSupport.of(sequences, base_pairs.partners) if base_pairs else None

        def keep(counts: tuple[ColumnCounts, PairSupport | None]) -> None:
            scene.column_counts, scene.support = counts

        self._derive(self._counter, work, keep, sequences.cells.size)

    def _weights(self) -> Floats | None:
        if not self._document.is_weighted:
            return None
        from alnwright.analysis.statistics.weights import stored_weights

        return stored_weights(self._document.alignment)

    def _derive(
        self, worker: Background, work: Callable[[Progress], Result], keep: Callable[[Result], None], n_cells: int
    ) -> None:
        def deliver(result: Result) -> None:
            keep(result)
            self._document.restyled.emit()
            self._document.hits_changed.emit()

        worker.cancel()
        if self._is_quick(n_cells):
            keep(work(no_progress))
        else:
            worker.start(work, deliver)

    def schedule_check(self) -> None:
        self._document.file.atom_files.preferred = self._document.preferences.atom_folders
        self._checker.cancel()
        self._check_timer.start()

    def put_off_check(self) -> None:
        """For while the alignment changes."""
        if self._checker.is_busy:
            self.schedule_check()

    def _check(self) -> None:
        document = self._document
        index, scene, file, profile = document.index, document.scene, document.file, document.check_profile
        format, revision = document.format, scene.alignment.revision

        def work(progress: Progress) -> tuple[list[Problem], dict[int, bytes]]:
            from alnwright.analysis.structures.templates import implied_rows

            return problems_as(file, index, format, profile, progress), implied_rows(scene.alignment, file.atom_files)

        def deliver(found: tuple[list[Problem], dict[int, bytes]]) -> None:
            problems, implied = found
            shown, scene.implied = scene.implied, implied
            document.show_problems(problems, revision)
            if scene.implied != shown:
                document.restyled.emit()

        self._checker.start(work, deliver)
