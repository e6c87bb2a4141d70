"""A tree beside the alignment, linked both ways to its selection."""

from dataclasses import dataclass

import numpy as np
from PySide6.QtCore import Signal
from PySide6.QtWidgets import QCheckBox, QComboBox, QVBoxLayout, QWidget

from alnwright.analysis.curation.orders import organisms
from alnwright.analysis.trees.building import METHODS, TreeOptions, build_tree
from alnwright.drawing.painters.trees import TreePicture
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.panels.tree.organisms import Organism, OrganismLegend, tally_organisms
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.annotation.newick import parse_newick
from alnwright.model.annotation.stored_trees import stored_trees
from alnwright.model.annotation.tree import Node, cut, rerooted
from alnwright.model.annotation.tree_links import Links
from alnwright.model.edit.change import Change
from alnwright.model.edit.note_groups import set_for_rows
from alnwright.viewing.block_diagram import LinkedTree
from alnwright.viewing.theme import motif_colour


@dataclass(eq=False)
class _ListedTree:
    name: str
    root: Node
    links: Links
    text: str = ""
    """For one of the file's own trees, its Newick text."""
    revision: int | None = None
    """For one that was built, that of the sequences then."""


class TreePanel(QWidget):
    """Owns the trees of the current alignment, those of the file and one that was built, and their picture."""

    laid_out = Signal()
    """Another tree is shown, or the same one in another shape."""

    def __init__(self, navigator: GridNavigator) -> None:
        from alnwright.gui.panels.tree.plot import TreePlot  # It loads pyqtgraph.

        super().__init__()
        self._navigator = navigator
        self._document = navigator.document
        self._trees: list[_ListedTree] = []
        self._revealed: set[Node] = set()
        self.node: Node | None = None
        """The smallest subtree that holds the selected rows."""
        self.choice = QComboBox()
        self.plot = TreePlot()
        self.remark = plain_label(wrap=True)
        self.by_organism = QCheckBox("Organisms")
        self.lengths = QCheckBox("Lengths")
        self.cutting = QCheckBox("Subfamilies")
        self.cutting.setToolTip("Cut the tree at a line that you drag")
        self.whole = QCheckBox("Fit")
        self.whole.setToolTip("Show the whole tree at once, though its names may not fit")
        self.legend = OrganismLegend()
        self._node_buttons = button("Reroot", self.reroot), button("Swap", self.swap)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(4, 4, 0, 2)
        layout.addLayout(row_of(self.choice, *self._node_buttons, button("Order Rows", self.order_rows)))
        layout.addLayout(row_of(self.by_organism, self.lengths, self.cutting, self.whole, None))
        scrolled = row_of(self.plot, self.plot.bar)
        scrolled.setSpacing(0)
        layout.addLayout(scrolled, stretch=1)
        layout.addWidget(self.legend)
        layout.addWidget(self.remark)
        for signal in (
            self.by_organism.toggled,
            self.lengths.toggled,
            self.cutting.toggled,
            self.plot.cut_line.sigDragged,
        ):
            signal.connect(self._colour)
        self.choice.activated.connect(self._lay_out)
        self.plot.node_clicked.connect(self._select)
        self.whole.toggled.connect(self.plot.show_whole)
        self.legend.chosen.connect(self._select_organism)
        navigator.cursor_moved.connect(self._mark)
        navigator.cursor_moved.connect(self._reveal_marked)
        self._document.edited.connect(self._follow_edit)
        self._document.view.restyled.connect(self._colour)
        self._document.switched.connect(self._restart)
        self._restart()

    @property
    def _shown(self) -> _ListedTree | None:
        return self._trees[self.choice.currentIndex()] if self._trees else None

    @property
    def root(self) -> Node | None:
        return self._shown.root if self._shown else None

    @property
    def name(self) -> str:
        return self._shown.name if self._shown else ""

    @property
    def has_selected_leaf(self) -> bool:
        """Unlike `node`, this is right even for those who hear of a new selection before the panel does."""
        if self._shown is None:
            return False
        selected = self._document.alignment.sequences.ids[self._navigator.selected_rows]
        return not set(selected.tolist()).isdisjoint(self._shown.links.items.values())

    @property
    def linked(self) -> LinkedTree | None:
        return LinkedTree(self._shown.root, self._shown.links) if self._shown else None

    def build(self, options: TreeOptions) -> None:
        """Raises EditError or Cancelled."""
        alignment = self._document.alignment
        root = run_with_progress(self, "Building the tree…", lambda progress: build_tree(alignment, options, progress))
        name = "NJ" if options.method == "nj" else METHODS["upgma"]
        built = _ListedTree(name, root, Links.of(root, alignment), revision=alignment.revision.sequences)
        self._list([built, *(tree for tree in self._trees if tree.text)], built)
        self.show()

    def labelled_as_rows(self) -> Node | None:
        """The tree, with its leaves under the names that their rows have now."""
        if shown := self._shown:
            alignment = self._document.alignment
            names = dict(zip(alignment.sequences.ids.tolist(), alignment.names, strict=True))
            for leaf, item in shown.links.items.items():
                leaf.label = names.get(item, leaf.label)
        return self.root

    def reroot(self) -> None:
        if (shown := self._shown) and self.node:
            shown.root = rerooted(shown.root, self.node)
            self._lay_out()

    def swap(self) -> None:
        if self.root and self.node:
            fork = self.node if self.node.children else self.root.parents().get(self.node, self.node)
            fork.children.reverse()
            self._lay_out()

    def order_rows(self) -> None:
        """Sorts the view; the file keeps its order."""
        if shown := self._shown:
            self._document.view.sort(shown.links.order(shown.root, self._document.alignment))

    def subfamilies(self) -> list[Node]:
        return cut(self.root, self.plot.cut_line.value()) if self.root and self.cutting.isChecked() else []

    def label_subfamilies(self) -> None:
        self.cutting.setChecked(True)
        if shown := self._shown:
            alignment = self._document.alignment
            groups = enumerate(self.subfamilies(), 1)
            steps = (
                step
                for number, group in groups
                for step in set_for_rows(alignment, shown.links.rows_under(group, alignment), "SF", str(number))
            )
            self._document.apply("Label Subfamilies", steps)

    def _restart(self) -> None:
        self._trees = []
        self._read_stored()

    def _read_stored(self) -> None:
        alignment = self._document.alignment
        current = self._shown
        known = {tree.text: tree for tree in self._trees}
        trees = [tree for tree in self._trees if not tree.text]
        for number, stored in enumerate(stored_trees(alignment), 1):
            try:
                if stored.newick and stored.newick in known:
                    root = known[stored.newick].root
                else:
                    root = parse_newick(stored.newick)
            except ValueError:
                continue  # The Problems panel says why.
            trees.append(_ListedTree(stored.name or f"tree{number}", root, Links.of(root, alignment), stored.newick))
        same_as_current = (tree for tree in trees if current and tree.root is current.root)
        self._list(trees, next(same_as_current, None))

    def _list(self, trees: list[_ListedTree], current: _ListedTree | None) -> None:
        self._trees = trees
        self.choice.clear()
        self.choice.addItems([f"{tree.name} (in the file)" if tree.text else tree.name for tree in trees])
        self.choice.setCurrentIndex(trees.index(current) if current else 0)
        self._lay_out()

    def _follow_edit(self, change: Change) -> None:
        if change & (Change.NOTES | Change.LINES):
            self._read_stored()
        else:
            self._colour()

    def _lay_out(self) -> None:
        root = self.labelled_as_rows()
        picture = TreePicture(root) if root else None
        self.plot.show_picture(picture, self._document.scene.theme)
        if picture and not 0 < self.plot.cut_line.value() < picture.depth:
            self.plot.cut_line.setValue(picture.depth / 3)
        self._colour()
        self._mark()
        self.laid_out.emit()

    def _colour(self) -> None:
        shown = self._shown
        picture = self.plot.picture
        scene = self._document.scene
        if shown is None or picture is None:
            self.legend.show_organisms([])
            self.remark.setText("There is no tree yet: Curate > Tree > Build.")
            return
        groups = self.subfamilies()
        picture.shows_lengths = self.lengths.isChecked()
        picture.colours = {
            node: motif_colour(number, scene.theme) for number, group in enumerate(groups, 1) for node in group.walk()
        }
        found = self._colour_leaves_by_organism(shown, picture) if self.by_organism.isChecked() else []
        self.legend.show_organisms(found)
        remarks = [f"{len(groups)} subfamilies."] if groups else []
        if self.by_organism.isChecked() and not found:
            remarks.append(f"No row has an organism, in a GS {scene.style.organism_tag} line or in its name.")
        if mismatch := shown.links.mismatch(shown.root, scene.alignment):
            remarks.append(f"The tree does not match the rows: {mismatch}.")
        elif shown.revision not in (None, scene.alignment.revision.sequences):
            remarks.append("The alignment has been edited since.")
        self.remark.setText(" ".join(remarks))
        self.remark.setVisible(bool(self.remark.text()))
        self.plot.cut_line.setVisible(bool(groups))
        self.plot.show_picture(picture, scene.theme)

    def _organisms_by_item(self) -> dict[int, str]:
        scene = self._document.scene
        names = organisms(scene.alignment, scene.style.organism_tag)
        return dict(zip(scene.alignment.sequences.ids.tolist(), names, strict=True))

    def _colour_leaves_by_organism(self, shown: _ListedTree, picture: TreePicture) -> list[Organism]:
        by_item = self._organisms_by_item()
        by_leaf = {leaf: by_item.get(item, "") for leaf, item in shown.links.items.items()}
        found = tally_organisms(by_leaf.values(), self._document.scene.style)
        colours = {organism.name: organism.colour for organism in found}
        picture.colours.update({leaf: colours[name] for leaf, name in by_leaf.items() if name})
        return found

    def _select_organism(self, organism: str) -> None:
        self._navigator.select_rows([item for item, name in self._organisms_by_item().items() if name == organism])

    def _reveal_marked(self) -> None:
        """Only when other rows are selected, so that a move along a row does not undo the user's scrolling."""
        picture = self.plot.picture
        if picture and picture.marked != self._revealed:
            self._revealed = picture.marked
            self.plot.reveal(picture.marked)

    def _select(self, node: Node) -> None:
        if shown := self._shown:
            alignment = self._document.alignment
            self._navigator.select_rows(alignment.sequences.ids[shown.links.rows_under(node, alignment)])

    def _mark(self) -> None:
        shown = self._shown
        picture = self.plot.picture
        if shown is None or picture is None or self.isHidden():
            return
        selected = set(self._document.alignment.sequences.ids[self._navigator.selected_rows].tolist())
        picture.marked = set()
        self.node = None
        counts: dict[Node, int] = {}  # Of the selected leaves under each node.
        n_linked = int(np.isin(list(shown.links.items.values()), list(selected)).sum())
        for node in reversed(picture.nodes):
            counts[node] = sum(counts[child] for child in node.children)
            if shown.links.items.get(node) in selected:
                counts[node] += 1
            if counts[node] and picture.marked.issuperset(node.children):
                picture.marked.add(node)
            if self.node is None and 0 < counts[node] == n_linked:
                self.node = node
        for each in self._node_buttons:
            each.setEnabled(self.node is not None)
        self.plot.show_picture(picture, self._document.scene.theme)
