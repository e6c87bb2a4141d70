"""Motif hits, drawn over the residues that they cover."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter, QPainterPath, QPen

from alnwright.drawing.metrics import Metrics
from alnwright.model.symbols import Cells, Indices, looked_up
from alnwright.motifs.hits import DIFFERS, WEAK, counted_by_mast
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines

_NARROWEST_ROOMY_CELL = 9
"""In narrower cells, a frame's sides would cover part of the first and last letters."""
_RUN = re.compile(rb"\x01+")


@dataclass
class _Marks:
    """Those of one colour and kind of line, which are drawn together."""

    frames: list[tuple[float, float, float]] = field(default_factory=list)
    """The left, top and width of each. A screen has a thousand, and plain numbers are quicker than QRectF."""
    links: list[QLineF] = field(default_factory=list)
    arrowheads: QPainterPath = field(default_factory=QPainterPath)


def paint_hits(
    painter: QPainter, scene: Scene, lines: ShownLines, columns: Indices, symbols: Cells, metrics: Metrics
) -> None:
    """Frame each run of a hit's residues, join the runs across gaps, and show the strand by an arrowhead."""
    if scene.overlay is None:
        return
    items = scene.alignment.sequences.ids[lines.rows]
    hits = scene.overlay.of_rows(items)
    hits = hits[(hits["first_column"] <= columns[-1]) & (hits["last_column"] >= columns[0])]
    line_of = dict(zip(items.tolist(), lines.sequences.tolist(), strict=True))
    firsts = np.searchsorted(columns, hits["first_column"])
    stops = np.searchsorted(columns, hits["last_column"], "right")
    is_counted = looked_up(counted_by_mast(scene.alignment), symbols)
    has_letters = metrics.has_letters
    width, height = metrics.width, metrics.height
    groups: dict[tuple[int, bool], _Marks] = defaultdict(_Marks)
    fields = hits[["item", "motif", "is_reverse", "flags", "first_column", "last_column"]].tolist()
    for (item, motif, is_reverse, flags, start, end), first, stop in zip(
        fields, firsts.tolist(), stops.tolist(), strict=True
    ):
        marks = groups[motif, bool(flags & (DIFFERS | WEAK))]
        line = line_of[item]
        top = line * height
        if not has_letters:
            marks.frames.append((first * width, top, (stop - first) * width))
            continue
        middle = top + height / 2
        reached = first
        for run in _RUN.finditer(is_counted[line].tobytes(), first, stop):
            run_start, run_stop = run.span()
            marks.frames.append((run_start * width, top, (run_stop - run_start) * width))
            if reached < run_start:
                marks.links.append(QLineF(reached * width, middle, run_start * width, middle))
            reached = run_stop
        if reached < stop:
            marks.links.append(QLineF(reached * width, middle, stop * width, middle))
        is_tip_in_sight = start >= columns[0] if is_reverse else end <= columns[-1]
        if is_tip_in_sight:
            base, tip = (first * width, -0.42) if is_reverse else (stop * width, 0.42)
            corners = [(base, top), (base + tip * width, middle), (base, top + height - 1)]
            marks.arrowheads.addPolygon([QPointF(*corner) for corner in corners])
    for (motif, is_doubtful), marks in groups.items():
        _paint_marks(painter, marks, QColor(scene.motif_colour(motif)), QColor(scene.theme.paper), is_doubtful, metrics)


def _paint_marks(
    painter: QPainter, marks: _Marks, colour: QColor, paper: QColor, is_doubtful: bool, metrics: Metrics
) -> None:
    height = metrics.height
    if not metrics.has_letters:
        painter.setPen(Qt.PenStyle.NoPen)
        painter.setBrush(colour)
        painter.drawRects([QRectF(left, top, width, height) for left, top, width in marks.frames])
        return
    weight = max(1, round(metrics.height / 17))
    is_tight = metrics.width < _NARROWEST_ROOMY_CELL
    frames = [(left - weight, top, width + weight) for left, top, width in marks.frames] if is_tight else marks.frames
    frame_height = height - 2 * weight
    inset = 0 if is_tight else weight
    painter.setBrush(Qt.BrushStyle.NoBrush)
    # A line of paper under each frame keeps it apart from residue colours of any shade.
    painter.setPen(QPen(paper, weight))
    painter.drawRects(
        [QRectF(left + inset, top + weight, width - 2 * inset, frame_height) for left, top, width in frames]
    )
    style = Qt.PenStyle.DashLine if is_doubtful else Qt.PenStyle.SolidLine
    painter.setPen(QPen(colour, weight, style, Qt.PenCapStyle.FlatCap, Qt.PenJoinStyle.MiterJoin))
    painter.drawRects([QRectF(left, top, width, frame_height) for left, top, width in frames])
    painter.drawLines(marks.links)
    if not is_doubtful:
        drop = frame_height - weight
        painter.drawLines([QLineF(left, top + drop, left + width, top + drop) for left, top, width in frames])
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
    painter.fillPath(marks.arrowheads, colour)
    painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
