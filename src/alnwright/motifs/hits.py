"""Motifs and their hits, as MAST reports them."""

from dataclasses import dataclass
from typing import NamedTuple


class Motif(NamedTuple):
    number: int
    """Counted from 1 in the motif file."""
    name: str = ""
    width: int = 0

    @property
    def title(self) -> str:
        return f"motif {self.number}"


class Hit(NamedTuple):
    """Residues `start` to `end` of a sequence without its gaps, counted from 1, with start <= end on either strand."""

    sequence: str
    motif: int
    strand: str
    start: int
    end: int
    score: float | None
    pvalue: float


@dataclass(frozen=True)
class MastResult:
    path: str
    motifs: dict[int, Motif]
    hits: list[Hit]
    stranded: bool
    """Whether both strands were searched; protein and RNA hits all count as '+'."""
