"""macOS hands over a double-clicked file as an event, and not as an argument."""

from PySide6.QtCore import QEvent, QObject, QTimer
from PySide6.QtGui import QFileOpenEvent
from PySide6.QtWidgets import QApplication

from alnwright.gui.widgets.tasks import is_waiting
from alnwright.gui.window.main_window import MainWindow

_RETRY_MILLISECONDS = 200


class FileEvents(QObject):
    """Keeps the files until a window is free to open them."""

    def __init__(self, application: QObject) -> None:
        super().__init__(application)
        self._paths: list[str] = []
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._open)
        application.installEventFilter(self)

    def eventFilter(self, watched: QObject, event: QEvent) -> bool:
        if not isinstance(event, QFileOpenEvent) or not event.file():
            return False
        self._paths.append(event.file())
        self._timer.start(0)
        return True

    def _open(self) -> None:
        window = min(MainWindow.shown, key=lambda each: not each.isActiveWindow(), default=None)
        if window is None or is_waiting() or QApplication.activeModalWidget():
            self._timer.start(_RETRY_MILLISECONDS)
            return
        paths, self._paths = self._paths, []
        window.open_files(paths)
