"""MAST's block diagram: a line for each sequence, with its hits as blocks. For the window and for figures."""

import math
from collections import defaultdict
from functools import cache
from itertools import count
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPen, QTransform

from alnwright.base.wording import printable
from alnwright.drawing.painters.hit_marks import number_colour, number_font
from alnwright.drawing.painters.labels import description_after_name, ruler_font
from alnwright.drawing.painters.trees import TreePicture, paint_tree
from alnwright.model.symbols import Indices, runs_of
from alnwright.motifs.hits import DIFFERS, WEAK, Hit, counted_by_mast
from alnwright.motifs.stacking import stack
from alnwright.viewing.block_diagram import BlockDiagram
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import mix

AXIS_HEIGHT = 38
_LINE_HEIGHT = 22
_STRANDED_LINE_HEIGHT = 36
_BLOCK_HEIGHT = 16
_STRANDED_BLOCK_HEIGHT = 13
_NARROWEST_BLOCK = 2
_POINT_WIDTH = 4
_LEAST_NUMBERED_HEIGHT = 8
_LEAST_ROOM_BESIDE = 12
"""With less of the axis for each of a row's blocks, a number beside one could be taken for another's."""
_TREE_WIDTH = 150
_GAP = 10
_RIGHT_MARGIN = 18
_LEAST_TICK_SPACING = 64
_WIDEST_STEP = 2.5
"""From 2 to 5. With a spacing of this part of the axis, a second tick always fits."""
_MOST_MEASURED = 40
_TEXT_SLACK = 1.06
_MOST_STRETCHES = 1000
_DOUBTFUL_STRENGTH = 0.3
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


class HitBlock(NamedTuple):
    box: QRectF
    hit: Hit


