"""Protein, DNA or RNA: guessing which, and naming the residues."""

from enum import StrEnum

import numpy as np

from alnwright.model.symbols import IS_LETTER, TO_UPPER, Cells, codes

_SAMPLE_ROWS, _SAMPLE_COLUMNS = 400, 2500


class Alphabet(StrEnum):
    PROTEIN = "protein"
    DNA = "DNA"
    RNA = "RNA"

    @property
    def is_nucleic(self) -> bool:
        return self is not Alphabet.PROTEIN


COMPLEMENT = bytes.maketrans(b"ACGTURYKMBVDHacgturykmbvdh", b"TGCAAYRMKVBHDtgcaayrmkvbhd")
NUCLEOTIDE_LETTERS = "ACGTURYKMSWBDHVNX"

_AMINO_ACIDS = {
    "A": "Ala", "B": "Asx", "C": "Cys", "D": "Asp", "E": "Glu", "F": "Phe", "G": "Gly", "H": "His", "I": "Ile",
    "J": "Xle", "K": "Lys", "L": "Leu", "M": "Met", "N": "Asn", "O": "Pyl", "P": "Pro", "Q": "Gln", "R": "Arg",
    "S": "Ser", "T": "Thr", "U": "Sec", "V": "Val", "W": "Trp", "X": "Xaa", "Y": "Tyr", "Z": "Glx",
}  # fmt: skip


def residue_name(symbol: str, alphabet: Alphabet) -> str:
    return symbol if alphabet.is_nucleic else _AMINO_ACIDS.get(symbol.upper(), symbol)


def guess_alphabet(cells: Cells) -> Alphabet:
    """Decide by the majority of an even sample of letters, so that a few odd ones change nothing."""
    rows, columns = cells.shape
    sample = cells[:: max(1, rows // _SAMPLE_ROWS), :: max(1, columns // _SAMPLE_COLUMNS)]
    counts = np.bincount(TO_UPPER[sample[IS_LETTER[sample]]], minlength=256)

    def count(letters: str) -> int:
        return int(counts[codes(letters)].sum())

    # N and X stand for "unknown" in either alphabet and so are no evidence.
    evidence = int(counts.sum()) - count("NX")
    bases = count("ACGTU")
    foreign = int(counts.sum()) - count(NUCLEOTIDE_LETTERS)
    if bases > 0.75 * evidence or (bases > 0.5 * evidence and foreign == 0 and evidence >= 20):
        return Alphabet.RNA if count("U") > count("T") else Alphabet.DNA
    return Alphabet.PROTEIN
