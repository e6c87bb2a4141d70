"""Everything that decides how an alignment looks, and what is derived for that."""

import math
from dataclasses import dataclass, field
from typing import TYPE_CHECKING

import numpy as np

from alnwright.analysis.search import ResiduePattern
from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.pair_support import PairSupport
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.track_kinds import TrackKind, track_kind_for
from alnwright.model.annotation.wuss import BasePairs, parse_wuss
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Floats, Indices
from alnwright.viewing.arrangement import Arrangement
from alnwright.viewing.schemes import Scheme
from alnwright.viewing.theme import Colour, Theme, motif_colour

if TYPE_CHECKING:
    from alnwright.motifs.overlay import Overlay


@dataclass(eq=False)
class Scene:
    alignment: Alignment
    arrangement: Arrangement
    theme: Theme
    scheme: Scheme
    column_counts: ColumnCounts | None = None
    """None until it has been counted; residues are coloured evenly meanwhile."""
    by_conservation: bool = True
    cartoons: bool = True
    overlay: "Overlay | None" = None
    paired_track_id: int | None = None
    reference_id: int | None = None
    support: PairSupport | None = None
    """A cache; whoever changes residues keeps it up to date or drops it."""
    only_differences: bool = False
    ignore_gaps: bool = False
    """Whether Belvu's conservation is taken over a column's residues alone."""
    weights: Floats | None = None
    """Those that the profile was counted with."""
    scores: dict[int, float] = field(default_factory=dict)
    thresholds: dict[str, float] = field(default_factory=dict)
    """GA, TC and NC, when the scores are a profile's."""
    scored_revision: int = 0
    """That of the sequences when the scores were set."""
    moved: dict[int, Indices] = field(default_factory=dict)
    """By the row's id, the columns of the residues that a realignment has just moved."""
    protected: set[int] = field(default_factory=set)
    doomed_rows: set[int] = field(default_factory=set)
    """These three by id. The doomed rows and columns are those that a filter is about to remove."""
    doomed_columns: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    symbol_colours: dict[str, Colour] = field(default_factory=dict)
    """For all tracks, from a Belvu colour-code file."""
    organism_colours: dict[str, Colour] = field(default_factory=dict)
    organism_tag: str = "OS"
    implied: dict[int, bytes] = field(default_factory=dict)
    """By id, the structure's sequence for each PIR entry that is only '*'."""
    pattern: ResiduePattern | None = None
    """Residues to highlight."""

    def track_kind(self, line_kind: LineKind, position: int) -> TrackKind:
        return track_kind_for(self.alignment.matrices[line_kind].labels[position], self.alignment.alphabet)

    def set_scores(self, scores: Floats, thresholds: dict[str, float] | None = None) -> None:
        """One for each row; NaN for none."""
        pairs = zip(self.alignment.sequences.ids.tolist(), scores.tolist(), strict=True)
        self.scores, self.thresholds = {item: score for item, score in pairs if not math.isnan(score)}, thresholds or {}
        self.scored_revision = self.alignment.revision.sequences

    @property
    def has_old_scores(self) -> bool:
        return bool(self.scores) and self.scored_revision != self.alignment.revision.sequences

    def row_scores(self) -> Floats:
        """A row without a score has 0, as in Belvu."""
        return np.array([self.scores.get(item, 0) for item in self.alignment.sequences.ids.tolist()], np.float64)

    def motif_colour(self, number: int) -> Colour:
        return (self.overlay.colours if self.overlay else {}).get(number, motif_colour(number, self.theme))

    def paired_track(self) -> int | None:
        """The column track whose pairs are shown: the chosen one, else SS_cons, else the first that holds pairs."""
        tracks = self.alignment.column_tracks
        paired = [index for index in range(len(tracks)) if self.track_kind(LineKind.COLUMN_TRACKS, index).paired]
        return min(
            paired,
            key=lambda index: (tracks.ids[index] != self.paired_track_id, tracks.labels[index] != "SS_cons"),
            default=None,
        )

    def base_pairs(self) -> BasePairs | None:
        index = self.paired_track()
        return None if index is None else parse_wuss(self.alignment.column_tracks.cells[index].tobytes())

    def pair_support(self) -> PairSupport | None:
        """None also while the residues are being counted."""
        if self.column_counts is None or (base_pairs := self.base_pairs()) is None:
            return None
        if self.support is None:
            self.support = PairSupport.of(self.alignment.sequences, base_pairs.partners)
        elif not np.array_equal(self.support.partners, base_pairs.partners):
            self.support = self.support.for_partners(self.alignment.sequences, base_pairs.partners)
        return self.support

    def reference_row(self) -> int:
        """The row that others are compared with: the chosen one, else the first."""
        return (self.reference_id is not None and self.alignment.sequences.index_of(self.reference_id)) or 0
