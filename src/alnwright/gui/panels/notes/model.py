"""Notes as a Qt table, and the delegate that shows and edits them."""

from collections.abc import Mapping
from typing import Any

from PySide6.QtCore import (
    QAbstractItemModel,
    QAbstractTableModel,
    QEvent,
    QModelIndex,
    QObject,
    QRect,
    QSignalBlocker,
    QSize,
    Qt,
    Signal,
)
from PySide6.QtGui import QColor, QFont, QFontMetrics, QKeyEvent, QPainter
from PySide6.QtWidgets import (
    QApplication,
    QFrame,
    QPlainTextEdit,
    QStyle,
    QStyledItemDelegate,
    QStyleOptionViewItem,
    QWidget,
)

from alnwright.formats.family.desc import split_line
from alnwright.gui.document.document import Document
from alnwright.gui.document.gestures import Draft
from alnwright.gui.document.history import Location
from alnwright.gui.panels.notes.dialogs import advice
from alnwright.gui.widgets.indices import ROOT, Index
from alnwright.gui.widgets.plain_text import tooltip, with_stray_bytes_marked, with_stray_bytes_of
from alnwright.model.alignment import DESC, Alignment
from alnwright.model.annotation.databases import RAW_TAG
from alnwright.model.edit.note_groups import WRAPPED_TAGS, NoteGroup, note_groups, set_lines
from alnwright.model.edit.notes import set_note
from alnwright.model.edit.primitives import Steps
from alnwright.model.line_matrix import WHOLE

TAG, TEXT = 0, 1
TITLE_ROLE = Qt.ItemDataRole.UserRole
_MOST_SHOWN = 1200
_TAG_WIDTH = 128
_TITLE_WIDTH = _TAG_WIDTH - 32
_TITLE_SCALE = 0.85
_SPARE_LINES = 4
_ALARM = object()
"""Stands for the colour of whichever theme is in use."""


class NotesModel(QAbstractTableModel):
    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self.owner = WHOLE
        self.titles: Mapping[str, str] = {}
        self.groups: list[NoteGroup] = []
        self._roles: dict[tuple[int, int], dict[int, object]] = {}

    def show(self, owner: int | None, titles: Mapping[str, str]) -> None:
        groups = [] if owner is None else note_groups(self._document.alignment, owner)
        is_same_shape = owner == self.owner and len(groups) == len(self.groups)
        if not is_same_shape:
            self.beginResetModel()
        has_changed = groups != self.groups
        if owner is not None:
            self.owner = owner
        self.titles = titles
        self.groups = groups
        self._roles = {}
        if not is_same_shape:
            self.endResetModel()
        elif has_changed:
            self.dataChanged.emit(self.index(0, TAG), self.index(len(groups) - 1, TEXT))

    def is_reference(self, row: int) -> bool:
        return self.owner in (WHOLE, DESC) and self.groups[row].tag == "RN"

    def advice(self, row: int, text: str) -> str:
        return advice(self._document.alignment, self.owner, self.groups[row].tag, text)

    def rowCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else len(self.groups)

    def columnCount(self, parent: Index = ROOT) -> int:
        return 0 if parent.isValid() else 2

    def flags(self, index: Index) -> Qt.ItemFlag:
        is_editable = index.isValid() and not self.is_reference(index.row())
        return super().flags(index) | (Qt.ItemFlag.ItemIsEditable if is_editable else Qt.ItemFlag.NoItemFlags)

    def data(self, index: Index, role: int = Qt.ItemDataRole.DisplayRole) -> Any:
        if not index.isValid():
            return None
        # To size its rows, Qt asks each cell for a dozen roles several times over.
        place = index.row(), index.column()
        if place not in self._roles:
            self._roles[place] = self._roles_of(*place)
        value = self._roles[place].get(role)
        return QColor(self._document.scene.theme.alarm) if value is _ALARM else value

    def _roles_of(self, row: int, column: int) -> dict[int, object]:
        group = self.groups[row]
        is_reference = self.is_reference(row)
        title = f"Reference {group.text()}" if is_reference else self.titles.get(group.tag, "")
        if column == TAG:
            text = group.tag
        elif is_reference:
            text = _citation(group)
        else:
            text = group.text()
        text = with_stray_bytes_marked(text)
        fault = self.advice(row, group.text())
        return {
            Qt.ItemDataRole.EditRole: text,
            Qt.ItemDataRole.DisplayRole: text if len(text) <= _MOST_SHOWN else text[:_MOST_SHOWN] + "…",
            Qt.ItemDataRole.ToolTipRole: tooltip(fault or title) if fault or title else None,
            Qt.ItemDataRole.ForegroundRole: _ALARM if fault else None,
            TITLE_ROLE: title,
        }

    def draft(self, index: Index, text: str) -> Draft:
        group = self.groups[index.row()]
        owner = self.owner
        is_tag = index.column() == TAG
        text = with_stray_bytes_of(group.tag if is_tag else group.text(), text)

        def steps(alignment: Alignment) -> Steps:
            if is_tag:
                for position, note in zip(group.positions, group.notes, strict=True):
                    yield set_note(alignment, owner, position, text.strip(), note.text)
            elif owner == DESC and group.tag == RAW_TAG:
                yield set_note(alignment, owner, group.start, *split_line(text.strip()))
            else:
                yield from set_lines(alignment, owner, list(group.positions), 0, group.tag, text.strip())

        return Draft(f"Edit {group.tag}", steps)

    def setData(self, index: Index, value: Any, role: int = Qt.ItemDataRole.EditRole) -> bool:
        if not index.isValid() or role != Qt.ItemDataRole.EditRole:
            return False
        group = self.groups[index.row()]
        document = self._document
        if str(value).strip() == self.data(index, role):
            return True
        return document.enter_draft(self.draft(index, str(value)), str(value), Location(group.notes[0].id))


