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
class TrackKind:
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


PAIR_SYMBOLS = dict.fromkeys(("<>", "()", "[]", "{}"), "base pair") | {string.ascii_letters: "pseudoknot pair"}
IS_PAIR_SYMBOL = table_of("".join(PAIR_SYMBOLS))
_WUSS = PAIR_SYMBOLS | {
    "_": "hairpin loop",
    "-": "bulge or interior loop",
    ",": "multi-branch loop",
    ":": "outside any helix",
    ";+": "single-stranded",
    "~": "unaligned",
    ".": "unpaired or insert",
}

PROTEIN_SS = TrackKind(
    "Secondary structure",
    {
        "H": "alpha helix",
        "G": "3-10 helix",
        "I": "pi helix",
        "P": "polyproline helix",
        "E": "strand",
        "B": "isolated bridge",
        "T": "turn",
        "S": "bend",
        "C": "coil",
        "X": "unknown",
    },
)
RNA_SS = TrackKind("RNA secondary structure", _WUSS, paired=True)
TERTIARY = TrackKind("RNA tertiary contacts", _WUSS, paired=True)
ACCESSIBILITY = TrackKind(
    "Surface accessibility",
    {str(tenth): f"{tenth * 10}-{tenth * 10 + 10}% accessible" for tenth in range(10)} | {"X": "unknown"},
)
PLDDT_TAG, B_FACTOR_TAG = "pLDDT", "Bfactor"
PLDDT = TrackKind(
    "Confidence of the prediction",
    {str(ten): f"pLDDT {ten * 10}-{ten * 10 + 10}" for ten in range(10)} | {"X": "unknown"},
    free=True,
)
B_FACTOR = TrackKind(
    "B-factor",
    {str(ten): f"{ten * 10}-{ten * 10 + 10} Å²" for ten in range(9)} | {"9": "90 Å² or more", "X": "unknown"},
    free=True,
)
POSTERIOR = TrackKind(
    "Posterior probability",
    {str(tenth): f"{max(0, tenth / 10 - 0.05):.2f}-{tenth / 10 + 0.05:.2f}" for tenth in range(10)}
    | {"*": "0.95-1.00"},
)
MEMBRANE = TrackKind("Transmembrane topology", {"M": "in the membrane", "i": "inside", "o": "outside"})
LIGAND = TrackKind("Ligand binding", {"*" + string.ascii_letters: "binds a ligand"})
ACTIVE_SITE = TrackKind("Active site", {"*" + string.ascii_letters: "active site"})
PREDICTED_SITE = TrackKind("Active site (Pfam prediction)", {"*" + string.ascii_letters: "predicted active site"})
SWISSPROT_SITE = TrackKind("Active site (Swiss-Prot)", {"*" + string.ascii_letters: "Swiss-Prot active site"})
INTRON = TrackKind("Intron", {str(phase): f"intron of phase {phase}" for phase in range(3)})
REFERENCE = TrackKind(
    "Reference columns",
    {
        string.ascii_uppercase: "match column, strong",
        "x" + "".join(symbol for symbol in _VISIBLE if symbol not in string.ascii_uppercase + "x.-_~"): "match column",
        ".-_": "insert column",
        "~": "unaligned insert",
    },
    free=True,
)
MODEL_MASK = TrackKind("Model mask", {"m": "masked in the model"})
CONSENSUS = TrackKind("Consensus sequence", free=True)
OTHER = TrackKind("Other annotation", free=True)

_BY_TAG = {
    "SA": ACCESSIBILITY,
    PLDDT_TAG: PLDDT,
    B_FACTOR_TAG: B_FACTOR,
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
_SOLVED_TAG = re.compile(r"(pdb_[0-9]{4})?[0-9][a-z0-9]{3}(_.+)?_SS", re.IGNORECASE)

RESIDUE_TAGS: tuple[str, ...] = ("SS", "SA", "PP", "TM", "LI", "AS", "pAS", "sAS", "IN")
COLUMN_TAGS: tuple[str, ...] = ("SS_cons", "RF", "SA_cons", "PP_cons", "MM", "TM_cons", "LI_cons", "AS_cons")


@lru_cache(maxsize=1024)
def track_kind_for(tag: str, alphabet: Alphabet) -> TrackKind:
    if _STRUCTURE_TAG.fullmatch(tag):
        return RNA_SS if alphabet.is_nucleic else PROTEIN_SS
    base = tag.removesuffix("_cons")
    return TERTIARY if _TERTIARY_TAG.fullmatch(base) else _BY_TAG.get(base, OTHER)


def is_solved_tag(tag: str) -> bool:
    """Whether it names the secondary structure of a PDB entry as Rfam does, such as 3F2W_X_SS."""
    return tag.endswith("_SS") and bool(_SOLVED_TAG.fullmatch(tag))


def paired_tags(tags: Iterable[str], alphabet: Alphabet) -> set[str]:
    """Those whose tracks hold base pairs."""
    return {tag for tag in set(tags) if track_kind_for(tag, alphabet).paired}
