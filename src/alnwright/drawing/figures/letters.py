"""Cells as real text over merged runs of colour, where the window uses tiles."""

from collections import defaultdict
from collections.abc import Iterator

import numpy as np
from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from alnwright.drawing.colours.track_colours import InkNumbers
from alnwright.drawing.metrics import Metrics
from alnwright.drawing.painters.cells import CellPainter
from alnwright.model.symbols import Cells, Indices
from alnwright.viewing.theme import Colour, ink_of

CELLS = Metrics(9, 16, label_pixels=11)
LETTER_PIXELS = 13
"""Letters nearly fill their cells, so that a PDF reader takes a row for one word."""
_NO_COLOUR = -1
_UNDERSCORE_LIFT = 2.5
_SHOWN = {code: chr(code) if chr(code).isprintable() else "?" for code in range(1, 256)} | {0: " "}


def letter_font() -> QFont:
    font = CELLS.letter_font()
    font.setPixelSize(LETTER_PIXELS)
    font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
    font.setKerning(False)
    # Letters that are spaced out are never joined into ligatures.
    font.setLetterSpacing(QFont.SpacingType.AbsoluteSpacing, CELLS.width - QFontMetricsF(font).horizontalAdvance("M"))
    return font


def letter_origin(font: QFont) -> QPointF:
    """Within its cell."""
    return QPointF(font.letterSpacing() / 2, round((CELLS.height + QFontMetricsF(font).capHeight()) / 2, 1))


def _runs(colours: Indices) -> Iterator[tuple[int, int, int, Colour]]:
    """The line, first place, length and colour of each."""
    begins = np.ones(colours.shape, np.bool_)
    begins[:, 1:] = colours[:, 1:] != colours[:, :-1]
    lines, firsts = np.nonzero(begins)
    lengths = np.diff(np.flatnonzero(begins), append=begins.size)
    return zip(lines.tolist(), firsts.tolist(), lengths.tolist(), colours[begins].tolist(), strict=True)


def _colours(inks: InkNumbers, of_text: bool) -> Indices:
    used, places = np.unique(inks, return_inverse=True)
    colours = [ink.text if of_text else ink.background for ink in map(ink_of, used.tolist())]
    return np.array([_NO_COLOUR if colour is None else colour for colour in colours])[places.reshape(inks.shape)]


def grounds(inks: InkNumbers) -> dict[Colour, list[tuple[int, int, int]]]:
    """For each background colour, the line, first place and length of its runs."""
    found = defaultdict(list)
    for line, first, length, colour in _runs(_colours(inks, of_text=False)):
        if colour != _NO_COLOUR:
            found[colour].append((line, first, length))
    return found


def words(symbols: Cells, inks: InkNumbers) -> Iterator[tuple[int, int, str, Colour]]:
    """In reading order, the line, first place, text and colour of each run of one colour and one baseline."""
    texts = [line.tobytes().decode("latin-1").translate(_SHOWN) for line in symbols]
    for line, first, length, key in _runs(2 * _colours(inks, of_text=True) + (symbols == ord("_"))):
        yield line, first, texts[line][first : first + length], key // 2


def lift_of(word: str) -> float:
    """Fonts hang the underscore so low that the next line would cover it."""
    return _UNDERSCORE_LIFT if word.startswith("_") else 0


def paint_letters(painter: QPainter, symbols: Cells, inks: InkNumbers) -> None:
    width = CELLS.width
    height = CELLS.height
    font = letter_font()
    painter.setPen(Qt.PenStyle.NoPen)
    for colour, runs in grounds(inks).items():
        painter.setBrush(QColor(colour))
        painter.drawRects(
            [QRectF(first * width, line * height, length * width, height) for line, first, length in runs]
        )
    painter.setFont(font)
    left, baseline = letter_origin(font).x(), letter_origin(font).y()
    for line, first, text, colour in words(symbols, inks):
        painter.setPen(QColor(colour))
        painter.drawText(QPointF(left + first * width, baseline + line * height - lift_of(text)), text)


def spaced_out(cells: CellPainter, metrics: Metrics) -> CellPainter:
    """Leaves the lane of `metrics` free under each line."""

    def paint(painter: QPainter, symbols: Cells, inks: InkNumbers) -> None:
        painter.save()
        for line in range(len(symbols)):
            cells(painter, symbols[line : line + 1], inks[line : line + 1])
            painter.translate(0, metrics.height)
        painter.restore()

    return paint if metrics.lane_pixels else cells
