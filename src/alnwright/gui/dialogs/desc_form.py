"""The few lines of a new DESC that only the curator can give."""

from PySide6.QtWidgets import QWidget

from alnwright.base.errors import EditError
from alnwright.formats.family.desc import line_bytes
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import choice_box, line_edit
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.databases import PFAM, Database
from alnwright.model.annotation.desc_rules import PFAM_TYPES, value_fault
from alnwright.model.edit.desc import template

_LABELS = {"ID": "&Identifier:", "DE": "&Description:", "AU": "&Author:", "SE": "&Source of the seed:"}
_OF_RFAM = {"SS": "Source of the st&ructure:", "TP": "&Type:"}
_HINTS = {
    "ID": "One word",
    "AU": "Surname and initials",
    "SE": "Such as Jackhmmer:P12345",
    "SS": "Such as Predicted; RNAalifold",
    "TP": "Such as Gene; sRNA;",
}


class DescForm(FormDialog):
    def __init__(self, parent: QWidget, title: str, database: Database, alignment: Alignment) -> None:
        """The alignment's own notes are offered."""
        super().__init__(parent, title, "Create")
        self.setMinimumWidth(560)
        self._database = database
        labels = _LABELS if database is PFAM else _LABELS | _OF_RFAM
        self._fields = {tag: line_edit(self._offered(alignment, tag)) for tag in labels}
        for tag, field in self._fields.items():
            field.setPlaceholderText(_HINTS.get(tag, ""))
            self.form.addRow(labels[tag], field)
        self._type = choice_box({name: name for name in PFAM_TYPES})
        if database is PFAM:
            self.form.addRow("&Type:", self._type)

    def _offered(self, alignment: Alignment, tag: str) -> str:
        text = alignment.note_text(tag) or ""
        return "" if text.startswith(("hmmsearch", "jackhmmer", "phmmer", "Infernal")) else text  # Not an author.

    def lines(self) -> list[tuple[str, str]]:
        """Raises EditError for a value that check-in would refuse."""
        values = {tag: " ".join(field.text().split()) for tag, field in self._fields.items()}
        for tag, text in values.items():
            fault = value_fault(self._database, tag, text) if text else f"{tag} is needed"
            if len(line_bytes(tag, text)) > self._database.longest_line:
                fault = f"{tag} is too long for a line of DESC"
            if fault:
                self._fields[tag].setFocus()
                raise EditError(f"{fault}.")
        return template(self._database, {"TP": self._type.currentText()} | values)
