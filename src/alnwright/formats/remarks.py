"""Wording that the loss lists of several formats share."""

import numpy as np

from alnwright.base.wording import some
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import Mask


def names_of_rows_with(alignment: Alignment, symbols: Mask) -> str | None:
    """The first few, with a count of the rest. None if no row has one of the symbols."""
    rows = np.flatnonzero(alignment.sequences.count(symbols))
    return some((alignment.names[row] for row in rows), total=len(rows)) if len(rows) else None
