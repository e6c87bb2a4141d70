"""A figure as strips that stand one under another, and how they fall on pages."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter, QTransform

from alnwright.base.progress import Progress, no_progress
from alnwright.drawing.figures.letters import paint_letters
from alnwright.drawing.painters.cells import CellPainter
from alnwright.viewing.theme import Colour

MARGIN = 12


class Tip(NamedTuple):
    area: QRectF
    text: str
    cells: dict[str, object] | None = None
    """For a line of cells, what the page's script needs to describe each."""


class Strip(NamedTuple):
    height: float
    paint: Callable[[QPainter, CellPainter], None] = lambda painter, cells: None
    tips: Callable[[], Iterable[Tip]] = tuple


@dataclass
class Block:
    body: list[Strip]
    head: list[Strip] = field(default_factory=list)
    """Repeated on each page that the block runs on to."""


def shrunk(strip: Strip, scale: float) -> Strip:
    """For a strip without cells."""

    def paint(painter: QPainter, cells: CellPainter) -> None:
        painter.scale(scale, scale)
        strip.paint(painter, cells)

    def tips() -> list[Tip]:
        return [tip._replace(area=QTransform.fromScale(scale, scale).mapRect(tip.area)) for tip in strip.tips()]

    return strip if scale == 1 else Strip(strip.height * scale, paint, tips)


def height_of(strips: Iterable[Strip]) -> float:
    return sum(strip.height for strip in strips)


@dataclass
class Figure:
    """A picture for export: its blocks of strips, which paint themselves only when asked."""

    title: str
    width: float
    paper: Colour
    blocks: list[Block]
    is_one_page: bool = False
    """If so, it is shrunk to fit the paper's height as well as its width."""

    @property
    def strips(self) -> list[Strip]:
        return [strip for block in self.blocks for strip in block.head + block.body]

    @property
    def size(self) -> tuple[float, float]:
        return self.width + 2 * MARGIN, height_of(self.strips) + 2 * MARGIN

    def pages(self, height: float) -> list[list[Strip]]:
        """A block that fits on a page is not divided."""
        if self.is_one_page:
            return [self.strips]
        pages: list[list[Strip]] = [[]]
        for block in self.blocks:
            whole = height_of(block.head + block.body)
            used = height_of(pages[-1])
            least = whole if whole <= height else height_of(block.head + block.body[:1])
            if used + least > height and used > height / 10:
                pages.append([])
            pages[-1] += block.head + block.body[:1]
            for strip in block.body[1:]:
                if height_of(pages[-1]) + strip.height > height:
                    pages.append([*block.head])
                pages[-1].append(strip)
        return pages


def paint_strips(
    painter: QPainter, strips: Sequence[Strip], cells: CellPainter = paint_letters, progress: Progress = no_progress
) -> None:
    top = 0.0
    for number, strip in enumerate(strips):
        progress(number / len(strips))
        painter.save()
        try:
            painter.translate(0, top)
            strip.paint(painter, cells)
        finally:
            painter.restore()
        top += strip.height
