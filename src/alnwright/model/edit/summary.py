"""Says in a few words what an operation did."""

from collections.abc import Iterable, Iterator

import numpy as np

from alnwright.base.wording import counted
from alnwright.model.edit.primitives import (
    Edit,
    InsertColumns,
    InsertLines,
    MoveRows,
    Relabel,
    RemoveColumns,
    RemoveLines,
    SetCells,
    SpliceNotes,
)
from alnwright.model.line_matrix import LineKind
from alnwright.model.symbols import Indices

_NOUN_ORDER = ("sequence", "column", "track", "note line")


def summary(edits: Iterable[Edit]) -> str:
    """Such as '2 sequences removed, 1 column removed'. Empty if only flags were set."""
    counts: dict[tuple[str, str], int] = {}
    written: dict[LineKind, list[Indices]] = {}
    added: dict[LineKind, Indices] = {}
    for edit in edits:
        if isinstance(edit, InsertLines):
            added[edit.line_kind] = edit.positions
        if isinstance(edit, SetCells):  # Filling a line that was just added is part of adding it.
            written.setdefault(edit.line_kind, []).append(np.setdiff1d(edit.positions, added.get(edit.line_kind, [])))
        for noun, verb, number in _effects(edit):
            counts[noun, verb] = counts.get((noun, verb), 0) + number
    for line_kind, positions in written.items():
        key = _noun(line_kind), "changed"
        counts[key] = counts.get(key, 0) + len(np.unique(np.concatenate(positions)))
    ranked = sorted(counts.items(), key=lambda entry: _NOUN_ORDER.index(entry[0][0]))
    return ", ".join(f"{counted(number, noun)} {verb}" for (noun, verb), number in ranked if number)


def _noun(line_kind: LineKind) -> str:
    return "sequence" if line_kind is LineKind.SEQUENCES else "track"


def _effects(edit: Edit) -> Iterator[tuple[str, str, int]]:
    match edit:
        case SpliceNotes():
            n_old, n_new = edit.stop - edit.start, len(edit.notes)
            yield "note line", "changed", min(n_old, n_new)
            yield "note line", "added" if n_new > n_old else "removed", abs(n_new - n_old)
        case InsertLines():
            yield _noun(edit.line_kind), "added", len(edit.positions)
        case RemoveLines():
            yield _noun(edit.line_kind), "removed", len(edit.positions)
        case Relabel():
            yield _noun(edit.line_kind), "renamed", len(edit.labels)
        case MoveRows():
            yield "sequence", "in a new place", len(edit.sources)
        case InsertColumns():
            yield "column", "added", len(edit.columns)
        case RemoveColumns():
            yield "column", "removed", len(edit.columns)
