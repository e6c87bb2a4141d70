"""Substitution scores, and Belvu's conservation."""

import string
from functools import cache

import numpy as np

from alnwright.analysis.statistics.column_counts import (
    LETTER_INDEX,
    N_SYMBOLS,
    NOT_A_LETTER,
    ColumnCounts,
    standard_letters,
)
from alnwright.base.resources import resource
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import Floats, Indices, codes

GAP_PENALTY = -0.6
_MATCH, _MISMATCH = 5, -4


@cache
def substitution_scores(is_nucleic: bool) -> Indices:
    """Shape (N_SYMBOLS, N_SYMBOLS), and 0 against a gap: BLOSUM62, or +5 and -4 for bases with T and U alike."""
    scores = np.zeros((N_SYMBOLS, N_SYMBOLS), np.int64)
    if is_nucleic:
        bases = LETTER_INDEX[codes("ACGTU")]
        kinds = np.array([0, 1, 2, 3, 3])
        scores[np.ix_(bases, bases)] = np.where(kinds[:, np.newaxis] == kinds, _MATCH, _MISMATCH)
        return scores
    _, header, *lines = resource("blosum62.txt").read_text(encoding="ascii").splitlines()
    known = header.split()
    blosum = np.array([line.split()[1:] for line in lines], np.int64)
    places = [known.index(letter if letter in known else "X") for letter in string.ascii_uppercase]
    scores[:NOT_A_LETTER, :NOT_A_LETTER] = blosum[np.ix_(places, places)]
    return scores


def similarities(alignment: Alignment, row: int, penalise_gaps: bool = False) -> Floats:
    """The summed substitution score of each row against one."""
    model = LETTER_INDEX[alignment.sequences.cells[row]]
    table = substitution_scores(alignment.alphabet.is_nucleic).astype(np.float64)
    if penalise_gaps:
        table[NOT_A_LETTER, :NOT_A_LETTER] = table[:NOT_A_LETTER, NOT_A_LETTER] = GAP_PENALTY
    return np.concatenate([table[model, LETTER_INDEX[cells]].sum(axis=1) for _, cells in alignment.sequences.chunks()])


def _denominators(column_counts: ColumnCounts, ignore_gaps: bool) -> Floats:
    n_rows = np.full(len(column_counts.counts), float(column_counts.n_rows))
    if ignore_gaps:
        n_rows -= column_counts.counts[:, NOT_A_LETTER]
    return n_rows[:, np.newaxis]


def mean_scores(column_counts: ColumnCounts, alphabet: Alphabet, ignore_gaps: bool = False) -> Floats:
    """Shape (columns, standard residues): each residue's scores against the rest of its column, per pair of rows."""
    letters = standard_letters(alphabet)
    counts = column_counts.standard_counts(alphabet)
    scores = substitution_scores(alphabet.is_nucleic)[np.ix_(letters, letters)]
    n_rows = _denominators(column_counts, ignore_gaps)
    n_pairs = np.maximum(n_rows * (n_rows - 1), 1)
    return np.asarray(counts * (counts @ scores - scores.diagonal()) / n_pairs * (n_rows >= 2))


def shares(column_counts: ColumnCounts, alphabet: Alphabet, ignore_gaps: bool = False) -> Floats:
    """Shape (columns, standard residues). A lone residue is not conserved, even when gaps are ignored."""
    n_rows = _denominators(column_counts, ignore_gaps)
    totals = np.where(n_rows > 1, n_rows, max(1, column_counts.n_rows))
    return np.asarray(column_counts.standard_counts(alphabet) / totals)


def column_conservation(column_counts: ColumnCounts, alphabet: Alphabet, ignore_gaps: bool = False) -> Floats:
    return np.asarray(np.maximum(mean_scores(column_counts, alphabet, ignore_gaps).max(axis=1), 0))
