"""Reconciles a layout with an edited alignment: which lines to write, and where those of new items go."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from alnwright.formats.blocks import usual
from alnwright.formats.layout import Gap, Kind, Layout, Line, LineTable, Style, StyleTable, line_table
from alnwright.formats.stockholm.builder import KIND_OF
from alnwright.model.alignment import Alignment
from alnwright.model.sheet import WHOLE, Part
from alnwright.model.symbols import Indices

_NOTE_GAPS: dict[Kind, tuple[Gap, ...]] = {Kind.NOTE: (b" ", 10), Kind.ROW_NOTE: (b" ", b" ", b" ")}


def plan_lines(alignment: Alignment, layout: Layout) -> tuple[LineTable, list[Style]]:
    """The layout's lines with those of new items among them. Lines of deleted items remain, for the writer to skip."""
    return _Planner(alignment, layout).plan()


class _Planner:
    def __init__(self, alignment: Alignment, layout: Layout) -> None:
        self._alignment, self._layout = alignment, layout
        self._lines = layout.lines.copy()
        self._styles = StyleTable(layout.styles)
        self._added: dict[int, list[Line]] = defaultdict(list)
        """New lines, keyed by the position of the old line that they go before."""
        self._usual_gaps: dict[Kind, tuple[Gap, ...] | None] = {}
        self._block_bounds = list(
            zip(layout.block_starts, [*layout.block_starts[1:], alignment.n_columns], strict=True)
        )

    def plan(self) -> tuple[LineTable, list[Style]]:
        for part in Part:
            self._place_sheet(part)
        for owner in sorted(self._alignment.notes):
            self._place_notes(owner)
        positions = [position for position, lines in self._added.items() for _ in lines]
        added = line_table([line for lines in self._added.values() for line in lines])
        return np.insert(self._lines, positions, added), self._styles.styles

    def _place_sheet(self, part: Part) -> None:
        sheet = self._alignment.sheets[part]
        odd = np.isin(sheet.ids, list(self._layout.odd_lines))
        for index in np.flatnonzero(odd | (sheet.ids >= self._layout.first_new_id)).tolist():
            item, cells = int(sheet.ids[index]), sheet.cells[index]
            positions = self._layout.positions_of(item)
            own = [self._layout.line(position) for position in positions]
            if sum(np.count_nonzero(cells[line.start : line.stop]) for line in own) == np.count_nonzero(cells):
                continue
            # The item is new, or a short one has been filled out: cut it as the blocks are cut.
            position_in = {line.block: position for line, position in zip(own, positions, strict=True)}
            for block, (start, stop) in enumerate(self._block_bounds):
                if block in position_in:
                    self._lines["start"][position_in[block]], self._lines["stop"][position_in[block]] = start, stop
                else:
                    after = self._last_related_line(int(sheet.owners[index]), block)
                    style = self._aligned_style(KIND_OF[part], after)
                    self._added[after + 1].append(Line(KIND_OF[part], item, style, block, start, stop))

    @cached_property
    def _pieces(self) -> Indices:
        return self._layout.positions_of_kind(*KIND_OF.values())

    def _last_related_line(self, owner: int, block: int) -> int:
        """The last line in a block of a sequence and its tracks; for WHOLE, the last line of the block."""
        lines, tracks = self._layout.lines, self._alignment.residue_tracks
        if owner != WHOLE:
            items = [owner, *tracks.ids[tracks.owners == owner].tolist()]
            positions = np.concatenate([self._layout.positions_of(item) for item in items])
            if len(found := positions[lines["block"][positions] == block]):
                return int(found.max())
        return int(self._pieces[lines["block"][self._pieces] == block][-1])

    def _gaps_of(self, kind: Kind) -> tuple[Gap, ...] | None:
        """The spacing of most lines of a kind, if the file has any."""
        if kind not in self._usual_gaps:
            styles = self._layout.lines["style"][self._layout.positions_of_kind(kind)]
            self._usual_gaps[kind] = self._layout.styles[usual(styles)].gaps if len(styles) else None
        return self._usual_gaps[kind]

    def _aligned_style(self, kind: Kind, neighbour: int) -> int:
        n_inner = {Kind.SEQUENCE: 0, Kind.COLUMN_TRACK: 1, Kind.RESIDUE_TRACK: 2}[kind]
        inner = (self._gaps_of(kind) or (b" ", b" "))[:n_inner]
        margin = self._layout.styles[self._layout.line(neighbour).style].gaps[-1]
        return self._styles.number(Style(b"", (*inner, margin), self._layout.newline))

    def _place_notes(self, owner: int) -> None:
        notes, first_new = self._alignment.notes_of(owner), self._layout.first_new_id
        if all(note.id < first_new for note in notes):
            return
        kind = Kind.NOTE if owner == WHOLE else Kind.ROW_NOTE
        style = self._styles.number(Style(b"", self._gaps_of(kind) or _NOTE_GAPS[kind], self._layout.newline))
        old = [note.id for note in notes if note.id < first_new]
        before = int(self._layout.positions_of(old[0])[0]) if old else self._place_for_first_note(owner)
        for note in notes:
            if note.id < first_new:
                before = int(self._layout.positions_of(note.id)[0]) + 1
            else:
                self._added[before].append(Line(kind, note.id, style))

    def _place_for_first_note(self, owner: int) -> int:
        layout = self._layout
        body = layout.positions_of_kind(Kind.CLOSING, *KIND_OF.values())
        body_start = int(body[0]) if len(body) else len(layout.lines)
        head = layout.positions_of_kind(Kind.OPENING, *([] if owner == WHOLE else [Kind.NOTE]))
        head_end = int(head[head < body_start].max(initial=-1)) + 1
        if owner == WHOLE:
            return head_end
        names, row = self._alignment.names, self._alignment.sequences.index_of(owner) or 0
        row_notes = layout.positions_of_kind(Kind.ROW_NOTE)
        among_rows = len(row_notes) > 0 and body_start < row_notes[0] < self._pieces[-1]
        if among_rows or names.index(names[row]) != row:
            return int(layout.positions_of(owner)[0]) + 1
        for earlier in self._alignment.sequences.ids[:row][::-1].tolist():
            if old := [note.id for note in self._alignment.notes_of(earlier) if note.id < layout.first_new_id]:
                return int(layout.positions_of(old[-1])[0]) + 1
        return int(row_notes[0]) if len(row_notes) else head_end
