"""An editable list of the notes of the alignment or of one sequence."""

from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout, QWidget

from alnwright.gui.document import Document
from alnwright.gui.history import Spot
from alnwright.gui.panels.note_dialogs import NoteDialog, ReferenceDialog
from alnwright.gui.panels.notes_model import TEXT, NotesDelegate, NotesModel
from alnwright.gui.plain_text import plain_label
from alnwright.gui.widgets import button, row_of, style_as_list, tool_button
from alnwright.model.annotate import delete_notes
from alnwright.model.edits import Steps
from alnwright.model.note_groups import REFERENCE_TAGS, move_group, next_reference_number, set_lines, set_reference
from alnwright.model.sheet import WHOLE


class NotesTable(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.model, self.view, self.advice = NotesModel(document, self), QTableView(), plain_label(wrap=True)
        delegate = NotesDelegate(self.view)
        delegate.typed.connect(lambda row, text: self._advise(self.model.advice(row, text)))
        delegate.closeEditor.connect(partial(self._advise, ""))
        self.view.setModel(self.model)
        self.view.setItemDelegate(delegate)
        style_as_list(self.view, TEXT)
        self.view.installEventFilter(self)
        self.view.doubleClicked.connect(self._open)
        self.view.selectionModel().selectionChanged.connect(self._enable_buttons)
        self.advice.hide()
        self._reference_button = button("Add Reference…", self._add_reference)
        self._delete_button = button("Delete", self._delete)
        self._movers = {
            -1: tool_button("Move up", Qt.ArrowType.UpArrow),
            1: tool_button("Move down", Qt.ArrowType.DownArrow),
        }
        for step, mover in self._movers.items():
            mover.clicked.connect(partial(self._move, step))
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.addWidget(self.view)
        layout.addWidget(self.advice)
        buttons = (button("Add…", self._add), self._reference_button, self._delete_button, None, *self._movers.values())
        layout.addLayout(row_of(*buttons))

    def show_notes(self, owner: int | None, titles: dict[str, str]) -> None:
        self.model.show(owner, titles)
        self._reference_button.setVisible("RN" in titles)
        self._enable_buttons()

    def select(self, item: int) -> None:
        for row, group in enumerate(self.model.groups):
            if any(note.id == item for note in group.notes):
                self.view.setCurrentIndex(self.model.index(row, TEXT))

    def _advise(self, text: str, *ignored: object) -> None:
        self.advice.setText(text)
        self.advice.setVisible(bool(text))

    def _selected(self) -> list[int]:
        return sorted({index.row() for index in self.view.selectionModel().selectedIndexes()})

    def _enable_buttons(self) -> None:
        selected = self._selected()
        self._delete_button.setEnabled(bool(selected))
        for step, mover in self._movers.items():
            mover.setEnabled(len(selected) == 1 and 0 <= selected[0] + step < len(self.model.groups))

    def _place_for(self, tag: str) -> int:
        """Under the selected note, else with others of the tag, else last but before SQ."""
        groups = self.model.groups
        if rows := self._selected() or [row for row, group in enumerate(groups) if group.tag == tag]:
            return groups[rows[-1]].positions.stop
        return 0 if not groups else groups[-1].start if groups[-1].tag == "SQ" else groups[-1].positions.stop

    def _create(self, title: str, operation: Steps) -> None:
        first_new = self._document.alignment.next_id
        self._document.apply(title, operation, Spot(first_new))
        self.select(first_new)

    def _add(self) -> None:
        alignment, owner = self._document.alignment, self.model.owner
        dialog = NoteDialog(self, "Add Note", "Add", self.model.titles, owner != WHOLE)
        dialog.run(
            lambda: self._create(
                f"Add {dialog.tag}",
                set_lines(alignment, owner, [], self._place_for(dialog.tag), dialog.tag, dialog.value),
            )
        )

    def _add_reference(self) -> None:
        alignment = self._document.alignment
        dialog = ReferenceDialog(self, {"RN": next_reference_number(alignment)})
        dialog.run(
            lambda: self._create("Add Reference", set_reference(alignment, self._place_for("RN"), dialog.texts, True))
        )

    def _open(self, index: QModelIndex) -> None:
        if not index.isValid() or not self.model.is_reference(index.row()):
            return
        document, group = self._document, self.model.groups[index.row()]
        dialog, spot = ReferenceDialog(self, {tag: group.text(tag) for tag in REFERENCE_TAGS}), Spot(group.notes[0].id)
        dialog.run(
            lambda: document.apply(
                "Edit Reference", set_reference(document.alignment, group.start, dialog.texts, False), spot
            )
        )

    def _move(self, step: int, *ignored: object) -> None:
        row, groups = self._selected()[0], self.model.groups
        self._create(
            "Move Note", move_group(self._document.alignment, self.model.owner, groups[row], groups[row + step])
        )

    def _delete(self) -> None:
        if groups := [self.model.groups[row] for row in self._selected()]:
            positions = [position for group in groups for position in group.positions]
            self._document.apply("Delete Notes", delete_notes(self.model.owner, positions), Spot(groups[0].notes[0].id))

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        current = self.view.currentIndex()
        if event.key() == Qt.Key.Key_Delete:
            self._delete()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2) and current.isValid():
            (self._open if self.model.is_reference(current.row()) else self.view.edit)(current)
        else:
            return False
        return True
