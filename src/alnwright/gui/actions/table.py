"""The action table."""

from alnwright.gui.actions import (
    annotate,
    base_pairs,
    colour,
    columns,
    curate,
    edit,
    file,
    gaps,
    help,
    motifs,
    select,
    sequences,
    templates,
    view,
)

MENUS = (
    file.MENU,
    edit.MENU,
    select.MENU,
    view.MENU,
    colour.MENU,
    annotate.MENU,
    curate.MENU,
    motifs.MENU,
    templates.MENU,
    help.MENU,
)

TOOLBAR = (
    "file.open",
    "file.save",
    None,
    "edit.undo",
    "edit.redo",
    "edit.unlock",
    None,
    "view.zoom_out",
    "view.zoom_in",
    "view.collapse_all",
    "view.wrapped",
    None,
    "annotate.add_column_track",
    "motifs.scan",
    "tree.show",
)

CONTEXT_MENU = (
    "edit.copy",
    "edit.paste",
    annotate.PALETTE,
    None,
    gaps.MENU,
    columns.MENU,
    sequences.MENU,
    base_pairs.MENU,
    None,
    "curate.protect",
    "view.collapse_row",
    "annotate.add_residue_track",
    "annotate.add_column_track",
    "edit.rename",
    "annotate.delete_tracks",
    "view.move_track",
)
