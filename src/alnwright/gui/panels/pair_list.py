"""The list of significant pairs."""

import numpy as np
from PySide6.QtCore import QModelIndex, Qt, Signal
from PySide6.QtGui import QKeyEvent, QPainter
from PySide6.QtWidgets import QStyle, QStyledItemDelegate, QStyleOptionButton, QStyleOptionViewItem

from alnwright.base.tables import number_cell
from alnwright.base.wording import printable
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.indices import Index
from alnwright.model.symbols import Floats
from alnwright.viewing.marked_pairs import MarkedPairs

_TRACK_COLUMN = 3
_OFFER = "Pair"


class _PairButton(QStyledItemDelegate):
    """Painted, as a widget for each row would be slow to make after every edit."""

    def __init__(self, pair_list: "PairList") -> None:
        super().__init__(pair_list)
        self._list = pair_list

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        super().paint(painter, option, index)
        if self._list.offer_in(index.row()) is not None:
            button = QStyleOptionButton()
            button.initFrom(self._list)
            button.rect = option.rect
            button.text = _OFFER
            button.state = QStyle.StateFlag.State_Enabled | QStyle.StateFlag.State_Raised
            self._list.style().drawControl(QStyle.ControlElement.CE_PushButton, button, painter)


class PairList(ArrayTable):
    """A pair outside the structure has a button in place of its track. Signals carry numbers of the marked pairs."""

    pair_chosen = Signal(int)
    pair_clicked = Signal(int)

    def __init__(self) -> None:
        super().__init__(lambda entry: self.pair_chosen.emit(int(self._numbers[entry])))
        self._numbers = np.zeros(0, np.int64)
        self._is_outside = np.zeros(0, np.bool_)
        self.setAccessibleName("Significant pairs")
        self.setItemDelegateForColumn(_TRACK_COLUMN, _PairButton(self))
        self.clicked.connect(self._click)

    def show_pairs(self, pairs: MarkedPairs, tags: list[str], canonical: Floats) -> None:
        """`canonical` has a share for each of the significant ones. Those that are outside the structure come first."""
        numbers = np.flatnonzero(pairs.is_significant)
        order = np.lexsort((*pairs.ends[numbers].T[::-1], pairs.evalues[numbers], ~pairs.is_outside[numbers]))
        self._numbers = numbers = numbers[order]
        self._is_outside = pairs.is_outside[numbers]
        ends, evalues, shares = pairs.ends[numbers] + 1, pairs.evalues[numbers], canonical[order]
        tracks = pairs.tracks[numbers]
        names = [_OFFER if track < 0 else printable(tags[track]) for track in tracks.tolist()]
        row = self.currentIndex().row()
        self.show_columns(
            [
                Column("Columns", ends[:, 0], lambda entry: f"{ends[entry, 0]} : {ends[entry, 1]}"),
                Column("E-value", evalues, lambda entry: number_cell(evalues[entry], ".2g")),
                Column("Canonical", shares, lambda entry: f"{shares[entry]:.0%}"),
                Column("Track", tracks, names.__getitem__),
            ],
            wide=_TRACK_COLUMN,
        )
        # The keys go on from where they were, without moving the alignment's cursor.
        self.blockSignals(True)
        self.setCurrentIndex(self.table.index(row, 0))
        self.blockSignals(False)

    def offer_in(self, row: int) -> int | None:
        entry = self.table.order[row]
        return int(self._numbers[entry]) if self._is_outside[entry] else None

    def _click(self, index: QModelIndex) -> None:
        if index.column() == _TRACK_COLUMN and (number := self.offer_in(index.row())) is not None:
            self.pair_clicked.emit(number)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        index = self.currentIndex()
        if event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter) and index.isValid():
            self._click(index.siblingAtColumn(_TRACK_COLUMN))
        else:
            super().keyPressEvent(event)
