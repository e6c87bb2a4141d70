import numpy as np
import pytest
from PySide6.QtGui import QImage, QPainter

from alnwright.drawing.metrics import Metrics
from alnwright.drawing.painters.atlas import Atlas
from alnwright.viewing.theme import Ink, ink_number


@pytest.mark.parametrize("size", [(8, 13), (9, 15), (12, 20), (18, 30)])
def test_the_underscore_of_a_hairpin_stands_clear_of_the_next_line(qapp, size):
    image = QImage(*size, QImage.Format.Format_RGB32)
    with QPainter(image) as painter:
        inks = np.array([[ink_number(Ink(0xFFFFFF, 0))]])
        Atlas(Metrics(*size, label_pixels=11)).draw(painter, np.array([[ord("_")]], np.uint8), inks)
    is_dark = [image.pixelColor(size[0] // 2, y).lightness() < 160 for y in range(size[1])]
    assert any(is_dark[size[1] // 2 : -1])
    assert not is_dark[-1]
