"""Works out counts and hits: at once if that is quick, so that nothing flickers, and else on a thread."""

from collections.abc import Callable
from functools import partial
from typing import TypeVar

from PySide6.QtCore import QObject, Signal

from alnwright.analysis.statistics.weights import stored_weights
from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.gui.widgets.tasks import Background
from alnwright.model.alignment import Alignment
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.viewing.running_statistics import RunningStatistics
from alnwright.viewing.scene import Scene

Result = TypeVar("Result")

_QUICK_CELLS = 1_000_000


def is_large(alignment: Alignment) -> bool:
    return alignment.sequences.cells.size > _QUICK_CELLS


def _is_quick(alignment: Alignment, n_cells: int) -> bool:
    """Of a large alignment only a quarter as many cells are, since all else about it takes longer too."""
    return not is_large(alignment) or 4 * n_cells <= _QUICK_CELLS


class BackgroundAnalysis(QObject):
    """Owns the threads that count and that find hits. Whoever edits the alignment starts them again."""

    arrived = Signal()
    """A result that took a while has been handed over."""

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._counter = Background(self)
        self._hit_finder = Background(self)

    @property
    def is_counting(self) -> bool:
        return self._counter.is_busy

    @property
    def is_busy(self) -> bool:
        return self._counter.is_busy or self._hit_finder.is_busy

    def stop(self) -> None:
        self._counter.cancel()
        self._hit_finder.cancel()

    def count(self, scene: Scene, is_weighted: bool, keep: Callable[[RunningStatistics], None]) -> None:
        alignment = scene.alignment
        weights = stored_weights(alignment) if is_weighted else None
        work = partial(RunningStatistics.of, alignment, scene.base_pairs(), weights)
        self._run(self._counter, work, keep, is_quick=not is_large(alignment))

    def find_hits(self, scene: Scene, source: HitSource | None, keep: Callable[[Overlay | None], None]) -> None:
        """Those that are due, or all if the alignment has yet to get any."""
        self._hit_finder.cancel()
        if scene.overlay:
            self._renew_hits(scene.alignment, scene.overlay)
        elif source:
            work = partial(_overlay_if_suited, source, scene.alignment)
            self._run(self._hit_finder, work, keep, is_quick=not is_large(scene.alignment))

    def _renew_hits(self, alignment: Alignment, overlay: Overlay) -> None:
        rows = overlay.rows_due(alignment)
        is_quick = _is_quick(alignment, len(rows) * alignment.n_columns)
        if not is_quick:
            overlay.put_off()
        if len(rows):
            find = partial(overlay.find, alignment, rows)
            take = partial(overlay.take, alignment, rows)
            self._run(self._hit_finder, find, take, is_quick)

    def _run(
        self, worker: Background, work: Callable[[Progress], Result], keep: Callable[[Result], None], is_quick: bool
    ) -> None:
        def deliver(result: Result) -> None:
            keep(result)
            self.arrived.emit()

        worker.cancel()
        if is_quick:
            keep(work(no_progress))
        else:
            worker.start(work, deliver)


def _overlay_if_suited(source: HitSource, alignment: Alignment, progress: Progress) -> Overlay | None:
    try:
        return Overlay.of(source, alignment, progress)
    except FormatError:  # The motifs of one alignment need not suit the next.
        return None
