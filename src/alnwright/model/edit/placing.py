"""Room for residues that have no column yet."""

from collections.abc import Generator

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import insert_columns
from alnwright.model.edit.primitives import Edit
from alnwright.model.symbols import Indices, runs_of


def make_room(alignment: Alignment, wanted: Indices) -> Generator[Edit, None, Indices]:
    """Given rising columns with -1 for 'anywhere between', return them all, adding columns where too few are free."""
    columns = wanted.copy()
    for first, stop in runs_of(wanted < 0):
        after = int(columns[first - 1]) + 1 if first else 0
        before = int(columns[stop]) if stop < len(columns) else alignment.n_columns
        lacking = (stop - first) - (before - after)
        if lacking > 0:
            yield insert_columns(alignment, after, lacking)
            columns[stop:] += lacking * (columns[stop:] >= 0)
        is_leading = first == 0 and stop < len(columns)
        start = columns[stop] - stop if is_leading else after
        columns[first:stop] = start + np.arange(stop - first)
    return columns
