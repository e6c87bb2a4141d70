"""The steps of an undo history, and how a recovery copy spells them: a line of JSON, then the bytes of its arrays."""

import json
import math
from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from alnwright.model.alignment import DESC, STALE, Flag, Note
from alnwright.model.edit.primitives import (
    Edit,
    InsertColumns,
    InsertLines,
    MoveRows,
    Relabel,
    RemoveColumns,
    RemoveLines,
    SetCells,
    SetFlags,
    SpliceNotes,
)
from alnwright.model.line_matrix import WHOLE, LineKind, LineMatrix
from alnwright.model.symbols import Indices

_TYPES = {"cells": "u1", "numbers": "<i8"}


@dataclass(eq=False)
class Step:
    """One operation as it was made."""

    index: int
    """Of the alignment within its file."""
    title: str
    edits: tuple[Edit, ...]
    joins: bool = False
    """Whether it is undone together with the step before, as the keys of a typed word are."""


class Renumbering:
    """From the ids that a copy was written with to those of the alignment as it has been read again."""

    def __init__(self, old: Indices, new: Indices, next_id: int) -> None:
        self._ids = {WHOLE: WHOLE, DESC: DESC} | dict(zip(old.tolist(), new.tolist(), strict=True))
        self.next_id = next_id

    def one(self, item: int) -> int:
        if item not in self._ids:
            self._ids[item] = self.next_id
            self.next_id += 1
        return self._ids[item]

    def each(self, items: Indices) -> Indices:
        return np.array([self.one(item) for item in items.tolist()], np.int64)


def step_pieces(step: Step) -> list[bytes | memoryview]:
    arrays: list[bytes | memoryview] = []

    def stored(array: NDArray[Any]) -> list[object]:
        kind = "cells" if array.dtype == np.uint8 else "numbers"
        arrays.append(np.ascontiguousarray(array, _TYPES[kind]).reshape(-1).view(np.uint8).data)
        return [kind, *array.shape]

    def spelled(edit: Edit) -> list[object]:
        match edit:
            case SpliceNotes():
                return ["notes", edit.owner, edit.start, edit.stop, edit.notes]
            case SetCells():
                return ["cells", edit.line_kind, stored(edit.positions), edit.start, stored(edit.cells)]
            case InsertLines(lines=lines):
                numbers = map(stored, (edit.positions, lines.ids, lines.owners))
                return ["insert-lines", edit.line_kind, lines.labels, *numbers, stored(lines.cells)]
            case RemoveLines():
                return ["remove-lines", edit.line_kind, stored(edit.positions)]
            case MoveRows():
                return ["move-rows", stored(edit.sources), stored(edit.targets)]
            case InsertColumns():
                numbers = map(stored, (edit.columns, edit.origins, edit.ids))
                return ["insert-columns", *numbers, *(stored(edit.cells[line_kind]) for line_kind in LineKind)]
            case RemoveColumns():
                return ["remove-columns", stored(edit.columns)]
            case Relabel():
                return ["labels", edit.line_kind, list(edit.labels.items())]
            case SetFlags():
                return ["flags", sorted(edit.raised), sorted(edit.lowered)]
        raise TypeError(f"a recovery copy has no spelling for {type(edit).__name__}")

    fields = {"index": step.index, "title": step.title, "joins": step.joins, "edits": [*map(spelled, step.edits)]}
    return [json.dumps(fields, default=int).encode() + b"\n", *arrays]


def read_step(content: bytes, renumberings: dict[int, Renumbering]) -> Step:
    offset = content.index(b"\n") + 1
    fields = json.loads(content[:offset])
    ids = renumberings[fields["index"]]

    def array(description: list[Any]) -> NDArray[Any]:
        """They are asked for in the order in which they were stored."""
        nonlocal offset
        kind, *shape = description
        found = np.frombuffer(content, _TYPES[kind], math.prod(shape), offset)
        offset += found.nbytes
        return found.reshape(shape).copy()

    def flags(pairs: list[tuple[str, int]]) -> frozenset[Flag]:
        return frozenset(Flag(kind, ids.one(number) if kind == STALE else number) for kind, number in pairs)

    def edit(words: list[Any]) -> Edit:
        match words:
            case ["notes", owner, start, stop, notes]:
                renumbered = tuple(Note(ids.one(item), tag, text) for item, tag, text in notes)
                return SpliceNotes(ids.one(owner), start, stop, renumbered)
            case ["cells", line_kind, positions, start, cells]:
                return SetCells(LineKind(line_kind), array(positions), start, array(cells))
            case ["insert-lines", line_kind, labels, *arrays]:
                positions, items, owners, cells = map(array, arrays)
                return InsertLines(
                    LineKind(line_kind), positions, LineMatrix(ids.each(items), labels, ids.each(owners), cells)
                )
            case ["remove-lines", line_kind, positions]:
                return RemoveLines(LineKind(line_kind), array(positions))
            case ["move-rows", sources, targets]:
                return MoveRows(array(sources), array(targets))
            case ["insert-columns", *arrays]:
                columns, origins, items, *cells = map(array, arrays)
                return InsertColumns(
                    columns, dict(zip(LineKind, cells, strict=True)), origins, -1 - ids.each(-1 - items)
                )
            case ["remove-columns", columns]:
                return RemoveColumns(array(columns))
            case ["labels", line_kind, labels]:
                return Relabel(LineKind(line_kind), dict(labels))
            case ["flags", raised, lowered]:
                return SetFlags(flags(raised), flags(lowered))
        raise ValueError(f"unknown edit {words[0]!r}")

    return Step(fields["index"], fields["title"], tuple(map(edit, fields["edits"])), fields["joins"])