class DiagramLayout:
    """Where the tree, names, E-values and axis stand. It is worked out once, for any number of paintings."""

    def __init__(self, scene: Scene, diagram: BlockDiagram) -> None:
        self.diagram = diagram
        self.is_stranded = scene.alignment.alphabet.is_nucleic
        self.line_height = _STRANDED_LINE_HEIGHT if self.is_stranded else _LINE_HEIGHT
        self.tree = TreePicture(diagram.tree) if diagram.tree else None
        self.tree_width: float = _TREE_WIDTH
        measure = QFontMetricsF(ruler_font()).horizontalAdvance
        rows = scene.alignment.sequences.indices_of(diagram.items)
        sample = rows[:: 1 + len(rows) // 5000].tolist()
        labels = sorted((row_label(scene, row) for row in sample if row >= 0), key=len)[-_MOST_MEASURED:]
        self._natural_names_width = max(map(measure, ["Sequence  ", *labels])) * _TEXT_SLACK + 2
        self.evalues_width = 0 if np.isnan(diagram.evalues).all() else measure("0.0e-000") * _TEXT_SLACK + _GAP
        self.names_width = self.axis_left = self.axis_width = self.width = 0.0

    @property
    def names_left(self) -> float:
        return self.tree_width + _GAP if self.tree else 0

    def fit_axis(self, axis_width: float, most_names_width: float) -> None:
        self.names_width = min(self._natural_names_width, most_names_width)
        signs_width = _GAP if self.is_stranded else 0
        self.axis_left = round(self.names_left + self.names_width + self.evalues_width + signs_width + 1.5 * _GAP)
        self.axis_width = axis_width
        self.width = self.axis_left + axis_width + _RIGHT_MARGIN

    def fit_width(self, width: float) -> None:
        self.fit_axis(0, width / 4)
        self.fit_axis(max(1, width - self.width), width / 4)

    def x_of(self, position: float) -> float:
        """Of the right edge of a position counted from 1."""
        return self.axis_left + position * self.axis_width / self.diagram.span

    def ticks(self) -> list[int]:
        span = self.diagram.span
        steps = (digit * 10**power for power in count() for digit in (1, 2, 5))
        spacing = min(_LEAST_TICK_SPACING, self.axis_width / _WIDEST_STEP)
        step = next(step for step in steps if step * self.axis_width / span >= spacing)
        return sorted({1, *range(step, span + 1, step)})


def row_label(scene: Scene, row: int) -> str:
    return printable(scene.alignment.names[row]) + description_after_name(scene, row)


def hit_blocks(scene: Scene, layout: DiagramLayout, lines: range) -> list[HitBlock]:
    """With the first of the lines at the top. Forward hits stand on the line, and reverse ones hang from it."""
    if scene.overlay is None:
        return []
    items = layout.diagram.items[lines.start : lines.stop]
    hits = scene.overlay.of_rows(items)
    by_id = np.argsort(items)
    own_lines = by_id[np.searchsorted(items, hits["item"], sorter=by_id)]
    if layout.diagram.is_along_alignment:
        firsts, lasts = hits["first_column"], hits["last_column"]
    else:
        firsts, lasts = hits["start"] - 1, hits["end"] - 1
    levels, depths = stack(2 * own_lines + (hits["is_reverse"] & layout.is_stranded), firsts, lasts)
    blocks = []
    places = np.stack([own_lines, firsts, lasts, levels, depths], axis=1).tolist()
    for hit, (line, first, last, level, depth) in zip(map(Hit._make, hits.tolist()), places, strict=True):
        middle = (line + 0.5) * layout.line_height
        height = (_STRANDED_BLOCK_HEIGHT if layout.is_stranded else _BLOCK_HEIGHT) / depth
        if not layout.is_stranded:
            top = middle - _BLOCK_HEIGHT / 2 + level * height
        elif hit.is_reverse:
            top = middle + 1 + level * height
        else:
            top = middle - 1 - (level + 1) * height
        left = layout.x_of(first)
        width = max(_NARROWEST_BLOCK, layout.x_of(last + 1) - left - 0.5)  # The half parts blocks that abut.
        blocks.append(HitBlock(QRectF(left, top, width, height), hit))
    return blocks


def paint_axis(painter: QPainter, scene: Scene, layout: DiagramLayout) -> None:
    theme = scene.theme
    bold = ruler_font()
    bold.setWeight(QFont.Weight.DemiBold)
    painter.setFont(bold)
    painter.setPen(QColor(theme.text))
    headings = QRectF(layout.names_left, AXIS_HEIGHT - 22, layout.names_width + layout.evalues_width, 16)
    painter.drawText(headings, _LEFT, "Sequence")
    if layout.evalues_width:
        painter.drawText(headings, _RIGHT, "E-value")
    title = "Column of the alignment" if layout.diagram.is_along_alignment else "Position in the sequence"
    if QFontMetricsF(bold).horizontalAdvance(title) * _TEXT_SLACK > layout.axis_width:
        title = title.split()[0]
    painter.drawText(QRectF(layout.axis_left, 0, layout.axis_width, 16), Qt.AlignmentFlag.AlignCenter, title)
    painter.setFont(ruler_font())
    painter.setPen(QColor(theme.muted))
    foot = AXIS_HEIGHT - 1
    painter.drawLine(QLineF(layout.axis_left, foot, layout.axis_left + layout.axis_width, foot))
    for tick in layout.ticks():
        x = layout.x_of(tick - 0.5)
        painter.drawLine(QLineF(x, foot - 4, x, foot))
        painter.drawText(QRectF(x - 50, headings.top(), 100, 16), Qt.AlignmentFlag.AlignCenter, f"{tick:,}")
    if layout.tree and any(node.length for node in layout.tree.nodes):
        unit = 10 ** math.floor(math.log10(layout.tree.depth / 2))
        end = 1 + unit * layout.tree_width / layout.tree.depth
        painter.drawLine(QLineF(1, headings.center().y(), end, headings.center().y()))
        painter.drawText(QRectF(end + 5, headings.top(), 70, 16), _LEFT, f"{unit:g}")


def paint_lines(painter: QPainter, scene: Scene, layout: DiagramLayout, lines: range) -> None:
    """With the first of the lines at the painter's origin."""
    height = len(lines) * layout.line_height
    rows = scene.alignment.sequences.indices_of(layout.diagram.items[lines.start : lines.stop])
    painter.setPen(QColor(mix(scene.theme.paper, scene.theme.rule, 0.6)))
    places = [layout.x_of(tick - 0.5) for tick in layout.ticks()[1:]]
    painter.drawLines([QLineF(x, 0, x, height) for x in places])
    if layout.tree:
        _paint_tree(painter, scene, layout, layout.tree, lines)
    _paint_labels(painter, scene, layout, lines, rows)
    _paint_sequences(painter, scene, layout, lines, rows)
    blocks = hit_blocks(scene, layout, lines)
    _paint_blocks(painter, scene, blocks, layout.is_stranded)
    _paint_numbers(painter, scene, layout, blocks)


def _paint_tree(painter: QPainter, scene: Scene, layout: DiagramLayout, tree: TreePicture, lines: range) -> None:
    area = QRectF(0, 0, layout.names_left, len(lines) * layout.line_height)
    to_pixels = QTransform(
        layout.tree_width / tree.depth, 0, 0, layout.line_height, 1, -lines.start * layout.line_height
    )
    painter.save()
    painter.setClipRect(area, Qt.ClipOperation.IntersectClip)
    painter.setPen(QPen(QColor(scene.theme.faint), 1, Qt.PenStyle.DotLine))
    for depth, height in tree.leaf_points[lines.start : lines.stop].tolist():
        tip = to_pixels.map(QPointF(depth, height))
        painter.drawLine(QLineF(tip.x(), tip.y(), layout.names_left - 4, tip.y()))
    paint_tree(painter, tree, to_pixels, area, scene.theme)
    painter.restore()


def _evalue_text(evalue: float) -> str:
    if math.isnan(evalue):
        return ""
    if 10 <= evalue < 1e5:
        return f"{evalue:,.0f}"
    return f"{evalue:.2g}" if evalue == 0 or 0.01 <= evalue < 10 else f"{evalue:.1e}"


def _paint_labels(painter: QPainter, scene: Scene, layout: DiagramLayout, lines: range, rows: Indices) -> None:
    painter.setFont(ruler_font())
    measure = QFontMetricsF(ruler_font())
    height = layout.line_height
    for place, (line, row) in enumerate(zip(lines, rows.tolist(), strict=True)):
        if row < 0:
            continue
        box = QRectF(layout.names_left, place * height, layout.names_width + layout.evalues_width, height)
        painter.setPen(QColor(scene.theme.text))
        label = measure.elidedText(row_label(scene, row), Qt.TextElideMode.ElideMiddle, layout.names_width)
        painter.drawText(box, _LEFT, label)
        painter.setPen(QColor(scene.theme.muted))
        painter.drawText(box, _RIGHT, _evalue_text(layout.diagram.evalues[line]))
        if layout.is_stranded:
            for sign, top in (("+", box.center().y() - 15), ("−", box.center().y())):
                painter.drawText(QRectF(layout.axis_left - 23, top, 20, 15), _RIGHT, sign)


def _paint_sequences(painter: QPainter, scene: Scene, layout: DiagramLayout, lines: range, rows: Indices) -> None:
    """Along the alignment, a row's line is thin where it has gaps."""
    alignment = scene.alignment
    is_counted = counted_by_mast(alignment)
    step = math.ceil(max(1, alignment.n_columns) / _MOST_STRETCHES)
    thick, thin = [], []
    for place, (line, row) in enumerate(zip(lines, rows.tolist(), strict=True)):
        if row < 0 or not layout.diagram.lengths[line] or not alignment.n_columns:
            continue
        stretches = [(0, int(layout.diagram.lengths[line]))]
        if layout.diagram.is_along_alignment:
            is_filled = is_counted[alignment.sequences.cells[row]]
            coarse = np.logical_or.reduceat(is_filled, np.arange(0, len(is_filled), step))
            stretches = [(start * step, min(stop * step, len(is_filled))) for start, stop in runs_of(coarse)]
        y = (place + 0.5) * layout.line_height
        thick += [QLineF(layout.x_of(start), y, layout.x_of(stop), y) for start, stop in stretches]
        if len(stretches) > 1:
            thin.append(QLineF(layout.x_of(stretches[0][1]), y, layout.x_of(stretches[-1][0]), y))
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)  # At an odd resolution, lines would differ in weight.
    for strokes, colour, weight in ((thin, scene.theme.faint, 1), (thick, scene.theme.muted, 2)):
        painter.setPen(QPen(QColor(colour), weight, c=Qt.PenCapStyle.FlatCap))
        painter.drawLines(strokes)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)


