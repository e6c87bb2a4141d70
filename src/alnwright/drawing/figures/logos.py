"""The logos of the motifs as a figure."""

import math
from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QPainter

from alnwright.base.wording import counted
from alnwright.drawing.colours.legend import Section
from alnwright.drawing.figures.captions import legend_strips, motif_section, title_strip
from alnwright.drawing.figures.figure import Block, Figure, Strip, Tip
from alnwright.drawing.figures.options import FigureError
from alnwright.drawing.painters.cells import CellPainter
from alnwright.drawing.painters.labels import ruler_font
from alnwright.drawing.painters.logos import paint_motif_logo
from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import MOTIF_ALPHABETS
from alnwright.motifs.summaries import MOST_OF_ONE_RUN, hit_counts, logo_shares
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import Theme

_LEFT = 40
_LETTER_WIDTH = 20
_WRAP = 50
_TOP = 8
_LOGO_HEIGHT = 96
_FOOT = 22
_MOTIF_GAP = 10
_LEAST_WIDTH = 520
_LEAST_TOLD_SHARE = 0.05


def logos_figure(scene: Scene, title: str = "") -> Figure:
    """Of the motifs that are not hidden; of a database, only those with hits. Raises FigureError."""
    overlay = scene.overlay
    if overlay is None:
        raise FigureError("There are no motifs to draw.")
    counts = hit_counts(overlay)
    is_database = len(counts) > MOST_OF_ONE_RUN
    numbers = [number for number in counts if number not in overlay.hidden and (counts[number] or not is_database)]
    logos = {
        number: logo for number in numbers if (logo := logo_shares(scene.alignment, overlay, overlay.motifs[number]))
    }
    if not logos:
        raise FigureError("There is no logo to draw: the motifs are hidden, or have no hits.")
    widest = max(len(shares) for shares, _ in logos.values())
    width = max(_LEAST_WIDTH, _LEFT + min(widest, _WRAP) * _LETTER_WIDTH)
    blocks = [Block([title_strip(title, width, scene.theme)])] if title else []
    for number, (shares, alphabet) in logos.items():
        (key,) = motif_section(scene, [number]).keys
        facts = [key.meaning, counted(counts[number], "hit")]
        if overlay.motifs[number].probabilities is None:
            facts.append("logo made from the hits")
        heading = Section("Motif", "", [key._replace(meaning=", ".join(filter(None, facts)))])
        strips = [
            Strip(
                _TOP + _LOGO_HEIGHT + _FOOT,
                partial(_paint, shares[first : first + _WRAP], first, alphabet, scene.theme),
                partial(_tips, shares[first : first + _WRAP], first, alphabet),
            )
            for first in range(0, len(shares), _WRAP)
        ]
        blocks.append(Block([*strips, Strip(_MOTIF_GAP)], list(legend_strips([heading], width, scene.theme))))
    return Figure(title or "Motif logos", width, scene.theme.paper, blocks)


def _paint(shares: Floats, first: int, alphabet: Alphabet, theme: Theme, painter: QPainter, cells: CellPainter) -> None:
    area = QRectF(_LEFT, _TOP, len(shares) * _LETTER_WIDTH, _LOGO_HEIGHT)
    paint_motif_logo(painter, shares, alphabet, area, theme)
    painter.setFont(ruler_font())
    painter.setPen(QColor(theme.muted))
    most_bits = math.log2(shares.shape[1])
    axis = area.left() - 4
    painter.drawLine(QLineF(axis, area.top(), axis, area.bottom()))
    for bits in range(int(most_bits) + 1):
        y = area.bottom() - area.height() * bits / most_bits
        painter.drawLine(QLineF(axis - 3, y, axis, y))
        painter.drawText(QPointF(axis - 13, y + 4), str(bits))
    for place in range(len(shares)):
        box = QRectF(area.left() + (place - 0.5) * _LETTER_WIDTH, area.bottom() + 2, 2 * _LETTER_WIDTH, 16)
        position = first + place + 1
        if position < 100 or position % 5 == 0:
            painter.drawText(box, Qt.AlignmentFlag.AlignCenter, str(position))
    painter.translate(11, area.center().y())
    painter.rotate(-90)
    painter.drawText(QPointF(-10, 0), "bits")


def _tips(shares: Floats, first: int, alphabet: Alphabet) -> Iterator[Tip]:
    for place, own in enumerate(shares.tolist()):
        ranked = sorted(zip(own, MOTIF_ALPHABETS[alphabet].core, strict=True), reverse=True)
        letters = ", ".join(f"{letter} {share:.0%}" for share, letter in ranked if share >= _LEAST_TOLD_SHARE)
        area = QRectF(_LEFT + place * _LETTER_WIDTH, _TOP, _LETTER_WIDTH, _LOGO_HEIGHT)
        yield Tip(area, f"Position {first + place + 1}\n{letters}")
