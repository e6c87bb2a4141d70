"""Annotate > RNA Structure."""

from functools import partial

import numpy as np
from PySide6.QtWidgets import QCheckBox

from alnwright.analysis.folding.folds import SCORINGS, fold_columns, fold_row, in_one_line, prediction_tag
from alnwright.base.errors import EditError
from alnwright.base.extras import VIENNA
from alnwright.drawing.figures.rna import RnaDrawing
from alnwright.gui.actions import covariation
from alnwright.gui.actions.action import Context, Menu
from alnwright.gui.actions.covariation import is_rna
from alnwright.gui.actions.extras import needing
from alnwright.gui.actions.rules import on_row
from alnwright.gui.dialogs.figure_2d import RnaFigureDialog
from alnwright.gui.dialogs.figure_output import save_figure
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import choice_box, line_edit
from alnwright.gui.widgets.plain_text import menu_text
from alnwright.gui.widgets.questions import ask
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.annotation.track_kinds import track_kind_for
from alnwright.model.consensus_structure import MAIN_TAG, is_structure_tag
from alnwright.model.edit.consensus import set_column_track
from alnwright.model.edit.tracks import set_residue_tracks
from alnwright.model.symbols import Cells
from alnwright.viewing.marked_pairs import structure_title


def _offer_constraint(context: Context, dialog: FormDialog) -> tuple[QCheckBox, Cells | None]:
    """Adds a box for keeping the pairs that are shown. Returns it, and those pairs as one line if there is a track."""
    tracks = context.scene.paired_tracks()
    box = QCheckBox(f"Keep the pairs of {menu_text(structure_title(context.scene))}" if tracks else "", dialog)
    dialog.form.addRow(box)
    dialog.form.setRowVisible(box, bool(tracks))
    return box, in_one_line(context.alignment, tracks) if tracks else None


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
    tag = line_edit(prediction_tag(alignment))
    scoring = choice_box({each.title: number for number, each in enumerate(SCORINGS)})
    spans = {}
    if 1 < len(selected) < len(whole):
        spans[f"The selected, {selected.start + 1} to {selected.stop}"] = True
    spans["All"] = False
    only_selected = choice_box(spans)
    dialog.form.addRow("&Track:", tag)
    dialog.form.addRow("&Columns:", only_selected)
    dialog.form.addRow("&Scoring:", scoring)
    keep_box, shown_pairs = _offer_constraint(context, dialog)

    def explain(name: str) -> None:
        is_part = is_structure_tag(name.strip()) and name.strip() != MAIN_TAG
        dialog.message.setText("A track of this name counts as part of SS_cons, not as a rival." if is_part else "")

    tag.textChanged.connect(explain)

    def chosen() -> str:
        name = tag.text().strip()
        if not track_kind_for(name, alignment.alphabet).paired:
            raise EditError("A structure's track is named SS_cons, or ends in _SS, as alifold_SS does.")
        return name

    name = dialog.run(chosen)
    if not name:
        return
    columns = selected if only_selected.currentData() else whole
    constraint = shown_pairs if keep_box.isChecked() else None
    work = partial(fold_columns, alignment, columns, constraint, scoring=SCORINGS[scoring.currentData()])
    if name in tags and not ask(context.parent, f"Replace {name}?", "All of the track is written again.", "&Replace"):
        return
    fold = run_with_progress(context.parent, "Folding…", work)
    context.document.apply("Fold Alignment", set_column_track(alignment, name, fold.cells), context.navigator.location)
    tracks = alignment.column_tracks
    track_id = int(tracks.ids[tracks.labels.index(name)])
    context.navigator.reveal(Location(track_id, context.navigator.location.column))
    context.say(f"Folded into {name}; free energy, with the bonus for covariation, {fold.energy:.2f} kcal/mol")


def _export_drawing(context: Context) -> None:
    drawing = run_with_progress(context.parent, "Laying out…", partial(RnaDrawing, context.scene))
    dialog = RnaFigureDialog(context.parent, drawing)
    if chosen := dialog.run(dialog.chosen):
        figure, medium = chosen
        save_figure(context.parent, figure, context.suggested_path("-2d"), medium)


MENU = Menu(
    "RNA Structur&e",
    [
        needing(
            VIENNA,
            "fold.row",
            "Fold This &Sequence…",
            "Into its SS track",
            _fold_row,
            applies=lambda context: is_rna(context) and on_row(context),
        ),
        needing(
            VIENNA,
            "fold.columns",
            "Fold the &Alignment…",
            "Or the selected columns, into a new track",
            _fold_columns,
            applies=is_rna,
        ),
        needing(
            VIENNA,
            "fold.draw",
            "&Draw in 2D",
            "The consensus structure, linked to the cursor",
            lambda context: context.tab.show_page(context.tab.side.fold),
            applies=is_rna,
        ),
        needing(
            VIENNA,
            "fold.export",
            "&Export 2D Drawing…",
            "With conservation and significant pairs, as PDF, SVG, PNG or HTML",
            _export_drawing,
            applies=lambda context: is_rna(context) and context.scene.paired_track() is not None,
        ),
        None,
        *covariation.ACTIONS,
    ],
)
