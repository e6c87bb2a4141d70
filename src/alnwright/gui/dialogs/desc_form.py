"""The few lines of a new DESC that only the curator can give."""

import os
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.base.errors import EditError
from alnwright.formats.family.desc import line_bytes
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import button, choice_box, line_edit, row_of
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.databases import DESC_NAME, PFAM, SEED_NAME, Database
from alnwright.model.annotation.desc_rules import PFAM_TYPES, value_fault
from alnwright.model.edit.desc import template

_LABELS = {"ID": "&Identifier:", "DE": "&Description:", "AU": "&Author:", "SE": "&Source of the seed:"}
_OF_RFAM = {"SS": "Source of the st&ructure:", "TP": "&Type:"}
_PROGRAMS = ("hmmsearch", "jackhmmer", "phmmer", "Infernal")
"""They name themselves as the author of their output."""
_AUTHOR = "author"
_HINTS = {
    "ID": "One word",
    "AU": "Surname and initials",
    "SE": "Such as Jackhmmer:P12345",
    "SS": "Such as Predicted; RNAalifold",
    "TP": "Such as Gene; sRNA;",
}


class DescForm(FormDialog):
    def __init__(self, parent: QWidget, title: str, database: Database, document: Document) -> None:
        """The alignment's own notes are offered, and the author of the last time."""
        super().__init__(parent, title, "Create")
        self.setMinimumWidth(560)
        self._database = database
        labels = self._labels = _LABELS if database is PFAM else _LABELS | _OF_RFAM
        self._preferences = document.preferences
        self._fields = {tag: line_edit(self._offered(document.alignment, tag)) for tag in labels}
        for tag, field in self._fields.items():
            field.setPlaceholderText(_HINTS.get(tag, ""))
            self.form.addRow(labels[tag], field)
        self._type = choice_box({name: name for name in PFAM_TYPES})
        if database is PFAM:
            self.form.addRow("&Type:", self._type)

    def _offered(self, alignment: Alignment, tag: str) -> str:
        text = alignment.note_text(tag) or ""
        if text == SEED_NAME or text.startswith(_PROGRAMS):
            text = ""
        return text or (str(self._preferences.read(_AUTHOR, "")) if tag == "AU" else "")

    def lines(self) -> list[tuple[str, str]]:
        """Raises EditError for a value that check-in would refuse."""
        values = {tag: " ".join(field.text().split()) for tag, field in self._fields.items()}
        for tag, text in values.items():
            label = self._labels[tag].replace("&", "").removesuffix(":")
            fault = value_fault(self._database, tag, text) if text else f"Fill in “{label}”"
            if len(line_bytes(tag, text)) > self._database.longest_line:
                fault = f"{tag} is too long for a line of DESC"
            if fault:
                self._fields[tag].setFocus()
                raise EditError(f"{fault}.")
        self._preferences.write(_AUTHOR, values["AU"], restyles=False)
        return template(self._database, {"TP": self._type.currentText()} | values)


class FamilyForm(DescForm):
    """For a new Pfam family, with its folder."""

    def __init__(self, parent: QWidget, document: Document, start_folder: str) -> None:
        super().__init__(parent, "Make a Pfam Family", PFAM, document)
        self._start_folder = Path(start_folder)
        self._folder = line_edit()
        self.form.addRow("Folder:", row_of(self._folder, button("Choose…", self._browse)))
        self.message.setText("The folder is created if needed. An existing DESC is not overwritten.")
        self._fields["ID"].textChanged.connect(self._suggest_folder)
        self._suggest_folder()

    def _suggest_folder(self) -> None:
        self._folder.setPlaceholderText(str(self._start_folder / self._fields["ID"].text().strip()))

    def _browse(self) -> None:
        if chosen := QFileDialog.getExistingDirectory(self, "Folder for the Family", str(self._start_folder)):
            self._folder.setText(chosen)

    def folder_and_lines(self) -> tuple[Path, list[tuple[str, str]] | None]:
        """Raises EditError."""
        typed = self._folder.text().strip()
        folder = self._start_folder / os.path.expanduser(typed or self._folder.placeholderText())  # noqa: PTH111
        return folder, None if (folder / DESC_NAME).exists() else self.lines()
