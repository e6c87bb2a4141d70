"""What the window shows while no file is open."""

from functools import partial

from PySide6.QtCore import Qt, Signal
from PySide6.QtGui import QIcon
from PySide6.QtWidgets import QLabel, QVBoxLayout, QWidget

from alnwright.base.resources import EXAMPLES, resource
from alnwright.gui.widgets.plain import button
from alnwright.gui.widgets.plain_text import plain_label


class Welcome(QWidget):
    open_wanted = Signal()
    example_wanted = Signal(object)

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
        opener = button("Open an Alignment…", self.open_wanted.emit)
        opener.setMinimumSize(240, 34)
        layout = QVBoxLayout(self)
        layout.addStretch(2)
        for widget in (logo, title, plain_label("Drop an alignment here, or", muted=True), opener):
            layout.addWidget(widget, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addSpacing(18)
        layout.addWidget(plain_label("Synthetic examples", muted=True), alignment=Qt.AlignmentFlag.AlignHCenter)
        for example in EXAMPLES:
            link = button(example.title, partial(self.example_wanted.emit, example))
            link.setFlat(True)
            link.setCursor(Qt.CursorShape.PointingHandCursor)
            layout.addWidget(link, alignment=Qt.AlignmentFlag.AlignHCenter)
        layout.addStretch(3)
