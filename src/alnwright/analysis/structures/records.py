"""What a PDB or mmCIF file says besides its atoms: helices and strands, and whether it is a prediction."""

import re
from collections.abc import Iterator
from typing import TYPE_CHECKING, NamedTuple

if TYPE_CHECKING:
    import gemmi

_HELIX_SYMBOLS = {"R310": "G", "RPi": "I"}
_DSSP_SYMBOLS = {
    "STRN": "E",
    "HELX_RH_AL_P": "H",
    "HELX_RH_3T_P": "G",
    "HELX_RH_PI_P": "I",
    "HELX_LH_PP_P": "P",
    "TURN_TY1_P": "T",
    "TURN_P": "T",
    "BEND": "S",
}
_END_FIELDS = ("{}_label_asym_id", "{}_label_seq_id", "{}_auth_asym_id", "{}_auth_seq_id", "pdbx_{}_PDB_ins_code")
_PREDICTION = re.compile(rb"(?m)^(?:TITLE|REMARK|HEADER).*(?:ALPHAFOLD|ESMFOLD|PLDDT)|^_ma_qa_metric", re.IGNORECASE)
_SAMPLED_RESIDUES = 50

Place = tuple[str, str]
"""A chain, and a residue's number with its insertion code."""


class Element(NamedTuple):
    first: Place
    last: Place
    symbol: str
    """As in an SS track."""


def recorded_elements(structure: "gemmi.Structure", document: "gemmi.cif.Document") -> list[Element]:
    """Where they overlap, the later one holds."""
    elements = [
        Element(_place(strand.start), _place(strand.end), "E") for sheet in structure.sheets for strand in sheet.strands
    ]
    for helix in structure.helices:
        symbol = _HELIX_SYMBOLS.get(helix.pdb_helix_class.name, "H")
        elements.append(Element(_place(helix.start), _place(helix.end), symbol))
    return elements + (list(_dssp_elements(structure, document[0])) if len(document) else [])


def _place(address: "gemmi.AtomAddress") -> Place:
    return address.chain_name.strip(), str(address.res_id.seqid).strip()


def _dssp_elements(structure: "gemmi.Structure", block: "gemmi.cif.Block") -> Iterator[Element]:
    """AlphaFold gives every class in _struct_conf, of which gemmi keeps the helices, and those without their kind."""
    table = block.get_mmcif_category("_struct_conf.")
    kinds = table.get("conf_type_id", [])
    by_label = {
        (residue.subchain, str(residue.label_seq)): (chain.name.strip(), str(residue.seqid).strip())
        for chain in structure[0]
        for residue in chain
    }

    def place(end: str, row: int) -> Place:
        values = (table.get(field.format(end)) for field in _END_FIELDS)
        subchain, label, chain, number, insertion = ((each[row] or "") if each else "" for each in values)
        # The labels come first, since older files give 0 for the author's number.
        return by_label.get((subchain, label), (chain, number + insertion))

    for row, kind in enumerate(kinds):
        if kind in _DSSP_SYMBOLS:
            yield Element(place("beg", row), place("end", row), _DSSP_SYMBOLS[kind])


def holds_plddt(structure: "gemmi.Structure", text: bytes) -> bool:
    """ColabFold's files have no header, and are known by having one value, up to 100, for all atoms of a residue."""
    if structure.resolution:
        return False
    if _PREDICTION.search(text):
        return True
    residues = list(structure[0][0])[:_SAMPLED_RESIDUES]
    values = [{atom.b_iso for atom in residue} for residue in residues if len(residue) > 1]
    is_by_residue = all(len(own) == 1 for own in values)
    every = set().union(*values)
    is_bare = "_exptl.method" not in structure.info and not structure.cell.is_crystal()
    return is_bare and is_by_residue and len(every) > 1 and max(every) <= 100
