"""The rows that are pieces of one sequence, such as the domains of a protein."""

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices


def rows_named_like(alignment: Alignment, row: int) -> Indices:
    """Those whose names are this row's apart from /start-end, itself included."""
    bare, _ = split_name(alignment.names[row])
    rows = [other for other, name in enumerate(alignment.names) if bare in name and split_name(name)[0] == bare]
    return np.array(rows, np.int64)
