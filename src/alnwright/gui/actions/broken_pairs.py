"""Select > Next and Previous Broken Pair."""

from functools import partial

import numpy as np

from alnwright.analysis.statistics.next_broken_pair import BrokenPair, next_broken_pair
from alnwright.base.errors import EditError
from alnwright.gui.actions.action import Action, Context
from alnwright.gui.actions.rules import has_cursor
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.alignment import Alignment
from alnwright.model.consensus_structure import helical_pairs, structure_tracks
from alnwright.model.symbols import IS_GAP, Indices


def _has_structure(context: Context) -> bool:
    return has_cursor(context) and bool(structure_tracks(context.alignment))


def _start(context: Context, rows: Indices, pairs: Indices) -> tuple[int, int, int]:
    """On either side of a pair, the cursor counts as being at that pair."""
    navigator = context.navigator
    assert navigator.cell is not None
    column = navigator.cell.column
    own = pairs[(pairs == column).any(axis=1)].tolist()
    left, right = min(own, key=lambda pair: navigator.partner not in pair, default=(column, column))
    places = np.flatnonzero(rows == navigator.row)
    return int(places[0]) if len(places) else 0, left, right


def _fault(alignment: Alignment, found: BrokenPair) -> str:
    codes = alignment.sequences.cells[found.row, [found.left, found.right]].tolist()
    left, right = (chr(code).upper() for code in codes)
    if IS_GAP[codes[0]]:
        return f"a gap faces {right}"
    return f"{left} faces a gap" if IS_GAP[codes[1]] else f"{left} cannot pair with {right}"


def _go(context: Context, step: int) -> None:
    alignment = context.alignment
    table = context.navigator.grid.table
    rows = table.lines.rows
    pairs = helical_pairs(alignment)
    pairs = pairs[np.isin(pairs, table.columns).any(axis=1)]
    search = partial(next_broken_pair, alignment.sequences.cells, rows, pairs, _start(context, rows, pairs), step)
    found = run_with_progress(context.parent, "Searching…", search)
    if found is None:
        shows_all = len(rows) == alignment.n_rows and len(table.columns) == alignment.n_columns
        raise EditError("No pair is broken." if shows_all else "No pair is broken in what is shown.")
    tracks = structure_tracks(alignment)
    if context.scene.paired_track() not in tracks:  # A prediction's pairs would give other partners.
        context.document.view.show_pairs_of(int(alignment.column_tracks.ids[tracks[0]]))
    context.navigator.reveal_pair(alignment.row_id(found.row), found.left, found.right)
    wrapped = f"From the {'top' if step > 0 else 'bottom'} again. " if found.has_wrapped else ""
    context.say(f"{wrapped}Broken pair {found.number} of {found.n_in_row} in this row: {_fault(alignment, found)}")


ACTIONS = [
    Action(
        "select.next_broken",
        "Next &Broken Pair",
        "Go to the next pair of the structure that a row cannot form",
        partial(_go, step=1),
        keys=("F4",),
        enabled=_has_structure,
    ),
    Action(
        "select.previous_broken",
        "Previous Bro&ken Pair",
        "Go to the broken pair before",
        partial(_go, step=-1),
        keys=("Shift+F4",),
        enabled=_has_structure,
    ),
]
