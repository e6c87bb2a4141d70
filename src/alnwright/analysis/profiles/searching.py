"""The domains that a search has found, and which of them an alignment lacks."""

import re
from collections import defaultdict
from collections.abc import Collection, Sequence
from typing import NamedTuple

from alnwright.analysis.profiles.paths import Entry
from alnwright.model.alphabet import COMPLEMENT
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import as_cells, translation


class Domain(NamedTuple):
    entry: Entry
    span: Range
    """Within the entry's symbols."""
    missing: tuple[int, int]
    """The match states that lie before and after it."""


def new_domains(domains: Sequence[Domain], known: Collection[str]) -> list[Entry]:
    """Those whose names are not `known`."""
    names = set(known)
    entries = (subsequence(domain.entry, domain.span) for domain in domains)
    return [entry for entry in entries if entry.name not in names]


def new_seed_domains(domains: Sequence[Domain], known: Collection[str], margin: int) -> list[Entry]:
    """Those that overlap no `known` row, each with up to `margin` more residues where it stops short of the profile."""
    taken: dict[str, list[Range]] = defaultdict(list)
    for bare, span in map(split_name, known):
        if span:
            taken[bare].append(span)
    names = set(known)
    kept = [each for each in domains if each.entry.name not in names and _is_free(each.entry, each.span, taken)]
    for domain in kept:
        bare, span = _numbered(domain.entry, domain.span)
        taken[bare].append(span)
    entries = []
    for entry, span, missing in kept:
        bare, numbered = _numbered(entry, span)
        taken[bare].remove(numbered)
        for side, n_missing in enumerate(missing):
            for _ in range(min(n_missing, margin)):
                wider = Range(span.start, span.end + span.step) if side else Range(span.start - span.step, span.end)
                if min(wider) >= 1 and max(wider) <= len(entry.symbols) and _is_free(entry, wider, taken):
                    span = wider
        taken[bare].append(_numbered(entry, span)[1])
        entries.append(subsequence(entry, span))
    return entries


def _is_free(entry: Entry, span: Range, taken: dict[str, list[Range]]) -> bool:
    bare, own = _numbered(entry, span)
    return not any(each.step == own.step and min(each) <= max(own) and min(own) <= max(each) for each in taken[bare])


def _numbered(entry: Entry, span: Range) -> tuple[str, Range]:
    """The name of the whole sequence, and the stretch in its numbering."""
    bare, whole = split_name(entry.name)
    return bare, Range(whole.number(span.start - 1), whole.number(span.end - 1)) if whole else span


def subsequence(entry: Entry, span: Range) -> Entry:
    symbols = entry.symbols[min(span) - 1 : max(span)]
    if span.step < 0:
        symbols = as_cells(symbols[::-1].tobytes().translate(COMPLEMENT))
        if re.search(rb"[Uu]", entry.symbols.tobytes()):
            symbols = translation("Tt", "Uu")[symbols]
    return Entry(join_name(*_numbered(entry, span)), entry.description, symbols)
