"""Puts the lines of a Stockholm file in the order of the alignment's rows, moving as few as it can."""

import numpy as np

from alnwright.formats.layout.lines import TextKind, TextLines
from alnwright.formats.layout.reconciling import NO_ROW, rows_of_lines
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import WHOLE
from alnwright.model.symbols import Indices


def rows_of_items(alignment: Alignment) -> Indices:
    """By id, the row that an item is or belongs to, else NO_ROW. The last entry serves lines without an item."""
    rows = rows_of_lines(alignment)
    owned = [(note.id, owner) for owner, notes in alignment.notes.items() if owner != WHOLE for note in notes]
    notes, owners = np.array(owned, np.int64).reshape(-1, 2).T
    rows[notes] = rows[owners]
    return rows


def in_row_order(lines: TextLines, row_of: Indices) -> TextLines:
    rows = row_of[lines["item"]]
    is_sequence = (lines["kind"] == TextKind.SEQUENCE) & (rows != NO_ROW)
    slots = np.flatnonzero(is_sequence)
    blocks = lines["block"][is_sequence]
    ranking = np.lexsort((rows[slots], blocks))

    # A sequence line takes with it the unbroken run of its own tracks and notes around it.
    owned = np.flatnonzero((rows != NO_ROW) | (lines["kind"] < TextKind.ROW_NOTE))
    runs = np.zeros(len(lines), np.int64)
    runs[owned] = np.cumsum(np.diff(rows[owned], prepend=NO_ROW - 1) != 0)
    slot_of_run = np.full(runs.max() + 1, -1)
    slot_of_run[runs[slots[ranking]]] = slots
    places = np.where(slot_of_run[runs] >= 0, slot_of_run[runs], np.arange(len(lines)))

    # Easel orders sequences by their first GS line, so a list of those must follow the rows too.
    notes = np.flatnonzero((lines["kind"] == TextKind.ROW_NOTE) & (rows != NO_ROW) & (slot_of_run[runs] < 0))
    old_places = np.zeros(rows.max() + 1, np.int64)
    old_places[rows[slots][::-1]] = slots[::-1]
    lists = np.cumsum(np.diff(old_places[rows[notes]], prepend=0) < 0)
    places[notes[np.lexsort((rows[notes], lists))]] = notes
    return np.asarray(lines[np.argsort(places, kind="stable")])


def in_regular_blocks(lines: TextLines) -> TextLines:
    """Each block with its lines in the order of the first, and no blank line among them."""
    pieces = np.flatnonzero(lines["kind"] >= TextKind.SEQUENCE)
    items, blocks = lines["item"][pieces], lines["block"][pieces]
    _, firsts, numbers = np.unique(items, return_index=True, return_inverse=True)
    lines[pieces] = lines[pieces[np.lexsort((firsts[numbers], blocks))]]
    blanks = np.flatnonzero(lines["kind"] == TextKind.BLANK)
    n_above = np.searchsorted(pieces, blanks)
    around = np.concatenate([[-1], lines["block"][pieces], [-2]])
    return np.delete(lines, blanks[around[n_above] == around[n_above + 1]])
