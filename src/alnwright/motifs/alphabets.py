"""MAST's three alphabets: their letters, ambiguity codes and fixed backgrounds."""

from dataclasses import dataclass, replace

from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import Floats

_NUCLEOTIDE_CODES = {
    "R": "AG", "Y": "CT", "K": "GT", "M": "AC", "S": "CG", "W": "AT", "B": "CGT", "D": "AGT", "H": "ACT", "V": "ACG",
}  # fmt: skip
_PROTEIN_BACKGROUND = (
    0.073091885, 0.018145453, 0.051687956, 0.062278511, 0.040243411, 0.069259642, 0.022405456, 0.056227000,
    0.058435042, 0.091621836, 0.023044274, 0.046032137, 0.050623807, 0.040715284, 0.051846246, 0.073729031,
    0.059352333, 0.064298546, 0.013328158, 0.032649745,
)  # fmt: skip


@dataclass(frozen=True, eq=False)
class MotifAlphabet:
    kind: Alphabet
    core: str
    codes: dict[str, str]
    """The core letters that other letters stand for. Any letter not listed stands for them all."""
    allowed: str
    """The letters for which a motif file may give scores."""
    background: tuple[float, ...] | None
    """MAST's own; for RNA it takes the motif file's. These sum to a little under 1, and must stay so."""

    def members(self, letter: str) -> list[int]:
        letters = letter if letter in self.core else self.codes.get(letter, self.core)
        return [self.core.index(member) for member in letters]


DNA = MotifAlphabet(
    kind=Alphabet.DNA,
    core="ACGT",
    codes=_NUCLEOTIDE_CODES | {"U": "T"},
    allowed="ABCDGHKMNRSTUVWY*-",
    background=(0.281475655, 0.221785822, 0.228634607, 0.267048106),
)
RNA = replace(
    DNA,
    kind=Alphabet.RNA,
    core="ACGU",
    codes={code: letters.replace("T", "U") for code, letters in _NUCLEOTIDE_CODES.items()} | {"T": "U"},
    background=None,
)
PROTEIN = MotifAlphabet(
    kind=Alphabet.PROTEIN,
    core="ACDEFGHIKLMNPQRSTVWY",
    codes={"B": "DN", "Z": "EQ", "J": "IL"},
    allowed="ABCDEFGHIKLMNPQRSTUVWXYZ*-",
    background=_PROTEIN_BACKGROUND,
)
MOTIF_ALPHABETS = {alphabet.kind: alphabet for alphabet in (DNA, RNA, PROTEIN)}


def alphabet_of(letters: str) -> MotifAlphabet:
    """Raises ValueError, with the cause, for letters that are none of the three."""
    if repeated := [letter for letter in dict.fromkeys(letters) if letters.count(letter) > 1]:
        raise ValueError(f"the alphabet repeats {', '.join(repeated)}")
    is_nucleic = set(letters) <= set(DNA.allowed + "X")
    if not is_nucleic:
        alphabet = PROTEIN
    elif "U" in letters and "T" not in letters:
        alphabet = RNA
    else:
        alphabet = DNA
    if foreign := [letter for letter in letters if letter not in PROTEIN.allowed + "J"]:
        raise ValueError(f"the alphabet has {', '.join(foreign)}, which MAST does not know")
    if missing := [letter for letter in alphabet.core if letter not in letters]:
        raise ValueError(f"a {alphabet.kind} alphabet needs all of {alphabet.core}, and this lacks {''.join(missing)}")
    return alphabet


def strand_averaged(frequencies: Floats) -> Floats:
    """For A, C, G and T: each the mean of itself and its complement."""
    return (frequencies + frequencies[::-1]) / 2
