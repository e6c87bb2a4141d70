"""Finding names, and residue patterns across gaps. No pattern may take long, whatever is typed."""

import math
import re
import time
import warnings

from alnwright.base.errors import EditError
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet

_NUCLEOTIDE_CODES = {
    "T": "TU", "U": "TU", "R": "AGR", "Y": "CTUY", "K": "GTUK", "M": "ACM", "S": "CGS", "W": "ATUW",
    "B": "CGTUB", "D": "AGTUD", "H": "ACTUH", "V": "ACGV", "N": "A-Z",
}  # fmt: skip
_BASES_OF = {
    "A": "A", "C": "C", "G": "G", "U": "U", "R": "AG", "Y": "CU", "K": "GU", "M": "AC", "S": "CG", "W": "AU",
    "B": "CGU", "D": "AGU", "H": "ACU", "V": "ACG", "N": "ACGU",
}  # fmt: skip
_CODE_OF = {bases: code for code, bases in _BASES_OF.items()}
_PAIRS_WITH = {"A": "U", "C": "G", "G": "C", "U": "A"}
_PAIRS_WITH_WOBBLE = {"A": "U", "C": "G", "G": "CU", "U": "AG"}
_AMINO_ACID_CODES = {"B": "DNB", "Z": "EQZ", "J": "ILJ", "X": "A-Z"}
_TOKEN = re.compile(r"\\.|\(\?[A-Za-z]*|\[\^?\]?(?:\\.|[^\]\\])*\]|.", re.DOTALL)
_LEAST_REPEATS = re.compile(r"(\)?)\{([0-9]+)")
_LONGEST_PATTERN = 20_000
_MOST_REPEATS = 20_000
"""The engine writes a counted repeat out in full before it starts, and has no time limit for that."""
_ROW_SECONDS = 1.0


class PatternError(EditError):
    """What was typed is no pattern, or one that cannot be searched for."""


class SlowPatternError(PatternError):
    def __init__(self) -> None:
        super().__init__("This pattern takes too long to search for. Avoid a repeat within a repeat, such as (X+)+.")


class NamePattern:
    """Matches anywhere in a name, in any case. As in Belvu, '*' is any run of characters and '?' any one."""

    def __init__(self, text: str) -> None:
        words = (re.escape(word).replace(r"\?", ".") for word in text.split("*") if word)
        self._words = [re.compile(word, re.IGNORECASE) for word in words]

    def matches(self, name: str) -> bool:
        """The first place for each word leaves most room for the rest, so no other need be tried."""
        start = 0
        for word in self._words:
            if not (found := word.search(name, start)):
                return False
            start = found.end()
        return True


class ResiduePattern:
    """A regular expression in which IUPAC codes stand for their residues. Raises PatternError."""

    def __init__(self, text: str, alphabet: Alphabet, may_overlap: bool = False) -> None:
        import regex  # Slow to load, and not needed until the first search.

        text = "".join(text.split())
        if len(text) > _LONGEST_PATTERN or _n_repeats(text) > _MOST_REPEATS:
            raise PatternError("This pattern is too long to search for.")
        expanded = _with_codes_expanded(text, alphabet).encode()
        try:
            # The syntax is that of `re`: the extensions of `regex`, such as recursion, can exhaust the memory.
            with warnings.catch_warnings(action="ignore"):
                re.compile(expanded)
            self._compiled = regex.compile(expanded, regex.IGNORECASE)
        except (re.error, regex.error, OverflowError, RecursionError, ValueError) as error:
            raise PatternError(f"Not a pattern yet: {error}") from error
        self._may_overlap = may_overlap
        self.is_too_slow = False
        """Set by the first search that runs out of time, so that painting need not try again."""

    def matches_in_row(self, alignment: Alignment, row: int, deadline: float | None = None) -> list[range]:
        """The columns that each match spans, gaps within it included. `deadline` is by `time.monotonic`."""
        columns = alignment.residue_columns(row)
        residues = alignment.sequences.cells[row, columns].tobytes()
        seconds = _ROW_SECONDS if deadline is None else max(0.001, deadline - time.monotonic())
        try:
            found = self._compiled.finditer(residues, overlapped=self._may_overlap, concurrent=True, timeout=seconds)
            spans = [match.span() for match in found]
        except (TimeoutError, MemoryError):
            self.is_too_slow = True
            raise SlowPatternError from None
        return [range(int(columns[start]), int(columns[stop - 1]) + 1) for start, stop in spans if start < stop]


def reverse_complement(residues: str, alphabet: Alphabet, with_wobble: bool = False) -> str:
    """In IUPAC codes, the bases that can pair with these, from 5' to 3'. Any other symbol gives N."""
    pairs_with = _PAIRS_WITH_WOBBLE if with_wobble else _PAIRS_WITH
    codes = []
    for symbol in residues.upper().replace("T", "U")[::-1]:
        partners = {partner for base in _BASES_OF.get(symbol, "ACGU") for partner in pairs_with[base]}
        codes.append(_CODE_OF["".join(sorted(partners))])
    text = "".join(codes)
    return text.replace("U", "T") if alphabet is Alphabet.DNA else text


def _n_repeats(text: str) -> int:
    """At most so many. Any repeated group is taken to hold all the other repeats."""
    found = [(closing, int(digits[:9])) for closing, digits in _LEAST_REPEATS.findall(text)]
    of_groups = math.prod(max(1, number) for closing, number in found if closing)
    return of_groups * (1 + sum(number for closing, number in found if not closing))


def _with_codes_expanded(text: str, alphabet: Alphabet) -> str:
    meanings = _NUCLEOTIDE_CODES if alphabet.is_nucleic else _AMINO_ACID_CODES

    def expand(token: re.Match[str]) -> str:
        word = token[0]
        if word.startswith("[") and len(word) > 1:
            return re.sub(r"\\.|.-[^\]]|.", lambda inner: meanings.get(inner[0].upper(), inner[0]), word)
        return f"[{meanings[word.upper()]}]" if word.upper() in meanings else word

    return _TOKEN.sub(expand, text)
