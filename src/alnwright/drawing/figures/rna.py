"""The 2D drawing of an RNA as a figure."""

from collections.abc import Iterator
from dataclasses import replace

from PySide6.QtCore import QPointF, QRectF
from PySide6.QtGui import QPainter

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.base.progress import Progress, no_progress
from alnwright.drawing.colours.legend import significance_section
from alnwright.drawing.figures.captions import legend_strips, title_strip
from alnwright.drawing.figures.figure import Block, Figure, Strip, Tip
from alnwright.drawing.figures.options import RnaOptions
from alnwright.drawing.painters.cells import CellPainter
from alnwright.drawing.painters.rna import RnaPainter, RnaPicture, conservation_section
from alnwright.model.consensus_structure import is_structure_tag
from alnwright.model.symbols import Indices
from alnwright.viewing.marked_pairs import marked_pairs, pair_text
from alnwright.viewing.rna_layout import RnaLayout, outline_of
from alnwright.viewing.running_statistics import RunningStatistics
from alnwright.viewing.scene import Scene

_UNIT = 20
_LONGEST_SIDE = 8000
_LEAST_WIDTH = 520
_LEGEND_GAP = 10


class RnaDrawing:
    """A structure that has been laid out, which is the slow part. Figures with any options are then quick to make."""

    def __init__(self, scene: Scene, progress: Progress = no_progress) -> None:
        """Raises EditError."""
        if scene.column_counts is None:
            scene = replace(scene, statistics=RunningStatistics.of(scene.alignment, progress=progress))
        assert scene.column_counts is not None
        self.scene = scene
        self._column_counts: ColumnCounts = scene.column_counts
        outline = outline_of(scene, self._column_counts)
        self._columns: Indices = outline.columns
        self._layout = RnaLayout.of(outline.structure, progress)

    def figure(self, options: RnaOptions) -> Figure:
        scene = replace(
            self.scene,
            style=replace(self.scene.style, theme=options.theme),
            significant=self.scene.significant if options.significant else None,
        )
        picture = RnaPicture.of(scene, self._column_counts, self._columns, self._layout)
        picture = replace(picture, has_conservation=options.conservation, has_numbers=options.numbers)
        bounds = picture.bounds()
        unit = min(_UNIT, _LONGEST_SIDE / max(bounds.width(), bounds.height()))
        width = max(_LEAST_WIDTH, round(bounds.width() * unit))
        origin = QPointF(width / 2 - bounds.center().x() * unit, -bounds.top() * unit)

        def paint(painter: QPainter, cells: CellPainter) -> None:
            painter.translate(origin)
            RnaPainter(painter, picture, unit).paint()

        def tips() -> Iterator[Tip]:
            pairs = marked_pairs(scene)
            texts = [picture.base_text(base) for base in range(len(picture.columns))]
            for bond in picture.bonds:
                for base in (bond.left, bond.right):
                    texts[base] += "\n" + pair_text(scene, pairs, bond.number)
            for (x, y), text in zip(picture.layout.places.tolist(), texts, strict=True):
                yield Tip(QRectF((x - 0.4) * unit, (y - 0.4) * unit, 0.8 * unit, 0.8 * unit).translated(origin), text)

        tag = scene.alignment.column_tracks.labels[scene.paired_tracks()[0]]
        # A prediction must not pass for the family's structure.
        heading = options.title if is_structure_tag(tag) else f"{options.title} ({tag})".strip()
        strips = [title_strip(heading, width, scene.theme)] if heading else []
        strips.append(Strip(round(bounds.height() * unit), paint, tips))
        if options.legend:
            sections = [conservation_section(scene.theme)] if options.conservation else []
            strips += [Strip(_LEGEND_GAP), *legend_strips([*sections, significance_section(scene)], width, scene.theme)]
        title = options.title or scene.alignment.family_text("ID") or "Structure"
        return Figure(title, width, scene.theme.paper, [Block(strips)], is_one_page=True)
