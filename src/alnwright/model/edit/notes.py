"""Edits of single notes and of PIR headers, checked so that the result can be written and read again."""

from alnwright.base.errors import EditError
from alnwright.model.alignment import Alignment, Note
from alnwright.model.edit.primitives import (
    Batch,
    Edit,
    SpliceNotes,
)
from alnwright.model.pir_header import FIELDS, PIR_TAG, PirHeader


def add_note(alignment: Alignment, owner: int, position: int, tag: str, text: str) -> SpliceNotes:
    return SpliceNotes(owner, position, position, (_note(alignment.new_id(), tag, text),))


def set_note(alignment: Alignment, owner: int, position: int, tag: str, text: str) -> Edit | None:
    old = alignment.notes_of(owner)[position]
    if (tag, text) == (old.tag, old.text):
        return None
    new = _note(old.id, tag, text)
    return None if new == old else SpliceNotes(owner, position, position + 1, (new,))


def delete_notes(owner: int, positions: list[int]) -> Edit:
    return Batch(tuple(SpliceNotes(owner, position, position + 1) for position in sorted(positions, reverse=True)))


def set_pir_header(alignment: Alignment, row: int, header: PirHeader) -> Edit | None:
    if header.description.startswith(">"):
        raise EditError("A PIR header cannot begin with '>', which starts the next entry.")
    owner = alignment.row_id(row)
    position = [note.tag for note in alignment.notes_of(owner)].index(PIR_TAG)
    return set_note(alignment, owner, position, PIR_TAG, str(header))


def set_pir_field(alignment: Alignment, row: int, index: int, value: str) -> Edit | None:
    header = alignment.pir_header(row)
    value = value.strip()
    if header is None or header.fields[index] == value:
        return None
    if ":" in value:
        raise EditError(f"{FIELDS[index].title} cannot hold ':', which separates the fields of a PIR header.")
    return set_pir_header(alignment, row, header.with_field(index, value))


def check_tag(tag: str) -> None:
    if not tag or not tag.isprintable() or tag.split() != [tag]:
        raise EditError("A tag is one word, without blanks.")


def _note(note_id: int, tag: str, text: str) -> Note:
    check_tag(tag)
    return Note(note_id, tag, " ".join(text.replace("\0", "").splitlines()).strip())
