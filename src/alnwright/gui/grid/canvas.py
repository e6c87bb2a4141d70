"""The cells on screen, kept as a picture, so that moving the cursor paints none of them and an edit only its lines."""

import numpy as np
from PySide6.QtCore import QRectF, QSize
from PySide6.QtGui import QColor, QPainter, QPixmap

from alnwright.drawing.metrics import Metrics
from alnwright.drawing.painters.cells import paint_shaded, shaded
from alnwright.model.symbols import Indices, runs_of
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines


class Canvas:
    """Owns the picture of one band, with the symbols and inks that it was painted from."""

    def __init__(self) -> None:
        self._pixmap = QPixmap()
        self._view: object = None
        """What decides where each cell stands in the picture."""
        self._symbols = np.zeros((0, 0), np.uint8)
        self._inks = np.zeros((0, 0), np.uint16)
        self._edited: list[Indices] = []

    def forget(self) -> None:
        self._view = None

    def follow_edit(self, items: Indices) -> None:
        """The lines with these ids were written in. Any other may have changed its colours."""
        self._edited = [*self._edited, items] if self._view else []

    def picture(self, scene: Scene, lines: ShownLines, columns: Indices, metrics: Metrics, size: QSize) -> QPixmap:
        view = lines.line_kinds.tobytes(), lines.positions.tobytes(), columns.tobytes(), metrics, size.toTuple()
        is_same_view = view == self._view
        edited = self._edited
        if is_same_view and not edited:
            return self._pixmap
        symbols, inks = shaded(scene, lines, columns, metrics)
        if is_same_view:
            is_stale = (symbols != self._symbols).any(axis=1) | (inks != self._inks).any(axis=1)
            is_stale |= np.isin(lines.items(scene.alignment), np.concatenate(edited))
        else:
            is_stale = np.ones(len(lines), np.bool_)
            self._clear(scene, size, metrics.scale)
        self._view = view
        self._symbols = symbols
        self._inks = inks
        self._edited = []
        with QPainter(self._pixmap) as painter:
            for start, stop in runs_of(is_stale):
                painter.resetTransform()
                painter.translate(0, start * metrics.height)
                if is_same_view:
                    painter.fillRect(
                        QRectF(0, 0, size.width(), (stop - start) * metrics.height), QColor(scene.theme.paper)
                    )
                paint_shaded(
                    painter, scene, lines.slice(start, stop), columns, metrics, symbols[start:stop], inks[start:stop]
                )
        return self._pixmap

    def _clear(self, scene: Scene, size: QSize, scale: float) -> None:
        pixels = QSize(int(size.width() * scale) + 1, int(size.height() * scale) + 1)
        if self._pixmap.size() != pixels:
            self._pixmap = QPixmap(pixels)
        self._pixmap.setDevicePixelRatio(scale)
        self._pixmap.fill(QColor(scene.theme.paper))
