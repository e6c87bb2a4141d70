"""What Easel's parser asks of the text of a Stockholm file as a whole: its encoding, and its blocks."""

from collections.abc import Iterator
from dataclasses import replace
from enum import Enum
from itertools import pairwise

import numpy as np

from alnwright.checks.context import CheckContext
from alnwright.formats.layout.lines import TextKind, TextLine, TextLines
from alnwright.formats.stockholm.reconciling import reconciled_lines
from alnwright.model.alignment import PLAIN_TEXT, REGULAR_BLOCKS, Alignment, Flag
from alnwright.model.edit.primitives import SetFlags
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import Indices

_OWN_PLACE = {"SS_cons", "SA_cons", "PP_cons", "RF", "MM"}, {"SS", "SA", "PP"}
"""The column tracks and the per-residue tracks that it knows. The others may change places among themselves."""
_ABSENT = -1


class _Fault(Enum):
    SPLIT = "a blank line parts {} from the rest of its block"
    CUT = "{} is cut into blocks unlike the other lines"
    ORDER = "at {}, this block does not have the lines of the first in their order"


def _raising(title: str, flag: Flag) -> Fix:
    return Fix(title, lambda: SetFlags(frozenset({flag})), is_safe=True)


def plain_text(context: CheckContext) -> Iterator[Problem]:
    encoding, layout = context.file.encoding, context.record.layout
    if not context.format.is_judged_by_easel or PLAIN_TEXT in context.alignment.flags:
        return
    fix = _raising("Write plain UTF-8, with line feeds", PLAIN_TEXT)
    if context.file.is_first and (encoding.mark or encoding.is_wide):
        what = f"is in {encoding.codec.upper()}" if encoding.is_wide else "begins with a byte-order mark"
        problem = context.error(f"the file {what}, which HMMER and Infernal cannot read", fix=fix)
        yield replace(problem, line=1)
    numbers = [number for number, style in enumerate(layout.styles) if (style.tail or style.lead).endswith(b"\r")]
    if numbers:
        problem = context.error("a line ends with CR alone, which to HMMER and Infernal is no line end", fix=fix)
        yield replace(problem, line=layout.line_at(int(np.isin(layout.lines["style"], numbers).argmax())))


def blocks(context: CheckContext) -> Iterator[Problem]:
    """Each paragraph must have the lines of the first, in their order, and all of one length."""
    alignment = context.alignment
    if not context.format.is_stockholm_text or not alignment.n_rows:
        return
    lines, _ = reconciled_lines(alignment, context.record.layout)
    roles = _roles(alignment)[lines["item"]]
    pieces = np.flatnonzero((roles != _ABSENT) & (lines["stop"] > lines["start"]))
    if not len(pieces):
        return
    fault = _first_fault(lines, pieces, roles[pieces])
    # A line that is too short or too long is reported as that.
    if fault and all(matrix.cells.all() for matrix in alignment.matrices.values()):
        yield _problem(context, TextLine(*lines[fault[0]].tolist()), fault[1])


def _roles(alignment: Alignment) -> Indices:
    """By id, a number that is the same for lines which may stand for each other."""
    roles = np.full(alignment.next_id + 1, _ABSENT, np.int64)
    roles[alignment.sequences.ids] = alignment.sequences.ids
    for matrix, known in zip((alignment.column_tracks, alignment.residue_tracks), _OWN_PLACE, strict=True):
        is_known = np.fromiter(map(known.__contains__, matrix.labels), np.bool_, len(matrix))
        roles[matrix.ids] = np.where(is_known, matrix.ids, alignment.next_id + 1 + matrix.owners)
    return roles


def _first_fault(lines: TextLines, pieces: Indices, roles: Indices) -> tuple[int, _Fault] | None:
    """The position of a line of symbols, and what is wrong there."""
    n_blanks = np.cumsum(lines["kind"] == TextKind.BLANK, dtype=np.int32)[pieces]
    blocks = lines["block"][pieces]
    is_next_block = np.diff(blocks) != 0
    if len(splits := np.flatnonzero((np.diff(n_blanks) != 0) & ~is_next_block)):
        return int(pieces[splits[0] + 1]), _Fault.SPLIT
    cuts = [0, *(np.flatnonzero(is_next_block) + 1).tolist(), len(pieces)]
    widths = (lines["stop"] - lines["start"])[pieces]
    first = roles[: cuts[1]]
    for start, stop in pairwise(cuts):
        is_uneven = widths[start:stop] != widths[start]
        if is_uneven.any():
            return int(pieces[start + is_uneven.argmax()]), _Fault.CUT
        shared = min(len(first), stop - start)
        differs = roles[start : start + shared] != first[:shared]
        if differs.any() or stop - start != len(first):
            place = differs.argmax() if differs.any() else min(shared, stop - start - 1)
            return int(pieces[start + place]), _Fault.ORDER
    return None


def _problem(context: CheckContext, line: TextLine, fault: _Fault) -> Problem:
    place = context.alignment.locate(line.item)
    assert place is not None
    cause = fault.value.format(context.alignment.describe(*place))
    fix = _raising("Write all blocks alike", REGULAR_BLOCKS)
    problem = context.refusal(f"{cause}, which HMMER and Infernal refuse", line.item, line.start, fix)
    return replace(problem, line=problem.line - 1) if fault is _Fault.SPLIT and problem.line else problem
