"""What Pfam and Rfam ask of a family in their release files."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import dataclass

from alnwright.analysis.families.scores import without_version
from alnwright.base.numbers import numbers
from alnwright.checks.context import CheckContext
from alnwright.model.alignment import DESC
from alnwright.model.annotation.databases import PFAM
from alnwright.model.annotation.desc_rules import PFAM_TYPES, RFAM_TYPES
from alnwright.model.annotation.note_tags import ALIGNMENT_TAGS
from alnwright.model.problems import Problem
from alnwright.model.ranges import split_name

_MAY_OVERLAP = ("RF00001", "RF00004", "RF00005", "RF00028", "RF00029", "RF00177")
"""The families for which Rfam's check-in waives the rule."""
_COMPULSORY = ("AC", "ID", "DE", "AU", "SE", "BM", "SM", "GA", "TC", "NC", "TP", "SQ")


@dataclass(frozen=True)
class _Release:
    name: str
    compulsory: tuple[str, ...]
    prefix: str
    types: tuple[str, ...]
    n_thresholds: int


_DATABASES = {
    "pfam": _Release("Pfam", _COMPULSORY, "PF", PFAM_TYPES, 2),
    "rfam": _Release("Rfam", (*_COMPULSORY, "SS"), "RF", RFAM_TYPES[""], 1),
}


def fields(context: CheckContext) -> Iterator[Problem]:
    database = _DATABASES[context.check_profile or ""]
    present = {note.tag for note in context.alignment.notes_of()}
    if context.format.may_lack_notes and not present:
        yield context.warning(
            f"bare rows have no #=GF lines, so the fields that {database.name} needs were not checked"
        )
        return
    for tag in database.compulsory:
        if tag not in present:
            yield context.error(f"{database.name} needs #=GF {tag} ({ALIGNMENT_TAGS[tag].lower()})")


def values(context: CheckContext) -> Iterator[Problem]:
    database = _DATABASES[context.check_profile or ""]
    for _, note in context.notes("AC"):
        if not re.fullmatch(rf"{database.prefix}[0-9]{{5}}(\.[0-9]+)?", note.text):
            yield context.error(f"#=GF AC must be {database.prefix} and five digits, not {note.text!r}", note.id)
    for _, note in context.notes("TP"):
        # Rfam's types are a tree, written from its root: 'Gene; snRNA; splicing;'.
        if note.text.partition(";")[0].strip() not in database.types:
            yield context.error(f"#=GF TP must be one of {', '.join(database.types)}, not {note.text!r}", note.id)
    for _, note in context.notes("GA", "TC", "NC"):
        if len(numbers(note.text)) not in (0, database.n_thresholds):
            wanted = "two numbers, for sequence and domain" if database.n_thresholds == 2 else "one number"
            yield context.error(f"in {database.name} #=GF {note.tag} is {wanted}", note.id)


def thresholds(context: CheckContext) -> Iterator[Problem]:
    for lower_tag, upper_tag in (("NC", "GA"), ("GA", "TC")):
        lower, upper = context.alignment.note(lower_tag), context.alignment.note(upper_tag)
        if (
            lower
            and upper
            and any(low > high for low, high in zip(numbers(lower.text), numbers(upper.text), strict=False))
        ):
            cause = f"{lower_tag} ({lower.text}) is above {upper_tag} ({upper.text}); they must keep NC <= GA <= TC"
            yield context.error(cause, (lower if lower_tag == "NC" else upper).id)


def overlaps(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    regions: dict[tuple[str, int], list[tuple[int, int, int]]] = defaultdict(list)
    is_waived = alignment.note_text("AC", DESC) in _MAY_OVERLAP
    for row, (bare, span) in enumerate(map(split_name, alignment.names)):
        if span:
            sequence = without_version(bare) if context.seed_database is PFAM else bare
            strand = span.step if alignment.alphabet.is_nucleic or context.needs_pairs else 1
            regions[sequence, strand].append((min(span), max(span), row))
    for own in regions.values():
        reach = -1
        reaching = 0
        for low, high, row in sorted(own):
            if low <= reach and alignment.names[row] != alignment.names[reaching]:
                first, second = sorted((row, reaching))
                place = context.where(alignment.row_id(first))
                cause = f"{alignment.names[second]} overlaps {alignment.names[first]} {place}"
                if is_waived:
                    yield context.warning(f"{cause}, which check-in allows in this family", alignment.row_id(second))
                else:
                    yield context.error(cause, alignment.row_id(second))
            if high > reach:
                reach, reaching = high, row
