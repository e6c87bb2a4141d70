"""Checks on tracks of base pairs. cmbuild builds from SS_cons alone, and hmmbuild heeds none of them."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from alnwright.base.progress import paced
from alnwright.checks.cells import first_of
from alnwright.checks.context import CheckContext
from alnwright.checks.easel.models import brackets_nest
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.nesting import TURN_ANGLES, uncrossed
from alnwright.model.annotation.track_kinds import paired_tags
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit.pairing import unpair_lone_brackets
from alnwright.model.edit.primitives import Edit, changed_cells
from alnwright.model.line_matrix import LineKind
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import Cells


def unbalanced(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for line_kind in (LineKind.COLUMN_TRACKS, LineKind.RESIDUE_TRACKS):
        matrix = alignment.matrices[line_kind]
        if not (paired := paired_tags(matrix.labels, context.alphabet)):
            continue
        for index, tag in enumerate(paced(matrix.labels, len(matrix), context.progress)):
            if tag not in paired:
                continue
            unmatched = parse_wuss(matrix.cells[index].tobytes()).unmatched
            if unmatched.any():
                column, words = first_of(matrix.cells[index], unmatched)
                fix = Fix(
                    "Unpair the brackets that fit worst", partial(unpair_lone_brackets, alignment, line_kind, index)
                )
                report = context.cmbuild_refusal if context.is_built_from(line_kind, index) else context.warning
                cause = f"{alignment.describe(line_kind, index)} is unbalanced: {words} has no partner"
                yield report(cause, int(matrix.ids[index]), column, fix)


def nesting(context: CheckContext) -> Iterator[Problem]:
    alignment, tracks = context.alignment, context.alignment.column_tracks
    for index, cells in enumerate(tracks.cells):
        if not context.is_built_from(LineKind.COLUMN_TRACKS, index) or brackets_nest(cells.tobytes()):
            continue
        pairs = parse_wuss(cells.tobytes())
        if pairs.unmatched.any():
            continue
        if pairs.is_old_style:
            cause, title = "SS_cons points its brackets the old way, '>>..<<'", "Turn the brackets round"
            mended = TURN_ANGLES[cells]
        else:
            cause, title = "brackets of SS_cons cross", "Write the crossing pairs with pseudoknot letters"
            mended = uncrossed(cells)
        fix = Fix(title, partial(_overwrite, alignment, index, mended), is_safe=True)
        yield context.cmbuild_refusal(cause, int(tracks.ids[index]), int((mended != cells).argmax()), fix)


def _overwrite(alignment: Alignment, index: int, cells: Cells) -> Edit | None:
    return changed_cells(alignment, LineKind.COLUMN_TRACKS, np.array([index]), 0, cells[np.newaxis])
