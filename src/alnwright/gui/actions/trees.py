"""Curate > Tree."""

from PySide6.QtWidgets import QCheckBox, QFileDialog

from alnwright.analysis.trees.building import METHODS, TreeOptions
from alnwright.analysis.trees.distances import CORRECTIONS
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.figures import export_tree
from alnwright.gui.actions.rules import has_pairs_of_rows
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box, line_edit
from alnwright.model.annotation.newick import newick
from alnwright.model.annotation.tree_links import store_tree


def _has_tree(context: Context) -> bool:
    return context.tab.shows_tree and context.tab.tree.root is not None


def _has_node(context: Context) -> bool:
    return _has_tree(context) and context.tab.tree.has_selected_leaf


def _build(context: Context) -> None:
    dialog = FormDialog(context.parent, "Build a Tree", "Build")
    method = choice_box({title: name for name, title in METHODS.items()})
    distance = choice_box(
        {title: name for name, title in CORRECTIONS.items()}, "raw" if context.alignment.alphabet.is_nucleic else None
    )
    samples = NumberField(0, 10_000)
    seed = NumberField(0, 2_000_000_000, value=1)
    gaps = QCheckBox("A gap counts as a mismatch")
    for label, field in (
        ("&Method:", method),
        ("&Distance:", distance),
        ("&Bootstrap samples:", samples),
        ("&Seed:", seed),
        ("", gaps),
    ):
        dialog.form.addRow(label, field)

    def chosen() -> TreeOptions:
        return TreeOptions(
            method=method.currentData(),
            correction=distance.currentData(),
            penalise_gaps=gaps.isChecked(),
            n_samples=samples.whole,
            seed=seed.whole,
        )

    if options := dialog.run(chosen):
        context.tab.tree.build(options)


def _toggle(context: Context) -> None:
    """Shows the file's own tree if it has one, and else builds one."""
    is_shown = context.tab.shows_tree
    panel = context.tab.tree
    panel.setVisible(not is_shown)
    if not is_shown and panel.root is None:
        panel.build(TreeOptions())


def _store(context: Context) -> None:
    panel = context.tab.tree
    dialog = FormDialog(context.parent, "Store the Tree in the File", "Store")
    name = line_edit(panel.name)
    dialog.form.addRow("&Name:", name)
    if root := panel.labelled_as_rows():
        dialog.run(lambda: context.document.apply("Store Tree", store_tree(context.alignment, root, name.text())))


def _export(context: Context) -> None:
    suggestion = context.suggested_path(".nwk")
    root = context.tab.tree.labelled_as_rows()
    if not root:
        return
    path, _ = QFileDialog.getSaveFileName(context.parent, "Export Newick", str(suggestion))
    if path:
        write_side_file(context.parent, path, newick(root) + "\n")


MENU = Menu(
    "&Tree",
    [
        Action(
            "tree.show",
            "&Show Tree",
            "The file's own tree, or else a neighbour-joining one",
            _toggle,
            keys=("F7",),
            icon="tree",
            enabled=has_pairs_of_rows,
            checked=lambda context: context.tab.shows_tree,
        ),
        Action(
            "tree.build",
            "&Build…",
            "Choose the method, the distance and the bootstrap",
            _build,
            enabled=has_pairs_of_rows,
        ),
        None,
        Action(
            "tree.reroot",
            "&Reroot",
            "Put the root on the branch above the selected sequences",
            lambda context: context.tab.tree.reroot(),
            enabled=_has_node,
        ),
        Action(
            "tree.swap",
            "S&wap",
            "Turn over the branches at the selected node",
            lambda context: context.tab.tree.swap(),
            enabled=_has_node,
        ),
        Action(
            "tree.label",
            "&Label Subfamilies",
            "Write the number of each row's subfamily as #=GS SF",
            lambda context: context.tab.tree.label_subfamilies(),
            enabled=_has_tree,
        ),
        None,
        Action("tree.store", "S&tore in File…", "As #=GF TN and NH lines", _store, enabled=_has_tree),
        Action("tree.export", "&Export Newick…", "Write the tree to a file of its own", _export, enabled=_has_tree),
        Action("tree.figure", "Export &Figure…", "The tree as PDF, SVG or PNG", export_tree, enabled=_has_tree),
    ],
)
