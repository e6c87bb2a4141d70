"""The table of hits, and that of rows whose hit is out of line. A click selects the hit in the grid."""

from collections.abc import Callable

import numpy as np
from PySide6.QtWidgets import QVBoxLayout, QWidget

from alnwright.base.tables import number_cell
from alnwright.base.wording import printable
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.motifs.hits import HIT_DTYPE, Hit, Hits
from alnwright.motifs.overlay import Overlay
from alnwright.motifs.strays import Stray, Survey, survey


class _HitsView(ArrayTable):
    def __init__(self, pane: Pane) -> None:
        super().__init__(self._go_to)
        self._pane = pane
        self._hits: Hits = np.zeros(0, HIT_DTYPE)

    def _list(self, hits: Hits, last: Column) -> None:
        alignment = self._pane.document.alignment
        self._hits = hits
        names = list(alignment.names)
        rows = alignment.sequences.indices_of(hits["item"].astype(np.int64))
        signs = np.where(hits["is_reverse"], " −", "")
        sequences = Column("Sequence", rows, lambda entry: names[rows[entry]])
        motifs = Column("Motif", hits["motif"], lambda entry: f"{hits['motif'][entry]}{signs[entry]}")
        starts = Column("Column", hits["first_column"], lambda entry: str(hits["first_column"][entry] + 1))
        self.show_uncut([sequences, motifs, starts, last], [])

    def _go_to(self, entry: int) -> None:
        hit = Hit._make(self._hits[entry].tolist())
        self._pane.navigator.reveal(Location(hit.item, hit.first_column))
        self._pane.navigator.select_rows([hit.item], range(hit.first_column, hit.last_column + 1))


class HitTable(_HitsView):
    def show_overlay(self, overlay: Overlay) -> None:
        hits = overlay.of_rows(self._pane.document.alignment.sequences.ids)
        pvalues = Column("p-value", hits["pvalue"], lambda entry: number_cell(hits["pvalue"][entry], ".1e", "?"))
        self._list(hits, pvalues)


class StrayTable(_HitsView):
    def __init__(self, pane: Pane, explain: Callable[[str], None]) -> None:
        super().__init__(pane)
        self._explain = explain
        self._strays: list[Stray] = []

    def show_survey(self, found: Survey) -> None:
        strays = self._strays = found.strays
        displaced = np.array([stray.n_displaced for stray in strays], np.int64)
        faults = Column("Offset", displaced, lambda entry: strays[entry].fault)
        hits = np.array([stray.hit for stray in strays], HIT_DTYPE)
        self._list(hits, faults)

    def _go_to(self, entry: int) -> None:
        super()._go_to(entry)
        alignment = self._pane.document.alignment
        stray = self._strays[entry]
        if (row := alignment.sequences.index_of(stray.hit.item)) is not None:
            self._explain(stray.sentence(printable(alignment.names[row])))


class StrayPage(QWidget):
    def __init__(self, pane: Pane, mend: Callable[[], object]) -> None:
        super().__init__()
        self._document = pane.document
        self.explanation = plain_label(wrap=True)
        self.table = StrayTable(pane, self.explanation.setText)
        self._mend = button("Move into Place…", mend, "Preview these hits in their usual columns")
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 4, 4)
        layout.addWidget(self.table, stretch=1000)
        layout.addWidget(self.explanation)
        layout.addLayout(row_of(None, self._mend))
        layout.addStretch(1)

    def show_overlay(self, overlay: Overlay) -> None:
        alignment = self._document.alignment
        hits = overlay.shown()
        self._document.view.work_out(lambda progress: survey(alignment, hits), self._show)

    def _show(self, found: Survey) -> None:
        self.table.show_survey(found)
        self.table.setVisible(bool(found.strays))
        self._mend.setVisible(bool(found.strays))
        listed = "These hits are not in their motif's usual columns."
        self.explanation.setText(listed if found.strays else found.why_none(self._document.alignment))
