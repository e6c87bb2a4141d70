"""Notes as a person thinks of them: a paragraph of CC lines is one item, and so is a reference."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

from alnwright.base.errors import EditError
from alnwright.model.alignment import DESC, Alignment, Note
from alnwright.model.annotation.databases import DESC_MARGIN
from alnwright.model.annotation.desc_rules import respelled
from alnwright.model.edit.notes import add_note, delete_notes, set_note
from alnwright.model.edit.primitives import SpliceNotes, Steps
from alnwright.model.line_matrix import WHOLE
from alnwright.model.symbols import Indices

REFERENCE_TAGS = ("RN", "RM", "RT", "RA", "RL", "RC")
WRAPPED_TAGS = ("CC", "DC", "RT", "RA", "RC")
TEXT_WIDTH = 70
"""With '#=GF CC   ' before it, a line is within Pfam's 80 columns."""


class NoteGroup(NamedTuple):
    start: int
    notes: list[Note]

    @property
    def tag(self) -> str:
        """In DESC a reference may begin with its comment."""
        is_reference = self.notes[0].tag == "RC" and any(note.tag == "RN" for note in self.notes)
        return "RN" if is_reference else self.notes[0].tag

    @property
    def positions(self) -> range:
        return range(self.start, self.start + len(self.notes))

    def text(self, tag: str | None = None) -> str:
        return " ".join(note.text for note in self.notes if note.tag == (tag or self.tag))


def note_groups(alignment: Alignment, owner: int) -> list[NoteGroup]:
    groups: list[NoteGroup] = []
    for position, note in enumerate(alignment.notes_of(owner)):
        last = groups[-1] if groups and owner in (WHOLE, DESC) else None
        is_prose = last and note.tag == last.tag and note.tag in WRAPPED_TAGS and note.text and last.notes[-1].text
        # In DESC a comment stands before its reference, and not within the one above.
        members = REFERENCE_TAGS[1:-1] if owner == DESC else REFERENCE_TAGS[1:]
        follows_comment = last and owner == DESC and (last.tag, note.tag) == ("RC", "RN")
        if last and (is_prose or follows_comment or (last.tag == "RN" and note.tag in members)):
            last.notes.append(note)
        else:
            groups.append(NoteGroup(position, [note]))
    return groups


def width_of(alignment: Alignment, owner: int, tag: str) -> int | None:
    """That to which a note's text is wrapped. None if it is not prose."""
    if owner == DESC and alignment.database and tag in (*WRAPPED_TAGS, "RL", "**"):
        return alignment.database.wrapped_line - DESC_MARGIN
    return TEXT_WIDTH if owner == WHOLE and tag in WRAPPED_TAGS else None


def wrap(words: list[str], width: int) -> list[str]:
    """By bytes, as the databases count. No word is broken."""
    lines: list[str] = []
    for word in words:
        if lines and len(f"{lines[-1]} {word}".encode(errors="replace")) <= width:
            lines[-1] += f" {word}"
        else:
            lines.append(word)
    return lines


def rewrapped(lines: list[str], text: str, width: int = TEXT_WIDTH) -> list[str]:
    """Lines that hold `text`. Those at either end whose words are unchanged stay as they are."""
    words = text.split()
    head: list[str] = []
    tail: list[str] = []
    lines = [line for line in lines if line.split()]
    while lines and words[: len(lines[0].split())] == lines[0].split():
        words = words[len(lines[0].split()) :]
        head.append(lines.pop(0))
    while lines and words[-len(lines[-1].split()) :] == lines[-1].split():
        words = words[: -len(lines[-1].split())]
        tail.insert(0, lines.pop())
    if words and not lines and (head or tail):
        # Words added between two lines join one of them, and do not stand on a line of their own.
        words = head.pop().split() + words if head else words + tail.pop(0).split()
    return head + wrap(words, width) + tail


