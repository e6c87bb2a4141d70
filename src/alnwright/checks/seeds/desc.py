"""Checks on DESC. They go by the text that would be written, as an odd line may have been typed right since."""

import re
from collections.abc import Iterator
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from alnwright.base.errors import Severity
from alnwright.base.numbers import numbers
from alnwright.checks.context import CheckContext
from alnwright.formats.family.desc import joined_line, line_bytes, split_line
from alnwright.model.alignment import DESC, PLAIN_DESC, Alignment
from alnwright.model.annotation.databases import RAW_TAG, RFAM, Database
from alnwright.model.annotation.desc_rules import RFAM_SEARCH, is_known_tag, links_in, respelled, rules_of, value_fault
from alnwright.model.annotation.note_tags import DESC_TAGS
from alnwright.model.edit.note_groups import width_of, wrap
from alnwright.model.edit.notes import add_note, delete_notes, set_note
from alnwright.model.edit.primitives import SetFlags, Steps
from alnwright.model.problems import Fix, Problem

_MAY_FOLLOW = {
    "RC": ("RC", "RN"),
    "RN": ("RM",),
    "RM": ("RT",),
    "RT": ("RT", "RA"),
    "RA": ("RA", "RL"),
    "NE": ("NL",),
}
_MUST_FOLLOW = {"RM": ("RN",), "RT": ("RM", "RT"), "RA": ("RT", "RA"), "RL": ("RA", "RL"), "NL": ("NE",)}
_CITATION = re.compile(r"\[([0-9]{1,4}(?:[,-][0-9]{1,4})*)\]")
_HIDES_CITATION = re.compile(r"[\w-]|^$", re.ASCII)
_LONGEST_RFAM_ID = 15


class DescLine(NamedTuple):
    position: int
    item: int
    tag: str
    """For a line that is spaced wrongly, what was meant."""
    text: str
    is_sound: bool
    """Whether it is a tag, three blanks and a text."""


def has_desc(context: CheckContext) -> bool:
    family = context.family
    return family is not None and (family.text is not None or bool(context.alignment.desc_notes))


def desc_lines(context: CheckContext, *tags: str) -> list[DescLine]:
    """All, or those with these tags."""
    lines = []
    for position, note in enumerate(context.alignment.desc_notes):
        tag, text = split_line(joined_line(note.tag, note.text))
        is_sound = tag != RAW_TAG
        if not is_sound:
            tag, text = [*text.split(None, 1), "", ""][:2]
        lines.append(DescLine(position, note.id, tag, text, is_sound))
    return [line for line in lines if line.tag in tags] if tags else lines


def _database(context: CheckContext) -> Database:
    assert context.seed_database is not None
    return context.seed_database


def desc_problem(
    context: CheckContext,
    cause: str,
    line: DescLine | None = None,
    fix: Fix | None = None,
    severity: Severity = Severity.ERROR,
) -> Problem:
    family = context.family
    assert family is not None
    number = family.lines.get(line.item) if line else None
    return Problem(severity, cause, number, line.item if line else None, path=family.desc_path, fix=fix)


_warning = partial(desc_problem, severity=Severity.WARNING)


def _rewriting(title: str, alignment: Alignment, line: DescLine, text: str, is_safe: bool = True) -> Fix:
    return Fix(title, partial(set_note, alignment, DESC, line.position, line.tag, text), is_safe)


def _deleting(line: DescLine, is_safe: bool) -> Fix:
    return Fix("Delete the line", partial(delete_notes, DESC, [line.position]), is_safe)


