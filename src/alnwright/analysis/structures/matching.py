"""Pairs the residues of a row with those of its structure, even where the two disagree."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from alnwright.analysis.pairwise import UNPLACED, best_places
from alnwright.analysis.structures.coordinates import Coordinates, Residue, Role, letters_of
from alnwright.analysis.structures.segments import Segment, agrees, occurrences, readings, resolve, spells
from alnwright.base.errors import EditError
from alnwright.base.extras import BIOTITE
from alnwright.model import pir_header as field
from alnwright.model.modeller_letters import LIGAND
from alnwright.model.pir_header import PirHeader
from alnwright.model.symbols import Indices, codes, runs_of

_SAME = 4
_SAME_LIGAND = 40
"""A ligand that is named is worth skipping others for."""
_DIFFERENT = -3
_GAP_COSTS = (8, 1)
_WORD = 4
_MOST_WRONG_FOR_A_LIGAND = 3
_LONGEST_SLIDE = 12


@dataclass(frozen=True, eq=False)
class Match:
    coordinates: Coordinates
    letters: str
    """The row's residues."""
    stated: Segment
    """What the header stands for."""
    found: list[Residue]
    """The stretch of the file that the row is, or is most like. Empty if it is like none."""
    places: Indices
    """For each of the letters, its place in `found`, or UNPLACED."""

    @property
    def is_exact(self) -> bool:
        return spells(self.letters, self.stated.residues)

    @property
    def has_right_range(self) -> bool:
        if self.stated.is_open and self.found:
            return self.stated.residues[0] is self.found[0]
        return self.stated.residues == self.found

    def residue(self, offset: int) -> Residue | None:
        return None if self.places[offset] == UNPLACED else self.found[self.places[offset]]


@lru_cache(maxsize=256)
def match_row(coordinates: Coordinates, header: PirHeader, letters: str) -> Match:
    ways = readings(coordinates.residues, letters)
    segments = [resolve(header, residues, letters) for residues in ways]
    for stated in segments:
        if not letters or spells(letters, stated.residues):
            return Match(coordinates, letters, stated, stated.residues, np.arange(len(letters)))
    if LIGAND in letters:  # A water may be written so too.
        stated = resolve(header, coordinates.residues, letters)
        if not stated.is_open and spells(letters, stated.residues):
            return Match(coordinates, letters, stated, stated.residues, np.arange(len(letters)))
    if misspelled := _ending_on_misspelled_ligands(coordinates, header, letters):
        return Match(coordinates, letters, misspelled, misspelled.residues, np.arange(len(letters)))
    stated = segments[0]
    residues = ways[0]
    chain = stated.residues[0].chain if stated.residues else header.fields[field.FIRST_CHAIN]
    for way in ways:
        if starts := occurrences(letters, way):
            start = min(starts, key=lambda start, way=way: way[start].chain != chain)  # type: ignore[misc]
            if way[start].chain == chain or not _is_like(letters, stated.residues, share=0.9):
                return Match(coordinates, letters, stated, way[start : start + len(letters)], np.arange(len(letters)))
    candidates = _neighbourhood(letters, stated.residues, residues)
    places = pair_up(letters, candidates)
    placed = places[places != UNPLACED]
    if not _is_like(letters, candidates, share=0.2) or not len(placed):
        return Match(coordinates, letters, stated, [], np.full(len(letters), UNPLACED))
    found = candidates[placed[0] : placed[-1] + 1]
    return Match(coordinates, letters, stated, found, np.where(places == UNPLACED, UNPLACED, places - placed[0]))


def _ending_on_misspelled_ligands(coordinates: Coordinates, header: PirHeader, letters: str) -> Segment | None:
    """A header that names a ligand or water as its last residue says that the row has them, however it spells them."""
    without_waters = [each for each in coordinates.residues if each.role is not Role.WATER]
    for residues in (without_waters, coordinates.residues):
        stated = resolve(header, residues, letters)
        own = stated.residues
        if len(own) == len(letters) and own[-1].number == header.fields[field.LAST_RESIDUE] and not own[-1].is_polymer:
            n_wrong = sum(not agrees(*pair) for pair in zip(letters, own, strict=True))
            if n_wrong <= _MOST_WRONG_FOR_A_LIGAND * sum(not each.is_polymer for each in own):
                return stated
    return None


