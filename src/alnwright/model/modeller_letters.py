"""What MODELLER's one-letter codes stand for, besides the amino acids. From its manual and its table of residues."""

import string
from typing import NamedTuple

LIGAND, WATER = ".", "w"
AMINO_ACIDS = "ACDEFGHIKLMNPQRSTVWYBZX"


class Meaning(NamedTuple):
    title: str
    names: tuple[str, ...]
    """Of the residues in a PDB file."""


def _meanings(table: dict[str, tuple[str, str]]) -> dict[str, Meaning]:
    return {letter: Meaning(title, tuple(names.split())) for letter, (title, names) in table.items()}


LIGANDS = _meanings(
    {
        LIGAND: ("ligand", ""),
        "3": ("calcium", "CA CAL"),
        "z": ("zinc", "ZN ZN2"),
        "$": ("magnesium", "MG"),
        "i": ("sodium", "NA SOD"),
        "h": ("haem", "HEM"),
        "o": ("oxygen", "OXY O2"),
        "b": ("carbon monoxide", "CMO CO"),
        "@": ("ATP", "ATP"),
        "&": ("ADP", "ADP"),
        "y": ("GTP", "GTP"),
        "x": ("GDP", "GDP"),
        "n": ("NAD", "NAD"),
        "4": ("NAD", "NAD"),
    }
)
NUCLEOTIDES = _meanings(
    {
        "a": ("RNA's A", "A ADE"),
        "c": ("RNA's C", "C CYT"),
        "g": ("RNA's G", "G GUA"),
        "u": ("RNA's U", "U URA"),
        "s": ("RNA's T", "T THY"),
        "e": ("DNA's A", "DA"),
        "j": ("DNA's C", "DC"),
        "l": ("DNA's G", "DG"),
        "t": ("DNA's T", "DT"),
        "v": ("DNA's U", "DU"),
    }
)
_OTHERS = _meanings(
    {
        WATER: ("water", "HOH H2O OH2 MOH WAT"),
        "p": ("pyroglutamate", "PCA PGA"),
        "6": ("neutral histidine", "HSE"),
        "7": ("charged histidine", "HSP"),
    }
)
MEANINGS = LIGANDS | NUCLEOTIDES | _OTHERS
SIGNS = "".join(symbol for symbol in MEANINGS if symbol not in string.ascii_letters + LIGAND)
"""The codes that are no letters, and that no other format has."""
LETTERS_BY_NAME = {
    name: "".join(letter for letter, each in MEANINGS.items() if name in each.names)
    for meaning in MEANINGS.values()
    for name in meaning.names
}
