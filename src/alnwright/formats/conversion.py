"""Fits an alignment to another format, and says what does not fit."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np

from alnwright.formats.registry import PIR, Format
from alnwright.model.alignment import Alignment, Note
from alnwright.model.alphabet import Alphabet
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
from alnwright.model.problems import counted
from alnwright.model.ranges import split_name
from alnwright.model.sheet import WHOLE, Part
from alnwright.model.symbols import CHAIN_BREAK, PAD, codes

_PIR_COMMENT_TAGS = {"CC": "C", "RL": "R"}
_HEADER_FIELD_OF_TAG = {"DE": PROTEIN, "OS": SOURCE}
_TYPE_CODES = {Alphabet.PROTEIN: "P1", Alphabet.DNA: "DL", Alphabet.RNA: "RL"}


def unheld(alignment: Alignment, target: Format) -> list[str]:
    """The tracks and notes for which a format has no place."""
    row_tags = (note.tag for owner, notes in alignment.notes.items() if owner != WHOLE for note in notes)
    groups = (
        ("column track", target.column_tracks, alignment.column_tracks.labels),
        ("per-residue track", target.residue_tracks, alignment.residue_tracks.labels),
        ("alignment note", target.notes, (note.tag for note in alignment.notes_of())),
        ("sequence note", target.row_notes, row_tags),
    )
    lost = [(noun, [tag for tag in tags if not held.fullmatch(tag)]) for noun, held, tags in groups]
    return [_dropped(target, noun, tags) for noun, tags in lost if tags]


def fit(alignment: Alignment, origin: Format, target: Format) -> tuple[Alignment, list[str]]:
    """A copy that `target` can be written from, and what it loses or alters. The original is left alone."""
    fitted = replace(alignment, sheets=dict(alignment.sheets), notes=dict(alignment.notes))
    fitted.sheets[Part.SEQUENCES] = alignment.sequences.take(np.arange(alignment.n_rows))
    losses: list[str] = []
    if target is PIR and origin is not PIR:
        losses += _into_pir(fitted)
    elif origin is PIR and target is not PIR:
        losses += _out_of_pir(fitted, target)
    return fitted, unheld(fitted, target) + losses + _fit_names(fitted, target) + _fit_lengths(fitted, target)


def _dropped(target: Format, noun: str, tags: list[str]) -> str:
    return f"{target.title} cannot hold {counted(len(tags), noun)} ({_some(dict.fromkeys(tags))})"


def _some(words: Iterable[str], most: int = 12) -> str:
    listed = list(words)
    return ", ".join(listed[:most]) + (", …" if len(listed) > most else "")


def _into_pir(alignment: Alignment) -> list[str]:
    notes = alignment.notes_of()
    alignment.notes[WHOLE] = [
        note._replace(tag=_PIR_COMMENT_TAGS[note.tag]) for note in notes if note.tag in _PIR_COMMENT_TAGS
    ]
    lost = [note.tag for note in notes if note.tag not in _PIR_COMMENT_TAGS]
    losses = [_dropped(PIR, "alignment note", lost)] if lost else []

    # Rows that came from PIR already follow its rules: their '.' is a ligand and their 'w' is water.
    foreign = np.array([alignment.pir_header(row) is None for row in range(alignment.n_rows)], np.bool_)
    if sum(_add_header(alignment, row) for row in np.flatnonzero(foreign).tolist()):
        losses.append("':' separates the fields of a PIR header, so in names and descriptions there it becomes ';'")
    cells = alignment.sequences.cells
    present = np.zeros(256, np.bool_)
    present[cells[foreign]] = True
    table = np.arange(256, dtype=np.uint8)
    rules = [
        ("._~ \t", "-" * 5, "PIR has one gap symbol, '-', and '.' would be a ligand: all gaps become '-'"),
        ("*>", "XX", "'*' and '>' delimit PIR entries: within a sequence they become 'X'"),
    ]
    if alignment.alphabet is Alphabet.PROTEIN:
        letters = "abcdefghijklmnopqrstuvwxyz"
        rules.append((letters, letters.upper(), "MODELLER takes lower case for other residues: it becomes upper case"))
    for old, new, loss in rules:
        table[codes(old)] = codes(new)
        if present[codes(old)].any():
            losses.append(loss)
    cells[foreign] = table[cells[foreign]]
    return losses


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


def _out_of_pir(alignment: Alignment, target: Format) -> list[str]:
    tags = {letter: tag for tag, letter in _PIR_COMMENT_TAGS.items()}
    alignment.notes[WHOLE] = [note._replace(tag=tags.get(note.tag, "CC")) for note in alignment.notes_of()]
    cells, losses = alignment.sequences.cells, []
    if breaks := int(np.count_nonzero(cells == ord(CHAIN_BREAK))):
        losses.append(f"{target.title} has no chain breaks: {breaks} '/' stay as they are, and HMMER will refuse them")
    if alignment.dot_is_residue and (ligands := int(np.count_nonzero(cells == ord(".")))):
        losses.append(f"{target.title} has no ligand residues: {ligands} '.' stay as they are, and will read as gaps")
    return losses


def _fit_names(alignment: Alignment, target: Format) -> list[str]:
    if target.holds_blanks_in_names:
        return []
    changed = []
    for row, name in enumerate(alignment.names):
        word = "_".join(name.split()) or f"unnamed{row + 1}"
        alignment.names[row] = f"_{word}" if word.startswith(("#", "//")) else word
        if alignment.names[row] != name:
            changed.append(f"{name!r} becomes {alignment.names[row]}")
    return [f"a {target.title} name is one word that does not begin with '#': {_some(changed, 3)}"] if changed else []


def _fit_lengths(alignment: Alignment, target: Format) -> list[str]:
    sequences = alignment.sequences
    if target.holds_unaligned or not alignment.n_rows:
        return []
    short = int(np.count_nonzero(sequences.lengths() < max(1, alignment.n_columns)))
    if alignment.n_columns == 0:
        sequences.cells = np.zeros((alignment.n_rows, 1), np.uint8)
    if not short:
        return []
    sequences.cells[sequences.cells == PAD] = ord("-")
    return [f"{target.title} needs rows of one length: gaps are added to the end of {counted(short, 'short row')}"]
