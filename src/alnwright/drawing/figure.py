"""An alignment as a picture, painted by the same code as the window."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import QBuffer, QIODevice, QLineF
from PySide6.QtGui import QColor, QImage, QImageWriter, QPainter

from alnwright.drawing.cells import paint_cells
from alnwright.drawing.labels import RULER_HEIGHT, names_width, paint_names, paint_ruler
from alnwright.drawing.lines import Lines
from alnwright.drawing.metrics import DEFAULT_ZOOM, Metrics
from alnwright.drawing.scene import Scene
from alnwright.model.sheet import Part

MAX_SIDE = 32_000
MAX_PIXELS = 400_000_000
_MARGIN = 14
_BAND_GAP = 7
_LINES_AT_ONCE = 100


class FigureError(ValueError):
    """The figure cannot be drawn as asked. The message says what to do."""


@dataclass(frozen=True)
class Extent:
    """The 0-based sequences and columns to draw."""

    rows: range
    columns: range


def render_png(scene: Scene, extent: Extent, scale: float = 1) -> bytes:
    alignment, metrics = scene.alignment, Metrics.at(DEFAULT_ZOOM, scale)
    pinned = scene.arrangement.pinned
    bands = [
        lines for lines in (pinned(alignment, True), _grid_lines(scene, extent.rows), pinned(alignment, False)) if lines
    ]
    left = names_width(scene, metrics)
    width = left + len(extent.columns) * metrics.width + _MARGIN
    height = RULER_HEIGHT + sum(len(lines) * metrics.height + _BAND_GAP for lines in bands) + _MARGIN
    image = _blank_image(round(width * scale), round(height * scale))
    image.setDevicePixelRatio(scale)
    image.fill(QColor(scene.theme.paper))
    columns = np.arange(extent.columns.start, extent.columns.stop)
    with QPainter(image) as painter:
        painter.translate(left, _MARGIN // 2)
        paint_ruler(painter, columns, metrics, scene.theme)
        painter.translate(0, RULER_HEIGHT - _BAND_GAP // 2)
        for band in bands:
            painter.setPen(QColor(scene.theme.rule))
            painter.drawLine(QLineF(_MARGIN - left, _BAND_GAP // 2, width - left - _MARGIN, _BAND_GAP // 2))
            painter.translate(0, _BAND_GAP)
            for first in range(0, len(band), _LINES_AT_ONCE):
                lines = band.slice(first, first + _LINES_AT_ONCE)
                paint_cells(painter, scene, lines, columns, metrics)
                painter.translate(-left, 0)
                paint_names(painter, scene, lines, left, metrics)
                painter.translate(left, len(lines) * metrics.height)
    buffer = QBuffer()
    buffer.open(QIODevice.OpenModeFlag.WriteOnly)
    writer = QImageWriter(buffer, b"png")
    if not writer.write(image):
        raise FigureError(f"the picture could not be encoded: {writer.errorString()}")
    return bytes(buffer.data().data())


def _grid_lines(scene: Scene, rows: range) -> Lines:
    lines = scene.arrangement.grid(scene.alignment)
    starts = np.append(np.flatnonzero(lines.parts == Part.SEQUENCES), len(lines))
    return lines.slice(int(starts[rows.start]), int(starts[rows.stop]))


def _blank_image(width: int, height: int) -> QImage:
    if max(width, height) <= MAX_SIDE and width * height <= MAX_PIXELS:
        image = QImage(width, height, QImage.Format.Format_RGB32)
        if not image.isNull():
            return image
    raise FigureError(
        f"the picture would be {width:,} by {height:,} pixels, which is too large;"
        " draw a part with --rows and --columns, or lower --scale"
    )
