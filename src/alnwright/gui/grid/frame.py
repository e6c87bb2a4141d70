"""What keeps the ruler, the bands and the plot in step: zoom, the width of the names, and the first visible column."""

import math
from collections.abc import Iterator
from contextlib import contextmanager

from PySide6.QtCore import QObject, Qt, Signal
from PySide6.QtGui import QWheelEvent
from PySide6.QtWidgets import QScrollBar, QWidget

from alnwright.drawing.metrics import DEFAULT_COLUMN_PERCENT, DEFAULT_ZOOM, ZOOM_LEVELS, Metrics

NAMES_RULE_INSET = 3
"""How many pixels left of the cells the rule beside the names stands."""
_NOTCH = 120
"""Qt's angle for one step of the wheel."""
_PIXELS_PER_NOTCH = 56
_MOST_COLUMN_PERCENT = 200


class Frame(QObject):
    """Owns the zoom, the horizontal scroll bar and the places of cursor and selection, which a half's bands share."""

    moved = Signal()
    resized = Signal()
    narrowed = Signal(int)
    """Fewer columns fit than before. Carries how many did."""
    released = Signal()

    def __init__(self, parent: QWidget, zoom: int, column_percent: int) -> None:
        super().__init__(parent)
        self._widget = parent
        self.bar = QScrollBar(Qt.Orientation.Horizontal, parent)
        self.bar.valueChanged.connect(self.moved)
        self.zoom = min(max(zoom, 0), len(ZOOM_LEVELS) - 1)
        self.column_percent = min(max(column_percent, 1), _MOST_COLUMN_PERCENT)
        """Of the width that goes with the zoom."""
        self.has_hit_lanes = False
        self.names_width = 0
        self.chosen_names_width: int | None = None
        self.cursor_place: int | None = None
        """The cursor's column among those shown."""
        self.partner_place: int | None = None
        self.selected_places = range(0)
        self.has_cursor = True
        self.is_split = False
        self.is_last = True
        """Whether it ends at the pane's right edge, where the vertical scroll bars are."""
        self.is_held = False
        """While it is, as under a pressed mouse button, the other half of a split view does not follow the cursor."""
        self._leftovers = {"zoom": 0.0, "width": 0.0, "across": 0.0, "down": 0.0}

    @property
    def first(self) -> int:
        return self.bar.value()

    def metrics(self, legible: bool = False) -> Metrics:
        """`legible` is for the pinned tracks, which have no hits."""
        metrics = Metrics.at(self.zoom, self._widget.devicePixelRatioF(), legible, self.column_percent)
        return metrics.with_hit_lane() if self.has_hit_lanes and not legible else metrics

    def visible(self, width: int) -> slice:
        """The places of the columns that show in `width` pixels, a partial last one included."""
        return slice(self.first, self.first + math.ceil(width / self.metrics().width))

    def place_at(self, x: float) -> int:
        return self.first + math.floor(x / self.metrics().width)

    def fit(self, n_columns: int, width: int) -> None:
        page = max(1, int(width / self.metrics().width))
        old_page = self.bar.pageStep()
        self.bar.setPageStep(page)
        self.bar.setRange(0, max(0, n_columns - page))
        if page < old_page:
            self.narrowed.emit(old_page)

    def shows(self, place: int | None) -> bool:
        return place is not None and self.first <= place < self.first + self.bar.pageStep()

    def centre_on(self, place: int) -> None:
        self.bar.setValue(place - self.bar.pageStep() // 2)

    def hold(self) -> None:
        self.is_held = True

    def release(self) -> None:
        if self.is_held:
            self.is_held = False
            self.released.emit()

    @contextmanager
    def held(self) -> Iterator[None]:
        was_held = self.is_held
        self.hold()
        try:
            yield
        finally:
            if not was_held:
                self.release()

    def take_size(self, other: "Frame") -> None:
        self.zoom = other.zoom
        self.column_percent = other.column_percent

    def set_zoom(self, zoom: int) -> None:
        zoom = min(max(zoom, 0), len(ZOOM_LEVELS) - 1)
        if zoom != self.zoom:
            self.zoom = zoom
            self.resized.emit()

    def can_widen(self, steps: int) -> bool:
        return self._widened(steps) != self.column_percent

    def widen(self, steps: int) -> None:
        """The columns alone; a negative number narrows them."""
        if self.can_widen(steps):
            self.column_percent = self._widened(steps)
            self.resized.emit()

    def _widened(self, steps: int) -> int:
        full = ZOOM_LEVELS[self.zoom][0]
        width = Metrics.at(self.zoom, column_percent=self.column_percent).pixel_width
        wanted = min(max(1, width + steps * max(1, full // 6)), full * _MOST_COLUMN_PERCENT // 100)
        return self.column_percent if wanted == width else round(100 * wanted / full)

    def reset_size(self) -> None:
        self.zoom = DEFAULT_ZOOM
        self.column_percent = DEFAULT_COLUMN_PERCENT
        self.resized.emit()

    def set_names_width(self, width: int) -> None:
        self.chosen_names_width = width
        self.resized.emit()

    def wheel(self, event: QWheelEvent, vertical: QScrollBar | None, line_height: float = 1) -> None:
        """Ctrl zooms and Shift scrolls sideways, as does any turn of the wheel where nothing scrolls vertically."""
        event.accept()
        turn = event.angleDelta()
        if event.modifiers() & Qt.KeyboardModifier.ControlModifier:
            if event.modifiers() & Qt.KeyboardModifier.ShiftModifier:  # With it, macOS reports a turn as sideways.
                self.widen(self._whole_steps("width", (turn.x() + turn.y()) / _NOTCH))
            else:
                self.set_zoom(self.zoom + self._whole_steps("zoom", turn.y() / _NOTCH))
            return
        pixels = turn.toPointF() * (_PIXELS_PER_NOTCH / _NOTCH)
        across, down = pixels.x(), pixels.y()
        if vertical is None or event.modifiers() & Qt.KeyboardModifier.ShiftModifier:
            across += down
        else:
            vertical.setValue(vertical.value() - self._whole_steps("down", down / line_height))
        self.bar.setValue(self.first - self._whole_steps("across", across / self.metrics().width))

    def _whole_steps(self, axis: str, amount: float) -> int:
        """Touchpads send fractions of a step, which must add up."""
        self._leftovers[axis], whole = math.modf(self._leftovers[axis] + amount)
        return int(whole)
