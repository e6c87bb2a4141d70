"""Cell sizes and fonts at each zoom level."""

import math
from functools import cache
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QFont, QFontDatabase

ZOOM_LEVELS = ((1, 1), (2, 3), (4, 6), (6, 10), (8, 13), (9, 15), (10, 17), (12, 20), (15, 25), (19, 31), (25, 41))
"""Settings hold an index into these, so none may move."""
DEFAULT_ZOOM = 5
DEFAULT_COLUMN_PERCENT = 92
"""Of a level's width. At the default zoom, that is Belvu's 8 pixels."""
_MONOSPACE_ADVANCE = 0.6
"""A letter's width, as a share of the font's size."""
_SMALLEST_LEGIBLE_HEIGHT = 15
_SMALLEST_NUMBERED_HEIGHT = 13
_NUMBERED_LANE = 9
_BARE_LANE = 5
_LANE_SHARE = 0.45
_MONOSPACE = ("DejaVu Sans Mono", "Menlo", "Consolas", "Noto Sans Mono", "Liberation Mono")


class Metrics(NamedTuple):
    """A cell is a whole number of device pixels, so that tiles stay sharp under fractional scaling."""

    pixel_width: int
    pixel_height: int
    scale: float = 1
    label_pixels: int | None = None
    """The size of the names, if it is not to follow the height."""
    lane_pixels: int = 0
    """How much of `pixel_height` lies under the letters and their colours, for the marks of hits."""

    @classmethod
    def at(cls, zoom: int, scale: float = 1, legible: bool = False, column_percent: int = 100) -> "Metrics":
        """With `legible`, lines stay tall enough for their names however far out the zoom is."""
        width, height = ZOOM_LEVELS[zoom]
        width = max(1, round(width * column_percent / 100))
        height = max(height, _SMALLEST_LEGIBLE_HEIGHT) if legible else height
        return cls(max(1, round(width * scale)), max(1, round(height * scale)), scale)

    def with_hit_lane(self) -> "Metrics":
        """Cells too small for letters need none."""
        if not self.has_letters:
            return self
        is_numbered = round(self.height) >= _SMALLEST_NUMBERED_HEIGHT
        lane = max(_NUMBERED_LANE, self.height * _LANE_SHARE) if is_numbered else _BARE_LANE
        pixels = math.ceil(lane * self.scale)
        return self._replace(pixel_height=self.pixel_height + pixels, lane_pixels=pixels)

    @property
    def width(self) -> float:
        return self.pixel_width / self.scale

    @property
    def height(self) -> float:
        return self.pixel_height / self.scale

    @property
    def letter_pixel_height(self) -> int:
        return self.pixel_height - self.lane_pixels

    @property
    def letter_height(self) -> float:
        return self.letter_pixel_height / self.scale

    @property
    def has_letters(self) -> bool:
        return self.width > 5

    @property
    def has_names(self) -> bool:
        return self.height > 9

    def rect(self, line: int, column: int, n_lines: int = 1, n_columns: int = 1) -> QRectF:
        width, height = self.pixel_width / self.scale, self.pixel_height / self.scale
        return QRectF(column * width, line * height, n_columns * width, n_lines * height)

    def letter_font(self) -> QFont:
        """Sized in device pixels, for drawing into tiles."""
        font = QFont(_monospace_family())
        font.setPixelSize(max(1, int(min(self.letter_pixel_height * 0.88, self.pixel_width / _MONOSPACE_ADVANCE))))
        return font

    def label_font(self) -> QFont:
        font = QFont()
        roomy = min(15, round(self.letter_height * 0.68))
        tight = min(12, round(self.letter_height) - 3)
        font.setPixelSize(self.label_pixels or max(8, roomy, tight))
        return font


@cache
def _monospace_family() -> str:
    installed = QFontDatabase.families()
    fallback = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
    return next((family for family in _MONOSPACE if family in installed), fallback)
