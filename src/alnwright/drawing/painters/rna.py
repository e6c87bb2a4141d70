"""An RNA's consensus structure in two dimensions."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QLineF, QPointF, QRectF, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QPainter, QPainterPath, QPen, QPolygonF

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.pair_support import IS_CANONICAL, N_BASES
from alnwright.drawing.colours.legend import Section
from alnwright.drawing.colours.pair_colours import pair_inks, significance_colours
from alnwright.drawing.colours.track_colours import Key
from alnwright.model.symbols import Floats, Indices
from alnwright.viewing.marked_pairs import marked_pairs, other_contacts
from alnwright.viewing.rna_layout import RnaLayout
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import Colour, Ink, Theme, ink_of, mix, text_on

BASE_RADIUS = 0.43
"""Lengths are in steps of the backbone."""
_HANDLE_RADIUS = 0.4
_LEAST_HANDLE_PIXELS = 5
_BAND_WIDTH = 1.25
_LONGEST_RUNG = 1.9
_USUAL_LEAN = 0.18
_MOST_SEARCHED_BASES = 12_000
"""Over all bows. Finding a clear way for more would be felt."""
_SMALLEST_LETTERED_PIXELS = 8
_SHARES = (0.75, 0.9, 0.97)
"""R2R's steps of conservation."""


def conservation_inks(theme: Theme) -> list[Ink]:
    """For a base that is under the first of the shares, and from each of them up."""
    deepest = 0xDCE6F5 if theme.is_dark else 0x1F2F4A
    fills = [mix(theme.paper, deepest, share) for share in (0.2, 0.68, 1)]
    return [Ink(theme.paper, theme.muted), *(Ink(fill, text_on(fill)) for fill in fills)]


def conservation_section(theme: Theme) -> Section:
    meanings = [f"under {_SHARES[0]:.0%}", *(f"from {share:.0%}" for share in _SHARES)]
    keys = [Key("G", (ink,), meaning) for ink, meaning in zip(conservation_inks(theme), meanings, strict=True)]
    return Section("Rows with the base", "", keys)


class Bond(NamedTuple):
    number: int
    """Among the marked pairs."""
    left: int
    right: int
    """Bases of the drawing."""
    colour: Colour
    is_rung: bool
    """Whether its bases face each other. If not, a bow joins them."""
    is_significant: bool
    is_outside: bool
    is_contact: bool


@dataclass(frozen=True, eq=False)
class RnaPicture:
    """All that is painted. It does not refer to the alignment, and so stays whole while that is edited."""

    layout: RnaLayout
    columns: Indices
    letters: str
    shares: Floats
    """Of all rows, those that have the letter."""
    bonds: list[Bond]
    theme: Theme
    significant_colour: Colour
    has_conservation: bool = True
    has_numbers: bool = True

    @classmethod
    def of(cls, scene: Scene, column_counts: ColumnCounts, columns: Indices, layout: RnaLayout) -> "RnaPicture":
        counts = column_counts.at(columns).standard_counts(scene.alignment.alphabet)
        bases = _commonest_bases(scene, columns, counts)
        has_base = counts.any(axis=1)
        return cls(
            layout,
            columns,
            letters="".join(np.where(has_base, np.array(list("ACGU"))[bases], "-")),
            shares=counts[np.arange(len(columns)), bases] / max(1, column_counts.n_rows),
            bonds=list(_bonds(scene, columns, layout)),
            theme=scene.theme,
            significant_colour=significance_colours(scene)[0],
        )

    def bounds(self) -> QRectF:
        bows = self.middles.values()
        points = np.vstack([self.layout.places, *(label.place for label in self.layout.labels), *bows])
        return QRectF(QPointF(*(points.min(axis=0) - 1)), QPointF(*(points.max(axis=0) + 1)))

    @cached_property
    def middles(self) -> dict[Bond, Floats]:
        """Of the bows. Those of one pseudoknot lean alike."""
        leans: dict[tuple[int, int], float] = {}
        middles: dict[Bond, Floats] = {}
        n_searches = _MOST_SEARCHED_BASES // len(self.columns)
        for bond in sorted((bond for bond in self.bonds if not bond.is_rung), key=lambda bond: bond.left):
            lean = None if bond.is_outside else leans.get((bond.left - 1, bond.right + 1))
            if lean is None and n_searches:
                n_searches -= 1
                handles = [middle for other, middle in middles.items() if other.is_outside]
                lean = self.layout.clearest_lean(bond.left, bond.right, handles if bond.is_outside else None)
            lean = lean or _USUAL_LEAN
            leans[bond.left, bond.right] = lean
            middles[bond] = self.layout.bow_middle(bond.left, bond.right, lean)
        return middles

    def base_text(self, base: int) -> str:
        return f"Column {self.columns[base] + 1:,}: {self.letters[base]} in {self.shares[base]:.0%} of the rows"


