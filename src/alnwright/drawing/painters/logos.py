"""Sequence logos."""

from functools import lru_cache

import numpy as np
from PySide6.QtCore import QRectF, Qt
from PySide6.QtGui import QColor, QFont, QPainter, QPainterPath, QTransform

from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import MOTIF_ALPHABETS
from alnwright.viewing.scheme_files import scheme_for
from alnwright.viewing.theme import Theme, mix

_THINNEST_PIXELS = 0.7
_MEME_COLOURS = {"A": 0xCC0000, "C": 0x0000CC, "G": 0xFFB300, "T": 0x008000, "U": 0x008000}


def logo_heights(probabilities: Floats) -> Floats:
    """Shape (columns, letters): each letter's share of its column's information, where 1 is the most possible."""
    entropy = -(probabilities * np.log(np.where(probabilities > 0, probabilities, 1))).sum(axis=1, keepdims=True)
    return np.asarray(probabilities * np.clip(1 - entropy / np.log(probabilities.shape[1]), 0, 1))


@lru_cache(maxsize=64)
def _outline(letter: str) -> QPainterPath:
    """Stretched to fill the unit square; an I keeps some room beside it."""
    font = QFont()
    path = QPainterPath()
    font.setPixelSize(100)
    font.setBold(True)
    path.addText(0, 0, font, letter)
    box = path.boundingRect()
    spare = max(0.0, 50 - box.width()) / 2
    box.adjust(-spare, 0, spare, 0)
    return QTransform().scale(1 / box.width(), 1 / max(1.0, box.height())).translate(-box.left(), -box.top()).map(path)


def paint_logo(painter: QPainter, heights: Floats, alphabet: Alphabet, area: QRectF, theme: Theme) -> None:
    """In the colours that the cells usually have."""
    letters = MOTIF_ALPHABETS[alphabet].core
    colours = {letter: group.colour for group in scheme_for(alphabet).groups for letter in group.letters}
    brushes = [QColor(mix(colours[letter], theme.text, 0 if theme.is_dark else 0.22)) for letter in letters]
    _paint_stacks(painter, heights, letters, brushes, area)


def paint_motif_logo(painter: QPainter, shares: Floats, alphabet: Alphabet, area: QRectF, theme: Theme) -> None:
    """Bases have MEME's colours, by which motifs are known."""
    if not alphabet.is_nucleic:
        paint_logo(painter, logo_heights(shares), alphabet, area, theme)
        return
    letters = MOTIF_ALPHABETS[alphabet].core
    brushes = [QColor(mix(_MEME_COLOURS[letter], 0xFFFFFF, 0.35 if theme.is_dark else 0)) for letter in letters]
    _paint_stacks(painter, logo_heights(shares), letters, brushes, area)


def _paint_stacks(painter: QPainter, heights: Floats, letters: str, brushes: list[QColor], area: QRectF) -> None:
    width = area.width() / max(1, len(heights))
    pixels = heights * area.height()
    order = np.argsort(pixels, axis=1)
    sizes = np.take_along_axis(pixels, order, axis=1)
    tops = area.bottom() - np.cumsum(sizes, axis=1)
    painter.save()
    painter.setRenderHint(QPainter.RenderHint.Antialiasing)
    painter.setPen(Qt.PenStyle.NoPen)
    base = painter.transform()
    for column, rank in np.argwhere(sizes >= _THINNEST_PIXELS).tolist():
        place = QTransform(width * 0.94, 0, 0, sizes[column, rank], area.left() + column * width, tops[column, rank])
        painter.setTransform(place * base)
        if width < 4:
            painter.fillRect(QRectF(0, 0, 1.06, 1), brushes[order[column, rank]])
        else:
            painter.fillPath(_outline(letters[order[column, rank]]), brushes[order[column, rank]])
    painter.restore()
