"""A step that is previewed in the grid before it is applied. It takes the side panel, leaving the grid free."""

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QProgressBar, QVBoxLayout, QWidget

from alnwright.base.errors import EditError
from alnwright.gui.grid.pane import Pane
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Background
from alnwright.viewing.marks import Preview


class Tool(QWidget):
    """Owns a preview gesture, and ends with it."""

    finished = Signal()

    def __init__(self, pane: Pane, title: str, confirm: str) -> None:
        super().__init__()
        self.pane = pane
        self.document = pane.document
        heading = plain_label(title)
        self.summary = plain_label(wrap=True)
        font = heading.font()
        font.setBold(True)
        heading.setFont(font)
        self.worker = Background(self)
        self._bar = QProgressBar(maximum=100, textVisible=False)
        self._bar.setFixedHeight(6)
        self.worker.advanced.connect(self._show_progress)
        self.confirm = button(confirm, self._apply_or_explain)
        self.body = QVBoxLayout()
        layout = QVBoxLayout(self)
        layout.addWidget(heading)
        layout.addLayout(self.body, stretch=1)
        layout.addWidget(self._bar)
        layout.addWidget(self.summary)
        layout.addLayout(row_of(None, self.confirm, button("Cancel", self.cancel)))
        self.gesture = self.document.gestures.begin_preview(title, self._end, pane.navigator.location)

    def apply(self) -> None:
        raise NotImplementedError

    def _apply_or_explain(self) -> None:
        try:
            self.apply()
        except EditError as error:
            self.document.say(str(error))

    def submit(self) -> None:
        """Enter was pressed."""
        self.confirm.click()

    def cancel(self) -> None:
        self.gesture.abort()

    def finish(self) -> None:
        self.gesture.commit()

    def _end(self) -> None:
        self.worker.cancel()
        self.document.view.show_preview(Preview())
        self.finished.emit()

    def show_busy(self, is_busy: bool) -> None:
        """For work that may not know how far it is."""
        self._bar.setMaximum(0 if is_busy else 100)
        self._bar.setValue(0)

    def _show_progress(self, share: float) -> None:
        if share:
            self._bar.setMaximum(100)
        self._bar.setValue(round(100 * share))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() == Qt.Key.Key_Escape:
            self.cancel()
        elif event.key() in (Qt.Key.Key_Return, Qt.Key.Key_Enter):
            self.submit()


class RemovingTool(Tool):
    """Its preview only marks what would go, so nothing is kept if another command ends it. The user is told so."""

    _is_ending_itself = False

    def _apply_or_explain(self) -> None:
        self._is_ending_itself = True
        super()._apply_or_explain()

    def cancel(self) -> None:
        self._is_ending_itself = True
        super().cancel()

    def _end(self) -> None:
        if self.confirm.isEnabled() and not self._is_ending_itself:
            self.document.remark(f"The preview of “{self.gesture.title}” was closed. Nothing was removed.")
        super()._end()
