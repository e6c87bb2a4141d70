"""Growing rows by some residues at each end. The new flanks are aligned, and the residues that were there stay put."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alnwright.analysis.aligning.aligners import Aligner
from alnwright.analysis.curation.ends import (
    Flanks,
    Growth,
    fill_ends,
    fillable_columns,
    flanks_of,
    remark_on_unmatched,
    write_growths,
)
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.edit.primitives import Steps
from alnwright.model.symbols import Cells, Indices, as_cells, codes

# Set beside every flank in place of its row, so that the aligner knows that the flanks' inner ends belong together.
_PROTEIN_ANCHOR = codes("WCHWYCWHCYWW")
_NUCLEIC_ANCHOR = codes("GCGTACGCTAGCGATCCGTAGCGC")


class _Side(NamedTuple):
    places: list[Indices]
    """For each row, outwards from its residues: columns as they are now, running on beyond the alignment's end."""
    n_added: int


@dataclass(frozen=True, eq=False)
class GrownEnds:
    """Worked out away from the window; valid until the alignment is edited."""

    flanks: dict[int, Flanks]
    growths: dict[int, Growth]
    added: tuple[int, int]


def grow_ends(
    alignment: Alignment,
    sequences: dict[str, bytes],
    lengths: tuple[int, int],
    aligner: Aligner | None,
    progress: Progress = no_progress,
) -> GrownEnds:
    """A row's end gaps are filled first, and the rest goes into new columns. Without an `aligner` it has no gaps."""
    flanks = flanks_of(alignment, sequences)
    fillable = np.flatnonzero(fillable_columns(alignment, fills_ragged=True))
    own = [alignment.residue_columns(row) for row in flanks]
    width = alignment.n_columns
    is_nucleic = alignment.alphabet.is_nucleic

    def side(residues: list[Cells], gaps: list[Indices], edge: int, step: int) -> _Side:
        rest = [each[len(columns) :] for each, columns in zip(residues, gaps, strict=True)]
        distances = _distances(rest, step, aligner, is_nucleic, progress)
        places = [
            np.r_[columns[: len(each)], edge + step * beyond]
            for each, columns, beyond in zip(residues, gaps, distances, strict=True)
        ]
        return _Side(places, max(int(each.max(initial=-1)) for each in distances) + 1)

    before = [as_cells(each.before[::-1][: lengths[0]]) for each in flanks.values()]
    after = [as_cells(each.after[: lengths[1]]) for each in flanks.values()]
    left = side(before, [fillable[fillable < each[0]][::-1] for each in own], edge=-1, step=-1)
    right = side(after, [fillable[fillable > each[-1]] for each in own], edge=width, step=1)
    growths = {
        row: Growth(leading + left.n_added, trailing + left.n_added)
        for row, leading, trailing in zip(flanks, left.places, right.places, strict=True)
    }
    return GrownEnds(flanks, growths, (left.n_added, right.n_added))


def _distances(
    flanks: Sequence[Cells], step: int, aligner: Aligner | None, is_nucleic: bool, progress: Progress
) -> list[Indices]:
    """For flanks that run outwards, how many new columns lie between each residue and the alignment."""
    if aligner is None or not any(map(len, flanks)):
        return [np.arange(len(each)) for each in flanks]
    anchor = _NUCLEIC_ANCHOR if is_nucleic else _PROTEIN_ANCHOR
    anchored = [np.r_[anchor, each][::step] if len(each) else each for each in flanks]
    outwards = [step * each[::step][len(anchor) :] for each in aligner.places(anchored, is_nucleic, progress)]
    used = np.unique(np.concatenate(outwards))
    return [np.searchsorted(used, each) for each in outwards]


def write_grown_ends(alignment: Alignment, sequences: dict[str, bytes], grown: GrownEnds, most_gaps: int) -> Steps:
    """Afterwards ends of at most `most_gaps` gaps are filled, since aligned flanks end raggedly."""
    yield from write_growths(alignment, grown.flanks, grown.growths, grown.added)
    if most_gaps:
        yield from fill_ends(alignment, flanks_of(alignment, sequences), most_gaps=most_gaps)
    yield from remark_on_unmatched(alignment, grown.flanks)
