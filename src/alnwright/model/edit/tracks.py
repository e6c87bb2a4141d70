"""Edits of tracks, checked so that the result can be written and read again."""

import numpy as np

from alnwright.base.errors import EditError
from alnwright.model.alignment import STALE, Alignment, Flag
from alnwright.model.annotation.overwriting import without_widows
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL, track_kind_for
from alnwright.model.edit.filling import overwrite, sequence_width
from alnwright.model.edit.notes import check_tag
from alnwright.model.edit.primitives import (
    Edit,
    InsertLines,
    Relabel,
    RemoveLines,
    SetFlags,
    Steps,
    changed_cells,
)
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.symbols import PAD, TRACK_GAP, Cells, Indices, codes


def write_tracks(alignment: Alignment, line_kind: LineKind, positions: Indices, start: int, text: str) -> Edit | None:
    """Overtype tracks from column `start`, as far as the alignment goes. None when nothing would change.

    A bracket that is cleared takes its partner along.
    """
    if line_kind is LineKind.SEQUENCES:
        raise EditError("Residues are locked: only tracks can be typed into.")
    symbols = _symbols(alignment, start, text)
    window = slice(start, start + len(symbols))
    matrix = alignment.matrices[line_kind]
    loses_symbol = (IS_PAIR_SYMBOL[matrix.cells[positions, window]] & ~IS_PAIR_SYMBOL[symbols]).any(axis=1)
    losing = [
        index
        for index in np.flatnonzero(loses_symbol).tolist()
        if track_kind_for(matrix.labels[positions[index]], alignment.alphabet).paired
    ]
    if not losing:
        return overwrite(alignment, line_kind, positions, start, np.tile(symbols, (len(positions), 1)))
    is_written = np.zeros(alignment.n_columns, np.bool_)
    is_written[window] = True
    lines = matrix.cells[positions]
    lines[:, window] = symbols
    for index in losing:
        lines[index] = without_widows(matrix.cells[positions[index]], lines[index], is_written)
    return write_lines(alignment, line_kind, positions, lines)


def write_lines(alignment: Alignment, line_kind: LineKind, positions: Indices, lines: Cells) -> Edit | None:
    """Give tracks these cells in all columns. One that is short is filled out if it changes."""
    changed = changed_cells(alignment, line_kind, positions, 0, lines)
    if changed is None:
        return None
    cells = np.where(changed.cells == PAD, np.uint8(TRACK_GAP), changed.cells)
    return overwrite(alignment, line_kind, changed.positions, changed.start, cells)


class PairTyping:
    """Keys typed one after another into a track of pairs, which act as one text pasted over the track as it was.

    Half way through a new structure the line pairs by chance, and going by that would clear what was just typed.
    """

    def __init__(self, alignment: Alignment, line_kind: LineKind, position: int) -> None:
        self._alignment = alignment
        self._line_kind = line_kind
        self._position = position
        self._before = alignment.matrices[line_kind].cells[position].copy()
        self._typed = np.full(alignment.n_columns, PAD, np.uint8)

    def has_typed(self, column: int) -> bool:
        return bool(self._typed[column] != PAD)

    def write(self, start: int, text: str) -> Edit | None:
        symbols = _symbols(self._alignment, start, text)
        self._typed[start : start + len(symbols)] = symbols
        is_typed = self._typed != PAD
        line = without_widows(self._before, np.where(is_typed, self._typed, self._before), is_typed)
        return write_lines(self._alignment, self._line_kind, np.array([self._position]), line[np.newaxis])


def _symbols(alignment: Alignment, start: int, text: str) -> Cells:
    if bad := next((symbol for symbol in text if not "!" <= symbol <= "~"), None):
        raise EditError(f"A track cannot hold {bad!r}: use one visible ASCII character per column.")
    return codes(text)[: max(0, alignment.n_columns - start)]


