"""An editable list of the notes of the alignment or of one sequence."""

from typing import Any

from PySide6.QtCore import QAbstractTableModel, QEvent, QObject, Qt
from PySide6.QtGui import QFont, QKeyEvent
from PySide6.QtWidgets import (
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QTableView,
    QVBoxLayout,
    QWidget,
)

from alnwright.gui.dialogs import FormDialog, line_edit, tag_box
from alnwright.gui.document import Document
from alnwright.gui.grid.model import ROOT, Index
from alnwright.gui.history import Spot
from alnwright.gui.plain_text import tooltip
from alnwright.gui.widgets import button, row_of, style_as_list
from alnwright.model.alignment import Note
from alnwright.model.annotate import add_note, delete_notes, set_note
from alnwright.model.edits import EditError
from alnwright.model.sheet import WHOLE

TAG, TEXT = 0, 1
_MOST_SHOWN = 400


class NotesModel(QAbstractTableModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.owner = WHOLE
        self.titles: dict[str, str] = {}
        self.notes: list[Note] = []

    def show(self, owner: int, titles: dict[str, str]) -> None:
        notes = list(self._document.alignment.notes_of(owner))
        same_lines = owner == self.owner and [note.id for note in notes] == [note.id for note in self.notes]
        if not same_lines:
            self.beginResetModel()
        self.owner, self.titles, self.notes = owner, titles, notes
        if not same_lines:
            self.endResetModel()
        elif notes:
            self.dataChanged.emit(self.index(0, TAG), self.index(len(notes) - 1, TEXT))

    def show_nothing(self) -> None:
        self.beginResetModel()
        self.notes = []
        self.endResetModel()

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.notes)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else 2

    def flags(self, index: Index) -> Qt.ItemFlag:
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if index.isValid() else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        note = self.notes[index.row()]
        text = note.tag if index.column() == TAG else note.text
        match role:
            case Qt.ItemDataRole.EditRole:
                return text
            case Qt.ItemDataRole.DisplayRole:
                return text if len(text) <= _MOST_SHOWN else text[:_MOST_SHOWN] + "…"
            case Qt.ItemDataRole.ToolTipRole if note.tag in self.titles:
                return tooltip(self.titles[note.tag])
            case Qt.ItemDataRole.FontRole if index.column() == TAG:
                font = QFont()
                font.setWeight(QFont.Weight.DemiBold)
                return font
        return None

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if not index.isValid() or role != Qt.ItemDataRole.EditRole:
            return False
        note, document = self.notes[index.row()], self._document
        tag, text = (str(value).strip(), note.text) if index.column() == TAG else (note.tag, str(value))
        try:
            document.apply(
                f"Edit {tag}", set_note(document.alignment, self.owner, index.row(), tag, text), Spot(note.id)
            )
        except EditError as error:
            document.said.emit(str(error))
            return False
        return True


class _LineDelegate(QStyledItemDelegate):
    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        return line_edit(parent=parent)


class NotesTable(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.model = NotesModel(document, self)
        self.view = QTableView()
        self.view.setModel(self.model)
        style_as_list(self.view, TEXT)
        self.view.setItemDelegate(_LineDelegate(self.view))
        self.view.installEventFilter(self)
        self.add_button, self.delete_button = button("Add…", self.add), button("Delete", self._delete)
        self.view.selectionModel().selectionChanged.connect(self._enable_buttons)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)
        layout.addLayout(row_of(self.add_button, self.delete_button, None))

    def show_notes(self, owner: int, titles: dict[str, str]) -> None:
        self.model.show(owner, titles)
        self._enable_buttons()

    def select(self, item: int) -> None:
        for row, note in enumerate(self.model.notes):
            if note.id == item:
                self.view.setCurrentIndex(self.model.index(row, TEXT))

    def add(self) -> None:
        """Ask for a note. It goes under the selected one, else with others of its tag, else last but before SQ."""
        dialog = FormDialog(self, "Add Note", "Add")
        tag, text = tag_box(list(self.model.titles.items())), line_edit()
        dialog.form.addRow("&Tag:", tag)
        dialog.form.addRow("Te&xt:", text)
        document, owner, selected = self._document, self.model.owner, self._selected()

        def submit() -> None:
            word, tags = tag.currentText().strip(), [note.tag for note in self.model.notes]
            alike = [position for position, other in enumerate(tags) if other == word]
            position = max(selected or alike) + 1 if selected or alike else len(tags) - (tags[-1:] == ["SQ"])
            edit = add_note(document.alignment, owner, position, word, text.text())
            document.apply(f"Add {word}", edit, Spot(edit.notes[0].id))
            self.select(edit.notes[0].id)

        dialog.run(submit)

    def _selected(self) -> list[int]:
        return sorted({index.row() for index in self.view.selectionModel().selectedIndexes()})

    def _enable_buttons(self) -> None:
        self.delete_button.setEnabled(bool(self._selected()))

    def _delete(self) -> None:
        if selected := self._selected():
            spot = Spot(self.model.notes[selected[0]].id)
            self._document.apply("Delete Notes", delete_notes(self.model.owner, selected), spot)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress and event.key() == Qt.Key.Key_Delete:
            self._delete()
            return True
        return False
