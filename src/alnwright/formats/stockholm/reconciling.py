"""Reconciles a layout with an edited alignment: which lines to write, in what order, with which columns."""

from collections import defaultdict
from functools import cached_property

import numpy as np

from alnwright.formats.layout.blocks import usual
from alnwright.formats.layout.lines import (
    KIND_OF,
    Gap,
    Layout,
    Style,
    StyleTable,
    TextKind,
    TextLine,
    TextLines,
    with_lines,
)
from alnwright.formats.stockholm.ordering import in_regular_blocks, in_row_order, rows_of_items
from alnwright.model.alignment import REGULAR_BLOCKS, Alignment
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.symbols import Indices

_NOTE_GAPS: dict[TextKind, tuple[Gap, ...]] = {TextKind.NOTE: (b" ", 10), TextKind.ROW_NOTE: (b" ", b" ", b" ")}
_N_LABEL_GAPS = {TextKind.SEQUENCE: 0, TextKind.COLUMN_TRACK: 1, TextKind.RESIDUE_TRACK: 2}


def reconciled_lines(alignment: Alignment, layout: Layout) -> tuple[TextLines, list[Style]]:
    """The layout's lines with those of new items among them. Lines of deleted items remain, for the writer to skip."""
    return _Reconciler(alignment, layout.repaired(alignment)).reconciled()