def _fill_of(scene: Scene, hit: Hit) -> int:
    colour = scene.motif_colour(hit.motif)
    return mix(scene.theme.paper, colour, _DOUBTFUL_STRENGTH) if hit.flags & (DIFFERS | WEAK) else colour


def _paint_blocks(painter: QPainter, scene: Scene, blocks: list[HitBlock], is_stranded: bool) -> None:
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    by_fill = defaultdict(list)
    for block in blocks:
        by_fill[_fill_of(scene, block.hit)].append(block)
    for fill, own in by_fill.items():
        painter.setBrush(QColor(fill))
        if is_stranded:
            for block in own:
                painter.drawPolygon(_pointed(block))
        else:
            painter.drawRects([block.box for block in own])
    painter.restore()


def _pointed(block: HitBlock) -> list[QPointF]:
    box = block.box
    tail, tip = (box.right(), box.left()) if block.hit.is_reverse else (box.left(), box.right())
    shoulder = tip + math.copysign(min(_POINT_WIDTH, max(0, box.width() - _POINT_WIDTH) / 2), tail - tip)
    top, bottom = box.top(), box.bottom()
    corners = [(tail, top), (shoulder, top), (tip, box.center().y()), (shoulder, bottom), (tail, bottom)]
    return [QPointF(x, y) for x, y in corners]


