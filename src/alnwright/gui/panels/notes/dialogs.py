"""Dialogs for a new note and for a reference. Both check values as they are typed."""

from collections.abc import Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import line_edit, tag_box
from alnwright.model.annotation.note_rules import broken_rule
from alnwright.model.edit.note_groups import REFERENCE_TAGS

_REFERENCE_LABELS = ("&Number:", "&PubMed:", "&Title:", "&Authors:", "&Journal:", "Co&mment:")


def advice(tag: str, text: str, of_sequence: bool) -> str:
    """What is wrong with a value, or nothing. It is advice only: the user's text is stored all the same."""
    rule = broken_rule(tag, text.strip(), of_sequence) if text.strip() else None
    return f"{tag} {rule.demand}." if rule else ""


class NoteDialog(FormDialog):
    typed = Signal()

    def __init__(self, parent: QWidget, title: str, confirm: str, titles: Mapping[str, str], of_sequence: bool) -> None:
        super().__init__(parent, title, confirm)
        self._tags = tag_box(list(titles.items()))
        self.text = line_edit()
        self._of_sequence = of_sequence
        self.form.addRow("&Tag:", self._tags)
        self.form.addRow("Te&xt:", self.text)
        self._tags.editTextChanged.connect(self._advise)
        self.text.textChanged.connect(self._advise)

    @property
    def tag(self) -> str:
        return self._tags.currentText().strip()

    @property
    def value(self) -> str:
        return self.text.text()

    def _advise(self) -> None:
        self.typed.emit()
        self.message.setText(advice(self.tag, self.value, self._of_sequence))


class ReferenceDialog(FormDialog):
    typed = Signal()

    def __init__(self, parent: QWidget, texts: Mapping[str, str]) -> None:
        super().__init__(parent, "Reference")
        self.setMinimumWidth(620)
        self._fields = {tag: line_edit(texts.get(tag, "")) for tag in REFERENCE_TAGS}
        for label, field in zip(_REFERENCE_LABELS, self._fields.values(), strict=True):
            field.setCursorPosition(0)
            field.textChanged.connect(self._advise)
            self.form.addRow(label, field)

    @property
    def texts(self) -> Mapping[str, str]:
        return {tag: field.text() for tag, field in self._fields.items()}

    def _advise(self) -> None:
        self.typed.emit()
        self.message.setText(" ".join(advice(tag, text, of_sequence=False) for tag, text in self.texts.items()).strip())
