"""Edits of a family's DESC as a whole, and the places of its lines."""

from collections.abc import Iterable, Mapping, Sequence
from difflib import SequenceMatcher

from alnwright.model.alignment import DESC, Alignment, Note
from alnwright.model.annotation.databases import PFAM, Database
from alnwright.model.annotation.desc_rules import PLACEHOLDERS
from alnwright.model.edit.primitives import SpliceNotes, Steps

_PFAM_TEMPLATE = {
    **dict.fromkeys(("GA", "TC", "NC"), "27.00 27.00;"),
    "BM": "hmmbuild -o /dev/null HMM SEED",
    "TP": "Family",
}
_RFAM_TEMPLATE = {
    **dict.fromkeys(("GA", "TC", "NC"), "27.00"),
    "BM": "cmbuild -F CM SEED",
    "CB": "cmcalibrate --mpi CM",
    "TP": "Gene;",
}


def template(database: Database, values: Mapping[str, str]) -> list[tuple[str, str]]:
    """The tags and texts of a new DESC. The pipeline replaces the thresholds, and adds its search."""
    texts = PLACEHOLDERS | (_PFAM_TEMPLATE if database is PFAM else _RFAM_TEMPLATE) | dict(values)
    return [(tag, texts[tag]) for tag in database.tags if tag in texts]


def replace_desc(alignment: Alignment, lines: Iterable[tuple[str, str]]) -> SpliceNotes:
    notes = tuple(Note(alignment.new_id(), tag, text) for tag, text in lines)
    return SpliceNotes(DESC, 0, len(alignment.desc_notes), notes)


def change_desc(alignment: Alignment, lines: Sequence[tuple[str, str]]) -> Steps:
    """Lines that are there already keep their ids."""
    old = [(note.tag, note.text) for note in alignment.desc_notes]
    for kind, start, stop, first, last in reversed(SequenceMatcher(None, old, lines, autojunk=False).get_opcodes()):
        if kind != "equal":
            yield SpliceNotes(DESC, start, stop, tuple(Note(alignment.new_id(), *line) for line in lines[first:last]))


def place_in_desc(alignment: Alignment, tag: str) -> int:
    """Where the database's own programs would write a new line: after the last that comes no later in their order."""
    order = alignment.database.tags if alignment.database else ()
    if tag not in order:
        return len(alignment.desc_notes)
    # The lines of a reference, or of a nested domain, stay together.
    last_of_block = {"RC": "RL", "RN": "RL", "NE": "NL", "DC": "DR"}.get(tag, tag)
    earlier = order[: order.index(last_of_block) + 1]
    own = [position for position, note in enumerate(alignment.desc_notes) if note.tag == last_of_block]
    before = [position for position, note in enumerate(alignment.desc_notes) if note.tag in earlier]
    return max(own or before, default=-1) + 1
