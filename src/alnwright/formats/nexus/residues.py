"""The residues that each DATATYPE allows."""

from collections.abc import Iterator

import numpy as np

from alnwright.base.wording import some
from alnwright.formats.remarks import names_of_rows_with
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import CHAIN_BREAK, IS_LETTER, TO_UPPER, Mask, table_of

_AMBIGUOUS_BASES = "RYKMSWBDHVNX"
_ALLOWED = {
    "DNA": "ACGT" + _AMBIGUOUS_BASES,
    "RNA": "ACGU" + _AMBIGUOUS_BASES,
    "PROTEIN": "ACDEFGHIKLMNPQRSTVWYBZX*",
}


def symbols_in(alignment: Alignment) -> Mask:
    """A (256,) table of those that the rows hold."""
    is_held = np.zeros(256, np.bool_)
    for row in alignment.sequences.cells:
        is_held[row] = True
    return is_held


def remark_on_residues(alignment: Alignment) -> Iterator[str]:
    """For a conversion, which has a remark of its own for symbols that are no residues in any format."""
    return remark_on_symbols(alignment, alignment.alphabet.upper(), IS_LETTER | table_of("*" + CHAIN_BREAK))


def remark_on_symbols(alignment: Alignment, datatype: str, is_judged: Mask) -> Iterator[str]:
    """Names those of the symbols in the table `is_judged` that the rows hold and the datatype lacks."""
    if datatype not in _ALLOWED:
        return
    is_refused = symbols_in(alignment) & is_judged & ~table_of(_ALLOWED[datatype])[TO_UPPER]
    if not is_refused.any():
        return
    symbols = some((repr(chr(code)) for code in np.unique(TO_UPPER[is_refused]).tolist()), 8)
    names = names_of_rows_with(alignment, is_refused)
    yield f"NEXUS DATATYPE={datatype} has no {symbols}: written all the same, but Biopython will refuse it ({names})"
