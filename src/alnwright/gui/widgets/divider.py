"""An upright bar between two widgets, which the mouse can drag."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QMouseEvent, QPainter, QPaintEvent
from PySide6.QtWidgets import QWidget

DIVIDER_WIDTH = 8


class Divider(QWidget):
    dragged = Signal(int)
    """Where its left edge is wanted, in its parent."""

    def __init__(self, parent: QWidget) -> None:
        super().__init__(parent)
        self.setFixedWidth(DIVIDER_WIDTH)
        self.setCursor(Qt.CursorShape.SplitHCursor)

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            painter.fillRect(self.rect().adjusted(2, 0, -2, 0), self.palette().mid())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        event.accept()

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if event.buttons() & Qt.MouseButton.LeftButton:
            self.dragged.emit(self.x() + round(event.position().x()) - DIVIDER_WIDTH // 2)
