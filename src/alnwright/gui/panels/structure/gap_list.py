"""The target's gaps as a list, the worst first."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QHeaderView, QTreeWidget, QTreeWidgetItem

from alnwright.analysis.structures.gap_sites import GapSite
from alnwright.drawing.colours.backbone_colours import site_colour
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.viewing.structure.model import RowStructure, site_place, site_title
from alnwright.viewing.theme import Theme

_HEADINGS = {
    "Gap": "",
    "Follows": "The structure's residue before the gap",
    "Column": "",
    "CA–CA": "From CA to CA, between the structure's residues on both sides. Red if neighbours are over 8 Å apart",
}
_NUMBERS = (2, 3)
_ROW_SIZE = QSize(0, 20)
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def _urgency(site: GapSite) -> tuple[float, bool, int]:
    return -site.far_distance, site.is_end, site.columns.start


class GapList(QTreeWidget):
    site_chosen = Signal(object)

    def __init__(self) -> None:
        super().__init__()
        self.sites: list[GapSite] = []
        self._look: tuple[RowStructure, Theme] | None = None
        self._is_following = False
        self.setHeaderLabels(list(_HEADINGS))
        for column, tip in enumerate(_HEADINGS.values()):
            self.headerItem().setToolTip(column, tooltip(tip) if tip else "")
        for column in _NUMBERS:
            self.headerItem().setTextAlignment(column, _RIGHT)
        self.setRootIsDecorated(False)
        self.setUniformRowHeights(True)
        self.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # After a click the keys still move gaps.
        self.setAccessibleName("Gaps")
        self.header().setStretchLastSection(False)
        self.header().setSectionResizeMode(QHeaderView.ResizeMode.Stretch)
        for column, widest in enumerate(("ARG 999:A", "Column", "CA–CA"), 1):
            self.header().setSectionResizeMode(column, QHeaderView.ResizeMode.Fixed)
            self.header().resizeSection(column, self.fontMetrics().horizontalAdvance(widest) + 12)
        self.itemSelectionChanged.connect(self._choose)
        self.itemClicked.connect(self._choose)

    def show_sites(self, sites: list[GapSite], current: GapSite | None, structure: RowStructure, theme: Theme) -> None:
        self._is_following = True
        old = self.sites if (structure, theme) == self._look else []
        self._look = structure, theme
        self.sites = sorted(sites, key=_urgency)
        # The items are used again, so that the list stays where it was scrolled to.
        while self.topLevelItemCount() > len(sites):
            self.takeTopLevelItem(len(sites))
        for number, site in enumerate(self.sites):
            if number >= len(old) or site != old[number]:
                _fill(self.topLevelItem(number) or QTreeWidgetItem(self), site, structure, theme)
        self.setCurrentIndex(self.model().index(self.sites.index(current) if current else -1, 0))
        self._is_following = False

    def _choose(self) -> None:
        if not self._is_following and (chosen := self.selectedIndexes()):
            self.site_chosen.emit(self.sites[chosen[0].row()])


def _fill(item: QTreeWidgetItem, site: GapSite, structure: RowStructure, theme: Theme) -> None:
    texts = (
        site_title(site),
        "" if site.before is None else structure.label(site.before),
        f"{site.columns.start + 1:,}",
        "" if site.distance is None else f"{site.distance:.1f} Å",
    )
    tip = tooltip(f"{site_title(site)}: {site_place(site, structure)}")
    for column, text in enumerate(texts):
        item.setText(column, text)
        item.setToolTip(column, tip)
    for column in _NUMBERS:
        item.setTextAlignment(column, _RIGHT)
    item.setSizeHint(0, _ROW_SIZE)
    item.setForeground(0, QColor(site_colour(site, theme)))
    item.setForeground(3, QColor(theme.alarm if site.is_far_apart else theme.muted))
