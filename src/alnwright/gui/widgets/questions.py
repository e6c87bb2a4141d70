"""Messages and questions in a box."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import (
    QMessageBox,
    QWidget,
)


def _box(parent: QWidget, icon: QMessageBox.Icon, headline: str, detail: str) -> QMessageBox:
    box = QMessageBox(icon, "Alnwright", "", parent=parent)
    box.setTextFormat(Qt.TextFormat.PlainText)
    box.setText(f"{headline}\n\n{detail}".strip())
    return box


def show_message(parent: QWidget, headline: str, detail: str = "", warning: bool = True) -> None:
    box = _box(parent, QMessageBox.Icon.Warning if warning else QMessageBox.Icon.Information, headline, detail)
    box.exec()
    box.deleteLater()


def ask(parent: QWidget, headline: str, detail: str, *choices: str, loses_work: bool = False) -> str | None:
    """The choice that was made, or None for Cancel. Enter takes the first, but cancels if that `loses_work`."""
    box = _box(parent, QMessageBox.Icon.Question, headline, detail)
    roles = [QMessageBox.ButtonRole.AcceptRole] + [QMessageBox.ButtonRole.DestructiveRole] * len(choices)
    buttons = [box.addButton(choice, role) for choice, role in zip(choices, roles, strict=False)]
    cancel = box.addButton(QMessageBox.StandardButton.Cancel)
    cancel.setIcon(QIcon())
    box.setDefaultButton(cancel if loses_work else buttons[0])
    box.exec()
    box.deleteLater()
    for choice, button in zip(choices, buttons, strict=True):
        if button is box.clickedButton():
            return choice
    return None
