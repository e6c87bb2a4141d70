"""A notice across the window that does not stop the user's work."""

from collections.abc import Callable, Mapping
from functools import partial

from PySide6.QtCore import Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent
from PySide6.QtWidgets import QHBoxLayout, QPushButton, QWidget

from alnwright.gui.widgets.plain import button
from alnwright.gui.widgets.plain_text import plain_label

_TINT = QColor(247, 190, 60, 70)
_REMARK_MILLISECONDS = 12_000


class Banner(QWidget):
    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.label = plain_label(wrap=True)
        self._buttons: list[QPushButton] = []
        self._row = QHBoxLayout(self)
        self._row.setContentsMargins(12, 5, 8, 5)
        self._row.addWidget(self.label, stretch=1)
        self._timer = QTimer(self, singleShot=True, interval=_REMARK_MILLISECONDS)
        self._timer.timeout.connect(self.hide)
        self.hide()

    def offer(self, text: str, choices: Mapping[str, Callable[[], object]]) -> None:
        """Any of the buttons closes the notice."""

        self._timer.stop()
        self.label.setText(text)
        for old in self._buttons:
            old.hide()
            old.deleteLater()
        self._buttons = [button(title, partial(self._choose, run)) for title, run in choices.items()]
        for made in self._buttons:
            made.setFocusPolicy(Qt.FocusPolicy.TabFocus)
            self._row.addWidget(made)
        self.show()

    def remark(self, text: str) -> None:
        self.offer(text, {"OK": lambda: None})
        self._timer.start()

    def _choose(self, run: Callable[[], object]) -> None:
        self.hide()
        run()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), _TINT)
