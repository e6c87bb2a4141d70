"""The header of a PIR entry as a form."""

from collections.abc import Callable
from dataclasses import replace
from functools import partial

from PySide6.QtWidgets import QComboBox, QFormLayout, QWidget

from alnwright.analysis.structures.coordinates import Residue
from alnwright.analysis.structures.segments import with_range
from alnwright.gui.dialogs import line_edit
from alnwright.gui.document import Document
from alnwright.gui.history import Spot
from alnwright.model.annotate import set_pir_field, set_pir_header
from alnwright.model.edits import Edit
from alnwright.model.pir_header import FIELDS, TYPE_CODES, PirHeader
from alnwright.model.problems import EditError, counted


def chain_title(residues: list[Residue]) -> str:
    first, last = residues[0], residues[-1]
    return f"Chain {first.chain or '(blank)'}: {first.number} to {last.number}, {counted(len(residues), 'residue')}"


class PirForm(QWidget):
    def __init__(self, document: Document) -> None:
        super().__init__()
        self._document = document
        self._row = 0
        self._header = PirHeader("P1", "")
        self.type_code = QComboBox()
        self.type_code.setToolTip("P1 is a protein, and the only type that MODELLER reads")
        self.type_code.addItems(TYPE_CODES)
        self.type_code.textActivated.connect(lambda code: self._set_header(replace(self._header, type_code=code)))
        self.fields = [line_edit() for _ in FIELDS]
        self.whole_line = line_edit()
        self.whole_line.setToolTip("The entry's second line as the file has it; free text in an NBRF file")
        self.whole_line.editingFinished.connect(
            lambda: self._set_header(replace(self._header, description=self.whole_line.text()))
        )
        self._form = QFormLayout(self)
        self._form.setContentsMargins(2, 0, 0, 0)
        self._form.addRow("Type", self.type_code)
        self.ranges, self._offered = QComboBox(placeholderText="Choose a range"), list[list[Residue]]()
        self.ranges.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.ranges.setToolTip("The chains of the atom file")
        self.ranges.activated.connect(lambda index: self._set_header(with_range(self._header, self._offered[index])))
        self._form.addRow("In the file", self.ranges)
        for index, (field, editor) in enumerate(zip(FIELDS, self.fields, strict=True)):
            editor.setToolTip(field.meaning)
            editor.setPlaceholderText(field.meaning)
            editor.editingFinished.connect(partial(self._set_field, index))
            self._form.addRow(field.title, editor)
        self._form.addRow("Whole line", self.whole_line)

    def show_header(self, row: int, header: PirHeader) -> None:
        self._row, self._header = row, header
        self._offer_ranges()
        self.type_code.setCurrentIndex(self.type_code.findText(header.type_code))
        for editor, text in zip([*self.fields, self.whole_line], [*header.fields, header.description], strict=True):
            if editor.text() != text:
                editor.setText(text)
                editor.setCursorPosition(0)
        for editor in self.fields:
            self._form.setRowVisible(
                editor, header.has_fields or not header.description.strip(":") or editor.hasFocus()
            )

    def _offer_ranges(self) -> None:
        match = self._document.file.atom_files.match(self._document.alignment, self._row)
        own, chains = [match.found] if match and match.found else [], match.coordinates.chains if match else {}
        self._offered = [*own, *chains.values()]
        self.ranges.clear()
        self.ranges.addItems([f"This row: {each[0].label} to {each[-1].label}" for each in own])
        self.ranges.addItems([chain_title(residues) for residues in chains.values()])
        self.ranges.setCurrentIndex(0 if match and own and match.is_exact else -1)
        self._form.setRowVisible(self.ranges, match is not None)

    def _set_field(self, index: int) -> None:
        value = self.fields[index].text()
        self._apply(
            f"Edit {FIELDS[index].title}", lambda: set_pir_field(self._document.alignment, self._row, index, value)
        )

    def _set_header(self, header: PirHeader) -> None:
        self._apply("Edit Header", lambda: set_pir_header(self._document.alignment, self._row, header))

    def _apply(self, title: str, make: Callable[[], Edit | None]) -> None:
        document = self._document
        try:
            document.apply(title, make(), Spot(document.alignment.row_id(self._row)))
        except EditError as error:
            document.said.emit(str(error))
            self.show_header(self._row, self._header)
