"""Rows that are named after a stretch of a chromosome, as `chr2:1200-1700` or `chr2:1200-1700(-)`."""

import re
from typing import NamedTuple

from alnwright.model.ranges import Range

_REGION = re.compile(r"(?:.*::)?(.+):([0-9]{1,15})-([0-9]{1,15})(?:[(_]([+-])\)?)?")


class Numbering(NamedTuple):
    """BED counts from 0 and FIMO from 1, and FIMO's versions differ in what they make of that, and of the strand."""

    shift: int
    heeds_strand: bool


NUMBERINGS = [Numbering(shift, heeds_strand) for heeds_strand in (True, False) for shift in (0, 1, -1)]
"""The likeliest first."""


class Region(NamedTuple):
    chromosome: str
    start: int
    is_reverse: bool

    @classmethod
    def of(cls, name: str) -> "Region | None":
        found = _REGION.fullmatch(name)
        return cls(found[1], int(found[2]), found[4] == "-") if found else None

    def span(self, length: int, numbering: Numbering) -> Range:
        """The positions of a row of this many residues."""
        first = self.start + numbering.shift
        last = first + max(1, length) - 1
        return Range(last, first) if self.is_reverse and numbering.heeds_strand else Range(first, last)
