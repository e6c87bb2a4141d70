"""An editable list of the notes of the alignment or of one sequence."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import QEvent, QModelIndex, QObject, Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QTableView, QVBoxLayout, QWidget

from alnwright.gui.document.document import Document
from alnwright.gui.document.gestures import Draft
from alnwright.gui.document.history import Location
from alnwright.gui.panels.notes.dialogs import NoteDialog, ReferenceDialog, advice
from alnwright.gui.panels.notes.model import TEXT, NotesDelegate, NotesModel
from alnwright.gui.widgets.plain import button, row_of, style_as_list, tool_button
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.alignment import DESC
from alnwright.model.edit.desc import place_in_desc
from alnwright.model.edit.note_groups import (
    REFERENCE_TAGS,
    move_group,
    next_reference_number,
    set_lines,
    set_reference,
)
from alnwright.model.edit.notes import delete_notes
from alnwright.model.edit.primitives import Operation


class NotesTable(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self.model = NotesModel(document, self)
        self.view = QTableView()
        self.advice = plain_label(wrap=True)
        delegate = self._delegate = NotesDelegate(self.view)
        delegate.typed.connect(self._follow_typing)
        delegate.editor_gone.connect(self._forget_typing)
        delegate.confirmed.connect(self._hand_in)
        document.gestures.input_ending.connect(self._hand_in)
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

    def show_notes(self, owner: int | None, titles: Mapping[str, str]) -> None:
        if owner != self.model.owner:
            self._delegate.end_editing()
        self.model.show(owner, titles)
        self._reference_button.setVisible("RN" in titles)
        self._enable_buttons()

    def select(self, item: int) -> None:
        for row, group in enumerate(self.model.groups):
            if any(note.id == item for note in group.notes):
                self.view.setCurrentIndex(self.model.index(row, TEXT))

    def _follow_typing(self, index: QModelIndex, text: str) -> None:
        self._document.gestures.set_draft(self.model.draft(index, text))
        if index.column() == TEXT:
            self._advise(self.model.advice(index.row(), text))

    def _hand_in(self) -> None:
        document = self._document
        refusal = document.gestures.refusal(document.alignment) if self._delegate.is_editing else ""
        if refusal:
            self._advise(refusal)
        else:
            self._delegate.end_editing()

    def _forget_typing(self) -> None:
        self._document.gestures.set_draft(None)
        self._advise("")

    def _advise(self, text: str) -> None:
        self.advice.setText(text)
        self.advice.setVisible(bool(text))

    def _adviser(self, tag: str, text: str) -> str:
        return advice(self._document.alignment, self.model.owner, tag, text)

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
        if self.model.owner == DESC and all(groups[row].tag != tag for row in self._selected()):
            return place_in_desc(self._document.alignment, tag)
        rows = self._selected() or [row for row, group in enumerate(groups) if group.tag == tag]
        if rows:
            return groups[rows[-1]].positions.stop
        if not groups:
            return 0
        last = groups[-1]
        return last.start if last.tag == "SQ" else last.positions.stop

    def _create(self, title: str, operation: Operation) -> None:
        first_new = self._document.alignment.next_id
        self._document.apply(title, operation, Location(first_new))
        self.select(first_new)

    def _ask(
        self, dialog: NoteDialog | ReferenceDialog, draft: Callable[[], Draft], location: Location | None = None
    ) -> None:
        """What is typed counts as unsaved work at once."""
        document = self._document

        def submit() -> None:
            title, make = draft()
            document.gestures.set_draft(None)
            if location:
                document.apply(title, make(document.alignment), location)
            else:
                self._create(title, make(document.alignment))

        dialog.typed.connect(lambda: document.gestures.set_draft(draft()))
        dialog.run(submit)
        document.gestures.set_draft(None)

    def _add(self) -> None:
        owner = self.model.owner
        dialog = NoteDialog(self, "Add Note", "Add", self.model.titles, self._adviser)

        def draft() -> Draft:
            tag = dialog.tag
            text = dialog.value
            place = self._place_for(dialog.tag)
            return Draft(f"Add {tag}", lambda alignment: set_lines(alignment, owner, [], place, tag, text))

        self._ask(dialog, draft)

    def _add_reference(self) -> None:
        owner = self.model.owner
        number = next_reference_number(self._document.alignment, owner)
        dialog = ReferenceDialog(self, dict.fromkeys(REFERENCE_TAGS, "") | {"RN": number}, self._adviser)
        adding = partial(set_reference, start=self._place_for("RN"), is_new=True, owner=owner)
        self._ask(dialog, lambda: Draft("Add Reference", partial(adding, texts=dialog.texts)))

    def _open(self, index: QModelIndex) -> None:
        if not index.isValid() or not self.model.is_reference(index.row()):
            return
        group = self.model.groups[index.row()]
        owner = self.model.owner
        dialog = ReferenceDialog(self, {tag: group.text(tag) for tag in REFERENCE_TAGS}, self._adviser)
        editing = partial(set_reference, start=group.start, is_new=False, owner=owner)
        self._ask(
            dialog, lambda: Draft("Edit Reference", partial(editing, texts=dialog.texts)), Location(group.notes[0].id)
        )

    def _move(self, step: int, *ignored: object) -> None:
        self._document.gestures.end_all()
        selected = self._selected()
        if not selected:
            return
        row = selected[0]
        groups = self.model.groups
        self._create(
            "Move Note", move_group(self._document.alignment, self.model.owner, groups[row], groups[row + step])
        )

    def _delete(self) -> None:
        if groups := [self.model.groups[row] for row in self._selected()]:
            positions = [position for group in groups for position in group.positions]
            self._document.apply(
                "Delete Notes", delete_notes(self.model.owner, positions), Location(groups[0].notes[0].id)
            )

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QKeyEvent) or event.type() != QEvent.Type.KeyPress:
            return False
        current = self.view.currentIndex()
        if event.key() == Qt.Key.Key_Delete:
            self._delete()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter, Qt.Key.Key_F2) and current.isValid():
            if self.model.is_reference(current.row()):
                self._open(current)
            else:
                self.view.edit(current)
        else:
            return False
        return True
