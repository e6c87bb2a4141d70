"""The picture of a structure, which can be turned, zoomed and clicked."""

import math
import time
from collections.abc import Callable
from dataclasses import replace

import numpy as np
from PySide6.QtCore import QEasingCurve, QEvent, QPointF, QRectF, Qt, QTimer, QVariantAnimation, Signal
from PySide6.QtGui import (
    QColor,
    QHelpEvent,
    QImage,
    QKeyEvent,
    QMouseEvent,
    QPainter,
    QPaintEvent,
    QResizeEvent,
    QWheelEvent,
)
from PySide6.QtWidgets import QApplication, QToolTip, QWidget

from alnwright.analysis.structures.gap_sites import GapSite
from alnwright.drawing.painters.structure import Focus, MarkPainter, Pin, coloured_image
from alnwright.gui.widgets.plain_text import tooltip
from alnwright.gui.widgets.tasks import Background
from alnwright.model.symbols import Floats
from alnwright.viewing.structure.camera import Camera, centred, facing, fitted, principal_axes
from alnwright.viewing.structure.model import RowStructure
from alnwright.viewing.structure.raster import Raster, rasterise
from alnwright.viewing.theme import LIGHT, Theme

# In ångström.
_MARGIN = 4.0
_FIELD_AROUND_GAP = 38.0
_SMALLEST_FIELD = 14.0

_RADIANS_PER_PIXEL = 0.011
_RADIANS_PER_KEY = math.radians(10)
_ZOOM_PER_NOTCH = 1.2
_NOTCH = 120
_LEAST_SHARE_OF_FIT = 0.5
_CLOSE_ZOOM = 1.2
_NEAR_CENTRE = 0.35
_CLICK_REACH = 6
_GLIDE_MILLISECONDS = 380
_REST_MILLISECONDS = 70
_RASTER_SECONDS = 0.017
"""A picture that takes longer is drawn more coarsely while it moves."""
_LEAST_DENSITY = 0.6
_MOST_RESTING_PIXELS = 5_000_000
_RESTING_DENSITY = 2.0
"""Twice the pixels each way, which smooths the edges."""
_HELP = (
    "Drag to turn, and turn the wheel to zoom.\nShift-drag or right-drag to move; Ctrl-drag to roll.\n"
    "Click a residue to go there, and Shift-click to select.\nDouble-click the background to see all."
)
_SHIFT, _CONTROL = Qt.KeyboardModifier.ShiftModifier, Qt.KeyboardModifier.ControlModifier
_ARROWS: dict[int, tuple[int, int]] = {
    Qt.Key.Key_Left: (-1, 0),
    Qt.Key.Key_Right: (1, 0),
    Qt.Key.Key_Up: (0, -1),
    Qt.Key.Key_Down: (0, 1),
}
_ZOOM_KEYS: dict[int, int] = {Qt.Key.Key_Plus: 1, Qt.Key.Key_Equal: 1, Qt.Key.Key_Minus: -1}