def syntax(context: CheckContext) -> Iterator[Problem]:
    alignment, database = context.alignment, _database(context)
    assert context.family is not None
    layout = context.family.layout_for(alignment)
    lines = desc_lines(context)
    if lines and (layout.mark or layout.newline != b"\n"):
        fault = "begins with a byte-order mark" if layout.mark else "has CR in its line ends"
        fix = Fix("Write plain text with LF", partial(SetFlags, frozenset({PLAIN_DESC})), is_safe=True)
        yield desc_problem(context, f"DESC {fault}, which {database.name} refuses", lines[0], fix)
    for line in lines:
        if line.tag in ("", "//") or (not line.is_sound and not line.text and is_known_tag(database, line.tag)):
            kind = f"{line.tag!r} with nothing after it" if line.tag else "an empty line"
            yield desc_problem(context, f"DESC may not have {kind}", line, _deleting(line, is_safe=not line.text))
        elif line.tag[:2] in ("AM", "AL"):
            continue
        elif not is_known_tag(database, line.tag) and line.tag != "SQ":
            yield desc_problem(context, f"{line.tag[:20]!r} is not a tag of {database.name}'s DESC", line)
        elif not line.is_sound:
            fix = _rewriting("Put three blanks after the tag", alignment, line, line.text)
            yield desc_problem(context, f"{line.tag} must begin its line, and have three blanks after it", line, fix)
        elif line.text.endswith("\r"):
            fix = _rewriting("End the line with LF", alignment, line, line.text.strip())
            yield desc_problem(context, f"the line ends with CR, which {database.name} refuses", line, fix)


def _wrapped(alignment: Alignment, line: DescLine, texts: list[str]) -> Steps:
    yield set_note(alignment, DESC, line.position, line.tag, texts[0])
    for offset, text in enumerate(texts[1:], 1):
        yield add_note(alignment, DESC, line.position + offset, line.tag, text)


def _shorter_lines(alignment: Alignment, database: Database, line: DescLine) -> list[str]:
    """Empty if it cannot be wrapped."""
    width = width_of(alignment, DESC, "CC" if database is RFAM and line.tag == "SM" else line.tag)
    texts = wrap(line.text.split(), width) if width else [line.text.strip()]
    fits = all(len(line_bytes(line.tag, text)) <= database.longest_line for text in texts)
    return texts if fits else []


def lengths(context: CheckContext) -> Iterator[Problem]:
    alignment, database = context.alignment, _database(context)
    for line, note in zip(desc_lines(context), alignment.desc_notes, strict=True):
        size = len(line_bytes(note.tag, note.text))
        if size > database.longest_line:
            texts = _shorter_lines(alignment, database, line) if is_known_tag(database, line.tag) else []
            fix = Fix("Wrap the line", partial(_wrapped, alignment, line, texts), is_safe=True) if texts else None
            cause = f"the line has {size} bytes, and {database.name} allows {database.longest_line}"
            yield desc_problem(context, cause, line, fix)


def fields(context: CheckContext) -> Iterator[Problem]:
    database = _database(context)
    rules = rules_of(database)
    lines = desc_lines(context)
    firsts: dict[str, DescLine] = {}
    for line in lines:
        first = firsts.setdefault(line.tag, line)
        if first is not line and line.tag in rules.once_only:
            fix = _deleting(line, is_safe=True) if line.text == first.text else None
            yield desc_problem(context, f"DESC may have only one {line.tag} line", line, fix)
        if database is RFAM and line.tag == "SQ":
            yield desc_problem(context, "Rfam's DESC may have no SQ line", line, _deleting(line, is_safe=True))
    for tag in rules.needed:
        if tag not in firsts:
            yield desc_problem(context, f"DESC lacks {tag} ({DESC_TAGS[tag].lower()})")
    if database is RFAM:
        cited = {line.text.partition(";")[0] for line in lines if line.tag == "DR"}
        if "SO" not in cited:
            yield desc_problem(context, "DESC lacks a DR line for SO, the Sequence Ontology")
        if "GO" not in cited:
            yield _warning(context, "DESC has no DR line for GO, the Gene Ontology")


