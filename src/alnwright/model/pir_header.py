"""The type code and second line of a PIR entry."""

from dataclasses import dataclass, replace
from typing import NamedTuple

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
TYPE_CODES = ("P1", "F1", "DL", "DC", "RL", "RC", "N1", "N3", "XX")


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
