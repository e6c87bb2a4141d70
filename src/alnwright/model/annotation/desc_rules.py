"""What the check-in of Pfam and Rfam asks of each value in DESC. The checks and the notes editor share these rules."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import NamedTuple

from alnwright.base.numbers import numbers
from alnwright.model.annotation.databases import PFAM, RFAM, Database

PLACEHOLDERS = {"ID": "ShortName", "DE": "Family description", "SE": "Where did the seed come from"}
"""The values of the pipelines' templates."""
PFAM_TYPES = ("Family", "Domain", "Repeat", "Motif", "Disordered", "Coiled-coil")
RFAM_TYPES = {
    "": ("Gene", "Cis-reg", "Intron"),
    "Gene": ("tRNA", "rRNA", "miRNA", "ribozyme", "antisense", "antitoxin", "lncRNA", "CRISPR", "sRNA", "snRNA"),
    "snRNA": ("splicing", "snoRNA"),
    "snoRNA": ("CD-box", "HACA-box", "scaRNA"),
    "Cis-reg": ("IRES", "riboswitch", "thermoregulator", "frameshift_element", "leader"),
}
"""A tree: what may follow each term."""

_ORCID = r"(\d{4}-){3}\d{3}[\dX]"
_REGION = r"\S+/\d+-\d+;"
_LINK = re.compile(r"(\w+):(\S+)")
_ENZYME_NUMBER = re.compile(r"\(?\d+(\.(\d+|-)){1,3}[.,)]{0,2}")


class Form(NamedTuple):
    pattern: str
    demand: str

    def fits(self, text: str) -> bool:
        return re.fullmatch(self.pattern, text, re.ASCII | re.DOTALL) is not None


@dataclass(frozen=True)
class DescRules:
    needed: tuple[str, ...]
    once_only: tuple[str, ...]
    tolerated: tuple[str, ...]
    """Tags that its parser takes, though its programs never write them."""
    forms: Mapping[str, Form]
    cross_references: Mapping[str, Form]
    """What follows each database's name in a DR line."""


_ONE_WORD = Form(r"\S+;", "an identifier without blanks, and ';'")
_REFERENCE_FORMS = {
    "RN": Form(r"\[\d+\]", "a number in brackets, such as [1]"),
    "RM": Form(r"\d+", "a PubMed number"),
}
_TWO_SCORES = Form(r"\S+\s+\S+;", "two scores, for sequence and domain, and ';'")
_ONE_SCORE = Form(r"\S*\d\S*", "one score")
_ONTOLOGY_TERM = Form(r"\d+;\s+.+;", "a number and a term, each followed by ';'")
RFAM_SEARCH = Form(
    r"cmsearch\s+(--cpu\s+\d+\s+)?--verbose\s+--nohmmonly\s+-[TE]\s+\S+\s+-Z\s+\S+\s+(.*\s)?CM\s+SEQDB",
    "cmsearch [--cpu N] --verbose --nohmmonly -T x (or -E x) -Z x, any other options, and CM SEQDB",
)
"""Of all SM lines together."""

_RULES = {
    PFAM: DescRules(
        needed=("ID", "DE", "AU", "SE", "GA", "TC", "NC", "TP"),
        once_only=("ID", "AC", "PI", "DE", "SE", "BM", "SM", "TP", "CL", "SQ"),
        tolerated=("AM", "AL"),
        forms={
            "ID": Form(r"[\w-]{1,30}", "1 to 30 letters, digits, '_' or '-'"),
            "AC": Form(r"PF\d{5}", "PF and five digits, without a version"),
            "DE": Form(r".*\S.*", "some text"),
            "AU": Form(rf"[^,;]+(;({_ORCID})?)?", "one person, as 'Name' or 'Name;ORCID', without a comma"),
            "GA": _TWO_SCORES,
            "TC": _TWO_SCORES,
            "NC": _TWO_SCORES,
            "TP": Form("|".join(PFAM_TYPES), f"one of {', '.join(PFAM_TYPES)}"),
            "CL": Form(r"CL\d{4}", "CL and four digits"),
            "NE": Form(r"PF\d{5};", "a family's accession and ';'"),
            "NL": Form(_REGION, "'accession.version/from-to;'"),
            "SQ": Form(r"\d+", "a whole number"),
            "ED": Form(rf"{_REGION}(\s+{_REGION})?\s*", "'name/a-b;' or 'name/a-b; name/c-d;'"),
            **_REFERENCE_FORMS,
        },
        cross_references={
            "PRINTS": Form(r"PR\d{5};", "PR, five digits and ';'"),
            "PROSITE": Form(r"PDOC\d{5};", "PDOC, five digits and ';'"),
            "PROSITE_PROFILE": Form(r"PS\d{5};", "PS, five digits and ';'"),
            "HOMSTRAD": _ONE_WORD,
            "TC": Form(r"\d+\.\w+\.\d+;", "a number such as 2.A.53, and ';'"),
            "SCOP": Form(r"\S{4};\s+(sf|fa|pr);", "a PDB code, and then 'sf;', 'fa;' or 'pr;'"),
            "URL": _ONE_WORD,
            "MIM": Form(r"\d{6};", "six digits and ';'"),
            "MEROPS": Form(r"\S\d+;", "a letter, digits and ';'"),
            "CAZY": Form(r"(GH|GT|CBM|PL|CE)\d+;", "GH, GT, CBM, PL or CE, digits and ';'"),
            "SMART": Form(r"\w+;", "one word and ';'"),
        },
    ),
    RFAM: DescRules(
        needed=("ID", "DE", "AU", "SE", "SS", "GA", "TC", "NC", "TP", "BM", "CB", "SM", "RN", "WK"),
        once_only=("AC", "ID", "PI", "DE", "SE", "SS", "TP", "TX", "BM", "CB", "CL", "FR", "SN"),
        tolerated=("AM", "AL", "FR", "SN"),
        forms={
            "ID": Form(r".*[\w-].*", "1 to 15 letters, digits, '_' or '-'"),
            "AC": Form(r"RF\d{5}", "RF and five digits"),
            "DE": Form(r".*[^.;\s]", "a text that does not end in '.', ';' or a blank"),
            "AU": Form(rf"(\S+ )+\S{{1,3}}(; ({_ORCID})?)?", "one person, as 'Name AB' or 'Name AB; ORCID'"),
            "GA": _ONE_SCORE,
            "TC": _ONE_SCORE,
            "NC": _ONE_SCORE,
            "BM": Form(r"cmbuild\s+(-\w\s|--\w+\s)*CM SEED", "cmbuild, options without values, and CM SEED"),
            "CB": Form(r"cmcalibrate\s+--mpi CM", "'cmcalibrate --mpi CM'"),
            "CL": Form(r"CL\d{5}", "CL and five digits"),
            "WK": Form(r"\S+", "a Wikipedia title without blanks"),
            **_REFERENCE_FORMS,
        },
        cross_references={
            "SO": _ONTOLOGY_TERM,
            "GO": _ONTOLOGY_TERM,
            **dict.fromkeys(("MIPF", "MIR", "RFAM", "PKBASE", "snornadb", "snoRNABase", "snoopy", "URL"), _ONE_WORD),
        },
    ),
}


