"""Which bases can pair, as tables over two cells."""

import numpy as np

from alnwright.model.symbols import table_of

_MAY_BE = {
    base: table_of(symbols + symbols.lower())
    for base, symbols in {"A": "ARMWHVDNX", "C": "CYMSHBVNX", "G": "GRKSBVDNX", "U": "UTYKWHBDNX"}.items()
}
_CANONICAL = ("GC", "CG", "AU", "UA", "GU", "UG")

CAN_PAIR = np.logical_or.reduce([np.outer(_MAY_BE[pair[0]], _MAY_BE[pair[1]]) for pair in _CANONICAL])
"""Shape (256, 256): whether some reading of two IUPAC symbols is GC, AU or GU."""
