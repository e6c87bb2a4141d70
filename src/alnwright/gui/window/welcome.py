"""What the window shows while no file is open."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon, QPainter, QPaintEvent, QPalette
from PySide6.QtWidgets import (
    QGridLayout,
    QLabel,
    QPushButton,
    QStyle,
    QStyleOptionButton,
    QVBoxLayout,
    QWidget,
)

from alnwright.base.resources import EXAMPLES, WALK_THROUGHS, resource
from alnwright.gui.widgets.plain import button
from alnwright.gui.widgets.plain_text import plain_label


class _Link(QPushButton):
    def paintEvent(self, event: QPaintEvent) -> None:
        option = QStyleOptionButton()
        self.initStyleOption(option)
        palette = self.palette()
        palette.setBrush(QPalette.ColorRole.ButtonText, palette.link())
        option.palette = palette
        with QPainter(self) as painter:
            self.style().drawControl(QStyle.ControlElement.CE_PushButton, option, painter, self)


class Welcome(QWidget):
    action_wanted = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self.setAutoFillBackground(True)
        self.setBackgroundRole(self.palette().ColorRole.Base)
        logo = QLabel()
        logo.setPixmap(QIcon(str(resource("icons", "alnwright.svg"))).pixmap(88, 88))
        title = plain_label("Alnwright")
        font = title.font()
        font.setPointSizeF(font.pointSizeF() * 2)
        title.setFont(font)
        opener = button("Open an Alignment…", partial(self.action_wanted.emit, "file.open"))
        opener.setMinimumSize(240, 34)
        layout = QVBoxLayout(self)
        layout.addStretch(2)
        for widget in (logo, title, plain_label("Drop an alignment here, or", muted=True), opener):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addSpacing(18)
        layout.addWidget(plain_label("Synthetic examples", muted=True), alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addWidget(self._examples(), alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addSpacing(12)
        layout.addWidget(self._link("Read the Manual", "help.manual"), alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)

    def _examples(self) -> QWidget:
        table = QWidget()
        grid = QGridLayout(table)
        grid.setContentsMargins(0, 0, 0, 0)
        grid.setHorizontalSpacing(24)
        grid.setVerticalSpacing(2)
        left = Qt.AlignmentFlag.AlignLeft
        for row, each in enumerate(WALK_THROUGHS):
            grid.addWidget(self._link(f"{each.title}…", f"file.example.{each.folder_name}"), row, 0, left)
            guide = self._link("Walk-through", f"help.walk_through.{each.folder_name}")
            guide.setAccessibleName(f"Walk-through: {each.title}")
            grid.addWidget(guide, row, 1, left)
        for row, example in enumerate(EXAMPLES, len(WALK_THROUGHS)):
            grid.addWidget(self._link(example.title, f"file.example.{Path(example.path).stem}"), row, 0, left)
        return table

    def _link(self, text: str, action_id: str) -> QPushButton:
        link = _Link(text, flat=True)
        link.setCursor(Qt.CursorShape.PointingHandCursor)
        link.clicked.connect(lambda: self.action_wanted.emit(action_id))
        return link
