"""A block diagram of the hits of each sequence, as in MAST's report."""

from functools import partial

import numpy as np
from PySide6.QtCore import QLineF, QRectF
from PySide6.QtGui import QColor, QPainter
from PySide6.QtWidgets import QStyledItemDelegate, QStyleOptionViewItem

from alnwright.base.tables import number_cell
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.indices import Index
from alnwright.model.symbols import Indices
from alnwright.motifs.hits import Hit, counted_by_mast
from alnwright.motifs.overlay import Overlay

_DIAGRAM = 2


class DiagramList(ArrayTable):
    def __init__(self, pane: Pane) -> None:
        super().__init__(lambda row: pane.navigator.reveal(Location(int(self.items[row]))))
        self.document = pane.document
        self.items = self.lengths = np.zeros(0, np.int64)
        self.longest = 1
        self.setItemDelegateForColumn(_DIAGRAM, _DiagramDelegate(self))

    def show_overlay(self, overlay: Overlay) -> None:
        alignment = self.document.alignment
        self.document.view.work_out(
            partial(alignment.sequences.count, counted_by_mast(alignment)), partial(self._show, overlay)
        )

    def _show(self, overlay: Overlay, lengths: Indices) -> None:
        alignment = self.document.alignment
        names = list(alignment.names)
        evalues = overlay.evalues(alignment)
        self.items = alignment.sequences.ids.copy()
        self.lengths = lengths
        self.longest = int(self.lengths.max(initial=1))
        columns = [
            Column("Sequence", np.arange(len(names)), names.__getitem__),
            Column("E-value", evalues, lambda row: number_cell(evalues[row], ".0e", "")),
            Column("Hits", self.lengths, lambda row: ""),
        ]
        self.show_columns(columns, wide=_DIAGRAM)
        self.setColumnWidth(0, min(self.columnWidth(0), 110))


class _DiagramDelegate(QStyledItemDelegate):
    def __init__(self, view: DiagramList) -> None:
        super().__init__(view)
        self._view = view

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        view = self._view
        area = QRectF(option.rect).adjusted(3, 3, -3, -3)
        scene = view.document.scene
        row = int(view.table.order[index.row()])
        if scene.overlay is None:
            return
        scale = area.width() / view.longest
        middle = area.center().y()
        painter.setPen(QColor(scene.theme.faint))
        painter.drawLine(QLineF(area.left(), middle, area.left() + view.lengths[row] * scale, middle))
        for hit in map(Hit._make, scene.overlay.of_rows(view.items[row : row + 1]).tolist()):
            box = QRectF(
                area.left() + (hit.start - 1) * scale,
                area.top(),
                max(2, (hit.end - hit.start + 1) * scale),
                area.height(),
            )
            if scene.overlay.finder.stranded:
                # The forward strand is above the line and the reverse below.
                if hit.is_reverse:
                    box.adjust(0, area.height() / 2, 0, 0)
                else:
                    box.adjust(0, 0, 0, -area.height() / 2)
            painter.fillRect(box, QColor(scene.motif_colour(hit.motif)))
