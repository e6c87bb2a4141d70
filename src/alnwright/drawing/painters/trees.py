"""A tree as a phylogram, for the tree panel and for figures."""

from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter, QPen, QTransform

from alnwright.base.wording import printable
from alnwright.drawing.painters.labels import ruler_font
from alnwright.model.annotation.tree import Node
from alnwright.viewing.theme import Colour, Theme

_SMALLEST_LABELLED_PIXELS = 9
_LABEL_GAP = 4


@dataclass(eq=False)
class TreePicture:
    """Where the nodes are: x is the distance from the root, and y counts the leaves from the top."""

    root: Node
    colours: dict[Node, Colour] = field(default_factory=dict)
    """Of a leaf's name, and of the branch above a node."""
    marked: set[Node] = field(default_factory=set)
    shows_lengths: bool = False

    def __post_init__(self) -> None:
        self.nodes = self.root.walk()
        self.leaves = self.root.leaves()
        depths = self.root.depths()
        heights = {leaf: index + 0.5 for index, leaf in enumerate(self.leaves)}
        for node in reversed(self.nodes):
            if node.children:
                heights[node] = (heights[node.children[0]] + heights[node.children[-1]]) / 2
        parents = self.root.parents()
        self.points = np.array([(depths[node], heights[node]) for node in self.nodes])
        self.leaf_points = self.points[[not node.children for node in self.nodes]]
        uppers = [parents.get(node, node) for node in self.nodes]
        self.elbows = np.array([(depths[upper], heights[upper]) for upper in uppers])
        self.depth = float(self.points[:, 0].max()) or 1.0

    def label_width(self) -> float:
        longest = sorted((leaf.label for leaf in self.leaves), key=len)[-20:]
        return max(map(QFontMetricsF(ruler_font()).horizontalAdvance, longest)) + 2 * _LABEL_GAP

    def node_at(self, x: float, y: float, x_per_pixel: float, y_per_pixel: float) -> Node | None:
        """The node whose branch or name is within a few pixels."""
        is_leaf = np.array([not node.children for node in self.nodes])
        across = np.maximum(self.elbows[:, 0] - x, np.where(is_leaf, 0, x - self.points[:, 0])).clip(0) / x_per_pixel
        distances = np.hypot(across, (self.points[:, 1] - y) / y_per_pixel)
        return self.nodes[int(distances.argmin())] if distances.min() < 8 else None


def paint_tree(painter: QPainter, picture: TreePicture, to_pixels: QTransform, area: QRectF, theme: Theme) -> None:
    scale = np.array([to_pixels.m11(), to_pixels.m22()])
    origin = np.array([to_pixels.dx(), to_pixels.dy()])
    points, elbows = picture.points * scale + origin, picture.elbows * scale + origin
    spacing = abs(float(scale[1]))
    tops = np.minimum(points[:, 1], elbows[:, 1])
    bottoms = np.maximum(points[:, 1], elbows[:, 1])
    in_sight = (bottoms > area.top() - 20) & (tops < area.bottom() + 20)
    painter.setFont(ruler_font())
    measure = QFontMetricsF(painter.font())
    branches: dict[Colour, list[QLineF]] = {}
    for index in np.flatnonzero(in_sight).tolist():
        node = picture.nodes[index]
        x, y = points[index].tolist()
        left, top = elbows[index].tolist()
        colour = picture.colours.get(node, theme.text)
        branch_colour = theme.accent if node in picture.marked else colour
        branches.setdefault(branch_colour, []).extend([QLineF(left, top, left, y), QLineF(left, y, x, y)])
        label = printable(node.label)
        if not node.children and node in picture.marked:
            wash = QColor(theme.accent)
            wash.setAlpha(60)
            painter.fillRect(QRectF(x, y - spacing / 2, area.right() - x, max(1, spacing)), wash)
        if spacing < _SMALLEST_LABELLED_PIXELS or not area.top() - 7 < y < area.bottom() + 7:
            continue
        painter.setPen(QColor(theme.muted if node.children else colour))
        if label:
            painter.drawText(QPointF(x + _LABEL_GAP, y + measure.capHeight() / 2), label)
        if picture.shows_lengths and node.length is not None and x - left > measure.horizontalAdvance("0.000"):
            painter.setPen(QColor(theme.muted))
            painter.drawText(QRectF(left, y - 14, x - left, 14), Qt.AlignmentFlag.AlignCenter, f"{node.length:.3f}")
    for colour, lines in branches.items():
        painter.setPen(QPen(QColor(colour), 1))
        painter.drawLines(lines)
