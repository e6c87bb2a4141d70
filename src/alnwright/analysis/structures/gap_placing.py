"""Other places for a gap between a target and its template, ranked as a modeller would weigh them."""

import string
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alnwright.analysis.pairwise import GAP_EXTENSION, GAP_OPENING
from alnwright.analysis.statistics.column_counts import LETTER_INDEX
from alnwright.analysis.statistics.similarity import substitution_scores
from alnwright.analysis.structures.backbone import FARTHEST_NEIGHBOURS, backbone_of
from alnwright.analysis.structures.indels import ELEMENTS, GAP, Indel, indels_between, secondary_tracks
from alnwright.analysis.structures.matching import Match
from alnwright.analysis.structures.tracks import measure
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.edit.moves import Moves, move_residues
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.spelling import Spelling
from alnwright.model.pir_entries import target_rows
from alnwright.model.symbols import CHAIN_BREAK, IS_LETTER, TRACK_GAP, Cells, Floats, Indices, Mask, runs_of, table_of

FARTHEST_SHIFT = 12
"""In residues."""
NEEDS_MODEL = "This is for a MODELLER alignment, with a target and a template whose structure is found."
_STEP = 3.8
"""Between the CA atoms of neighbours, in ångström."""
_LOOP_STEP = 3.0
"""How far each further residue of a loop is taken to reach."""
_IS_AMINO_ACID = table_of(string.ascii_uppercase)
# The costs are in ångström of strain. They are a modeller's rules of thumb, and were not fitted to anything.
_FAR_APART_COST = 6.0
_ELEMENT_COST = 6.0
_EDGE_OF_ELEMENT_COST = 1.0
_BURIAL_COST = 5.0
_GAIN_AT_BREAK = 3.0
_END_COST = 2.0
_COST_PER_POINT = 0.4


class Placement(NamedTuple):
    shift: int
    """In residues, and 0 for the gap as it is."""
    columns: range
    distance: float
    """Between the nearest CA atoms of the template on either side. NaN at the end of a chain."""
    element: str
    exposure: float
    """From 0 to 1, of those two and any that are deleted. NaN if it is not known."""
    score_change: int
    n_far_apart: int
    """Of the whole target, like the next."""
    n_in_elements: int
    cost: float
    moves: Moves


class Suggestions(NamedTuple):
    indel: Indel
    placements: list[Placement]
    """From the best."""


@dataclass(frozen=True, eq=False)
class _Template:
    """By residue."""

    points: Floats
    secondary: Cells
    exposure: Floats
    follows_break: Mask

    @classmethod
    def of(cls, alignment: Alignment, row: int, match: Match, progress: Progress) -> "_Template":
        stored = secondary_tracks(alignment).get(row)
        secondary = measure(match, "SS") if stored is None else stored[alignment.residue_columns(row)]
        tenths = measure(match, "SA", progress).astype(np.int64) - ord("0")
        backbone = backbone_of(match)
        follows_break = np.array([each is not None and not each.is_bonded for each in backbone.residues], np.bool_)
        return cls(backbone.alpha_carbons, secondary, np.where(tenths <= 9, (tenths + 0.5) / 10, np.nan), follows_break)


def suggest(
    alignment: Alignment, row: int, column: int, matches: dict[int, Match], progress: Progress = no_progress
) -> Suggestions:
    """For the gap nearest to a cell of a target or template. `matches` are by row. Raises EditError."""
    indel = _nearest_indel(alignment, row, column, matches)
    template = _Template.of(alignment, indel.template, matches[indel.template], progress)
    cells = alignment.sequences.cells
    if indel.kind == GAP:
        moving, fixed = np.array([indel.target]), indel.template
    else:  # All rows that lack the insertion stay aligned with each other.
        lacks_it = alignment.is_gap[cells[:, indel.columns.start : indel.columns.stop]].all(axis=1)
        moving, fixed = np.flatnonzero(lacks_it & cells[:, indel.anchors[1]].astype(np.bool_)), indel.target
    # Columns that only other rows use are stepped over.
    concerned = cells[np.append(moving, fixed)]
    used = np.flatnonzero((~alignment.is_gap[concerned]).any(axis=0))
    first, stop = np.searchsorted(used, [indel.columns.start, indel.columns.stop]).tolist()
    is_barrier = ~(_IS_AMINO_ACID | alignment.is_gap)[concerned[:, used]]
    placements: dict[bytes, Placement] = {}
    for shift in sorted(range(-FARTHEST_SHIFT, FARTHEST_SHIFT + 1), key=abs):
        low, high = first + min(shift, 0), stop + max(shift, 0)
        if low < 0 or high > len(used) or is_barrier[:, low:high].any():
            continue
        destinations = np.arange(alignment.n_columns)
        destinations[used[low:high]] = np.roll(used[low:high], (stop - first) * np.sign(shift))
        places = [destinations[alignment.taken_columns(each)] for each in moving.tolist()]
        key = np.concatenate(places).tobytes()
        if key not in placements:
            columns = range(int(used[first + shift]), int(used[stop + shift - 1]) + 1)
            moves = Moves(moving, places, np.zeros(0, np.int64))
            placements[key] = _weighed(alignment, indel, template, moves, shift, columns)
    present = next((each for each in placements.values() if not each.shift), None)
    if present is None:
        raise EditError("This gap has a ligand or a chain break in it, and cannot be moved as a whole.")
    changed = [each._replace(score_change=each.score_change - present.score_change) for each in placements.values()]
    return Suggestions(indel, sorted(changed, key=lambda each: round(each.cost, 6)))


