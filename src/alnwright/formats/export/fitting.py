"""Fits an alignment to a format and to the choices of an export, and says what does not fit."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from alnwright.base.wording import counted, some
from alnwright.formats.format import Format
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.edit.columns import keep_columns
from alnwright.model.edit.primitives import Steps, perform
from alnwright.model.edit.rows import delete_rows, rename_rows
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import GAPS, PAD, TO_LOWER, TO_UPPER, Indices, table_of, translation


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
    only: int | None = None
    """The index of the one alignment that these apply to, if the others are to be written as they are."""

    @property
    def change_content(self) -> bool:
        return any(choice is not None for choice in (self.gap, self.case, self.ranges, self.rows, self.columns))


def apply_choices(alignment: Alignment, choices: Choices) -> Iterator[str]:
    """Change a copy as asked, yielding the remarks that come of it."""
    if choices.rows is not None:
        perform(alignment, delete_rows(alignment, np.delete(np.arange(alignment.n_rows), choices.rows)))
    if choices.ranges:
        # Before the trim, which then moves them.
        yield from perform(alignment, add_ranges(alignment, choices.columns)).remarks
    if choices.columns is not None:
        yield from perform(alignment, keep_columns(alignment, choices.columns)).remarks
    sequences = alignment.sequences
    if choices.gap:
        sequences.cells = translation(GAPS.replace(".", "") if alignment.dot_is_residue else GAPS, choices.gap)[
            sequences.cells
        ]
    if choices.case:
        sequences.cells = (TO_UPPER if choices.case == "upper" else TO_LOWER)[sequences.cells]
    if choices.ranges is False:
        yield from _take_off_ranges(alignment)


def add_ranges(alignment: Alignment, columns: range | None = None) -> Steps:
    """Add /1-N to each name without a range, unless its row has no residue in `columns`."""
    sequences = alignment.sequences
    lengths = sequences.count(alignment.is_residue)
    if columns is not None:
        part = replace(sequences, cells=sequences.cells[:, columns.start : columns.stop])
        lengths[part.count(alignment.is_residue) == 0] = 0
    names = {
        row: join_name(name, Range(1, length))
        for row, (name, length) in enumerate(zip(alignment.names, lengths.tolist(), strict=True))
        if length and not split_name(name)[1]
    }
    return rename_rows(alignment, names)


def _take_off_ranges(alignment: Alignment) -> Iterator[str]:
    n_distinct = len(set(alignment.names))
    names = {row: bare for row, (bare, span) in enumerate(map(split_name, alignment.names)) if span}
    yield from perform(alignment, rename_rows(alignment, names)).remarks
    if len(set(alignment.names)) < n_distinct:
        repeated = [name for name, count in Counter(alignment.names).items() if count > 1]
        yield f"without their ranges some rows share a name: {some(repeated)}"


def unheld(alignment: Alignment, target: Format, native: bool = False) -> Iterator[str]:
    """The tracks and notes for which a format has no place. A `native` file's writer keeps its comments."""
    row_tags = (note.tag for owner, notes in alignment.notes.items() if owner != WHOLE for note in notes)
    tags_of_notes = [note.tag for note in alignment.notes_of() if not (native and note.tag == COMMENT_TAG)]
    groups = (
        ("column track", target.column_tracks, alignment.column_tracks.labels),
        ("per-residue track", target.residue_tracks, alignment.residue_tracks.labels),
        ("alignment note", target.notes, tags_of_notes),
        ("sequence note", target.row_notes, row_tags),
    )
    for noun, held, tags in groups:
        if lost := {tag: count for tag, count in Counter(tags).items() if not held.fullmatch(tag)}:
            listed = some(("comments" if tag == COMMENT_TAG else tag for tag in lost), 12)
            yield f"{target.title} cannot hold {counted(sum(lost.values()), noun)} ({listed})"


def unheld_digest(alignment: Alignment, target: Format) -> int:
    """Of the content of what `unheld` lists."""
    notes = [
        note
        for owner, own in alignment.notes.items()
        for note in own
        if not (target.notes if owner == WHOLE else target.row_notes).fullmatch(note.tag)
    ]
    tracks = [
        (int(matrix.ids[index]), tag, hash(matrix.text(index)))
        for matrix, held in (
            (alignment.column_tracks, target.column_tracks),
            (alignment.residue_tracks, target.residue_tracks),
        )
        for index, tag in enumerate(matrix.labels)
        if not held.fullmatch(tag)
    ]
    return hash((*notes, *tracks))


def fit(alignment: Alignment, origin: Format, target: Format) -> list[str]:
    """Change a copy so that `target` can be written from it. Returns what is lost or altered."""
    altered = [*origin.leave(alignment), *_fit_lengths(alignment, target), *target.enter(alignment)]
    losses = [*unheld(alignment, target), *altered, *_fit_gaps(alignment, target), *_fit_names(alignment, target)]
    alignment.notes[WHOLE] = [note for note in alignment.notes_of() if target.notes.fullmatch(note.tag)]
    tracks = alignment.column_tracks
    is_held = [bool(target.column_tracks.fullmatch(tag)) or tag == "RF" for tag in tracks.labels]
    # RF stays, as the writers of A2M and A3M choose match columns by it; no writer puts out a tag that it cannot hold.
    alignment.matrices[LineKind.COLUMN_TRACKS] = tracks.take(np.flatnonzero(is_held))
    return losses


def _fit_gaps(alignment: Alignment, target: Format) -> Iterator[str]:
    foreign = "".join(symbol for symbol in GAPS if symbol not in target.gaps)
    if target.gaps and alignment.sequences.count(table_of(foreign)).any():
        alignment.sequences.cells = translation(foreign, target.gaps[0])[alignment.sequences.cells]
        yield f"gap symbols that {target.title} does not use become {target.gaps[0]!r}"


def _fit_names(alignment: Alignment, target: Format) -> Iterator[str]:
    changed = []
    for row, name in enumerate(() if target.holds_blanks_in_names else alignment.names):
        word = "_".join(name.split()) or f"unnamed{row + 1}"
        alignment.names[row] = f"_{word}" if word.startswith(("#", "//", ">")) else word
        if alignment.names[row] != name:
            changed.append(f"{name!r} becomes {alignment.names[row]}")
    if changed:
        yield f"a {target.title} name is one word that does not begin with '#': {some(changed)}"


def _fit_lengths(alignment: Alignment, target: Format) -> Iterator[str]:
    sequences = alignment.sequences
    if target.holds_unaligned or not alignment.n_rows:
        return
    if alignment.n_columns == 0:
        sequences.cells = np.zeros((alignment.n_rows, 1), np.uint8)
    if short := int(np.count_nonzero(sequences.lengths() < alignment.n_columns)):
        sequences.cells[sequences.cells == PAD] = ord("-")
        yield f"{target.title} needs rows of one length: gaps are added to the end of {counted(short, 'short row')}"
