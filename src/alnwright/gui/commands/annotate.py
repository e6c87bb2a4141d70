"""The Annotate menu."""

from functools import partial
from typing import TYPE_CHECKING

from alnwright.gui.action import Action, Menu
from alnwright.gui.commands.rules import on_row, on_track
from alnwright.gui.dialogs import FormDialog, line_edit, tag_box
from alnwright.gui.history import Spot
from alnwright.model.annotate import add_track, delete_tracks, rename_track
from alnwright.model.markup import COLUMN_TAGS, RESIDUE_TAGS, markup_for

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow


def _add_track(window: "MainWindow", to_sequence: bool) -> None:
    alignment, row = window.alignment, window.pane.row if to_sequence else None
    if row is None:
        title, known, present = "Add Column Track", COLUMN_TAGS, alignment.column_tracks.labels
    else:
        title, known = f"Add Track to {alignment.names[row]}", RESIDUE_TAGS
        present = [alignment.residue_tracks.labels[position] for position in alignment.tracks_of(row)]
    offered = [(tag, markup_for(tag, alignment.alphabet).title) for tag in known if tag not in present]
    dialog, box = FormDialog(window, title, "Add"), tag_box(offered, offered[0][0] if offered else "")
    dialog.form.addRow("&Tag:", box)
    if edit := dialog.run(lambda: add_track(alignment, box.currentText().strip(), row)):
        spot = Spot(int(edit.lines.ids[0]), window.pane.column_in_sight)
        window.document.apply(f"Add Track {edit.lines.labels[0]}", edit, spot)
        window.pane.reveal(spot)
        window.pane.setFocus()


def _rename_track(window: "MainWindow") -> None:
    if cell := window.pane.cell:
        alignment = window.alignment
        dialog, tag = (
            FormDialog(window, "Rename Track", "Rename"),
            line_edit(alignment.sheets[cell.part].labels[cell.position]),
        )
        dialog.form.addRow("&Tag:", tag)
        tag.selectAll()
        edit = dialog.run(lambda: rename_track(alignment, cell.part, cell.position, tag.text().strip()))
        window.document.apply("Rename Track", edit, window.pane.spot)


def _delete_tracks(window: "MainWindow") -> None:
    selection = window.pane.selection
    if part := selection.track_part:
        positions = selection.positions(part)
        title = (
            "Delete Tracks" if len(positions) > 1 else f"Delete {window.alignment.describe(part, int(positions[0]))}"
        )
        window.document.apply(title, delete_tracks(part, positions), window.pane.spot)


def _edit_notes(window: "MainWindow", of_sequence: bool) -> None:
    panel = window.side.sequence if of_sequence else window.side.notes
    window.show_panel(panel)
    (panel.table.view if panel.table.isVisible() else window.side.sequence.header.type_code).setFocus()


MENU = Menu(
    "&Annotate",
    [
        Action(
            "annotate.add_column_track",
            "Add &Column Track…",
            "Add an empty #=GC track",
            partial(_add_track, to_sequence=False),
            ("Ctrl+T",),
            "add-track",
            lambda w: w.alignment.n_columns > 0,
        ),
        Action(
            "annotate.add_residue_track",
            "Add &Track to Sequence…",
            "Add an empty #=GR track under the cursor's sequence",
            partial(_add_track, to_sequence=True),
            ("Ctrl+Shift+T",),
            enabled=on_row,
        ),
        Action(
            "annotate.rename_track",
            "&Rename Track…",
            "Change the track's tag",
            _rename_track,
            ("F2",),
            enabled=on_track,
            in_grid=True,
        ),
        Action(
            "annotate.delete_tracks",
            "&Delete Track",
            "Remove the selected tracks",
            _delete_tracks,
            ("Ctrl+Del",),
            enabled=on_track,
            in_grid=True,
        ),
        None,
        Action(
            "annotate.notes",
            "Alignment &Notes",
            "Edit the #=GF lines, or a PIR file's comments",
            partial(_edit_notes, of_sequence=False),
            ("Ctrl+1",),
        ),
        Action(
            "annotate.sequence_notes",
            "&Sequence Notes",
            "Edit the #=GS lines or the PIR header of the cursor's sequence",
            partial(_edit_notes, of_sequence=True),
            ("Ctrl+2",),
            enabled=lambda w: w.alignment.n_rows > 0,
        ),
    ],
)
