"""Secondary structure and accessibility, from coordinates."""

from collections.abc import Iterable, Iterator
from typing import Any, NamedTuple

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.analysis.structures.coordinates import Coordinates, Residue
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.tracks import set_residue_tracks
from alnwright.model.symbols import TRACK_GAP, Cells, codes

LARGEST_AREAS = dict(
    zip(
        "ARNDCEQGHILKMFPSTWYV",
        (129, 274, 195, 193, 167, 223, 225, 104, 224, 197, 201, 236, 224, 240, 159, 155, 172, 285, 263, 174),
        strict=True,
    )
)
"""In square ångström: the theoretical values of Tien et al. (2013), PLoS ONE 8:e80635."""
RADII = {"C": 1.87, "N": 1.65, "O": 1.4, "S": 1.85}
_OTHER_RADIUS = 1.8
_SURFACE_POINTS = 600
_HELIX_SYMBOLS = {"R310": "G", "RPi": "I"}
_PSEA_SYMBOLS = {"a": "H", "b": "E", "c": "C", "": "C"}
_UNKNOWN = "X"


class Derived(NamedTuple):
    row: int
    secondary: Cells
    accessibility: Cells


def _atoms(residues: list[Residue]) -> Any:
    """A Biotite array of the heavy atoms, whose `res_id` is the place in `residues`."""
    from biotite.structure import AtomArray

    heavy = [(place, atom) for place, each in enumerate(residues) for atom in each.atoms if not atom.is_hydrogen()]
    atoms = AtomArray(len(heavy))
    atoms.coord = np.array([atom.pos.tolist() for _, atom in heavy], np.float32).reshape(-1, 3)
    atoms.res_id = np.array([place for place, _ in heavy], np.int64)
    atoms.atom_name = np.array([atom.name for _, atom in heavy], "U6")
    atoms.element = np.array([atom.element.name for _, atom in heavy], "U2")
    atoms.res_name[:] = "ALA"  # Only so that each counts as an amino acid.
    return atoms


def _recorded_elements(coordinates: Coordinates) -> Iterator[tuple[Any, Any, str]]:
    for sheet in coordinates.structure.sheets:
        yield from ((strand.start, strand.end, "E") for strand in sheet.strands)
    for helix in coordinates.structure.helices:
        yield helix.start, helix.end, _HELIX_SYMBOLS.get(helix.pdb_helix_class.name, "H")


def _by_psea(residues: list[Residue]) -> str:
    import biotite.structure

    atoms = _atoms(residues)
    atoms.res_id += np.cumsum([not residue.is_bonded for residue in residues])[atoms.res_id]
    states = biotite.structure.annotate_sse(atoms)
    if states.dtype.kind != "U":  # Biotite 2 numbers the states, where Biotite 1 gives their letters.
        states = biotite.structure.PSeaElement.to_symbols(states)
    return "".join(_PSEA_SYMBOLS[state] for state in states).ljust(len(residues), "C")


def secondary_structure(coordinates: Coordinates, residues: list[Residue]) -> str:
    """By the file's helix and sheet records; if it has none, by P-SEA."""
    elements = list(_recorded_elements(coordinates))
    if not elements:
        return _by_psea(residues)
    places = {(each.chain, each.number): place for place, each in enumerate(residues)}
    symbols = ["C"] * len(residues)
    for *ends, symbol in elements:
        first, last = (places.get((end.chain_name.strip(), str(end.res_id.seqid).strip())) for end in ends)
        if first is not None and last is not None and first <= last:
            symbols[first : last + 1] = symbol * (last + 1 - first)
    return "".join(symbols)


def accessibility(residues: list[Residue]) -> str:
    """Each residue's exposed area among these residues, in tenths of the largest that it can have."""
    from biotite.structure import sasa

    atoms = _atoms(residues)
    radii = np.array([RADII.get(element, _OTHER_RADIUS) for element in atoms.element])
    exposed = sasa(atoms, ignore_ions=False, point_number=_SURFACE_POINTS, vdw_radii=radii)
    areas = np.bincount(atoms.res_id, np.nan_to_num(exposed), len(residues)).tolist()
    symbols = []
    for residue, area in zip(residues, areas, strict=True):
        largest = LARGEST_AREAS.get(residue.letter)
        if largest and len(residue.atoms) > 1:
            symbols.append(str(min(9, int(10 * area / largest))))
        else:
            symbols.append(_UNKNOWN)
    return "".join(symbols)


def derive_tracks(
    alignment: Alignment, rows: Iterable[int], atom_files: AtomFiles, progress: Progress = no_progress
) -> list[Derived]:
    """For the rows whose structure is found. Each is measured within the whole of the chains that it covers."""
    derived = []
    for row in rows:
        progress(row / alignment.n_rows)
        match = atom_files.template(alignment, row) or atom_files.cited(alignment, row)
        if match is None or not match.letters:
            continue
        chains = {each.chain for each in match.found if each.is_polymer}
        if not chains:
            continue
        whole = [each for each in match.coordinates.residues if each.is_polymer and each.chain in chains]
        places = {id(each.atoms): place for place, each in enumerate(whole)}
        found_places = [places.get(id(each.atoms), UNPLACED) for each in match.found]
        # UNPLACED is -1, and so picks the item that is added at the end, here and below.
        own = np.array([*found_places, UNPLACED])[match.places]
        tracks = np.full((2, alignment.n_columns), TRACK_GAP, np.uint8)
        texts = secondary_structure(match.coordinates, whole), accessibility(whole)
        for track, text in zip(tracks, texts, strict=True):
            track[alignment.residue_columns(row)] = codes(text + _UNKNOWN)[own]
        derived.append(Derived(row, *tracks))
    return derived


def store_tracks(alignment: Alignment, derived: list[Derived]) -> Steps:
    if not derived:
        raise EditError(
            "No row's structure was found. A row needs a PIR structure header or a DR PDB line, and its file."
        )
    rows = np.array([each.row for each in derived])
    yield from set_residue_tracks(alignment, "SS", rows, np.stack([each.secondary for each in derived]))
    yield from set_residue_tracks(alignment, "SA", rows, np.stack([each.accessibility for each in derived]))
    yield f"Derived SS and SA for {counted(len(rows), 'sequence')}."
