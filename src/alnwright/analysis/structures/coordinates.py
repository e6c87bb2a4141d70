"""The residues of a PDB or mmCIF file, in the file's order, as MODELLER meets them."""

import re
from dataclasses import dataclass
from enum import Enum, auto
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from alnwright.analysis.structures.records import Element, holds_plddt, recorded_elements
from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted
from alnwright.io.source import open_source
from alnwright.model.modeller_letters import LETTERS_BY_NAME, LIGAND, LIGANDS, MEANINGS, NUCLEOTIDES, WATER

if TYPE_CHECKING:
    import gemmi

_LONGEST_BOND = 2.5
_LONGEST_TRACE_STEP = 4.5
_MODELLER_LETTERS = (
    dict.fromkeys(("HSD", "HSE", "HSP", "HID", "HIE", "HIP"), "H")
    | dict.fromkeys(("CSH", "CSS", "CYX", "MEX"), "C")
    | {name: letter for letter, meaning in NUCLEOTIDES.items() for name in meaning.names}
    | {"MSE": "M"}
)
_LIGAND_NAMES = {name for meaning in LIGANDS.values() for name in meaning.names}
_TO_ASCII = bytes(range(128)) + b"?" * 128
"""gemmi reads any bytes, but fails later on handing over text that is not UTF-8."""
_OLD_IDENTIFIER = re.compile(rb"(?m)^(?:ATOM  |HETATM).{66}.{4}[ 0-9]{3}[0-9]\s*$")


class Role(Enum):
    STANDARD = auto()
    MODIFIED = auto()
    """Part of the chain, but to MODELLER a ligand."""
    LIGAND = auto()
    WATER = auto()


class Residue(NamedTuple):
    chain: str
    number: str
    """With its insertion code."""
    name: str
    letter: str
    """For a modified residue, that of its parent."""
    role: Role
    chain_number: int
    """Counts up at each change of chain."""
    is_bonded: bool
    """To the residue before."""
    atoms: "gemmi.Residue"

    def __str__(self) -> str:
        return f"{self.name} {self.label}"

    @property
    def label(self) -> str:
        return f"{self.number}:{self.chain}".rstrip(":")

    @property
    def own_letters(self) -> str:
        """Those that MODELLER has for a residue of this name alone, such as 'h' for HEM."""
        return LETTERS_BY_NAME.get(self.name, "")

    @property
    def is_polymer(self) -> bool:
        return self.role in (Role.STANDARD, Role.MODIFIED)


@dataclass(frozen=True, eq=False)
class Coordinates:
    path: str
    structure: "gemmi.Structure"
    residues: list[Residue]
    elements: list[Element]
    is_predicted: bool
    """If so, the column of B-factors holds pLDDT."""

    @property
    def name(self) -> str:
        return Path(self.path).name

    @cached_property
    def chains(self) -> dict[str, list[Residue]]:
        """The polymer residues of each chain that has any."""
        chains: dict[str, list[Residue]] = {}
        for residue in self.residues:
            if residue.is_polymer:
                chains.setdefault(residue.chain, []).append(residue)
        return chains


def letters_of(residues: list[Residue]) -> str:
    return "".join(residue.letter for residue in residues)


def read_coordinates(path: str, progress: Progress = no_progress) -> Coordinates:
    """The first model, and of alternate locations the first."""
    import gemmi

    data = open_source(path, progress).data.translate(_TO_ASCII)
    document = gemmi.cif.Document()
    try:
        if re.search(rb"(?m)^_atom_site\.", data):
            structure = gemmi.read_structure_string(data, False, gemmi.CoorFormat.Mmcif, document)
        else:
            # Old entries have their code and a line number where the element and charge now stand.
            width = 72 if _OLD_IDENTIFIER.search(data) else 0
            structure = gemmi.read_pdb_string(data.replace(b"\r\n", b"\n").replace(b"\r", b"\n"), width)
        structure.remove_alternative_conformations()
        residues = _residues(structure) if len(structure) else []
    except (RuntimeError, ValueError) as error:
        line = re.search(r"(?:line |:)([0-9]+)", str(error))
        raise FormatError(path, int(line[1]) if line else None, " ".join(str(error).split())) from None
    if not residues:
        raise FormatError(path, None, "there are no atoms; expected a PDB or mmCIF file")
    return Coordinates(path, structure, residues, recorded_elements(structure, document), holds_plddt(structure, data))


def _residues(structure: "gemmi.Structure") -> list[Residue]:
    parents = {modified.res_id.name: modified.parent_comp_id for modified in structure.mod_residues}
    residues = []
    for chain_number, chain in enumerate(structure[0]):
        own = list(chain)
        bonds = [False, *map(_are_bonded, own, own[1:]), False]
        for place, each in enumerate(own):
            is_in_chain = bonds[place] or bonds[place + 1]
            letter, role = _classify(each, parents.get(each.name, each.name), is_in_chain)
            number = f"{each.seqid.num}{each.seqid.icode}".strip()
            residues.append(
                Residue(
                    chain=chain.name.strip(),
                    number=number,
                    name=each.name,
                    letter=letter,
                    role=role,
                    chain_number=chain_number,
                    is_bonded=bonds[place],
                    atoms=each,
                )
            )
    return residues


def _are_bonded(before: "gemmi.Residue", after: "gemmi.Residue") -> bool:
    if before.name in _LIGAND_NAMES or after.name in _LIGAND_NAMES:  # A calcium ion's atom is called CA too.
        return False
    for last, first, longest in (
        ("C", "N", _LONGEST_BOND),
        ("O3'", "P", _LONGEST_BOND),
        ("CA", "CA", _LONGEST_TRACE_STEP),
    ):
        one, other = before.find_atom(last, "*"), after.find_atom(first, "*")
        if one and other:
            return one.pos.dist(other.pos) < longest
    return False


def _classify(residue: "gemmi.Residue", parent: str, is_bonded: bool) -> tuple[str, Role]:
    import gemmi

    if residue.is_water() or residue.name in MEANINGS[WATER].names:
        return WATER, Role.WATER
    known = gemmi.find_tabulated_residue(parent)
    is_hetero = residue.het_flag == "H"
    if residue.name in _MODELLER_LETTERS and (is_bonded or not is_hetero or residue.name == "MSE"):
        return _MODELLER_LETTERS[residue.name], Role.STANDARD
    letter = known.one_letter_code.upper().strip() if known else ""
    if letter and not is_hetero and parent == residue.name and known.is_standard():
        return letter, Role.STANDARD
    return (letter or "X", Role.MODIFIED) if is_bonded else (LIGAND, Role.LIGAND)


def chain_title(residues: list[Residue]) -> str:
    first, last = residues[0], residues[-1]
    return f"Chain {first.chain or '(blank)'}: {first.number} to {last.number}, {counted(len(residues), 'residue')}"
