"""A short form in a dialog."""

from collections.abc import Callable
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QVBoxLayout,
    QWidget,
)

from alnwright.base.errors import EditError, FormatError
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain_text import plain_label

Result = TypeVar("Result")


class FormDialog(QDialog):
    """A form that stays open, with the reason shown, until its entries are accepted."""

    def __init__(self, parent: QWidget, title: str, confirm: str = "OK") -> None:
        super().__init__(parent)
        self.setWindowTitle(title)
        self.setMinimumWidth(420)
        self.form = QFormLayout()
        self.form.setFieldGrowthPolicy(QFormLayout.FieldGrowthPolicy.AllNonFixedFieldsGrow)
        self.message = plain_label(wrap=True)
        self.buttons = QDialogButtonBox(QDialogButtonBox.StandardButton.Cancel)
        self.confirm = self.buttons.addButton(confirm, QDialogButtonBox.ButtonRole.AcceptRole)
        self.buttons.button(QDialogButtonBox.StandardButton.Cancel).setIcon(QIcon())
        self.buttons.rejected.connect(self.reject)
        self.body = QVBoxLayout(self)
        self.body.addLayout(self.form)
        self.body.addWidget(self.message)
        self.body.addWidget(self.buttons)
        self.confirm.setDefault(True)

    def run(self, submit: Callable[[], Result]) -> Result | None:
        """Returns what `submit` made of the entries, or None after Cancel. It raises EditError to refuse them."""
        results: list[Result] = []

        def try_submit() -> None:
            fields = self.findChildren(NumberField)
            wrong = next((each for each in fields if each.complaint and each.isVisible()), None)
            if wrong:
                self.message.setText(wrong.complaint)
                wrong.setFocus(Qt.FocusReason.TabFocusReason)
                return
            try:
                results.append(submit())
            except (EditError, FormatError) as error:
                self.message.setText(str(error))
            else:
                self.accept()

        self.buttons.accepted.connect(try_submit)
        for number_field in self.findChildren(NumberField):
            number_field.refused.connect(self.message.setText)
        first = self.form.itemAt(0, QFormLayout.ItemRole.FieldRole)
        field = first.widget() if first else None
        if field:
            field.setFocus(Qt.FocusReason.TabFocusReason)  # As by Tab, so that typing replaces the value.
        self.exec()
        self.deleteLater()
        return results[0] if results else None
