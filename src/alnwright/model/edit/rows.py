"""The one place where rows change. Tracks, notes, tree labels and the SQ count go along."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import some
from alnwright.model.alignment import STALE, Alignment, Flag, Note
from alnwright.model.edit.notes import set_note
from alnwright.model.edit.primitives import (
    Edit,
    InsertLines,
    MoveRows,
    Relabel,
    RemoveLines,
    SetFlags,
    SpliceNotes,
    Steps,
)
from alnwright.model.edit.trees import named_in_trees, rename_leaves
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import Indices

DERIVED_TAGS = ("seq_cons", "PP_cons")


def mark_stale(alignment: Alignment) -> Edit | None:
    """Flag the column tracks that were computed from the rows as they were."""
    tracks = alignment.column_tracks
    derived = {
        Flag(STALE, item) for item, tag in zip(tracks.ids.tolist(), tracks.labels, strict=True) if tag in DERIVED_TAGS
    }
    return SetFlags(raised=frozenset(derived)) if derived - alignment.flags else None


def recount(alignment: Alignment) -> Iterator[Edit | None]:
    for position, note in enumerate(alignment.notes_of()):
        if note.tag == "SQ":
            yield set_note(alignment, WHOLE, position, "SQ", str(alignment.n_rows))


def delete_rows(alignment: Alignment, rows: Indices) -> Steps:
    rows = np.unique(rows)
    if not len(rows):
        return
    if len(rows) == alignment.n_rows:
        raise EditError("That would leave no sequences.")
    if leaves := named_in_trees(alignment, [alignment.names[row] for row in rows.tolist()]):
        yield f"The stored tree still has {some(leaves)}; its entry among the problems has a fix that prunes it."
    owners = alignment.sequences.ids[rows]
    tracks = np.flatnonzero(np.isin(alignment.residue_tracks.owners, owners, kind="table"))
    if len(tracks):
        yield RemoveLines(LineKind.RESIDUE_TRACKS, tracks)
    for owner in owners.tolist():
        if notes := alignment.notes_of(owner):
            yield SpliceNotes(owner, 0, len(notes))
    yield RemoveLines(LineKind.SEQUENCES, rows)
    yield from recount(alignment)
    yield mark_stale(alignment)


def reorder_rows(order: Indices) -> Edit | None:
    """Put the row now at `order[k]` at position k."""
    targets = np.flatnonzero(order != np.arange(len(order)))
    return MoveRows(order[targets], targets) if len(targets) else None


def move_rows(alignment: Alignment, rows: Indices, position: int) -> Edit | None:
    """Gather rows, in their order, so that the first of them stands at `position`."""
    others = np.delete(np.arange(alignment.n_rows), rows)
    return reorder_rows(np.insert(others, min(max(position, 0), len(others)), np.sort(rows)))


def rename_row(alignment: Alignment, row: int, name: str) -> Steps:
    if name == alignment.names[row]:
        return
    if name.split() != [name] or not name.isprintable() or name.startswith(("#", "//", ">")):
        raise EditError("A name is one word, and does not begin with '#', '//' or '>'.")
    if name in alignment.names:
        raise EditError(f"There is already a sequence {name}.")
    yield from rename_rows(alignment, {row: name})


def rename_rows(alignment: Alignment, names: dict[int, str]) -> Steps:
    """GS and GR lines belong to the row and follow by themselves; the labels of the file's trees are changed here."""
    if not names:
        return
    yield from rename_leaves(alignment, names)
    yield Relabel(LineKind.SEQUENCES, names)


def insert_rows(alignment: Alignment, position: int, added: Alignment, names: Sequence[str]) -> Steps:
    """Copy in the rows of an alignment of the same width, with their tracks and notes."""
    ids = {item: alignment.new_id() for item in added.sequences.ids.tolist()}
    rows = LineMatrix(np.array([*ids.values()], np.int64), list(names), added.sequences.owners, added.sequences.cells)
    yield InsertLines(LineKind.SEQUENCES, position + np.arange(len(rows)), rows)
    if tracks := added.residue_tracks:
        track_ids = np.array([alignment.new_id() for _ in tracks.labels])
        owners = np.array([ids[owner] for owner in tracks.owners.tolist()])
        positions = len(alignment.residue_tracks) + np.arange(len(tracks))
        yield InsertLines(
            LineKind.RESIDUE_TRACKS, positions, LineMatrix(track_ids, tracks.labels, owners, tracks.cells)
        )
    for old, new in ids.items():
        if notes := added.notes_of(old):
            yield SpliceNotes(new, 0, 0, tuple(Note(alignment.new_id(), note.tag, note.text) for note in notes))
    yield from recount(alignment)
    yield mark_stale(alignment)


def add_ranges(alignment: Alignment, columns: range | None = None) -> Steps:
    """Add /1-N to each name without a range, unless its row has no residue in `columns`."""
    sequences = alignment.sequences
    lengths = sequences.count(alignment.is_residue)
    if columns is not None:
        window = replace(sequences, cells=sequences.cells[:, columns.start : columns.stop])
        lengths[window.count(alignment.is_residue) == 0] = 0
    names = {
        row: join_name(name, Range(1, length))
        for row, (name, length) in enumerate(zip(alignment.names, lengths.tolist(), strict=True))
        if length and not split_name(name)[1]
    }
    return rename_rows(alignment, names)
