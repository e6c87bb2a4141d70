"""The line of conservation marks under a block."""

import numpy as np

from alnwright.model.line_matrix import LineMatrix
from alnwright.model.symbols import IS_LETTER, TO_UPPER, Cells, table_of

_SIMILAR = {
    ".": "CSA ATV SAG STNK STPA SGND SNDEQK NDEQHK NEQHRK FVLIM HFY",
    ":": "STA NEQK NHQK NDEQ QHRK MILV MILF HY FYW",
}


def conservation_marks(sequences: LineMatrix, is_nucleic: bool) -> Cells:
    n_columns = sequences.cells.shape[1]
    present = np.zeros((n_columns, 256), np.bool_)
    for _, cells in sequences.chunks():
        present[np.arange(n_columns), TO_UPPER[cells]] = True
    marks = np.full(n_columns, ord(" "), np.uint8)
    if not is_nucleic:
        for mark, groups in _SIMILAR.items():
            for group in groups.split():
                marks[~present[:, ~table_of(group)].any(axis=1)] = ord(mark)
    marks[(present.sum(axis=1) == 1) & present[:, IS_LETTER].any(axis=1)] = ord("*")
    return marks


def is_marks_line(line: bytes) -> bool:
    """A blank line too."""
    return not line.strip(b" \t\r\n*:.")
