"""Draws a screen of cells as one image, gathered from tiles that are each made once."""

import math
import threading
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QPointF, Qt
from PySide6.QtGui import QFontMetricsF, QImage, QPainter

from alnwright.drawing.colours.track_colours import InkNumbers
from alnwright.drawing.metrics import Metrics
from alnwright.model.symbols import IS_GAP, PAD, Cells
from alnwright.viewing.theme import channels, ink_of

_FORMAT = QImage.Format.Format_ARGB32_Premultiplied
_SHADE_WITHOUT_LETTERS = 0.14
_INK_GAMMA = 0.72
"""Strokes of small letters fall between pixels, and would look grey."""
_CACHED_CELLS = 1 << 15
_PER_THREAD = threading.local()


def _scratch(shape: tuple[int, ...]) -> NDArray[np.uint32]:
    """Kept for the thread's next frame, since touching fresh memory can take longer than the drawing."""
    size = math.prod(shape)
    pixels = getattr(_PER_THREAD, "pixels", ())
    if len(pixels) < size:
        pixels = _PER_THREAD.pixels = np.empty(size, np.uint32)
    return np.asarray(pixels[:size]).reshape(shape)


class Atlas:
    """Owns the tiles of one cell size: one for each ink and symbol that has been drawn."""

    def __init__(self, metrics: Metrics) -> None:
        self._metrics = metrics
        self._coverage: dict[int, NDArray[np.float64]] = {}
        self._tiles = np.zeros((metrics.pixel_height, 0, metrics.pixel_width), np.uint32)
        """Scan lines come first, so that one `take` yields a row of cells in the order of an image's memory."""
        self._slots = np.zeros(0, np.int64)
        """For ink * 256 + symbol, the number of its tile or -1."""

    def draw(self, painter: QPainter, symbols: Cells, inks: InkNumbers) -> None:
        """Draw (lines, columns) cells at the painter's origin. Cells without a background are transparent."""
        if not symbols.size:
            return
        height, _, width = self._tiles.shape
        n_lines, n_columns = symbols.shape
        pixels = _scratch((n_lines, height, n_columns, width))
        step = max(1, _CACHED_CELLS // n_columns)
        for first in range(0, n_lines, step):
            batch = slice(first, first + step)
            slots = self._slots_of((inks[batch].astype(np.int64) << 8) | symbols[batch])
            for line, own in enumerate(slots, first):
                self._tiles.take(own, axis=1, out=pixels[line], mode="clip")
        image = QImage(pixels.data, n_columns * width, n_lines * height, n_columns * width * 4, _FORMAT)
        image.setDevicePixelRatio(self._metrics.scale)
        painter.drawImage(QPointF(0, 0), image)

    def _slots_of(self, keys: NDArray[np.int64]) -> NDArray[np.int64]:
        shortfall = int(keys.max()) + 1 - len(self._slots)
        if shortfall > 0:
            self._slots = np.pad(self._slots, (0, shortfall), constant_values=-1)
        slots = self._slots.take(keys)
        if slots.min() >= 0:
            return slots
        missing = np.flatnonzero(np.bincount(keys[slots < 0]))
        self._slots[missing] = self._tiles.shape[1] + np.arange(len(missing))
        self._tiles = np.concatenate([self._tiles, self._make_tiles(missing.tolist())], axis=1)
        return self._slots.take(keys)

    def _make_tiles(self, keys: list[int]) -> NDArray[np.uint32]:
        inks = [ink_of(key >> 8) for key in keys]
        symbols = [key & 255 for key in keys]
        for symbol in set(symbols) - set(self._coverage):
            self._coverage[symbol] = self._glyph(symbol)
        coverage = np.stack([self._coverage[symbol] for symbol in symbols], axis=1)
        if not self._metrics.has_letters:
            coverage[:, [ink.background is not None for ink in inks]] = 0
        texts = np.array([[255, *channels(ink.text)] for ink in inks])
        grounds = np.array([[0] * 4 if ink.background is None else [255, *channels(ink.background)] for ink in inks])
        argb = np.rint(grounds[:, np.newaxis] + (texts - grounds)[:, np.newaxis] * coverage[..., np.newaxis])
        tiles = np.asarray(argb @ [1 << 24, 1 << 16, 1 << 8, 1], np.uint32)
        return np.pad(tiles, ((0, self._metrics.lane_pixels), (0, 0), (0, 0)))

    def _glyph(self, symbol: int) -> NDArray[np.float64]:
        """How much of each pixel of a cell the symbol covers, from 0 to 1."""
        width, height = self._metrics.pixel_width, self._metrics.letter_pixel_height
        if not self._metrics.has_letters or symbol == PAD:
            return np.full((height, width), 0.0 if IS_GAP[symbol] else _SHADE_WITHOUT_LETTERS)
        image = QImage(width, height, _FORMAT)
        image.fill(Qt.GlobalColor.transparent)
        font = self._metrics.letter_font()
        font.setStyleStrategy(font.StyleStrategy.NoSubpixelAntialias)
        text = chr(symbol) if chr(symbol).isprintable() else "?"
        measure = QFontMetricsF(font)
        baseline = round((height + measure.capHeight()) / 2)
        if text == "_":  # Fonts hang it so low that it would merge with the next line.
            baseline = math.floor(height - 2 - measure.tightBoundingRect(text).bottom())
        origin = QPointF(round((width - measure.horizontalAdvance(text)) / 2), baseline)
        with QPainter(image) as painter:
            painter.setFont(font)
            painter.drawText(origin, text)
        coverage = (np.frombuffer(image.constBits(), np.uint32).reshape(height, width) >> 24) / 255.0
        return coverage**_INK_GAMMA


@lru_cache(maxsize=8)
def atlas_for(metrics: Metrics) -> Atlas:
    return Atlas(metrics)
