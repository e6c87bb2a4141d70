"""Gets the structure of a row, or says why there is none and what to do about it."""

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.analysis.structures.survey import Survey, codes_named
from alnwright.base.errors import EditError, FormatError
from alnwright.base.wording import printable, some
from alnwright.model.alignment import Alignment
from alnwright.viewing.structure.model import RowStructure, row_structure


def why_none_found(survey: Survey, has_pir_headers: bool) -> str:
    """A headline, a blank line, and advice."""
    if survey.missing:
        return (
            f"No file was found for {printable(some(survey.missing))}.\n\n"
            "Put the PDB or mmCIF file beside the alignment, or add its folder to the PDB Folders. "
            "Nothing is downloaded."
        )
    if has_pir_headers:
        advice = "On the Sequence page, set a template's kind to structureX and name its atom file."
    else:
        advice = "On the Sequence page, give a row a DR note such as “PDB; 1abc A; 5-90;”."
    return f"No row names a structure.\n\n{advice}"


def load_structure(alignment: Alignment, row: int, atom_files: AtomFiles) -> RowStructure:
    """Raises EditError with a headline, a blank line, and advice."""
    name = printable(alignment.names[row])
    try:
        match = atom_files.template(alignment, row) or atom_files.cited(alignment, row)
    except (FormatError, OSError) as error:
        raise EditError(f"The structure of {name} cannot be read.\n\n{printable(str(error))}") from error
    if not len(alignment.residue_columns(row)):
        raise EditError(f"{name} has no residues.\n\nTemplates > Fill In writes out an entry that is only '*'.")
    if match is None or not match.found:
        named = codes_named(alignment.notes_of(alignment.row_id(row)))
        files = printable(some(dict.fromkeys(path.name for path in map(atom_files.find, named) if path)))
        raise EditError(
            f"{name} is like no chain of {files or 'its file'}.\n\nCheck its code and chain on the Sequence page."
        )
    structure = row_structure(match)
    if not len(structure.ribbon.placed_spots):
        raise EditError(
            f"{printable(match.coordinates.name)} has no backbone for {name}.\n\n"
            "Drawing one takes CA atoms, or C4' atoms for nucleotides."
        )
    return structure
