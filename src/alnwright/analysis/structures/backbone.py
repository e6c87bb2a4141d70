"""Where a row's residues are in space, and how far a target has to reach between those of its template."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property, lru_cache
from typing import NamedTuple

import numpy as np

from alnwright.analysis.structures.coordinates import Residue
from alnwright.analysis.structures.matching import Match
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import CHAIN_BREAK, Floats

FARTHEST_NEIGHBOURS = 8.0
"""In ångström, between CA atoms. MODELLER warns beyond it."""
FARTHEST_EQUIVALENTS = 6.0
"""Likewise between the aligned residues of two templates."""
_FEWEST_TO_SUPERPOSE = 3


@dataclass(frozen=True, eq=False)
class Backbone:
    """One entry for each residue of the row, so it holds however the gaps move."""

    residues: list[Residue | None]
    points: Floats
    """Of shape (residues, 3): the CA atom, or a nucleotide's C4'. NaN where there is none, as for a ligand."""

    @cached_property
    def alpha_carbons(self) -> Floats:
        """The points without the nucleotides', which MODELLER does not measure."""
        has_one = [bool(each and each.atoms.find_atom("CA", "*")) for each in self.residues]
        return np.where(np.array(has_one, np.bool_)[:, np.newaxis], self.points, np.nan)

    def by_column(self, alignment: Alignment, row: int) -> Floats:
        """Of shape (columns, 3): the row's CA atom in each, or NaN."""
        points = np.full((alignment.n_columns, 3), np.nan)
        points[alignment.residue_columns(row)] = self.alpha_carbons
        return points


def _point(residue: Residue | None) -> list[float]:
    if residue is None or not residue.is_polymer:
        return [np.nan] * 3
    atom = residue.atoms.find_atom("CA", "*") or residue.atoms.find_atom("C4'", "*")
    return list(atom.pos.tolist()) if atom else [np.nan] * 3


@lru_cache(maxsize=64)
def backbone_of(match: Match) -> Backbone:
    residues = [match.residue(offset) for offset in range(len(match.letters))]
    return Backbone(residues, np.array([_point(residue) for residue in residues], np.float64).reshape(-1, 3))


def distance_across(points: Floats, left: int, right: int) -> float:
    """From the nearest point at or before `left` to that at or after `right`: a residue may lack its CA."""
    known = np.flatnonzero(~np.isnan(points[:, 0]))
    before, after = known[known <= left], known[known >= right]
    return float(np.linalg.norm(points[before[-1]] - points[after[0]])) if len(before) and len(after) else np.nan


class Bridge(NamedTuple):
    """Two neighbours in a target, and the template's residues in their columns."""

    columns: tuple[int, int]
    offsets: tuple[int, int]
    """Among the template's residues."""
    distance: float


def far_apart(alignment: Alignment, target: int, template: int, backbone: Backbone) -> Iterator[Bridge]:
    """MODELLER's rule, which covers deletions in the target and unobserved loops of the template alike."""
    own = alignment.residue_columns(target)
    offsets = np.searchsorted(alignment.residue_columns(template), own)
    points = backbone.by_column(alignment, template)[own]
    distances = np.linalg.norm(np.diff(points, axis=0), axis=1)
    chains = np.cumsum(alignment.sequences.cells[target] == ord(CHAIN_BREAK))[own]
    for at in np.flatnonzero((distances > FARTHEST_NEIGHBOURS) & (np.diff(chains) == 0)).tolist():
        yield Bridge((int(own[at]), int(own[at + 1])), (int(offsets[at]), int(offsets[at + 1])), float(distances[at]))


def distances_when_superposed(first: Floats, second: Floats) -> Floats:
    """After the least-squares fit (Kabsch) of the points that both have. NaN for the others."""
    distances = np.full(len(first), np.nan)
    common = ~np.isnan(first + second).any(axis=1)
    if np.count_nonzero(common) >= _FEWEST_TO_SUPERPOSE:
        fixed, moved = (points[common] - points[common].mean(axis=0) for points in (first, second))
        left, _, right = np.linalg.svd(moved.T @ fixed)
        left[:, -1] *= np.sign(np.linalg.det(left @ right))  # A rotation, never a reflection.
        distances[common] = np.linalg.norm(moved @ left @ right - fixed, axis=1)
    return distances
