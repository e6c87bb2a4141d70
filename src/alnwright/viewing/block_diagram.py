"""What a block diagram shows: which rows in what order, their lengths and E-values, and the tree beside them."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from alnwright.analysis.trees.building import TreeOptions, build_tree
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress, no_progress
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.newick import parse_newick
from alnwright.model.annotation.stored_trees import stored_trees
from alnwright.model.annotation.tree import Node
from alnwright.model.annotation.tree_links import Links
from alnwright.model.symbols import Floats, Indices
from alnwright.motifs.hits import counted_by_mast
from alnwright.viewing.scene import Scene

AXES = {"sequence": "Along the sequence", "alignment": "Along the alignment"}
ORDERS = {"rows": "In the alignment's order", "evalue": "By E-value", "tree": "Beside the tree"}


class LinkedTree(NamedTuple):
    root: Node
    links: Links

    @classmethod
    def of(cls, root: Node, alignment: Alignment) -> "LinkedTree":
        return cls(root, Links.of(root, alignment))


def usual_tree(alignment: Alignment, progress: Progress = no_progress) -> LinkedTree:
    """The file's first that names some row, or else a neighbour-joining one. Raises EditError."""
    for stored in stored_trees(alignment):
        try:
            tree = LinkedTree.of(parse_newick(stored.newick), alignment)
        except ValueError:
            continue  # The checks say why.
        if tree.links.items:
            return tree
    if alignment.is_unaligned:
        raise EditError("A tree needs aligned sequences. Align them first.")
    return LinkedTree.of(build_tree(alignment, TreeOptions(), progress), alignment)


@dataclass(frozen=True, eq=False)
class DiagramOptions:
    axis: str = "sequence"
    order: str = "rows"
    tree: LinkedTree | None = None
    """For the order "tree"; by default, the usual one."""
    rows: Indices | None = None


@dataclass(frozen=True, eq=False)
class BlockDiagram:
    """Its arrays have an entry for each line. The hits are left to the scene, so only those in sight cost anything."""

    items: Indices
    lengths: Indices
    evalues: Floats
    is_along_alignment: bool
    span: int
    """The last position of the axis."""
    motifs: list[int]
    """Those with a shown hit on these rows."""
    tree: Node | None
    """Its leaves are the first lines, and have no labels."""

    @classmethod
    def of(cls, scene: Scene, options: DiagramOptions, progress: Progress = no_progress) -> "BlockDiagram":
        """Raises EditError."""
        alignment = scene.alignment
        overlay = scene.overlay
        if overlay is None:
            raise EditError("There are no hits to draw.")
        rows = scene.arrangement.grid(alignment).rows
        if options.rows is not None:
            rows = rows[np.isin(rows, options.rows)]
        evalues = overlay.evalues(alignment)
        root = None
        if options.order == "evalue":
            rows = rows[np.argsort(evalues[rows], kind="stable")]
        elif options.order == "tree":
            tree = options.tree or usual_tree(alignment, progress)
            root, items = _pruned(tree, set(alignment.sequences.ids[rows].tolist()))
            in_tree = alignment.sequences.indices_of(np.array(items, np.int64))
            rows = np.append(in_tree, rows[~np.isin(rows, in_tree)])
        lengths = alignment.sequences.count(counted_by_mast(alignment), progress)[rows]
        is_along_alignment = options.axis == "alignment"
        span = alignment.n_columns if is_along_alignment else int(lengths.max(initial=0))
        ids = alignment.sequences.ids[rows]
        hits = overlay.shown() if len(rows) == alignment.n_rows else overlay.of_rows(ids)
        motifs = np.flatnonzero(np.bincount(hits["motif"])).tolist()
        return cls(ids, lengths, evalues[rows], is_along_alignment, max(1, span), motifs, root)


def _pruned(tree: LinkedTree, wanted: set[int]) -> tuple[Node | None, list[int]]:
    """A bare copy with one leaf for each wanted row that the tree has, and the ids of those rows in its order."""
    leaves: dict[int, Node] = {}
    for leaf in tree.root.leaves():
        if (item := tree.links.items.get(leaf)) in wanted:
            leaves.setdefault(item, leaf)
    copies = {leaf: Node(length=leaf.length) for leaf in leaves.values()}
    for node in reversed(tree.root.walk()):
        children = [copies[child] for child in node.children if child in copies]
        if len(children) > 1:
            copies[node] = Node(length=node.length, children=children)
        elif children:  # No fork is left here, so the two branches become one.
            only = copies[node] = children[0]
            if only.length is not None:
                only.length += node.length or 0
    return copies.get(tree.root), list(leaves)
