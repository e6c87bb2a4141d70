"""Checks on whole rows and tracks: their lengths, names and ranges."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from alnwright.base.progress import paced
from alnwright.base.wording import counted
from alnwright.checks.context import Subject
from alnwright.formats.layout.blocks import usual
from alnwright.formats.registry import A3M, AFA, PIR
from alnwright.model.edit.filling import fill_out
from alnwright.model.edit.rows import delete_rows
from alnwright.model.line_matrix import Part
from alnwright.model.problems import Fix, Problem
from alnwright.model.ranges import split_name


def presence(subject: Subject) -> Iterator[Problem]:
    if not subject.alignment.n_rows:
        yield subject.warning("the alignment has no sequences")


def lengths(subject: Subject) -> Iterator[Problem]:
    alignment = subject.alignment
    measured = {part: sheet.lengths() for part, sheet in alignment.sheets.items()}
    of_rows = measured[Part.SEQUENCES]
    # A PIR entry of only '*' takes its residues from the structure, so it has no length to compare.
    compared = np.flatnonzero(of_rows) if subject.format is PIR else np.arange(len(of_rows))
    if not len(compared):
        return
    stated = subject.record.layout.stated_width
    width = stated if stated and stated in of_rows else usual(of_rows[compared])
    model = alignment.names[int(np.argmax(of_rows == width))]
    odd_rows = compared[of_rows[compared] != width]
    if len(odd_rows) and subject.format in (AFA, PIR) and subject.profile != "modeller":
        row = int(odd_rows[0])
        others = f" ({len(odd_rows):,} rows differ)" if len(odd_rows) > 1 else ""
        cause = f"{alignment.names[row]} has {of_rows[row]} columns and {model} has {width}{others}"
        fix = Fix(
            "Add gaps to the end of the short rows",
            partial(fill_out, alignment, Part.SEQUENCES, compared, int(of_rows.max())),
        )
        yield subject.warning(f"{cause}: the sequences look unaligned", alignment.row_id(row), fix=fix)
        odd_rows = odd_rows[:0]
    for part, sheet in alignment.sheets.items():
        for index in (odd_rows if part is Part.SEQUENCES else np.flatnonzero(measured[part] != width)).tolist():
            length = int(measured[part][index])
            pad = Fix("Fill it out with gaps", partial(fill_out, alignment, part, np.array([index]), width))
            is_short = not sheet.cells[index, width:].any()
            cause = f"{alignment.describe(part, index)} has {counted(length, 'column')}, but {model} has {width:,}"
            problem = subject.error(cause, int(sheet.ids[index]), fix=pad if is_short else None)
            yield replace(problem, column=int(sheet.cells[index].argmin()) if is_short else min(width, length - 1))


def repeats(subject: Subject) -> Iterator[Problem]:
    alignment = subject.alignment
    for part, sheet in alignment.sheets.items():
        first: dict[tuple[int, str], int] = {}
        keys = zip(sheet.owners.tolist(), sheet.labels, strict=True)
        for index, key in enumerate(paced(keys, len(sheet), subject.progress)):
            if (earlier := first.setdefault(key, index)) == index:
                continue
            item, fix = int(sheet.ids[index]), None
            is_bare = part is Part.SEQUENCES and not alignment.notes_of(item) and not len(alignment.tracks_of(index))
            if is_bare and np.array_equal(sheet.cells[index], sheet.cells[earlier]):
                fix = Fix("Delete this exact copy", partial(delete_rows, alignment, np.array([index])))
            cause = (
                f"{alignment.describe(part, index)} is repeated; first seen {subject.where(int(sheet.ids[earlier]))}"
            )
            # A search tool lists a sequence once for each hit, and nothing in A3M refers to a row by name.
            yield (subject.warning if subject.format is A3M else subject.error)(cause, item, fix=fix)


def ranges(subject: Subject) -> Iterator[Problem]:
    alignment = subject.alignment
    counts = paced(subject.residue_counts.tolist(), alignment.n_rows, subject.progress)
    for row, (name, count) in enumerate(zip(alignment.names, counts, strict=True)):
        span = split_name(name)[1]
        if span and span.length != count:
            cause = f"{name} has {counted(count, 'residue')}, but its range spans {span.length:,}"
            yield subject.warning(cause, alignment.row_id(row))
