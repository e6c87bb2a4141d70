"""Motif hits, as bars in a lane under the residues that they cover. Cells too small for letters are covered instead."""

import re
from collections import defaultdict
from dataclasses import dataclass
from functools import cache
from itertools import chain, groupby
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath

from alnwright.drawing.metrics import Metrics
from alnwright.model.symbols import Cells, Indices, looked_up
from alnwright.motifs.hits import DIFFERS, WEAK, counted_by_mast
from alnwright.motifs.stacking import stack
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines
from alnwright.viewing.theme import LIGHT, Colour, luminance

_RUN = re.compile(rb"\x01+")
_LEAST_NUMBER_HEIGHT = 6.5
_SMALLEST_NUMBER = 9
_LARGEST_NUMBER = 13
_DIGIT_HEIGHT = 0.73
"""As a share of the font's size."""
_BAR_SHARE = 0.43
"""Of the lane, so that two bars fit with a line of paper between them."""
_DASH_SHARE = 0.6
_NUMBER_PADDING = 1.5
_BLEED = 0.4
"""Or a PDF viewer leaves a fringe of the bar around a number."""
_SHORTEST_LEAD = 24
"""Pixels of bar before a number, if there are any."""
_LIGHTEST_UNDER_WHITE = 0.3
_DEEPEST_NUMBERED_PILE = 4
"""In a deeper one, numbers would cut the bars to pieces."""

_Box = tuple[float, float, float, float]
"""Left, top, width and height. A screen has thousands, and plain numbers are quicker than QRectF."""
_Stretch = tuple[float, float]


def has_hit_lanes(scene: Scene) -> bool:
    """Hits that are cut off or yet to be found count too, so that the rows do not jump under a slider or an edit."""
    overlay = scene.overlay
    return overlay is not None and len(overlay.hits) + len(overlay.due) > 0


def number_font(pixels: int) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setBold(True)
    return font


def number_colour(fill: Colour) -> Colour:
    """White on all the motifs' full colours, though dark text would measure as well on some."""
    return LIGHT.paper if luminance(fill) < _LIGHTEST_UNDER_WHITE else LIGHT.text


class _Mark(NamedTuple):
    """A hit among the lines and columns that are painted."""

    line: int
    motif: int
    first: int
    stop: int
    level: int
    depth: int
    is_doubtful: bool
    tip: int
    """1 for an arrowhead at its right end, -1 for one at its left, and else 0."""


@dataclass
class _Label:
    """The numbers that are written at one place of a lane."""

    left: float
    right: float
    motifs: list[int]


def paint_hits(
    painter: QPainter, scene: Scene, lines: ShownLines, columns: Indices, symbols: Cells, metrics: Metrics
) -> None:
    """Paints nothing over letters, so with them `metrics` must have a lane."""
    if metrics.has_letters and not metrics.lane_pixels:
        return
    marks = _marks(scene, lines, columns)
    shapes = _Shapes(metrics)
    if metrics.has_letters:
        is_counted = looked_up(counted_by_mast(scene.alignment), symbols)
        for mark in marks:
            shapes.add_bar(mark, is_counted[mark.line].tobytes())
    else:
        for mark in marks:
            shapes.add_cover(mark)
    if shapes.has_room_for_numbers:
        for _, own in groupby(marks, lambda mark: mark.line):
            shapes.add_numbers(list(own))
    shapes.paint(painter, scene)


def _marks(scene: Scene, lines: ShownLines, columns: Indices) -> list[_Mark]:
    """Line by line, from left to right."""
    if scene.overlay is None:
        return []
    items = scene.alignment.sequences.ids[lines.rows]
    hits = scene.overlay.of_rows(items)
    by_id = np.argsort(items)
    own_lines = lines.sequences[by_id[np.searchsorted(items, hits["item"], sorter=by_id)]]
    starts, ends = hits["first_column"], hits["last_column"]
    firsts = np.searchsorted(columns, starts)
    stops = np.searchsorted(columns, ends, "right")
    is_in_sight = firsts < stops
    # Those out of sight are stacked too, so that a bar keeps its level as the view scrolls.
    levels, depths = stack(own_lines, starts, ends, is_in_sight)
    tips = np.zeros(len(hits), np.int64)
    if scene.alignment.alphabet.is_nucleic:
        tips[hits["is_reverse"] & (starts >= columns[0])] = -1
        tips[~hits["is_reverse"] & (ends <= columns[-1])] = 1
    is_doubtful = hits["flags"] & (DIFFERS | WEAK) > 0
    fields = (own_lines, hits["motif"], firsts, stops, levels, depths, is_doubtful, tips)
    return list(map(_Mark._make, zip(*(field[is_in_sight].tolist() for field in fields), strict=True)))


