"""What hits say about an alignment: where they pile up, and as annotation."""

import string
from collections.abc import Iterator

import numpy as np

from alnwright.base.errors import EditError
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import COMPLEMENT
from alnwright.model.edit.consensus import set_column_track
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.tracks import set_residue_tracks
from alnwright.model.symbols import TRACK_GAP, Cells, Floats, Indices, codes
from alnwright.motifs.alphabets import MOTIF_ALPHABETS
from alnwright.motifs.hits import Hit, Hits, Motif, counted_by_mast
from alnwright.motifs.matrices import letter_counts

HIT_TAG = "MOTIF"
_MOST_SITES = 500
_SYMBOLS = codes(string.digits + string.ascii_uppercase + "*")


def density(firsts: Indices, lasts: Indices, n_columns: int) -> Indices:
    """For each column, how many hits span it."""
    edges = np.bincount(firsts, minlength=n_columns + 1)[:n_columns]
    return np.cumsum(edges - np.bincount(lasts + 1, minlength=n_columns + 1)[:n_columns])


def columns_of(alignment: Alignment, row: int, hit: Hit) -> Indices:
    cells = alignment.sequences.cells[row, hit.first_column : hit.last_column + 1]
    return hit.first_column + np.flatnonzero(counted_by_mast(alignment)[cells])


def with_rows(alignment: Alignment, hits: Hits) -> Iterator[tuple[int, Hit]]:
    rows = alignment.sequences.indices_of(hits["item"].astype(np.int64)).tolist()
    return ((row, Hit._make(hit)) for row, hit in zip(rows, hits.tolist(), strict=True) if row >= 0)


def observed_probabilities(alignment: Alignment, hits: Hits, motif: Motif) -> Floats | None:
    """For the logo of a motif whose matrix is not at hand: the residues of its hits."""
    sites = []
    for row, hit in with_rows(alignment, hits[hits["motif"] == motif.number][:_MOST_SITES]):
        site = alignment.sequences.cells[row, columns_of(alignment, row, hit)].tobytes().upper()
        if len(site) == motif.width:
            sites.append(site.translate(COMPLEMENT)[::-1] if hit.is_reverse else site)
    if not sites:
        return None
    cells = np.frombuffer(b"".join(sites), np.uint8).reshape(len(sites), -1)
    counts = letter_counts(cells, MOTIF_ALPHABETS[alignment.alphabet])
    return np.asarray(counts / np.maximum(counts.sum(axis=1, keepdims=True), 1))


def _symbol(motif: int) -> int:
    return int(_SYMBOLS[min(motif, len(_SYMBOLS) - 1)])


def as_residue_tracks(alignment: Alignment, hits: Hits) -> Steps:
    """Give each row with hits a track that has the motif's number under their residues."""
    tracks: dict[int, Cells] = {}
    for row, hit in with_rows(alignment, hits):
        cells = tracks.setdefault(row, np.full(alignment.n_columns, TRACK_GAP, np.uint8))
        cells[columns_of(alignment, row, hit)] = _symbol(hit.motif)
    if not tracks:
        raise EditError("No hits are shown.")
    return set_residue_tracks(alignment, HIT_TAG, np.array(list(tracks)), np.array(list(tracks.values())))


def as_column_track(alignment: Alignment, hits: Hits) -> Steps:
    """Mark the columns that one motif's hits span in at least half of the rows with that motif."""
    if not len(hits):
        raise EditError("No hits are shown.")
    cells = np.full(alignment.n_columns, TRACK_GAP, np.uint8)
    most = np.zeros(alignment.n_columns, np.int64)
    for motif in np.unique(hits["motif"]).tolist():
        own = hits[hits["motif"] == motif]
        spanning = density(own["first_column"], own["last_column"], alignment.n_columns)
        n_rows = len(np.unique(own["item"]))
        cells[(spanning > most) & (2 * spanning >= n_rows)] = _symbol(motif)
        most = np.maximum(most, spanning)
    return set_column_track(alignment, f"{HIT_TAG}_cons", cells)
