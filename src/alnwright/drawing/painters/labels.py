"""The names and ranges beside the cells, and the ruler above them."""

from itertools import count

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from alnwright.base.wording import printable
from alnwright.drawing.metrics import Metrics
from alnwright.drawing.painters.review_marks import paint_review_bars
from alnwright.model.alignment import STALE, Alignment
from alnwright.model.annotation.colour_names import colour_named
from alnwright.model.line_matrix import LineKind
from alnwright.model.pir_header import FIRST_RESIDUE, LAST_CHAIN
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines
from alnwright.viewing.theme import Theme, text_on

RULER_HEIGHT = 22
NAME_INDENT = 20
_TRACK_INDENT = 12
_PADDING = 10
_MOST_MEASURED = 5000
_MOST_LONGEST = 40
_LONGEST_DESCRIPTION = 48
_PROTECTED = 0x21A884
SCORE_ROOM = " (000.0)"
_RULER_STEPS = ((10, 5), (20, 10), (50, 10))
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter
_RIGHT = Qt.AlignmentFlag.AlignRight | Qt.AlignmentFlag.AlignVCenter


def name_and_range(alignment: Alignment, row: int) -> tuple[str, str]:
    """The range comes from name/start-end, or else from the row's PIR header."""
    name, span = split_name(printable(alignment.names[row]))
    if span:
        return name, f"{span.start}–{span.end}"
    header = alignment.pir_header(row)
    if header and header.has_fields:
        first, first_chain, last, last_chain = header.fields[FIRST_RESIDUE : LAST_CHAIN + 1]
        if first.strip(".") and last.strip("."):
            return name, f"{first}:{first_chain}".rstrip(":") + f" – {last}:{last_chain}".rstrip(":")
    return name, ""


def description_after_name(scene: Scene, row: int) -> str:
    """With the blank that parts it from the name. Empty if the row has none, or they are not shown."""
    text = scene.alignment.note_text("DE", scene.alignment.row_id(row)) if scene.style.descriptions else None
    if not text:
        return ""
    text = printable(" ".join(text.split()))
    return f" {text}" if len(text) <= _LONGEST_DESCRIPTION else f" {text[: _LONGEST_DESCRIPTION - 1]}…"


