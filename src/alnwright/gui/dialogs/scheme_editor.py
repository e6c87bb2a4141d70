"""Edits a copy of the present colour scheme, showing each change in the grid."""

import re
from dataclasses import replace

from PySide6.QtGui import QColor
from PySide6.QtWidgets import QCheckBox, QColorDialog, QHeaderView, QTableWidget, QTableWidgetItem, QWidget

from alnwright.base.errors import EditError
from alnwright.base.numbers import numbers
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.icons import swatch
from alnwright.gui.widgets.plain import button, line_edit, row_of
from alnwright.model.annotation.colour_names import colour_named
from alnwright.viewing.schemes import LEVEL_METHODS, Group, Scheme

_MEMBERS, _COLOUR, _LABEL = range(3)
_NEW_GROUP_COLOUR = 0xC8C8C8


class SchemeEditor(FormDialog):
    def __init__(self, parent: QWidget, document: Document) -> None:
        super().__init__(parent, "Edit Colour Scheme", "Save")
        self._document = document
        self._scheme = document.scene.style.scheme
        self._groups = list(self._scheme.groups)
        self._has_levels = self._scheme.method in LEVEL_METHODS
        is_own = self._scheme in document.preferences.own_schemes.values()
        self.name = line_edit(self._scheme.title if is_own else f"My {self._scheme.title}")
        self._shaded = QCheckBox("Can be shaded by conservation")
        self._shaded.setChecked(not self._scheme.flat)
        self.table = QTableWidget(0, 3)
        self.table.setHorizontalHeaderLabels(["Above" if self._has_levels else "Letters", "Colour", "Meaning"])
        self.table.horizontalHeader().setSectionResizeMode(_LABEL, QHeaderView.ResizeMode.Stretch)
        self.table.verticalHeader().hide()
        self.table.setTabKeyNavigation(False)
        self.form.addRow("&Name:", self.name)
        self.form.addRow(self.table)
        resizers = []
        if self._scheme.method != "compensation":
            resizers = [button("Add", self._add), button("Remove", self._remove)]
        self.form.addRow(row_of(button("Pick Colour…", self._pick), *resizers, None))
        self.form.addRow(self._shaded)
        self.form.setRowVisible(self._shaded, self._scheme.method == "groups")
        self.resize(480, 460)
        self._fill()
        self.table.itemChanged.connect(self._read)
        self._shaded.toggled.connect(self._preview)

    @property
    def scheme(self) -> Scheme:
        return replace(
            self._scheme, title=self.name.text().strip(), groups=tuple(self._groups), flat=not self._shaded.isChecked()
        )

    def _fill(self) -> None:
        was_blocked = self.table.blockSignals(True)
        self.table.setRowCount(len(self._groups))
        for row, group in enumerate(self._groups):
            members = f"{group.above:g}" if self._has_levels else group.letters
            for column, text in enumerate((members, f"#{group.colour:06x}", group.label)):
                item = self.table.item(row, column)
                if item is None:
                    item = QTableWidgetItem()
                    self.table.setItem(row, column, item)
                item.setText(text)
                if column == _COLOUR:
                    item.setIcon(swatch(group.colour))
        self.table.blockSignals(was_blocked)
        self._preview()

    def _preview(self) -> None:
        self._document.view.use_scheme(self.scheme)

    def _changed(self, group: Group, column: int, text: str) -> Group:
        if column == _LABEL:
            return replace(group, label=text)
        if column == _COLOUR:
            colour = colour_named(text)
            if colour is None:
                raise EditError("Expected #rrggbb or a colour's name.")
            return replace(group, colour=colour)
        if self._has_levels:
            values = numbers(text)
            if len(values) != 1:
                raise EditError("Expected a number.")
            return replace(group, above=values[0])
        if not re.fullmatch("[A-Za-z]*", text):
            raise EditError("Expected letters.")
        return replace(group, letters=text.upper())

    def _read(self, item: QTableWidgetItem) -> None:
        try:
            self._groups[item.row()] = self._changed(self._groups[item.row()], item.column(), item.text().strip())
            self.message.clear()
        except EditError as error:
            self.message.setText(str(error))
        self._fill()

    def _pick(self) -> None:
        row = self.table.currentRow()
        if row < 0:
            return
        colour = QColorDialog.getColor(QColor(self._groups[row].colour), self)
        if colour.isValid():
            self._groups[row] = replace(self._groups[row], colour=colour.rgb() & 0xFFFFFF)
            self._fill()

    def _add(self) -> None:
        self._groups.append(Group("", _NEW_GROUP_COLOUR))
        self._fill()

    def _remove(self) -> None:
        if (row := self.table.currentRow()) >= 0:
            del self._groups[row]
            self._fill()
