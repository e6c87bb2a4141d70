"""The choices that decide the colours and the labels."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from alnwright.viewing.schemes import Scheme
from alnwright.viewing.theme import Colour, Theme


@dataclass(frozen=True)
class Style:
    theme: Theme
    scheme: Scheme
    by_conservation: bool = True
    cartoons: bool = True
    descriptions: bool = False
    """Whether a row's description follows its name."""
    ignore_gaps: bool = False
    """Whether Belvu's conservation is taken over a column's residues alone."""
    only_differences: bool = False
    reference_id: int | None = None
    """The row that others are compared with."""
    paired_track_id: int | None = None
    """The column track whose base pairs are shown."""
    symbol_colours: Mapping[str, Colour] = field(default_factory=dict)
    """For all tracks, from a Belvu colour-code file."""
    organism_colours: Mapping[str, Colour] = field(default_factory=dict)
    organism_tag: str = "OS"
    marks_faults: bool = True
    """Those that the structures show. They are for editing, and a figure goes without."""
