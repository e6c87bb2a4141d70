"""Paints a structure: its raster in colour, and over that the gaps and the cursor."""

import math
from functools import cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray
from PySide6.QtCore import QLineF, QPointF, QRectF, QSize, Qt
from PySide6.QtGui import QColor, QFont, QFontMetricsF, QImage, QPainter, QPen

from alnwright.analysis.structures.gap_sites import GapSite
from alnwright.drawing.colours.backbone_colours import site_colour
from alnwright.model.symbols import Floats
from alnwright.viewing.structure.camera import Camera
from alnwright.viewing.structure.model import RowStructure, site_tag
from alnwright.viewing.structure.raster import FULL_LIGHT, N_DEPTHS, N_LIGHTS, Raster
from alnwright.viewing.theme import Colour, Theme, channels, text_on

_THICKEST_HAZE = 0.74
_HIDDEN_BEHIND = 3.0
"""In ångström. A mark so far behind a surface is drawn faintly, but is still drawn."""
_FAINT = 0.5
_TAG_DISTANCES = (14, 30, 52, 80)
_TAG_ANGLES = np.radians([0, 50, -50, 110, -110, 180]).tolist()
_FEWEST_TAGS, _MOST_TAGS = 5, 16
_TAGS_PER_SCALE = 2
"""A structure that is seen from afar would vanish under as many tags as one seen from close by can bear."""


def _packed(alphas: Floats | float, colours: Floats) -> NDArray[np.uint32]:
    red, green, blue = np.moveaxis(colours.astype(np.uint32), -1, 0)
    return np.asarray(np.asarray(alphas).astype(np.uint32) << 24 | red << 16 | green << 8 | blue)


@cache
def _veils(paper: Colour) -> NDArray[np.uint32]:
    """For each shade, the premultiplied colour that shadows, lights and hazes whatever it is laid over."""
    lights = np.arange(N_LIGHTS) / FULL_LIGHT
    gloss = np.maximum(lights - 1, 0) * 1.8
    haze = _THICKEST_HAZE * np.linspace(1, 0, N_DEPTHS)[:, np.newaxis] ** 1.5
    haze[0] = 1
    kept = np.minimum(lights, 1) * (1 - gloss) * (1 - haze)
    added = (255 * gloss * (1 - haze))[..., np.newaxis] + haze[..., np.newaxis] * channels(paper)
    return _packed(np.ceil(255 * (1 - kept)), added).ravel()


def coloured_image(raster: Raster, colours: Floats, theme: Theme) -> QImage:
    """`colours` has the red, green and blue of each residue of the row."""
    height, width = raster.residues.shape
    image = QImage(width, height, QImage.Format.Format_RGB32)
    table = _packed(255, np.vstack([channels(theme.paper), colours]))
    table.take(raster.residues, out=np.frombuffer(image.bits(), np.uint32).reshape(height, width), mode="clip")
    veil = _veils(theme.paper).take(raster.shades, mode="clip")
    with QPainter(image) as painter:
        painter.drawImage(0, 0, QImage(veil.data, width, height, QImage.Format.Format_ARGB32_Premultiplied))
    return image


class Pin(NamedTuple):
    """A gap on the structure."""

    site: GapSite
    ends: Floats
    """Of shape (2, 3): the spots of the residues beside it, which at the end of a chain are one."""


class Focus(NamedTuple):
    """Where the cursor is: on a residue, at a gap, or both."""

    offset: int | None = None
    site: GapSite | None = None
    is_beside: bool = False
    """Whether the row has nothing in the cursor's column, and the residue is only the nearest."""