def place_gap(alignment: Alignment, placement: Placement) -> Steps:
    if placement.shift:
        yield from move_residues(alignment, placement.moves, Spelling.of(alignment))


def _nearest_indel(alignment: Alignment, row: int, column: int, matches: dict[int, Match]) -> Indel:
    targets = target_rows(alignment)
    templates = [each for each in matches if each not in targets]
    if not targets or not templates:
        raise EditError(NEEDS_MODEL)
    no_states = np.full(alignment.n_columns, TRACK_GAP, np.uint8)
    indels = [
        indel
        for target in ([row] if row in targets else targets)
        for template in ([row] if row in templates else templates)
        for indel in indels_between(alignment.sequences.cells[[target, template]], no_states, target, template)
    ]

    def distance(indel: Indel) -> int:
        return max(0, indel.columns.start - column, column - indel.columns[-1])

    nearest = min(indels, key=distance, default=None)
    if nearest is None or distance(nearest) > FARTHEST_SHIFT:
        raise EditError(
            "Put the cursor on or near a gap between the target and a template. One at an end needs no place."
        )
    return nearest


def _weighed(
    alignment: Alignment, indel: Indel, template: _Template, moves: Moves, shift: int, columns: range
) -> Placement:
    """`score_change` is so far the whole score."""
    pair = alignment.sequences.cells[[indel.target, indel.template]]
    for line, row in zip(pair, (indel.target, indel.template), strict=True):
        for places in (places for moved, places in zip(moves.rows, moves.places, strict=True) if moved == row):
            symbols = line[~alignment.is_gap[line]]
            line[:] = ord("-")
            line[places] = symbols
    offsets = np.cumsum(alignment.is_residue[pair], axis=1) - 1
    aligned = np.flatnonzero(IS_LETTER[pair].all(axis=0))
    matched = aligned[~np.isnan(template.points[offsets[1, aligned], 0])]
    after = int(np.searchsorted(matched, columns.start))
    chains = np.cumsum(pair[0] == ord(CHAIN_BREAK))[matched]
    is_at_end = after in (0, len(matched)) or chains[after - 1] != chains[after]
    # Moving one gap may open or close another's distance, so the strain is that of the whole target.
    own, theirs = offsets[:, matched]
    distances = np.linalg.norm(np.diff(template.points[theirs], axis=0), axis=1)
    is_joined = np.diff(chains) == 0
    n_between = np.diff(own) - 1
    strain = np.sum(np.maximum(0, distances - _STEP - _LOOP_STEP * n_between)[is_joined])
    n_far_apart = int(np.count_nonzero(is_joined & (n_between == 0) & (distances > FARTHEST_NEIGHBOURS)))

    states = np.where(alignment.is_residue[pair[1]], template.secondary[offsets[1]], np.uint8(TRACK_GAP))
    n_in_elements = sum(bool(each.element) for each in indels_between(pair, states, indel.target, indel.template))

    spanned = slice(0) if is_at_end else slice(theirs[after - 1], theirs[after] + 1)
    element, n_edges = ("", 0) if is_at_end else _element_of(template.secondary[spanned])
    following = offsets[1, columns[-1]] + 1
    is_at_break = indel.kind != GAP and not is_at_end and bool(template.follows_break[following])
    known = template.exposure[spanned][~np.isnan(template.exposure[spanned])]
    exposure = float(known.mean()) if len(known) else np.nan
    score = _score(pair, aligned)
    cost = (
        strain
        + _FAR_APART_COST * n_far_apart
        + _ELEMENT_COST * n_in_elements
        - _GAIN_AT_BREAK * is_at_break
        + _END_COST * is_at_end
        + _EDGE_OF_ELEMENT_COST * n_edges
        + _BURIAL_COST * (1 - np.nan_to_num(exposure, nan=0.5))
        - _COST_PER_POINT * score
    )
    distance = np.nan if is_at_end else float(distances[after - 1])
    return Placement(shift, columns, distance, element, exposure, score, n_far_apart, n_in_elements, float(cost), moves)


def _element_of(states: Cells) -> tuple[str, int]:
    """From one side of a gap to the other: the element that is cut, and how many of the two sides are in one."""
    before, *deleted, after = states.tolist()
    inside = deleted or [before] * (before == after)
    element = next((ELEMENTS[state] for state in inside if state in ELEMENTS), "")
    return element, (before in ELEMENTS) + (after in ELEMENTS)


def _score(pair: Cells, matched: Indices) -> int:
    """BLOSUM62, with BLAST's gap costs."""
    own, theirs = LETTER_INDEX[pair[:, matched]]
    has_residue = IS_LETTER[pair]
    used = has_residue[:, has_residue.any(axis=0)]
    lengths = [stop - first for line in used for first, stop in runs_of(~line)]
    gaps = sum(GAP_OPENING + GAP_EXTENSION * length for length in lengths)
    return int(substitution_scores(False)[own, theirs].sum()) - gaps
