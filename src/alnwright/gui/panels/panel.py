"""What the pages of the side panel share."""

from PySide6.QtCore import Signal
from PySide6.QtGui import QShowEvent
from PySide6.QtWidgets import QVBoxLayout, QWidget

from alnwright.gui.grid.pane import Pane


class Panel(QWidget):
    """A page about one tab. It refreshes only while it can be seen."""

    title = ""
    action_wanted = Signal(str)
    """Carries the id of an action of the table."""

    def __init__(self, pane: Pane) -> None:
        super().__init__()
        self.pane = pane
        self.document = pane.document
        self.body = QVBoxLayout(self)
        self.body.setContentsMargins(6, 8, 6, 6)
        self._is_stale = True
        self.document.switched.connect(self.invalidate)

    def refresh(self) -> None:
        raise NotImplementedError

    def invalidate(self) -> None:
        self._is_stale = not self.isVisible()
        if not self._is_stale:
            self.refresh()

    def showEvent(self, event: QShowEvent) -> None:
        if self._is_stale:
            self.invalidate()
