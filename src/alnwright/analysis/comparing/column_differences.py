"""Columns that have come or gone."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from alnwright.analysis.comparing.difference import Difference, Kind, in_words
from alnwright.analysis.comparing.matching import Matching
from alnwright.analysis.comparing.pair_differences import restore_pairs_in
from alnwright.analysis.comparing.restoring import Undoing, restore_residues
from alnwright.analysis.comparing.row_pair import RowPair
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.errors import EditError
from alnwright.base.wording import counted, some
from alnwright.model.edit.columns import delete_columns
from alnwright.model.edit.primitives import Steps
from alnwright.model.symbols import runs_of


def columns_added_or_removed(matching: Matching) -> Iterator[Difference]:
    last = matching.new.n_columns - 1
    for first, stop in runs_of(matching.new_column == UNPLACED):
        seam = matching.seam(first)
        where = "at the start" if not seam else "at the end" if seam > last else f"before column {seam + 1:,}"
        text = f"{counted(stop - first, 'column')} removed {where} (old {in_words(np.arange(first, stop))})"
        shown = np.array([min(seam, last)] * (last >= 0), np.int64)
        revert = partial(_bring_back, matching, first, stop)
        yield Difference(Kind.COLUMNS, None, text, revert, None, shown, is_loss=True, is_at_end=seam > last)
    for first, stop in runs_of(matching.old_column == UNPLACED):
        columns = np.arange(first, stop)
        revert = partial(_take_out, matching, first, stop)
        yield Difference(Kind.COLUMNS, None, f"{in_words(columns)} added", revert, None, columns)


def _bring_back(matching: Matching, first: int, stop: int) -> Steps:
    """With the residues and base pairs that went with them."""
    old = matching.old
    has_residues = ~old.is_gap[old.sequences.cells[matching.kept_rows, first:stop]].all(axis=1)
    undoings = []
    for row in matching.kept_rows[has_residues].tolist():
        pair = RowPair.of(matching, row)
        is_lost = ~pair.is_there & (pair.old_columns >= first) & (pair.old_columns < stop)
        if is_lost.any():
            undoings.append(Undoing(pair, is_lost))
    widened = yield from restore_residues(matching, undoings, np.arange(first, stop))
    yield from restore_pairs_in(matching, range(first, stop), widened)


def _take_out(matching: Matching, first: int, stop: int) -> Steps:
    """Residues that have moved into them move back."""
    new = matching.new
    rows = np.flatnonzero(~new.is_gap[new.sequences.cells[:, first:stop]].all(axis=1))
    if added := [new.names[row] for row in rows[matching.old_row[rows] == UNPLACED].tolist()]:
        raise EditError(f"These columns hold residues of {some(added)}. Revert that addition first.")
    pairs = [RowPair.of(matching, row) for row in matching.old_row[rows].tolist()]
    undoings = [Undoing(pair, (pair.new_columns >= first) & (pair.new_columns < stop)) for pair in pairs]
    widened = yield from restore_residues(matching, undoings)
    yield from delete_columns(new, widened.of_new[first:stop])
