"""Writing over part of a WUSS line without leaving half a pair."""

import numpy as np

from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.symbols import TRACK_GAP, Cells, Mask


def without_widows(before: Cells, after: Cells, is_written: Mask) -> Cells:
    """A copy of `after` without the partners of the brackets that were cleared.

    What was written stays as written. So does a partner that a lone bracket can take: then a bracket was moved, or
    the one that was cleared was one too many.
    """
    partners = parse_wuss(before.tobytes()).partners
    widows = partners[is_written & ~IS_PAIR_SYMBOL[after] & (partners != UNPAIRED)]
    widows = widows[~is_written[widows]]
    cells = after.copy()
    cells[widows] = TRACK_GAP
    n_lone = _n_lone(cells)
    for widow in widows.tolist():
        if not n_lone:
            break
        cells[widow] = after[widow]
        if _n_lone(cells) < n_lone:
            n_lone -= 1
        else:
            cells[widow] = TRACK_GAP
    return cells


def _n_lone(cells: Cells) -> int:
    return int(np.count_nonzero(parse_wuss(cells.tobytes()).unmatched))
