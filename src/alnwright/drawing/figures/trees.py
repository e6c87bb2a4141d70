"""A tree as a figure."""

import math
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF
from PySide6.QtGui import QColor, QPainter, QTransform

from alnwright.drawing.figures.captions import SLACK, title_strip
from alnwright.drawing.figures.figure import Block, Figure, Strip
from alnwright.drawing.painters.cells import CellPainter
from alnwright.drawing.painters.labels import ruler_font
from alnwright.drawing.painters.trees import TreePicture, paint_tree
from alnwright.viewing.theme import Theme

_DEPTH_PIXELS = 480
_LEAF_PIXELS = 15
_LEAVES_TO_A_STRIP = 8


def tree_figure(picture: TreePicture, title: str, theme: Theme) -> Figure:
    width = _DEPTH_PIXELS + picture.label_width() * SLACK
    scale = _DEPTH_PIXELS / picture.depth
    unit = 10 ** math.floor(math.log10(picture.depth / 2))

    def paint(leaves: range, painter: QPainter, cells: CellPainter) -> None:
        area = QRectF(0, 0, width, len(leaves) * _LEAF_PIXELS)
        painter.setClipRect(area)
        to_pixels = QTransform(scale, 0, 0, _LEAF_PIXELS, 1, -leaves.start * _LEAF_PIXELS)
        paint_tree(painter, picture, to_pixels, area, theme)

    def paint_scale(painter: QPainter, cells: CellPainter) -> None:
        painter.setFont(ruler_font())
        painter.setPen(QColor(theme.text))
        painter.drawLine(QLineF(1, 16, 1 + unit * scale, 16))
        painter.drawText(QPointF(unit * scale + 8, 20), f"{unit:g}")

    every = range(len(picture.leaves))
    batches = (every[first : first + _LEAVES_TO_A_STRIP] for first in every[::_LEAVES_TO_A_STRIP])
    strips = [Strip(len(leaves) * _LEAF_PIXELS, partial(paint, leaves)) for leaves in batches]
    heading = [title_strip(title, width, theme)] if title else []
    return Figure(title or "Tree", width, theme.paper, [Block([*heading, *strips, Strip(26, paint_scale)])])
