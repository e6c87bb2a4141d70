"""Everything that decides how an alignment looks, and the inks that follow from it."""

from dataclasses import dataclass
from functools import cache

import numpy as np

from alnwright.analysis.profile import LETTER_INDEX, Profile
from alnwright.drawing.lines import Arrangement, Lines
from alnwright.drawing.schemes import Scheme
from alnwright.drawing.theme import Ink, Theme, ink_number
from alnwright.drawing.track_colours import InkNumbers, track_inks
from alnwright.model.alignment import Alignment
from alnwright.model.markup import Markup, markup_for
from alnwright.model.sheet import Part
from alnwright.model.symbols import CHAIN_BREAK, IS_GAP, Cells, Indices, codes
from alnwright.motifs.overlay import Overlay

SHARES = (0.3, 0.5, 0.8)
"""A residue's colour deepens each time the share of other rows that agree with it reaches one of these."""
STRENGTHS = (0.0, 0.26, 0.55, 0.92)
_UNSHADED_LEVEL = 2


@dataclass(eq=False)
class Scene:
    alignment: Alignment
    arrangement: Arrangement
    theme: Theme
    scheme: Scheme
    profile: Profile | None = None
    """None until it has been counted; residues are coloured evenly meanwhile."""
    by_conservation: bool = True
    cartoons: bool = True
    overlay: Overlay | None = None

    def markup(self, part: Part, position: int) -> Markup:
        return markup_for(self.alignment.sheets[part].labels[position], self.alignment.alphabet)

    def shade(self, lines: Lines, columns: Indices, cartoons: bool = False) -> tuple[Cells, InkNumbers]:
        """The symbols and inks of a rectangle, each of shape (lines, columns)."""
        symbols = np.empty((len(lines), len(columns)), np.uint8)
        inks = np.empty(symbols.shape, np.uint16)
        is_sequence = lines.parts == Part.SEQUENCES
        residues = self.alignment.sequences.cells[np.ix_(lines.positions[is_sequence], columns)]
        symbols[is_sequence], inks[is_sequence] = residues, self._residue_inks(residues, columns)
        for line in np.flatnonzero(~is_sequence).tolist():
            part, position = lines.at(line)
            cells = self.alignment.sheets[part].cells[position]
            symbols[line] = cells[columns]
            inks[line] = track_inks(self.markup(part, position), cells, columns, self.theme, cartoons)
        return symbols, inks

    def _residue_inks(self, residues: Cells, columns: Indices) -> InkNumbers:
        table = _residue_table(self.scheme, self.theme, self.alignment.dot_is_residue)
        profile = self.profile
        if profile is None or profile.n_rows < 2 or not self.by_conservation or not residues.size:
            return np.asarray(table[_UNSHADED_LEVEL][residues])
        agreeing = profile.counts[columns].astype(np.float32) @ self.scheme.kinship - 1
        levels = np.searchsorted(SHARES, agreeing / np.float64(profile.n_rows - 1), "right")
        by_column = table[levels[:, LETTER_INDEX], np.arange(256)]
        return np.asarray(by_column.take(residues + np.arange(residues.shape[1]) * 256))


@cache
def _residue_table(scheme: Scheme, theme: Theme, dot_is_residue: bool) -> InkNumbers:
    """Shape (levels, 256)."""
    plain = np.where(IS_GAP, ink_number(Ink(None, theme.faint)), ink_number(Ink(None, theme.text)))
    table = np.tile(plain.astype(np.uint16), (len(STRENGTHS), 1))
    for level, strength in enumerate(STRENGTHS[1:], 1):
        for group in scheme.groups:
            table[level, codes(group.letters + group.letters.lower())] = ink_number(theme.tint(group.colour, strength))
    table[:, ord(CHAIN_BREAK)] = ink_number(Ink(theme.text, theme.paper))
    if dot_is_residue:
        table[:, ord(".")] = ink_number(theme.tint(0x9AA4B1, 0.7))
    return table