def values(context: CheckContext) -> Iterator[Problem]:
    alignment, database = context.alignment, _database(context)
    for line in desc_lines(context):
        text = line.text.removesuffix("\r")
        if fault := value_fault(database, line.tag, text):
            mended = respelled(database, line.tag, line.text)
            fix = _rewriting(f"Write {mended!r}", alignment, line, mended) if mended else None
            yield desc_problem(context, fault if line.tag == "CC" else f"{fault}; it is {text[:80]!r}", line, fix)
        elif database is RFAM and line.tag == "ID" and not re.fullmatch(rf"[\w-]{{1,{_LONGEST_RFAM_ID}}}", text):
            yield _warning(context, f"ID should be 1 to {_LONGEST_RFAM_ID} letters, digits, '_' or '-'", line)
        elif line.tag == "CC" and not all(re.match(r"PF[0-9]{5}", target) for target in links_in(text, "Pfam")):
            yield _warning(context, "'Pfam:' in CC should be followed by PF and five digits", line)
    searches = desc_lines(context, "SM")
    if database is RFAM and searches and not RFAM_SEARCH.fits(" ".join(line.text for line in searches)):
        yield desc_problem(context, f"SM must read {RFAM_SEARCH.demand}", searches[0])


def thresholds(context: CheckContext) -> Iterator[Problem]:
    """Check-in lets these pass."""
    lines = {line.tag: line for line in desc_lines(context, "GA", "TC", "NC")}
    for line in lines.values():
        if not numbers(line.text) and not value_fault(_database(context), line.tag, line.text):
            yield _warning(context, f"{line.tag} is not in bits: {line.text[:40]!r}", line)
    for lower, upper in (("NC", "GA"), ("GA", "TC")):
        if lower in lines and upper in lines:
            pairs = zip(numbers(lines[lower].text), numbers(lines[upper].text), strict=False)
            if any(low > high for low, high in pairs):
                yield _warning(context, f"{lower} is above {upper}; they should keep NC <= GA <= TC", lines[lower])


def order(context: CheckContext) -> Iterator[Problem]:
    lines = [line for line in desc_lines(context) if line.tag]
    for before, line in pairwise([None, *lines, None]):
        tag, tag_before = line.tag if line else "", before.tag if before else ""
        if tag_before in _MAY_FOLLOW and tag not in _MAY_FOLLOW[tag_before]:
            yield desc_problem(context, f"{tag_before} must be followed by {_MAY_FOLLOW[tag_before][-1]}", before)
        elif tag in _MUST_FOLLOW and tag_before not in _MUST_FOLLOW[tag]:
            yield desc_problem(context, f"{tag} must come after {_MUST_FOLLOW[tag][0]}", line)
        elif tag_before == "DC" and tag not in ("DC", "DR"):
            report = _warning if line else desc_problem
            yield report(context, "DC is a comment on the DR line after it, and there is none", before)


def _cited_numbers(citation: str) -> Iterator[int]:
    for part in citation.split(","):
        ends = [int(number) for number in part.split("-")]
        yield from range(ends[0], ends[-1] + 1)


def citations(context: CheckContext) -> Iterator[Problem]:
    references = {line.text.strip(): line for line in desc_lines(context, "RN")}
    comments = desc_lines(context, "CC")
    seen = set()
    for line in comments:
        # Pfam joins the lines with blanks.
        text = f"{'' if line is comments[0] else ' '}{line.text}{'' if line is comments[-1] else ' '}"
        for found in _CITATION.finditer(text):
            neighbours = text[: found.start()][-1:], text[found.end() :][:1]
            is_overlooked = any(_HIDES_CITATION.match(each) for each in neighbours)
            cited = [f"[{number}]" for number in _cited_numbers(found[1])]
            if not is_overlooked:
                seen.update(cited)
            if missing := [each for each in cited if each not in references]:
                report = _warning if is_overlooked else desc_problem
                yield report(context, f"CC cites {missing[0]}, which has no RN line", line)
    for number, line in references.items():
        if number not in seen:
            yield _warning(context, f"reference {number} is not cited in CC", line)
