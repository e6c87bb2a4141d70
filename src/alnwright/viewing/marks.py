"""What is drawn on rows and columns for a while, and is no part of the alignment. Rows go by their ids."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field, replace

import numpy as np

from alnwright.analysis.search import ResiduePattern
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import Floats, Indices


@dataclass(frozen=True, eq=False)
class Marks:
    protected: frozenset[int] = frozenset()
    """The rows that no filter removes."""
    pattern: ResiduePattern | None = None
    """Residues to highlight."""


@dataclass(frozen=True, eq=False)
class Preview:
    """What the open tool is about to do."""

    doomed_rows: frozenset[int] = frozenset()
    doomed_columns: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    moved: Mapping[int, Indices] = field(default_factory=dict)
    """For each row, the columns of the residues that a realignment has moved."""


@dataclass(frozen=True, eq=False)
class Scores:
    """The numbers beside the names."""

    by_id: Mapping[int, float] = field(default_factory=dict)
    revision: int = 0
    """That of the sequences that they are for."""
    thresholds: Mapping[str, float] = field(default_factory=dict)
    """GA, TC and NC, when the scores are a profile's."""
    are_from_folder: bool = False
    """If so, they are those of the pipeline's search, and no edit here outdates them."""
    counted_in: int | None = None
    """For counts of broken pairs, which an edit of the structure outdates too: the whole revision."""

    @classmethod
    def of_rows(cls, alignment: Alignment, values: Floats, thresholds: Mapping[str, float] | None = None) -> "Scores":
        """One value for each row; NaN for none."""
        pairs = zip(alignment.sequences.ids.tolist(), values.tolist(), strict=True)
        by_id = {item: score for item, score in pairs if not math.isnan(score)}
        return cls(by_id, alignment.revision.sequences, thresholds or {})

    @classmethod
    def of_counts(cls, alignment: Alignment, counts: Indices) -> "Scores":
        return replace(cls.of_rows(alignment, counts.astype(np.float64)), counted_in=alignment.revision.whole)

    def __bool__(self) -> bool:
        return bool(self.by_id)

    def are_outdated(self, alignment: Alignment) -> bool:
        if self.counted_in is not None:
            return self.counted_in != alignment.revision.whole
        return bool(self.by_id) and not self.are_from_folder and self.revision != alignment.revision.sequences

    def text(self, score: float) -> str:
        return f"{score:.1f}" if self.counted_in is None else f"{score:.0f}"

    def in_row_order(self, alignment: Alignment, missing: float = 0) -> Floats:
        """In Belvu, a row without a score has 0."""
        return np.array([self.by_id.get(item, missing) for item in alignment.sequences.ids.tolist()], np.float64)
