"""A figure's title and legend."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter

from alnwright.base.wording import printable
from alnwright.drawing.colours.legend import Section, residue_section, track_sections
from alnwright.drawing.colours.track_colours import Key
from alnwright.drawing.figures.figure import Strip
from alnwright.drawing.figures.letters import CELLS, letter_font, letter_origin
from alnwright.drawing.painters.cells import CellPainter
from alnwright.drawing.painters.hit_marks import number_colour
from alnwright.drawing.painters.labels import ruler_font
from alnwright.motifs.summaries import motif_names
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import Ink, Theme

SLACK = 1.06
"""Text is a little wider on some devices, and in the fonts that stand in for ours."""
LEGEND_LINE_HEIGHT = 20
_KEY_GAP = 12


def _bold(pixels: int) -> QFont:
    font = QFont()
    font.setPixelSize(pixels)
    font.setWeight(QFont.Weight.DemiBold)
    return font


def title_strip(title: str, width: float, theme: Theme) -> Strip:
    font = _bold(16)
    text = printable(title)
    flags = int(Qt.TextFlag.TextWordWrap)
    height = QFontMetricsF(font).boundingRect(QRectF(0, 0, width / SLACK, 0), flags, text).height() + 6

    def paint(painter: QPainter, cells: CellPainter) -> None:
        painter.setFont(font)
        painter.setPen(QColor(theme.text))
        painter.drawText(QRectF(0, 0, width, height), flags, text)

    return Strip(round(height), paint)


def motif_section(scene: Scene, numbers: list[int]) -> Section:
    keys = []
    motifs = scene.overlay.motifs if scene.overlay else {}
    for number in filter(motifs.__contains__, numbers):
        colour = scene.motif_colour(number)
        digits = str(number)
        keys.append(Key(digits, (Ink(colour, number_colour(colour)),) * len(digits), motif_names(motifs[number])))
    return Section("Motifs", "", keys)


def alignment_sections(scene: Scene, tags: list[str], motifs: list[int]) -> list[Section]:
    residues = residue_section(scene)
    if residues.remark:
        residues = residues._replace(keys=[*residues.keys, Key("", (), f"({residues.remark})")])
    return [residues, *track_sections(scene, tags), motif_section(scene, motifs)]


def legend_strips(sections: list[Section], width: float, theme: Theme) -> Iterator[Strip]:
    """Tracks without colours, such as a consensus, need no key."""
    measure = QFontMetricsF(ruler_font()).horizontalAdvance
    sections = [each for each in sections if any(ink.background is not None for key in each.keys for ink in key.inks)]
    measure_title = QFontMetricsF(_bold(11)).horizontalAdvance
    indent = _KEY_GAP + max((measure_title(each.title) * SLACK for each in sections), default=0)
    for title, _, keys in sections:
        lines: list[list[tuple[float, Key]]] = [[]]
        left = indent
        for key in keys:
            needed = len(key.symbols) * CELLS.width + measure(" " + key.meaning) * SLACK
            if left + needed > width and lines[-1]:
                lines.append([])
                left = indent
            lines[-1].append((round(left), key))
            left += needed + (_KEY_GAP if key.meaning else 0)
        for index, line in enumerate(lines):
            yield Strip(LEGEND_LINE_HEIGHT, partial(_paint_keys, "" if index else title, line, theme))


def _paint_keys(title: str, keys: list[tuple[float, Key]], theme: Theme, painter: QPainter, cells: CellPainter) -> None:
    origin = letter_origin(letter_font())
    painter.setFont(_bold(11))
    painter.setPen(QColor(theme.text))
    painter.drawText(QPointF(0, origin.y()), printable(title))
    for left, key in keys:
        painter.setFont(letter_font())
        for place, (symbol, ink) in enumerate(zip(key.symbols, key.inks, strict=True)):
            box = CELLS.rect(0, place).translated(left, 0)
            if ink.background is not None:
                painter.fillRect(box, QColor(ink.background))
            painter.setPen(QColor(ink.text))
            painter.drawText(box.topLeft() + origin, symbol)
        painter.setFont(ruler_font())
        painter.setPen(QColor(theme.muted))
        painter.drawText(QPointF(left + len(key.symbols) * CELLS.width + 4, origin.y()), printable(key.meaning))
