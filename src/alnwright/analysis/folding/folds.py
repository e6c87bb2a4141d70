"""Secondary structures of least free energy."""

import json
from itertools import count
from typing import Any, NamedTuple

import numpy as np

from alnwright.analysis.folding import worker
from alnwright.analysis.statistics.pair_support import BASE_INDEX, IS_CANONICAL
from alnwright.base.errors import EditError
from alnwright.base.extras import VIENNA
from alnwright.base.progress import Progress, no_progress
from alnwright.io.programs import own_script, workplace
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss, write_pairs
from alnwright.model.consensus_structure import MAIN_TAG, is_helical_tag, structure_tracks
from alnwright.model.symbols import IS_LETTER, TO_UPPER, TRACK_GAP, Cells, Indices, translation

WORKER_FLAG = "--ask-viennarna"
LONGEST = 10_000
SHORTEST_LOOP = 3
_IMPOSSIBLE_ENERGY = 10_000


class Fold(NamedTuple):
    cells: Cells
    energy: float


class Scoring(NamedTuple):
    """How the fold of an alignment rewards covariation, and punishes rows that cannot pair."""

    title: str
    model: dict[str, float]
    """Fields of ViennaRNA's model details."""


RIBOSUM = Scoring("RIBOSUM: finds more pairs", {"ribo": 1, "cv_fact": 0.6, "nc_fact": 0.5})
CLASSIC = Scoring("Classic: fewer pairs, and fewer wrong ones", {})
SCORINGS = (RIBOSUM, CLASSIC)


def ask_viennarna(request: dict[str, object], progress: Progress) -> Any:
    VIENNA.require()
    with workplace(progress) as place:
        answer = place.run(own_script("ViennaRNA", worker.__file__, WORKER_FLAG), stdin=json.dumps(request).encode())
    if not answer.strip():
        raise EditError("ViennaRNA failed: it gave no reason")
    return json.loads(answer.splitlines()[-1])


def nested(partners: Indices, cells: Cells, columns: Indices) -> str:
    """In dot-bracket form, the pairs within `columns` that are drawn with brackets and cross no earlier one."""
    place_of = {column: place for place, column in enumerate(columns.tolist())}
    text = ["."] * len(columns)
    enclosing = [len(columns)]
    for place, column in enumerate(columns.tolist()):
        if place == enclosing[-1]:
            enclosing.pop()
            continue
        other = place_of.get(int(partners[column]), -1)
        if place + SHORTEST_LOOP < other < enclosing[-1] and not IS_LETTER[cells[column]]:
            text[place], text[other] = "()"
            enclosing.append(other)
    return "".join(text)


def _fold(rows: Cells, columns: Indices, kept: Cells, scoring: Scoring, progress: Progress) -> Fold:
    """`kept` is a WUSS line whose pairs stay, pseudoknots included."""
    if not SHORTEST_LOOP + 2 <= len(columns) <= LONGEST:
        raise EditError(f"Folding takes from {SHORTEST_LOOP + 2} to {LONGEST:,} bases, not {len(columns):,}.")
    partners = parse_wuss(kept.tobytes()).partners
    symbols = zip(nested(partners, kept, columns), partners[columns] != UNPAIRED, strict=True)
    constraint = "".join("x" if symbol == "." and is_paired else symbol for symbol, is_paired in symbols)
    plain = np.where(IS_LETTER, translation("T", "U")[TO_UPPER], np.uint8(ord("-")))
    texts = [bytes(plain[row[columns]]).decode() for row in rows]
    with_bases = [each for each in texts if each.strip("-")]
    request: dict[str, object] = {"rows": with_bases or texts, "constraint": constraint, "model": scoring.model}
    text, energy = ask_viennarna(request, progress)
    if energy > _IMPOSSIBLE_ENERGY:
        raise EditError("No structure has all the present pairs; fold without them, or unpair those that cannot form.")
    found = parse_wuss(text.encode()).partners
    pairs = [(int(columns[left]), int(columns[right])) for left, right in enumerate(found.tolist()) if left < right]
    new_pairs = [(left, right) for left, right in pairs if partners[left] == partners[right] == UNPAIRED]
    return Fold(write_pairs(kept, new_pairs), energy)


def _pairs_only(alignment: Alignment, present: Cells | None, row: int | None = None) -> Cells:
    """For a row, only the pairs that its bases can form."""
    if present is None:
        return np.full(alignment.n_columns, TRACK_GAP, np.uint8)
    partners = parse_wuss(present.tobytes()).partners
    is_kept = partners != UNPAIRED
    if row is not None:
        bases = BASE_INDEX[alignment.sequences.cells[row]]
        is_kept &= IS_CANONICAL[bases, bases[partners]]
    return np.where(is_kept, present, np.uint8(TRACK_GAP))


def fold_row(alignment: Alignment, row: int, present: Cells | None = None, progress: Progress = no_progress) -> Fold:
    cells = alignment.sequences.cells[[row]]
    return _fold(cells, alignment.residue_columns(row), _pairs_only(alignment, present, row), CLASSIC, progress)


def fold_columns(
    alignment: Alignment,
    columns: range,
    present: Cells | None = None,
    progress: Progress = no_progress,
    scoring: Scoring = RIBOSUM,
) -> Fold:
    """As RNAalifold does."""
    return _fold(alignment.sequences.cells, np.array(columns), _pairs_only(alignment, present), scoring, progress)


def in_one_line(alignment: Alignment, tracks: list[int]) -> Cells:
    """The pairs of a structure's tracks. Where they disagree about a column, the earlier one decides."""
    cells: Cells = alignment.column_tracks.cells[tracks[0]].copy()
    cells[parse_wuss(cells.tobytes()).unmatched] = TRACK_GAP
    for track in tracks[1:]:
        if is_helical_tag(alignment.column_tracks.labels[track]):
            is_free = parse_wuss(cells.tobytes()).partners == UNPAIRED
            partners = parse_wuss(alignment.column_tracks.cells[track].tobytes()).partners
            lefts = np.flatnonzero((partners > np.arange(len(partners))) & is_free & is_free[partners])
            cells = write_pairs(cells, zip(lefts.tolist(), partners[lefts].tolist(), strict=True))
    return cells


def prediction_tag(alignment: Alignment) -> str:
    """Beside a curated structure it is not named after SS_cons, as R2R and R-scape would take it for part of that."""
    if not structure_tracks(alignment):
        return MAIN_TAG
    tags = (f"alifold{number if number > 1 else ''}_SS" for number in count(1))
    return next(tag for tag in tags if tag not in alignment.column_tracks.labels)
