"""Dialogs for a new note and for a reference. Both check values as they are typed."""

from collections.abc import Callable, Mapping

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from alnwright.base.wording import counted
from alnwright.formats.family.desc import line_bytes
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import line_edit, tag_box
from alnwright.model.alignment import DESC, Alignment
from alnwright.model.annotation.databases import RAW_TAG, Database
from alnwright.model.annotation.desc_rules import is_known_tag, respelled, value_fault
from alnwright.model.annotation.note_rules import broken_rule
from alnwright.model.edit.note_groups import width_of
from alnwright.model.line_matrix import WHOLE

_REFERENCE_LABELS = ("&Number:", "&PubMed:", "&Title:", "&Authors:", "&Journal:", "Co&mment:")


Adviser = Callable[[str, str], str]
"""Says what is wrong with a tag's value, or nothing. It is advice only: the user's text is stored all the same."""


def advice(alignment: Alignment, owner: int, tag: str, text: str) -> str:
    if owner == DESC and alignment.database:
        fault = _desc_fault(alignment, alignment.database, tag, text.strip())
        return f"{fault}." if fault else ""
    rule = broken_rule(tag, text.strip(), owner != WHOLE) if text.strip() else None
    return f"{tag} {rule.demand}." if rule else ""


def _desc_fault(alignment: Alignment, database: Database, tag: str, text: str) -> str:
    if tag == RAW_TAG:
        return "A line of DESC is a tag, three blanks and a text"
    if not text:
        return ""
    if not is_known_tag(database, tag):
        return f"{database.name}'s DESC has no tag {tag}"
    n_over = len(line_bytes(tag, text)) - database.longest_line
    if n_over > 0 and not width_of(alignment, DESC, tag):
        return f"{tag} is {counted(n_over, 'byte')} too long for its line"
    return value_fault(database, tag, respelled(database, tag, text) or text)


class NoteDialog(FormDialog):
    typed = Signal()

    def __init__(self, parent: QWidget, title: str, confirm: str, titles: Mapping[str, str], adviser: Adviser) -> None:
        super().__init__(parent, title, confirm)
        self._tags = tag_box(list(titles.items()))
        self.text = line_edit()
        self._adviser = adviser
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
        self.message.setText(self._adviser(self.tag, self.value))


class ReferenceDialog(FormDialog):
    typed = Signal()

    def __init__(self, parent: QWidget, texts: Mapping[str, str], adviser: Adviser) -> None:
        """It has a field for each of `texts`."""
        super().__init__(parent, "Reference")
        self.setMinimumWidth(620)
        self._adviser = adviser
        self._fields = {tag: line_edit(text) for tag, text in texts.items()}
        for label, field in zip(_REFERENCE_LABELS, self._fields.values(), strict=False):
            field.setCursorPosition(0)
            field.textChanged.connect(self._advise)
            self.form.addRow(label, field)

    @property
    def texts(self) -> Mapping[str, str]:
        return {tag: field.text() for tag, field in self._fields.items()}

    def _advise(self) -> None:
        self.typed.emit()
        self.message.setText(" ".join(self._adviser(tag, text) for tag, text in self.texts.items()).strip())
