"""Secondary structures of least free energy, and the places of their bases in the plane."""

import json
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
from alnwright.model.symbols import IS_LETTER, TO_UPPER, TRACK_GAP, Cells, Floats, Indices, translation

WORKER_FLAG = "--ask-viennarna"
LONGEST = 10_000
_SHORTEST_LOOP = 3
_IMPOSSIBLE_ENERGY = 10_000


class Fold(NamedTuple):
    cells: Cells
    energy: float


def _ask(request: dict[str, object], progress: Progress) -> Any:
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
        if place + _SHORTEST_LOOP < other < enclosing[-1] and not IS_LETTER[cells[column]]:
            text[place], text[other] = "()"
            enclosing.append(other)
    return "".join(text)


def _fold(rows: Cells, columns: Indices, kept: Cells, progress: Progress) -> Fold:
    """`kept` is a WUSS line whose pairs stay, pseudoknots included."""
    if not _SHORTEST_LOOP + 2 <= len(columns) <= LONGEST:
        raise EditError(f"Folding takes from {_SHORTEST_LOOP + 2} to {LONGEST:,} bases, not {len(columns):,}.")
    partners = parse_wuss(kept.tobytes()).partners
    symbols = zip(nested(partners, kept, columns), partners[columns] != UNPAIRED, strict=True)
    constraint = "".join("x" if symbol == "." and is_paired else symbol for symbol, is_paired in symbols)
    plain = np.where(IS_LETTER, translation("T", "U")[TO_UPPER], np.uint8(ord("-")))
    texts = [bytes(plain[row[columns]]).decode() for row in rows]
    with_bases = [each for each in texts if each.strip("-")]
    text, energy = _ask({"rows": with_bases or texts, "constraint": constraint}, progress)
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
    return _fold(cells, alignment.residue_columns(row), _pairs_only(alignment, present, row), progress)


def fold_columns(
    alignment: Alignment, columns: range, present: Cells | None = None, progress: Progress = no_progress
) -> Fold:
    """As RNAalifold does."""
    return _fold(alignment.sequences.cells, np.array(columns), _pairs_only(alignment, present), progress)


def plane_places(base_pairs: Cells, columns: Indices, progress: Progress = no_progress) -> Floats:
    """Shape (columns, 2), about one apart."""
    text = nested(parse_wuss(base_pairs.tobytes()).partners, base_pairs, columns)
    if "(" not in text:
        raise EditError("The structure has no nested pairs to draw.")
    if len(columns) > LONGEST:
        raise EditError("It is too long to draw.")
    places = np.array(_ask({"draw": text}, progress))
    neighbour_distances = np.hypot(*np.diff(places, axis=0).T)
    return np.asarray(places / np.median(neighbour_distances))
