"""Tells a damaged alignment from another kind of text that a lenient reader has got through."""

import numpy as np

from alnwright.formats.format import Format
from alnwright.formats.layout.blocks import usual
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.sniffing import Evidence
from alnwright.model.symbols import IS_GAP, table_of

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 200, 2000
_IS_DIGIT = table_of("0123456789")
_MOST_STRAY = 0.1
"""The share of a row's symbols that may be neither residues nor gaps before it counts as something else."""
_FEWEST_TO_COMPARE = 4


def objection(record: Record, format: Format) -> str | None:
    """What the text looks like, if it is mostly problems when read so. A format's own mark is taken at its word."""
    if format.evidence is Evidence.OWN_MARK:
        return None
    sequences = record.alignment.sequences
    step = max(1, len(sequences) // _SAMPLE_ROWS)
    cells = sequences.cells[::step, :_SAMPLE_COLUMNS]
    if not cells.size:
        return "titles without sequences" if record.findings.problems or not len(cells) else None
    is_stray = ~(record.alignment.is_residue | IS_GAP | table_of("*?" + format.other_symbols))[cells]
    n_symbols = np.count_nonzero(cells, axis=1)
    if np.count_nonzero(is_stray.sum(axis=1) > np.maximum(1, _MOST_STRAY * n_symbols)) > len(cells) / 2:
        has_mostly_digits = _IS_DIGIT[cells].sum() > is_stray.sum() / 2
        return "a table of numbers" if has_mostly_digits else "text with other symbols than residues and gaps"
    if format.evidence < Evidence.SHAPE_OF_ROWS:
        return None
    if len(record.findings.problems) > len(record.layout.positions_of_kind(TextKind.SEQUENCE)):
        return "plain text, of which few lines are a name and residues"
    lengths = np.count_nonzero(sequences.cells[::step], axis=1)
    if len(lengths) >= _FEWEST_TO_COMPARE and np.count_nonzero(lengths == usual(lengths)) < len(lengths) / 2:
        return "a list of names with words or sequences of differing lengths"
    return None
