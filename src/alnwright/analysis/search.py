"""Finding names, and residue patterns across gaps."""

import re
from collections.abc import Iterator

from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet

_NUCLEOTIDE_CODES = {
    "T": "TU", "U": "TU", "R": "AGR", "Y": "CTUY", "K": "GTUK", "M": "ACM", "S": "CGS", "W": "ATUW",
    "B": "CGTUB", "D": "AGTUD", "H": "ACTUH", "V": "ACGV", "N": "A-Z",
}  # fmt: skip
_AMINO_ACID_CODES = {"B": "DNB", "Z": "EQZ", "J": "ILJ", "X": "A-Z"}
_TOKEN = re.compile(r"\\.|\(\?[A-Za-z]*|\[\^?\]?(?:\\.|[^\]])*\]|.", re.DOTALL)


def name_pattern(text: str) -> re.Pattern[str]:
    """Matches anywhere in a name, in any case. As in Belvu, '*' is any run of characters and '?' any one."""
    return re.compile(re.escape(re.sub(r"\*+", "*", text)).replace(r"\*", ".*").replace(r"\?", "."), re.IGNORECASE)


def residue_pattern(text: str, alphabet: Alphabet) -> re.Pattern[bytes]:
    """A regular expression in which IUPAC codes stand for their residues. Raises re.error."""
    meanings = _NUCLEOTIDE_CODES if alphabet.is_nucleic else _AMINO_ACID_CODES

    def expand(token: re.Match[str]) -> str:
        word = token[0]
        if word.startswith("[") and len(word) > 1:
            return re.sub(r"\\.|.-[^\]]|.", lambda inner: meanings.get(inner[0].upper(), inner[0]), word)
        return f"[{meanings[word.upper()]}]" if word.upper() in meanings else word

    return re.compile(_TOKEN.sub(expand, "".join(text.split())).encode(), re.IGNORECASE)


def matches_in_row(alignment: Alignment, row: int, pattern: re.Pattern[bytes]) -> Iterator[range]:
    """The columns that each match spans, gaps within it included."""
    columns = alignment.residue_columns(row)
    for match in pattern.finditer(alignment.sequences.cells[row, columns].tobytes()):
        if match[0]:
            yield range(int(columns[match.start()]), int(columns[match.end() - 1]) + 1)
