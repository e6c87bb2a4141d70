"""Tracks that have come, gone or changed. A row's tracks go by its residues, and the others by the columns."""

from collections.abc import Iterator

import numpy as np

from alnwright.analysis.comparing.difference import Difference, Kind, in_words, quoted
from alnwright.analysis.comparing.matching import Matching
from alnwright.analysis.comparing.pair_differences import changed_pairs, holds_pairs
from alnwright.analysis.comparing.residues import ranges_joined
from alnwright.analysis.comparing.restoring import (
    by_owner,
    common_column_tracks,
    paired_by_tag,
    without_holes,
    write_line,
)
from alnwright.analysis.pairwise import UNPLACED
from alnwright.base.progress import Progress, paced
from alnwright.model.annotation.track_kinds import IS_PAIR_SYMBOL
from alnwright.model.edit.primitives import InsertLines, RemoveLines, Steps
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.symbols import IS_GAP, PAD, TRACK_GAP, Cells, Indices, runs_of, translation

_FILLED = translation(chr(PAD), chr(TRACK_GAP))
_TRACKS_AT_ONCE = 4000


def _added(matching: Matching, kind: LineKind, position: int, sequence: str | None) -> Difference:
    tracks = matching.new.matrices[kind]
    text = f"track {tracks.labels[position]} added"
    removal = RemoveLines(kind, np.array([position]))
    columns = np.flatnonzero(~IS_GAP[tracks.cells[position]])
    return Difference(Kind.TRACK, sequence, text, lambda: [removal], int(tracks.ids[position]), columns)


def _removed(matching: Matching, kind: LineKind, position: int, row: int | None) -> Difference:
    old, new = matching.old, matching.new
    tag = old.matrices[kind].labels[position]
    owner = WHOLE if row is None else new.row_id(int(matching.new_row[row]))

    def revert() -> Steps:
        olds, news = _columns_in_common(matching, row)
        cells = np.full((1, new.n_columns), TRACK_GAP, np.uint8)
        cells[0, news] = old.matrices[kind].cells[position, olds]
        line = LineMatrix(np.array([new.new_id()]), [tag], np.array([owner]), without_holes(cells, TRACK_GAP))
        yield InsertLines(kind, np.array([min(position, len(new.matrices[kind]))]), line)

    sequence, item = (None, None) if row is None else (old.names[row], owner)
    return Difference(Kind.TRACK, sequence, f"track {tag} removed", revert, item, is_loss=True)


def _columns_in_common(matching: Matching, row: int | None) -> tuple[Indices, Indices]:
    """The old and the new column of each kept column, or of each kept residue of an old row."""
    if row is None:
        olds = np.flatnonzero(matching.new_column != UNPLACED)
        return olds, matching.new_column[olds]
    span = matching.old_residues.span(row)
    kept = span.start + np.flatnonzero(matching.new_residue[span] != UNPLACED)
    olds, news = matching.old_residues.columns[kept], matching.new_residues.columns[matching.new_residue[kept]]
    return olds.astype(np.int64), news.astype(np.int64)


def _changed(
    matching: Matching, kind: LineKind, position: int, was: Cells, columns: Indices, sequence: str | None
) -> Difference:
    """`position` and `columns` are those of the new version."""
    tracks = matching.new.matrices[kind]
    now = _FILLED[tracks.cells[position, columns]]

    def revert() -> Steps:
        line = matching.new.matrices[kind].cells[position].copy()
        line[columns] = was
        yield write_line(matching.new, kind, position, line)

    text = f"{tracks.labels[position]} {quoted(was.tobytes())} to {quoted(now.tobytes())} in {in_words(columns)}"
    return Difference(Kind.TRACK, sequence, text, revert, int(tracks.ids[position]), columns)


def column_tracks(matching: Matching) -> Iterator[Difference]:
    kind = LineKind.COLUMN_TRACKS
    old, new = matching.old.column_tracks, matching.new.column_tracks
    common = common_column_tracks(matching)
    yield from (_removed(matching, kind, position, None) for position in range(len(old)) if position not in common)
    yield from (
        _added(matching, kind, position, None) for position in range(len(new)) if position not in common.values()
    )
    olds, news = _columns_in_common(matching, None)
    for position, other in common.items():
        was, now = _FILLED[old.cells[position, olds]], _FILLED[new.cells[other, news]]
        differs = was != now
        runs = [np.arange(*run) for run in runs_of(differs)]
        if holds_pairs(matching, position):
            if pairs := list(changed_pairs(matching, position, other)):
                yield from pairs  # They tell the story: in full WUSS, the symbols of the loops follow from them.
                continue
            if IS_PAIR_SYMBOL[
                np.r_[was[differs], now[differs]]
            ].any():  # A bracket must not go back without its partner.
                runs = [np.flatnonzero(differs)]
        yield from (_changed(matching, kind, other, was[run], news[run], None) for run in runs)


def residue_tracks(matching: Matching, progress: Progress) -> Iterator[Difference]:
    kind = LineKind.RESIDUE_TRACKS
    old, new = matching.old.residue_tracks, matching.new.residue_tracks
    if not len(old) and not len(new):
        return
    old_tracks, new_tracks = by_owner(old), by_owner(new)
    rows = matching.kept_rows
    owners = zip(
        rows.tolist(),
        matching.old.sequences.ids[rows].tolist(),
        matching.new.sequences.ids[matching.new_row[rows]].tolist(),
        strict=True,
    )
    common = []
    for row, owner, new_owner in paced(owners, len(rows), progress):
        own, theirs = old_tracks.get(owner, []), new_tracks.get(new_owner, [])
        pairs = paired_by_tag(old, new, own, theirs)
        common += [(row, *pair) for pair in pairs.items()]
        if not len(pairs) == len(own) == len(theirs):
            yield from (_removed(matching, kind, position, row) for position in own if position not in pairs)
            name = matching.old.names[row]
            yield from (_added(matching, kind, position, name) for position in theirs if position not in pairs.values())
    for first in range(0, len(common), _TRACKS_AT_ONCE):
        progress(first / len(common))
        for row, position, other in _differing(matching, np.array(common[first : first + _TRACKS_AT_ONCE])):
            olds, news = _columns_in_common(matching, row)
            was = _FILLED[old.cells[position, olds]]
            differs = was != _FILLED[new.cells[other, news]]
            yield _changed(matching, kind, other, was[differs], news[differs], matching.old.names[row])


def _differing(matching: Matching, tracks: Indices) -> list[list[int]]:
    """Of lines of an old row and the old and new position of its track, those that differ at a kept residue."""
    rows, positions, others = tracks.T
    before = matching.old_residues
    lengths = np.diff(before.starts)[rows]
    residues = ranges_joined(before.starts[rows], lengths)
    is_kept = matching.new_residue[residues] != UNPLACED
    residues, lines = residues[is_kept], np.repeat(np.arange(len(rows)), lengths)[is_kept]
    was = matching.old.residue_tracks.cells[positions[lines], before.columns[residues]]
    now = matching.new.residue_tracks.cells[
        others[lines], matching.new_residues.columns[matching.new_residue[residues]]
    ]
    return list(tracks[np.unique(lines[_FILLED[was] != _FILLED[now]])].tolist())
