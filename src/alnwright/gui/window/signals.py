"""Lets a kill, a logout or Ctrl+C in the terminal end the program only once the recovery copies are written."""

import signal
import socket
from types import FrameType

from PySide6.QtCore import QObject, QSocketNotifier

from alnwright.gui.window.main_window import MainWindow

_ENDING = [getattr(signal, name) for name in ("SIGTERM", "SIGINT", "SIGHUP") if hasattr(signal, name)]


def _leave_to_event_loop(number: int, frame: FrameType | None) -> None:
    """Python may call this in the middle of an edit."""
    if number == signal.SIGINT:
        signal.signal(number, signal.SIG_DFL)  # A second Ctrl+C ends even a window that hangs.


class SignalGuard(QObject):
    def __init__(self, parent: QObject) -> None:
        super().__init__(parent)
        # Python handles no signal while Qt waits for events, but it does write its number to this socket.
        self._reader, self._writer = socket.socketpair()
        self._writer.setblocking(False)
        signal.set_wakeup_fd(self._writer.fileno())
        QSocketNotifier(self._reader.fileno(), QSocketNotifier.Type.Read, self).activated.connect(self._end)
        for number in _ENDING:
            if signal.getsignal(number) != signal.SIG_IGN:  # As under nohup.
                signal.signal(number, _leave_to_event_loop)

    def _end(self) -> None:
        number = self._reader.recv(1)[0]
        if number not in _ENDING:
            return
        try:
            for window in MainWindow.shown:
                window.workspace.recovery.write_now()
                window.preferences.store.sync()
        finally:
            signal.signal(number, signal.SIG_DFL)
            signal.raise_signal(number)
