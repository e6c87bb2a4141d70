"""What an RNA loses with some of its columns: base pairs, and labels that R2R's commands cite."""

from typing import NamedTuple

import numpy as np

from alnwright.base.wording import counted, some
from alnwright.model.alignment import Alignment
from alnwright.model.consensus_structure import structure_pairs
from alnwright.model.r2r_labels import citations
from alnwright.model.symbols import Indices, Mask

_MOST_LABELS = 8


class Losses(NamedTuple):
    n_pairs: int
    """Of the consensus structure, with one side or both in the columns."""
    labels: list[str]
    """The cited ones that no other column has."""
    shifted: list[str]
    """Citations by number, such as #:12, of columns that get another number."""

    def sentences(self) -> list[str]:
        """True both before the columns go and after."""
        sentences = []
        if self.n_pairs:
            verb = "goes" if self.n_pairs == 1 else "go"
            sentences.append(f"{counted(self.n_pairs, 'base pair')} {verb} with the removed columns.")
        if self.labels:
            noun = "a label that goes" if len(self.labels) == 1 else "labels that go"
            sentences.append(f"#=GF R2R lines cite {noun} with the removed columns: {_quoted(self.labels)}.")
        if self.shifted:
            sentences.append(f"#=GF R2R lines cite column numbers that change: {_quoted(self.shifted)}.")
        return sentences


def _quoted(labels: list[str]) -> str:
    return some(map(repr, dict.fromkeys(labels)), _MOST_LABELS)


def _mask(alignment: Alignment, columns: Indices) -> Mask:
    is_chosen = np.zeros(alignment.n_columns, np.bool_)
    is_chosen[columns] = True
    return is_chosen


def losses_with(alignment: Alignment, columns: Indices) -> Losses:
    is_cut = _mask(alignment, columns)
    cited = [citation for citation in citations(alignment) if len(citation.columns)]
    kept = [citation for citation in cited if not is_cut[citation.columns].all()]
    return Losses(
        n_pairs=sum(bool(is_cut[pair.left] or is_cut[pair.right]) for pair in structure_pairs(alignment)),
        labels=[citation.label for citation in cited if is_cut[citation.columns].all()],
        shifted=[citation.label for citation in kept if citation.is_by_number and is_cut[: citation.columns[0]].any()],
    )


def unspared(alignment: Alignment, columns: Indices, spare_pairs: bool, spare_labels: bool) -> Indices:
    """Those of the columns that are not paired, or that no cited label would go with.

    A label that marks a stretch, and is left in some other column, spares none: it may cover nearly all.
    """
    is_cut = _mask(alignment, columns)
    if spare_pairs:
        for pair in structure_pairs(alignment):
            is_cut[[pair.left, pair.right]] = False
    if spare_labels:
        for citation in sorted(citations(alignment), key=lambda citation: len(citation.columns)):
            if is_cut[citation.columns].all():
                is_cut[citation.columns] = False
    return np.flatnonzero(is_cut)
