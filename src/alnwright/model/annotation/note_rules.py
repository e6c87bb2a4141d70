"""What the text of a note must look like. The checks and the notes editor share these rules."""

import re
from collections.abc import Callable
from typing import NamedTuple

from alnwright.base.numbers import numbers
from alnwright.model.alignment import COMMENT_TAG
from alnwright.model.annotation.colour_names import colour_named


class Rule(NamedTuple):
    holds: Callable[[str], object]
    demand: str
    is_refused: Callable[[str], bool] = lambda text: False
    """Whether HMMER stops at this text, as it does not at every one that breaks the rule."""


def _is_not_one_word(text: str) -> bool:
    return len(text.split()) != 1


def _passes_for_number(word: str) -> bool:
    """HMMER overlooks other characters, such as the ';' of old Pfam."""
    return any(map(str.isdigit, word)) and bool(re.fullmatch(r"\.?e?", re.sub("[^.e]", "", word.lower())))


def _is_no_threshold(text: str) -> bool:
    return not text or not all(map(_passes_for_number, text.split()[:2]))


def _is_no_noise_threshold(text: str) -> bool:
    """Old Rfam writes 'undefined' where a family has no noise."""
    return _is_no_threshold(re.sub(r"\Aundefined(?!\S)", "0", text))


def _is_no_weight(text: str) -> bool:
    return _is_not_one_word(text) or not _passes_for_number(text) or numbers(text) == [-1]


def _is_fraction(text: str) -> bool:
    values = numbers(text)
    return len(values) == 1 and 0 <= values[0] <= 1


def _is_positive(text: str) -> bool:
    values = numbers(text)
    return len(values) == 1 and values[0] > 0


_ONE_WORD = Rule(lambda text: len(text.split()) == 1, "must be one word", _is_not_one_word)
_THRESHOLD = Rule(lambda text: len(numbers(text)) in (1, 2), "should be one or two numbers", _is_no_threshold)
_DATABASE = Rule(re.compile(r"[^;]+;\s*[^;\s].*").fullmatch, "should read 'database; accession;'")

_ALIGNMENT_RULES = {
    "ID": _ONE_WORD,
    "AC": _ONE_WORD,
    "GA": _THRESHOLD,
    "TC": _THRESHOLD,
    "NC": _THRESHOLD._replace(is_refused=_is_no_noise_threshold),
    "SQ": Rule(re.compile("[0-9]{1,15}").fullmatch, "should be a whole number"),
    "FR": Rule(_is_fraction, "should be a number from 0 to 1"),
    "RN": Rule(re.compile(r"\[[0-9]+\]").fullmatch, "should be a number in brackets, such as [1]"),
    "RM": Rule(re.compile("[0-9]+").fullmatch, "should be a PubMed number"),
    "DR": _DATABASE,
}
_SEQUENCE_RULES = {
    "AC": _ONE_WORD,
    "WT": Rule(_is_positive, "should be a positive number", _is_no_weight),
    "DR": _DATABASE,
    "LO": Rule(lambda text: colour_named(text) is not None, "should be one of Belvu's colour names, or #rrggbb"),
}
_NOT_EMPTY = Rule(bool, "has no text")


def broken_rule(tag: str, text: str, of_sequence: bool) -> Rule | None:
    rule = (_SEQUENCE_RULES if of_sequence else _ALIGNMENT_RULES).get(tag, _NOT_EMPTY)
    may_be_empty = tag in ("CC", COMMENT_TAG) or len(tag) == 1
    holds = rule.holds(text) or (rule is _NOT_EMPTY and may_be_empty)
    return None if holds and not rule.is_refused(text) else rule
