"""What the tables of search results have in common."""

from dataclasses import dataclass, field
from typing import NamedTuple

from alnwright.model.ranges import Range, join_name


class Hit(NamedTuple):
    sequence: str
    span: Range
    bits: float
    organism: str = ""

    @property
    def name(self) -> str:
        return join_name(self.sequence, self.span)


class Refusal(NamedTuple):
    line: int | None
    cause: str


@dataclass
class HitTable:
    """All that could be read, even where the pipeline's own parser would stop."""

    hits: list[Hit] = field(default_factory=list)
    refusal: Refusal | None = None
    """The first place at which it would."""

    def refuse(self, line: int | None, cause: str) -> None:
        self.refusal = self.refusal or Refusal(line, cause)
