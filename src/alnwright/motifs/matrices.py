"""Motifs as score matrices."""

from dataclasses import dataclass, field, replace

import numpy as np

from alnwright.base.errors import EditError
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import TO_UPPER, Cells, Floats, Indices
from alnwright.motifs.alphabets import DNA, MOTIF_ALPHABETS, MotifAlphabet, strand_averaged
from alnwright.motifs.hits import Motif

DEFAULT_SITES = 100
MAX_WIDTH = 10_000
_PSEUDOCOUNT = 0.01


@dataclass(frozen=True, eq=False)
class Matrix:
    name: str
    scores: Floats
    """Shape (width, core letters), in the units of the motif file."""
    other_scores: dict[str, Floats] = field(default_factory=dict)
    """The columns that the file gives for ambiguous letters."""
    probabilities: Floats | None = None
    n_sites: float = DEFAULT_SITES
    other_name: str = ""
    """Such as that of the factor, where `name` is an accession."""

    @property
    def width(self) -> int:
        return len(self.scores)


@dataclass(frozen=True, eq=False)
class MotifSet:
    alphabet: MotifAlphabet
    background: Floats
    matrices: list[Matrix]
    """Numbered from 1 in this order."""
    path: str = ""
    alphabet_line: int | None = None
    is_forward_only: bool = False
    """Whether the file says that its DNA motifs were found on the given strand alone."""
    unsaved: list[int] = field(default_factory=list)
    """The numbers of those that were made from an alignment, and are in no file yet."""

    def with_made(self, matrix: Matrix) -> "MotifSet":
        return replace(self, matrices=[*self.matrices, matrix], unsaved=[*self.unsaved, len(self.matrices) + 1])


def file_background(alphabet: MotifAlphabet, stated: Floats | None) -> Floats:
    frequencies = np.ones(len(alphabet.core)) if stated is None else stated
    frequencies = frequencies / frequencies.sum()
    frequencies = (strand_averaged(frequencies) if alphabet is DNA else frequencies) + 5e-7
    return np.asarray(frequencies / frequencies.sum())


def scores_from(probabilities: Floats, n_sites: float, background: Floats) -> Floats:
    """In hundredths of a bit, as MAST makes them."""
    totals = probabilities.sum(axis=1, keepdims=True)
    probabilities = np.where(abs(totals - 1) > 1e-5, probabilities / totals, probabilities)
    smoothed = (n_sites * probabilities + _PSEUDOCOUNT * background) / (n_sites + _PSEUDOCOUNT)
    return np.asarray(100 * np.log2(smoothed / background))


def matrix_of_shares(name: str, other_name: str, shares: Floats, n_sites: float, background: Floats) -> Matrix:
    """From counts or probabilities. Raises ValueError, with the cause."""
    if not 0 < len(shares) <= MAX_WIDTH or shares.shape[1:] != background.shape:
        raise ValueError(f"a motif needs 1 to {MAX_WIDTH:,} positions, each with {len(background)} numbers")
    if not np.isfinite(shares).all() or (shares < 0).any() or not shares.any(axis=1).all():
        raise ValueError("counts and probabilities cannot be negative, or all 0 at a position")
    scores = scores_from(shares, n_sites, background)
    probabilities = shares / shares.sum(axis=1, keepdims=True)
    return Matrix(name, scores, probabilities=probabilities, n_sites=n_sites, other_name=other_name)


def probabilities_of(matrix: Matrix, background: Floats) -> Floats:
    """For a logo. Scores have no stated unit, so the one is taken in which they come nearest to being log-odds."""
    if matrix.probabilities is not None:
        return matrix.probabilities
    units = np.geomspace(0.2, 40, 80) / max(1e-9, float(np.ptp(matrix.scores)))
    odds = background * np.exp(units[:, None, None] * (matrix.scores - matrix.scores.max(axis=1, keepdims=True)))
    log_totals = np.log(odds.sum(axis=2)) + units[:, None] * matrix.scores.max(axis=1)
    # The totals are 1 at a unit of 0 too, so the last unit before they pass 1 is the one meant.
    fitting = np.flatnonzero(log_totals.mean(axis=1) <= 0)
    chosen = odds[fitting[-1] if len(fitting) else len(units) // 2]
    return np.asarray(chosen / chosen.sum(axis=1, keepdims=True))


def letter_counts(cells: Cells, alphabet: MotifAlphabet) -> Floats:
    """Shape (columns, core letters). T and U count as one."""
    upper = TO_UPPER[cells]
    spellings = [
        letter + "".join(code for code, meant in alphabet.codes.items() if meant == letter) for letter in alphabet.core
    ]
    counts = [np.isin(upper, list(letters.encode())).sum(axis=0) for letters in spellings]
    return np.stack(counts, axis=1).astype(np.float64)


def numbered_motifs(motifs: MotifSet) -> dict[int, Motif]:
    return {
        number: Motif(number, matrix.name, matrix.width, probabilities_of(matrix, motifs.background), matrix.other_name)
        for number, matrix in enumerate(motifs.matrices, 1)
    }


def empty_set(alignment: Alignment) -> MotifSet:
    alphabet = MOTIF_ALPHABETS[alignment.alphabet]
    stated = None if alphabet.background is None else np.array(alphabet.background)
    return MotifSet(alphabet, file_background(alphabet, stated), [])


def matrix_from_columns(alignment: Alignment, rows: Indices, columns: range, motifs: MotifSet) -> Matrix:
    """A motif has no gaps, so columns in which most of the rows have one are left out."""
    counts = letter_counts(alignment.sequences.cells[rows, columns.start : columns.stop], motifs.alphabet)
    counts = counts[counts.sum(axis=1) * 2 >= max(1, len(rows))]
    if not 2 <= len(counts) <= MAX_WIDTH:
        raise EditError(f"A motif needs 2 to {MAX_WIDTH:,} columns in which most of the selected rows have a residue.")
    # One count's worth of background keeps an unseen residue from ruling a site out.
    probabilities = (counts + motifs.background) / (counts.sum(axis=1, keepdims=True) + 1)
    name = "".join(motifs.alphabet.core[letter] for letter in counts.argmax(axis=1))[:50]
    scores = scores_from(probabilities, len(rows), motifs.background)
    return Matrix(name, scores, probabilities=probabilities, n_sites=len(rows))
