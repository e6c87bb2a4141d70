"""The consensus structure in two dimensions, linked to the cursor."""

from typing import TYPE_CHECKING

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QWidget

from alnwright.analysis.folding.folds import plane_places
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.panel import Panel
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Background
from alnwright.model.annotation.wuss import UNPAIRED
from alnwright.model.symbols import Floats, Indices

if TYPE_CHECKING:
    from alnwright.gui.panels.fold_plot import FoldPlot


class FoldPanel(Panel):
    title = "2D"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.plot: FoldPlot | None = None
        self.remark = plain_label(wrap=True, muted=True)
        self.worker = Background(self)
        self._drawn = (b"", b"")
        self._placeholder = QWidget()
        self.body.addWidget(self._placeholder, stretch=1)
        self.body.addWidget(self.remark)
        self._timer = QTimer(self, singleShot=True, interval=150)
        self._timer.timeout.connect(self.invalidate)
        for signal in (self.document.edited, self.document.view.restyled, pane.navigator.cursor_moved):
            signal.connect(self._follow)

    def _follow(self) -> None:
        if self.plot and self.isVisible():
            cell = self.pane.navigator.cell
            self.plot.mark(cell.column if cell else -1)
        self._timer.start()

    def refresh(self) -> None:
        scene = self.document.scene
        track = scene.paired_track()
        base_pairs = scene.base_pairs()
        if track is None or base_pairs is None or scene.column_counts is None:
            self._drawn = b"", b""
            self.worker.cancel()
            self._show("There is no consensus structure yet; Annotate > Fold can make one.", np.zeros(0, np.int64))
            return
        cells = scene.alignment.column_tracks.cells[track].copy()
        columns = np.flatnonzero((scene.column_counts.occupancy() >= 0.5) | (base_pairs.partners != UNPAIRED))

        def work(progress: Progress) -> Floats | str:
            try:
                return plane_places(cells, columns, progress)
            except EditError as error:
                return str(error)

        wanted = cells.tobytes(), columns.tobytes()
        if self._drawn != wanted:
            self._drawn = wanted
            self.worker.start(work, lambda places: self._show(places, columns))
        elif self.plot and not self.plot.isHidden() and not self.worker.is_busy:
            self.plot.colour(scene)

    def _show(self, places: Floats | str, columns: Indices) -> None:
        scene = self.document.scene
        track = self.document.scene.paired_track()
        drawn_cells, _ = self._drawn
        if isinstance(places, str):
            self.remark.setText(places)
            if self.plot:
                self.plot.hide()
        elif track is not None and scene.alignment.column_tracks.cells[track].tobytes() == drawn_cells:
            plot = self._made_plot()
            plot.show_places(places, columns, scene)
            plot.show()
            self.remark.setText(f"{scene.alignment.column_tracks.labels[track]}, without columns that are mostly gaps.")
            self._follow()

    def _made_plot(self) -> "FoldPlot":
        """Made when first needed, as it loads pyqtgraph."""
        if self.plot is None:
            from alnwright.gui.panels.fold_plot import FoldPlot

            self.plot = FoldPlot()
            self.plot.column_clicked.connect(lambda column: self.pane.navigator.reveal(Location(None, column)))
            self.body.replaceWidget(self._placeholder, self.plot)
            self._placeholder.hide()
        return self.plot
