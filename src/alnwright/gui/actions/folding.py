"""Annotate > Fold."""

from functools import partial
from itertools import count

import numpy as np
from PySide6.QtWidgets import QCheckBox

from alnwright.analysis.folding.folds import fold_columns, fold_row
from alnwright.base.errors import EditError
from alnwright.base.extras import VIENNA
from alnwright.gui.actions.action import Context, Menu
from alnwright.gui.actions.extras import needing
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import choice_box, line_edit
from alnwright.gui.widgets.plain_text import menu_text
from alnwright.gui.widgets.questions import ask
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.edit.consensus import set_column_track
from alnwright.model.edit.tracks import set_residue_tracks
from alnwright.model.symbols import Cells


def _is_rna(context: Context) -> bool:
    return context.alignment.alphabet.is_nucleic and has_residues(context)


def _offer_constraint(context: Context, dialog: FormDialog) -> tuple[QCheckBox, Cells | None]:
    """Adds a box for keeping the pairs that are shown. Returns it, and the cells of their track if there is one."""
    tracks = context.alignment.column_tracks
    track = context.scene.paired_track()
    box = QCheckBox("" if track is None else f"Keep the pairs of {menu_text(tracks.labels[track])}", dialog)
    dialog.form.addRow(box)
    dialog.form.setRowVisible(box, track is not None)
    return box, None if track is None else tracks.cells[track].copy()


def _fold_row(context: Context) -> None:
    alignment = context.alignment
    row = context.navigator.row or 0
    dialog = FormDialog(context.parent, "Fold This Sequence", "Fold")
    keep_box, shown_pairs = _offer_constraint(context, dialog)
    has_own = any(alignment.residue_tracks.labels[position] == "SS" for position in alignment.tracks_of(row))
    if has_own:
        dialog.message.setText("This replaces the sequence's SS track.")
    needs_asking = has_own or shown_pairs is not None
    if needs_asking and not dialog.run(lambda: True):
        return
    constraint = shown_pairs if keep_box.isChecked() else None
    fold = run_with_progress(context.parent, "Folding…", partial(fold_row, alignment, row, constraint))
    context.document.apply(
        "Fold Sequence",
        set_residue_tracks(alignment, "SS", np.array([row]), fold.cells[np.newaxis]),
        context.navigator.location,
    )
    context.say(f"Folded into the row's SS track; free energy {fold.energy:.2f} kcal/mol")


def _fold_columns(context: Context) -> None:
    alignment = context.alignment
    selected = context.navigator.selection.columns
    dialog = FormDialog(context.parent, "Fold the Alignment", "Fold")
    tags = alignment.column_tracks.labels
    whole = range(alignment.n_columns)
    names = (f"SS_cons_{number}" if number else "SS_cons" for number in count())
    tag = line_edit(next(name for name in names if name not in tags))
    spans = {}
    if 1 < len(selected) < len(whole):
        spans[f"The selected, {selected.start + 1} to {selected.stop}"] = True
    spans["All"] = False
    only_selected = choice_box(spans)
    dialog.form.addRow("&Track:", tag)
    dialog.form.addRow("&Columns:", only_selected)
    keep_box, shown_pairs = _offer_constraint(context, dialog)

    def chosen() -> str:
        name = tag.text().strip()
        if not track_kind_for(name, alignment.alphabet).paired:
            raise EditError("A structure's track is named like SS_cons or SS_cons_2.")
        return name

    name = dialog.run(chosen)
    if not name:
        return
    columns = selected if only_selected.currentData() else whole
    constraint = shown_pairs if keep_box.isChecked() else None
    work = partial(fold_columns, alignment, columns, constraint)
    if name in tags and not ask(context.parent, f"Replace {name}?", "All of the track is written afresh.", "&Replace"):
        return
    fold = run_with_progress(context.parent, "Folding…", work)
    context.document.apply("Fold Alignment", set_column_track(alignment, name, fold.cells), context.navigator.location)
    tracks = alignment.column_tracks
    track_id = int(tracks.ids[tracks.labels.index(name)])
    context.navigator.reveal(Location(track_id, context.navigator.location.column))
    context.say(f"Folded into {name}; free energy, with the bonus for covariation, {fold.energy:.2f} kcal/mol")


MENU = Menu(
    "Fo&ld",
    [
        needing(
            VIENNA,
            "fold.row",
            "This &Sequence…",
            "Into its SS track",
            _fold_row,
            applies=lambda context: _is_rna(context) and on_row(context),
        ),
        needing(
            VIENNA,
            "fold.columns",
            "The &Alignment…",
            "Or the selected columns, into a new consensus structure",
            _fold_columns,
            applies=_is_rna,
        ),
        needing(
            VIENNA,
            "fold.draw",
            "&Draw in 2D",
            "The consensus structure, linked to the cursor",
            lambda context: context.tab.show_page(context.tab.side.fold),
            applies=_is_rna,
        ),
    ],
)
