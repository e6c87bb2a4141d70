"""Matrices of counts or probabilities: JASPAR, TRANSFAC, HOMER and their many dialects."""

import re
from dataclasses import dataclass, field

import numpy as np

from alnwright.base.numbers import numbers
from alnwright.io.source import Source
from alnwright.model.symbols import Floats
from alnwright.motifs.alphabets import DNA, MOTIF_ALPHABETS, MotifAlphabet
from alnwright.motifs.matrices import DEFAULT_SITES, MAX_WIDTH, Matrix, MotifSet, file_background, matrix_of_shares

_LETTER_ROW = re.compile(r"([A-Za-z])(?:\s*[\[|:]|\s)\s*([-+.0-9][^\]]*)\]?")
_POSITION_HEADINGS = ("P0", "PO", "POS")
_NAMING_TAGS = ("AC", "Motif", "ID", "NA", "Gene")
"""The first that a motif has gives its name, and the next its other name."""
_LARGEST_SHARE_TOTAL = 1.5
_UNITS_OF_SCORES = 100


@dataclass
class _Block:
    title: list[str] = field(default_factory=list)
    tags: dict[str, str] = field(default_factory=dict)
    column_letters: str = ""
    row_letters: str = ""
    rows: list[list[float]] = field(default_factory=list)
    lines: list[int] = field(default_factory=list)


def _alphabet_with(letters: str) -> MotifAlphabet | None:
    return next((each for each in MOTIF_ALPHABETS.values() if sorted(each.core) == sorted(letters)), None)


def _heading_letters(words: list[str]) -> str:
    letters = words[1:] if words[0].upper() in _POSITION_HEADINGS else words
    joined = "".join(letters).upper()
    return joined if len(joined) == len(letters) and _alphabet_with(joined) else ""


def _values(words: list[str]) -> list[float]:
    """TRANSFAC ends a position with its consensus letter."""
    has_consensus = len(words) > 4 and len(words[-1]) == 1 and words[-1].isalpha()
    return numbers(" ".join(words[:-1] if has_consensus else words))


def _title_fields(title: str) -> list[str]:
    """HOMER parts them by tabs, and its names may have blanks."""
    fields = [each.strip() for each in title.strip().split("\t") if each.strip()]
    return fields if len(fields) > 1 and " " not in fields[0] else title.split()


def _blocks(source: Source) -> list[_Block]:
    blocks = [_Block()]
    for number, raw in enumerate(source.lines(), 1):
        line = source.encoding.decode(raw).strip()
        words = line.split()
        lettered = _LETTER_ROW.fullmatch(line)
        values = numbers(lettered[2]) if lettered else _values(words)
        block = blocks[-1]
        if values:
            if lettered and lettered[1].upper() in block.row_letters:
                blocks.append(block := _Block())
            block.row_letters += lettered[1].upper() if lettered else ""
            block.rows.append(values)
            block.lines.append(number)
            continue
        if lettered or (block.rows and words and numbers(words[0])):
            raise source.error(number, f"expected the numbers of a matrix, found {source.quote(raw)}")
        if block.rows or line.startswith("//"):
            blocks.append(block := _Block())
        if not words or line.startswith("#"):
            continue
        if line.startswith(">"):
            block.title = _title_fields(line[1:])
        elif letters := _heading_letters(words):
            block.column_letters = letters
        elif words[0] in _NAMING_TAGS and len(words) > 1:
            block.tags[words[0]] = words[1]
        elif len(words[0]) > 2 and len(words) <= 2 and not block.title:
            block.title = words
    return [block for block in blocks if block.rows]


def _spread(totals: Floats) -> float:
    return float(np.ptp(totals) / max(float(np.abs(totals).max()), 1e-9))


def _by_position(source: Source, block: _Block) -> tuple[Floats, str]:
    """Shape (positions, letters), and those letters."""
    for line, row in zip(block.lines, block.rows, strict=True):
        if len(row) != len(block.rows[0]):
            raise source.error(
                line, f"this row has {len(row)} numbers, and the matrix's first has {len(block.rows[0])}"
            )
    table = np.array(block.rows)
    if block.row_letters:
        if len(block.row_letters) != len(table) or not _alphabet_with(block.row_letters):
            raise source.error(block.lines[0], f"a matrix needs a row for each base, not for {block.row_letters}")
        return table.T, block.row_letters
    letters = block.column_letters or DNA.core
    is_numbered = table.shape[1] == len(letters) + 1 and (np.diff(table[:, 0]) == 1).all()
    if is_numbered and (block.column_letters or len(table) != len(letters)):
        return table[:, 1:], letters
    may_be_rows = len(table) == len(letters) and not block.column_letters
    if table.shape[1] == len(letters):
        # Of four by four, the positions are those lines whose totals are more alike.
        is_rows = may_be_rows and _spread(table.sum(axis=0)) < _spread(table.sum(axis=1))
        return (table.T if is_rows else table), letters
    if may_be_rows:
        return table.T, letters
    cause = f"a matrix needs {len(letters)} rows or columns, and this has {table.shape[0]} by {table.shape[1]} numbers"
    raise source.error(block.lines[0], cause)


def _matrix(block: _Block, table: Floats, background: Floats) -> Matrix:
    """Raises ValueError."""
    names = [block.tags[tag] for tag in _NAMING_TAGS if tag in block.tags] or block.title
    name, other_name = [*names, "", ""][:2]
    if (table < 0).any() and len(table) <= MAX_WIDTH:  # Weights, as HOCOMOCO has beside its counts.
        return Matrix(name, table * _UNITS_OF_SCORES, other_name=other_name)
    total = float(np.median(table.sum(axis=1)))
    n_sites = round(total) if total > _LARGEST_SHARE_TOTAL else DEFAULT_SITES
    return matrix_of_shares(name, other_name, table, n_sites, background)


def read_count_tables(source: Source) -> MotifSet | None:
    """None if the text has no numbers in rows. The background is even, since these formats state none."""
    blocks = _blocks(source)
    if not blocks:
        return None
    tables = [_by_position(source, block) for block in blocks]
    alphabet = _alphabet_with(tables[0][1]) or DNA
    background = file_background(alphabet, None)
    matrices = []
    for block, (table, letters) in zip(blocks, tables, strict=True):
        own = _alphabet_with(letters) or DNA
        try:
            if own.kind.is_nucleic != alphabet.kind.is_nucleic:
                raise ValueError(f"the motifs of one file must share one alphabet, {alphabet.core}")
            matrices.append(_matrix(block, table[:, [letters.index(letter) for letter in own.core]], background))
        except ValueError as error:
            raise source.error(block.lines[0], str(error)) from None
    return MotifSet(alphabet, background, matrices, source.path, blocks[0].lines[0])
