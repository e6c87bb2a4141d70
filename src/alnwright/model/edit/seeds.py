"""Makes a Pfam SEED of an alignment such as HMMER writes."""

import re

import numpy as np

from alnwright.model.alignment import Alignment
from alnwright.model.edit.columns import delete_columns, empty_columns
from alnwright.model.edit.primitives import SpliceNotes, Steps, changed_cells
from alnwright.model.edit.rows import rename_rows
from alnwright.model.edit.tracks import delete_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.model.ranges import Range, join_name, split_name
from alnwright.model.symbols import GAPS, PAD, translation

_UNIPROT_NAME = re.compile(r"(?:sp|tr)\|([A-Z0-9]+)\|\S*")
_VERSIONED = re.compile(r"[A-Z0-9_]+\.[0-9]+")
_SEQUENCE_VERSION = re.compile(r"\bSV=([0-9]+)")


def pfam_name(alignment: Alignment, row: int) -> str | None:
    """ACCESSION.version/start-end, if the row's name, or its notes, tell all of that."""
    bare, span = split_name(alignment.names[row])
    item = alignment.row_id(row)
    version = _SEQUENCE_VERSION.search(alignment.note_text("DE", item) or "")
    uniprot = _UNIPROT_NAME.fullmatch(bare)
    candidates = [bare, alignment.note_text("AC", item) or ""]
    if version:
        candidates.append(f"{uniprot[1] if uniprot else bare}.{version[1]}")
    accession = next(filter(_VERSIONED.fullmatch, candidates), None)
    return accession and join_name(accession, span or Range(1, len(alignment.residue_columns(row))))


def take_off_markup(alignment: Alignment, keeps_mask: bool = False) -> Steps:
    for line_kind in (LineKind.RESIDUE_TRACKS, LineKind.COLUMN_TRACKS):
        labels = alignment.matrices[line_kind].labels
        is_kept = keeps_mask and line_kind is LineKind.COLUMN_TRACKS
        positions = [position for position, tag in enumerate(labels) if not (is_kept and tag == "RF")]
        if positions:
            yield delete_tracks(line_kind, np.array(positions))
    for owner, notes in list(alignment.notes.items()):
        if notes:
            yield SpliceNotes(owner, 0, len(notes))


def make_seed(alignment: Alignment) -> Steps:
    """Bare rows under Pfam's names, with '.' for every gap and no empty column, as pfbuild would leave them."""
    names = {row: name for row in range(alignment.n_rows) if (name := pfam_name(alignment, row))}
    yield from take_off_markup(alignment)
    yield from rename_rows(alignment, {row: name for row, name in names.items() if name != alignment.names[row]})
    yield from delete_columns(alignment, empty_columns(alignment))
    cells = translation(GAPS + chr(PAD), ".")[alignment.sequences.cells]
    yield changed_cells(alignment, LineKind.SEQUENCES, np.arange(alignment.n_rows), 0, cells)