class StructurePlot(QWidget):
    """Owns the camera and the last raster. `describe` gives the tooltip of a residue or a gap."""

    residue_clicked = Signal(int, bool)
    """Carries the residue of the row, counted from 0, and whether the selection is to reach to it."""
    site_clicked = Signal(object)

    def __init__(self, describe: Callable[[Focus], str]) -> None:
        super().__init__()
        self.structure: RowStructure | None = None
        self.camera = Camera(np.eye(3), np.zeros(3), 1)
        self.focus = Focus()
        self.pins: list[Pin] = []
        self.colours: Floats = np.zeros((0, 3))
        self.targets: list[tuple[QRectF, GapSite]] = []
        """Where the gaps were last drawn."""
        self._describe = describe
        self._theme = LIGHT
        self._is_fitted = True
        self._is_untouched = True
        self._moving_density = 1.0
        self._raster: Raster | None = None
        self._image: QImage | None = None
        self._pressed: QPointF | None = None
        self._is_dragging = False
        self._refiner = Background(self)
        self._rest = QTimer(self, singleShot=True, interval=_REST_MILLISECONDS)
        self._rest.timeout.connect(self._refine)
        self._course = self.camera, self.camera
        self._glide = QVariantAnimation(self)
        self._glide.setStartValue(0.0)
        self._glide.setEndValue(1.0)
        self._glide.setDuration(_GLIDE_MILLISECONDS)
        self._glide.setEasingCurve(QEasingCurve.Type.InOutSine)
        self._glide.valueChanged.connect(lambda share: self._look(Camera.towards(*self._course, share)))
        self.setAttribute(Qt.WidgetAttribute.WA_OpaquePaintEvent)
        self.setFocusPolicy(Qt.FocusPolicy.TabFocus)  # After a click the keys still move gaps.
        self.setMinimumSize(120, 120)
        self.setAccessibleName("3D structure")

    @property
    def is_busy(self) -> bool:
        is_gliding = self._glide.state() is QVariantAnimation.State.Running
        return is_gliding or self._rest.isActive() or self._refiner.is_busy

    def show_structure(self, structure: RowStructure | None, keeps_view: bool = False) -> None:
        self.structure = structure
        self.pins = []
        self.targets = []
        self.focus = Focus()
        self.colours = np.zeros((len(structure.states) if structure else 0, 3))
        if not keeps_view:
            self._glide.stop()
            self._is_fitted = self._is_untouched = True
        self._follow_size()

    def show_marks(self, colours: Floats, sites: list[GapSite], focus: Focus, theme: Theme) -> None:
        if theme != self._theme or not np.array_equal(colours, self.colours):
            self._image = None
        if self.structure and sites != [pin.site for pin in self.pins]:
            flanks = [site.flanks[end] for site in sites for end in (0, -1)]
            self.pins = list(map(Pin, sites, self.structure.spots_near(flanks).reshape(-1, 2, 3)))
        self.colours = colours
        self.focus = focus
        self._theme = theme
        self.update()

    # The camera.

    def _look(self, camera: Camera) -> None:
        self.camera = camera
        self._raster = self._image = None
        self._refiner.cancel()
        self._rest.start()
        self.update()

    def _steer(self, camera: Camera) -> None:
        self._glide.stop()
        self._is_fitted = self._is_untouched = False
        self._look(camera)

    def _glide_to(self, camera: Camera) -> None:
        self._glide.stop()
        self._is_fitted = self._is_untouched = False
        self._course = self.camera, camera
        self._glide.start()

    def _fit(self, structure: RowStructure, axes: Floats) -> Camera:
        camera = fitted(axes, structure.ribbon.placed_spots, self.width(), self.height(), _MARGIN)
        return replace(camera, scale=min(camera.scale, self._side / _SMALLEST_FIELD))

    @property
    def _side(self) -> int:
        return min(self.width(), self.height())

    def _follow_size(self) -> None:
        camera = self.camera
        if self.structure and self._is_fitted:
            self._glide.stop()
            upright = principal_axes(self.structure.ribbon.placed_spots, self.height() >= self.width())
            camera = self._fit(self.structure, upright if self._is_untouched else camera.axes)
        self._look(camera)

    def show_all(self) -> None:
        if self.structure:
            self._glide_to(self._fit(self.structure, self.camera.axes))
            self._is_fitted = True

    def show_focus(self, comes_close: bool = False) -> None:
        """Turn the cursor's place to the front if it is hidden. To a gap, or if asked, come close as well."""
        structure, focus = self.structure, self.focus
        if structure is None or self._pressed is not None:
            return
        # The stretch beyond a target's end may be long, and there the residue says more than the end does.
        if focus.site and (focus.offset is None or not focus.site.is_end):
            spots = structure.spots_near(focus.site.flanks)
            comes_close = True
        elif focus.offset is not None:
            spots = structure.spots_near([focus.offset])
        else:
            return
        points = structure.ribbon.placed_spots
        camera = facing(self.camera, spots, points)
        if comes_close:
            span = float(np.linalg.norm(spots[-1] - spots[0]))
            scale = min(max(camera.scale, self._side / _FIELD_AROUND_GAP), self._side / (span + _SMALLEST_FIELD))
            camera = centred(replace(camera, scale=scale), spots, points)
        elif self._is_close(structure, camera):
            moved = centred(camera, spots, points)
            is_near_centre = np.linalg.norm(camera.view(spots[0])) * camera.scale < _NEAR_CENTRE * self._side
            if not is_near_centre or math.isfinite(camera.front) or math.isfinite(moved.front):
                camera = moved
        elif not QRectF(self.rect()).contains(*camera.project(spots[0], self.width(), self.height())[:2]):
            camera = self._fit(structure, camera.axes)
        if camera is not self.camera:
            self._glide_to(camera)

    def _is_close(self, structure: RowStructure, camera: Camera) -> bool:
        return math.isfinite(camera.front) or camera.scale > _CLOSE_ZOOM * self._fit(structure, camera.axes).scale

    def _zoom(self, notches: float, towards: QPointF) -> None:
        if self.structure is None:
            return
        camera = self.camera
        fitting = self._fit(self.structure, camera.axes).scale
        least = min(camera.scale, _LEAST_SHARE_OF_FIT * fitting)
        scale = max(least, min(self._side / _SMALLEST_FIELD, camera.scale * _ZOOM_PER_NOTCH**notches))
        shift = (towards - QRectF(self.rect()).center()) * (1 - scale / camera.scale)
        front = camera.front if scale > fitting else math.inf
        self._steer(replace(camera, scale=scale, front=front).moved(shift.x(), shift.y()))

    def point_of(self, offset: int) -> QPointF:
        assert self.structure
        x, y, _ = self.camera.project(self.structure.spots_near([offset])[0], self.width(), self.height())
        return QPointF(x, y)

    # Painting.

    def _current_raster(self, structure: RowStructure) -> Raster:
        if self._raster is None:
            start = time.perf_counter()
            self._raster = rasterise(structure.ribbon, self.camera, (self.width(), self.height()), self._moving_density)
            # The fourth root goes halfway to the density that would have been on time, so that it does not swing.
            change = (_RASTER_SECONDS / max(1e-4, time.perf_counter() - start)) ** 0.25
            self._moving_density = min(self.devicePixelRatioF(), max(_LEAST_DENSITY, self._moving_density * change))
        return self._raster

    def _refine(self) -> None:
        if self.structure is None:
            return
        ribbon, camera, size = self.structure.ribbon, self.camera, (self.width(), self.height())
        density = min(_RESTING_DENSITY * self.devicePixelRatioF(), math.sqrt(_MOST_RESTING_PIXELS / math.prod(size)))
        self._refiner.start(lambda progress: rasterise(ribbon, camera, size, density, progress), self._take_raster)

    def _take_raster(self, raster: Raster) -> None:
        self._raster = raster
        self._image = None
        self.update()

    def paintEvent(self, event: QPaintEvent) -> None:
        with QPainter(self) as painter:
            if self.structure is None:
                painter.fillRect(self.rect(), QColor(self._theme.paper))
                return
            raster = self._current_raster(self.structure)
            if self._image is None:  # Kept, as the marks move with every step of the cursor.
                self._image = coloured_image(raster, self.colours, self._theme).scaled(
                    self.size() * self.devicePixelRatioF(), mode=Qt.TransformationMode.SmoothTransformation
                )
            painter.drawImage(self.rect(), self._image)
            painter.setPen(QColor(self._theme.accent if self.hasFocus() else self._theme.rule))
            painter.drawRect(QRectF(self.rect()).adjusted(0.5, 0.5, -0.5, -0.5))
            marks = MarkPainter(painter, self.camera, raster, self.size(), self._theme)
            marks.paint(self.structure, self.pins, self.focus)
            self.targets = marks.targets

    def resizeEvent(self, event: QResizeEvent) -> None:
        if (old_side := min(event.oldSize().width(), event.oldSize().height())) > 0:
            self.camera = replace(self.camera, scale=self.camera.scale * self._side / old_side)
        self._follow_size()

    # The mouse and the keys.

    def focus_at(self, point: QPointF) -> Focus:
        if self.structure is None:
            return Focus()
        if site := next((site for box, site in reversed(self.targets) if box.contains(point)), None):
            return Focus(site=site)
        return Focus(self._current_raster(self.structure).residue_near(point.x(), point.y(), _CLICK_REACH))

    def event(self, event: QEvent) -> bool:
        if isinstance(event, QHelpEvent) and event.type() == QEvent.Type.ToolTip:
            text = self._describe(self.focus_at(QPointF(event.pos())))
            QToolTip.showText(event.globalPos(), tooltip(text or _HELP), self)
            return True
        return super().event(event)

    def wheelEvent(self, event: QWheelEvent) -> None:
        self._zoom(event.angleDelta().y() / _NOTCH, event.position())

    def mousePressEvent(self, event: QMouseEvent) -> None:
        self._pressed = event.position()
        self._is_dragging = False

    def mouseMoveEvent(self, event: QMouseEvent) -> None:
        if self._pressed is None:
            return
        step = event.position() - self._pressed
        if not self._is_dragging and step.manhattanLength() < QApplication.startDragDistance():
            return
        if event.modifiers() & _SHIFT or not event.buttons() & Qt.MouseButton.LeftButton:
            self._steer(self.camera.moved(step.x(), step.y()))
        elif event.modifiers() & _CONTROL:
            old, new = (point - QRectF(self.rect()).center() for point in (self._pressed, event.position()))
            self._steer(self.camera.turned(0, 0, math.atan2(new.y(), new.x()) - math.atan2(old.y(), old.x())))
        else:
            self._steer(self.camera.turned(_RADIANS_PER_PIXEL * step.x(), _RADIANS_PER_PIXEL * step.y()))
        self._is_dragging = True
        self._pressed = event.position()

    def mouseReleaseEvent(self, event: QMouseEvent) -> None:
        is_click = self._pressed is not None and not self._is_dragging and event.button() == Qt.MouseButton.LeftButton
        self._pressed = None
        clicked = self.focus_at(event.position()) if is_click else Focus()
        if clicked.site:
            self.site_clicked.emit(clicked.site)
        elif clicked.offset is not None:
            self.residue_clicked.emit(clicked.offset, bool(event.modifiers() & _SHIFT))

    def mouseDoubleClickEvent(self, event: QMouseEvent) -> None:
        if self.focus_at(event.position()) == Focus():
            self.show_all()
        else:
            self.show_focus(comes_close=True)

    def keyPressEvent(self, event: QKeyEvent) -> None:
        if event.key() in _ARROWS:
            right, down = _ARROWS[event.key()]
            if event.modifiers() & _SHIFT:
                self._steer(self.camera.moved(right * self._side / 10, down * self._side / 10))
            else:
                self._steer(self.camera.turned(right * _RADIANS_PER_KEY, down * _RADIANS_PER_KEY))
        elif event.key() in _ZOOM_KEYS:
            self._zoom(_ZOOM_KEYS[event.key()], QRectF(self.rect()).center())
        elif event.key() == Qt.Key.Key_Home:
            self.show_all()
        else:
            super().keyPressEvent(event)
