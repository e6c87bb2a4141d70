"""What the text of a note must look like. The checks and the notes editor share these rules."""

import re
from collections.abc import Callable
from typing import NamedTuple

from alnwright.base.errors import Severity
from alnwright.base.numbers import numbers
from alnwright.model.alignment import COMMENT_TAG
from alnwright.model.annotation.colour_names import colour_named


class Rule(NamedTuple):
    holds: Callable[[str], object]
    demand: str
    severity: Severity = Severity.WARNING
    """An error where HMMER would refuse the file."""


def _is_fraction(text: str) -> bool:
    values = numbers(text)
    return len(values) == 1 and 0 <= values[0] <= 1


def _is_positive(text: str) -> bool:
    values = numbers(text)
    return len(values) == 1 and values[0] > 0


_ONE_WORD = Rule(lambda text: len(text.split()) == 1, "must be one word", Severity.ERROR)
_THRESHOLD = Rule(lambda text: len(numbers(text)) in (1, 2), "must be one or two numbers", Severity.ERROR)
_DATABASE = Rule(re.compile(r"[^;]+;\s*[^;\s].*").fullmatch, "should read 'database; accession;'")

_ALIGNMENT_RULES = {
    "ID": _ONE_WORD,
    "AC": _ONE_WORD,
    "GA": _THRESHOLD,
    "TC": _THRESHOLD,
    "NC": _THRESHOLD,
    "SQ": Rule(re.compile("[0-9]{1,15}").fullmatch, "should be a whole number"),
    "FR": Rule(_is_fraction, "should be a number from 0 to 1"),
    "RN": Rule(re.compile(r"\[[0-9]+\]").fullmatch, "should be a number in brackets, such as [1]"),
    "RM": Rule(re.compile("[0-9]+").fullmatch, "should be a PubMed number"),
    "DR": _DATABASE,
}
_SEQUENCE_RULES = {
    "AC": _ONE_WORD._replace(severity=Severity.WARNING),
    "WT": Rule(_is_positive, "must be a positive number", Severity.ERROR),
    "DR": _DATABASE,
    "LO": Rule(lambda text: colour_named(text) is not None, "should be one of Belvu's colour names, or #rrggbb"),
}
_NOT_EMPTY = Rule(bool, "has no text")


def broken_rule(tag: str, text: str, of_sequence: bool) -> Rule | None:
    rule = (_SEQUENCE_RULES if of_sequence else _ALIGNMENT_RULES).get(tag, _NOT_EMPTY)
    may_be_empty = tag in ("CC", COMMENT_TAG) or len(tag) == 1
    if rule.holds(text) or (rule is _NOT_EMPTY and may_be_empty):
        return None
    # Old Rfam writes this where a family has no noise, and HMMER lets it pass.
    return rule._replace(severity=Severity.WARNING) if (tag, text) == ("NC", "undefined") else rule
