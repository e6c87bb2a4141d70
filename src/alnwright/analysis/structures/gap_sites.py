"""The places at which a target departs from its template, in terms of the template's residues."""

from collections.abc import Iterator
from itertools import pairwise
from typing import NamedTuple

import numpy as np

from alnwright.analysis.structures.backbone import Backbone, distance_across, far_apart
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import CHAIN_BREAK, IS_LETTER, Indices


class GapSite(NamedTuple):
    """What lies between two columns in which both rows have a residue, or beyond the last such column of a chain."""

    columns: range
    """The gap's own. Of far-apart neighbours without a gap, their two."""
    before: int | None
    """The template's residue on that side, counted from 0. None at the end of a chain."""
    after: int | None
    deleted: list[int]
    """The template's residues that the target lacks."""
    n_inserted: int
    distance: float | None
    """Between `before` and `after`, in ångström, or the nearest to them that have coordinates."""
    is_far_apart: bool

    @property
    def is_end(self) -> bool:
        return self.before is None or self.after is None

    @property
    def far_distance(self) -> float:
        """How bad it is: the distance if its neighbours are far apart, and else 0."""
        return (self.distance or 0) if self.is_far_apart else 0

    @property
    def flanks(self) -> list[int]:
        return [offset for offset in (self.before, self.after) if offset is not None]


def gap_sites(alignment: Alignment, target: int, template: int, backbone: Backbone) -> list[GapSite]:
    """In the order of the columns. A ligand counts as a gap, as no chain runs through it."""
    cells = alignment.sequences.cells
    template_columns = alignment.residue_columns(template)
    offset_at: Indices = np.full(alignment.n_columns, -1)
    offset_at[template_columns] = np.arange(len(template_columns))
    pointless = np.flatnonzero(np.isnan(backbone.points[:, 0])).tolist()
    ligands = [offset for offset in pointless if (residue := backbone.residues[offset]) and not residue.is_polymer]
    in_template = offset_at >= 0
    in_template[template_columns[ligands]] = False
    # Opposite a residue of the chain, a '.' of the target stands for that residue.
    in_target = np.where(offset_at >= 0, alignment.is_residue[cells[target]] & in_template, IS_LETTER[cells[target]])
    far = {bridge.columns for bridge in far_apart(alignment, target, template, backbone)}
    breaks = np.flatnonzero(cells[target] == ord(CHAIN_BREAK)).tolist()

    def site(left: int | None, right: int | None, between: list[int]) -> GapSite:
        before, after = (None if column is None else int(offset_at[column]) for column in (left, right))
        deleted = [int(offset_at[column]) for column in between if in_template[column]]
        distance = np.nan if before is None or after is None else distance_across(backbone.points, before, after)
        spanned = between or [column for column in (left, right) if column is not None]
        return GapSite(
            columns=range(spanned[0], spanned[-1] + 1),
            before=before,
            after=after,
            deleted=deleted,
            n_inserted=len(between) - len(deleted),
            distance=None if np.isnan(distance) else distance,
            is_far_apart=(left, right) in far,
        )

    def of_chain(start: int, stop: int) -> Iterator[GapSite]:
        used = start + np.flatnonzero((in_target | in_template)[start:stop])
        shared = np.flatnonzero(in_target[used] & in_template[used]).tolist()
        columns: list[int] = used.tolist()
        if not shared:
            return
        if shared[0] > 0:
            yield site(None, columns[shared[0]], columns[: shared[0]])
        for left, right in pairwise(shared):
            if right > left + 1 or (columns[left], columns[right]) in far:
                yield site(columns[left], columns[right], columns[left + 1 : right])
        if shared[-1] < len(columns) - 1:
            yield site(columns[shared[-1]], None, columns[shared[-1] + 1 :])

    chains = pairwise([-1, *breaks, alignment.n_columns])
    return [each for first, last in chains for each in of_chain(first + 1, last)]
