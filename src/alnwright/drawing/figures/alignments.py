"""An alignment in blocks, painted by the same code as the window."""

import math
from collections.abc import Iterator
from dataclasses import replace
from functools import cache, partial
from itertools import pairwise

import numpy as np
from PySide6.QtCore import QLineF, QRectF, Qt
from PySide6.QtGui import QColor, QFontMetricsF, QPainter

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.base.wording import printable
from alnwright.drawing.colours.legend import pair_plot_section, significance_section
from alnwright.drawing.figures.captions import SLACK, alignment_sections, legend_strips, title_strip
from alnwright.drawing.figures.figure import Block, Figure, Strip, Tip
from alnwright.drawing.figures.letters import CELLS, spaced_out
from alnwright.drawing.figures.options import FigureError, FigureOptions, usual_wrap
from alnwright.drawing.metrics import Metrics
from alnwright.drawing.painters.arcs import ARCS_HEIGHT, paint_arcs
from alnwright.drawing.painters.cells import CellPainter, paint_cells
from alnwright.drawing.painters.labels import (
    NAME_INDENT,
    RULER_HEIGHT,
    SCORE_ROOM,
    description_after_name,
    paint_names,
    paint_ruler,
    ruler_font,
)
from alnwright.drawing.painters.logos import paint_logo
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.line_matrix import LineKind
from alnwright.model.ranges import Range, split_name
from alnwright.model.symbols import Indices
from alnwright.motifs.curation import density
from alnwright.motifs.hits import HIT_DTYPE, Hits
from alnwright.viewing.marked_pairs import marked_pairs
from alnwright.viewing.marks import Marks, Preview
from alnwright.viewing.plots import PLOTS, Plot
from alnwright.viewing.readout import hit_text, line_tooltip, virtual_tooltip
from alnwright.viewing.running_statistics import RunningStatistics
from alnwright.viewing.scene import Scene
from alnwright.viewing.shown_lines import ShownLines

MOST_CELLS = 5_000_000
_MOST_LINES = 100_000
_LINES_TO_A_STRIP = 8
_BAND_GAP = 4
_BLOCK_GAP = 12
_PLOT_HEIGHT = 34
_PLOT_MARGIN = 6
"""Room for the numbers of the scale, which stand level with the plot's top and bottom."""
_LOGO_HEIGHT = 56
_LEAST_WIDTH = 420
_LEFT = Qt.AlignmentFlag.AlignLeft | Qt.AlignmentFlag.AlignVCenter


def alignment_figure(scene: Scene, options: FigureOptions, atom_files: AtomFiles) -> Figure:
    """Quick at any size: the painting is left to the strips. Raises FigureError."""
    # What the window marks for the moment has no place in a figure.
    scene = replace(scene, marks=Marks(), preview=Preview())
    return _Layout(scene, options, atom_files).figure()