def rules_of(database: Database) -> DescRules:
    return _RULES[database]


def is_known_tag(database: Database, tag: str) -> bool:
    return tag in database.tags or tag in rules_of(database).tolerated


def links_in(text: str, name: str) -> list[str]:
    """What follows each 'name:' in a comment."""
    return [target for database, target in _LINK.findall(text) if database == name]


def value_fault(database: Database, tag: str, text: str) -> str:
    """Why check-in would refuse this value; empty if it would not."""
    form = rules_of(database).forms.get(tag)
    if form and not form.fits(text):
        return f"{tag} must be {form.demand}"
    if PLACEHOLDERS.get(tag) == text:
        return f"{tag} still has the template's text"
    if database is PFAM and tag in ("ID", "DE", "CC") and not text.isascii():
        return f"{tag} must be plain ASCII"
    if database is RFAM and "\t" in text:
        return f"{tag} must hold no tab"
    if database is RFAM and tag == "TP":
        return _type_fault(text)
    if tag == "DR":
        return _cross_reference_fault(database, text)
    return _comment_fault(database, text) if tag == "CC" else ""


def _respellings(database: Database, tag: str, text: str) -> Iterator[str]:
    text = text.strip()
    yield text
    yield text.replace("\t", " ")
    if tag in ("GA", "TC", "NC") and (bits := numbers(text)):
        yield " ".join(f"{value:.2f}" for value in bits) + (";" if database is PFAM else "")
    if tag in ("NE", "NL", "DR", "ED"):
        yield f"{text};"
    if tag == "AU":
        yield re.sub(r"\s*;\s*", ";" if database is PFAM else "; ", text)
    if database is RFAM and tag == "DE":
        yield text.rstrip(".; ")
    if database is RFAM and tag == "WK":
        yield "_".join(text.split())


def respelled(database: Database, tag: str, text: str) -> str | None:
    """The same value as check-in accepts it. None if it takes more than blanks and punctuation."""
    return next((each for each in _respellings(database, tag, text) if not value_fault(database, tag, each)), None)


def _type_fault(text: str) -> str:
    above = ""
    for term in text.removesuffix(";").split("; "):
        if above not in RFAM_TYPES:
            return f"TP must end after {above}"
        if term not in RFAM_TYPES[above]:
            place = f"go on after {above}" if above else "begin"
            return f"TP must {place} with one of {', '.join(RFAM_TYPES[above])}"
        above = term
    return ""


def _cross_reference_fault(database: Database, text: str) -> str:
    forms = rules_of(database).cross_references
    name, _, rest = text.partition("; ")
    if name not in forms:
        return f"DR must begin with one of {', '.join(forms)}, and '; '"
    return "" if forms[name].fits(rest.lstrip()) else f"DR {name} must go on with {forms[name].demand}"


def _comment_fault(database: Database, text: str) -> str:
    if database is RFAM and "-!-" in text:
        return "CC must not hold '-!-'"
    if any(len(re.sub(r"\W", "", target)) != 6 for target in links_in(text, "Swiss")):
        return "'Swiss:' in CC must be followed by an accession of six characters"
    if not all(map(_ENZYME_NUMBER.fullmatch, links_in(text, "EC"))):
        return "'EC:' in CC must be followed by a number such as 2.7.1.-"
    return ""
