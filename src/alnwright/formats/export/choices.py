"""The options of an export, and what they do to an alignment."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import some
from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.cuts import BY_NAMES, Numbering
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.rows import add_ranges, delete_rows, rename_rows
from alnwright.model.edit.seeds import pfam_name
from alnwright.model.line_matrix import LineKind, LineMatrix
from alnwright.model.match_columns import matches_by_case
from alnwright.model.pir_header import PIR_TAG
from alnwright.model.ranges import split_name
from alnwright.model.symbols import GAPS, IS_GAP, TO_LOWER, TO_UPPER, Indices, Mask, translation

MatchRule = Literal["first", "rf", "case"]


@dataclass(frozen=True, eq=False)
class Choices:
    """The options of an export. None leaves a thing as it is."""

    block_width: int | None = None
    gap: str | None = None
    case: Literal["upper", "lower"] | None = None
    ranges: bool | None = None
    """True gives each name the range of the residues that are written; False takes ranges off."""
    rows: Indices | None = None
    columns: range | None = None
    match_columns: MatchRule | None = None
    """For A2M and A3M. Without it they are those of RF, or else as the file had them, or else by case."""
    rows_only: bool = False
    """Whether tracks, notes and comments are left out."""
    only: int | None = None
    """The index of the one alignment that these apply to, if the others are to be written as they are."""

    @property
    def change_content(self) -> bool:
        choices = self.gap, self.case, self.ranges, self.rows, self.columns, self.match_columns
        return self.rows_only or any(choice is not None for choice in choices)


AS_IT_IS = Choices()


def apply_choices(alignment: Alignment, choices: Choices, numbering: Numbering = BY_NAMES) -> Iterator[str]:
    """Change a copy as asked, yielding the remarks that come of it."""
    if choices.rows is not None:
        perform(alignment, delete_rows(alignment, np.delete(np.arange(alignment.n_rows), choices.rows)))
    if choices.ranges:
        # Before the trim, which then moves them.
        yield from perform(alignment, add_ranges(alignment, choices.columns)).remarks
    if choices.columns is not None:
        yield from perform(alignment, keep_columns(alignment, choices.columns, numbering=numbering)).remarks
    if choices.match_columns:
        alignment.chosen_matches = _matches_by(choices.match_columns, alignment)
    if choices.rows_only:
        yield from _remark_on_uniprot_names(alignment)
        _take_off_markup(alignment)
    sequences = alignment.sequences
    if choices.gap:
        gaps = GAPS.replace(".", "") if alignment.dot_is_residue else GAPS
        sequences.cells = translation(gaps, choices.gap)[sequences.cells]
    if choices.case:
        sequences.cells = (TO_UPPER if choices.case == "upper" else TO_LOWER)[sequences.cells]
    if choices.ranges is False:
        yield from _take_off_ranges(alignment)


def _remark_on_uniprot_names(alignment: Alignment) -> Iterator[str]:
    """Their versions are in the descriptions, which are about to go."""
    if alignment.n_rows and (name := pfam_name(alignment, 0)) and alignment.names[0].startswith(("sp|", "tr|")):
        yield f"names stay as they are; for Pfam's, such as {name}, use Family > Make a Pfam Family in the window"


def _take_off_markup(alignment: Alignment) -> None:
    """A PIR header stays, as an entry cannot do without. So do the match columns that RF gave, for A2M and A3M."""
    if alignment.chosen_matches is None:
        alignment.chosen_matches = alignment.marked_columns("RF")
    for line_kind in (LineKind.RESIDUE_TRACKS, LineKind.COLUMN_TRACKS):
        alignment.matrices[line_kind] = LineMatrix.empty(alignment.n_columns)
    headers = {owner: [note for note in notes if note.tag == PIR_TAG] for owner, notes in alignment.notes.items()}
    alignment.notes = {owner: notes for owner, notes in headers.items() if notes}


def _matches_by(rule: MatchRule, alignment: Alignment) -> Mask:
    if rule == "case":
        return matches_by_case(alignment)
    if rule == "first":
        return np.asarray(~IS_GAP[alignment.sequences.cells[:1]].all(axis=0))
    if (marked := alignment.marked_columns("RF")) is None:
        raise EditError("There is no RF track to take the match columns from.")
    return marked


def _take_off_ranges(alignment: Alignment) -> Iterator[str]:
    n_distinct = len(set(alignment.names))
    names = {row: bare for row, (bare, span) in enumerate(map(split_name, alignment.names)) if span}
    yield from perform(alignment, rename_rows(alignment, names)).remarks
    if len(set(alignment.names)) < n_distinct:
        repeated = [name for name, count in Counter(alignment.names).items() if count > 1]
        yield f"without their ranges some rows share a name: {some(repeated)}"
