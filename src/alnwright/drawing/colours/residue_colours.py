"""The ways in which a scheme colours residues."""

from collections.abc import Callable
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from alnwright.analysis.statistics.column_counts import LETTER_INDEX, N_SYMBOLS, standard_letters
from alnwright.analysis.statistics.pair_support import BASE_INDEX, GAP, IS_CANONICAL
from alnwright.analysis.statistics.similarity import mean_scores, shares, substitution_scores
from alnwright.drawing.colours.pair_colours import pair_inks
from alnwright.drawing.colours.track_colours import InkNumbers, symbol_inks
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.annotation.wuss import UNPAIRED
from alnwright.model.symbols import CHAIN_BREAK, IS_GAP, TRACK_GAP, Cells, Indices, codes, looked_up, table_of
from alnwright.viewing.scene import Scene
from alnwright.viewing.schemes import LEVEL_METHODS, Group, Scheme
from alnwright.viewing.theme import Ink, Theme, ink_number

SHARES = (0.3, 0.5, 0.8)
"""A residue's colour deepens each time the share of other rows that agree with it reaches one of these."""
STRENGTHS = (0.0, 0.26, 0.55, 0.92)
_UNSHADED_LEVEL = 2
_IS_DIGIT = table_of("0123456789")


class Block(NamedTuple):
    """The cells to colour, and the inks that they have without a scheme."""

    rows: Indices
    columns: Indices
    residues: Cells
    plain: InkNumbers


def residue_inks(scene: Scene, rows: Indices, columns: Indices, residues: Cells) -> InkNumbers:
    plain = _plain_table(scene.theme, scene.alignment.dot_is_residue).take(residues)
    return _METHODS[scene.style.scheme.method](scene, Block(rows, columns, residues, plain))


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
            ink = group_ink(scheme, group, theme, strength)
            table[level, codes(group.letters + group.letters.lower())] = ink_number(ink)
    return table


def group_ink(scheme: Scheme, group: Group, theme: Theme, strength: float = STRENGTHS[-1]) -> Ink:
    return theme.tint(group.colour, 1 if scheme.flat else strength)


def _full_inks(scene: Scene) -> InkNumbers:
    """One ink for each group of the scheme."""
    scheme = scene.style.scheme
    return np.array([ink_number(group_ink(scheme, group, scene.theme)) for group in scheme.groups], np.uint16)


def _by_groups(scene: Scene, block: Block) -> InkNumbers:
    table = _group_table(scene.style.scheme, scene.theme, scene.alignment.dot_is_residue)
    column_counts = scene.column_counts
    is_shaded = scene.style.by_conservation and not scene.style.scheme.flat and scene.has_conservation
    if column_counts is None or column_counts.n_rows < 2 or not is_shaded:
        return np.asarray(table[_UNSHADED_LEVEL][block.residues])
    agreeing = column_counts.counts[block.columns].astype(np.float32) @ scene.style.scheme.kinship - 1
    levels = np.searchsorted(SHARES, agreeing / np.float64(column_counts.n_rows - 1), "right")
    letters = looked_up(LETTER_INDEX, block.residues) + np.arange(len(block.columns)) * N_SYMBOLS
    level_starts = levels * 256  # In the flattened table.
    return np.asarray(table.take(level_starts.take(letters) + block.residues))


def _with_groups(scene: Scene, block: Block, groups: Indices) -> InkNumbers:
    """`groups` is of shape (columns, N_SYMBOLS): the group that colours each letter there, or -1 for none."""
    chosen = groups[:, LETTER_INDEX]
    plain = _plain_table(scene.theme, scene.alignment.dot_is_residue)
    by_column = np.where(chosen >= 0, np.append(_full_inks(scene), np.uint16(0))[chosen], plain)
    return np.asarray(by_column.take(block.residues + np.arange(len(block.columns)) * 256))


def _by_levels(scene: Scene, block: Block) -> InkNumbers:
    """Belvu's conservation colours. Except by identity alone, a residue shares the level of one that it is like."""
    if scene.column_counts is None or not scene.style.scheme.groups or not scene.has_conservation:
        return block.plain
    alphabet = scene.alignment.alphabet
    method = scene.style.scheme.method
    groups = scene.style.scheme.groups
    measure = mean_scores if method == "similarity" else shares
    values = measure(scene.column_counts.at(block.columns), alphabet, scene.style.ignore_gaps)
    rising = np.argsort([group.above for group in groups])
    letters = standard_letters(alphabet)
    levels = np.searchsorted([groups[index].above for index in rising], values - 1e-9)
    scores = substitution_scores(alphabet.is_nucleic)[letters]
    is_alike = (scores > 0) & (np.isin(np.arange(N_SYMBOLS), letters) | alphabet.is_nucleic)
    if method == "identity" and not alphabet.is_nucleic:
        is_alike = letters[:, np.newaxis] == np.arange(N_SYMBOLS)
    best_levels = (levels[:, :, np.newaxis] * is_alike).max(axis=1)
    group_of_level = np.append(-1, rising)
    return _with_groups(scene, block, group_of_level[best_levels])


