"""Column tracks derived from the rows and their tracks."""

from collections import Counter

import numpy as np

from alnwright.base.errors import EditError
from alnwright.model.alignment import STALE, Alignment, Flag
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.annotation.wuss import parse_wuss, write_pairs
from alnwright.model.edit.primitives import SetFlags, Steps, changed_cells
from alnwright.model.edit.tracks import add_track
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.symbols import IS_LETTER, TO_UPPER, TRACK_GAP, Cells, Indices, codes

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
    for _, cells in matrix.chunks():
        counts += np.bincount((TO_UPPER[cells] + np.arange(n_columns) * 256).ravel(), minlength=len(counts))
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
    """Make seq_cons from the residues, or SS_cons, SA_cons or PP_cons from the rows' own tracks."""
    if tag == "seq_cons":
        return set_column_track(alignment, tag, _sequence_consensus(alignment))
    base = tag.removesuffix("_cons")
    tracks = alignment.residue_tracks
    own = tracks.take(np.flatnonzero([label == base for label in tracks.labels]))
    if not own:
        raise EditError(f"No sequence has a track {base} to derive {tag} from.")
    if track_kind_for(base, alignment.alphabet).paired:
        return set_column_track(alignment, tag, _majority_pairs(own))
    counts = symbol_counts(own)
    cells = _commonest(counts) if base == "SS" else _mean(counts, base)
    is_match = alignment.marked_columns("RF")
    if base == "PP" and is_match is not None:
        cells[~is_match] = TRACK_GAP  # As HMMER does.
    return set_column_track(alignment, tag, cells)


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


def _majority_pairs(tracks: LineMatrix) -> Cells:
    """The pairs that more than half of the tracks have. No two of those can share a column."""
    votes: Counter[tuple[int, int]] = Counter()
    for cells in tracks.cells:
        partners = parse_wuss(cells.tobytes()).partners
        lefts = np.flatnonzero(partners > np.arange(len(partners)))
        votes.update(zip(lefts.tolist(), partners[lefts].tolist(), strict=True))
    pairs = sorted(pair for pair, count in votes.items() if count > len(tracks) / 2)
    return write_pairs(np.full(tracks.cells.shape[1], TRACK_GAP, np.uint8), pairs)
