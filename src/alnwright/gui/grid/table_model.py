"""Sequences and tracks as Qt table models."""

from enum import Enum
from typing import Any

import numpy as np
from PySide6.QtCore import QAbstractTableModel, QObject, Qt

from alnwright.base.errors import EditError
from alnwright.gui.document.document import Document
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.indices import ROOT, Index
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.model.edit.primitives import Operation
from alnwright.model.edit.residues import overtype
from alnwright.model.edit.tracks import write_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import PAD, Indices
from alnwright.viewing.readout import cell_tooltip, measured_value
from alnwright.viewing.shown_lines import ShownLines

TEXT_ROLES = (Qt.ItemDataRole.DisplayRole, Qt.ItemDataRole.EditRole)


class Band(Enum):
    ABOVE = "Column tracks above"
    GRID = "Sequences"
    BELOW = "Column tracks below"


class LineModel(QAbstractTableModel):
    """One band of the alignment. A row is a sequence or a track, and a cell is one character."""

    def __init__(self, document: Document, band: Band, parent: QObject) -> None:
        super().__init__(parent)
        self.document = document
        self.band = band
        self.lines: ShownLines
        self.columns: Indices
        """The alignment's column behind each column of the table."""
        self.refresh(document.scene.arrangement.columns(document.alignment))

    def refresh(self, columns: Indices, has_same_lines: bool = False) -> None:
        """The bands share `columns`, since telling the inserts may take a look at every cell."""
        alignment = self.document.alignment
        arrangement = self.document.scene.arrangement
        self.beginResetModel()
        if self.band is not Band.GRID:
            self.lines = arrangement.pinned(alignment, above=self.band is Band.ABOVE)
        elif not has_same_lines:
            self.lines = self.document.scene.grid()
            self.n_tracks, self.n_collapsed = arrangement.track_counts(alignment)
        self.columns = columns
        self.endResetModel()

    def announce_cells(self) -> None:
        if len(self.lines) and len(self.columns):
            self.dataChanged.emit(self.index(0, 0), self.index(len(self.lines) - 1, len(self.columns) - 1))

    def location(self, index: Index) -> Location:
        line_kind, position = self.lines.at(index.row())
        return Location(
            int(self.document.alignment.matrices[line_kind].ids[position]), int(self.columns[index.column()])
        )

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.lines)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.columns)

    def flags(self, index: Index) -> Qt.ItemFlag:
        if not index.isValid():
            return Qt.ItemFlag.NoItemFlags
        flags = Qt.ItemFlag.ItemIsEnabled | Qt.ItemFlag.ItemIsSelectable
        if self.lines.virtual_tag(index.row()):
            return flags
        is_locked = self.lines.at(index.row())[0] is LineKind.SEQUENCES and not self.document.is_unlocked
        return flags if is_locked else flags | Qt.ItemFlag.ItemIsEditable

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        scene = self.document.scene
        column = int(self.columns[index.column()])
        if role in TEXT_ROLES:
            symbol = int(scene.label_and_cells(self.lines, index.row())[1][column])
            return "" if symbol == PAD else chr(symbol)
        if role == Qt.ItemDataRole.ToolTipRole:
            line_kind, position = self.lines.at(index.row())
            tag = self.lines.virtual_tag(index.row())
            text = (
                measured_value(scene, position, tag, column)
                if tag
                else cell_tooltip(scene, line_kind, position, column)
            )
            return tooltip(text) if text else None
        return None

    def headerData(self, section: int, orientation: Qt.Orientation, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        is_column = orientation is Qt.Orientation.Horizontal
        if role not in TEXT_ROLES or not 0 <= section < len(self.columns if is_column else self.lines):
            return None
        if is_column:
            return str(self.columns[section] + 1)
        return self.document.scene.label_and_cells(self.lines, section)[0]

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if not index.isValid() or role != Qt.ItemDataRole.EditRole or not isinstance(value, str) or len(value) != 1:
            return False
        if self.lines.virtual_tag(index.row()):
            return False
        line_kind, position = self.lines.at(index.row())
        column = int(self.columns[index.column()])
        alignment = self.document.alignment
        positions = np.array([position])
        try:
            if line_kind is LineKind.SEQUENCES and self.document.is_unlocked:
                operation: Operation = overtype(alignment, positions, column, value)
            else:
                operation = write_tracks(alignment, line_kind, positions, column, value)
            self.document.apply("Typing", operation, self.location(index))
        except EditError as error:
            self.document.say(str(error))
            return False
        return True
