"""Edits that bring a row into line with its structure, and adding a template."""

import os
from collections.abc import Collection, Generator
from contextlib import suppress
from dataclasses import replace
from pathlib import Path

import numpy as np

from alnwright.analysis.pairwise import UNPLACED, columns_for
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.analysis.structures.coordinates import Coordinates, Residue, Role, letters_of
from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.unplaced import unplaced_runs
from alnwright.base.errors import EditError
from alnwright.formats.layout.assembly import alignment_of
from alnwright.model.alignment import Alignment, Note
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.filling import overwrite
from alnwright.model.edit.notes import set_pir_header
from alnwright.model.edit.placing import make_room
from alnwright.model.edit.primitives import Edit, Steps
from alnwright.model.edit.residues import overtype
from alnwright.model.line_matrix import LineKind
from alnwright.model.modeller_letters import LIGAND
from alnwright.model.pir_header import PIR_TAG, PirHeader
from alnwright.model.symbols import CHAIN_BREAK, IS_LETTER, Cells, Indices, codes, runs_of


def spelled(residues: list[Residue]) -> str:
    """As a PIR row, with its chain breaks."""
    symbols = []
    for place, residue in enumerate(residues):
        if place and residue.chain_number != residues[place - 1].chain_number:
            symbols.append(CHAIN_BREAK)
        symbols.append(residue.letter)
    return "".join(symbols)


def implied_rows(alignment: Alignment, atom_files: AtomFiles) -> dict[int, bytes]:
    """By the row's id, the sequence that each entry of only '*' takes from its structure."""
    rows = np.flatnonzero(alignment.sequences.lengths() == 0).tolist() if alignment.dot_is_residue else []
    matches = {alignment.row_id(row): atom_files.match(alignment, row) for row in rows}
    return {item: spelled(match.found).encode() for item, match in matches.items() if match and match.found}


def correct_range(alignment: Alignment, row: int, match: Match) -> Steps:
    if header := alignment.pir_header(row):
        yield set_pir_header(alignment, row, header.with_range(match.found))


def write_symbols(alignment: Alignment, row: int, column: int, text: str) -> Steps:
    """Without the remark that the range needs checking: the checks are already at work."""
    return (step for step in overtype(alignment, np.array([row]), column, text) if not isinstance(step, str))


def drop_unobserved(alignment: Alignment, row: int, match: Match) -> Steps:
    """What the file has in another place stays."""
    runs = list(unplaced_runs(alignment, row, match))
    offsets = [offset for run in runs if run.elsewhere is None for offset in run.offsets]
    is_unobserved = np.isin(np.arange(alignment.n_columns), alignment.residue_columns(row)[offsets])
    for first, stop in runs_of(is_unobserved):
        yield from write_symbols(alignment, row, first, "-" * (stop - first))
    if not match.has_right_range and not any(run.elsewhere for run in runs):
        yield from correct_range(alignment, row, match)


def insert_symbols(alignment: Alignment, row: int, before: int, text: str) -> Steps:
    """Put symbols in the gaps that precede a column, adding columns if there are too few."""
    taken = alignment.taken_columns(row)
    place = int(np.searchsorted(taken, before))
    columns = yield from make_room(alignment, np.insert(taken, place, [UNPLACED] * len(text)))
    yield from write_symbols(alignment, row, int(columns[place]), text)


def _aligned(alignment: Alignment, symbols: Cells) -> Generator[Edit, None, Cells]:
    """The row that these symbols make once they are aligned to the others, chain breaks to chain breaks."""
    wanted = np.full(len(symbols), UNPLACED)
    is_break = symbols == ord(CHAIN_BREAK)
    is_letter = IS_LETTER[symbols]
    wanted[is_letter] = columns_for(alignment, symbols[is_letter])
    breaks = np.flatnonzero((alignment.sequences.cells == ord(CHAIN_BREAK)).any(axis=0))
    for place in np.flatnonzero(is_break).tolist():
        previous_column = wanted[:place].max(initial=-1)
        next_column = wanted[place:][wanted[place:] != UNPLACED].min(initial=alignment.n_columns)
        between = breaks[(breaks > previous_column) & (breaks < next_column)]
        wanted[place] = between[0] if len(between) else UNPLACED
    columns: Indices = yield from make_room(alignment, wanted)
    cells = np.full(alignment.n_columns, ord("-"), np.uint8)
    cells[columns] = symbols
    return cells


def fill_in(alignment: Alignment, row: int, match: Match | None) -> Steps:
    """Give an entry of only '*' the sequence of its structure."""
    if match is None or not match.found:
        raise EditError(f"The structure of {alignment.names[row]} is not found; the Problems panel says why.")
    cells = yield from _aligned(alignment, codes(spelled(match.found)))
    yield overwrite(alignment, LineKind.SEQUENCES, np.array([row]), 0, cells[np.newaxis])


def code_for(coordinates: Coordinates, atom_files: AtomFiles) -> str | None:
    """The shortest that leads back to the file, if a PIR header can hold any."""
    path = Path(coordinates.path).absolute()
    stem = path.name.partition(".")[0]
    for shorter in (stem.removeprefix("pdb"), stem, path.name):
        found = atom_files.find(shorter)
        if found and path.samefile(found) and ":" not in shorter:
            return shorter
    if ":" not in str(path):
        return str(path)
    # A colon would end the header's field, and on Windows each whole path has one.
    with suppress(ValueError):  # For a file on another drive.
        if ":" not in (relative := os.path.relpath(path, atom_files.beside)):
            return Path(relative).as_posix()
    return None


def _header(coordinates: Coordinates, residues: list[Residue], code: str) -> PirHeader:
    info = dict(coordinates.structure.info.items())
    resolution = coordinates.structure.resolution
    method = info.get("_exptl.method", "")
    title = " ".join(info.get("_struct.title", "").replace(":", ";").split())
    if "NMR" in method:
        kind = "structureN"
    elif resolution:
        kind = "structureX"
    else:
        kind = "structure"
    return PirHeader("P1", f"{kind}:{code}:::::{title}::{resolution or -1:.2f}:-1.00").with_range(residues)


def add_template(
    alignment: Alignment, coordinates: Coordinates, chains: Collection[str], atom_files: AtomFiles
) -> Steps:
    """On top. A modified residue is written '.', which is how MODELLER reads it."""
    residues = [residue for residue in coordinates.residues if residue.is_polymer and residue.chain in chains]
    if not residues:
        raise EditError("Choose a chain.")
    has_modified = alignment.dot_is_residue and any(residue.role is Role.MODIFIED for residue in residues)
    if has_modified:
        first = coordinates.residues.index(residues[0])
        last = coordinates.residues.index(residues[-1])
        between = coordinates.residues[first : last + 1]
        residues = [
            each._replace(letter=LIGAND) if each.role is Role.MODIFIED else each
            for each in between
            if each.role is not Role.WATER
        ]
    code = code_for(coordinates, atom_files)
    if code is None:
        raise EditError("A PIR header cannot hold this path, which has a ':'. Copy the file beside the alignment.")
    header = _header(coordinates, residues, code)
    cells = yield from _aligned(alignment, codes(spelled(residues)))
    name = Path(coordinates.path).name.partition(".")[0].removeprefix("pdb") + "".join(chains)
    added = alignment_of({"_".join(name.split()): cells.tobytes()})
    yield from add_sequences(alignment, replace(added, notes={0: [Note(1, PIR_TAG, str(header))]}), 0)
    if has_modified:
        yield f"{letters_of(residues).count(LIGAND)} modified residues and ligands are '.'; set env.io.hetatm = True."
