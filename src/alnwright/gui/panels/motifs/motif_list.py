"""Each motif with its logo, its colour and whether it is shown."""

from functools import partial

import numpy as np
from PySide6.QtCore import QRectF, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QColorDialog, QHeaderView, QTreeWidget, QTreeWidgetItem

from alnwright.base.wording import counted
from alnwright.drawing.painters.logos import logo_heights, paint_logo
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.icons import swatch
from alnwright.gui.widgets.plain import tool_button
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.motifs.alphabets import MOTIF_ALPHABETS
from alnwright.motifs.curation import observed_probabilities
from alnwright.motifs.hits import Motif
from alnwright.motifs.overlay import Overlay

_NUMBER = Qt.ItemDataRole.UserRole
_LOGO = QSize(270, 46)
_WIDEST_LETTER = 16
_MOST_LOGOS = 60


class MotifList(QTreeWidget):
    def __init__(self, document: Document) -> None:
        super().__init__(columnCount=2)
        self._document = document
        self._overlay: Overlay | None = None
        self.setHeaderHidden(True)
        self.setRootIsDecorated(False)
        self.setIndentation(0)
        self.setIconSize(_LOGO)
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(0, QHeaderView.ResizeMode.Stretch)
        self.header().resizeSection(1, 30)
        self.itemChanged.connect(self._toggle)

    def show_overlay(self, overlay: Overlay) -> None:
        if overlay is not self._overlay:
            self._fill(overlay)
        is_cut_off = overlay.hits["pvalue"] >= overlay.cutoff  # A hit without a p-value never is.
        counts = np.bincount(overlay.hits["motif"][~is_cut_off])
        for index, (number, motif) in enumerate(overlay.motifs.items()):
            if item := self.topLevelItem(index):
                n_hits = int(counts[number]) if number < len(counts) else 0
                item.setText(0, f"Motif {number}, {counted(n_hits, 'hit')}   {motif.name}")

    def _fill(self, overlay: Overlay) -> None:
        self._overlay = overlay
        self.clear()
        for index, (number, motif) in enumerate(overlay.motifs.items()):
            item = QTreeWidgetItem()
            item.setData(0, _NUMBER, number)
            item.setToolTip(0, tooltip(f"{motif.name}\nWidth {motif.width}".strip()))
            item.setCheckState(0, Qt.CheckState.Unchecked if number in overlay.hidden else Qt.CheckState.Checked)
            self.addTopLevelItem(item)
            chooser = tool_button("Choose the colour")
            chooser.setIcon(swatch(self._document.scene.motif_colour(number)))
            chooser.clicked.connect(partial(self._choose_colour, number))
            self.setItemWidget(item, 1, chooser)
            if index < _MOST_LOGOS and (logo := self._logo(overlay, motif)):
                picture = QTreeWidgetItem(item)
                picture.setFlags(Qt.ItemFlag.ItemIsEnabled)
                picture.setIcon(0, logo)
        self.expandAll()

    def _logo(self, overlay: Overlay, motif: Motif) -> QIcon | None:
        scene = self._document.scene
        scale = self.devicePixelRatioF()
        alphabet = scene.alignment.alphabet
        shares = motif.probabilities
        if shares is None:
            shares = observed_probabilities(scene.alignment, overlay.hits, motif)
        if shares is None or shares.shape[1] != len(MOTIF_ALPHABETS[alphabet].core):
            return None
        pixmap = QPixmap(_LOGO * scale)
        pixmap.setDevicePixelRatio(scale)
        pixmap.fill(Qt.GlobalColor.transparent)
        area = QRectF(0, 0, min(_LOGO.width(), len(shares) * _WIDEST_LETTER), _LOGO.height() - 4)
        with QPainter(pixmap) as painter:
            paint_logo(painter, logo_heights(shares), alphabet, area, scene.theme)
        return QIcon(pixmap)

    def _toggle(self, item: QTreeWidgetItem) -> None:
        overlay = self._overlay
        number = item.data(0, _NUMBER)
        is_unchecked = item.checkState(0) == Qt.CheckState.Unchecked
        if overlay and number and is_unchecked != (number in overlay.hidden):
            self._document.view.toggle_motif(number)

    def _choose_colour(self, number: int, *ignored: object) -> None:
        colour = QColorDialog.getColor(
            QColor(self._document.scene.motif_colour(number)), self, f"Colour of Motif {number}"
        )
        if colour.isValid() and self._overlay:
            self._overlay = None  # So that the list is made again, with the new colour.
            self._document.view.colour_motif(number, colour.rgb() & 0xFFFFFF)
