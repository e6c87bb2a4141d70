"""The 2D drawing, which can be zoomed, dragged and clicked."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEvent, QPointF, QRectF, Qt, Signal
from PySide6.QtGui import QColor, QHelpEvent, QImage, QMouseEvent, QPainter, QPaintEvent, QResizeEvent, QWheelEvent
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from alnwright.drawing.painters.rna import Bond, RnaPainter, RnaPicture, handle_radius
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.model.symbols import Floats

_LARGEST_FITTED_UNIT = 26
_LARGEST_UNIT = 60
_MARGIN = 8
_ZOOM_PER_NOTCH = 1.2
_NOTCH = 120
_LEAST_REACH = 6
_WORTH_TURNING = 1.15
"""How much larger the drawing must get by a quarter turn."""


class FoldPlot(QWidget):
    """`describe` gives the tooltip of a pair."""

    column_clicked = Signal(int)
    pair_clicked = Signal(int)
    """Carries the number of a significant pair outside the structure."""

    def __init__(self, describe: Callable[[int], str]) -> None:
        super().__init__()
        self.picture: RnaPicture | None = None
        self.marked = -1
        """The cursor's column."""
        self._describe = describe
        self._upright: RnaPicture | None = None
        self._unit = self._fitted_unit = 1.0
        self._origin = QPointF()
        self._is_fitted = True
        self._image: QImage | None = None
        self._handles: list[tuple[Bond, Floats]] = []
        self._pointed: Bond | None = None
        self._pressed: QPointF | None = None
        self._is_dragging = False
        self.setMouseTracking(True)
        self.setMinimumSize(120, 120)
        self.setAccessibleName("2D drawing")

    def show_picture(self, picture: RnaPicture | None) -> None:
        """The zoom is kept while the layout is."""
        is_same_layout = picture and self._upright and picture.layout is self._upright.layout
        self._upright = picture
        if picture and self.picture and is_same_layout and not self._is_fitted:
            self._use(replace(picture, layout=self.picture.layout))
        else:
            self.fit()

    def _use(self, picture: RnaPicture | None) -> None:
        self.picture = picture
        self._handles = [(bond, picture.middles[bond]) for bond in picture.bonds if bond.is_outside] if picture else []
        self._pointed = None
        self._redraw()

    def _redraw(self) -> None:
        self._image = None
        self.update()

    def _unit_for(self, width: float, height: float) -> float:
        return min(_LARGEST_FITTED_UNIT, (self.width() - 2 * _MARGIN) / width, (self.height() - 2 * _MARGIN) / height)

    def fit(self) -> None:
        picture = self._upright
        self._is_fitted = True
        if picture:
            bounds = picture.bounds()
            upright_unit = self._unit_for(bounds.width(), bounds.height())
            if self._unit_for(bounds.height(), bounds.width()) > _WORTH_TURNING * upright_unit:
                picture = replace(picture, layout=picture.layout.turned)
                bounds = picture.bounds()
            self._unit = self._fitted_unit = self._unit_for(bounds.width(), bounds.height())
            self._origin = QRectF(self.rect()).center() - bounds.center() * self._unit
        self._use(picture)

    def mark(self, column: int) -> None:
        self.marked = column
        self.update()

    def point_of(self, place: Floats) -> QPointF:
        return self._origin + QPointF(*place) * self._unit

    def _place_of(self, point: QPointF) -> Floats:
        place = (point - self._origin) / self._unit
        return np.array([place.x(), place.y()])

    def _base_at(self, point: QPointF) -> int | None:
        if self.picture is None:
            return None
        distances = np.hypot(*(self.picture.layout.places - self._place_of(point)).T)
        return int(distances.argmin()) if distances.min() < max(0.8, _LEAST_REACH / self._unit) else None

    def _handle_at(self, point: QPointF) -> Bond | None:
        place = self._place_of(point)
        distances = {bond: float(np.hypot(*(middle - place))) * self._unit for bond, middle in self._handles}
        nearest = min(distances, key=distances.__getitem__, default=None)
        return nearest if nearest and distances[nearest] <= handle_radius(self._unit) else None

    def _painted(self, picture: RnaPicture) -> QImage:
        ratio = self.devicePixelRatioF()
        image = QImage(self.size() * ratio, QImage.Format.Format_RGB32)
        image.setDevicePixelRatio(ratio)
        image.fill(QColor(picture.theme.paper))
        area = QRectF(self.rect()).translated(-self._origin).adjusted(-self._unit, -self._unit, self._unit, self._unit)
        with QPainter(image) as painter:
            painter.translate(self._origin)
            drawing = RnaPainter(painter, picture, self._unit)
            drawing.paint(area)
            for bond, _ in self._handles:
                drawing.paint_handle(bond, is_pointed=False)
        return image

    def paintEvent(self, event: QPaintEvent) -> None:
        picture = self.picture
        if picture is None:
            return
        if self._image is None:  # Kept, as the ring moves with every step of the cursor.
            self._image = self._painted(picture)
        with QPainter(self) as painter:
            painter.drawImage(0, 0, self._image)
            painter.translate(self._origin)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing)
            drawing = RnaPainter(painter, picture, self._unit)
            if self._pointed:
                drawing.paint_handle(self._pointed, is_pointed=True)
            for base in np.flatnonzero(picture.columns == self.marked).tolist():
                drawing.paint_ring(base)
                for bond in picture.bonds:
                    if base in (bond.left, bond.right):
                        drawing.paint_ring(bond.left + bond.right - base, is_faint=True)

    def tip_at(self, point: QPointF) -> str:
        if handle := self._handle_at(point):
            return self._describe(handle.number)
        base = self._base_at(point)
        if self.picture is None or base is None:
            return "Turn the wheel to zoom, drag to move, and double-click to see all."
        return self.picture.base_text(base)

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            QToolTip.showText(event.globalPos(), tooltip(self.tip_at(QPointF(event.pos()))), self)
            return True
        return super().event(event)

    def resizeEvent(self, event: QResizeEvent) -> None:
        if self._is_fitted:
            self.fit()
        self._redraw()

    def wheelEvent(self, event: QWheelEvent) -> None:
        unit = min(_LARGEST_UNIT, self._unit * _ZOOM_PER_NOTCH ** (event.angleDelta().y() / _NOTCH))
        if unit <= self._fitted_unit:
            self.fit()
            return
        self._origin = event.position() - (event.position() - self._origin) * (unit / self._unit)
        self._unit = unit
        self._is_fitted = False
        self._redraw()

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position() if event.button() == Qt.MouseButton.LeftButton else None
        self._is_dragging = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            self._point_at(self._handle_at(event.position()))
            return
        step = event.position() - self._pressed
        if self._is_dragging or step.manhattanLength() >= QApplication.startDragDistance():
            self._is_dragging = True
            self._is_fitted = False
            self._origin += step
            self._pressed = event.position()
            self._redraw()

    def _point_at(self, handle: Bond | None) -> None:
        if handle != self._pointed:
            self._pointed = handle
            self.update()
        self.setCursor(Qt.CursorShape.PointingHandCursor if handle else Qt.CursorShape.ArrowCursor)

    def leaveEvent(self, event: QEvent) -> None:
        self._point_at(None)

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = self._pressed is not None and not self._is_dragging
        self._pressed = None
        if not is_click or self.picture is None:
            return
        if handle := self._handle_at(event.position()):
            self.pair_clicked.emit(handle.number)
        elif (base := self._base_at(event.position())) is not None:
            self.column_clicked.emit(int(self.picture.columns[base]))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self._base_at(event.position()) is None:
            self.fit()
