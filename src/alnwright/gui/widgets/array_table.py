"""A sortable table over NumPy columns, which costs the same for a million rows as for ten."""

from collections.abc import Callable
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QAbstractTableModel, QObject, Qt
from PySide6.QtWidgets import QHeaderView, QTableView

from alnwright.gui.widgets.indices import ROOT, Index
from alnwright.gui.widgets.plain_text import tooltip

_N_FIRST_MEASURED = 100
_CELL_MARGINS = 12


class Column(NamedTuple):
    title: str
    keys: NDArray[Any]
    """What it sorts by."""
    text: Callable[[int], str]


class ArrayModel(QAbstractTableModel):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self.columns: list[Column] = []
        self.order = np.zeros(0, np.int64)
        """The entry that each row shows."""
        self._sorting = -1, Qt.SortOrder.AscendingOrder

    def show(self, columns: list[Column]) -> None:
        self.beginResetModel()
        self.columns = columns
        self.order = np.arange(len(columns[0].keys))
        column, direction = self._sorting
        if 0 <= column < len(columns):
            ascending = np.argsort(columns[column].keys, kind="stable")
            self.order = ascending if direction is Qt.SortOrder.AscendingOrder else ascending[::-1]
        self.endResetModel()

    def sort(self, column: int, order: Qt.SortOrder = Qt.SortOrder.AscendingOrder) -> None:
        self._sorting = column, order
        if self.columns:
            self.show(self.columns)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.order)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_title = orientation is Qt.Orientation.Horizontal and role == Qt.ItemDataRole.DisplayRole
        return self.columns[section].title if is_title and section < len(self.columns) else None

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid() or role not in (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.ToolTipRole):
            return None
        text = self.columns[index.column()].text(int(self.order[index.row()]))
        return text if role == Qt.ItemDataRole.DisplayRole else tooltip(text)


class ArrayTable(QTableView):
    """`choose` hears of the entry that is clicked or reached by the keys."""

    def __init__(self, choose: Callable[[int], None]) -> None:
        super().__init__(showGrid=False, wordWrap=False)
        self.table = ArrayModel(self)
        self._choose = choose
        self.setModel(self.table)
        self.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
        self.setSelectionMode(QTableView.SelectionMode.SingleSelection)
        self.setTabKeyNavigation(False)
        self.verticalHeader().hide()
        self.verticalHeader().setDefaultSectionSize(self.fontMetrics().height() + 5)
        self.horizontalHeader().setSortIndicator(-1, Qt.SortOrder.AscendingOrder)
        self.horizontalHeader().setResizeContentsPrecision(20)
        self.horizontalHeader().setHighlightSections(False)
        self.setSortingEnabled(True)
        self.clicked.connect(self._report)

    def show_columns(self, columns: list[Column], wide: int = 0) -> None:
        position = self.verticalScrollBar().value()
        self.table.show(columns)
        self.resizeColumnsToContents()
        self.horizontalHeader().setSectionResizeMode(wide, QHeaderView.ResizeMode.Stretch)
        self.verticalScrollBar().setValue(position)

    def show_uncut(self, columns: list[Column], longest_entries: list[int]) -> int:
        """Each column is as wide as its texts. Returns how many pixels do not fit, and must be scrolled to.

        Only the first entries and `longest_entries` are measured. Any wider text loses its middle, since names differ
        most at their ends.
        """
        position = self.verticalScrollBar().value()
        self.table.show(columns)
        self.setTextElideMode(Qt.TextElideMode.ElideMiddle)
        self.setHorizontalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
        header = self.horizontalHeader()
        header.setDefaultAlignment(Qt.AlignmentFlag.AlignLeft)
        header.setStretchLastSection(False)  # Or the last column would not take the width given to it.
        measure = self.fontMetrics().horizontalAdvance
        entries = {*self.table.order[:_N_FIRST_MEASURED].tolist(), *longest_entries}
        for number, column in enumerate(columns):
            widest = max((measure(column.text(entry)) for entry in entries), default=0)
            self.setColumnWidth(number, max(widest + _CELL_MARGINS, header.sectionSizeHint(number)))
        needed = header.length() + 2 * self.frameWidth() + self.verticalScrollBar().sizeHint().width()
        header.setStretchLastSection(True)
        self.verticalScrollBar().setValue(position)
        return max(0, needed - self.width())

    def currentChanged(self, current: Index, previous: Index) -> None:
        super().currentChanged(current, previous)
        if current.isValid() and (previous.isValid() or self.selectionModel().hasSelection()):
            self._report(current)

    def _report(self, index: Index) -> None:
        self._choose(int(self.table.order[index.row()]))
