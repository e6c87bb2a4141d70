"""Moving the residues of rows to other columns. Their tracks go along, and the file's spelling is kept."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.annotation.track_kinds import paired_tags
from alnwright.model.annotation.wuss import UNPAIRED, parse_wuss
from alnwright.model.edit.columns import insert_columns
from alnwright.model.edit.filling import fill_out, gaps_for
from alnwright.model.edit.primitives import Edit, InsertColumns, Steps, changed_cells
from alnwright.model.edit.rows import mark_stale
from alnwright.model.edit.spelling import Spelling
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices


class Proposal(NamedTuple):
    """An operation that is ready to be shown, once."""

    steps: Steps
    marked: dict[int, Indices]
    """By row, which of its residues the steps move or add. It may be complete only once they have run."""


@dataclass(frozen=True, eq=False)
class Moves:
    """Worked out away from the window; valid until the alignment is edited."""

    rows: Indices
    places: list[Indices]
    """For each row the column of each residue, counting the added columns."""
    added: Indices
    """Rising. A column is added before each of these."""

    def shifted(self, columns: Indices) -> Indices:
        """Where present columns are once the new ones are in."""
        return columns + np.searchsorted(self.added, columns, side="right")

    def moved(self, alignment: Alignment) -> dict[int, Indices]:
        """By row, which of its residues leave their column."""
        return {
            row: np.flatnonzero(self.shifted(alignment.taken_columns(row)) != places)
            for row, places in zip(self.rows.tolist(), self.places, strict=True)
        }


def move_residues(alignment: Alignment, moves: Moves, spelling: Spelling, new: Sequence[Cells] | None = None) -> Steps:
    """`new` are the residues of rows that have none so far."""
    for line_kind, matrix in alignment.matrices.items():
        yield fill_out(alignment, line_kind, np.flatnonzero(matrix.cells[:, -1] == PAD), alignment.n_columns)
    if len(moves.added):
        insertion = insert_columns(alignment, moves.added)
        if spelling.has_dotted_inserts and isinstance(insertion, InsertColumns):
            insertion.cells[LineKind.SEQUENCES][:] = ord(".")
        yield insertion
    spelling = spelling.widened(moves.added)
    old = alignment.sequences.cells[moves.rows]
    is_taken = ~alignment.is_gap[old]
    gaps = gaps_for(alignment, slice(None))
    if spelling.has_dotted_inserts and spelling.inserts is not None:
        gaps[spelling.inserts] = ord(".")
    cells = np.where(is_taken, gaps, old) if new is None else np.tile(gaps, (len(old), 1))
    for line, places in enumerate(moves.places):
        symbols = old[line, is_taken[line]] if new is None else spelling.letters[new[line]]
        cells[line, places] = spelling.in_columns(symbols, places)
    yield moved_tracks(alignment, moves.rows, moves.places, keeps_gaps=True)
    if written := changed_cells(alignment, LineKind.SEQUENCES, moves.rows, 0, cells):
        yield written
        yield mark_stale(alignment)


def moved_tracks(alignment: Alignment, rows: Indices, places: list[Indices], keeps_gaps: bool = False) -> Edit | None:
    """To come before the residues move. With `keeps_gaps`, a track keeps what it has where its row keeps a gap."""
    tracks = alignment.residue_tracks
    positions, owners = tracks.owned_by(alignment.sequences.ids[rows])
    cells = (
        tracks.cells[positions] if keeps_gaps else np.full((len(positions), alignment.n_columns), TRACK_GAP, np.uint8)
    )
    for line, position, owner in zip(cells, positions.tolist(), owners.tolist(), strict=True):
        taken = alignment.taken_columns(int(rows[owner]))
        own = tracks.cells[position, taken]
        line[taken] = TRACK_GAP
        line[places[owner]] = np.where(own > 0, own, TRACK_GAP)
    return changed_cells(alignment, LineKind.RESIDUE_TRACKS, positions, 0, cells)


def paired_columns(alignment: Alignment) -> list[int]:
    tracks = alignment.column_tracks
    paired = paired_tags(tracks.labels, alignment.alphabet)
    columns: list[int] = []
    for tag, cells in zip(tracks.labels, tracks.cells, strict=True):
        if tag in paired:
            columns += np.flatnonzero(parse_wuss(cells.tobytes()).partners != UNPAIRED).tolist()
    return columns
