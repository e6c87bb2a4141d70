"""The block diagram as a figure."""

from collections.abc import Iterator
from functools import partial

from PySide6.QtCore import QRectF
from PySide6.QtGui import QPainter

from alnwright.drawing.figures.captions import legend_strips, motif_section, title_strip
from alnwright.drawing.figures.figure import MARGIN, Block, Figure, Strip, Tip, shrunk
from alnwright.drawing.figures.options import SCREEN_DPI, FigureError
from alnwright.drawing.painters.block_diagram import AXIS_HEIGHT, DiagramLayout, hit_blocks, paint_axis, paint_lines
from alnwright.drawing.painters.cells import CellPainter
from alnwright.model.line_matrix import LineKind
from alnwright.viewing.block_diagram import BlockDiagram
from alnwright.viewing.readout import hit_text, line_tooltip
from alnwright.viewing.scene import Scene

_MOST_LINES = 20_000
_AXIS_WIDTH = 660
_LEAST_AXIS_WIDTH = 80
_MOST_NAMES_WIDTH = 480
_MOST_NAMES_SHARE = 0.4
_MOST_TREE_SHARE = 0.15
_PIXELS_PER_MILLIMETRE = SCREEN_DPI / 25.4
_LINES_TO_A_STRIP = 4
_LEGEND_GAP = 12
_WIDTH_FOR_FULL_SIZE = 560
_SMALLEST_SCALE = 0.73
"""The labels then have 6 points, which journals still take."""


def _fit(layout: DiagramLayout, millimetres: float) -> float:
    """A narrow figure gets smaller type, to leave room for the hits. Returns the scale to draw the layout at."""
    on_paper = millimetres * _PIXELS_PER_MILLIMETRE - 2 * MARGIN
    scale = min(1, max(_SMALLEST_SCALE, on_paper / _WIDTH_FOR_FULL_SIZE))
    width = on_paper / scale
    layout.tree_width = min(layout.tree_width, width * _MOST_TREE_SHARE)
    layout.fit_axis(0, width * _MOST_NAMES_SHARE)
    axis_width = width - layout.width
    if axis_width < _LEAST_AXIS_WIDTH * scale:
        beside = "the tree and the names" if layout.tree else "the names"
        raise FigureError(f"A width of {millimetres:g} mm leaves no room for the hits beside {beside}.")
    layout.fit_axis(axis_width, width * _MOST_NAMES_SHARE)
    return scale


def diagram_figure(
    scene: Scene, diagram: BlockDiagram, title: str = "", legend: bool = True, width: float | None = None
) -> Figure:
    """`width` is in millimetres, with the margins. Raises FigureError."""
    overlay = scene.overlay
    every = range(len(diagram.items))
    if overlay is None or not every:
        raise FigureError("There is nothing to draw.")
    if len(every) > _MOST_LINES:
        raise FigureError(
            f"A diagram of {len(every):,} sequences is too large. Draw a selection (--rows), or filter them first."
        )
    layout = DiagramLayout(scene, diagram)
    scale = 1.0
    if width:
        scale = _fit(layout, width)
    else:
        layout.fit_axis(_AXIS_WIDTH, _MOST_NAMES_WIDTH)
    height = layout.line_height

    def paint(lines: range, painter: QPainter, cells: CellPainter) -> None:
        paint_lines(painter, scene, layout, lines)

    def tips(lines: range) -> Iterator[Tip]:
        rows = scene.alignment.sequences.indices_of(diagram.items[lines.start : lines.stop])
        for place, row in enumerate(rows.tolist()):
            yield Tip(QRectF(0, place * height, layout.axis_left, height), line_tooltip(scene, LineKind.SEQUENCES, row))
        for box, hit in hit_blocks(scene, layout, lines):
            yield Tip(box, hit_text(hit, overlay))

    batches = (every[first : first + _LINES_TO_A_STRIP] for first in every[::_LINES_TO_A_STRIP])
    strips = [Strip(len(lines) * height, partial(paint, lines), partial(tips, lines)) for lines in batches]
    axis = Strip(AXIS_HEIGHT, lambda painter, cells: paint_axis(painter, scene, layout))
    blocks = [Block([title_strip(title, layout.width, scene.theme)])] if title else []
    blocks.append(Block(strips, [axis]))
    if legend and diagram.motifs:
        keys = legend_strips([motif_section(scene, diagram.motifs)], layout.width, scene.theme)
        blocks.append(Block([Strip(_LEGEND_GAP), *keys]))
    for block in blocks:
        block.head = [shrunk(strip, scale) for strip in block.head]
        block.body = [shrunk(strip, scale) for strip in block.body]
    return Figure(title or "Block diagram", layout.width * scale, scene.theme.paper, blocks)
