"""Names of the form name/start-end."""

import re
from typing import NamedTuple

_RANGE = re.compile(r"(.+)/([0-9]{1,15})-([0-9]{1,15})")


class Range(NamedTuple):
    """Residues `start` to `end` of a longer sequence, counted from 1. On the reverse strand start > end."""

    start: int
    end: int

    @property
    def step(self) -> int:
        return 1 if self.end >= self.start else -1

    @property
    def length(self) -> int:
        return abs(self.end - self.start) + 1

    def number(self, offset: int) -> int:
        """The residue number of the row's residue at 0-based `offset`."""
        return self.start + offset * self.step


def join_name(bare: str, span: Range) -> str:
    return f"{bare}/{span.start}-{span.end}"


def split_name(name: str) -> tuple[str, Range | None]:
    match = _RANGE.fullmatch(name)
    return (match[1], Range(int(match[2]), int(match[3]))) if match else (name, None)
