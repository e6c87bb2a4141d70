"""Each motif with its logo, its colour and whether it is shown."""

from PySide6.QtCore import QRectF, QSignalBlocker, QSize, Qt
from PySide6.QtGui import QColor, QIcon, QPainter, QPixmap
from PySide6.QtWidgets import QCheckBox, QColorDialog, QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout, QWidget

from alnwright.base.wording import counted
from alnwright.drawing.painters.logos import paint_motif_logo
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.icons import swatch
from alnwright.gui.widgets.plain import button, line_edit, row_of
from alnwright.gui.widgets.plain_text import plain_label, tooltip
from alnwright.motifs.hits import Motif
from alnwright.motifs.overlay import Overlay
from alnwright.motifs.scanning.scan import Scanner
from alnwright.motifs.summaries import MOST_OF_ONE_RUN, hit_counts, logo_shares, motif_names

_NUMBER = Qt.ItemDataRole.UserRole
_NAME, _COLOUR = 0, 1
_LOGO = QSize(270, 46)
_WIDEST_LETTER = 16
_OVERLAPS = "Of hits that overlap, only the best is kept, as in MAST. Scanned alone, a motif may have more."


class MotifList(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._overlay: Overlay | None = None
        self._listed: list[int] = []
        self.search = line_edit()
        self.search.setPlaceholderText("Find a motif by name or number")
        self.search.setClearButtonEnabled(True)
        self.with_empty = QCheckBox()
        self.nothing = plain_label(wrap=True, muted=True)
        self.tree = tree = QTreeWidget(columnCount=2)
        tree.setHeaderHidden(True)
        tree.setRootIsDecorated(False)
        tree.setIndentation(0)
        tree.setIconSize(_LOGO)
        tree.setVerticalScrollMode(QTreeWidget.ScrollMode.ScrollPerPixel)
        tree.header().setStretchLastSection(False)
        tree.header().setSectionResizeMode(_NAME, QHeaderView.ResizeMode.Stretch)
        tree.header().resizeSection(_COLOUR, 30)
        self._only_this = button("Show Only This", self._show_only_current, "Hide all motifs but the selected one")
        self._only_this.setEnabled(False)
        show_all = button("Show All", lambda: self._hide(set()))
        hide_all = button("Hide All", lambda: self._hide(self._numbers()))
        self.overlaps = plain_label(_OVERLAPS, wrap=True, muted=True)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        for widget in (self.search, self.nothing, tree, self.with_empty, self.overlaps):
            layout.addWidget(widget)
        layout.addLayout(row_of(self._only_this, show_all, hide_all))
        tree.currentItemChanged.connect(self._follow_current)
        tree.itemChanged.connect(self._toggle)
        tree.itemClicked.connect(self._click)
        tree.verticalScrollBar().valueChanged.connect(self._draw_logos)
        tree.verticalScrollBar().rangeChanged.connect(self._draw_logos)
        self.search.textChanged.connect(self._list_again)
        self.with_empty.toggled.connect(self._list_again)

    def show_overlay(self, overlay: Overlay) -> None:
        counts = hit_counts(overlay)
        is_database = len(counts) > MOST_OF_ONE_RUN
        listed = self._matching(overlay, counts) if is_database else list(counts)
        n_empty = sum(not count for count in counts.values())
        self.search.setVisible(is_database)
        self.with_empty.setVisible(is_database and n_empty > 0)
        self.with_empty.setText(f"List the {n_empty:,} without hits too")
        self.overlaps.setVisible(is_database and isinstance(overlay.finder, Scanner))
        self.nothing.setVisible(not listed)
        self.nothing.setText("No motif has that name." if self.search.text().strip() else "No motif has a hit.")
        with QSignalBlocker(self.tree):
            if overlay is not self._overlay or listed != self._listed:
                self._fill(overlay, listed)
            for index, number in enumerate(listed):
                if item := self.tree.topLevelItem(index):
                    names = motif_names(overlay.motifs[number])
                    item.setText(_NAME, f"Motif {number}, {counted(counts[number], 'hit')}   {names}")
                    item.setIcon(_COLOUR, swatch(self._document.scene.motif_colour(number)))
                    is_hidden = number in overlay.hidden
                    item.setCheckState(_NAME, Qt.CheckState.Unchecked if is_hidden else Qt.CheckState.Checked)
        self._follow_current()
        self._draw_logos()

    def _numbers(self) -> set[int]:
        return set(self._overlay.motifs) if self._overlay else set()

    def _current_number(self) -> int | None:
        """A logo stands for its motif, and so does a search that leaves one."""
        item = self.tree.currentItem()
        if item is None:
            return self._listed[0] if len(self._listed) == 1 else None
        return int((item.parent() or item).data(_NAME, _NUMBER))

    def _follow_current(self) -> None:
        self._only_this.setEnabled(self._current_number() is not None)

    def _show_only_current(self) -> None:
        self._hide(self._numbers() - {self._current_number()})

    def _hide(self, numbers: set[int]) -> None:
        self._document.view.hide_motifs(numbers)
        self._list_again()

    def _matching(self, overlay: Overlay, counts: dict[int, int]) -> list[int]:
        """Those with the most hits first. What is searched for is listed even without any."""
        wanted = self.search.text().strip().casefold()

        def is_listed(motif: Motif) -> bool:
            if wanted:
                return wanted == str(motif.number) or wanted in f"{motif.name} {motif.other_name}".casefold()
            return counts[motif.number] > 0 or self.with_empty.isChecked()

        listed = [motif.number for motif in overlay.motifs.values() if is_listed(motif)]
        return sorted(listed, key=lambda number: -counts[number])

    def _list_again(self) -> None:
        if overlay := self._document.scene.overlay:
            self.show_overlay(overlay)

    def _fill(self, overlay: Overlay, listed: list[int]) -> None:
        self._overlay = overlay
        self._listed = listed
        self.tree.clear()
        for number in listed:
            motif = overlay.motifs[number]
            item = QTreeWidgetItem(self.tree)
            item.setData(_NAME, _NUMBER, number)
            item.setToolTip(_NAME, tooltip(f"{motif.name} {motif.other_name}\nWidth {motif.width}".strip()))
            item.setToolTip(_COLOUR, "Choose the colour")
            picture = QTreeWidgetItem(item)
            picture.setFlags(Qt.ItemFlag.ItemIsEnabled)
            picture.setSizeHint(_NAME, _LOGO)
        self.tree.expandAll()

    def _draw_logos(self) -> None:
        """Only those in sight, since a database has hundreds."""
        tree = self.tree
        item = tree.itemAt(0, 0)
        bottom = max(tree.viewport().height(), self.window().height())
        while self._overlay and item and tree.visualItemRect(item).top() < bottom:
            parent = item.parent()
            if parent and item.icon(_NAME).isNull():
                with QSignalBlocker(tree):
                    item.setIcon(_NAME, self._logo(self._overlay, self._overlay.motifs[parent.data(_NAME, _NUMBER)]))
            item = tree.itemBelow(item)

    def _logo(self, overlay: Overlay, motif: Motif) -> QIcon:
        scene = self._document.scene
        scale = self.devicePixelRatioF()
        pixmap = QPixmap(_LOGO * scale)
        pixmap.setDevicePixelRatio(scale)
        pixmap.fill(Qt.GlobalColor.transparent)
        if logo := logo_shares(scene.alignment, overlay, motif):
            shares, alphabet = logo
            area = QRectF(0, 0, min(_LOGO.width(), len(shares) * _WIDEST_LETTER), _LOGO.height() - 4)
            with QPainter(pixmap) as painter:
                paint_motif_logo(painter, shares, alphabet, area, scene.theme)
        return QIcon(pixmap)

    def _toggle(self, item: QTreeWidgetItem) -> None:
        overlay = self._overlay
        number = item.data(_NAME, _NUMBER)
        is_unchecked = item.checkState(_NAME) == Qt.CheckState.Unchecked
        if overlay and number and is_unchecked != (number in overlay.hidden):
            self._document.view.hide_motifs(overlay.hidden ^ {number})

    def _click(self, item: QTreeWidgetItem, column: int) -> None:
        number = item.data(_NAME, _NUMBER)
        if column != _COLOUR or not number:
            return
        old = QColor(self._document.scene.motif_colour(number))
        colour = QColorDialog.getColor(old, self, f"Colour of Motif {number}")
        if colour.isValid():
            self._document.view.colour_motif(number, colour.rgb() & 0xFFFFFF)