def _commonest_bases(scene: Scene, columns: Indices, counts: Floats) -> Indices:
    """Paired columns show their commonest pair, as the commonest base of each side might not pair."""
    bases = np.zeros(scene.alignment.n_columns, np.int64)
    bases[columns] = counts.argmax(axis=1)
    if support := scene.pair_support():
        kinds = support.counts.reshape(-1, N_BASES, N_BASES)[:, :4, :4]
        ranks = (2 * kinds + (IS_CANONICAL[:4, :4] & (kinds > 0))).reshape(-1, 16)  # A tie goes to bases that pair.
        has_pair = ranks.any(axis=1)
        lefts = support.lefts[has_pair]
        bases[lefts], bases[support.partners[lefts]] = np.divmod(ranks[has_pair].argmax(axis=1), 4)
    return bases[columns]


def _bonds(scene: Scene, columns: Indices, layout: RnaLayout) -> Iterator[Bond]:
    pairs = marked_pairs(scene)
    inks = pair_inks(scene, pairs.ends[:, 0], pairs.tracks).tolist()
    _, outside = significance_colours(scene)
    kinds = np.stack([pairs.is_significant, pairs.is_outside, other_contacts(scene, pairs)], axis=1).tolist()
    for number, (left, right) in enumerate(np.searchsorted(columns, pairs.ends).tolist()):
        is_significant, is_outside, is_contact = kinds[number]
        is_near = right - left > 2 and np.hypot(*(layout.places[left] - layout.places[right])) < _LONGEST_RUNG
        is_rung = bool(layout.partners[left] == right or is_near) and not is_outside
        colour = outside if is_outside else ink_of(inks[number]).background or 0
        yield Bond(number, left, right, colour, is_rung, is_significant, is_outside, is_contact)


def _pen(colour: Colour, width: float, style: Qt.PenStyle = Qt.PenStyle.SolidLine) -> QPen:
    return QPen(QColor(colour), width, style, Qt.PenCapStyle.RoundCap, Qt.PenJoinStyle.RoundJoin)


def handle_radius(unit: float) -> float:
    """In pixels."""
    return max(_LEAST_HANDLE_PIXELS, _HANDLE_RADIUS * unit)


