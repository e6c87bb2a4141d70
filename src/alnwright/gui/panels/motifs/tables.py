"""The table of hits, and that of rows whose hit is out of line. A click selects the hit in the grid."""

import numpy as np

from alnwright.base.tables import number_cell
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.motifs.curation import Stray, misaligned
from alnwright.motifs.hits import HIT_DTYPE, Hit, Hits
from alnwright.motifs.overlay import Overlay


class _HitsView(ArrayTable):
    def __init__(self, pane: Pane) -> None:
        super().__init__(self._go_to)
        self._pane = pane
        self._hits: Hits = np.zeros(0, HIT_DTYPE)

    def _list(self, hits: Hits, others: list[Column]) -> None:
        alignment = self._pane.document.alignment
        self._hits = hits
        names = list(alignment.names)
        rows = alignment.sequences.indices_of(hits["item"].astype(np.int64))
        signs = np.where(hits["is_reverse"], " −", "")
        sequences = Column("Sequence", rows, lambda entry: names[rows[entry]])
        motifs = Column("Motif", hits["motif"], lambda entry: f"{hits['motif'][entry]}{signs[entry]}")
        columns = Column("Column", hits["first_column"], lambda entry: str(hits["first_column"][entry] + 1))
        self.show_columns([sequences, motifs, columns, *others])

    def _go_to(self, entry: int) -> None:
        hit = Hit._make(self._hits[entry].tolist())
        self._pane.navigator.reveal(Location(hit.item, hit.first_column))
        self._pane.navigator.select_rows([hit.item], range(hit.first_column, hit.last_column + 1))


class HitTable(_HitsView):
    def show_overlay(self, overlay: Overlay) -> None:
        hits = overlay.of_rows(self._pane.document.alignment.sequences.ids)
        self._list(
            hits, [Column("p-value", hits["pvalue"], lambda entry: number_cell(hits["pvalue"][entry], ".1e", "?"))]
        )


class StrayTable(_HitsView):
    def show_overlay(self, overlay: Overlay) -> None:
        alignment = self._pane.document.alignment
        hits = overlay.shown()
        self._pane.document.view.work_out(lambda progress: misaligned(alignment, hits), self._show)

    def _show(self, strays: list[Stray]) -> None:
        usual = np.array([stray.usual_first for stray in strays], np.int64)
        displaced = np.array([stray.n_displaced for stray in strays], np.int64)
        others = [
            Column("Usual", usual, lambda entry: str(usual[entry] + 1)),
            Column("Off", displaced, lambda entry: str(displaced[entry])),
        ]
        self.setToolTip(
            "Rows whose hit lies in other columns than most rows' hit. Off counts its residues that are out of place."
        )
        self._list(np.array([stray.hit for stray in strays], HIT_DTYPE), others)
