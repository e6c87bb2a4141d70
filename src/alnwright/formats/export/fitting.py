"""Fits an alignment to a format and to the choices of an export, and says what does not fit."""

from collections import Counter
from collections.abc import Iterator

import numpy as np

from alnwright.base.wording import counted, some
from alnwright.formats.format import Format
from alnwright.model.alignment import COMMENT_TAG, Alignment
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.symbols import GAPS, PAD, table_of, translation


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
