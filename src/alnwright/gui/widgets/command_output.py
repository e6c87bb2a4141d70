"""A window that runs a program and shows what it prints."""

import codecs
from collections.abc import Sequence

from PySide6.QtCore import QProcess, Qt
from PySide6.QtGui import QFontDatabase, QTextCursor
from PySide6.QtWidgets import QDialog, QPlainTextEdit, QVBoxLayout, QWidget

from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label

_MOST_BYTES = 1_000_000
_EXIT_MILLISECONDS = 1000


class CommandOutput(QDialog):
    """Owns the process, which runs without a shell while the user goes on working. Closing the window stops it."""

    def __init__(self, parent: QWidget, title: str, arguments: Sequence[str]) -> None:
        super().__init__(parent)
        self.setAttribute(Qt.WidgetAttribute.WA_DeleteOnClose)
        self.setWindowTitle(title)
        self.text = QPlainTextEdit(readOnly=True, undoRedoEnabled=False)
        self.text.setFont(QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont))
        self.state = plain_label(f"Running {arguments[0]}…", wrap=True)
        layout = QVBoxLayout(self)
        layout.addWidget(self.text)
        last_row = row_of(self.state, button("Close", self.reject))
        last_row.setStretch(0, 1)
        layout.addLayout(last_row)
        self.resize(88 * self.text.fontMetrics().horizontalAdvance("M"), min(560, parent.window().height()))
        # A character may be split between two reads.
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        self._n_bytes = 0
        self.process = QProcess(self)
        self.process.setProcessChannelMode(QProcess.ProcessChannelMode.MergedChannels)
        self.process.setStandardInputFile(QProcess.nullDevice())
        self.process.readyRead.connect(self._read)
        self.process.finished.connect(self._report_end)
        self.process.errorOccurred.connect(self._report_failure)
        self.finished.connect(self._stop)
        self.process.start(arguments[0], list(arguments[1:]))

    def _read(self) -> None:
        data = bytes(self.process.readAll().data())[: _MOST_BYTES - self._n_bytes]
        self._n_bytes += len(data)
        end = QTextCursor(self.text.document())
        end.movePosition(QTextCursor.MoveOperation.End)
        is_first = end.atStart()
        end.insertText(self._decoder.decode(data))
        if is_first:  # Or the view would follow the text down.
            self.text.moveCursor(QTextCursor.MoveOperation.Start)
        if self._n_bytes == _MOST_BYTES:
            self.process.kill()

    def _report_end(self, code: int, status: QProcess.ExitStatus) -> None:
        program = self.process.program()
        if self._n_bytes == _MOST_BYTES:
            self.state.setText(f"{program} was stopped after {_MOST_BYTES:,} bytes.")
        elif status is QProcess.ExitStatus.CrashExit:
            self.state.setText(f"{program} was killed.")
        elif code:
            self.state.setText(f"{program} failed with status {code}.")
        else:
            self.state.setText("" if self._n_bytes else f"{program} printed nothing.")

    def _report_failure(self, error: QProcess.ProcessError) -> None:
        if error is QProcess.ProcessError.FailedToStart:
            self.state.setText(f"{self.process.program()} could not be started. Is it installed, and on the PATH?")

    def _stop(self) -> None:
        if self.process.state() is not QProcess.ProcessState.NotRunning:
            self.process.kill()
            self.process.waitForFinished(_EXIT_MILLISECONDS)
