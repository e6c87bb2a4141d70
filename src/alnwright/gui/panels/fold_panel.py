"""The consensus structure in two dimensions, linked to the cursor, over the list of significant pairs."""

from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtWidgets import QSplitter

from alnwright.analysis.statistics.pair_support import canonical_fractions, count_pairs
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.base.wording import printable
from alnwright.drawing.painters.rna import RnaPicture
from alnwright.gui.document.history import Location
from alnwright.gui.document.pairing import pair_up
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.fold_plot import FoldPlot
from alnwright.gui.panels.pair_list import PairList
from alnwright.gui.panels.panel import Panel
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Background
from alnwright.model.symbols import Indices
from alnwright.viewing.marked_pairs import (
    MarkedPairs,
    has_old_evalues,
    marked_pairs,
    offer_text,
    significance_summary,
    structure_title,
)
from alnwright.viewing.rna_layout import RnaLayout, outline_of


class FoldPanel(Panel):
    title = "2D"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.plot = FoldPlot(self._describe)
        self.pairs = PairList()
        self.remark = plain_label(wrap=True, muted=True)
        self.summary = plain_label(wrap=True)
        self.worker = Background(self)
        self._structure = ""
        self._layout: RnaLayout | str | None = None
        """That of the structure; or why there is none; or None while it is being worked out."""
        self._drawn: MarkedPairs | None = None
        self._listed: MarkedPairs | None = None
        self._lay_out()
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self.invalidate)
        for signal in (self.document.edited, self.document.view.restyled):
            signal.connect(lambda *_: self._timer.start())
        pane.navigator.cursor_moved.connect(self._mark_cursor)
        self.plot.column_clicked.connect(self._go_to)
        self.plot.pair_clicked.connect(lambda number: self._pair(self._drawn, number))
        self.pairs.pair_clicked.connect(lambda number: self._pair(self._listed, number))
        self.pairs.pair_chosen.connect(self._go_to_pair)

    def _lay_out(self) -> None:
        splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        splitter.addWidget(self.plot)
        splitter.addWidget(self.pairs)
        splitter.setSizes([2000, 1000])
        self.pairs.hide()
        load = button("Load .cov…", partial(self.action_wanted.emit, "rscape.load"), "Mark R-scape's significant pairs")
        export = button("Export…", partial(self.action_wanted.emit, "fold.export"), "As PDF, SVG, PNG or HTML")
        self.body.addWidget(self.remark)
        self.body.addWidget(splitter, stretch=1)
        self.body.addWidget(self.summary)
        self.body.addLayout(row_of(load, None, export))

    def _mark_cursor(self) -> None:
        cell = self.pane.navigator.cell
        self.plot.mark(cell.column if cell else -1)

    def _go_to(self, column: int) -> None:
        if column < self.document.alignment.n_columns:  # The drawing follows an edit a moment later.
            self.pane.navigator.reveal(Location(None, column))

    def _go_to_pair(self, number: int) -> None:
        if self._listed:
            self._go_to(int(self._listed.ends[number, 0]))

    def _describe(self, number: int) -> str:
        scene = self.document.scene
        return offer_text(scene, self._drawn, number) if self._drawn is marked_pairs(scene) else ""

    def _pair(self, pairs: MarkedPairs | None, number: int) -> None:
        """Only if what was clicked still shows the present columns."""
        if pairs is marked_pairs(self.document.scene):
            pair_up(self.document, *pairs.ends[number].tolist())
            self.invalidate()

    def refresh(self) -> None:
        self._draw()
        self._list()
        self._mark_cursor()

    def _draw(self) -> None:
        scene = self.document.scene
        if scene.paired_track() is None:
            self._say("There is no consensus structure yet; Annotate > RNA Structure can make one.")
            return
        if scene.column_counts is None:
            self._say("Counting the bases…")
            return
        outline = outline_of(scene, scene.column_counts)
        if outline.structure != self._structure:
            self._structure = outline.structure
            self._layout = None
            self.worker.start(partial(_layout_or_reason, outline.structure), self._take_layout)
        if self._layout is None:
            self.remark.setText("Laying out…")
        elif isinstance(self._layout, str):
            self._say(self._layout)
        else:
            self._drawn = marked_pairs(scene)
            self.plot.show_picture(RnaPicture.of(scene, scene.column_counts, outline.columns, self._layout))
            self.remark.setText(f"{printable(structure_title(scene))}; filled bases are conserved.")

    def _take_layout(self, layout: RnaLayout | str) -> None:
        self._layout = layout
        self.invalidate()

    def _say(self, reason: str) -> None:
        self.remark.setText(reason)
        self.plot.show_picture(None)

    def _list(self) -> None:
        scene = self.document.scene
        pairs = marked_pairs(scene)
        self.summary.setText(printable(significance_summary(scene)))
        self.summary.setStyleSheet(f"color: #{scene.theme.alarm:06x}" if has_old_evalues(scene) else "")
        self.summary.setVisible(scene.significant is not None)
        self.pairs.setVisible(bool(pairs.is_significant.any()))
        if not pairs.is_significant.any():
            return
        tags = list(scene.alignment.column_tracks.labels)

        def show(counts: Indices) -> None:
            self._listed = pairs
            self.pairs.show_pairs(pairs, tags, canonical_fractions(counts))

        ends = pairs.ends[pairs.is_significant]
        self.document.view.work_out(partial(count_pairs, scene.alignment.sequences, ends), show)


def _layout_or_reason(structure: str, progress: Progress) -> RnaLayout | str:
    try:
        return RnaLayout.of(structure, progress)
    except EditError as error:
        return str(error)