class _Layout:
    """Holds the lines, columns and margins of one figure, and makes the strips that paint it."""

    def __init__(self, scene: Scene, options: FigureOptions, atom_files: AtomFiles) -> None:
        self._scene = scene = replace(scene, style=replace(scene.style, marks_faults=False))
        self._options = options
        self._alignment = scene.alignment
        arrangement = scene.arrangement if options.tracks is None else replace(scene.arrangement, collapsed=frozenset())
        self._above = self._chosen(arrangement.pinned(self._alignment, above=True))
        self._below = self._chosen(arrangement.pinned(self._alignment, above=False))
        self._grid = self._chosen(replace(scene, arrangement=arrangement).grid())
        self._columns = arrangement.columns(self._alignment)
        if span := options.columns:
            self._columns = self._columns[(self._columns >= span.start) & (self._columns < span.stop)]
        wrap = usual_wrap(len(self._columns)) if options.wrap is None else options.wrap
        self._wrap = max(1, min(wrap or len(self._columns), len(self._columns)))
        self._refuse_extremes()
        if scene.column_counts is None:
            self._scene = scene = replace(scene, statistics=RunningStatistics.of(self._alignment))
        self._plots = [plot for plot in PLOTS if plot.name in options.plots and plot.applies(scene)]
        self._residue_columns = cache(self._alignment.residue_columns)
        self._template = cache(lambda row: self._alignment.pir_header(row) and atom_files.match(self._alignment, row))
        self._left, self._right = self._margins()
        self._hits = self._drawn_hits()
        self._metrics = CELLS.with_hit_lane() if len(self._hits) else CELLS
        plotted = scene.overlay.shown() if scene.overlay and "hits" in options.plots else self._hits
        self._is_hit = density(plotted["first_column"], plotted["last_column"], self._alignment.n_columns) > 0

    def _drawn_hits(self) -> Hits:
        if self._scene.overlay is None:
            return np.zeros(0, HIT_DTYPE)
        hits = self._scene.overlay.of_rows(self._alignment.sequences.ids[self._grid.rows])
        firsts = np.searchsorted(self._columns, hits["first_column"])
        return np.asarray(hits[firsts < np.searchsorted(self._columns, hits["last_column"], "right")])

    def _chosen(self, lines: ShownLines) -> ShownLines:
        options = self._options
        is_row = lines.line_kinds == LineKind.SEQUENCES
        is_kept = np.ones(len(lines), np.bool_)
        if is_row.any():
            owners = lines.rows[np.cumsum(is_row) - 1]
            is_kept &= options.sequences and (options.rows is None or np.isin(owners, options.rows))
        if options.tracks is not None:
            for line in np.flatnonzero(is_kept & ~is_row).tolist():
                is_kept[line] = self._scene.label_and_cells(lines, line)[0] in options.tracks
        return ShownLines(lines.line_kinds[is_kept], lines.positions[is_kept])

    def _refuse_extremes(self) -> None:
        n_lines = len(self._above) + len(self._grid) + len(self._below)
        n_columns = len(self._columns)
        if not n_columns or not (n_lines or self._options.plots):
            raise FigureError("There is nothing to draw.")
        if n_lines * n_columns > MOST_CELLS or (n_lines + 4) * math.ceil(n_columns / self._wrap) > _MOST_LINES:
            raise FigureError(
                f"A figure of {n_lines:,} lines by {n_columns:,} columns is too large. Draw a selection"
                " (--rows, --columns), or filter the alignment first."
            )

    def _margins(self) -> tuple[int, int]:
        measure = QFontMetricsF(CELLS.label_font()).horizontalAdvance
        alignment = self._alignment
        rows = self._grid.rows.tolist()
        names = [split_name(printable(alignment.names[row])) for row in rows]
        highest = max([alignment.n_columns, *(max(span) for _, span in names if span)])
        digits = len(str(highest))
        if any(map(self._template, rows)):
            digits += 2  # For a chain, as in 12:A.
        numbers = measure("0" * digits) * SLACK + 8 if self._options.numbers else 0
        score = measure(SCORE_ROOM) if self._scene.scores else 0
        labels = [name + description_after_name(self._scene, row) for row, (name, _) in zip(rows, names, strict=True)]
        widths = [measure(label) + numbers + score for label in labels]
        widths += [measure(label) * 1.15 + 12 for label in [*self._tags(), *(plot.title for plot in self._plots)]]
        return round(max(widths, default=0) * SLACK) + 14, round(numbers)

    def _tags(self) -> list[str]:
        tags = (
            self._scene.label_and_cells(lines, line)[0]
            for lines in (self._above, self._grid, self._below)
            for line in np.flatnonzero(lines.line_kinds != LineKind.SEQUENCES).tolist()
        )
        return list(dict.fromkeys(tags))

    def figure(self) -> Figure:
        scene = self._scene
        title = self._options.title
        width = max(_LEAST_WIDTH, self._left + self._wrap * CELLS.width + self._right)
        blocks = [Block([title_strip(title, width, scene.theme)])] if title else []
        blocks += [self._block(self._columns[at : at + self._wrap]) for at in range(0, len(self._columns), self._wrap)]
        if self._options.legend:
            sections = alignment_sections(scene, self._tags(), np.unique(self._hits["motif"]).tolist())
            if self._options.arcs:
                sections.append(significance_section(scene))
            if "pairs" in self._options.plots:
                sections.append(pair_plot_section(scene))
            blocks.append(Block([Strip(_BLOCK_GAP), *legend_strips(sections, width, scene.theme)]))
        return Figure(title or self._alignment.note_text("ID") or "Alignment", width, scene.theme.paper, blocks)

    def _block(self, columns: Indices) -> Block:
        gap = Strip(_BAND_GAP)
        has_arcs = self._options.arcs and np.isin(marked_pairs(self._scene).ends, columns).any()
        head = []
        if columns[0] > self._columns[0]:
            head.append(Strip(_BLOCK_GAP))
        head.append(Strip(RULER_HEIGHT + 1, partial(self._paint_ruler, columns)))
        if has_arcs:
            head.append(Strip(ARCS_HEIGHT, partial(self._paint_arcs, columns)))
        if self._above:
            head += [self._lines(self._above, columns), gap]
        # A sequence stays with its tracks.
        starts = self._grid.sequences
        _, first_in_strip = np.unique(starts // _LINES_TO_A_STRIP, return_index=True)
        cuts = [*starts[first_in_strip].tolist(), len(self._grid)]
        body = [self._lines(self._grid.slice(first, stop), columns, self._metrics) for first, stop in pairwise(cuts)]
        if self._below:
            body += [gap, self._lines(self._below, columns)]
        for plot in self._plots:
            if plot.name == "hits" and body and not self._is_hit[columns].any():
                continue
            height = _LOGO_HEIGHT if plot.letters else _PLOT_HEIGHT
            body.append(Strip(height + 2 * _PLOT_MARGIN, partial(self._paint_plot, plot, columns, height)))
        return Block(body, head)

    def _lines(self, lines: ShownLines, columns: Indices, metrics: Metrics = CELLS) -> Strip:
        return Strip(
            len(lines) * metrics.height,
            paint=partial(self._paint_lines, lines, columns, metrics),
            tips=partial(self._tips, lines, columns, metrics),
        )

    def _paint_ruler(self, columns: Indices, painter: QPainter, cells: CellPainter) -> None:
        painter.translate(self._left, 0)
        following = self._columns[np.searchsorted(self._columns, columns[-1], "right") :][:1]
        paint_ruler(painter, columns, CELLS, self._scene.theme, hides_next=bool((following > columns[-1] + 1).any()))

    def _paint_arcs(self, columns: Indices, painter: QPainter, cells: CellPainter) -> None:
        painter.translate(self._left, 0)
        paint_arcs(painter, self._scene, columns, CELLS)

    def _numbering(self, row: int) -> Range:
        return split_name(self._alignment.names[row])[1] or Range(1, 2)

    def _ends(self, row: int, columns: Indices) -> tuple[str, str]:
        """The numbers of the row's first and last residue among the columns; a template has its structure's."""
        first, stop = np.searchsorted(self._residue_columns(row), [columns[0], columns[-1] + 1]).tolist()
        if first == stop or not self._options.numbers:
            return "", ""
        if match := self._template(row):
            start, end = match.residue(first), match.residue(stop - 1)
            if start and end:
                is_one_chain = match.found[0].chain == match.found[-1].chain
                return (start.number, end.number) if is_one_chain else (start.label, end.label)
        return str(self._numbering(row).number(first)), str(self._numbering(row).number(stop - 1))

    def _paint_lines(
        self, lines: ShownLines, columns: Indices, metrics: Metrics, painter: QPainter, cells: CellPainter
    ) -> None:
        ends = {row: self._ends(row, columns) for line_kind, row in lines if line_kind is LineKind.SEQUENCES}
        painter.translate(-NAME_INDENT, 0)
        starts = {row: start for row, (start, _) in ends.items()}
        paint_names(painter, self._scene, lines, self._left + NAME_INDENT + 4, metrics, starts)
        painter.translate(NAME_INDENT + self._left, 0)
        paint_cells(painter, self._scene, lines, columns, metrics, spaced_out(cells, metrics))
        painter.setFont(CELLS.label_font())
        painter.setPen(QColor(self._scene.theme.muted))
        for line, row in zip(lines.sequences.tolist(), lines.rows.tolist(), strict=True):
            if ends[row][1]:
                box = CELLS.rect(0, len(columns), 1, 20).translated(6, line * metrics.height)
                painter.drawText(box, _LEFT, ends[row][1])

    def _paint_plot(self, plot: Plot, columns: Indices, height: int, painter: QPainter, cells: CellPainter) -> None:
        scene = self._scene
        area = QRectF(self._left, _PLOT_MARGIN, len(columns) * CELLS.width, height)
        painter.setFont(ruler_font())
        painter.setPen(QColor(scene.theme.muted))
        painter.drawText(QRectF(0, area.top(), self._left - 6, height), _LEFT, plot.title)
        axis = self._left - 2
        painter.drawLine(QLineF(axis, area.top(), axis, area.bottom()))
        for value, level in (("1", area.top()), ("0", area.bottom())):
            painter.drawLine(QLineF(axis - 3, level, axis, level))
            painter.drawText(QRectF(axis - 16, level - 8, 12, 16), Qt.AlignmentFlag.AlignCenter, value)
        painter.setPen(QColor(scene.theme.rule))
        painter.drawLine(QLineF(area.bottomLeft(), area.bottomRight()))
        if plot.letters:
            paint_logo(painter, plot.letters(scene, columns), self._alignment.alphabet, area, scene.theme)
        painter.setPen(Qt.PenStyle.NoPen)
        for heights, colour, share in plot.bars(scene, columns):
            painter.setBrush(QColor(colour))
            for place in np.flatnonzero(heights > 0).tolist():
                left = area.left() + (place + 0.5 - share / 2) * CELLS.width
                tall = height * min(1, heights[place])
                painter.drawRect(QRectF(left, area.bottom() - tall, share * CELLS.width, tall))

    def _tips(self, lines: ShownLines, columns: Indices, metrics: Metrics) -> Iterator[Tip]:
        scene = self._scene
        alignment = self._alignment
        is_gapless = columns[-1] - columns[0] == len(columns) - 1
        for line, (line_kind, position) in enumerate(lines):
            label, cells = scene.label_and_cells(lines, line)
            is_virtual = lines.virtual_tag(line) is not None
            about = virtual_tooltip(scene, position, label) if is_virtual else line_tooltip(scene, line_kind, position)
            yield Tip(QRectF(0, line * metrics.height, self._left, metrics.height), about)
            text = bytes(cells[columns[0] : columns[-1] + 1]).replace(b"\0", b" ").decode("latin-1")
            facts: dict[str, object] = {"text": text, "column": int(columns[0]) + 1}
            if not is_gapless:
                facts["shown"] = (columns - columns[0]).tolist()
            if line_kind is LineKind.SEQUENCES and not is_virtual:
                span = self._numbering(position)
                before = int(np.searchsorted(self._residue_columns(position), columns[0]))
                facts |= {"number": span.number(before), "step": span.step}
            else:
                kind = track_kind_for(label, alignment.alphabet)
                facts["meanings"] = {symbol: kind.meaning(symbol) for symbol in sorted(set(text))}
            yield Tip(
                metrics.rect(line, 0, 1, len(columns)).translated(self._left, 0),
                alignment.describe(line_kind, position),
                facts,
            )
            overlay = scene.overlay
            if overlay and line_kind is LineKind.SEQUENCES:
                hits = overlay.of_rows(alignment.sequences.ids[[position]])
                for start, end in hits[["first_column", "last_column"]].tolist():
                    first, stop = np.searchsorted(columns, [start, end + 1]).tolist()
                    if first < stop:
                        text = "\n\n".join(
                            hit_text(hit, overlay) for hit in overlay.at(alignment.row_id(position), start)
                        )
                        yield Tip(metrics.rect(line, first, 1, stop - first).translated(self._left, 0), text)
