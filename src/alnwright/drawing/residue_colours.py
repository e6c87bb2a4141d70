"""The ways in which a scheme colours residues."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alnwright.analysis.base_pairs import BASE_INDEX, GAP, IS_CANONICAL
from alnwright.analysis.profile import LETTER_INDEX
from alnwright.drawing.scene import Scene
from alnwright.drawing.schemes import Scheme
from alnwright.drawing.theme import Ink, Theme, ink_number
from alnwright.drawing.track_colours import InkNumbers, track_inks
from alnwright.model.markup import RNA_STRUCTURE
from alnwright.model.pairs import UNPAIRED
from alnwright.model.symbols import CHAIN_BREAK, IS_GAP, Cells, Indices, codes

SHARES = (0.3, 0.5, 0.8)
"""A residue's colour deepens each time the share of other rows that agree with it reaches one of these."""
STRENGTHS = (0.0, 0.26, 0.55, 0.92)
_UNSHADED_LEVEL = 2


class Block(NamedTuple):
    """The cells to colour, and the inks that they have without a scheme."""

    rows: Indices
    columns: Indices
    residues: Cells
    plain: InkNumbers


def residue_inks(scene: Scene, rows: Indices, columns: Indices, residues: Cells) -> InkNumbers:
    plain = _plain_table(scene.theme, scene.alignment.dot_is_residue)[residues]
    return _METHODS[scene.scheme.method](scene, Block(rows, columns, residues, plain))


@lru_cache(maxsize=8)
def _plain_table(theme: Theme, dot_is_residue: bool) -> InkNumbers:
    table = np.where(IS_GAP, ink_number(Ink(None, theme.faint)), ink_number(Ink(None, theme.text))).astype(np.uint16)
    table[ord(CHAIN_BREAK)] = ink_number(Ink(theme.text, theme.paper))
    if dot_is_residue:
        table[ord(".")] = ink_number(theme.tint(0x9AA4B1, 0.7))
    return table


@lru_cache(maxsize=16)
def _group_table(scheme: Scheme, theme: Theme, dot_is_residue: bool) -> InkNumbers:
    """Shape (levels, 256)."""
    table = np.tile(_plain_table(theme, dot_is_residue), (len(STRENGTHS), 1))
    for level, strength in enumerate(STRENGTHS[1:], 1):
        for group in scheme.groups:
            table[level, codes(group.letters + group.letters.lower())] = ink_number(theme.tint(group.colour, strength))
    return table


def _full_inks(scene: Scene) -> InkNumbers:
    """One ink for each group of the scheme."""
    return np.array(
        [ink_number(scene.theme.tint(group.colour, STRENGTHS[-1])) for group in scene.scheme.groups], np.uint16
    )


def _by_groups(scene: Scene, block: Block) -> InkNumbers:
    table, profile = _group_table(scene.scheme, scene.theme, scene.alignment.dot_is_residue), scene.profile
    if profile is None or profile.n_rows < 2 or not scene.by_conservation:
        return np.asarray(table[_UNSHADED_LEVEL][block.residues])
    agreeing = profile.counts[block.columns].astype(np.float32) @ scene.scheme.kinship - 1
    levels = np.searchsorted(SHARES, agreeing / np.float64(profile.n_rows - 1), "right")
    by_column = table[levels[:, LETTER_INDEX], np.arange(256)]
    return np.asarray(by_column.take(block.residues + np.arange(len(block.columns)) * 256))


def _bases_and_partners(scene: Scene, rows: Indices, columns: Indices, partners: Indices) -> tuple[Cells, Cells]:
    cells = scene.alignment.sequences.cells
    return BASE_INDEX[cells[np.ix_(rows, columns)]], BASE_INDEX[cells[np.ix_(rows, partners)]]


def _by_helix(scene: Scene, block: Block) -> InkNumbers:
    """The helix's colour, only where the row's own two bases can pair."""
    track, structure = scene.structure_track(), scene.structure()
    if track is None or structure is None:
        return block.plain
    partners = structure.partners[block.columns]
    pairs = IS_CANONICAL[_bases_and_partners(scene, block.rows, block.columns, partners)] & (partners != UNPAIRED)
    inks = track_inks(RNA_STRUCTURE, scene.alignment.column_tracks.cells[track], block.columns, scene.theme)
    return np.where(pairs, inks, block.plain)


def _by_compensation(scene: Scene, block: Block) -> InkNumbers:
    """How each pair differs from the reference row's. The scheme's groups are in the order of the cases here."""
    if (structure := scene.structure()) is None:
        return block.plain
    partners = structure.partners[block.columns]
    near, far = _bases_and_partners(scene, block.rows, block.columns, partners)
    model_near, model_far = _bases_and_partners(scene, np.array([scene.reference_row()]), block.columns, partners)
    n_changed, pairs = (near != model_near).astype(np.uint8) + (far != model_far), IS_CANONICAL[near, far]
    cases = [
        pairs & (n_changed == 0),
        pairs & (n_changed == 2),
        pairs & (n_changed == 1),
        (near == GAP) != (far == GAP),
        (near != GAP) & (n_changed == 2),
        (near != GAP) & (n_changed == 1),
    ]
    return np.where(partners != UNPAIRED, np.select(cases, list(_full_inks(scene)), block.plain), block.plain)


_METHODS: dict[str, Callable[[Scene, Block], InkNumbers]] = {
    "groups": _by_groups,
    "helix": _by_helix,
    "compensation": _by_compensation,
}
