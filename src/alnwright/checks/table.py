"""The checks behind `alnwright check`, the Problems panel and `file.problems`."""

from collections.abc import Callable, Iterable
from dataclasses import replace
from itertools import islice

from alnwright.checks import cells, families, modeller, notes, rows, templates
from alnwright.checks.context import CheckContext
from alnwright.model.problems import Problem

Check = Callable[[CheckContext], Iterable[Problem]]

MOST_OF_A_KIND = 200
ALWAYS: tuple[Check, ...] = (
    rows.presence,
    rows.lengths,
    rows.repeats,
    rows.ranges,
    cells.stray_symbols,
    cells.track_symbols,
    cells.structures,
    cells.stale_tracks,
    notes.values,
    notes.once_only,
    notes.sequence_count,
    notes.references,
    notes.trees,
    notes.nested_domains,
    notes.weights,
    modeller.stated_lengths,
    templates.broken_elements,
)
PROFILES: dict[str, tuple[Check, ...]] = {
    "pfam": (families.PFAM.fields, families.PFAM.values, families.thresholds, families.overlaps),
    "rfam": (families.RFAM.fields, families.RFAM.values, families.thresholds, families.overlaps),
    "modeller": (modeller.headers, modeller.chain_breaks, templates.against_structures),
}


def check(context: CheckContext) -> list[Problem]:
    """Every problem of one alignment, in the order of its lines."""
    record, check_profile = context.record, context.check_profile
    problems = [modeller.sharpened(problem, context) for problem in record.findings.standing(record.alignment)]
    for each in ALWAYS + (PROFILES[check_profile] if check_profile else ()):
        found = list(islice(each(context), MOST_OF_A_KIND + 1))
        if len(found) > MOST_OF_A_KIND:
            found[-1] = replace(found[-1], cause=f"{found[-1].cause} (further problems of this kind are not listed)")
        problems += [replace(problem, code=each.__qualname__) for problem in found]
    return sorted(problems, key=lambda problem: problem.line or 0)
