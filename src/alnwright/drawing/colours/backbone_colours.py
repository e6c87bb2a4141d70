"""The ways to colour a structure. Each takes its colours from where the alignment shows the same thing."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from alnwright.analysis.structures.gap_sites import GapSite
from alnwright.drawing.colours.residue_colours import residue_inks
from alnwright.drawing.colours.track_colours import SS_COLOURS
from alnwright.model.symbols import Floats, Indices, Mask
from alnwright.viewing.scene import Scene
from alnwright.viewing.structure.model import RowStructure
from alnwright.viewing.theme import Colour, Theme, channels, ink_of, mix

Key = tuple[Colour, str]
"""One entry of a legend."""

SELECTION_COLOUR = 0x14D2C8
"""Not the accent, which is too like the colour of conservation."""
_RAINBOW = (0x3B6FE0, 0x35B8D9, 0x4CC46C, 0xE8CF3A, 0xE8603C)
_STATE_NAMES = {"H": "helix", "G": "3₁₀", "I": "π", "E": "strand"}
_CONSERVATION_PERCENTILES = (5, 95)
_SELECTED_SHARE = 0.85
_UNSELECTED_FADE = 0.6


class Coloured(NamedTuple):
    colours: Floats
    """Of shape (residues, 3), from 0 to 255."""
    keys: list[Key]


def plain_colour(theme: Theme) -> Colour:
    return 0xC2C9D4 if theme.is_dark else 0xDDE2E9


def deletion_colour(theme: Theme) -> Colour:
    return 0xC98BFF if theme.is_dark else 0x9333D8


def insertion_colour(theme: Theme) -> Colour:
    return 0x4FD69C if theme.is_dark else 0x00875A


def site_colour(site: GapSite, theme: Theme) -> Colour:
    if site.is_far_apart:
        return theme.alarm
    return insertion_colour(theme) if site.n_inserted else deletion_colour(theme)


def _table(colours: list[Colour]) -> Floats:
    return np.array([channels(colour) for colour in colours], np.float64).reshape(-1, 3)


def _ramp(values: Floats, stops: list[Colour]) -> Floats:
    places = np.linspace(0, 1, len(stops))
    return np.column_stack([np.interp(values, places, channel) for channel in _table(stops).T])


def _by_conservation(scene: Scene, row: int, columns: Indices, structure: RowStructure) -> Coloured:
    plain = plain_colour(scene.theme)
    if scene.column_counts is None or not scene.has_conservation:
        reason = "counting the residues…" if scene.has_conservation else "the rows are not aligned"
        return Coloured(_table([plain] * len(columns)), [(plain, reason)])
    values = scene.column_counts.at(columns).conservation(scene.alignment.alphabet)
    full = 0x4A9BFF if scene.theme.is_dark else 0x3C82EC
    # A family's values often lie close together. Rounding keeps the scale still while gaps move.
    low, high = np.percentile(values, _CONSERVATION_PERCENTILES).round(1).tolist()
    if low == high:
        low, high = 0, 1
    keys = [(plain, f"variable ({low:g})"), (full, f"conserved ({high:g})")]
    return Coloured(_ramp((values - low) / (high - low), [plain, full]), keys)


def _by_state(scene: Scene, row: int, columns: Indices, structure: RowStructure) -> Coloured:
    plain = plain_colour(scene.theme)
    keys = [(SS_COLOURS[state], name) for state, name in _STATE_NAMES.items() if state in structure.states]
    return Coloured(_table([SS_COLOURS.get(state, plain) for state in structure.states]), [*keys, (plain, "loop")])


def _by_hits(scene: Scene, row: int, columns: Indices, structure: RowStructure) -> Coloured:
    plain = plain_colour(scene.theme)
    colours = _table([plain] * len(columns))
    if scene.overlay is None:
        return Coloured(colours, [(plain, "no hits are loaded; see the Motifs menu")])
    hits = scene.overlay.of_rows(scene.alignment.sequences.ids[[row]])
    for motif, first, last in hits[["motif", "first_column", "last_column"]].tolist():
        colours[(columns >= first) & (columns <= last)] = channels(scene.motif_colour(motif))
    keys = [(scene.motif_colour(motif), f"motif {motif}") for motif in np.unique(hits["motif"]).tolist()]
    return Coloured(colours, keys or [(plain, "this row has no hits")])


def _by_scheme(scene: Scene, row: int, columns: Indices, structure: RowStructure) -> Coloured:
    theme = scene.theme
    residues = scene.alignment.sequences.cells[row, columns][np.newaxis]
    numbers, places = np.unique(residue_inks(scene, np.array([row]), columns, residues)[0], return_inverse=True)
    backgrounds = (ink_of(number).background for number in numbers.tolist())
    plain = mix(plain_colour(theme), theme.paper, 0.45) if theme.is_dark else plain_colour(theme)
    colours = _table([plain if background is None else background for background in backgrounds])
    if theme.is_dark:  # The cells are dimmed to carry light letters, and shading dims a surface further.
        colours = np.minimum(1.5 * colours, 255)
    return Coloured(colours[places], [])


def _by_position(scene: Scene, row: int, columns: Indices, structure: RowStructure) -> Coloured:
    colours = _ramp(np.linspace(0, 1, len(columns)), list(_RAINBOW))
    return Coloured(colours, [(_RAINBOW[0], "first"), (_RAINBOW[-1], "last")])


Colouring = Callable[[Scene, int, Indices, RowStructure], Coloured]
"""Of a row, given the column of each of its residues."""

CONSERVATION, MOTIF_HITS = "Conservation", "Motif hits"
COLOURINGS: dict[str, Colouring] = {
    CONSERVATION: _by_conservation,
    "Secondary structure": _by_state,
    MOTIF_HITS: _by_hits,
    "As the row's cells": _by_scheme,
    "First to last": _by_position,
}


def with_marks(colours: Floats, sites: list[GapSite], is_selected: Mask, theme: Theme) -> Floats:
    """The residues that the target lacks get a colour of their own, and a selection stands out from the rest."""
    colours = colours.copy()
    if is_selected.any() and not is_selected.all():
        faded = _table([mix(plain_colour(theme), theme.paper, 0.4)])
        colours[~is_selected] += _UNSELECTED_FADE * (faded - colours[~is_selected])
        colours[is_selected] += _SELECTED_SHARE * (_table([SELECTION_COLOUR]) - colours[is_selected])
    # These come last, as residues are selected just when a gap is being moved.
    for is_end, colour in ((True, mix(plain_colour(theme), theme.paper, 0.55)), (False, deletion_colour(theme))):
        colours[[offset for site in sites if site.is_end == is_end for offset in site.deleted]] = channels(colour)
    return colours
