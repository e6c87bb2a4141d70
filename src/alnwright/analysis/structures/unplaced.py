"""Tells residues of a row that its structure lacks from those that it has in another place."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

import numpy as np

from alnwright.analysis.pairwise import UNPLACED
from alnwright.analysis.structures.coordinates import Residue, Role
from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.segments import agrees, occurrences
from alnwright.model.alignment import Alignment
from alnwright.model.modeller_letters import AMINO_ACIDS, LIGAND, MEANINGS
from alnwright.model.symbols import CHAIN_BREAK, runs_of


class Unplaced(NamedTuple):
    offsets: range
    """Among the row's residues."""
    elsewhere: Residue | None
    """The first of them, if the file has them out of the row's order. None if they have no coordinates."""


def unplaced_runs(alignment: Alignment, row: int, match: Match) -> Iterator[Unplaced]:
    is_unplaced = match.places == UNPLACED
    if not is_unplaced.any():
        return
    used = {id(match.found[place]) for place in match.places[~is_unplaced].tolist()}
    spare = [residue for residue in match.coordinates.residues if id(residue) not in used]
    chains = np.cumsum(alignment.sequences.cells[row] == ord(CHAIN_BREAK))[alignment.residue_columns(row)]
    elsewhere: dict[int, Residue] = {}
    for chain in np.unique(chains).tolist():
        offsets = np.flatnonzero(chains == chain).tolist()
        letters = match.letters[offsets[0] : offsets[-1] + 1]
        # Part of a chain is not sought elsewhere: another copy of the chain often has the loop that this one lacks.
        if is_unplaced[offsets].all() and letters.strip(LIGAND) and (starts := occurrences(letters, spare)):
            elsewhere |= zip(offsets, spare[starts[0] :], strict=False)
    # What the header stands for is there, even if the row has it on the wrong side of a ligand.
    passed_over = [residue for residue in match.stated.residues if id(residue) not in used]
    for first, stop in runs_of(is_unplaced):
        if match.letters[first:stop].strip(LIGAND) and (starts := occurrences(match.letters[first:stop], passed_over)):
            elsewhere |= zip(range(first, stop), passed_over[starts[0] :], strict=False)
    for offset in np.flatnonzero(is_unplaced).tolist():
        if offset not in elsewhere and (ligand := _ligand_for(match.letters[offset], spare)):
            spare.remove(ligand)
            elsewhere[offset] = ligand
    for first, stop in runs_of(is_unplaced):
        for _, group in groupby(range(first, stop), key=elsewhere.__contains__):
            offsets = list(group)
            yield Unplaced(range(offsets[0], offsets[-1] + 1), elsewhere.get(offsets[0]))


def _ligand_for(letter: str, spare: list[Residue]) -> Residue | None:
    if letter in AMINO_ACIDS:
        return None
    if letter in MEANINGS and letter != LIGAND:
        return next((each for each in spare if not each.is_polymer and agrees(letter, each)), None)
    # Users add letters of their own to MODELLER's table.
    return next((each for each in spare if each.role is Role.LIGAND), None)
