"""The structures of a scene's rows, with the tracks that are measured on them and belong to no document."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.tracks import in_columns, measure, tags_for
from alnwright.base.progress import Progress
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import Cells
from alnwright.viewing.shown_lines import MEASURED_TAGS

_NOT_YET = np.zeros(0, np.uint8)


@dataclass(frozen=True, eq=False)
class Structures:
    """All of it goes by residue, so it holds however the gaps move."""

    matches: Mapping[int, Match] = field(default_factory=dict)
    """By the row's id."""
    symbols: Mapping[tuple[Match, str], Cells] = field(default_factory=dict)
    """By tag. They arrive later than the matches."""

    @cached_property
    def tags(self) -> dict[int, list[str]]:
        """By the row's id, what can be measured."""
        return {item: tags_for(match, MEASURED_TAGS) for item, match in self.matches.items()}

    @property
    def _wanted(self) -> list[tuple[Match, str]]:
        return [(self.matches[item], tag) for item, tags in self.tags.items() for tag in tags]

    @property
    def are_measured(self) -> bool:
        return all(key in self.symbols for key in self._wanted)

    def with_matches(self, matches: Mapping[int, Match]) -> "Structures":
        kept = {key: symbols for key, symbols in self.symbols.items() if key[0] in matches.values()}
        return Structures(matches, kept)

    def measured(self, progress: Progress) -> "Structures":
        return Structures(self.matches, {key: measure(*key, progress) for key in self._wanted})

    def by_row(self, alignment: Alignment) -> Iterator[tuple[int, Match]]:
        """Without the rows that have gone, or have gained or lost residues, since they were matched."""
        for item, match in self.matches.items():
            row = alignment.sequences.index_of(item)
            if row is not None and len(alignment.residue_columns(row)) == len(match.letters):
                yield row, match

    def track(self, alignment: Alignment, row: int, tag: str) -> Cells:
        """Empty until it has been measured."""
        match = self.matches.get(alignment.row_id(row))
        return in_columns(alignment, row, self.symbols.get((match, tag), _NOT_YET) if match else _NOT_YET)

    def unstored_tags(self, alignment: Alignment, row: int) -> list[str]:
        """A track of the row's own takes the place of the measured one."""
        tags = self.tags.get(alignment.row_id(row), [])
        stored = [alignment.residue_tracks.labels[track] for track in alignment.tracks_of(row).tolist()] if tags else []
        return [tag for tag in tags if tag not in stored]