class _Reconciler:
    """Each step adds its lines to the table, so that the next can place its own beside them."""

    def __init__(self, alignment: Alignment, layout: Layout) -> None:
        self._alignment = alignment
        self._layout = layout
        self._makes_regular = REGULAR_BLOCKS in alignment.flags
        self._lines = layout.lines_in(alignment)
        self._styles = StyleTable(layout.styles)
        starts = np.searchsorted(alignment.column_origins, layout.block_starts).tolist()
        self._blocks = list(zip(starts, [*starts[1:], alignment.n_columns], strict=True))

    @cached_property
    def _row_of(self) -> Indices:
        return rows_of_items(self._alignment)

    def reconciled(self) -> tuple[TextLines, list[Style]]:
        for line_kind in LineKind:
            self._place_matrix(line_kind)
        self._place_notes()
        # Ids rise in the order of reading and adding, so this tells whether any row has been moved.
        is_moved = (np.diff(self._alignment.sequences.ids) < 0).any()
        lines = in_row_order(self._lines, self._row_of) if is_moved else self._lines
        if self._makes_regular:
            lines = in_regular_blocks(lines)
        blanks = self._blanks_of_emptied_blocks(lines)
        return np.delete(lines, blanks) if blanks else lines, self._styles.styles

    def _of_kind(self, *kinds: TextKind) -> Indices:
        return np.flatnonzero(np.isin(self._lines["kind"], kinds))

    def _place_matrix(self, line_kind: LineKind) -> None:
        matrix = self._alignment.matrices[line_kind]
        kind = KIND_OF[line_kind]
        needs_look = np.isin(matrix.ids, list(self._layout.odd_lines)) | (matrix.ids >= self._layout.first_new_id)
        if not needs_look.any():
            return
        own: dict[int, list[int]] = defaultdict(list)
        for position in np.flatnonzero(np.isin(self._lines["item"], matrix.ids[needs_look])).tolist():
            own[int(self._lines["item"][position])].append(position)
        ends = self._ends(line_kind)
        gaps = (self._usual_gaps(kind) or (b" ", b" "))[: _N_LABEL_GAPS[kind]]
        margins = self._margins()
        styles = [self._styles.number(Style(b"", (*gaps, margin), self._layout.newline)) for margin in margins]
        added = []
        for index in np.flatnonzero(needs_look).tolist():
            item = int(matrix.ids[index])
            cells = matrix.cells[index]
            pieces = self._lines[own[item]][["block", "start", "stop"]].tolist()
            n_shown = sum(np.count_nonzero(cells[start:stop]) for _, start, stop in pieces)
            if n_shown == np.count_nonzero(cells) and not self._makes_regular:
                continue
            # The item is new, or a short one has been filled out: cut it as the blocks are cut.
            position_in = {piece[0]: position for piece, position in zip(pieces, own[item], strict=True)}
            for block, (start, stop) in enumerate(self._blocks):
                if block in position_in:
                    self._lines["start"][position_in[block]], self._lines["stop"][position_in[block]] = start, stop
                else:
                    end = ends[self._row_of[item] if line_kind is LineKind.RESIDUE_TRACKS else -1, block]
                    added.append((int(end), TextLine(kind, item, styles[block], block, start, stop)))
        self._lines = with_lines(self._lines, added)

    def _ends(self, line_kind: LineKind) -> Indices:
        """Shape (rows + 1, blocks): the position after each row's lines; last, that for a line of no row."""
        lines = self._lines
        pieces = self._of_kind(*KIND_OF.values())
        ends = np.zeros((self._alignment.n_rows + 1, len(self._blocks)), np.int64)
        np.maximum.at(ends, (self._row_of[lines["item"][pieces]], lines["block"][pieces]), pieces + 1)
        ends[-1] = self._body_start() if not len(pieces) else ends.max(axis=0)
        if line_kind is LineKind.SEQUENCES:
            # A new sequence goes above the column tracks that close a block, and below the last row's own notes.
            ends[-1] = np.where(ends[:-1].any(axis=0), ends[:-1].max(axis=0, initial=0), ends[-1])
            for block in range(len(self._blocks)):
                while lines["kind"][ends[-1, block] :][:1].tolist() == [TextKind.ROW_NOTE]:
                    ends[-1, block] += 1
        return np.where(ends > 0, ends, ends[-1])

    def _margins(self) -> list[Gap]:
        """For each block, the gap before the symbols of its first line."""
        pieces = self._lines[self._of_kind(*KIND_OF.values())]
        if not len(pieces):
            return [max(map(len, self._alignment.names), default=0) + 12]
        firsts = np.unique(pieces["block"], return_index=True)[1]
        return [self._styles.styles[style].gaps[-1] for style in pieces["style"][firsts].tolist()]

    def _usual_gaps(self, kind: TextKind) -> tuple[Gap, ...] | None:
        styles = self._lines["style"][self._of_kind(kind)]
        return self._styles.styles[usual(styles)].gaps if len(styles) else None

    def _body_start(self) -> int:
        return int(self._of_kind(TextKind.CLOSING, *KIND_OF.values()).min(initial=len(self._lines)))

    def _head_end(self, *kinds: TextKind) -> int:
        head = self._of_kind(TextKind.OPENING, *kinds)
        return int(head[head < self._body_start()].max(initial=-1)) + 1

    def _place_notes(self) -> None:
        alignment = self._alignment
        first_new = self._layout.first_new_id
        if alignment.next_id == first_new or all(
            note.id < first_new for own in alignment.notes.values() for note in own
        ):
            return
        first_line = np.zeros(alignment.next_id + 1, np.int64)
        first_line[self._lines["item"][::-1]] = np.arange(len(self._lines))[::-1]
        styles = {
            kind: self._styles.number(Style(b"", self._usual_gaps(kind) or gaps, self._layout.newline))
            for kind, gaps in _NOTE_GAPS.items()
        }
        row_notes = self._of_kind(TextKind.ROW_NOTE)
        pieces = self._of_kind(*KIND_OF.values())
        among_rows = len(row_notes) > 0 and pieces[0] < row_notes[0] <= pieces[-1] + 1
        in_head = int(row_notes[0]) if len(row_notes) else self._head_end(TextKind.NOTE)
        added = []
        names_seen = set()
        for owner, name in [(WHOLE, None), *zip(alignment.sequences.ids.tolist(), alignment.names, strict=True)]:
            kind = TextKind.NOTE if owner == WHOLE else TextKind.ROW_NOTE
            notes = alignment.notes_of(owner)
            # A note in the head would be read as that of the first row with the name.
            beside_row = owner != WHOLE and (among_rows or name in names_seen)
            names_seen.add(name)
            if not notes:
                continue
            old = next((note.id for note in notes if note.id < first_new), None)
            if old is not None:
                place = int(first_line[old])
            elif owner == WHOLE:
                place = self._head_end()
            else:
                place = int(first_line[owner]) + 1 if beside_row else in_head
            for note in notes:
                if note.id < first_new:
                    place = int(first_line[note.id]) + 1
                else:
                    added.append((place, TextLine(kind, note.id, styles[kind])))
            if owner != WHOLE and not beside_row:
                in_head = place
        self._lines = with_lines(self._lines, added)

    def _blanks_of_emptied_blocks(self, lines: TextLines) -> list[int]:
        """The blank lines that set apart a block whose columns are all gone."""
        emptied = [block for block, (start, stop) in enumerate(self._blocks) if start == stop]
        first_kept = next((block for block in range(len(self._blocks)) if block not in emptied), 0)
        blanks = []
        for block in emptied:
            pieces = np.flatnonzero((lines["kind"] >= TextKind.SEQUENCE) & (lines["block"] == block))
            if len(pieces):
                position = int(pieces[-1]) + 1 if block < first_kept else int(pieces[0]) - 1
                if lines["kind"][position : position + 1].tolist() == [TextKind.BLANK]:
                    blanks.append(position)
        return blanks
