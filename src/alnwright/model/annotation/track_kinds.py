"""What each track tag and each of its letters means."""

import re
import string
from collections.abc import Iterable
from dataclasses import dataclass, field
from functools import cached_property, lru_cache

from alnwright.model.alphabet import Alphabet
from alnwright.model.symbols import IS_GAP, Mask, table_of

_VISIBLE = "".join(map(chr, range(33, 127)))


@dataclass(frozen=True, eq=False)
class Markup:
    """A kind of track. `meanings` maps a group of symbols to what each of them says."""

    title: str
    meanings: dict[str, str] = field(default_factory=dict)
    free: bool = False
    """Whether symbols outside `meanings` are allowed."""
    paired: bool = False

    @cached_property
    def allowed(self) -> Mask:
        return IS_GAP | table_of(_VISIBLE if self.free else "".join(self.meanings))

    def meaning(self, symbol: str) -> str | None:
        return next((meaning for symbols, meaning in self.meanings.items() if symbol in symbols), None)


_WUSS = {
    "<>": "base pair",
    "()": "base pair",
    "[]": "base pair",
    "{}": "base pair",
    string.ascii_letters: "pseudoknot pair",
    "_": "hairpin loop",
    "-": "bulge or interior loop",
    ",": "multi-branch loop",
    ":": "outside any helix",
    ";+": "single-stranded",
    "~": "unaligned",
    ".": "unpaired or insert",
}

PROTEIN_STRUCTURE = Markup(
    "Secondary structure",
    {
        "H": "alpha helix",
        "G": "3-10 helix",
        "I": "pi helix",
        "E": "strand",
        "B": "isolated bridge",
        "T": "turn",
        "S": "bend",
        "C": "coil",
        "X": "unknown",
    },
)
RNA_STRUCTURE = Markup("RNA secondary structure", _WUSS, paired=True)
TERTIARY = Markup("RNA tertiary contacts", _WUSS, paired=True)
ACCESSIBILITY = Markup(
    "Surface accessibility",
    {str(tenth): f"{tenth * 10}-{tenth * 10 + 10}% accessible" for tenth in range(10)} | {"X": "unknown"},
)
POSTERIOR = Markup(
    "Posterior probability",
    {str(tenth): f"{max(0, tenth / 10 - 0.05):.2f}-{tenth / 10 + 0.05:.2f}" for tenth in range(10)}
    | {"*": "0.95-1.00"},
)
MEMBRANE = Markup("Transmembrane topology", {"M": "in the membrane", "i": "inside", "o": "outside"})
LIGAND = Markup("Ligand binding", {"*" + string.ascii_letters: "binds a ligand"})
ACTIVE_SITE = Markup("Active site", {"*" + string.ascii_letters: "active site"})
PREDICTED_SITE = Markup("Active site (Pfam prediction)", {"*" + string.ascii_letters: "predicted active site"})
SWISSPROT_SITE = Markup("Active site (Swiss-Prot)", {"*" + string.ascii_letters: "Swiss-Prot active site"})
INTRON = Markup("Intron", {str(phase): f"intron of phase {phase}" for phase in range(3)})
REFERENCE = Markup(
    "Reference columns",
    {
        string.ascii_uppercase: "match column, strong",
        "x" + "".join(symbol for symbol in _VISIBLE if symbol not in string.ascii_uppercase + "x.-_~"): "match column",
        ".-_": "insert column",
        "~": "unaligned insert",
    },
    free=True,
)
MODEL_MASK = Markup("Model mask", {"m": "masked in the model"})
CONSENSUS = Markup("Consensus sequence", free=True)
OTHER = Markup("Other annotation", free=True)

_BY_TAG = {
    "SA": ACCESSIBILITY,
    "PP": POSTERIOR,
    "TM": MEMBRANE,
    "LI": LIGAND,
    "AS": ACTIVE_SITE,
    "pAS": PREDICTED_SITE,
    "sAS": SWISSPROT_SITE,
    "IN": INTRON,
    "RF": REFERENCE,
    "MM": MODEL_MASK,
    "seq": CONSENSUS,
}
_STRUCTURE_TAG = re.compile(r"SS|SS_cons.*|.+_SS|cWW|cWW_cons|ss_pred|ss_dssp")
_TERTIARY_TAG = re.compile(r"[ct][WHS][WHS]")

RESIDUE_TAGS: tuple[str, ...] = ("SS", "SA", "PP", "TM", "LI", "AS", "pAS", "sAS", "IN")
COLUMN_TAGS: tuple[str, ...] = ("SS_cons", "RF", "SA_cons", "PP_cons", "MM", "TM_cons", "LI_cons", "AS_cons")


@lru_cache(maxsize=1024)
def markup_for(tag: str, alphabet: Alphabet) -> Markup:
    if _STRUCTURE_TAG.fullmatch(tag):
        return RNA_STRUCTURE if alphabet.is_nucleic else PROTEIN_STRUCTURE
    base = tag.removesuffix("_cons")
    return TERTIARY if _TERTIARY_TAG.fullmatch(base) else _BY_TAG.get(base, OTHER)


def paired_tags(tags: Iterable[str], alphabet: Alphabet) -> set[str]:
    """Those whose tracks hold base pairs."""
    return {tag for tag in set(tags) if markup_for(tag, alphabet).paired}
