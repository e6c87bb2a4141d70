"""Gives each line of a file of blocks the columns that it is to show now."""

from collections import defaultdict
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from alnwright.formats.layout.lines import NO_BLOCK, Layout, StyleTable, TextKind, TextLine
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import PAD, Cells

Span = tuple[int, int]


class BlockRules(NamedTuple):
    implied_gap: int = PAD
    """What the reader puts where a row has no line, or a short one."""
    widest: int = 0
    """How far a file's only block may grow before a second is begun; 0 for no limit."""


def block_spans(alignment: Alignment, layout: Layout, rules: BlockRules) -> list[Span]:
    """Blocks of one width keep it, as their readers may count on that. Others keep the columns that they had."""
    n_columns = alignment.n_columns
    starts = layout.block_starts
    if not layout.has_columns_of(alignment):
        widths = set(np.diff(starts).tolist())
        last_width = int(layout.lines["stop"].max()) - starts[-1]
        if not widths and last_width <= rules.widest:
            widths = {rules.widest}
        if len(widths) == 1 and last_width <= min(widths):
            starts = list(range(0, n_columns, min(widths)))
        else:
            starts = np.searchsorted(alignment.column_origins, starts).tolist()
        starts = sorted({0, *starts} - {n_columns}) or [0]
    return list(pairwise([*starts, n_columns]))


class Recutter:
    """Owns the lines while they are being cut."""

    def __init__(self, alignment: Alignment, layout: Layout, styles: StyleTable, rules: BlockRules) -> None:
        self._alignment = alignment
        self._styles = styles
        self._rules = rules
        self._n_old_blocks = len(layout.block_starts)
        self._old_starts = layout.block_starts
        self._has_new_columns = not layout.has_columns_of(alignment)
        self.spans = block_spans(alignment, layout, rules)

    def recut(self, lines: list[TextLine]) -> list[TextLine]:
        positions_of = defaultdict(list)
        lines = self._with_blocks(lines)
        for position, line in enumerate(lines):
            if line.kind >= TextKind.SEQUENCE:
                positions_of[line.item].append(position)
        cut: list[TextLine | None] = list(lines)
        missing: dict[int, list[TextLine]] = defaultdict(list)
        for matrix in self._alignment.matrices.values():
            for item, cells in zip(matrix.ids.tolist(), matrix.cells, strict=True):
                if positions := positions_of.get(item):
                    self._cut_item(cells, {position: lines[position] for position in positions}, cut, missing)
        return self._with_missing([line for line in cut if line], missing)

    def _with_blocks(self, lines: list[TextLine]) -> list[TextLine]:
        """Blocks go from the end, and new ones are copies of the last, with its blank lines and marks."""
        n_old, n_new = self._n_old_blocks, len(self.spans)
        if n_old == n_new:
            return lines
        of_blocks = (TextKind.BLANK, TextKind.DERIVED)
        is_of_block = [line.kind >= TextKind.SEQUENCE or line.kind in of_blocks for line in lines]
        if n_new < n_old:
            pairs = zip(lines, is_of_block, strict=True)
            return [line for line, is_own in pairs if not (is_own and n_new <= line.block < n_old)]
        last = [position for position, line in enumerate(lines) if is_of_block[position] and line.block == n_old - 1]
        copies = [lines[position]._replace(block=block) for block in range(n_old, n_new) for position in last]
        return lines[: last[-1] + 1] + copies + lines[last[-1] + 1 :]

    def _cut_item(
        self, cells: Cells, own: dict[int, TextLine], cut: list[TextLine | None], missing: dict[int, list[TextLine]]
    ) -> None:
        first_position, first = next(iter(own.items()))
        if first.block == NO_BLOCK:
            cut[first_position] = first._replace(stop=len(cells))
            return
        blocks = self._blocks_to_cut(cells, list(own.values()))
        done = set()
        for position, line in own.items():
            if line.block in blocks:
                cut[position] = None if line.block in done else self._spanning(line, line.block)
                done.add(line.block)
        for block in sorted(blocks - done):
            start, stop = self.spans[block]
            if self._needs_showing(cells[start:stop]).any():
                missing[block].append(self._spanning(line, block))

    def _needs_showing(self, cells: Cells) -> Cells:
        return np.asarray((cells != PAD) & (cells != self._rules.implied_gap))

    def _blocks_to_cut(self, cells: Cells, own: list[TextLine]) -> set[int]:
        every_block = set(range(len(self.spans)))
        is_new = not any(line.stop for line in own) and self._styles.styles[own[0].style].n_symbols
        if self._has_new_columns or is_new:
            return every_block
        is_unshown = self._needs_showing(cells)
        for line in own:
            is_unshown[line.start : line.stop] = False
        if not is_unshown.any():
            return set()
        if any(line.start < self.spans[line.block][0] or line.stop > self.spans[line.block][1] for line in own):
            return every_block
        return {block for block, (start, stop) in enumerate(self.spans) if is_unshown[start:stop].any()}

    def _spanning(self, line: TextLine, block: int) -> TextLine:
        """What was peculiar to the old columns goes."""
        style = self._styles.styles[line.style]
        old_start = self._old_starts[min(line.block, self._n_old_blocks - 1)]
        keeps_margin = style.n_symbols and (line.start == old_start or self._rules.implied_gap == PAD)
        style = style._replace(blank_gaps=(), spelling=style.spelling if keeps_margin else None)
        return TextLine(line.kind, line.item, self._styles.number(style), block, *self.spans[block])

    def _with_missing(self, lines: list[TextLine], missing: dict[int, list[TextLine]]) -> list[TextLine]:
        """Each goes under the line that it follows in the blocks that have it."""
        if not missing:
            return lines
        order = {line.item: None for line in lines if line.kind >= TextKind.SEQUENCE and line.block != NO_BLOCK}
        rank = {item: number for number, item in enumerate(order)}
        for block, added in missing.items():
            for line in added:
                pieces = [
                    position
                    for position, other in enumerate(lines)
                    if other.kind >= TextKind.SEQUENCE and 0 <= other.block <= block
                ]
                later = (at for at in pieces if lines[at].block == block and rank[lines[at].item] > rank[line.item])
                lines.insert(next(later, pieces[-1] + 1 if pieces else len(lines)), line)
        return lines