def set_lines(alignment: Alignment, owner: int, positions: list[int], place: int, tag: str, text: str) -> Steps:
    """Make the notes at `positions` hold `text`, wrapped if it is prose. Without any, it is added at `place`."""
    old = [alignment.notes_of(owner)[position].text for position in positions]
    if owner == DESC and alignment.database:
        text = respelled(alignment.database, tag, text) or text
    if text.split() == " ".join(old).split() and len(old) > 1:
        return
    width = width_of(alignment, owner, tag)
    wrapped = rewrapped(old, text, width) if width else []
    new = wrapped or [text]
    n_same = 0
    while n_same < min(len(old), len(new)) - 1 and old[-1 - n_same] == new[-1 - n_same]:
        n_same += 1
    changing = positions[: len(positions) - n_same]
    new = new[: len(new) - n_same]
    for position, line in zip(changing, new, strict=False):
        yield set_note(alignment, owner, position, tag, line)
    if surplus := changing[len(new) :]:
        yield delete_notes(owner, surplus)
    if changing:
        place = changing[-1] + 1
    for offset, line in enumerate(new[len(changing) :]):
        yield add_note(alignment, owner, place + offset, tag, line)


def next_reference_number(alignment: Alignment, owner: int = WHOLE) -> str:
    used = {note.text for note in alignment.notes_of(owner) if note.tag == "RN"}
    candidates = (f"[{number}]" for number in range(len(used) + 1, 2 * len(used) + 2))
    return next(text for text in candidates if text not in used)


def set_reference(
    alignment: Alignment, start: int, texts: Mapping[str, str], is_new: bool, owner: int = WHOLE
) -> Steps:
    """Give the reference at `start` these texts by tag; an empty one removes its lines."""
    if not texts["RN"].strip():
        raise EditError("A reference needs a number, such as [1].")
    if is_new:
        yield add_note(alignment, owner, start, "RN", texts["RN"])
    for rank, tag in enumerate(REFERENCE_TAGS):
        group = next(group for group in note_groups(alignment, owner) if group.start == start)
        placed = list(zip(group.positions, group.notes, strict=True))
        own = [position for position, note in placed if note.tag == tag]
        if texts[tag].strip():
            place = max((position for position, note in placed if note.tag in REFERENCE_TAGS[:rank]), default=start) + 1
            yield from set_lines(
                alignment, owner, own, start if (owner, tag) == (DESC, "RC") else place, tag, texts[tag]
            )
        elif own and group.text(tag).strip():
            yield delete_notes(owner, own)


def move_group(alignment: Alignment, owner: int, group: NoteGroup, past: NoteGroup) -> Steps:
    """Move a group to the other side of its neighbour. It takes new ids, as a line keeps its place by its id."""
    yield SpliceNotes(owner, group.start, group.positions.stop)
    place = past.start if past.start < group.start else group.start + len(past.notes)
    yield SpliceNotes(owner, place, place, tuple(note._replace(id=alignment.new_id()) for note in group.notes))


def set_for_rows(alignment: Alignment, rows: Indices, tag: str, text: str) -> Steps:
    """Leave each row with one note of this tag; with none if `text` is empty."""
    for owner in alignment.sequences.ids[rows].tolist():
        own = [position for position, note in enumerate(alignment.notes_of(owner)) if note.tag == tag]
        surplus = own
        if text.strip():
            yield from set_lines(alignment, owner, own[:1], len(alignment.notes_of(owner)), tag, text)
            surplus = own[1:]
        if surplus:
            yield delete_notes(owner, surplus)


def set_tagged(alignment: Alignment, owner: int, tag: str, text: str | Sequence[str] | None) -> Steps:
    """Make the notes with this tag hold one text, wrapped if it is prose, or one line for each of several, or none."""
    notes = alignment.notes_of(owner)
    positions = [position for position, note in enumerate(notes) if note.tag == tag]
    # Pfam and Rfam end their notes with SQ.
    place = len(notes) - 1 if notes and notes[-1].tag == "SQ" else len(notes)
    if isinstance(text, str):
        yield from set_lines(alignment, owner, positions, place, tag, text)
        return
    lines = list(text or ())
    for position, line in zip(positions, lines, strict=False):
        yield set_note(alignment, owner, position, tag, line)
    if surplus := positions[len(lines) :]:
        yield delete_notes(owner, surplus)
    if positions:
        place = positions[-1] + 1
    for offset, line in enumerate(lines[len(positions) :]):
        yield add_note(alignment, owner, place + offset, tag, line)
