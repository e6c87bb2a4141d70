"""What happens when the program meets a fault of its own: it is logged and shown, and the work goes on."""

import sys
import time
import traceback
from types import TracebackType

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtWidgets import QApplication

from alnwright.gui.app.user_files import user_folder
from alnwright.gui.widgets.questions import show_message
from alnwright.gui.window.main_window import MainWindow

_LONGEST_CAUSE = 500


class CrashReporter(QObject):
    """Give `report` to sys.excepthook."""

    _failed = Signal(str)

    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        self._seen: set[str] = set()
        # Queued, since no dialog may open in the middle of a painting.
        self._failed.connect(self._show, Qt.ConnectionType.QueuedConnection)

    def report(self, kind: type[BaseException], error: BaseException, trace: TracebackType | None) -> None:
        text = "".join(traceback.format_exception(kind, error, trace))
        log = user_folder() / "errors.log"
        if text in self._seen:
            return  # A fault in painting would otherwise come back with every dialog that closes.
        self._seen.add(text)
        sys.__excepthook__(kind, error, trace)
        try:
            log.parent.mkdir(parents=True, exist_ok=True)
            with log.open("a", encoding="utf-8", errors="replace") as stream:
                stream.write(f"{time.strftime('%Y-%m-%d %H:%M:%S')}\n{text}\n")
            where = f"The details are in {log}."
        except OSError as failure:
            where = f"The details could not be written to {log}: {failure.strerror}."
        self._failed.emit(
            f"{kind.__name__}: {str(error)[:_LONGEST_CAUSE]}\n\nYour files and unsaved edits are still open. {where}"
        )

    def _show(self, detail: str) -> None:
        windows = list(MainWindow.shown)
        for window in windows:
            window.workspace.recovery.write_now()
        if windows:
            show_message(QApplication.activeWindow() or windows[0], "Alnwright met an unexpected error.", detail)
