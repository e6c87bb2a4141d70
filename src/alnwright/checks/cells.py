"""Checks on the symbols of sequences and tracks."""

from collections.abc import Iterator
from functools import partial

import numpy as np

from alnwright.base.progress import paced
from alnwright.checks.context import CheckContext
from alnwright.model.alignment import STALE, Alignment
from alnwright.model.alphabet import NUCLEOTIDE_LETTERS
from alnwright.model.annotation.track_kinds import paired_tags, track_kind_for
from alnwright.model.annotation.wuss import parse_wuss
from alnwright.model.edit.consensus import recompute
from alnwright.model.edit.filling import usual_gap
from alnwright.model.edit.primitives import Edit, changed_cells
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import IS_LETTER, TRACK_GAP, Cells, Mask, table_of

_IS_BLANK = table_of(" \t")
_IS_ALWAYS_ALLOWED = table_of("\0.-_~*")
_IS_NUCLEOTIDE = table_of(NUCLEOTIDE_LETTERS + NUCLEOTIDE_LETTERS.lower() + "Ii")


def _lines_with(context: CheckContext, matrix: LineMatrix, table: Mask) -> Iterator[int]:
    # Deleting the allowed bytes is several times faster than a NumPy look-up.
    allowed = np.flatnonzero(~table).astype(np.uint8).tobytes()
    for first, cells in matrix.chunks(context.progress):
        if cells.tobytes().translate(None, allowed):
            yield from (first + np.flatnonzero(table[cells].any(axis=1))).tolist()


def _first_of(cells: Cells, found: Mask) -> tuple[int, str]:
    """The first column found, and words for it and the rest."""
    column, more = int(found.argmax()), int(found.sum()) - 1
    code = int(cells[column])
    symbol = "a blank" if _IS_BLANK[code] else repr(chr(code)) if code < 128 else "a character that is not ASCII"
    return column, f"{symbol} in column {column + 1:,}" + (f" (and {more:,} more)" if more else "")


def _replace(alignment: Alignment, line_kind: LineKind, index: int, found: Mask) -> Edit | None:
    gap = usual_gap(alignment) if line_kind is LineKind.SEQUENCES else TRACK_GAP
    cells = np.where(found, np.uint8(gap), alignment.matrices[line_kind].cells[index])
    return changed_cells(alignment, line_kind, np.array([index]), 0, cells[np.newaxis])


def blanks(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for line_kind, matrix in alignment.matrices.items():
        for index in _lines_with(context, matrix, _IS_BLANK):
            found = _IS_BLANK[matrix.cells[index]]
            column, words = _first_of(matrix.cells[index], found)
            fix = Fix("Turn the blanks into gaps", partial(_replace, alignment, line_kind, index, found))
            cause = (
                f"{alignment.describe(line_kind, index)} has {words}; ' ' is not a gap here, and HMMER will refuse it"
            )
            yield context.error(cause, int(matrix.ids[index]), column, fix)


def stray_symbols(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    letters = _IS_NUCLEOTIDE if alignment.alphabet.is_nucleic else IS_LETTER
    is_stray = ~(letters | _IS_ALWAYS_ALLOWED | _IS_BLANK | table_of(context.format.other_symbols))
    for row in _lines_with(context, alignment.sequences, is_stray):
        cells = alignment.sequences.cells[row]
        column, words = _first_of(cells, is_stray[cells])
        outcome = "" if context.format.check_profile else "; hmmbuild will refuse it"
        cause = f"{alignment.names[row]} has {words}, which is not a {alignment.alphabet} residue or a gap{outcome}"
        yield context.warning(cause, alignment.row_id(row), column)


def track_symbols(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for line_kind in (LineKind.COLUMN_TRACKS, LineKind.RESIDUE_TRACKS):
        matrix = alignment.matrices[line_kind]
        kinds = {tag: track_kind_for(tag, alignment.alphabet) for tag in dict.fromkeys(matrix.labels)}
        for kind in dict.fromkeys(kinds.values()):
            for index in _lines_with(context, matrix, ~kind.allowed):
                if kinds[matrix.labels[index]] is kind:
                    column, words = _first_of(matrix.cells[index], ~kind.allowed[matrix.cells[index]])
                    cause = f"{alignment.describe(line_kind, index)} has {words}, which is not a symbol of this track"
                    yield context.warning(f"{cause} ({kind.title.lower()})", int(matrix.ids[index]), column)


def unbalanced_pairs(context: CheckContext) -> Iterator[Problem]:
    alignment = context.alignment
    for line_kind in (LineKind.COLUMN_TRACKS, LineKind.RESIDUE_TRACKS):
        matrix = alignment.matrices[line_kind]
        paired = paired_tags(matrix.labels, alignment.alphabet)
        for index, tag in enumerate(paced(matrix.labels, len(matrix), context.progress) if paired else ()):
            if tag not in paired:
                continue
            unmatched = parse_wuss(matrix.cells[index].tobytes()).unmatched
            if unmatched.any():
                column, words = _first_of(matrix.cells[index], unmatched)
                fix = Fix("Mark those columns unpaired", partial(_replace, alignment, line_kind, index, unmatched))
                # Infernal builds from SS_cons alone.
                report = context.error if tag == "SS_cons" else context.warning
                cause = f"{alignment.describe(line_kind, index)} is unbalanced: {words} has no partner"
                yield report(cause, int(matrix.ids[index]), column, fix)


def stale_tracks(context: CheckContext) -> Iterator[Problem]:
    alignment, tracks = context.alignment, context.alignment.column_tracks
    for index, item in enumerate(tracks.ids.tolist()):
        if (STALE, item) in alignment.flags:
            fix = Fix(f"Recompute {tracks.labels[index]}", partial(recompute, alignment, index))
            yield context.warning(
                f"{tracks.labels[index]} is stale: the rows have changed since it was computed", item, fix=fix
            )