class _Shapes:
    """Gathers the shapes of each motif, which are then drawn together."""

    def __init__(self, metrics: Metrics) -> None:
        self._metrics = metrics
        self._width = metrics.width
        self._height = metrics.height
        self._hair = max(1, round(metrics.scale)) / metrics.scale
        # A hair of paper parts the marks from the letters above and below.
        self._top = metrics.letter_height + self._hair if metrics.has_letters else 0.0
        self._room = metrics.height - self._top - (self._hair if metrics.has_names else 0)
        self._font = number_font(min(_LARGEST_NUMBER, max(_SMALLEST_NUMBER, int(self._room))))
        self._number_width = cache(QFontMetricsF(self._font).horizontalAdvance)
        self._level = cache(self._top_and_thickness)
        self._boxes: dict[int, list[_Box]] = defaultdict(list)
        self._arrowheads: dict[int, QPainterPath] = defaultdict(QPainterPath)
        self._numbers: dict[int, list[tuple[str, _Box]]] = defaultdict(list)

    @property
    def has_room_for_numbers(self) -> bool:
        return self._room >= _LEAST_NUMBER_HEIGHT

    def _top_and_thickness(self, level: int, depth: int) -> tuple[float, float]:
        """Within its line, in whole device pixels while each level can have one."""
        scale = self._metrics.scale
        room = round(self._room * scale)
        thickness_if_parted = (room + 1) // depth - 1
        gap = 1 if thickness_if_parted >= max(1, min(2, room // depth)) else 0
        pitch = (room + gap) // depth or room / depth
        thickness = pitch - gap
        if self._metrics.has_letters:
            thickness = min(thickness, max(2, round(room * _BAR_SHARE)))
        return self._top + level * pitch / scale, thickness / scale

    def add_cover(self, mark: _Mark) -> None:
        top, thickness = self._level(mark.level, mark.depth)
        box = (
            mark.first * self._width,
            mark.line * self._height + top,
            (mark.stop - mark.first) * self._width,
            thickness,
        )
        self._boxes[mark.motif].append(box)

    def add_bar(self, mark: _Mark, is_counted: bytes) -> None:
        """Thick under residues, or dashed if the hit is doubtful, and thin across gaps."""
        width = self._width
        top, thickness = self._level(mark.level, mark.depth)
        top += mark.line * self._height
        boxes = self._boxes[mark.motif]
        left, right = self._shaft(mark)
        runs = [run.span() for run in _RUN.finditer(is_counted, mark.first, mark.stop)]
        edges = [mark.first, *chain.from_iterable(runs), mark.stop]
        for start, stop in zip(edges[::2], edges[1::2], strict=True):
            if start < stop:
                boxes.append((start * width, top, (stop - start) * width, min(self._hair, thickness)))
        dashes = ((place, place + _DASH_SHARE) for run in runs for place in range(*run))
        for piece in dashes if mark.is_doubtful else runs:
            begin, end = max(left, piece[0] * width), min(right, piece[1] * width)
            if begin < end:
                boxes.append((begin, top, end - begin, thickness))
        if mark.tip:
            self._add_arrowhead(mark, top, thickness)

    def _ends(self, mark: _Mark) -> _Stretch:
        """A bar stops short of the next cell, so that hits which abut can be told apart."""
        return mark.first * self._width, mark.stop * self._width - self._hair

    def _add_arrowhead(self, mark: _Mark, top: float, thickness: float) -> None:
        """Half a head, hanging from the bar, as on a primer. It stays within the hit's last cell."""
        left, right = self._ends(mark)
        point = right if mark.tip > 0 else left
        base = point - mark.tip * (self._width - self._hair)
        lane_top = mark.line * self._height + self._top
        is_lowest = mark.level > 0 and mark.level == mark.depth - 1
        edge, barb = (top + thickness, lane_top) if is_lowest else (top, lane_top + self._room)
        self._arrowheads[mark.motif].addPolygon([QPointF(point, edge), QPointF(base, edge), QPointF(base, barb)])

    def add_numbers(self, marks: list[_Mark]) -> None:
        """For those of one line. A number heads its bar, or where other bars are in the way, interrupts it."""
        labels: list[_Label] = []
        reach = -1
        for mark in marks:
            is_alone = mark.depth == 1 and mark.first > reach
            reach = max(reach, mark.stop)
            needed = self._number_width(str(mark.motif)) + 2 * _NUMBER_PADDING
            left, right = self._shaft(mark)
            right -= self._width
            if mark.depth > _DEEPEST_NUMBERED_PILE or left + needed > right:
                continue
            if is_alone:
                self._write(mark, str(mark.motif), left, needed)
            else:
                self._number_among(mark, marks, labels, (left, right), needed)

    def _write(self, mark: _Mark, text: str, left: float, width: float) -> None:
        self._numbers[mark.motif].append((text, (left, mark.line * self._height + self._top, width, self._room)))

    def _shaft(self, mark: _Mark) -> _Stretch:
        """The bar without its arrowhead."""
        left, right = self._ends(mark)
        head = self._width - self._hair
        return left + head * (mark.tip < 0), right - head * (mark.tip > 0)

    def _number_among(
        self, mark: _Mark, marks: list[_Mark], labels: list[_Label], within: _Stretch, needed: float
    ) -> None:
        """Hits on the same residues share a label, such as 1,2, in which a motif is named once."""
        shared = [label for label in labels if within[0] <= label.right and label.right <= within[1]]
        if any(mark.motif in label.motifs for label in shared):
            return
        near = [each for each in marks if each is not mark and each.first < mark.stop and mark.first <= each.stop]
        stubs = self._stubs([mark, *near], labels)
        bars = [self._ends(each) for each in near]
        # A number may cut through other bars, but spares their ends, so that none is hidden.
        ends = [edge for bar in bars for edge in ((bar[0], bar[0] + self._width), (bar[1] - self._width, bar[1]))]
        written = [(label.left - _SHORTEST_LEAD, label.right) for label in labels]
        place = _first_place(within, needed, bars + written, stubs)
        if place is None and shared:
            label = shared[-1]
            wider = needed - _NUMBER_PADDING + self._number_width(",")
            start = label.right - _NUMBER_PADDING
            later = [stretch for stretch in written if stretch[1] > label.right]
            if _first_place((start, within[1]), wider, ends + later, []) == start:
                self._write(mark, f",{mark.motif}", start - _NUMBER_PADDING, wider + _NUMBER_PADDING)
                label.right = start + wider
                label.motifs.append(mark.motif)
                return
        if place is None:
            place = _first_place(within, needed, ends + written, stubs)
        if place is not None:
            self._write(mark, str(mark.motif), place, needed)
            labels.append(_Label(place, place + needed, [mark.motif]))

    def _stubs(self, marks: list[_Mark], labels: list[_Label]) -> list[_Stretch]:
        """Where a number would follow so little of a bar that this reads as a minus: MAST's for the reverse strand."""
        stubs = [(label.right - self._hair, label.right + _SHORTEST_LEAD) for label in labels]
        for mark in marks:
            left, right = self._shaft(mark)
            stop = right + self._width / 2
            stubs.append((left, stop if mark.is_doubtful else min(stop, left + _SHORTEST_LEAD)))
        return stubs

    def paint(self, painter: QPainter, scene: Scene) -> None:
        painter.save()
        painter.setPen(Qt.PenStyle.NoPen)
        for motif, boxes in self._boxes.items():
            painter.setBrush(QColor(scene.motif_colour(motif)))
            painter.drawRects([QRectF(*box) for box in boxes])
        painter.setBrush(QColor(scene.theme.paper))
        grounds = [QRectF(*box) for numbers in self._numbers.values() for _, box in numbers]
        painter.drawRects([ground.adjusted(-_BLEED, -_BLEED, 0, 0) for ground in grounds])
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        for motif, arrowheads in self._arrowheads.items():
            painter.fillPath(arrowheads, QColor(scene.motif_colour(motif)))
        painter.setFont(self._font)
        baseline = (self._room + self._font.pixelSize() * _DIGIT_HEIGHT) / 2
        for motif, numbers in self._numbers.items():
            painter.setPen(QColor(scene.motif_colour(motif)))
            for text, (left, top, _, _) in numbers:
                painter.drawText(QPointF(left + _NUMBER_PADDING, top + baseline), text)
        painter.restore()


def _first_place(within: _Stretch, needed: float, obstacles: list[_Stretch], stubs: list[_Stretch]) -> float | None:
    """The left edge of a number that touches no obstacle, and begins inside no stub."""
    barred = [(begin - needed, end) for begin, end in obstacles] + stubs
    place = within[0]
    for begin, end in sorted(barred):
        if begin < place < end:
            place = end
    return place if place + needed <= within[1] else None
