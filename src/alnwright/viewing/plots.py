"""What the plots under an alignment show: bars from 0 to 1 for each column."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from alnwright.model.symbols import Indices
from alnwright.viewing.scene import Scene
from alnwright.viewing.theme import Colour, mix

_LEVELS = (0.35, 0.7)
_STRENGTHS = (0.35, 0.62, 1.0)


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
    theme, values = scene.theme, scene.column_counts.at(columns).conservation(scene.alignment.alphabet)
    levels, colour = np.searchsorted(_LEVELS, values), mix(theme.accent, theme.muted, 0.3)
    return [Bars(values * (levels == level), mix(theme.paper, colour, share)) for level, share in enumerate(_STRENGTHS)]


def _occupancy(scene: Scene, columns: Indices) -> list[Bars]:
    return (
        [Bars(scene.column_counts.at(columns).occupancy(), mix(scene.theme.paper, scene.theme.muted, 0.55))]
        if scene.column_counts
        else []
    )


def _logo(scene: Scene, columns: Indices) -> NDArray[np.float64]:
    """Each column's letters, in proportion, stacked as high as its conservation."""
    if scene.column_counts is None:
        return np.zeros((0, 0))
    column_counts, alphabet = scene.column_counts.at(columns), scene.alignment.alphabet
    counts = column_counts.standard_counts(alphabet)
    return np.asarray(
        counts * (column_counts.conservation(alphabet) / np.maximum(counts.sum(axis=1), 1e-9))[:, np.newaxis]
    )


def _pairs(scene: Scene, columns: Indices) -> list[Bars]:
    if (support := scene.pair_support()) is None:
        return []
    return [
        Bars(support.canonical_fraction()[columns], mix(scene.theme.paper, 0x21A884, 0.38)),
        Bars(support.covariation()[columns], mix(0x21A884, scene.theme.text, 0.45), 0.45),
    ]


def _hit_density(scene: Scene, columns: Indices) -> list[Bars]:
    if scene.overlay is None or not len(columns):
        return []
    alignment, stacked, series = scene.alignment, np.zeros(len(columns)), list[Bars]()
    for motif, counts in sorted(scene.overlay.densities(alignment.n_columns, columns).items()):
        stacked = stacked + counts / alignment.n_rows
        series.insert(0, Bars(np.minimum(stacked, 1), mix(scene.theme.paper, scene.motif_colour(motif), 0.6)))
    return series


PLOTS = (
    Plot(
        "conservation",
        "Conservation",
        "1 for a column of one residue and no gaps; less with more kinds of residue or more gaps",
        _conservation,
    ),
    Plot("occupancy", "Occupancy", "The share of rows with a residue", _occupancy),
    Plot(
        "logo",
        "Logo",
        "The residues of each column, stacked as high as its conservation",
        lambda scene, columns: [],
        letters=_logo,
    ),
    Plot(
        "pairs",
        "Base pairs",
        "Pale bars: the share of rows with GC, AU or GU. Dark bars: covariation",
        _pairs,
        lambda scene: scene.paired_track() is not None,
    ),
    Plot(
        "hits",
        "Motif hits",
        "The share of rows with a hit across each column",
        _hit_density,
        lambda scene: scene.overlay is not None,
    ),
)
