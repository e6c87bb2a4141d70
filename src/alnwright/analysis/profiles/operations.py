"""Realigning and adding rows, in either layout: as a seed, or as hmmalign. The slow part is done by these calls."""

from collections.abc import Sequence

import numpy as np

from alnwright.analysis.profiles.hmm import ProfileHmm
from alnwright.analysis.profiles.paths import Entry
from alnwright.analysis.profiles.placements import RowPlacement, place_new_rows
from alnwright.analysis.profiles.realigning import add_aligned, realign
from alnwright.analysis.profiles.searching import Domain, new_domains, new_seed_domains
from alnwright.analysis.profiles.seeds import RAGGED_END, fit_new_rows, fit_rows, lay_out_seed
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.edit.moves import Proposal


def realignment(
    alignment: Alignment, placement: RowPlacement, as_seed: bool, progress: Progress = no_progress
) -> Proposal:
    if as_seed:
        fit = fit_rows(alignment, placement, progress)
        return Proposal(lay_out_seed(alignment, fit), fit.moves.moved(alignment))
    moved = dict(zip(placement.rows.tolist(), placement.moved(alignment), strict=True))
    return Proposal(realign(alignment, placement), moved)


def found_entries(alignment: Alignment, domains: Sequence[Domain], as_seed: bool) -> list[Entry]:
    """The domains that the alignment lacks."""
    if as_seed:
        return new_seed_domains(domains, alignment.names, RAGGED_END)
    return new_domains(domains, alignment.names)


def addition(
    profile: ProfileHmm, alignment: Alignment, entries: Sequence[Entry], as_seed: bool, progress: Progress = no_progress
) -> Proposal:
    placement = place_new_rows(profile, alignment, entries, progress)
    if as_seed and entries:
        fit = fit_new_rows(alignment, entries, placement, progress)
        entries = fit.entries
        steps = lay_out_seed(alignment, fit)
    else:
        steps = add_aligned(alignment, entries, placement)
    return Proposal(steps, {row: np.arange(len(entry.symbols)) for row, entry in enumerate(entries, alignment.n_rows)})
