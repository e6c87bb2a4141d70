"""Paints a rectangle of an alignment: track bands, cartoons, cells and motif hits."""

import time
from collections.abc import Callable
from contextlib import suppress

import numpy as np
from PySide6.QtCore import QLineF, Qt
from PySide6.QtGui import QColor, QPainter, QPen

from alnwright.analysis.search import SlowPatternError
from alnwright.drawing.colours.shading import shade
from alnwright.drawing.colours.track_colours import InkNumbers
from alnwright.drawing.metrics import Metrics
from alnwright.drawing.painters.atlas import atlas_for
from alnwright.drawing.painters.cartoons import paint_cartoon
from alnwright.drawing.painters.hit_marks import paint_hits
from alnwright.drawing.painters.review_marks import paint_review_marks
from alnwright.drawing.painters.structure_marks import paint_structure_marks
from alnwright.model.annotation.track_kinds import PROTEIN_SS, track_kind_for
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Cells, Indices, runs_of
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines
from alnwright.viewing.theme import mix

CellPainter = Callable[[QPainter, Cells, InkNumbers], None]

_MARKER = QColor(255, 221, 0, 110)
_SEARCH_SECONDS = 0.2


def paint_cells(
    painter: QPainter,
    scene: Scene,
    lines: ShownLines,
    columns: Indices,
    metrics: Metrics,
    cells: CellPainter | None = None,
) -> None:
    """Paint over the paper, with the first of the lines and columns at the painter's origin."""
    paint_shaded(painter, scene, lines, columns, metrics, *shaded(scene, lines, columns, metrics), cells)


def _has_cartoons(scene: Scene, metrics: Metrics) -> bool:
    return scene.style.cartoons and metrics.has_names and metrics.width >= 2


def shaded(scene: Scene, lines: ShownLines, columns: Indices, metrics: Metrics) -> tuple[Cells, InkNumbers]:
    return shade(scene, lines, columns, _has_cartoons(scene, metrics))


def paint_shaded(
    painter: QPainter,
    scene: Scene,
    lines: ShownLines,
    columns: Indices,
    metrics: Metrics,
    symbols: Cells,
    inks: InkNumbers,
    cells: CellPainter | None = None,
) -> None:
    if not len(columns):
        return
    cartoons = _has_cartoons(scene, metrics)
    painter.save()
    painter.setClipRect(metrics.rect(0, 0, *symbols.shape).adjusted(0, 0, 1, 0), Qt.ClipOperation.IntersectClip)
    band = QColor(scene.theme.band)
    strip = metrics.rect(0, 0, 1, symbols.shape[1])
    for line in np.flatnonzero(lines.line_kinds != LineKind.SEQUENCES).tolist():
        tag, track = scene.label_and_cells(lines, line)
        painter.fillRect(strip.translated(0, line * metrics.height), band)
        if cartoons and track_kind_for(tag, scene.alignment.alphabet) is PROTEIN_SS:
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, True)
            paint_cartoon(painter, track, line, columns, metrics, scene.theme)
            painter.setRenderHint(QPainter.RenderHint.Antialiasing, False)
    draw_cells = cells or atlas_for(metrics).draw
    draw_cells(painter, symbols, inks)
    if scene.overlay:
        paint_hits(painter, scene, lines, columns, symbols, metrics)
    _paint_matches(painter, scene, lines, columns, metrics)
    paint_structure_marks(painter, scene, lines, columns, metrics)
    paint_review_marks(painter, scene, lines, columns, metrics)
    _paint_moved(painter, scene, lines, columns, metrics)
    _paint_doomed(painter, scene, lines, columns, metrics)
    painter.setPen(QColor(scene.theme.accent))
    for place in (np.flatnonzero(np.diff(columns) > 1) + 1).tolist():
        painter.drawLine(QLineF(place * metrics.width, 0, place * metrics.width, len(lines) * metrics.height))
    painter.restore()


def _paint_doomed(painter: QPainter, scene: Scene, lines: ShownLines, columns: Indices, metrics: Metrics) -> None:
    """Fade what a filter is about to remove."""
    if not scene.preview.doomed_rows and not len(scene.preview.doomed_columns):
        return
    veil = QColor(mix(scene.theme.paper, scene.theme.alarm, 0.22))
    veil.setAlpha(195)
    for first, stop in runs_of(np.isin(columns, scene.preview.doomed_columns)):
        painter.fillRect(metrics.rect(0, first, len(lines), stop - first), veil)
    for line, (line_kind, position) in enumerate(lines):
        matrix = scene.alignment.matrices[line_kind]
        row_ids = matrix.ids if line_kind is LineKind.SEQUENCES else matrix.owners
        if int(row_ids[position]) in scene.preview.doomed_rows:
            painter.fillRect(metrics.rect(line, 0, 1, len(columns)), veil)


def _paint_moved(painter: QPainter, scene: Scene, lines: ShownLines, columns: Indices, metrics: Metrics) -> None:
    if not scene.preview.moved:
        return
    for line, row in zip(lines.sequences.tolist(), lines.rows.tolist(), strict=True):
        moved = scene.preview.moved.get(scene.alignment.row_id(row))
        if moved is not None:
            for first, stop in runs_of(np.isin(columns, moved)):
                box = metrics.rect(line, first, 1, stop - first)
                if metrics.lane_pixels:  # An underline would pass for a hit.
                    box.setHeight(metrics.letter_height)
                    painter.setPen(QPen(QColor(scene.theme.text), 1))
                    painter.setBrush(Qt.BrushStyle.NoBrush)
                    painter.drawRect(box.adjusted(0, 0, -1, -1))
                else:
                    colour = scene.theme.text if scene.overlay else scene.theme.alarm
                    painter.fillRect(box.adjusted(0, 0.82 * metrics.height, 0, 0), QColor(colour))


def _paint_matches(painter: QPainter, scene: Scene, lines: ShownLines, columns: Indices, metrics: Metrics) -> None:
    if scene.marks.pattern is None or scene.marks.pattern.is_too_slow:
        return
    painter.setPen(QPen(QColor(scene.theme.text), 1, Qt.PenStyle.DotLine))
    painter.setBrush(_MARKER)
    deadline = time.monotonic() + _SEARCH_SECONDS
    with suppress(SlowPatternError):
        for line, row in zip(lines.sequences.tolist(), lines.rows.tolist(), strict=True):
            for match in scene.marks.pattern.matches_in_row(scene.alignment, row, deadline):
                first, stop = np.searchsorted(columns, [match.start, match.stop]).tolist()
                if first < stop:
                    painter.drawRect(metrics.rect(line, first, 1, stop - first).adjusted(0, 0, -1, -1))
