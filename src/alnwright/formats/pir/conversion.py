"""What changes when an alignment enters or leaves PIR."""

import string
from collections.abc import Iterator

import numpy as np

from alnwright.model.alignment import Alignment, Note
from alnwright.model.alphabet import Alphabet
from alnwright.model.line_matrix import WHOLE
from alnwright.model.pir_header import (
    ATOM_FILE,
    FIELDS,
    FIRST_RESIDUE,
    KIND,
    LAST_RESIDUE,
    PIR_TAG,
    PROTEIN,
    SOURCE,
    PirHeader,
)
from alnwright.model.ranges import split_name
from alnwright.model.symbols import CHAIN_BREAK, table_of, translation

_COMMENT_LETTERS = {"CC": "C", "RL": "R"}
_HEADER_FIELD_OF_TAG = {"DE": PROTEIN, "OS": SOURCE}
_TYPE_CODES = {Alphabet.PROTEIN: "P1", Alphabet.DNA: "DL", Alphabet.RNA: "RL"}


def into_pir(alignment: Alignment) -> Iterator[str]:
    alignment.notes[WHOLE] = [
        note._replace(tag=_COMMENT_LETTERS.get(note.tag, note.tag)) for note in alignment.notes_of()
    ]
    # Rows that came from PIR already follow its rules: their '.' is a ligand and their 'w' is water.
    foreign = np.array([alignment.pir_header(row) is None for row in range(alignment.n_rows)], np.bool_)
    if sum(_add_header(alignment, row) for row in np.flatnonzero(foreign).tolist()):
        yield "':' separates the fields of a PIR header, so in names and descriptions there it becomes ';'"
    rules = [
        ("._~ \t", "-", "PIR has one gap symbol, '-', and '.' would be a ligand: all gaps become '-'"),
        ("*>;", "X", "'*', '>' and ';' have other meanings in PIR: within a sequence they become 'X'"),
    ]
    if alignment.alphabet is Alphabet.PROTEIN:
        loss = "MODELLER takes lower case for other kinds of residue: it becomes upper case"
        rules.append((string.ascii_lowercase, string.ascii_uppercase, loss))
    cells = alignment.sequences.cells[foreign]
    for old, new, loss in rules:
        if table_of(old)[cells].any():
            cells = translation(old, new)[cells]
            yield loss
    alignment.sequences.cells[foreign] = cells


def _add_header(alignment: Alignment, row: int) -> bool:
    """Make a header from the row's name and notes. True when a colon had to be replaced."""
    owner = alignment.row_id(row)
    bare, span = split_name(alignment.names[row])
    fields = [""] * len(FIELDS)
    fields[KIND], fields[ATOM_FILE] = "sequence", bare
    if span and span.step > 0:
        fields[FIRST_RESIDUE], fields[LAST_RESIDUE] = str(span.start), str(span.end)
    others = []
    for note in alignment.notes_of(owner):
        if note.tag in _HEADER_FIELD_OF_TAG:
            index = _HEADER_FIELD_OF_TAG[note.tag]
            fields[index] = f"{fields[index]} {note.text}".strip()
        else:
            others.append(note)
    header = PirHeader(_TYPE_CODES[alignment.alphabet], ":".join(field.replace(":", ";") for field in fields))
    alignment.notes[owner] = [Note(alignment.new_id(), PIR_TAG, str(header)), *others]
    return any(":" in field for field in fields)


def out_of_pir(alignment: Alignment) -> Iterator[str]:
    tags = {letter: tag for tag, letter in _COMMENT_LETTERS.items()}
    alignment.notes[WHOLE] = [
        note._replace(tag=tags.get(note.tag, "CC")) if len(note.tag) == 1 else note for note in alignment.notes_of()
    ]
    cells = alignment.sequences.cells
    if breaks := int(np.count_nonzero(cells == ord(CHAIN_BREAK))):
        yield f"only PIR has chain breaks: {breaks} '/' stay as they are, and HMMER will refuse them"
    if alignment.dot_is_residue and (ligands := int(np.count_nonzero(cells == ord(".")))):
        yield f"only PIR has ligand residues: {ligands} '.' will be read as gaps"
