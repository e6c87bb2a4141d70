"""How the alignments of a document are shown."""

from collections.abc import Callable, Collection
from dataclasses import replace
from typing import Any, TypeVar

from PySide6.QtCore import QObject, Signal

from alnwright.analysis.covariation.significant import SignificantPairs
from alnwright.analysis.search import ResiduePattern
from alnwright.analysis.statistics.broken_pairs import broken_counts
from alnwright.analysis.structures.matching import Match
from alnwright.base.progress import Progress, no_progress
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.background_analysis import BackgroundAnalysis, is_large
from alnwright.gui.widgets.tasks import Background
from alnwright.model.alignment import Alignment
from alnwright.model.edit.change import Change
from alnwright.model.symbols import Indices
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.viewing.arrangement import Arrangement
from alnwright.viewing.edit_trace import EditTrace
from alnwright.viewing.marks import Preview, Scores
from alnwright.viewing.review_marks import ReviewMarks
from alnwright.viewing.running_statistics import RunningStatistics
from alnwright.viewing.scene import Scene
from alnwright.viewing.schemes import Scheme
from alnwright.viewing.structures import Structures
from alnwright.viewing.style import Style
from alnwright.viewing.theme import Colour

Result = TypeVar("Result")


class DocumentView(QObject):
    """Owns the scene of each alignment that has been shown. Others ask it for a change, and it announces that."""

    rearranged = Signal()
    """Other lines or columns are shown, or in another order, or the names need other room."""
    rescored = Signal()
    """The figures beside the names have changed. They may arrive at any time, and must not disturb a selection."""
    restyled = Signal()
    protection_changed = Signal()
    hits_loaded = Signal()
    hits_changed = Signal()
    """Other than along with an edit."""

    def __init__(self, preferences: Preferences, parent: QObject) -> None:
        super().__init__(parent)
        self._preferences = preferences
        self._scenes: dict[int, Scene] = {}
        self._index = 0
        self._own_scheme: Scheme | None = None
        self._ignores_gaps = self._is_weighted = False
        self._hit_source: HitSource | None = None
        self._analysis = BackgroundAnalysis(self)
        self._page_worker = Background(self)
        self._measurer = Background(self)
        self._analysis.arrived.connect(self.restyled)
        self._analysis.arrived.connect(self.hits_changed)
        preferences.changed.connect(self.follow_preferences)

    @property
    def scene(self) -> Scene:
        """That of the current alignment. It is replaced at each change, so it must not be kept."""
        return self._scenes[self._index]

    @property
    def own_scheme(self) -> Scheme | None:
        """For this file alone, in place of the preferred one."""
        return self._own_scheme

    @property
    def is_weighted(self) -> bool:
        return self._is_weighted

    @property
    def hit_source(self) -> HitSource | None:
        return self._hit_source

    @property
    def is_busy(self) -> bool:
        return self._analysis.is_busy or self._page_worker.is_busy or self._measurer.is_busy

    def arrange(self, arrangement: Arrangement) -> None:
        self._change(arrangement=arrangement)
        self.rearranged.emit()

    def sort(self, rows: Indices | None) -> None:
        """Show the rows in this order, or with None in the file's."""
        order = None if rows is None else self.scene.alignment.sequences.ids[rows]
        self.arrange(replace(self.scene.arrangement, order=order))

    def restyle(self, style: Style) -> None:
        """For what the preferences do not decide."""
        self._ignores_gaps = style.ignore_gaps
        self._change(style=style)
        self.restyled.emit()

    def use_scheme(self, scheme: Scheme | None) -> None:
        self._own_scheme = scheme
        self.follow_preferences()

    def follow_preferences(self) -> None:
        self.restyle(self._preferred_style(self.scene.alignment, self.scene.style))

    def show_pairs_of(self, track_id: int) -> None:
        shown = self.scene.paired_track()
        self._change(style=replace(self.scene.style, paired_track_id=track_id))
        if self.scene.paired_track() != shown:
            self.restyled.emit()

    def show_scores(self, scores: Scores) -> None:
        self._change(scores=scores)
        self.rescored.emit()

    def show_significant(self, pairs: SignificantPairs | None) -> None:
        self._change(significant=pairs)
        self.restyled.emit()

    def set_lined_up(self, is_lined_up: bool) -> None:
        self._change(was_lined_up=is_lined_up)
        self.restyled.emit()

    def show_preview(self, preview: Preview) -> None:
        self._change(preview=preview)
        self.restyled.emit()

    def highlight(self, pattern: ResiduePattern | None) -> None:
        self._change(marks=replace(self.scene.marks, pattern=pattern))
        self.restyled.emit()

    def protect(self, row_ids: frozenset[int]) -> None:
        self._change(marks=replace(self.scene.marks, protected=row_ids))
        self.protection_changed.emit()
        self.restyled.emit()

    def set_weighted(self, is_weighted: bool) -> None:
        self._is_weighted = is_weighted
        self._scenes = {index: replace(scene, statistics=RunningStatistics()) for index, scene in self._scenes.items()}
        self._count()
        self.restyled.emit()

    def set_hits(self, source: HitSource | None, overlay: Overlay | None = None) -> None:
        """`overlay` is for the current alignment; the others get theirs from `source` when they are shown."""
        self._hit_source = source
        self._scenes = {index: replace(scene, overlay=None) for index, scene in self._scenes.items()}
        self._change(overlay=overlay)
        self._find_hits()
        self.hits_loaded.emit()
        self.restyled.emit()

    def set_hit_cutoff(self, cutoff: float) -> None:
        if overlay := self.scene.overlay:
            overlay.cutoff = cutoff
            self.hits_changed.emit()

    def hide_motifs(self, numbers: Collection[int]) -> None:
        """All others are shown."""
        if overlay := self.scene.overlay:
            overlay.hidden = set(numbers)
            self.hits_changed.emit()

    def colour_motif(self, number: int, colour: Colour) -> None:
        if overlay := self.scene.overlay:
            overlay.colours[number] = colour
            self.hits_changed.emit()

    def take_choices(self, old: "DocumentView") -> None:
        """Those that do not go by the ids of lines, which mean nothing in another reading of the file."""
        self._own_scheme = old._own_scheme
        self._ignores_gaps = old._ignores_gaps
        self._change(style=replace(old.scene.style, reference_id=None, paired_track_id=None))
        self.follow_preferences()
        chosen = old.scene.arrangement
        self.arrange(replace(self.scene.arrangement, hides_inserts=chosen.hides_inserts, measured=chosen.measured))
        if old.is_weighted:
            self.set_weighted(True)

    def work_out(self, work: Callable[[Progress], Result], show: Callable[[Result], None]) -> None:
        """For the page of the side panel that is shown: at once, or if the alignment is large, in the background."""
        self._page_worker.cancel()
        if is_large(self.scene.alignment):
            self._page_worker.start(work, show)
        else:
            show(work(no_progress))

    # The rest is for the document, which announces a switch or an edit itself.

    def enter(self, index: int, alignment: Alignment, held: Collection[int]) -> None:
        self._scenes = {number: replace(scene, review=None) for number, scene in self._scenes.items() if number in held}
        self._index = index
        if index in self._scenes:
            self._change(style=self._preferred_style(alignment, self.scene.style))
        else:
            arrangement = Arrangement.for_window(alignment)
            self._scenes[index] = Scene(alignment, arrangement, self._preferred_style(alignment))
        self.start_again()

    def show_implied(self, implied: dict[int, bytes]) -> None:
        if implied != self.scene.implied:
            self._change(implied=implied)
            self.restyled.emit()

    def show_structures(self, matches: dict[int, Match]) -> None:
        old = self.scene.structures
        if matches == old.matches:
            return
        self._change(structures=old.with_matches(matches))
        self._measure()
        # Laying the lines out again would drop the selection.
        (self.restyled if self.scene.structures.tags == old.tags else self.rearranged).emit()

    def show_review(self, marks: ReviewMarks | None) -> None:
        before = self.scene.ids_with_old_rows
        self._change(review=marks)
        (self.restyled if self.scene.ids_with_old_rows == before else self.rearranged).emit()

    def _measure(self) -> None:
        def show(structures: Structures) -> None:
            self._change(structures=structures)
            self.restyled.emit()

        if not self.scene.structures.are_measured:
            self._measurer.start(self.scene.structures.measured, show)
        else:
            self._measurer.cancel()

    def start_again(self) -> None:
        self.stop()
        self._measure()
        self._find_hits()
        if self.scene.column_counts is None or self._is_weighted:
            self._count()

    def follow_edit(self, change: Change, trace: EditTrace) -> None:
        """Work out what the trace could not keep up with."""
        self._page_worker.cancel()
        # Work under way may have seen the rows half moved.
        is_spoiled = trace.has_touched_residues or bool(change & Change.LINES)
        has_no_counts = self.scene.column_counts is None or self._analysis.is_counting
        is_reweighed = self._is_weighted and (is_spoiled or bool(change & Change.NOTES))
        if is_reweighed or (is_spoiled and has_no_counts):
            self._count()
        if is_spoiled:
            self._find_hits()
        alignment = self.scene.alignment
        if self.scene.scores.counted_in is not None and not is_large(alignment):
            self._change(scores=Scores.of_counts(alignment, broken_counts(alignment)))

    def stop(self) -> None:
        self._analysis.stop()
        self._measurer.cancel()
        self._page_worker.cancel()

    def _change(self, **fields: Any) -> None:
        self._scenes[self._index] = replace(self.scene, **fields)

    def _preferred_style(self, alignment: Alignment, own: Style | None = None) -> Style:
        preferences = self._preferences
        theme = preferences.theme
        scheme = self._own_scheme or preferences.scheme(alignment.alphabet)
        return replace(
            own or Style(theme, scheme),
            theme=theme,
            scheme=scheme,
            by_conservation=preferences.by_conservation,
            cartoons=preferences.cartoons,
            descriptions=preferences.descriptions,
            ignore_gaps=self._ignores_gaps,
        )

    def _count(self) -> None:
        self._analysis.count(self.scene, self._is_weighted, lambda statistics: self._change(statistics=statistics))

    def _find_hits(self) -> None:
        self._analysis.find_hits(self.scene, self._hit_source, lambda overlay: self._change(overlay=overlay))
