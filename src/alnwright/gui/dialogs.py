"""Messages and short questions."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QComboBox,
    QDialog,
    QDialogButtonBox,
    QFormLayout,
    QLineEdit,
    QMessageBox,
    QVBoxLayout,
    QWidget,
)

from alnwright.gui.number_field import NumberField
from alnwright.gui.plain_text import plain_label
from alnwright.model.problems import EditError, FormatError

Result = TypeVar("Result")
_LONGEST_TEXT = (1 << 31) - 1


def _box(parent: QWidget, icon: QMessageBox.Icon, headline: str, detail: str) -> QMessageBox:
    box = QMessageBox(icon, "Alnwright", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{detail}".strip())
    return box


def show_message(parent: QWidget, headline: str, detail: str = "", warning: bool = True) -> None:
    box = _box(parent, QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information, headline, detail)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, headline: str, detail: str, *choices: str) -> str | None:
    """The choice that was made, or None for Cancel. The first is the default."""
    box = _box(parent, QMessageBox.Icon.Question, headline, detail)
    roles = [QMessageBox.ButtonRole.AcceptRole] + [QMessageBox.ButtonRole.DestructiveRole] * len(choices)
    buttons = [box.addButton(choice, role) for choice, role in zip(choices, roles, strict=False)]
    box.addButton(QMessageBox.StandardButton.Cancel).setIcon(QIcon())
    box.setDefaultButton(buttons[0])
    box.exec()
    box.deleteLater()
    return next(
        (choice for choice, button in zip(choices, buttons, strict=True) if button is box.clickedButton()), None
    )


def line_edit(text: str = "", parent: QWidget | None = None) -> QLineEdit:
    edit = QLineEdit(parent)
    edit.setMaxLength(_LONGEST_TEXT)  # The default would cut a long tree short without a word.
    edit.setText(text)
    return edit


def tag_box(tags: Sequence[tuple[str, str]], current: str = "") -> QComboBox:
    """Offers (tag, title) pairs, and takes any other tag as typed."""
    box = QComboBox()
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.setCompleter(None)  # type: ignore[arg-type,unused-ignore]
    box.setMaxVisibleItems(20)
    for tag, title in tags:
        box.addItem(f"{tag}  –  {title}", tag)
    box.activated.connect(lambda index: box.setEditText(box.itemData(index)))
    box.setEditText(current)
    if editor := box.lineEdit():
        editor.selectAll()
    return box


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
            if wrong := next((each for each in fields if each.complaint and each.isVisible()), None):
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
        if (first := self.form.itemAt(0, QFormLayout.ItemRole.FieldRole)) and (field := first.widget()):
            field.setFocus(Qt.FocusReason.TabFocusReason)  # As by Tab, so that typing replaces the value.
        self.exec()
        self.deleteLater()
        return results[0] if results else None
