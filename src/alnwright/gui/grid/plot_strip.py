"""The strip under the grid that holds the conservation plot. It shows at once; pyqtgraph is loaded afterwards."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QRectF, Qt, QTimer
from PySide6.QtGui import QColor, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from alnwright.drawing.labels import NAME_INDENT, ruler_font
from alnwright.gui.grid.view import CellView

if TYPE_CHECKING:
    from alnwright.gui.grid.plot import ConservationPlot

_HEIGHT = 54
_PADDING = 4


class PlotStrip(QWidget):
    def __init__(self, grid: CellView, parent: QWidget) -> None:
        super().__init__(parent)
        self._grid = grid
        self.plot: ConservationPlot | None = None
        self.setFixedHeight(_HEIGHT)
        self.setToolTip("1 for a column of one residue and no gaps; less with more kinds of residue or more gaps")
        self._loader = QTimer(self, singleShot=True, interval=20)
        self._loader.timeout.connect(self._load)

    def _load(self) -> None:
        from alnwright.gui.grid.plot import ConservationPlot

        self.plot = ConservationPlot(self)
        self.plot.show()
        self.follow()

    def follow(self) -> None:
        """Show the columns that the grid shows."""
        if self.plot is None or self.isHidden():
            return
        grid, frame = self._grid, self._grid.frame
        width = grid.viewport().width()
        self.plot.setGeometry(frame.names_width, _PADDING, width, _HEIGHT - _PADDING - 1)
        columns = grid.table.columns[frame.visible(width)]
        self.plot.show_columns(grid.table.document.scene, columns, frame.first, width / frame.metrics().width)

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.plot is None and not self._loader.isActive():
            self._loader.start()
        theme, left = self._grid.table.document.scene.theme, self._grid.frame.names_width
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setPen(QColor(theme.rule))
            painter.drawLines([QLineF(0, 0, self.width(), 0), QLineF(left - 3, 0, left - 3, _HEIGHT)])
            painter.setPen(QColor(theme.muted))
            painter.setFont(ruler_font())
            box = QRectF(NAME_INDENT, 1, left - NAME_INDENT - 8, _HEIGHT - 2)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, "Conservation")
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop, "1")
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, "0")

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.frame.wheel(event, None)
