"""The header of a PIR entry as a form."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent, QWheelEvent
from PySide6.QtWidgets import QComboBox, QFormLayout, QLineEdit, QWidget

from alnwright.analysis.structures.coordinates import Residue, chain_title
from alnwright.gui.document.document import Document
from alnwright.gui.document.gestures import Draft
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.plain import line_edit
from alnwright.model.alignment import Alignment
from alnwright.model.edit.notes import set_pir_field, set_pir_header
from alnwright.model.edit.primitives import Operation
from alnwright.model.pir_header import FIELDS, TYPE_CODES, PirHeader


class _EditingBox(QComboBox):
    """Choosing from it edits the file, so the wheel scrolls the form instead."""

    def wheelEvent(self, event: QWheelEvent) -> None:
        event.ignore()


class PirForm(QWidget):
    """Owns the text being typed into one entry's header until the document takes it."""

    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._item = 0
        """The id of the row."""
        self._header = PirHeader("P1", "")
        self._typed_in: QLineEdit | None = None
        """The field whose text is not yet in the document."""
        self.type_code = _EditingBox()
        self.type_code.setToolTip("P1 is a protein, and the only type that MODELLER reads")
        self.type_code.addItems(TYPE_CODES)
        self.type_code.textActivated.connect(lambda code: self._set_header(replace(self._header, type_code=code)))
        self.fields = [line_edit() for _ in FIELDS]
        self.whole_line = line_edit()
        self.whole_line.setToolTip("The entry's second line as the file has it; free text in an NBRF file")
        self._form = QFormLayout(self)
        self._form.setContentsMargins(2, 0, 0, 0)
        self._form.addRow("Type", self.type_code)
        self._offered: list[list[Residue]] = []
        self.ranges = _EditingBox(placeholderText="Choose a range")
        self.ranges.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.ranges.setToolTip("The chains of the atom file")
        self.ranges.activated.connect(lambda index: self._set_header(self._header.with_range(self._offered[index])))
        self._form.addRow("In the file", self.ranges)
        for field, editor in zip(FIELDS, self.fields, strict=True):
            editor.setToolTip(field.meaning)
            editor.setPlaceholderText(field.meaning)
            self._form.addRow(field.title, editor)
        self._form.addRow("Whole line", self.whole_line)
        for editor in (*self.fields, self.whole_line):
            editor.textEdited.connect(partial(self._follow_typing, editor))
            editor.editingFinished.connect(self._hand_in)
        document.gestures.input_ending.connect(self._hand_in)

    def show_header(self, row: int, header: PirHeader) -> None:
        item = self._document.alignment.row_id(row)
        if item != self._item:
            self._end_typing()
        self._item = item
        self._header = header
        self._offer_ranges(row)
        self.type_code.setCurrentIndex(self.type_code.findText(header.type_code))
        for editor, text in zip([*self.fields, self.whole_line], [*header.fields, header.description], strict=True):
            if editor.text() != text and editor is not self._typed_in:
                editor.setText(text)
                editor.setCursorPosition(0)
        for editor in self.fields:
            self._form.setRowVisible(
                editor, header.has_fields or not header.description.strip(":") or editor.hasFocus()
            )

    def _offer_ranges(self, row: int) -> None:
        match = self._document.file.atom_files.match(self._document.alignment, row)
        own = [match.found] if match and match.found else []
        chains = match.coordinates.chains if match else {}
        self._offered = [*own, *chains.values()]
        self.ranges.clear()
        self.ranges.addItems([f"This row: {each[0].label} to {each[-1].label}" for each in own])
        self.ranges.addItems([chain_title(residues) for residues in chains.values()])
        self.ranges.setCurrentIndex(0 if match and own and match.is_exact else -1)
        self._form.setRowVisible(self.ranges, match is not None)

    def _of_row(self, title: str, make: Callable[[Alignment, int], Operation]) -> Draft:
        item = self._item

        def steps(alignment: Alignment) -> Operation:
            row = alignment.sequences.index_of(item)
            return None if row is None else make(alignment, row)

        return Draft(title, steps)

    def _draft(self, editor: QLineEdit) -> Draft:
        if editor is self.whole_line:
            header = replace(self._header, description=editor.text())
            return self._of_row("Edit Header", partial(set_pir_header, header=header))
        index = self.fields.index(editor)
        return self._of_row(f"Edit {FIELDS[index].title}", partial(set_pir_field, index=index, value=editor.text()))

    def _follow_typing(self, editor: QLineEdit, text: str) -> None:
        if editor is not self._typed_in and self._typed_in is not None:
            typed = editor.text()
            self._end_typing()
            self._show_as_stored()
            editor.setText(typed)
        self._typed_in = editor
        self._document.gestures.set_draft(self._draft(editor))

    def _hand_in(self) -> None:
        """A text that cannot be taken stays in its field, as unsaved work, to be corrected."""
        if self._typed_in is None:
            return
        draft = self._draft(self._typed_in)
        if refusal := draft.refusal(self._document.alignment):
            self._document.gestures.set_draft(draft)
            self._document.say(refusal)
        else:
            self._end_typing()

    def _end_typing(self) -> None:
        if (editor := self._forget_typing()) is not None:
            self._document.enter_draft(self._draft(editor), editor.text(), Location(self._item))

    def _forget_typing(self) -> QLineEdit | None:
        editor = self._typed_in
        self._typed_in = None
        if editor is not None:
            self._document.gestures.set_draft(None)
        return editor

    def _set_header(self, header: PirHeader) -> None:
        draft = self._of_row("Edit Header", partial(set_pir_header, header=header))
        self._document.enter_draft(draft, str(header), Location(self._item))

    def _show_as_stored(self) -> None:
        if (row := self._document.alignment.sequences.index_of(self._item)) is not None:
            self.show_header(row, self._header)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape and self._forget_typing() is not None:
            self._show_as_stored()
        else:
            super().keyPressEvent(event)