def _paint_numbers(painter: QPainter, scene: Scene, layout: DiagramLayout, blocks: list[HitBlock]) -> None:
    """In the block, or beside one that is too small if that place is free."""
    usual, small = number_font(10), number_font(8)
    width_of = cache(QFontMetricsF(usual).horizontalAdvance)
    taken: dict[int, list[QRectF]] = defaultdict(list)
    for box, hit in blocks:
        taken[hit.item].append(box)
    is_crowded = {item: len(boxes) * _LEAST_ROOM_BESIDE > layout.axis_width for item, boxes in taken.items()}
    for box, hit in blocks:
        text = str(hit.motif)
        needed = width_of(text) + 2
        painter.setFont(usual if box.height() >= 11 else small)
        if box.width() >= needed and box.height() >= _LEAST_NUMBERED_HEIGHT:
            painter.setPen(QColor(number_colour(_fill_of(scene, hit))))
            place: QRectF | None = box
        elif is_crowded[hit.item]:
            continue
        else:
            painter.setPen(QColor(scene.motif_colour(hit.motif)))
            place = _place_beside(box, needed + 1, layout, taken[hit.item])
        if place:
            baseline = place.center().y() + 0.365 * painter.font().pixelSize()
            width = width_of(text) * painter.font().pixelSize() / usual.pixelSize()
            painter.drawText(QPointF(place.center().x() - width / 2, baseline), text)


def _place_beside(box: QRectF, width: float, layout: DiagramLayout, taken: list[QRectF]) -> QRectF | None:
    top, height = box.top(), max(box.height(), 6)
    if not layout.is_stranded:  # The block lies across the sequence's line, which would strike the number through.
        middle = (box.center().y() // layout.line_height + 0.5) * layout.line_height
        height = _LEAST_NUMBERED_HEIGHT
        top = middle + 2 if box.center().y() > middle + 1 else middle - 2 - height
    for left in (box.right() + 0.1, box.left() - width - 0.1):
        place = QRectF(left, top, width, height)
        if layout.axis_left <= left and place.right() <= layout.width and not any(map(place.intersects, taken)):
            taken.append(place)
            return place
    return None
