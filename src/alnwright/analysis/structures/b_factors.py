"""A copy of a structure with a number for each residue of a row in the B-factor column."""

from typing import TYPE_CHECKING

from alnwright.analysis.structures.matching import Match
from alnwright.base.errors import EditError
from alnwright.model.symbols import Floats

if TYPE_CHECKING:
    import gemmi

NOT_IN_ROW = -1.0
"""The B-factor of all else in the file: other chains, ligands and waters."""


def with_b_factors(match: Match, values: Floats) -> "gemmi.Structure":
    """`values` has one number for each residue of the row. Only the first model is kept."""
    import gemmi

    coordinates = match.coordinates
    residues = map(match.residue, range(len(match.letters)))
    own = {
        id(each.atoms): value for each, value in zip(residues, values.tolist(), strict=True) if each and each.is_polymer
    }
    structure = coordinates.structure.clone()
    del structure[1:]
    copies = (residue for chain in structure[0] for residue in chain)
    for original, copy in zip(coordinates.residues, copies, strict=True):
        for atom in copy:
            atom.b_iso = own.get(id(original.atoms), NOT_IN_ROW)
            atom.aniso = gemmi.SMat33f(0, 0, 0, 0, 0, 0)
    if not structure.sheets:
        # gemmi has lost the strands of AlphaFold's files. Given no records at all, a viewer finds both kinds itself.
        structure.helices.clear()
    structure.setup_entities()
    return structure


def as_pdb(structure: "gemmi.Structure", remark: str) -> str:
    """Raises EditError for what the format's narrow fields cannot hold."""
    for chain in structure[0]:
        long_name = next((residue.name for residue in chain if len(residue.name) > 3), None)
        if len(chain.name) > 1 or long_name:
            what = f"the residue name {long_name}" if long_name else f"the chain name {chain.name}"
            raise EditError(f"A PDB file cannot hold {what}. Export it as mmCIF.")
    structure.raw_remarks = [f"REMARK  99 {remark.upper()}"]  # The file's own describe the B-factors that it had.
    return structure.make_pdb_string()


def as_mmcif(structure: "gemmi.Structure", remark: str) -> str:
    structure.assign_label_seq_id(force=True)
    first_line, _, rest = structure.make_mmcif_document().as_string().partition("\n")
    return f"{first_line}\n# {remark}\n{rest}"