def _citation(group: NoteGroup) -> str:
    number = f"PubMed {group.text('RM')}" if group.text("RM") else ""
    return " ".join(filter(None, (group.text("RA"), group.text("RT"), group.text("RL"), number, group.text("RC"))))


class NotesDelegate(QStyledItemDelegate):
    """Shows a tag with its name. Text is edited in a box that wraps, and Enter ends the edit."""

    typed = Signal(QModelIndex, str)
    confirmed = Signal()
    editor_gone = Signal()

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._editor: QWidget | None = None
        """The one that is open, unless it is just handing in its text."""

    @property
    def is_editing(self) -> bool:
        return self._editor is not None

    def end_editing(self) -> None:
        if (editor := self._editor) is not None:
            self.commitData.emit(editor)
            self.closeEditor.emit(editor)

    def destroyEditor(self, editor: QWidget, index: Index) -> None:
        if editor is self._editor:
            self._editor = None
        self.editor_gone.emit()
        super().destroyEditor(editor, index)

    def paint(self, painter: QPainter, option: QStyleOptionViewItem, index: Index) -> None:
        if index.column() != TAG:
            super().paint(painter, option, index)
            return
        is_selected = bool(option.state & QStyle.StateFlag.State_Selected)
        palette = option.palette
        box = option.rect.adjusted(5, 0, 0, 0)
        bold = QFont(option.font)
        bold.setWeight(QFont.Weight.DemiBold)
        painter.save()
        if is_selected:
            painter.fillRect(option.rect, palette.highlight())
        painter.setFont(bold)
        painter.setPen((palette.highlightedText() if is_selected else palette.text()).color())
        tag = painter.fontMetrics().elidedText(index.data(), Qt.TextElideMode.ElideRight, box.width())
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, tag)
        box.adjust(max(24, QFontMetrics(bold).horizontalAdvance(tag) + 5), 0, 0, 0)
        small = QFont(option.font)
        small.setPointSizeF(small.pointSizeF() * _TITLE_SCALE)
        painter.setFont(small)
        painter.setPen((palette.highlightedText() if is_selected else palette.placeholderText()).color())
        painter.drawText(box, Qt.AlignmentFlag.AlignVCenter | Qt.TextFlag.TextWordWrap, index.data(TITLE_ROLE))
        painter.restore()

    def sizeHint(self, option: QStyleOptionViewItem, index: Index) -> QSize:
        if index.column() != TAG:
            return super().sizeHint(option, index) + QSize(0, 6)
        title_width = option.fontMetrics.horizontalAdvance(index.data(TITLE_ROLE)) * _TITLE_SCALE
        n_lines = 2 if title_width > _TITLE_WIDTH else 1
        return QSize(_TAG_WIDTH, round(n_lines * option.fontMetrics.height() * _TITLE_SCALE) + 4)

    def createEditor(self, parent: QWidget, option: QStyleOptionViewItem, index: Index) -> QWidget:
        editor = self._editor = QPlainTextEdit(parent, tabChangesFocus=True)
        editor.setFrameStyle(QFrame.Shape.Box | QFrame.Shadow.Plain)  # The usual frame is lost in a dark theme.
        editor.document().setDocumentMargin(2)
        if not self._is_prose(index):
            editor.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        place = index.sibling(index.row(), index.column())
        editor.textChanged.connect(lambda: self.typed.emit(place, editor.toPlainText()))
        return editor

    def _is_prose(self, index: Index) -> bool:
        return index.column() == TEXT and index.sibling(index.row(), TAG).data() in WRAPPED_TAGS

    def updateEditorGeometry(self, editor: QWidget, option: QStyleOptionViewItem, index: Index) -> None:
        """Prose gets the list's whole width and room to grow, and no editor reaches out of sight."""
        room = editor.parentWidget().rect()  # type: ignore[union-attr]
        box = QRect(option.rect)
        if self._is_prose(index):
            box.setLeft(room.left())
            box.setHeight(box.height() + _SPARE_LINES * option.fontMetrics.lineSpacing())
        box.setHeight(min(box.height(), room.height()))
        box.moveTop(max(room.top(), min(box.top(), room.height() - box.height())))
        editor.setGeometry(box)

    def setEditorData(self, editor: QWidget, index: Index) -> None:
        if isinstance(editor, QPlainTextEdit):
            with QSignalBlocker(editor):
                editor.setPlainText(index.data(Qt.ItemDataRole.EditRole))
            editor.selectAll()
            editor.document().setModified(False)

    def setModelData(self, editor: QWidget, model: QAbstractItemModel, index: Index) -> None:
        self._editor = None
        if isinstance(editor, QPlainTextEdit) and editor.document().isModified():
            editor.document().setModified(False)
            model.setData(index, editor.toPlainText())

    def eventFilter(self, editor: QObject, event: QEvent) -> bool:
        key = event.key() if isinstance(event, QKeyEvent) and event.type() == QEvent.Type.KeyPress else None
        if key in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.confirmed.emit()
            return True
        if event.type() == QEvent.Type.FocusOut and QApplication.activeModalWidget():
            return False  # A question is no reason to close; it may be about this very text.
        return super().eventFilter(editor, event)
