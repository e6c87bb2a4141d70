"""The strip under the grid that holds a plot. It shows at once; pyqtgraph is loaded afterwards."""

from typing import TYPE_CHECKING

from PySide6.QtCore import QLineF, QRectF, QSizeF, Qt, QTimer
from PySide6.QtGui import QColor, QFontMetrics, QPainter, QPaintEvent, QWheelEvent
from PySide6.QtWidgets import QWidget

from alnwright.drawing.painters.labels import NAME_INDENT, ruler_font
from alnwright.gui.grid.cell_view import CellView
from alnwright.gui.grid.frame import NAMES_RULE_INSET
from alnwright.gui.widgets.tasks import workers_paused
from alnwright.viewing.plots import Plot

if TYPE_CHECKING:
    from alnwright.gui.grid.plot import BarPlot

_HEIGHT = 30
_LOGO_HEIGHT = 66
_PADDING = 2
_RIGHT_MARGIN = 8


def label_width(plot: Plot) -> int:
    """What its title and its scale need of the names' column."""
    return NAME_INDENT + QFontMetrics(ruler_font()).horizontalAdvance(f"{plot.title}  0") + _RIGHT_MARGIN


class PlotStrip(QWidget):
    def __init__(self, kind: Plot, grid: CellView, parent: QWidget) -> None:
        super().__init__(parent)
        self.kind = kind
        self._grid = grid
        self.plot: BarPlot | None = None
        self._look: object = None
        self.setFixedHeight(_LOGO_HEIGHT if kind.letters else _HEIGHT)
        self.setToolTip(kind.meaning)
        self._loader = QTimer(self, singleShot=True, interval=20)
        self._loader.timeout.connect(self._load)

    def _load(self) -> None:
        with workers_paused():
            from alnwright.gui.grid.plot import BarPlot

        self.plot = BarPlot(self)
        self.plot.show()
        self.follow()

    def follow(self) -> None:
        """Show the columns that the grid shows."""
        if self.plot is None or self.isHidden():
            return
        grid = self._grid
        frame = self._grid.frame
        width = grid.viewport().width()
        self.plot.setGeometry(frame.names_width, _PADDING, width, self.height() - _PADDING - 1)
        columns = grid.table.columns[frame.visible(width)]
        scene = grid.table.document.scene
        if self.kind.letters:
            heights = self.kind.letters(scene, columns)
            size = QSizeF(len(columns) * frame.metrics().width, self.plot.height())
            self.plot.show_logo(heights, scene.alignment.alphabet, size, scene.theme)
        span = max(1, width) / frame.metrics().width
        self.plot.show_bars(self.kind.bars(scene, columns), scene.theme, frame.first, span)
        look = scene.theme, frame.names_width
        if look != self._look:
            self._look = look
            self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        if self.plot is None and not self._loader.isActive():
            self._loader.start()
        theme = self._grid.table.document.scene.theme
        left = self._grid.frame.names_width
        with QPainter(self) as painter:
            painter.fillRect(self.rect(), QColor(theme.paper))
            painter.setPen(QColor(theme.rule))
            rule_x = left - NAMES_RULE_INSET
            painter.drawLines([QLineF(0, 0, self.width(), 0), QLineF(rule_x, 0, rule_x, self.height())])
            if not left:  # The second half of a split view has no room for names.
                return
            painter.setPen(QColor(theme.muted))
            painter.setFont(ruler_font())
            box = QRectF(NAME_INDENT, 1, left - NAME_INDENT - _RIGHT_MARGIN, self.height() - 2)
            painter.drawText(box, Qt.AlignmentFlag.AlignVCenter, self.kind.title)
            if left < label_width(self.kind):
                return
            # There is no room to centre the numbers on the plot's top and bottom, so ticks mark those.
            painter.drawLines([QLineF(rule_x - 3, y, rule_x, y) for y in (_PADDING, self.height() - 2)])
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignTop, "1")
            painter.drawText(box, Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignBottom, "0")

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._grid.frame.wheel(event, None)
