"""Column tracks derived from the rows and their tracks."""

from collections import Counter
from collections.abc import Callable

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.model.alignment import STALE, Alignment, Flag
from alnwright.model.annotation.nesting import pairs_in, spelled
from alnwright.model.annotation.track_kinds import is_solved_tag, track_kind_for
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit.primitives import SetFlags, Steps, changed_cells
from alnwright.model.edit.tracks import add_track
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.symbols import IS_LETTER, TO_UPPER, TRACK_GAP, Cells, Indices, codes, looked_up

_AGREEMENT = 0.6
_CLASSES = {
    "-": "DE", "o": "ST", "+": "HKR", "l": "ILV", "u": "AGS", "a": "FHWY", "c": "DEHKR", "s": "ACDGNPSTV",
    "p": "CDEHKNQRST", "t": "ACDEGHKNQRST", "h": "ACFGHIKLMRTVWY",
}  # fmt: skip
"""The residue classes of Pfam's seq_cons, the smallest first."""
_BASE_CLASSES = {"R": "AG", "Y": "CTU"}


def symbol_counts(matrix: LineMatrix) -> Indices:
    """Shape (columns, 256)."""
    n_columns = matrix.cells.shape[1]
    counts = np.zeros(n_columns * 256, np.int64)
    starts = np.arange(0, len(counts), 256, dtype=np.min_scalar_type(len(counts)))
    for _, cells in matrix.chunks():
        np.add.at(counts, (looked_up(TO_UPPER, cells) + starts).ravel(), 1)
    return counts.reshape(n_columns, 256)


def set_column_track(alignment: Alignment, tag: str, cells: Cells) -> Steps:
    """Fill the column track with this tag, adding it if there is none."""
    if tag not in alignment.column_tracks.labels:
        yield add_track(alignment, tag)
    position = alignment.column_tracks.labels.index(tag)
    yield changed_cells(alignment, LineKind.COLUMN_TRACKS, np.array([position]), 0, cells[np.newaxis])
    flag = Flag(STALE, int(alignment.column_tracks.ids[position]))
    if flag in alignment.flags:
        yield SetFlags(lowered=frozenset({flag}))


def recompute(alignment: Alignment, position: int) -> Steps:
    return derive(alignment, alignment.column_tracks.labels[position])


def derive(alignment: Alignment, tag: str) -> Steps:
    """Make seq_cons from the residues, or SS_cons, SA_cons or PP_cons from the rows' own tracks.

    The structures of PDB entries, in tracks such as 3F2W_X_SS, count as SS.
    """
    if tag == "seq_cons":
        return set_column_track(alignment, tag, _sequence_consensus(alignment))
    base = tag.removesuffix("_cons")
    sources = [_tagged(alignment.residue_tracks, lambda label: label == base)]
    if base == "SS":
        sources += [_tagged(tracks, is_solved_tag) for tracks in (alignment.residue_tracks, alignment.column_tracks)]
    if not any(sources):
        like = ", or one named like 3F2W_X_SS," if base == "SS" else ""
        raise EditError(f"No sequence has a track {base}{like} to derive {tag} from.")
    if track_kind_for(base, alignment.alphabet).paired:
        return _derive_pairs(alignment, tag, np.concatenate([tracks.cells for tracks in sources]))
    counts = np.sum([symbol_counts(tracks) for tracks in sources], axis=0)
    cells = _commonest(counts) if base == "SS" else _mean(counts, base)
    is_match = alignment.marked_columns("RF")
    if base == "PP" and is_match is not None:
        cells[~is_match] = TRACK_GAP  # As HMMER does.
    return set_column_track(alignment, tag, cells)


def _tagged(tracks: LineMatrix, is_wanted: Callable[[str], bool]) -> LineMatrix:
    return tracks.take(np.flatnonzero([is_wanted(label) for label in tracks.labels]))


def derive_reference(alignment: Alignment, most_gaps: float) -> Steps:
    """Make RF: a match column has gaps in at most this share of the rows."""
    n_residues = symbol_counts(alignment.sequences)[:, alignment.is_residue].sum(axis=1)
    is_match = alignment.n_rows - n_residues <= most_gaps * alignment.n_rows + 1e-9
    return set_column_track(alignment, "RF", np.where(is_match, ord("x"), TRACK_GAP).astype(np.uint8))


def _sequence_consensus(alignment: Alignment) -> Cells:
    counts = symbol_counts(alignment.sequences)
    needed = _AGREEMENT * max(1, alignment.n_rows) - 1e-9
    cells = np.full(alignment.n_columns, TRACK_GAP, np.uint8)
    classes = _BASE_CLASSES if alignment.alphabet.is_nucleic else _CLASSES
    for symbol, letters in reversed(classes.items()):
        cells[counts[:, codes(letters)].sum(axis=1) >= needed] = ord(symbol)
    counts[:, ~IS_LETTER] = 0
    return np.where(counts.max(axis=1) >= needed, counts.argmax(axis=1), cells).astype(np.uint8)


def _commonest(counts: Indices) -> Cells:
    """Pfam writes coil as '-', so that takes part in the vote; 'unknown' wins only alone."""
    votes = counts * 2.0
    votes[:, codes("\0._~ ")] = 0
    votes[:, ord("X")] = counts[:, ord("X")] > 0
    return np.where(votes.any(axis=1), votes.argmax(axis=1), TRACK_GAP).astype(np.uint8)


def _mean(counts: Indices, tag: str) -> Cells:
    if tag == "PP":
        scale = codes("0123456789*")
        values = np.array([0.025, *np.arange(1, 10) / 10, 0.975]) * 10  # The middle of each symbol's range.
    else:
        scale = codes("0123456789")
        values = np.arange(10)
    totals = counts[:, scale].sum(axis=1)
    means = np.floor(counts[:, scale] @ values / np.maximum(totals, 1) + 0.5).astype(np.int64)
    return np.where(totals > 0, scale[means], TRACK_GAP).astype(np.uint8)


def _derive_pairs(alignment: Alignment, tag: str, tracks: Cells) -> Steps:
    """The pairs that more than half of the tracks have. No two of those can share a column."""
    votes = Counter(pair for cells in tracks for pair in pairs_in(parse_wuss(cells.tobytes()).partners))
    pairs = sorted(pair for pair, count in votes.items() if count > len(tracks) / 2)
    yield from set_column_track(alignment, tag, spelled(pairs, alignment.n_columns))
    if n_left_out := len(votes) - len(pairs):
        yield (
            f"{tag} has the {counted(len(pairs), 'pair')} found in more than half of {len(tracks):,} tracks,"
            f" and leaves out {n_left_out:,} found in fewer."
        )
