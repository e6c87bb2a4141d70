"""What the plots under an alignment show: bars from 0 to 1 for each column."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.model.symbols import Indices
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import Colour, Theme, mix

_LEVELS = (0.35, 0.7)
_STRENGTHS = (0.35, 0.62, 1.0)
_PAIR_COLOUR = 0x21A884
NO_TEST = "a score, not a significance test"


class Bars(NamedTuple):
    heights: NDArray[np.float64]
    colour: Colour
    width: float = 0.84


class Plot(NamedTuple):
    name: str
    title: str
    meaning: str
    bars: Callable[[Scene, Indices], list[Bars]]
    applies: Callable[[Scene], bool] = lambda scene: True
    letters: Callable[[Scene, Indices], NDArray[np.float64]] | None = None
    """For a logo: the (columns, standard residues) heights."""


def _conservation(scene: Scene, columns: Indices) -> list[Bars]:
    if scene.column_counts is None:
        return []
    theme = scene.theme
    values = scene.column_counts.at(columns).conservation(scene.alignment.alphabet)
    levels = np.searchsorted(_LEVELS, values)
    colour = theme.muted if scene.overlay else mix(theme.accent, theme.muted, 0.3)  # Blue is a motif's then.
    return [Bars(values * (levels == level), mix(theme.paper, colour, share)) for level, share in enumerate(_STRENGTHS)]


def _occupancy(scene: Scene, columns: Indices) -> list[Bars]:
    if scene.column_counts is None:
        return []
    return [Bars(scene.column_counts.at(columns).occupancy(), mix(scene.theme.paper, scene.theme.muted, 0.55))]


def _logo(scene: Scene, columns: Indices) -> NDArray[np.float64]:
    """Each column's letters, in proportion, stacked as high as its conservation."""
    if scene.column_counts is None:
        return np.zeros((0, 0))
    column_counts = scene.column_counts.at(columns)
    alphabet = scene.alignment.alphabet
    counts = column_counts.standard_counts(alphabet)
    height_per_count = column_counts.conservation(alphabet) / np.maximum(counts.sum(axis=1), 1e-9)
    return np.asarray(counts * height_per_count[:, np.newaxis])


def pair_plot_colours(theme: Theme) -> tuple[Colour, Colour]:
    """Of the canonical share, and of covariation."""
    return mix(theme.paper, _PAIR_COLOUR, 0.38), mix(_PAIR_COLOUR, theme.text, 0.45)


def _pairs(scene: Scene, columns: Indices) -> list[Bars]:
    if (support := scene.pair_support()) is None:
        return []
    pale, dark = pair_plot_colours(scene.theme)
    return [Bars(support.canonical_fraction()[columns], pale), Bars(support.covariation()[columns], dark, width=0.45)]


def _hit_density(scene: Scene, columns: Indices) -> list[Bars]:
    if scene.overlay is None or not len(columns):
        return []
    alignment = scene.alignment
    stacked = np.zeros(len(columns))
    series: list[Bars] = []
    for motif, counts in sorted(scene.overlay.densities(alignment.n_columns, columns).items()):
        stacked = stacked + counts / alignment.n_rows
        series.insert(0, Bars(np.minimum(stacked, 1), mix(scene.theme.paper, scene.motif_colour(motif), 0.6)))
    return series


PLOTS = (
    Plot(
        name="conservation",
        title="Conservation",
        meaning="1 for a column of one residue and no gaps; less with more kinds of residue or more gaps",
        bars=_conservation,
        applies=lambda scene: scene.has_conservation,
    ),
    Plot(name="occupancy", title="Occupancy", meaning="The share of rows with a residue", bars=_occupancy),
    Plot(
        name="logo",
        title="Logo",
        meaning="The residues of each column, stacked as high as its conservation",
        bars=lambda scene, columns: [],
        applies=lambda scene: scene.has_conservation,
        letters=_logo,
    ),
    Plot(
        name="pairs",
        title="Base pairs",
        meaning=f"Wide bars: the share of rows with GC, AU or GU. Narrow bars: covariation ({NO_TEST})",
        bars=_pairs,
        applies=lambda scene: scene.paired_track() is not None,
    ),
    Plot(
        name="hits",
        title="Motif hits",
        meaning="The share of rows with a hit across each column",
        bars=_hit_density,
        applies=lambda scene: scene.overlay is not None,
    ),
)
