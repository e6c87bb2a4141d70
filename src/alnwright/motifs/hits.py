"""Motifs and their hits."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.model.alignment import Alignment
from alnwright.model.symbols import CHAIN_BREAK, Floats, Mask, table_of


class Motif(NamedTuple):
    number: int
    """Counted from 1 in the motif file."""
    name: str = ""
    width: int = 0
    probabilities: Floats | None = None
    other_name: str = ""


class ReportedHit(NamedTuple):
    """A hit as a program reports it: `start` <= `end` on either strand, counted from 1. Unknown numbers are NaN."""

    sequence: str
    motif: int
    strand: str
    start: int
    end: int
    score: float
    pvalue: float
    residues: bytes = b""
    """Those of the sequence from start to end, where the result gives them."""
    is_weak: bool = False


@dataclass(frozen=True)
class MastResult:
    """Or that of MEME or FIMO, which say the same things."""

    path: str
    motifs: dict[int, Motif]
    hits: list[ReportedHit]
    stranded: bool
    """Whether both strands were searched; protein and RNA hits all count as '+'."""
    significance: dict[str, tuple[float, float]] = field(default_factory=dict)
    """By sequence name, the combined p-value and the E-value."""
    program: str = "MAST"
    longest_name: int | None = None
    """The length at which it has cut the names of sequences."""


CLIPPED, DIFFERS, WEAK = 1, 2, 4
DIFFERS_FROM_OTHERS = 8
"""Along with DIFFERS, if the result is not MAST's."""
FLAG_WORDS = {
    CLIPPED: "runs past the row's end",
    DIFFERS: "the row's residues are not those that MAST saw",
    WEAK: "weak",
}


class Hit(NamedTuple):
    """A hit on a row: `start` and `end` count from 1 along the row without its gaps, and columns from 0."""

    item: int
    motif: int
    is_reverse: bool
    start: int
    end: int
    score: float
    pvalue: float
    flags: int = 0
    first_column: int = 0
    last_column: int = 0

    @property
    def strand(self) -> str:
        return "-" if self.is_reverse else "+"

    @property
    def remarks(self) -> list[str]:
        seer = "the search" if self.flags & DIFFERS_FROM_OTHERS else "MAST"
        return [words.replace("MAST", seer) for flag, words in FLAG_WORDS.items() if self.flags & flag]


Hits = NDArray[np.void]
"""Many hits, as records with the fields of Hit."""
_FIELD_TYPES = {int: np.int32, bool: np.bool_, float: np.float64}
HIT_DTYPE = np.dtype([(name, _FIELD_TYPES[kind]) for name, kind in Hit.__annotations__.items()])


def counted_by_mast(alignment: Alignment) -> Mask:
    """A (256,) table of the cells that take a position in a sequence: odd symbols do, as they would in a FASTA file."""
    return ~alignment.is_gap & ~table_of(CHAIN_BREAK)
