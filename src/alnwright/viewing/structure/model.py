"""A row's structure, ready to be drawn, and what is marked on it."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from alnwright.analysis.structures.backbone import Backbone, backbone_of
from alnwright.analysis.structures.gap_sites import GapSite
from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.tracks import secondary_structure
from alnwright.model.symbols import Floats
from alnwright.viewing.structure.ribbon import Ribbon


@dataclass(frozen=True, eq=False)
class RowStructure:
    """It goes by the row's residues, counted from 0, and so holds however the gaps move."""

    match: Match
    backbone: Backbone
    states: str
    """The secondary structure of each residue."""
    ribbon: Ribbon

    def label(self, offset: int) -> str:
        residue = self.backbone.residues[offset]
        return str(residue) if residue else f"{self.match.letters[offset]} without coordinates"

    def is_placed(self, offset: int) -> bool:
        return not np.isnan(self.ribbon.spots[offset, 0])

    def spots_near(self, offsets: list[int]) -> Floats:
        """For a residue without coordinates, that of the nearest in the row with them."""
        placed = np.flatnonzero(~np.isnan(self.ribbon.spots[:, 0]))
        return np.asarray(self.ribbon.spots[[placed[np.abs(placed - offset).argmin()] for offset in offsets]])


@lru_cache(maxsize=4)
def row_structure(match: Match) -> RowStructure:
    backbone = backbone_of(match)
    chains = {each.chain for each in match.found if each.is_polymer}
    # A helix is known by its two ends, which a row that begins inside it would not both have.
    whole = [each for each in match.coordinates.residues if each.is_polymer and each.chain in chains]
    found = secondary_structure(match.coordinates, whole) if whole else ""
    state_of = {id(each.atoms): state for each, state in zip(whole, found, strict=True)}
    states = "".join(state_of.get(id(each.atoms), "C") if each else "C" for each in backbone.residues)
    return RowStructure(match, backbone, states, Ribbon.of(backbone, states))


def site_tag(site: GapSite) -> str:
    """Short enough to stand in the picture."""
    parts = []
    if site.deleted:
        parts.append(f"−{len(site.deleted):,}")
    if site.n_inserted:
        parts.append(f"+{site.n_inserted:,}")
    if site.is_far_apart:
        parts.append(f"{site.distance:.1f} Å")
    return "  ".join(parts)


def site_title(site: GapSite) -> str:
    parts = []
    if site.deleted:
        parts.append(f"{len(site.deleted):,} {'left out' if site.is_end else 'deleted'}")
    if site.n_inserted:
        parts.append(f"{site.n_inserted:,} {'added' if site.is_end else 'inserted'}")
    return ", ".join(parts) or "Chain broken"


def site_place(site: GapSite, structure: RowStructure) -> str:
    labels = [structure.label(offset) for offset in site.flanks]
    if site.is_end:
        return f"{'before' if site.before is None else 'after'} {labels[0]}"
    return " to ".join(labels)
