"""Writes cells back into the lines that they came from, for formats whose layout cannot follow any other edit."""

from collections.abc import Iterator

import numpy as np

from alnwright.formats.layout.entries import join_residues
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.model.alignment import Alignment
from alnwright.model.symbols import IS_GAP, Cells


def _outline(alignment: Alignment) -> int:
    matrices = [
        (matrix.ids.tobytes(), *matrix.labels, matrix.lengths().tobytes()) for matrix in alignment.matrices.values()
    ]
    notes = sorted((owner, *notes) for owner, notes in alignment.notes.items() if notes)
    return hash((*matrices, *notes, alignment.column_origins.tobytes()))


def with_outline(record: Record) -> Record:
    record.layout.outline = _outline(record.alignment)
    return record


def _cells_by_item(alignment: Alignment) -> dict[int, Cells]:
    return {
        item: cells
        for matrix in alignment.matrices.values()
        for item, cells in zip(matrix.ids.tolist(), matrix.cells, strict=True)
    }


def fits_in_place(record: Record) -> bool:
    """Whether only cells have changed, and only where a line has room for them."""
    if record.layout.outline is None or record.layout.outline != _outline(record.alignment):
        return False
    cells, lines = _cells_by_item(record.alignment), record.layout.lines
    pieces = lines[lines["kind"] == TextKind.SEQUENCE][["item", "start", "stop"]].tolist()
    covered = sum(np.count_nonzero(~IS_GAP[cells[item][start:stop]]) for item, start, stop in pieces)
    return bool(covered == sum(matrix.count(~IS_GAP).sum() for matrix in record.alignment.matrices.values()))


def write_in_place(record: Record) -> Iterator[bytes]:
    cells = _cells_by_item(record.alignment)
    for kind, item, style, _, start, stop in record.layout.lines.tolist():
        symbols = bytearray(cells[item][start:stop].tobytes() if kind == TextKind.SEQUENCE else b"")
        for place in record.layout.styles[style].blank_gaps:
            symbols[place] = ord(" ") if symbols[place] == ord(".") else symbols[place]
        yield join_residues(bytes(symbols), record.layout.styles[style])
