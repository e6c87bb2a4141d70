"""Match and insert columns, which A2M and A3M tell apart by case."""

from collections.abc import Iterator

import numpy as np

from alnwright.formats.layout.assembly import Assembler
from alnwright.formats.layout.blocks import usual
from alnwright.formats.layout.faults import Fault
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import LineKind
from alnwright.model.match_columns import match_columns
from alnwright.model.symbols import (
    IS_GAP,
    IS_LOWER,
    TO_LOWER,
    TO_UPPER,
    Indices,
    as_cells,
    translation,
)

_AS_MATCH = translation("._~ \t", "-")[TO_UPPER]
_AS_INSERT = translation("-_~ \t", ".")[TO_LOWER]


def expand_inserts(assembler: Assembler) -> None:
    """Give the lower-case letters of A3M rows columns of their own, filling the other rows with '.'."""
    rows, tracks = assembler.rows, assembler.drafts[LineKind.COLUMN_TRACKS]
    if not rows:
        return
    for draft in rows:
        draft.text = draft.text.replace(b".", b"")
    n_matches = np.array([np.count_nonzero(~IS_LOWER[as_cells(draft.text)]) for draft in rows])
    most = max([int(n_matches.max()), *(len(draft.text) for draft in tracks)])
    room, widest = np.zeros(most + 1, np.int64), (0, rows[0])
    for draft in rows:
        lengths = _insert_lengths(draft.text)
        np.maximum(room[: len(lengths)], lengths, out=room[: len(lengths)])
        widest = max(widest, (len(draft.text), draft), key=lambda pair: pair[0])
    insert_starts = np.cumsum(room + 1) - room - 1
    match_places = insert_starts + room
    assembler.source.check_size(2 * (len(rows) + len(tracks)), int(match_places[-1]), widest[1].line_number)

    expected = usual(n_matches)
    for draft in tracks + rows:
        cells = as_cells(draft.text)
        is_insert = np.zeros(len(cells), np.bool_) if draft in tracks else IS_LOWER[cells]
        slots, count = np.cumsum(~is_insert)[is_insert], int(np.count_nonzero(~is_insert))
        expanded = np.full(match_places[count], ord("."), np.uint8)
        expanded[match_places[:count]] = cells[~is_insert]
        expanded[insert_starts[slots] + np.arange(len(slots)) - np.searchsorted(slots, slots)] = cells[is_insert]
        draft.text = bytearray(expanded.data)
        if count != expected:
            cause = f"{draft.label} has {count} match columns (upper case and '-'); the other rows have {expected}"
            assembler.report(Fault.MATCH_COLUMNS, cause, draft.line_number)


def _insert_lengths(text: bytearray) -> Indices:
    """The letters inserted before each match column, and after the last."""
    return np.diff(np.flatnonzero(~IS_LOWER[as_cells(text)]), prepend=-1, append=len(text)) - 1


def into_a2m(alignment: Alignment) -> Iterator[str]:
    is_match, cells = match_columns(alignment), alignment.sequences.cells
    fitted = np.where(is_match, _AS_MATCH[cells], _AS_INSERT[cells])
    if not np.array_equal(fitted, cells):
        alignment.sequences.cells = fitted
        yield "case and gap symbols are set by column: upper case and '-' in match columns, lower case in the others"


def into_a3m(alignment: Alignment) -> Iterator[str]:
    yield from into_a2m(alignment)
    is_insert = ~match_columns(alignment)
    is_gap = IS_GAP[alignment.sequences.cells[:, is_insert]]
    continues = np.diff(np.flatnonzero(is_insert)) == 1
    if (is_gap[:, :-1] & ~is_gap[:, 1:] & continues).any() or is_gap.all(axis=0).any():
        yield "inserts are written without their gaps, so how they lie against each other is lost"
