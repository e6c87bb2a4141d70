"""Checks on the content of an alignment."""

from collections.abc import Iterator

import numpy as np

from alnwright.formats.blocks import usual
from alnwright.formats.layout import Record
from alnwright.model.problems import Problem, Severity
from alnwright.model.sheet import Part


def check(record: Record) -> list[Problem]:
    problems = [*record.problems, *_lengths(record), *_repeats(record)]
    return sorted(problems, key=lambda problem: problem.line or 0)


def _lengths(record: Record) -> Iterator[Problem]:
    alignment = record.alignment
    if not alignment.n_rows:
        return
    width = usual(alignment.sequences.lengths())
    for part, sheet in alignment.sheets.items():
        lengths = sheet.lengths()
        for index in np.flatnonzero(lengths != width)[:100].tolist():
            item = int(sheet.ids[index])
            cause = f"{alignment.describe(part, index)} has {lengths[index]} columns; the other rows have {width}"
            yield Problem(Severity.ERROR, cause, record.layout.line_number(item), item)


def _repeats(record: Record) -> Iterator[Problem]:
    alignment, line_number = record.alignment, record.layout.line_number
    for part in Part:
        sheet = alignment.sheets[part]
        first: dict[tuple[int, str], int] = {}
        for index, (item, owner) in enumerate(zip(sheet.ids.tolist(), sheet.owners.tolist(), strict=True)):
            if (earlier := first.setdefault((owner, sheet.labels[index]), item)) != item:
                cause = f"{alignment.describe(part, index)} is repeated; first seen on line {line_number(earlier)}"
                yield Problem(Severity.ERROR, cause, line_number(item), item)
