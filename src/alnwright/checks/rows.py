"""Checks on whole rows and tracks: their lengths, names and ranges."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from alnwright.base.progress import paced
from alnwright.base.wording import counted
from alnwright.checks.context import CheckContext
from alnwright.formats.layout.blocks import usual
from alnwright.model.annotation.databases import PFAM, RFAM
from alnwright.model.edit.filling import fill_out
from alnwright.model.edit.rows import delete_rows
from alnwright.model.line_matrix import LineKind
from alnwright.model.problems import Fix, Problem
from alnwright.model.ranges import split_name


def presence(context: CheckContext) -> Iterator[Problem]:
    if not context.alignment.n_rows:
        yield context.refusal("the alignment has no sequences")


def lengths(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    measured = {line_kind: matrix.lengths() for line_kind, matrix in alignment.matrices.items()}
    of_rows = measured[LineKind.SEQUENCES]
    # A PIR entry of only '*' takes its residues from the structure, so it has no length to compare.
    compared = np.arange(len(of_rows))
    if context.format.has_pir_headers:
        compared = np.flatnonzero((of_rows > 0) & ~np.isin(alignment.sequences.ids, list(context.non_molecules)))
    if not len(compared):
        return
    stated = context.record.layout.stated_width
    width = stated if stated and stated in of_rows else usual(of_rows[compared])
    model = alignment.names[int(np.argmax(of_rows == width))]
    odd_rows = compared[of_rows[compared] != width]
    if len(odd_rows) and context.format.may_be_unaligned and context.seed_database is not PFAM:
        row = int(odd_rows[0])
        others = f" ({len(odd_rows):,} rows differ)" if len(odd_rows) > 1 else ""
        cause = f"{alignment.names[row]} has {of_rows[row]} columns and {model} has {width}{others}"
        fix = Fix(
            "Add gaps to the end of the short rows",
            partial(fill_out, alignment, LineKind.SEQUENCES, compared, int(of_rows.max())),
        )
        yield context.warning(f"{cause}: the sequences look unaligned", alignment.row_id(row), fix=fix)
        odd_rows = odd_rows[:0]
    for line_kind, matrix in alignment.matrices.items():
        odd = odd_rows if line_kind is LineKind.SEQUENCES else np.flatnonzero(measured[line_kind] != width)
        for index in odd.tolist():
            length = int(measured[line_kind][index])
            pad = Fix("Fill it out with gaps", partial(fill_out, alignment, line_kind, np.array([index]), width))
            is_short = not matrix.cells[index, width:].any()
            cause = f"{alignment.describe(line_kind, index)} has {counted(length, 'column')}, but {model} has {width:,}"
            problem = context.error(cause, int(matrix.ids[index]), fix=pad if is_short else None)
            yield replace(problem, column=int(matrix.cells[index].argmin()) if is_short else min(width, length - 1))


def repeats(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for line_kind, matrix in alignment.matrices.items():
        first: dict[tuple[int, str], int] = {}
        keys = zip(matrix.owners.tolist(), matrix.labels, strict=True)
        numbered = enumerate(paced(keys, len(matrix), context.progress))
        earliers = {index: earlier for index, key in numbered if (earlier := first.setdefault(key, index)) != index}
        copies = {index for index, at in earliers.items() if np.array_equal(matrix.cells[index], matrix.cells[at])}
        # Among repeats that differ, as in blocks that have lost their blank lines, a copy may be one by chance.
        is_safe = len(copies) == len(earliers) and not context.format.may_repeat_names
        for index, earlier in earliers.items():
            item = int(matrix.ids[index])
            fix = None
            is_bare = (
                line_kind is LineKind.SEQUENCES and not alignment.notes_of(item) and not len(alignment.tracks_of(index))
            )
            if is_bare and index in copies:
                delete = partial(delete_rows, alignment, np.array([index]))
                fix = Fix("Delete this exact copy", delete, is_safe)
            first_place = context.where(int(matrix.ids[earlier]))
            cause = f"{alignment.describe(line_kind, index)} is repeated; first seen {first_place}"
            report = context.warning if context.format.may_repeat_names else context.error
            yield report(cause, item, fix=fix)


def ranges(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    counts = paced(context.residue_counts.tolist(), alignment.n_rows, context.progress)
    for row, (name, count) in enumerate(zip(alignment.names, counts, strict=True)):
        span = split_name(name)[1]
        if span and span.length != count:
            cause = f"{name} has {counted(count, 'residue')}, but its range spans {span.length:,}"
            if context.seed_database is RFAM:
                cause += "; check-in will find that when it fetches the sequence"
            report = context.error if context.seed_database is PFAM else context.warning
            yield report(cause, alignment.row_id(row))
