"""Brings the lines of a layout into step with the rows, tracks and notes that an alignment has now."""

from collections.abc import Callable, Collection

import numpy as np

from alnwright.formats.layout.blocks import usual
from alnwright.formats.layout.lines import KIND_OF, NO_BLOCK, StyleTable, TextKind, TextLine, TextLines, with_lines
from alnwright.model.alignment import Alignment, Note
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices

NO_ROW = -1


def rows_of_lines(alignment: Alignment) -> Indices:
    """By id, the row that a sequence is or that a track belongs to, else NO_ROW. The last entry is for NO_ITEM."""
    rows = np.full(alignment.next_id + 1, NO_ROW, np.int64)
    rows[alignment.sequences.ids] = np.arange(alignment.n_rows)
    rows[alignment.residue_tracks.ids] = rows[alignment.residue_tracks.owners]
    return rows


def with_new_items(lines: TextLines, alignment: Alignment, line_kind: LineKind, items: Indices) -> TextLines:
    """In every block, each new sequence or track gets lines like those of the usual row, as yet without columns.

    Sequences go last, a column track first, and a per-residue track under its sequence.
    """
    if not len(items):
        return lines
    is_of_rows = (lines["kind"] >= TextKind.ROW_NOTE) & (lines["kind"] <= TextKind.RESIDUE_TRACK)
    is_of_rows &= ~np.isin(lines["item"], lines["item"][lines["kind"] == TextKind.COLUMN_TRACK])
    row_of = rows_of_lines(alignment)
    added = []
    for block in np.unique(lines["block"][is_of_rows]).tolist():
        positions = np.flatnonzero(is_of_rows & (lines["block"] == block))
        own = lines[positions]
        if block == NO_BLOCK and line_kind is not LineKind.SEQUENCES:
            continue
        styles = {
            kind: usual(own["style"][own["kind"] == kind].astype(np.int64))
            for kind in (TextKind.TITLE, TextKind.SEQUENCE)
            if kind in own["kind"]
        }
        ends = np.full(alignment.n_rows + 1, positions[-1] + 1)
        if line_kind is LineKind.RESIDUE_TRACKS:
            ends[row_of[own["item"]]] = positions + 1
        for item in items.tolist():
            place = int(positions[0] if line_kind is LineKind.COLUMN_TRACKS else ends[row_of[item]])
            for kind, style in styles.items():
                own_kind = KIND_OF[line_kind] if kind == TextKind.SEQUENCE else kind
                added.append((place, TextLine(own_kind, item, style, block)))
    return with_lines(lines, added)


def with_new_notes(
    lines: TextLines, notes: list[Note], first_new_id: int, first_place: int, style_after: Callable[[int | None], int]
) -> TextLines:
    """Each goes under the note before it. `style_after` is told that one's style, or None at the `first_place`."""
    if all(note.id < first_new_id for note in notes):
        return lines
    positions = np.flatnonzero(lines["kind"] == TextKind.NOTE)
    position_of = dict(zip(lines["item"][positions].tolist(), positions.tolist(), strict=True))
    place, style = first_place, style_after(None)
    added = []
    for note in notes:
        if note.id in position_of:
            place = position_of[note.id] + 1
            style = style_after(int(lines["style"][place - 1]))
        elif note.id >= first_new_id:
            added.append((place, TextLine(TextKind.NOTE, note.id, style, NO_BLOCK)))
    return with_lines(lines, added)


def of_items(lines: TextLines, n_ids: int, *kept: Indices | Collection[int]) -> TextLines:
    """Without the lines of all other items."""
    is_kept = np.zeros(n_ids + 1, np.bool_)
    is_kept[-1] = True
    for items in kept:
        is_kept[np.asarray(items, np.int64)] = True
    chosen = is_kept[lines["item"]]
    return lines if chosen.all() else lines[chosen]


def in_row_order(lines: TextLines, alignment: Alignment) -> TextLines:
    """In each block the rows, each with its own lines, fill the places that rows had. All else stays where it is."""
    # Ids rise in the order of reading and adding, so this tells whether any row has been moved.
    if not (np.diff(alignment.sequences.ids) < 0).any():
        return lines
    rows = rows_of_lines(alignment)[lines["item"]]
    owned = np.flatnonzero(rows != NO_ROW)
    keys = (lines["block"][owned].astype(np.int64) + 1) * alignment.n_rows + rows[owned]
    ranked, firsts, unit_of_line = np.unique(keys, return_index=True, return_inverse=True)
    own_places = owned[firsts]
    new_places = own_places[np.lexsort((own_places, ranked // alignment.n_rows))]
    places = np.arange(len(lines))
    has_moved = (new_places != own_places)[unit_of_line]
    places[owned[has_moved]] = new_places[unit_of_line[has_moved]]
    return np.asarray(lines[np.argsort(places, kind="stable")])


def with_line_ends(lines: TextLines, styles: StyleTable, newline: bytes) -> TextLines:
    """A line that ended the file, or shared its line with another, gets a line end if something else now follows."""
    is_open = np.array([not style.is_ended for style in styles.styles])
    continues = np.array([style.continues for style in styles.styles])
    for position in np.flatnonzero(is_open[lines["style"][:-1]] & ~continues[lines["style"][1:]]).tolist():
        style = styles.styles[lines["style"][position]]
        lines["style"][position] = styles.number(style._replace(tail=style.tail + newline))
    return lines
