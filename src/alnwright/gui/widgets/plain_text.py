"""Keeps text from files plain in the places where Qt would read it as markup."""

import html
import re

from PySide6.QtCore import QSize, Qt
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QLabel, QWidget

_WRAPPED_FROM = 90
"""A tooltip with a line of this many characters is wrapped."""
_LONGEST_TOOLTIP = 2000

_STRAY_OR_MARK = re.compile("[\udc80-\udcff\ufffd]")


def tooltip(text: str) -> str:
    longest_line = max(map(len, text.splitlines()), default=0)
    wrapping = "pre" if longest_line < _WRAPPED_FROM else "pre-wrap"
    return f'<p style="white-space:{wrapping}">{html.escape(text[:_LONGEST_TOOLTIP])}</p>'


def menu_text(text: str) -> str:
    """For menus, tabs and buttons, where '&' marks a mnemonic."""
    return text.replace("&", "&&")


def plain_label(text: str = "", wrap: bool = False, muted: bool = False) -> QLabel:
    label = QLabel(text)
    label.setTextFormat(Qt.TextFormat.PlainText)
    label.setWordWrap(wrap)
    if muted:
        label.setForegroundRole(label.palette().ColorRole.PlaceholderText)
    return label


class ElidedLabel(QLabel):
    """One line that gives way to its neighbours, where a QLabel would widen the window."""

    def __init__(self, parent: QWidget | None = None, asks_for_room: bool = False) -> None:
        super().__init__(parent)
        self._asks_for_room = asks_for_room
        self.setTextFormat(Qt.TextFormat.PlainText)

    def minimumSizeHint(self) -> QSize:
        return QSize(0, super().minimumSizeHint().height())

    def sizeHint(self) -> QSize:
        return super().sizeHint() + QSize(2, 0) if self._asks_for_room else self.minimumSizeHint()

    def paintEvent(self, event: QPaintEvent) -> None:
        box = self.contentsRect()
        with QPainter(self) as painter:
            text = self.fontMetrics().elidedText(self.text(), Qt.TextElideMode.ElideRight, box.width())
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, text)


def with_stray_bytes_marked(text: str) -> str:
    """Qt drops the surrogates that stand for undecodable bytes, so an editor gets the replacement character."""
    return _STRAY_OR_MARK.sub("\ufffd", text)


def with_stray_bytes_of(original: str, edited: str) -> str:
    """Each mark that is left becomes its byte again."""
    strays = iter(_STRAY_OR_MARK.findall(original))
    return _STRAY_OR_MARK.sub(lambda mark: next(strays, mark[0]), edited)