class MarkPainter:
    """Paints what lies over one frame. No tag covers another, and it notes where each was put."""

    def __init__(self, painter: QPainter, camera: Camera, raster: Raster, size: QSize, theme: Theme) -> None:
        self._painter = painter
        self._camera = camera
        self._raster = raster
        self._theme = theme
        self._area = QRectF(0, 0, size.width(), size.height())
        self._taken: list[QRectF] = []
        self.targets: list[tuple[QRectF, GapSite]] = []
        """Where a click means a gap."""
        font = QFont(painter.font())
        font.setPointSizeF(0.88 * font.pointSizeF())
        font.setBold(True)
        painter.setFont(font)
        painter.setRenderHint(QPainter.RenderHint.Antialiasing)
        self._metrics = QFontMetricsF(font)

    def paint(self, structure: RowStructure, pins: list[Pin], focus: Focus) -> None:
        self._paint_breaks(structure)
        tags = self._paint_pins(pins, focus.site)
        self._painter.setOpacity(1)
        if focus.offset is not None:
            self._paint_cursor(structure, focus.offset, focus.is_beside)
        n_tags = min(_MOST_TAGS, max(_FEWEST_TAGS, round(_TAGS_PER_SCALE * self._camera.scale)))
        for is_hidden, anchor, site in tags[:n_tags]:
            is_current = site == focus.site
            box = self._room_for(anchor, site_tag(site), insists=is_current)
            if box:
                self._paint_tag(
                    anchor,
                    box,
                    site_tag(site),
                    site_colour(site, self._theme),
                    is_current or (site.is_far_apart and not is_hidden),
                )
                self.targets.append((box, site))
        if math.isfinite(self._camera.front):
            self._paint_remark("The front is cut away")

    def _paint_remark(self, text: str) -> None:
        box = QRectF(1, 1, self._metrics.horizontalAdvance(text) + 12, self._metrics.height() + 6)
        self._painter.setOpacity(0.9)
        self._painter.fillRect(box, QColor(self._theme.paper))
        self._painter.setPen(QColor(self._theme.muted))
        self._painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _paint_breaks(self, structure: RowStructure) -> None:
        self._painter.setPen(QPen(QColor(self._theme.muted), 2, Qt.PenStyle.DotLine, Qt.PenCapStyle.RoundCap))
        ends = structure.ribbon.spots[np.array(structure.ribbon.breaks, np.int64).reshape(-1, 2)]
        for one, other in self._projected(ends):
            if self._is_in_sight(one, other):
                self._painter.setOpacity(_FAINT if self._is_hidden(one, other) else 1)
                self._painter.drawLine(QLineF(*one[:2], *other[:2]))

    def _paint_pins(self, pins: list[Pin], current: GapSite | None) -> list[tuple[bool, QPointF, GapSite]]:
        """For each that deserves a tag, the most deserving first, returns whether it is hidden and where it is."""
        projected = self._projected(np.array([pin.ends for pin in pins]).reshape(-1, 2, 3))
        ranked = []
        for (site, _), (one, other) in zip(pins, projected, strict=True):
            if site == current or self._is_in_sight(one, other):
                is_hidden = site != current and self._is_hidden(one, other)
                rank = site == current, site.far_distance, not is_hidden, one[2] + other[2]
                ranked.append((rank, is_hidden, QLineF(*one[:2], *other[:2]), site))
        tags = []
        for _, is_hidden, span, site in sorted(ranked, key=lambda entry: entry[0]):
            self._painter.setOpacity(_FAINT if is_hidden else 1)
            self._paint_pin(site, span, site == current, is_hidden)
            middle = span.center()
            if not is_hidden:
                self.targets.append((QRectF(middle.x() - 5, middle.y() - 5, 10, 10), site))
            if site == current:
                for share in (0, 0.25, 0.5, 0.75, 1):
                    self._keep_clear(span.pointAt(share), 5)
            if self._area.contains(middle) and (site.is_far_apart or not is_hidden):
                tags.append((is_hidden, middle, site))
        return tags[::-1]

    def _is_in_sight(self, one: list[float], other: list[float]) -> bool:
        bounds = QRectF(QPointF(*one[:2]), QPointF(*other[:2])).normalized().adjusted(-6, -6, 6, 6)
        return min(one[2], other[2]) < self._camera.front and bounds.intersects(self._area)

    def _is_hidden(self, one: list[float], other: list[float]) -> bool:
        return all(self._raster.cover_at(*end) > _HIDDEN_BEHIND for end in (one, other))

    def _keep_clear(self, centre: QPointF, reach: float) -> None:
        self._taken.append(QRectF(centre.x() - reach, centre.y() - reach, 2 * reach, 2 * reach))

    def _projected(self, points: Floats) -> list[list[list[float]]]:
        return list(self._camera.project(points, self._area.width(), self._area.height()).tolist())

    def _paint_pin(self, site: GapSite, span: QLineF, is_current: bool, is_hidden: bool) -> None:
        painter = self._painter
        colour, paper = QColor(site_colour(site, self._theme)), QColor(self._theme.paper)
        radius = min(6, max(2.5, 0.5 * self._camera.scale))
        if is_current:
            glow = QColor(colour)
            glow.setAlpha(70)
            painter.setPen(QPen(glow, 2 * radius + 16, Qt.PenStyle.SolidLine, Qt.PenCapStyle.RoundCap))
            painter.drawLine(span.p1(), span.p2() + QPointF(0.01, 0))
        is_bridged = site.is_far_apart or (bool(site.deleted) and not site.is_end and not is_hidden)
        if is_bridged:
            weight = 0.7 * radius if site.is_far_apart else 0.45 * radius
            painter.setPen(QPen(paper, weight + 2))
            painter.drawLine(span)
            pen = QPen(colour, weight, Qt.PenStyle.SolidLine, Qt.PenCapStyle.FlatCap)
            pen.setDashPattern([2.5, 1.5])
            painter.setPen(pen)
            painter.drawLine(span)
        painter.setPen(QPen(Qt.PenStyle.NoPen) if is_hidden else QPen(paper, 1))
        painter.setBrush(colour)
        for point in (span.p1(), span.p2()) if is_bridged else (span.center(),):
            painter.drawEllipse(point, radius, radius)

    def _paint_cursor(self, structure: RowStructure, offset: int, is_beside: bool) -> None:
        ((spot,),) = self._projected(structure.spots_near([offset])[np.newaxis])
        centre = QPointF(*spot[:2])
        radius = min(20, max(7, 1.5 * self._camera.scale))
        style = Qt.PenStyle.SolidLine if structure.is_placed(offset) and not is_beside else Qt.PenStyle.DotLine
        self._painter.setBrush(Qt.BrushStyle.NoBrush)
        for pen in (QPen(QColor(self._theme.paper), 4.5), QPen(QColor(self._theme.text), 2, style)):
            self._painter.setPen(pen)
            self._painter.drawEllipse(centre, radius, radius)
        self._keep_clear(centre, 0.8 * radius)
        if self._area.contains(centre):
            text = f"near {structure.label(offset)}" if is_beside else structure.label(offset)
            if structure.backbone.residues[offset] and not structure.is_placed(offset):
                text += ", incomplete"
            if box := self._room_for(centre, text, insists=True, clearance=radius):
                self._paint_tag(
                    QLineF(centre, box.center()).unitVector().pointAt(radius), box, text, self._theme.text, True
                )

    def _paint_tag(self, anchor: QPointF, box: QRectF, text: str, colour: Colour, is_filled: bool) -> None:
        self._taken.append(box.adjusted(-2, -2, 2, 2))
        painter = self._painter
        painter.setPen(QPen(QColor(colour), 1.2))
        painter.drawLine(anchor, box.center())
        painter.setBrush(QColor(colour if is_filled else self._theme.paper))
        painter.drawRoundedRect(box, 5, 5)
        painter.setPen(QColor(text_on(colour) if is_filled else colour))
        painter.drawText(box, Qt.AlignmentFlag.AlignCenter, text)

    def _room_for(self, anchor: QPointF, text: str, insists: bool, clearance: float = 0) -> QRectF | None:
        """Outwards from the middle of the picture if it can be, where there is least to cover."""
        width, height = self._metrics.horizontalAdvance(text) + 10, self._metrics.height() + 2
        away = anchor - self._area.center()
        outwards = math.atan2(away.y(), away.x()) if away.manhattanLength() > 4 * clearance + 8 else -math.pi / 3
        for distance in _TAG_DISTANCES if insists else _TAG_DISTANCES[:2]:
            for turn in _TAG_ANGLES:
                across, down = math.cos(outwards + turn), math.sin(outwards + turn)
                box = QRectF(0, 0, width, height)
                reach = distance + clearance / 2
                box.moveCenter(anchor + QPointF(across * (reach + width / 2), down * (reach + height / 2)))
                if self._area.contains(box) and not any(map(box.intersects, self._taken)):
                    return box
        return None
