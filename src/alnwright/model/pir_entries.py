"""The part that each entry of a MODELLER alignment plays."""

from alnwright.model.alignment import Alignment
from alnwright.model.symbols import IS_LETTER, table_of

_IS_DIGIT = table_of("0123456789")


def is_molecule(alignment: Alignment, row: int) -> bool:
    """False for an entry such as salign's _fix_pos, which holds a digit for each column."""
    header = alignment.pir_header(row)
    cells = alignment.sequences.cells[row]
    if header is None or header.is_structure or IS_LETTER[cells].any():
        return True
    return not alignment.names[row].startswith("_") and not _IS_DIGIT[cells].any()


def template_rows(alignment: Alignment) -> list[int]:
    rows = alignment.rows_with_pir_headers()
    return [row for row in rows if (header := alignment.pir_header(row)) and header.is_structure]


def target_rows(alignment: Alignment) -> list[int]:
    templates = set(template_rows(alignment))
    return [row for row in alignment.rows_with_pir_headers() if row not in templates and is_molecule(alignment, row)]
