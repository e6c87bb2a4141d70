"""Tells match columns from insert columns."""

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.symbols import IS_LETTER, IS_LOWER, PAD, Mask, table_of

IS_INSERT = IS_LOWER | table_of(".")


def match_columns(alignment: Alignment) -> Mask:
    """Those that RF marks; without RF, those that hold an upper-case letter or '-' in any row."""
    if (marked := alignment.marked_columns("RF")) is not None:
        return marked
    is_match = np.zeros(alignment.n_columns, np.bool_)
    has_upper_case = False
    for _, cells in alignment.sequences.chunks():
        is_match |= (~IS_INSERT[cells] & (cells != PAD)).any(axis=0)
        has_upper_case = has_upper_case or bool((IS_LETTER & ~IS_LOWER)[cells].any())
    return is_match if has_upper_case else np.ones_like(is_match)
