"""The trees that an alignment keeps in its TN and NH notes."""

from dataclasses import dataclass

from alnwright.model.alignment import Alignment, Note


@dataclass
class StoredTree:
    notes: list[Note]
    """Its TN note, if any, and its NH notes."""

    @property
    def name(self) -> str | None:
        return self.notes[0].text if self.notes[0].tag == "TN" else None

    @property
    def newick(self) -> str:
        return "".join(note.text for note in self.notes if note.tag == "NH")


def stored_trees(alignment: Alignment) -> list[StoredTree]:
    """NH lines join into one tree, up to the next TN or to a line that ends with ';'."""
    trees: list[StoredTree] = []
    for note in alignment.notes_of():
        if note.tag not in ("TN", "NH"):
            continue
        last = trees[-1].notes[-1] if trees else None
        if last is None or note.tag == "TN" or (last.tag == "NH" and last.text.endswith(";")):
            trees.append(StoredTree([]))
        trees[-1].notes.append(note)
    return trees