def _shared_words(letters: str, residues: list[Residue]) -> float:
    """The share of short words that the two have in common, of those of the shorter."""
    size = _WORD if len(letters) > 5 * _WORD else 2

    def words_of(text: str) -> set[str]:
        return {text[at : at + size] for at in range(len(text) - size + 1)}

    ours, theirs = words_of(letters), words_of(letters_of(residues))
    return len(ours & theirs) / max(1, min(len(ours), len(theirs)))


def _is_like(letters: str, residues: list[Residue], share: float) -> bool:
    return _shared_words(letters, residues) >= share


def _neighbourhood(letters: str, stated: list[Residue], residues: list[Residue]) -> list[Residue]:
    """Whole chains, from the one that the header names, or failing that the likeliest, for as far as the row needs."""
    chains: dict[int, list[Residue]] = {}
    for residue in residues:
        chains.setdefault(residue.chain_number, []).append(residue)
    first = stated[0].chain_number if stated else None
    if first is None or not _is_like(letters, chains[first], share=0.5):
        first = max(chains, key=lambda number: round(_shared_words(letters, chains[number]), 1), default=0)
    chosen: list[Residue] = []
    for number, chain in chains.items():
        if number < first:
            continue
        is_stated = bool(stated) and number <= stated[-1].chain_number and stated[-1] is not residues[-1]
        is_needed = len(chosen) < 0.7 * len(letters) or (is_stated and len(chosen) < len(letters))
        if is_needed or not chain[0].is_polymer:
            chosen += chain
    return chosen


def pair_up(letters: str, residues: list[Residue]) -> Indices:
    """For each letter its place among the residues. A run without any is put at a break in the chain, if it can be."""
    if not BIOTITE.is_installed:
        raise EditError(f"The sequence differs from its structure. To see where: pip install {BIOTITE.package}")
    kinds, symbols = np.unique(codes(letters), return_inverse=True)
    theirs = codes(letters_of(residues))
    scores = np.where(kinds[:, np.newaxis] == theirs, _SAME, _DIFFERENT)
    scores[kinds == ord(LIGAND)] = [_SAME if not each.is_polymer else 0 for each in residues]
    for place, residue in enumerate(residues):
        if residue.own_letters:
            scores[np.isin(kinds, codes(residue.own_letters)), place] = _SAME if residue.is_polymer else _SAME_LIGAND
    places = best_places(symbols.astype(np.uint8), scores, _GAP_COSTS)
    for first, stop in runs_of(places == UNPLACED):
        _slide_to_break(letters, residues, places, first, stop)
    return places


def _slide_to_break(letters: str, residues: list[Residue], places: Indices, first: int, stop: int) -> None:
    if not first or stop == len(places) or UNPLACED in (places[first - 1], places[stop]):
        return
    join = int(places[stop])
    shifts = range(-min(first, _LONGEST_SLIDE), min(len(places) - stop, _LONGEST_SLIDE))
    for shift in sorted(shifts, key=abs):
        low, high = first + min(shift, 0), stop + max(shift, 0)
        moved = np.r_[low : first + shift, stop + shift : high]
        targets = np.arange(join + min(shift, 0), join + max(shift, 0))
        is_whole = np.array_equal(places[low:high][places[low:high] != UNPLACED], targets)
        if (
            is_whole
            and 0 <= join + shift < len(residues)
            and not residues[join + shift].is_bonded
            and all(agrees(letters[offset], residues[place]) for offset, place in zip(moved, targets, strict=True))
        ):
            places[low:high] = UNPLACED
            places[moved] = targets
            return
