"""The action table."""

from alnwright.gui.commands import annotate, colour, edit, file, help, motifs, select, view

MENUS = (file.MENU, edit.MENU, select.MENU, view.MENU, colour.MENU, annotate.MENU, motifs.MENU, help.MENU)

TOOLBAR = (
    "file.open",
    "file.save",
    None,
    "edit.undo",
    "edit.redo",
    None,
    "view.zoom_out",
    "view.zoom_in",
    "view.fold_all",
    None,
    "annotate.add_column_track",
    "motifs.load_hits",
)

CONTEXT_MENU = (
    "edit.copy",
    "edit.clear",
    None,
    "view.fold_row",
    "annotate.add_residue_track",
    "annotate.add_column_track",
    "annotate.rename_track",
    "annotate.delete_tracks",
    "view.move_track",
)
