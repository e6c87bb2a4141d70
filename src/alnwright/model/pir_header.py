"""The type code and second line of a PIR entry."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple, Protocol

PIR_TAG = "PIR"
"""The model keeps a header as a sequence note, 'P1;structureX:...', so that Stockholm can carry it too."""


class Field(NamedTuple):
    title: str
    meaning: str


FIELDS = (
    Field("Kind", "sequence, structure, structureX (X-ray), structureN (NMR) or structureM (model)"),
    Field("Atom file", "The PDB code, or the name of the coordinate file"),
    Field("First residue", "A residue number as in the coordinate file, FIRST, or . for any"),
    Field("First chain", "The chain of the first residue; @ or . for any"),
    Field("Last residue", "A residue number, +N for a count, LAST, END, or . for any"),
    Field("Last chain", "The chain of the last residue; @ or . for any"),
    Field("Protein", "The protein's name (optional)"),
    Field("Source", "The source organism (optional)"),
    Field("Resolution", "Resolution in ångström (optional)"),
    Field("R-factor", "The crystallographic R-factor (optional)"),
)
KIND, ATOM_FILE, FIRST_RESIDUE, FIRST_CHAIN, LAST_RESIDUE, LAST_CHAIN, PROTEIN, SOURCE, RESOLUTION, R_FACTOR = range(10)
KINDS = ("sequence", "structure", "structureX", "structureN", "structureM")
ACCEPTED_KINDS = (*KINDS, "sequences")
TYPE_CODES = ("P1", "F1", "DL", "DC", "RL", "RC", "N1", "N3", "XX")
UNSPECIFIED = ("", ".")
_NUMBER = re.compile(r"[+-]?[0-9]{1,9}")


class NumberedResidue(Protocol):
    """A residue as a coordinate file numbers it."""

    @property
    def number(self) -> str: ...
    @property
    def chain(self) -> str: ...


@dataclass(frozen=True)
class PirHeader:
    type_code: str
    description: str

    @classmethod
    def parse(cls, text: str) -> "PirHeader":
        type_code, separator, description = text.partition(";")
        return cls(type_code, description) if separator and len(type_code) <= 2 else cls("P1", text)

    def __str__(self) -> str:
        return f"{self.type_code};{self.description}"

    @property
    def has_fields(self) -> bool:
        """True for MODELLER's colon-separated line, false for the free text of an NBRF file."""
        kind, *rest = self.description.split(":")
        return len(rest) >= 7 or (kind.strip().startswith(("sequence", "structure")) and len(kind.split()) == 1)

    @property
    def fields(self) -> list[str]:
        """The ten fields without their blanks; those a short header leaves out are empty."""
        found = [field.strip() for field in self.description.split(":")]
        return (found + [""] * len(FIELDS))[: len(FIELDS)]

    def with_field(self, index: int, value: str) -> "PirHeader":
        """Change one field, keeping the spacing of the whole line."""
        fields = self.description.split(":")
        fields += [""] * (index + 1 - len(fields))
        old = fields[index]
        if old.strip() and value:
            if old.startswith(" "):
                value = value.rjust(len(old.rstrip()))
            if old.endswith(" "):
                value = value.ljust(len(old))
        fields[index] = value
        return replace(self, description=":".join(fields))

    def with_range(self, residues: Sequence[NumberedResidue]) -> "PirHeader":
        """The header for exactly these residues. A count stays a count."""
        first, last = residues[0], residues[-1]
        is_count = self.fields[LAST_RESIDUE].startswith("+")
        end = f"+{len(residues)}" if is_count else last.number
        values = first.number, first.chain, end, last.chain
        header = self
        for index, value in enumerate(values, FIRST_RESIDUE):
            if header.fields[index] != value:
                header = header.with_field(index, value)
        return header

    @property
    def is_structure(self) -> bool:
        return self.has_fields and self.fields[KIND].startswith("structure")

    @property
    def stated_length(self) -> int | None:
        """The residues in the range if it is a count, or if its numbers run without a skip within one chain."""
        first, first_chain, last, last_chain = self.fields[FIRST_RESIDUE : LAST_CHAIN + 1]
        if not self.has_fields or not _NUMBER.fullmatch(last):
            return None
        if last.startswith("+"):
            return int(last)
        return int(last) - int(first) + 1 if _NUMBER.fullmatch(first) and first_chain == last_chain else None

    def trimmed(self, leading: int, trailing: int, remaining: int) -> tuple["PirHeader", bool]:
        """The header after residues are cut from the ends, and whether all of its new range could be known."""
        if not self.has_fields:
            return self, True
        first, last = self.fields[FIRST_RESIDUE], self.fields[LAST_RESIDUE]
        is_count = last.startswith("+") and self.stated_length is not None
        # A structure's numbering may skip, unless its two ends prove that it does not.
        is_contiguous = self.stated_length == leading + remaining + trailing and not (is_count and self.is_structure)
        header = self
        is_known = True
        if leading and is_contiguous and _NUMBER.fullmatch(first):
            header = header.with_field(FIRST_RESIDUE, str(int(first) + leading))
        elif leading:
            is_known = first in UNSPECIFIED
        if is_count:
            header = header.with_field(LAST_RESIDUE, f"+{remaining}")
        elif trailing and is_contiguous:
            header = header.with_field(LAST_RESIDUE, str(int(last) - trailing))
        elif trailing:
            is_known &= last in UNSPECIFIED
        return header, is_known