def names_width(scene: Scene, metrics: Metrics) -> int:
    """Enough for every name and tag. Of a large alignment, the first and the longest of a sample are measured."""
    measure = QFontMetricsF(metrics.label_font()).horizontalAdvance
    alignment = scene.alignment
    names = alignment.names[:: 1 + alignment.n_rows // _MOST_MEASURED]
    firsts = (
        "   ".join(name_and_range(alignment, row)) + description_after_name(scene, row)
        for row in range(min(alignment.n_rows, 200))
    )
    longest = sorted(names, key=len)[-_MOST_LONGEST:]
    widths = [measure(text) for text in sorted(firsts, key=len)[-_MOST_LONGEST:]]
    widths += [measure(name + "   ") for name in longest]
    widths += [measure(tag) + _TRACK_INDENT for tag in set(alignment.residue_tracks.labels)]
    widths += [measure(tag) * 1.15 for tag in alignment.column_tracks.labels]
    score_width = measure(SCORE_ROOM) if scene.scores else 0
    return round(max([70.0, *widths]) + score_width) + NAME_INDENT + _PADDING + 4


def paint_names(
    painter: QPainter,
    scene: Scene,
    lines: ShownLines,
    width: float,
    metrics: Metrics,
    spans: dict[int, str] | None = None,
) -> None:
    """`spans`, by row, take the place of the ranges."""
    paint_review_bars(painter, scene, lines, width, metrics)
    if not metrics.has_names:
        return
    theme = scene.theme
    font = metrics.label_font()
    bold = QFont(font)
    bold.setWeight(QFont.Weight.DemiBold)
    plain_measure = QFontMetricsF(font, painter.device())
    bold_measure = QFontMetricsF(bold, painter.device())
    widest = bold_measure.horizontalAdvance("W")
    for line, (line_kind, position) in enumerate(lines):
        box = QRectF(NAME_INDENT, line * metrics.height, width - NAME_INDENT - _PADDING, metrics.letter_height)
        if tag := lines.virtual_tag(line):
            _paint_virtual_tag(painter, tag, box, font, theme)
            continue
        painter.setFont(bold if line_kind is LineKind.COLUMN_TRACKS else font)
        measure = bold_measure if line_kind is LineKind.COLUMN_TRACKS else plain_measure
        name = printable(scene.alignment.matrices[line_kind].labels[position])
        span = ""
        if line_kind is LineKind.SEQUENCES:
            name, span = name_and_range(scene.alignment, position)
            span = span if spans is None else spans[position]
        elif line_kind is LineKind.RESIDUE_TRACKS:
            box.adjust(_TRACK_INDENT, 0, 0, 0)
        item = int(scene.alignment.matrices[line_kind].ids[position])
        if scene.scores and line_kind is LineKind.SEQUENCES:
            _paint_score(painter, scene, item, box)
            box.adjust(0, 0, -measure.horizontalAdvance(SCORE_ROOM), 0)
        if item in scene.marks.protected:
            painter.fillRect(QRectF(1, box.top() + 1, 3, box.height() - 2), QColor(_PROTECTED))
        if span and (spans or measure.horizontalAdvance(span) < box.width() * 0.7):
            painter.setPen(QColor(theme.muted))
            painter.drawText(box, _RIGHT, span)
            box.adjust(0, 0, -measure.horizontalAdvance(span + " "), 0)
        if spans is None and (STALE, item) in scene.alignment.flags:
            painter.setPen(QColor(theme.alarm))
            painter.setFont(font)
            painter.drawText(box, _RIGHT, "stale")
            painter.setFont(bold)
        colour = theme.text
        if len(name) * widest > box.width():
            name = measure.elidedText(name, Qt.TextElideMode.ElideMiddle, box.width())
        colour_name = scene.alignment.note_text("LO", item)
        background = colour_named(colour_name) if colour_name else None
        if background is not None:
            painter.fillRect(
                QRectF(box.left() - 2, box.top() + 1, measure.horizontalAdvance(name) + 4, box.height() - 2),
                QColor(background),
            )
            colour = text_on(background)
        painter.setPen(QColor(theme.muted if line_kind is LineKind.RESIDUE_TRACKS else colour))
        if item in scene.preview.doomed_rows:
            painter.setPen(QColor(theme.alarm))
            painter.drawLine(
                QLineF(box.left(), box.center().y(), box.left() + measure.horizontalAdvance(name), box.center().y())
            )
        painter.drawText(box, _LEFT, name)
        if line_kind is LineKind.SEQUENCES and (description := description_after_name(scene, position)):
            box.adjust(measure.horizontalAdvance(name + " "), 0, 0, 0)
            painter.setPen(QColor(theme.muted))
            painter.drawText(box, _LEFT, measure.elidedText(description[1:], Qt.TextElideMode.ElideRight, box.width()))


def _paint_virtual_tag(painter: QPainter, tag: str, box: QRectF, font: QFont, theme: Theme) -> None:
    """In italics, to tell it from a track of the file."""
    italic = QFont(font)
    italic.setItalic(True)
    painter.setFont(italic)
    painter.setPen(QColor(theme.muted))
    painter.drawText(box.adjusted(_TRACK_INDENT, 0, 0, 0), _LEFT, tag)


def _paint_score(painter: QPainter, scene: Scene, item: int, box: QRectF) -> None:
    if (score := scene.scores.by_id.get(item)) is None:
        return
    if scene.has_old_scores:
        painter.setPen(QColor(scene.theme.muted))
        painter.drawText(box, _RIGHT, f"({scene.scores.text(score)})")
    else:
        is_low = score < scene.scores.thresholds.get("GA", -np.inf)
        painter.setPen(QColor(scene.theme.alarm if is_low else scene.theme.accent))
        painter.drawText(box, _RIGHT, scene.scores.text(score))


def ruler_font() -> QFont:
    font = QFont()
    font.setPixelSize(11)
    return font


def paint_ruler(painter: QPainter, columns: Indices, metrics: Metrics, theme: Theme, hides_next: bool = False) -> None:
    """Number the columns from 1, with the first of `columns` at the painter's origin."""
    if not len(columns):
        return
    painter.setFont(ruler_font())
    measure = QFontMetricsF(painter.font())
    needed = measure.horizontalAdvance(str(columns[-1])) + 24
    steps = ((major * 10**power, minor * 10**power) for power in count() for major, minor in _RULER_STEPS)
    major, minor = next(step for step in steps if step[0] * metrics.width >= needed)
    painter.setPen(Qt.PenStyle.NoPen)
    painter.setBrush(QColor(theme.accent))
    # A wedge stands where columns are hidden.
    wedges = (np.flatnonzero(np.diff(columns) > 1) + 1).tolist()
    if hides_next:
        wedges.append(len(columns))
    for place in wedges:
        painter.drawPolygon(
            [QPointF(place * metrics.width + x, RULER_HEIGHT - y) for x, y in ((-3, 5), (4, 5), (0.5, 0))]
        )
    free_from = 0.0
    numbers = columns + 1
    for colour, length, is_ticked in ((theme.faint, 4, numbers % minor == 0), (theme.muted, 6, numbers % major == 0)):
        places = np.flatnonzero(is_ticked)
        ticks = (np.floor((places + 0.5) * metrics.width) + 0.5).tolist()
        painter.setPen(QColor(colour))
        painter.drawLines([QLineF(x, RULER_HEIGHT - length, x, RULER_HEIGHT - 1) for x in ticks])
    # The ticks that the loop ends with are the major ones, which get the numbers.
    for x, number in zip(ticks, map(str, numbers[places].tolist()), strict=True):
        reach = measure.horizontalAdvance(number) / 2
        if x - reach >= free_from:
            painter.drawText(QRectF(x - 50, 0, 100, RULER_HEIGHT - 5), Qt.AlignmentFlag.AlignCenter, number)
            free_from = x + reach + 4
