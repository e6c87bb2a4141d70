"""Adding the sequences of another alignment."""

from dataclasses import replace
from itertools import count

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import insert_columns
from alnwright.model.edit.filling import usual_gap
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.rows import insert_rows
from alnwright.model.line_matrix import LineKind
from alnwright.model.ranges import join_name, split_name
from alnwright.model.symbols import PAD, TRACK_GAP


def add_sequences(alignment: Alignment, added: Alignment, position: int) -> Steps:
    """Add rows as they are, from the first column. Whichever side is shorter is filled out with gaps."""
    if not added.n_rows or not added.n_columns:
        raise EditError("There are no residues to add.")
    if alignment.n_rows and (added.sequences.lengths() != alignment.n_columns).any():
        yield f"The new rows are not of this alignment's {counted(alignment.n_columns, 'column')}, and need aligning."
    if added.n_columns > alignment.n_columns:
        yield insert_columns(alignment, alignment.n_columns, added.n_columns - alignment.n_columns)
    matrices = {}
    for line_kind, matrix in added.matrices.items():
        cells = np.pad(matrix.cells, ((0, 0), (0, alignment.n_columns - added.n_columns)))
        cells[cells == PAD] = usual_gap(alignment) if line_kind is LineKind.SEQUENCES else TRACK_GAP
        matrices[line_kind] = replace(matrix, cells=cells)
    names = _unused_names(added.names, set(alignment.names))
    if renamed := [new for old, new in zip(added.names, names, strict=True) if new != old]:
        yield f"To keep names apart, added as {some(renamed)}."
    yield from insert_rows(alignment, position, replace(added, matrices=matrices), names)


def _unused_names(wanted: list[str], taken: set[str]) -> list[str]:
    names = []
    for name in wanted:
        bare, span = split_name(name)
        numbered = (join_name(f"{bare}_{number}", span) if span else f"{bare}_{number}" for number in count(2))
        names.append(next(other for other in numbered if other not in taken) if name in taken else name)
        taken.add(names[-1])
    return names
