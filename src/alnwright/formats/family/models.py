"""What the header of an HMM or a CM says of the alignment that it was built from."""

import re
from dataclasses import dataclass

import numpy as np

from alnwright.base.progress import Progress, no_progress
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import TO_UPPER, codes, translation

_AMINO_ORDER = "ACDEFGHIKLMNPQRSTVWY-BJZOUX*~"
_BASE_ORDER = "ACGU-RYMKSWHBVDN*~"
_NODE = re.compile(rb"(?m)^ +\[ (MAT[PLR]) +[0-9]+ \] +(\S+) +(\S+)")
_WORD = 0xFFFFFFFF


@dataclass(frozen=True)
class ModelFacts:
    n_rows: int | None
    checksum: int | None
    length: int | None
    """The number of consensus columns."""
    n_filter_rows: int | None = None
    """What the HMM within a CM says."""
    pairs: list[tuple[int, int]] | None = None
    """Of a CM, counted among its consensus columns from 0. None if the file does not tell."""


def _numbers(data: bytes, tag: bytes) -> list[int]:
    return [int(number) for number in re.findall(rb"(?m)^" + tag + rb" +([0-9]{1,15})\s*$", data)]


def read_model_facts(source: Source) -> ModelFacts:
    """Raises FormatError."""
    data = source.data
    if not data.startswith((b"HMMER", b"INFERNAL")):
        raise source.error(1, "this is neither HMMER's nor Infernal's text format")
    n_rows = _numbers(data, b"NSEQ")
    checksums = _numbers(data, b"CKSUM")
    lengths = _numbers(data, b"(?:CLEN|LENG)")
    return ModelFacts(
        n_rows=n_rows[0] if n_rows else None,
        checksum=checksums[0] if checksums else None,
        length=lengths[0] if lengths else None,
        n_filter_rows=n_rows[1] if len(n_rows) > 1 else None,
        pairs=_pairs(data),
    )


def _pairs(data: bytes) -> list[tuple[int, int]] | None:
    """Each node gives the columns of the alignment that it stands for."""
    nodes = _NODE.findall(data)
    columns = sorted(int(word) for _, *words in nodes for word in words if word.isdigit())
    pairs = [(left, right) for kind, left, right in nodes if kind == b"MATP"]
    if not columns or not all(left.isdigit() and right.isdigit() for left, right in pairs):
        return None
    ranks = {column: rank for rank, column in enumerate(columns)}
    return sorted((ranks[int(left)], ranks[int(right)]) for left, right in pairs)


def checksum_of(alignment: Alignment, progress: Progress = no_progress) -> int:
    """Easel's: Jenkins's one-at-a-time hash of the cells, which heeds neither case nor the kind of gap."""
    is_nucleic = alignment.alphabet.is_nucleic
    order = _BASE_ORDER if is_nucleic else _AMINO_ORDER
    synonyms = translation("._TXI", "--UNA") if is_nucleic else translation("._", "--")
    indices = np.zeros(256, np.uint8)
    indices[codes(order)] = np.arange(len(order))
    table = indices[synonyms[TO_UPPER]]
    value = 0
    for row, cells in enumerate(alignment.sequences.cells):
        progress(row / alignment.n_rows)
        for index in table[cells].tobytes():
            value = (value + index) * 1025 & _WORD
            value ^= value >> 6
    value = value * 9 & _WORD
    value ^= value >> 11
    return value * 32769 & _WORD
