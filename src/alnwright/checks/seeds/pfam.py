"""What Pfam's check-in asks of SEED."""

from collections.abc import Iterator
from dataclasses import replace
from functools import partial

import numpy as np

from alnwright.base.wording import counted
from alnwright.checks.cells import with_gaps_at
from alnwright.checks.context import CheckContext
from alnwright.checks.seeds.desc import desc_lines, desc_problem, has_desc
from alnwright.formats.family.mul_rules import Breach, MulFault
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.stockholm.mask import MASK_TAG
from alnwright.model.alignment import BARE_LAYOUT, PLAIN_TEXT
from alnwright.model.edit.primitives import SetFlags, Steps
from alnwright.model.edit.rows import rename_row
from alnwright.model.edit.seeds import pfam_name, take_off_markup
from alnwright.model.edit.tracks import set_track
from alnwright.model.line_matrix import LineKind
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import Indices, table_of

_MOST_END_GAPS = 15
_MOST_MEAN_END_GAPS = 0.5
_AS_PFAM_WRITES = SetFlags(frozenset({BARE_LAYOUT, PLAIN_TEXT}))


def _faults(context: CheckContext, *breaches: Breach) -> list[MulFault]:
    if not context.format.is_stockholm_text:
        return []
    return [fault for fault in context.mul_faults if fault.breach in breaches]


def _row_of(context: CheckContext, fault: MulFault) -> int | None:
    names = context.alignment.names
    return names.index(fault.name) if fault.name in names else None


def _problem(context: CheckContext, fault: MulFault, fix: Fix | None = None) -> Problem:
    row = _row_of(context, fault)
    if row is None:
        return replace(context.error(fault.cause, fix=fix), line=fault.line)
    return context.error(fault.cause, context.alignment.row_id(row), fix=fix)


def _laying_out(context: CheckContext) -> Fix | None:
    alignment = context.alignment
    if not all(matrix.cells.all() for matrix in alignment.matrices.values()):
        return None
    if context.format.is_judged_by_easel and not alignment.is_bare:
        return _stripping(context)
    loses_text = bool(context.record.layout.texts(TextKind.COMMENT, TextKind.STRAY))
    return Fix("Write the rows as Pfam does", lambda: _AS_PFAM_WRITES, is_safe=not loses_text)


def _stripping(context: CheckContext) -> Fix:
    keeps_mask = bool(desc_lines(context, "NL")) or not context.format.is_judged_by_easel

    def steps() -> Steps:
        yield from take_off_markup(context.alignment, keeps_mask)
        yield _AS_PFAM_WRITES

    return Fix("Delete all markup, and keep the rows", steps)


def lines(context: CheckContext) -> Iterator[Problem]:
    """Lines that are refused for one reason are one problem, since one fix mends them all."""
    if context.file.compression:
        yield context.error("Pfam's programs read no compressed SEED")
    if not context.format.is_stockholm_text:
        yield context.error(f"a Pfam SEED is bare rows, and this is {context.format.title}; save it as Pfam mul")
    by_reason: dict[object, list[MulFault]] = {}
    for fault in _faults(context, Breach.MARKUP, Breach.OTHER_LINE, Breach.MARGIN, Breach.LINE_END):
        by_reason.setdefault(fault.breach if fault.breach is Breach.MARGIN else fault.cause, []).append(fault)
    for first, *others in by_reason.values():
        needs_stripping = first.breach is Breach.MARKUP and not context.alignment.is_bare
        if others:
            first = first._replace(cause=f"{first.cause} (and {counted(len(others), 'more line')})")
        yield _problem(context, first, _stripping(context) if needs_stripping else _laying_out(context))


def names(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for fault in _faults(context, Breach.NAME):
        row = _row_of(context, fault)
        name = None if row is None else pfam_name(alignment, row)
        fix = None
        if row is not None and name not in (None, fault.name):
            fix = Fix(f"Rename it {name}", partial(rename_row, alignment, row, name))
        yield _problem(context, fault, fix)


def symbols(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for fault in _faults(context, Breach.SYMBOL):
        row = _row_of(context, fault)
        fix = None
        if row is not None and (found := table_of("_~")[alignment.sequences.cells[row]]).any():
            mend = partial(with_gaps_at, alignment, LineKind.SEQUENCES, row, found, ord("."))
            fix = Fix("Write its gaps as '.'", mend, is_safe=True)
        yield _problem(context, fault, fix)


def _end_gaps(context: CheckContext) -> dict[str, Indices]:
    """pfbuild turns every '-' into '.', so both count."""
    alignment = context.alignment
    leading, trailing = [np.zeros(0, np.int64)], [np.zeros(0, np.int64)]
    for _, cells in alignment.sequences.chunks(context.progress):
        is_taken = np.pad(~alignment.is_gap[cells], ((0, 0), (0, 1)), constant_values=True)
        leading.append(is_taken.argmax(axis=1))
        trailing.append(np.roll(is_taken[:, ::-1], -1, axis=1).argmax(axis=1))
    return {"begins": np.concatenate(leading), "ends": np.concatenate(trailing)}


def fragments(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for verb, counts in _end_gaps(context).items():
        for row in np.flatnonzero(counts > _MOST_END_GAPS).tolist():
            cause = f"{alignment.names[row]} {verb} with {counts[row]} gaps; over {_MOST_END_GAPS} make it a fragment"
            yield context.error(cause, alignment.row_id(row), 0 if verb == "begins" else alignment.n_columns - 1)


def ragged_ends(context: CheckContext) -> Iterator[Problem]:
    for verb, counts in _end_gaps(context).items():
        if len(counts) and counts.mean() > _MOST_MEAN_END_GAPS:
            cause = f"the ends are ragged: a row {verb} with {counts.mean():.2f} gaps on average"
            yield context.warning(f"{cause}, and Pfam's limit is {_MOST_MEAN_END_GAPS}")


def mask(context: CheckContext) -> Iterator[Problem]:
    alignment, tracks = context.alignment, context.alignment.column_tracks
    nested = desc_lines(context, "NE", "NL")
    if MASK_TAG in tracks.labels and not nested:
        item = int(tracks.ids[tracks.labels.index(MASK_TAG)])
        fix = Fix("Delete the mask", partial(set_track, alignment, MASK_TAG, None))
        report = context.error if has_desc(context) else context.warning
        yield report("Pfam allows an RF mask only if DESC names a nested domain, with NE and NL", item, fix=fix)
    elif MASK_TAG not in tracks.labels and nested:
        yield desc_problem(context, "DESC names a nested domain, so SEED needs a '#=RF' mask", nested[0])
