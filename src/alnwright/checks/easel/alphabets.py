"""Easel's alphabets, and its guess among them, which is not ours."""

import string
from collections.abc import Iterable, Iterator
from itertools import pairwise

import numpy as np

from alnwright.formats.layout.record import Record
from alnwright.model.alphabet import NUCLEOTIDE_LETTERS, Alphabet
from alnwright.model.symbols import TO_UPPER, Indices, as_cells, codes

_LOOKS_AFTER = (500, 5000, 50_000)
"""It decides as soon as it can, after a line that takes it beyond so many letters."""
_FEWEST_LETTERS = 11
_ONLY_AMINO, _USUALLY_AMINO = "EFIJLOPQZ", "DHKMRSVWY"
_MOST_OTHERS = 0.02
_FEWEST_KINDS_OF_AMINO = 15
_FEWEST_UNKNOWN_BASES = 2001


def legal_symbols(alphabet: Alphabet) -> str:
    letters = NUCLEOTIDE_LETTERS + "I" if alphabet.is_nucleic else string.ascii_uppercase
    return letters + letters.lower() + "-._*~"


def _decide(counts: Indices) -> Alphabet | None:
    def total(letters: str) -> int:
        return int(counts[codes(letters)].sum())

    def n_kinds(letters: str) -> int:
        return int(np.count_nonzero(counts[codes(letters)]))

    n_letters = total(string.ascii_uppercase)
    fewest = (1 - _MOST_OTHERS) * n_letters
    if n_letters < _FEWEST_LETTERS:
        return None
    if total("N") == n_letters >= _FEWEST_UNKNOWN_BASES:
        return Alphabet.DNA
    if total(_ONLY_AMINO):
        return Alphabet.PROTEIN
    for bases, alphabet in (("ACGT", Alphabet.DNA), ("ACGU", Alphabet.RNA)):
        if total(bases + "N") >= fewest and n_kinds(bases) == len(bases):
            return alphabet
    amino = _USUALLY_AMINO + "ACGNT"
    is_amino = total(amino + "X") >= fewest and total(_USUALLY_AMINO) > total("ACG")
    return Alphabet.PROTEIN if is_amino and n_kinds(amino) >= _FEWEST_KINDS_OF_AMINO else None


def guess_from(texts: Iterable[bytes]) -> Alphabet | None:
    """From the residues of each line in turn. None if it cannot tell."""
    counts = np.zeros(256, np.int64)
    limits = list(_LOOKS_AFTER)
    waiting = bytearray()
    for text in texts:
        waiting += text
        if limits or len(waiting) > _LOOKS_AFTER[-1]:
            counts += np.bincount(TO_UPPER[as_cells(bytes(waiting))], minlength=256)
            waiting.clear()
        if limits and counts[codes(string.ascii_uppercase)].sum() > limits[0]:
            del limits[0]
            if alphabet := _decide(counts):
                return alphabet
    return _decide(counts + np.bincount(TO_UPPER[as_cells(bytes(waiting))], minlength=256))


def guess_for(record: Record) -> Alphabet | None:
    """Of a Stockholm alignment."""
    return guess_from(_pieces(record))


def _pieces(record: Record) -> Iterator[bytes]:
    alignment = record.alignment
    starts = np.searchsorted(alignment.column_origins, record.layout.block_starts).tolist()
    for start, stop in pairwise([*starts, alignment.n_columns]):
        yield from (cells.tobytes() for cells in alignment.sequences.cells[:, start:stop])
