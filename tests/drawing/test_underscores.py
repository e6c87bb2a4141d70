import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from alnwright.drawing.figures.figure import MARGIN, Block, Figure, Strip
from alnwright.drawing.metrics import Metrics
from alnwright.drawing.painters.atlas import Atlas
from alnwright.viewing.theme import Ink, ink_number

from hits import rasterised


@pytest.mark.parametrize("size", [(8, 13), (9, 15), (12, 20), (18, 30)])
def test_the_underscore_of_a_hairpin_stands_clear_of_the_next_line(qapp, size):
    image = QImage(*size, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        inks = np.array([[ink_number(Ink(0xFFFFFF, 0))]])
        Atlas(Metrics(*size, label_pixels=11)).draw(painter, np.array([[ord("_")]], np.uint8), inks)
    is_dark = [image.pixelColor(size[0] // 2, y).lightness() < 160 for y in range(size[1])]
    assert any(is_dark[size[1] // 2 : -1])
    assert not is_dark[-1]


@pytest.mark.parametrize("kind", ["png", "svg", "pdf"])
def test_so_it_does_in_figures(qapp, tmp_path, kind):
    symbols = np.frombuffer(b"<_>", np.uint8)[np.newaxis]
    inks = np.full(symbols.shape, ink_number(Ink(None, 0)))
    figure = Figure("", 27, 0xFFFFFF, [Block([Strip(16, lambda painter, cells: cells(painter, symbols, inks))])])
    is_dark = (rasterised(figure, kind, 4, tmp_path) & 0xFF) < 160
    lowest = np.flatnonzero(is_dark.any(axis=1)).max()
    assert 10 < lowest / 4 - MARGIN < 14.5
