"""An alignment with all that decides how it looks."""

from collections.abc import Mapping
from dataclasses import dataclass, field

import numpy as np

from alnwright.analysis.covariation.significant import SignificantPairs
from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.statistics.pair_support import PairSupport
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.track_kinds import TrackKind, track_kind_for
from alnwright.model.annotation.wuss import BasePairs
from alnwright.model.consensus_structure import is_helical_tag, structure_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Cells
from alnwright.motifs.anchoring import has_inner_gaps
from alnwright.motifs.overlay import Overlay
from alnwright.viewing.arrangement import Arrangement
from alnwright.viewing.helix_colours import HelixColours
from alnwright.viewing.marks import Marks, Preview, Scores
from alnwright.viewing.review_marks import ReviewMarks
from alnwright.viewing.running_statistics import RunningStatistics
from alnwright.viewing.shown_lines import OLD_ROW, ShownLines
from alnwright.viewing.shown_pairs import PairedLine, ShownPairs, joined
from alnwright.viewing.structures import Structures
from alnwright.viewing.style import Style
from alnwright.viewing.theme import Colour, Theme, motif_colour


@dataclass(frozen=True, eq=False)
class Scene:
    """What a painter is handed, for the window and for figures alike. It owns nothing, and cannot be changed.

    The window's document makes a new one for each change of look.
    """

    alignment: Alignment
    arrangement: Arrangement
    style: Style
    statistics: RunningStatistics = field(default_factory=RunningStatistics)
    overlay: Overlay | None = None
    scores: Scores = field(default_factory=Scores)
    marks: Marks = field(default_factory=Marks)
    preview: Preview = field(default_factory=Preview)
    implied: Mapping[int, bytes] = field(default_factory=dict)
    """By id, the structure's sequence for each PIR entry that is only '*'."""
    helix_colours: HelixColours = field(default_factory=HelixColours)
    significant: SignificantPairs | None = None
    """The pairs that R-scape has found to covary."""
    structures: Structures = field(default_factory=Structures)
    was_lined_up: bool = False
    """Whether unaligned sequences got gaps at their ends to line them up on a motif."""
    review: ReviewMarks | None = None

    @property
    def theme(self) -> Theme:
        return self.style.theme

    @property
    def column_counts(self) -> ColumnCounts | None:
        """None until they have been counted; residues are coloured evenly meanwhile."""
        return self.statistics.column_counts

    @property
    def has_conservation(self) -> bool:
        """The columns of unaligned sequences mean nothing."""
        return not self.alignment.is_unaligned and not self.is_only_lined_up

    @property
    def is_only_lined_up(self) -> bool:
        """Such rows look like an alignment, but are none until some have gaps inside."""
        return self.was_lined_up and not self.alignment.is_unaligned and not has_inner_gaps(self.alignment)

    @property
    def has_old_scores(self) -> bool:
        return self.scores.are_outdated(self.alignment)

    def measured_tags(self, row: int) -> list[str]:
        return [tag for tag in self.structures.unstored_tags(self.alignment, row) if tag in self.arrangement.measured]

    def grid(self) -> ShownLines:
        """The arrangement's lines, and the virtual ones."""
        rows = (self.alignment.sequences.index_of(item) for item in self.structures.matches)
        tags = {row: self.measured_tags(row) for row in rows if row is not None}
        changed = self.alignment.sequences.indices_of(np.array(list(self.ids_with_old_rows), np.int64))
        tags |= {row: [OLD_ROW, *tags.get(row, [])] for row in changed[changed >= 0].tolist()}
        return self.arrangement.grid(self.alignment).with_virtual(tags)

    @property
    def ids_with_old_rows(self) -> set[int]:
        return set(self.review.old_rows) if self.review and self.arrangement.shows_old_rows else set()

    def virtual_cells(self, row: int, tag: str) -> Cells:
        if tag == OLD_ROW and self.review:
            return self.review.old_cells(self.alignment, row)
        return self.structures.track(self.alignment, row, tag)

    def label_and_cells(self, lines: ShownLines, line: int) -> tuple[str, Cells]:
        """Of a line of any kind."""
        line_kind, position = lines.at(line)
        if tag := lines.virtual_tag(line):
            return tag, self.virtual_cells(position, tag)
        matrix = self.alignment.matrices[line_kind]
        return matrix.labels[position], matrix.cells[position]

    def track_kind(self, line_kind: LineKind, position: int) -> TrackKind:
        return track_kind_for(self.alignment.matrices[line_kind].labels[position], self.alignment.alphabet)

    def motif_colour(self, number: int) -> Colour:
        chosen = self.overlay.colours if self.overlay else {}
        return chosen.get(number, motif_colour(number, self.theme))

    def paired_track(self) -> int | None:
        """The column track whose pairs are shown."""
        return self.alignment.paired_track(self.style.paired_track_id)

    def paired_tracks(self) -> list[int]:
        """That track, and if it is part of the consensus structure, the other parts with it; SS_cons first."""
        shown = self.paired_track()
        if shown is None:
            return []
        parts = structure_tracks(self.alignment)
        return parts if shown in parts else [shown]

    def shown_pairs(self) -> ShownPairs | None:
        """Where tracks disagree about a column's partner, `paired_track` decides."""
        tracks = self.alignment.column_tracks
        shown = self.paired_track()
        lines = tuple(
            PairedLine(position, tracks.cells[position].tobytes(), is_helical_tag(tracks.labels[position]))
            for position in sorted(self.paired_tracks(), key=lambda position: position != shown)
        )
        return joined(lines) if lines else None

    def base_pairs(self) -> BasePairs | None:
        pairs = self.shown_pairs()
        return None if pairs is None else pairs.base_pairs

    def pair_support(self) -> PairSupport | None:
        """None also while the residues are being counted."""
        base_pairs = self.base_pairs()
        return None if base_pairs is None else self.statistics.pair_support(self.alignment, base_pairs)

    def reference_row(self) -> int:
        """The row that others are compared with: the chosen one, else the first."""
        chosen = self.style.reference_id
        row = None if chosen is None else self.alignment.sequences.index_of(chosen)
        return row or 0