def add_track(alignment: Alignment, tag: str, row: int | None = None) -> InsertLines:
    """Add an empty track to one sequence, or to the columns when `row` is None."""
    if alignment.n_columns == 0:
        raise EditError("The alignment has no columns to annotate.")
    line_kind = LineKind.COLUMN_TRACKS if row is None else LineKind.RESIDUE_TRACKS
    owner = WHOLE if row is None else alignment.row_id(row)
    matrix = alignment.matrices[line_kind]
    _check_track_tag(matrix, owner, tag)
    cells = np.full((1, alignment.n_columns), PAD, np.uint8)
    cells[0, : sequence_width(alignment) or None] = TRACK_GAP
    track = LineMatrix(ids=np.array([alignment.new_id()]), labels=[tag], owners=np.array([owner]), cells=cells)
    return InsertLines(line_kind, np.array([len(matrix)]), track)


def set_residue_tracks(alignment: Alignment, tag: str, rows: Indices, cells: Cells) -> Steps:
    """Fill the track with this tag of each row, adding it where there is none."""
    tracks = alignment.residue_tracks
    owners = alignment.sequences.ids[rows]
    positions, own = tracks.owned_by(owners)
    is_tagged = np.array([tracks.labels[position] == tag for position in positions.tolist()], np.bool_)
    yield changed_cells(alignment, LineKind.RESIDUE_TRACKS, positions[is_tagged], 0, cells[own[is_tagged]])
    lacking = np.delete(np.arange(len(rows)), own[is_tagged])
    if len(lacking):
        ids = np.array([alignment.new_id() for _ in lacking])
        added = LineMatrix(ids, [tag] * len(lacking), owners[lacking], cells[lacking])
        yield InsertLines(LineKind.RESIDUE_TRACKS, len(tracks) + np.arange(len(added)), added)


def find_track(alignment: Alignment, tag: str, row: int | None = None) -> tuple[LineKind, int | None]:
    """The kind and position of a column track, or of one of a row's own. The position is None if there is none."""
    if row is None:
        line_kind = LineKind.COLUMN_TRACKS
        positions = list(range(len(alignment.column_tracks)))
    else:
        line_kind = LineKind.RESIDUE_TRACKS
        positions = alignment.tracks_of(row).tolist()
    labels = alignment.matrices[line_kind].labels
    return line_kind, next((position for position in positions if labels[position] == tag), None)


def set_track(alignment: Alignment, tag: str, text: str | None, row: int | None = None) -> Steps:
    """Fill a whole track, adding it if there is none. Without a `text`, remove it."""
    line_kind, position = find_track(alignment, tag, row)
    if text is None:
        yield None if position is None else delete_tracks(line_kind, np.array([position]))
        return
    width = sequence_width(alignment)
    if len(text) != width:
        raise EditError(f"{tag} needs one symbol for each of the {width:,} columns, not {len(text):,}.")
    if position is None:
        position = len(alignment.matrices[line_kind])
        yield add_track(alignment, tag, row)
    yield write_tracks(alignment, line_kind, np.array([position]), 0, text)
    # What an overlong track has beyond the sequences would otherwise stay.
    padding = np.full((1, alignment.n_columns - width), PAD, np.uint8)
    yield changed_cells(alignment, line_kind, np.array([position]), width, padding)
    flag = Flag(STALE, int(alignment.matrices[line_kind].ids[position]))
    if flag in alignment.flags:
        yield SetFlags(lowered=frozenset({flag}))


def rename_track(alignment: Alignment, line_kind: LineKind, position: int, tag: str) -> Edit | None:
    matrix = alignment.matrices[line_kind]
    if tag == matrix.labels[position]:
        return None
    _check_track_tag(matrix, int(matrix.owners[position]), tag)
    return Relabel(line_kind, {position: tag})


def delete_tracks(line_kind: LineKind, positions: Indices) -> Edit:
    return RemoveLines(line_kind, np.unique(positions))


def _check_track_tag(matrix: LineMatrix, owner: int, tag: str) -> None:
    check_tag(tag)
    if any(matrix.labels[position] == tag for position in np.flatnonzero(matrix.owners == owner)):
        raise EditError(f"There is already a track {tag} here.")
