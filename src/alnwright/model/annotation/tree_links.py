"""A tree against the rows of an alignment, and storing it among the notes."""

import re
from collections import defaultdict
from typing import NamedTuple

import numpy as np

from alnwright.base.wording import counted
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.newick import newick
from alnwright.model.annotation.stored_trees import stored_trees
from alnwright.model.annotation.tree import Node
from alnwright.model.edit.notes import add_note, delete_notes
from alnwright.model.edit.primitives import Steps
from alnwright.model.line_matrix import WHOLE
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices, with_rest

_LINE = re.compile(r".{1,70}(?:(?<=,)|$)|.+?(?:,|$)")
"""Lines end after a comma, so that no name is split."""


class Links(NamedTuple):
    items: dict[Node, int]
    """For each leaf that names a row, the row's id."""

    @classmethod
    def of(cls, root: Node, alignment: Alignment) -> "Links":
        """By full name, or by the bare name if only one row has it."""
        rows: dict[str, list[int]] = defaultdict(list)
        bare_rows: dict[str, list[int]] = defaultdict(list)
        for item, name in reversed(list(zip(alignment.sequences.ids.tolist(), alignment.names, strict=True))):
            rows[name].append(item)
            bare_rows[split_name(name)[0]].append(item)
        items = {}
        for leaf in root.leaves():
            if own := rows.get(leaf.label):
                items[leaf] = own.pop()
            elif len(bare_rows.get(leaf.label, [])) == 1:
                items[leaf] = bare_rows[leaf.label][0]
        return cls(items)

    def rows_under(self, node: Node, alignment: Alignment) -> Indices:
        """In the tree's order."""
        items = dict.fromkeys(self.items[leaf] for leaf in node.leaves() if leaf in self.items)
        rows = alignment.sequences.indices_of(np.array(list(items), np.int64))
        return rows[rows >= 0]

    def order(self, root: Node, alignment: Alignment) -> Indices:
        """All rows; those that the tree lacks come last."""
        return with_rest(self.rows_under(root, alignment), alignment.n_rows)

    def mismatch(self, root: Node, alignment: Alignment) -> str:
        """Nothing if the tree's leaves are the rows."""
        n_linked = len(self.rows_under(root, alignment))
        faults = {
            "of its leaves name no row": len(root.leaves()) - n_linked,
            "of the rows are not in it": alignment.n_rows - n_linked,
        }
        return ", and ".join(f"{number:,} {fault}" for fault, number in faults.items() if number)


def store_tree(alignment: Alignment, root: Node, name: str) -> Steps:
    """Replace the stored tree of this name, or add one. A tree that had no name is given one, as several need them."""
    name = "_".join(name.split()) or "tree"
    existing = stored_trees(alignment)

    def position(item: int) -> int:
        return [note.id for note in alignment.notes_of()].index(item)

    for number, tree in enumerate(existing, 1):
        if tree.name is None:
            given_name = f"old{number}" if name == f"tree{number}" else f"tree{number}"
            yield add_note(alignment, WHOLE, position(tree.notes[0].id), "TN", given_name)
    namesake = next((tree for tree in existing if tree.name == name), None)
    old = [position(note.id) for note in namesake.notes] if namesake else []
    notes = alignment.notes_of()
    if old:
        place = old[0]
        yield delete_notes(WHOLE, old)
    elif notes and notes[-1].tag == "SQ":
        place = len(notes) - 1
    else:
        place = len(notes)
    new = [("TN", name), *(("NH", line) for line in _LINE.findall(newick(root)))]
    for offset, (tag, text) in enumerate(new):
        yield add_note(alignment, WHOLE, place + offset, tag, text)
    yield f"{'Replaced' if old else 'Stored'} the tree {name}, of {counted(len(root.leaves()), 'sequence')}."