class RnaPainter:
    """Paints a picture with `unit` pixels to a step, and its origin at the painter's."""

    def __init__(self, painter: QPainter, picture: RnaPicture, unit: float) -> None:
        self._painter = painter
        self._picture = picture
        self._theme = picture.theme
        self._unit = unit

    @cached_property
    def _points(self) -> list[QPointF]:
        return [QPointF(x, y) for x, y in (self._picture.layout.places * self._unit).tolist()]

    def paint(self, area: QRectF | None = None) -> None:
        """Bases outside the `area` are spared."""
        self._painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._paint_bands()
        self._painter.setPen(_pen(self._theme.faint, max(0.7, 0.07 * self._unit)))
        self._painter.drawLines([QLineF(*ends) for ends in zip(self._points, self._points[1:], strict=False)])
        for bond in self._picture.bonds:
            self._paint_bond(bond)
        self._paint_bases(area)
        self._paint_labels()

    def _paint_bands(self) -> None:
        """A helix lies on a band of its colour, and so does each strand of a pseudoknot."""
        points = self._points
        bonds = [bond for bond in self._picture.bonds if not bond.is_outside and not bond.is_contact]
        by_ends = {(bond.left, bond.right): bond for bond in bonds}
        for bond in sorted(bonds, key=lambda bond: bond.is_rung):
            inner = by_ends.get((bond.left + 1, bond.right - 1), bond)
            if inner.colour != bond.colour or inner.is_rung != bond.is_rung:
                inner = bond
            is_deep = text_on(bond.colour) != text_on(self._theme.paper)
            colour = mix(self._theme.paper, bond.colour, 0.35 if is_deep else 0.75)
            corners = [points[base] for base in (bond.left, inner.left, inner.right, bond.right)]
            self._painter.setPen(_pen(colour, _BAND_WIDTH * self._unit))
            self._painter.setBrush(QColor(colour))
            if bond.is_rung:
                self._painter.drawPolygon(QPolygonF(corners))
            else:
                nudge = QPointF(0.01, 0)  # A line of no length is not drawn.
                self._painter.drawLines([QLineF(corners[at], corners[at + 1] + nudge) for at in (0, 2)])

    def _paint_bond(self, bond: Bond, emphasis: float = 1) -> None:
        unit = self._unit
        start, stop = self._points[bond.left], self._points[bond.right]
        if bond.is_outside:
            pen = _pen(bond.colour, max(1, 0.06 * unit) * emphasis, Qt.PenStyle.DashLine)
        elif bond.is_significant:
            pen = _pen(self._picture.significant_colour, max(1.2, (0.4 if bond.is_rung else 0.11) * unit))
        else:
            colour = mix(bond.colour, self._theme.text, 0.55 if bond.is_rung else 0.15)
            pen = _pen(colour, max(0.7, (0.08 if bond.is_rung else 0.05) * unit))
        if bond.is_contact:
            pen.setStyle(Qt.PenStyle.DotLine)
        path = QPainterPath(start)
        if bond.is_rung:
            path.lineTo(stop)
        else:
            path.quadTo(QPointF(*self._picture.middles[bond]) * (2 * unit) - (start + stop) / 2, stop)
        self._painter.strokePath(path, pen)

    def _set_font(self, pixels: float, weight: QFont.Weight) -> None:
        font = QFont()
        font.setPixelSize(round(pixels))
        font.setWeight(weight)
        font.setHintingPreference(QFont.HintingPreference.PreferNoHinting)
        self._painter.setFont(font)
        self._measures = QFontMetricsF(font)

    def _write(self, middle: QPointF, text: str, colour: Colour) -> None:
        self._painter.setPen(QColor(colour))
        offset = QPointF(-self._measures.horizontalAdvance(text), self._measures.capHeight()) / 2
        self._painter.drawText(middle + offset, text)

    def _paint_bases(self, area: QRectF | None) -> None:
        picture = self._picture
        theme = self._theme
        radius = BASE_RADIUS * self._unit
        is_lettered = self._unit >= _SMALLEST_LETTERED_PIXELS
        inks = conservation_inks(theme) if picture.has_conservation else [Ink(theme.paper, theme.text)] * 4
        rim = _pen(theme.faint, max(0.5, 0.04 * self._unit))
        levels = np.searchsorted(_SHARES, picture.shares + 1e-6).tolist()
        self._set_font(max(6, 0.62 * self._unit), QFont.Weight.DemiBold)
        for point, letter, level in zip(self._points, picture.letters, levels, strict=True):
            if area is None or area.contains(point):
                self._painter.setPen(rim)
                self._painter.setBrush(QColor(inks[level].background or 0))
                self._painter.drawEllipse(point, radius, radius)
                if is_lettered:
                    self._write(point, letter, inks[level].text)

    def _paint_labels(self) -> None:
        unit = self._unit
        five, three, *numbered = self._picture.layout.labels
        pixels = max(11, 0.8 * unit)
        self._set_font(pixels, QFont.Weight.DemiBold)
        for label, text in ((five, "5′"), (three, "3′")):
            base = self._points[label.base]
            towards = QLineF(base, QPointF(*label.place) * unit)
            towards.setLength(BASE_RADIUS * unit + 0.85 * pixels)
            self._write(towards.p2(), text, self._theme.text)
        if not self._picture.has_numbers or unit < _SMALLEST_LETTERED_PIXELS:
            return
        self._set_font(max(7, 0.5 * unit), QFont.Weight.Normal)
        for label in numbered:
            towards = QLineF(self._points[label.base], QPointF(*label.place) * unit)
            self._painter.setPen(_pen(self._theme.faint, max(0.7, 0.05 * unit)))
            self._painter.drawLine(towards.pointAt(0.33), towards.pointAt(0.55))
            self._write(towards.p2(), str(self._picture.columns[label.base] + 1), self._theme.muted)

    def paint_handle(self, bond: Bond, is_pointed: bool) -> None:
        """The button that pairs a significant pair outside the structure."""
        if is_pointed:
            self._paint_bond(bond, emphasis=2)
        middle = QPointF(*self._picture.middles[bond]) * self._unit
        radius = handle_radius(self._unit)
        ground, ink = (bond.colour, self._theme.paper) if is_pointed else (self._theme.paper, bond.colour)
        self._painter.setPen(_pen(bond.colour, 1))
        self._painter.setBrush(QColor(ground))
        self._painter.drawEllipse(middle, radius, radius)
        self._painter.setPen(_pen(ink, max(1.2, radius / 4)))
        for arm in (QPointF(radius / 2, 0), QPointF(0, radius / 2)):
            self._painter.drawLine(middle - arm, middle + arm)

    def paint_ring(self, base: int, is_faint: bool = False) -> None:
        radius = max(4, 0.62 * self._unit)
        self._painter.setPen(_pen(self._theme.accent, 1.2 if is_faint else 2.4))
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        self._painter.drawEllipse(QPointF(*self._picture.layout.places[base]) * self._unit, radius, radius)