def _by_rules(scene: Scene, block: Block) -> InkNumbers:
    """Clustal X's way: a group colours its letters in the columns that meet one of its conditions."""
    if scene.column_counts is None or not scene.has_conservation:
        return block.plain
    percents = 100 * scene.column_counts.counts[block.columns] / max(1, scene.column_counts.n_rows)
    groups = np.full(percents.shape, -1)
    for number, group in enumerate(scene.style.scheme.groups):
        is_met = np.full(len(percents), not group.when)
        for choices, least in (rule.split(">") for rule in group.when):
            for letters in choices.split("|"):
                is_met |= percents[:, LETTER_INDEX[codes(letters)]].sum(axis=1) > int(least)
        groups[np.ix_(is_met, LETTER_INDEX[codes(group.letters)])] = number
    return _with_groups(scene, block, groups)


def _by_track(scene: Scene, block: Block) -> InkNumbers:
    """The colours of the row's own PP or SA track, or else of the consensus track."""
    alignment = scene.alignment
    tag = scene.style.scheme.method
    values = np.full(block.residues.shape, TRACK_GAP, np.uint8)
    labels = alignment.column_tracks.labels
    if f"{tag}_cons" in labels:
        values[:] = alignment.column_tracks.cells[labels.index(f"{tag}_cons"), block.columns]
    tracks = alignment.residue_tracks
    for position, line in zip(*tracks.owned_by(alignment.sequences.ids[block.rows]), strict=True):
        if tracks.labels[position] == tag:
            values[line] = tracks.cells[position, block.columns]
    inks = symbol_inks(track_kind_for(tag, alignment.alphabet), scene.theme)[values]
    return np.where(_IS_DIGIT[values] & ~IS_GAP[block.residues], inks, block.plain)


def _bases_and_partners(scene: Scene, rows: Indices, columns: Indices, partners: Indices) -> tuple[Cells, Cells]:
    cells = scene.alignment.sequences.cells
    return BASE_INDEX[cells[np.ix_(rows, columns)]], BASE_INDEX[cells[np.ix_(rows, partners)]]


def _by_helix(scene: Scene, block: Block) -> InkNumbers:
    """The helix's colour, only where the row's own two bases can pair."""
    if (shown := scene.shown_pairs()) is None:
        return block.plain
    partners = shown.base_pairs.partners[block.columns]
    pairs = IS_CANONICAL[_bases_and_partners(scene, block.rows, block.columns, partners)] & (partners != UNPAIRED)
    return np.where(pairs, pair_inks(scene, block.columns, shown.sources[block.columns]), block.plain)


def _by_compensation(scene: Scene, block: Block) -> InkNumbers:
    """How each pair differs from the reference row's. The scheme's groups are in the order of the cases here."""
    if (base_pairs := scene.base_pairs()) is None:
        return block.plain
    partners = base_pairs.partners[block.columns]
    near, far = _bases_and_partners(scene, block.rows, block.columns, partners)
    model_near, model_far = _bases_and_partners(scene, np.array([scene.reference_row()]), block.columns, partners)
    n_changed = (near != model_near).astype(np.uint8) + (far != model_far)
    pairs = IS_CANONICAL[near, far]
    has_model = (model_near != GAP) & (model_far != GAP)
    is_whole = (near != GAP) & (far != GAP)
    cases = [
        has_model & pairs & (n_changed == 0),
        has_model & pairs & (n_changed == 2),
        has_model & pairs & (n_changed == 1),
        (near == GAP) != (far == GAP),
        has_model & is_whole & (n_changed == 2),
        has_model & is_whole & (n_changed == 1),
        ~has_model & pairs,
        ~has_model & is_whole,
    ]
    inks = list(_full_inks(scene))[: len(cases)]  # A user's scheme may lack the last two.
    return np.where(partners != UNPAIRED, np.select(cases[: len(inks)], inks, block.plain), block.plain)


_METHODS: dict[str, Callable[[Scene, Block], InkNumbers]] = {
    "groups": _by_groups,
    "rules": _by_rules,
    "PP": _by_track,
    "SA": _by_track,
    **dict.fromkeys(LEVEL_METHODS, _by_levels),
    "helix": _by_helix,
    "compensation": _by_compensation,
}
