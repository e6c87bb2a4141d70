"""What the page shows in place of a structure: why there is none, and what can be done."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QVBoxLayout, QWidget

from alnwright.gui.widgets.plain import button
from alnwright.gui.widgets.plain_text import plain_label


class Notice(QWidget):
    action_wanted = Signal(str)

    def __init__(self, look_again: Callable[[], None]) -> None:
        super().__init__()
        self.headline = plain_label(wrap=True)
        self.advice = plain_label(wrap=True, muted=True)
        font = self.headline.font()
        font.setBold(True)
        self.headline.setFont(font)
        self._add = button("Add Template…", partial(self.action_wanted.emit, "templates.add"))
        self._buttons = [
            button("PDB Folders…", partial(self.action_wanted.emit, "templates.folders")),
            button("Look Again", look_again),
            self._add,
        ]
        layout = QVBoxLayout(self)
        layout.setContentsMargins(18, 0, 18, 0)
        layout.addStretch(1)
        for label in (self.headline, self.advice):
            label.setAlignment(Qt.AlignmentFlag.AlignHCenter)
            label.setMinimumWidth(1)  # A long path must not widen the panel.
            layout.addWidget(label)
        layout.addSpacing(10)
        for each in self._buttons:
            each.setMinimumWidth(150)
            layout.addWidget(each, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(2)

    def say(self, reason: str, can_add_template: bool) -> None:
        """A headline, and after a blank line any advice. Without advice it only asks for patience."""
        headline, _, advice = reason.partition("\n\n")
        self.headline.setText(headline)
        self.advice.setText(advice)
        for each in self._buttons:
            each.setVisible(bool(advice) and (can_add_template or each is not self._add))
