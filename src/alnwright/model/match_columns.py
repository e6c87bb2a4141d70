"""Tells match columns from insert columns."""

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.symbols import IS_LETTER, IS_LOWER, PAD, Mask, table_of

IS_INSERT = IS_LOWER | table_of(".")
_IS_UPPER = IS_LETTER & ~IS_LOWER
_SAMPLE_ROWS = 200


def match_columns(alignment: Alignment) -> Mask:
    """Those that an export has chosen, or that RF marks, or that the file had; failing all these, by case."""
    if alignment.chosen_matches is not None:
        return alignment.chosen_matches
    if (marked := alignment.marked_columns("RF")) is not None:
        return marked
    if alignment.stated_matches is None:
        return matches_by_case(alignment)
    return _as_stated(alignment, alignment.stated_matches)


def matches_by_case(alignment: Alignment) -> Mask:
    """Those that hold an upper-case letter or '-' in any row."""
    is_match = np.zeros(alignment.n_columns, np.bool_)
    has_upper_case = False
    for _, cells in alignment.sequences.chunks():
        # Comparing is ten times as fast as looking each cell up, and the window waits for this.
        is_match |= ((cells - ord("a") > ord("z") - ord("a")) & (cells != ord(".")) & (cells != PAD)).any(axis=0)
        has_upper_case = has_upper_case or bool(_IS_UPPER[cells].any())
    return is_match if has_upper_case else np.ones_like(is_match)


def _as_stated(alignment: Alignment, stated: Mask) -> Mask:
    """A column keeps its part until most rows say otherwise, so that one row's edit changes no other row.

    A new column is an insert until most rows have an upper-case letter in it.
    """
    ids = alignment.column_ids
    sample = alignment.sequences.cells[:: max(1, alignment.n_rows // _SAMPLE_ROWS)]
    half = len(sample) / 2
    was_match = (ids >= 0) & (ids < len(stated)) & stated.take(ids, mode="clip")  # A track may outrun the rows.
    stays_match = was_match & (IS_INSERT[sample].sum(axis=0) <= half)
    return np.asarray(stays_match | (_IS_UPPER[sample].sum(axis=0) > half))
