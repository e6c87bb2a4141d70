"""Rfam's convention, by which RF decides the case of residues, the gap symbols and the spelling of SS_cons."""

import string
from typing import NamedTuple

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.full_wuss import as_rf_implies, strict_partners
from alnwright.model.annotation.wuss import UNPAIRED
from alnwright.model.consensus_structure import MAIN_TAG
from alnwright.model.edit.primitives import Steps, changed_cells
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Cells, Indices, Mask, looked_up, translation

_IN_CONSENSUS = translation(string.ascii_lowercase + "._", string.ascii_uppercase + "--")
_IN_INSERTS = translation(string.ascii_uppercase + "-_", string.ascii_lowercase + "..")


class Departures(NamedTuple):
    rows: Indices
    column: int
    """The first in which the first of those rows departs."""
    structure: Cells | None
    """SS_cons as it should be, if it is not so and can be read."""
    n_pairs_in_inserts: int


def spelled_by_rf(cells: Cells, is_consensus: Mask) -> Cells:
    return np.where(is_consensus, looked_up(_IN_CONSENSUS, cells), looked_up(_IN_INSERTS, cells))


def structure_position(alignment: Alignment) -> int | None:
    labels = alignment.column_tracks.labels
    return labels.index(MAIN_TAG) if MAIN_TAG in labels and alignment.alphabet.is_nucleic else None


def right_structure(alignment: Alignment, is_consensus: Mask) -> tuple[Cells | None, int]:
    """SS_cons as it should be, and the number of pairs that this costs. None if it is right, absent or unreadable."""
    position = structure_position(alignment)
    if position is None:
        return None, 0
    cells = alignment.column_tracks.cells[position]
    partners = strict_partners(cells)
    if partners is None:
        return None, 0
    right = as_rf_implies(cells, partners, is_consensus)
    n_lost = np.count_nonzero((partners != UNPAIRED) & ~(is_consensus & is_consensus[partners])) // 2
    return (None if np.array_equal(right, cells) else right), int(n_lost)


def departures(alignment: Alignment, progress: Progress = no_progress) -> Departures | None:
    """None without RF."""
    is_consensus = alignment.marked_columns("RF")
    if is_consensus is None:
        return None
    rows: list[int] = []
    for first, cells in alignment.sequences.chunks(progress):
        rows += (first + np.flatnonzero((spelled_by_rf(cells, is_consensus) != cells).any(axis=1))).tolist()
    first_row = alignment.sequences.cells[rows[:1]]
    column = int(np.argmax(spelled_by_rf(first_row, is_consensus) != first_row)) if rows else 0
    return Departures(np.array(rows, np.int64), column, *right_structure(alignment, is_consensus))


def follow_rf(alignment: Alignment) -> Steps:
    is_consensus = alignment.marked_columns("RF")
    if is_consensus is None:
        raise EditError("There is no RF track to follow.")
    for first, cells in alignment.sequences.chunks():
        rows = np.arange(first, first + len(cells))
        yield changed_cells(alignment, LineKind.SEQUENCES, rows, 0, spelled_by_rf(cells, is_consensus))
    position = structure_position(alignment)
    if position is not None and strict_partners(alignment.column_tracks.cells[position]) is None:
        yield "SS_cons is left as it is, since its brackets do not pair off; the problems have fixes for that."
    yield from respelled_structure(alignment, is_consensus)


def respelled_structure(alignment: Alignment, is_consensus: Mask) -> Steps:
    structure, n_lost = right_structure(alignment, is_consensus)
    if structure is not None:
        position = np.array([structure_position(alignment)])
        yield changed_cells(alignment, LineKind.COLUMN_TRACKS, position, 0, structure[np.newaxis])
    if n_lost:
        yield f"Unpaired {counted(n_lost, 'base pair')} with a side in an insert column of RF."
