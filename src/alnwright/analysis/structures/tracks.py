"""Secondary structure, accessibility and B-factors, from coordinates."""

from collections.abc import Collection, Iterable
from typing import Any, NamedTuple
from weakref import WeakKeyDictionary

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.analysis.structures.coordinates import Coordinates, Residue
from alnwright.analysis.structures.matching import Match
from alnwright.base.errors import EditError
from alnwright.base.extras import BIOTITE
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.track_kinds import B_FACTOR_TAG, PLDDT_TAG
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
_PROBE_RADIUS = 1.4
_RESIDUES_AT_ONCE = 20
_LARGEST_BOX = 1000**3
"""In cubic ångström. Only damaged coordinates reach further."""
_PSEA_SYMBOLS = {"a": "H", "b": "E", "c": "C", "": "C"}
_UNKNOWN = "X"
USUAL_TAGS = ("SS", "SA")
_MEASURED: WeakKeyDictionary[Coordinates, dict[tuple[str, frozenset[str]], str]] = WeakKeyDictionary()
"""By tag and chains. Accessibility takes a second, and is wanted again after each edit of a row's residues."""


class Derived(NamedTuple):
    row: int
    tag: str
    cells: Cells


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


def _suits_biotite(residues: list[Residue]) -> bool:
    """It divides the box around the atoms into cells, and ends the program if they do not fit in memory."""
    points = np.array([atom.pos.tolist() for residue in residues for atom in residue.atoms]).reshape(-1, 3)
    return BIOTITE.is_installed and len(points) > 0 and bool(np.prod(np.ptp(points, axis=0) + 10) <= _LARGEST_BOX)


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
    if not coordinates.elements:
        return _by_psea(residues) if _suits_biotite(residues) else _UNKNOWN * len(residues)
    places = {(each.chain, each.number): place for place, each in enumerate(residues)}
    symbols = ["C"] * len(residues)
    for first_place, last_place, symbol in coordinates.elements:
        first, last = places.get(first_place), places.get(last_place)
        if first is not None and last is not None and first <= last:
            symbols[first : last + 1] = symbol * (last + 1 - first)
    return "".join(symbols)


def _exposed_areas(residues: list[Residue], progress: Progress) -> list[float]:
    """A few residues at a time among their neighbours, since Biotite holds up the window while it works."""
    from biotite.structure import sasa

    atoms = _atoms(residues)
    radii = np.array([RADII.get(element, _OTHER_RADIUS) for element in atoms.element])
    reach = 2 * (radii.max(initial=0) + _PROBE_RADIUS)
    exposed = np.zeros(len(atoms))
    for first in range(0, len(residues), _RESIDUES_AT_ONCE):
        progress(first / len(residues))
        own = (atoms.res_id >= first) & (atoms.res_id < first + _RESIDUES_AT_ONCE)
        if not own.any():
            continue
        low, high = atoms.coord[own].min(axis=0) - reach, atoms.coord[own].max(axis=0) + reach
        near = ((atoms.coord >= low) & (atoms.coord <= high)).all(axis=1)
        areas = sasa(
            atoms[near],
            probe_radius=_PROBE_RADIUS,
            atom_filter=own[near],
            ignore_ions=False,
            point_number=_SURFACE_POINTS,
            vdw_radii=radii[near],
        )
        exposed[own] = np.nan_to_num(areas[own[near]])
    return list(np.bincount(atoms.res_id, exposed, len(residues)).tolist())


def accessibility(residues: list[Residue], progress: Progress = no_progress) -> str:
    """Each residue's exposed area among these residues, in tenths of the largest that it can have."""
    if not _suits_biotite(residues):
        return _UNKNOWN * len(residues)
    areas = _exposed_areas(residues, progress)
    symbols = []
    for residue, area in zip(residues, areas, strict=True):
        largest = LARGEST_AREAS.get(residue.letter)
        if largest and len(residue.atoms) > 1:
            symbols.append(str(min(9, int(10 * area / largest))))
        else:
            symbols.append(_UNKNOWN)
    return "".join(symbols)


def b_factors(coordinates: Coordinates, residues: list[Residue]) -> str:
    """The mean of each residue's atoms, in tens, and 9 from 90 up."""
    means = np.array([np.mean([atom.b_iso for atom in residue.atoms]) for residue in residues])
    if coordinates.is_predicted and means.max() <= 1:  # ESMFold gives pLDDT as a fraction.
        means *= 100
    return "".join(map(str, np.clip(np.nan_to_num(means) // 10, 0, 9).astype(int).tolist()))


def tags_for(match: Match, wanted: Collection[str]) -> list[str]:
    """Those that can be measured. Of B-factor and pLDDT, a file has one."""
    is_protein = any(each.is_polymer and each.letter in LARGEST_AREAS for each in match.found)
    possible = [*(USUAL_TAGS if is_protein else ()), PLDDT_TAG if match.coordinates.is_predicted else B_FACTOR_TAG]
    has_chain = bool(match.letters) and any(each.is_polymer for each in match.found)
    return [tag for tag in possible if tag in wanted and has_chain]


def measure(match: Match, tag: str, progress: Progress = no_progress) -> Cells:
    """A symbol for each residue of the row, which is measured within the whole of the chains that it covers."""
    coordinates = match.coordinates
    chains = frozenset(each.chain for each in match.found if each.is_polymer)
    whole = [each for each in coordinates.residues if each.is_polymer and each.chain in chains]
    known = _MEASURED.setdefault(coordinates, {})
    if (tag, chains) not in known:
        if tag == "SA":
            known[tag, chains] = accessibility(whole, progress)
        else:
            known[tag, chains] = (secondary_structure if tag == "SS" else b_factors)(coordinates, whole)
    places = {id(each.atoms): place for place, each in enumerate(whole)}
    found_places = [places.get(id(each.atoms), UNPLACED) for each in match.found]
    # UNPLACED is -1, and so picks the item that is added at the end, here and below.
    own = np.array([*found_places, UNPLACED])[match.places]
    return np.asarray(codes(known[tag, chains] + _UNKNOWN)[own])


def in_columns(alignment: Alignment, row: int, symbols: Cells) -> Cells:
    """A track from a symbol for each residue. Empty if the row has gained or lost residues since."""
    track = np.full(alignment.n_columns, TRACK_GAP, np.uint8)
    columns = alignment.residue_columns(row)
    if len(columns) == len(symbols):
        track[columns] = symbols
    return track


def derive_tracks(
    alignment: Alignment,
    rows: Iterable[int],
    atom_files: AtomFiles,
    progress: Progress = no_progress,
    tags: Collection[str] = USUAL_TAGS,
) -> list[Derived]:
    """For the rows whose structure is found."""
    BIOTITE.require()
    derived = []
    for row in rows:
        progress(row / alignment.n_rows)
        if match := atom_files.template(alignment, row) or atom_files.cited(alignment, row):
            for tag in tags_for(match, tags):
                derived.append(Derived(row, tag, in_columns(alignment, row, measure(match, tag))))
    return derived


def store_tracks(alignment: Alignment, derived: list[Derived]) -> Steps:
    if not derived:
        raise EditError(
            "No row's structure was found. A row needs a PIR structure header or a DR PDB line, and its file."
        )
    tags = list(dict.fromkeys(each.tag for each in derived))
    for tag in tags:
        own = [each for each in derived if each.tag == tag]
        rows = np.array([each.row for each in own])
        yield from set_residue_tracks(alignment, tag, rows, np.stack([each.cells for each in own]))
    yield f"Stored {', '.join(tags)} for {counted(len({each.row for each in derived}), 'sequence')}."
