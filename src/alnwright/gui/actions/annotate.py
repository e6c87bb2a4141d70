"""The Annotate menu."""

from collections import Counter
from functools import partial

import numpy as np

from alnwright.drawing.colours.track_colours import symbol_inks
from alnwright.gui.actions import base_pairs, folding
from alnwright.gui.actions.action import Action, Context, Menu, plain_title
from alnwright.gui.actions.rules import has_cursor, has_residue_tracks, on_row, on_track
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import tag_box
from alnwright.gui.widgets.plain_text import menu_text
from alnwright.model.annotation.track_kinds import COLUMN_TAGS, PAIR_SYMBOLS, RESIDUE_TAGS, track_kind_for
from alnwright.model.edit.consensus import derive, derive_reference
from alnwright.model.edit.marking import copy_track, mark_columns
from alnwright.model.edit.reference import follow_rf
from alnwright.model.edit.tracks import add_track, delete_tracks
from alnwright.model.line_matrix import LineKind
from alnwright.viewing.theme import ink_of


def _add_track(context: Context, to_sequence: bool) -> None:
    alignment = context.alignment
    row = context.navigator.row if to_sequence else None
    if row is None:
        title = "Add Column Track"
        known = COLUMN_TAGS
        present = alignment.column_tracks.labels
    else:
        title = f"Add Track to {alignment.names[row]}"
        known = RESIDUE_TAGS
        present = [alignment.residue_tracks.labels[position] for position in alignment.tracks_of(row)]
    offered = [(tag, track_kind_for(tag, alignment.alphabet).title) for tag in known if tag not in present]
    dialog = FormDialog(context.parent, title, "Add")
    box = tag_box(offered, offered[0][0] if offered else "")
    dialog.form.addRow("&Tag:", box)
    if edit := dialog.run(lambda: add_track(alignment, box.currentText().strip(), row)):
        location = Location(int(edit.lines.ids[0]), context.navigator.column_in_sight)
        context.document.apply(f"Add Track {edit.lines.labels[0]}", edit, location)
        context.navigator.reveal(location)
        context.tab.pane.setFocus()


def delete_selected_tracks(context: Context) -> None:
    selection = context.navigator.selection
    if line_kind := selection.track_line_kind:
        positions = selection.positions(line_kind)
        if len(positions) > 1:
            title = "Delete Tracks"
        else:
            title = f"Delete {context.alignment.describe(line_kind, int(positions[0]))}"
        context.document.apply(title, delete_tracks(line_kind, positions), context.navigator.location)


def _deleting_by_tag(context: Context) -> list[Action]:
    counts = Counter(context.alignment.residue_tracks.labels if context.has_tab else ())
    return [
        Action(
            f"annotate.delete_tag.{tag}",
            menu_text(f"{tag}  ({count:,})"),
            "Remove this track from every sequence",
            partial(_delete_tag, tag=tag),
        )
        for tag, count in counts.items()
    ]


def _delete_tag(context: Context, tag: str) -> None:
    positions = np.flatnonzero([label == tag for label in context.alignment.residue_tracks.labels])
    context.document.apply(f"Delete All {tag} Tracks", delete_tracks(LineKind.RESIDUE_TRACKS, positions))


def _edit_notes(context: Context, of_sequence: bool) -> None:
    panel = context.tab.side.sequence if of_sequence else context.tab.side.notes
    context.tab.show_page(panel)
    if panel.table.isVisible():
        panel.table.view.setFocus()
    else:
        context.tab.side.sequence.header.type_code.setFocus()


def _fill_actions(context: Context) -> list[Action]:
    cell = context.navigator.cell if context.has_tab else None
    if cell is None or not on_track(context):
        return []
    scene = context.scene
    kind = scene.track_kind(cell.line_kind, cell.position)
    inks = symbol_inks(kind, scene.theme)
    entries = [
        (symbols[0], meaning)
        for symbols, meaning in kind.meanings.items()
        if not kind.paired or symbols not in PAIR_SYMBOLS
    ]
    if not any(symbol == "." for symbol, _ in entries):
        entries.append((".", "no annotation"))
    return [
        _fill_action(symbol, meaning, ink_of(inks[ord(symbol)]).background or scene.theme.band)
        for symbol, meaning in entries
    ]


def _fill_action(symbol: str, meaning: str, colour: int) -> Action:
    title = menu_text(f"{symbol}    {meaning}")
    return Action(
        f"annotate.fill.{symbol}",
        title,
        "Fill the selection",
        lambda context: context.tab.grid_input.fill(symbol),
        swatch=colour,
    )


def _copy_targets(context: Context) -> list[Action]:
    cell = context.navigator.cell if context.has_tab else None
    if cell is None or not on_track(context):
        return []
    alignment = context.alignment
    row = context.navigator.row
    targets = [(LineKind.COLUMN_TRACKS, position) for position in range(len(alignment.column_tracks))]
    if row is not None:
        targets += [(LineKind.RESIDUE_TRACKS, position) for position in alignment.tracks_of(row).tolist()]
    return [
        Action(
            f"annotate.copy_to.{line_kind}.{position}",
            menu_text(alignment.describe(line_kind, position)),
            "Copy the selected columns of this track there, or all of it if only one cell is selected",
            partial(_copy_to, target=(line_kind, position)),
        )
        for line_kind, position in targets
        if (line_kind, position) != (cell.line_kind, cell.position)
    ]


def _copy_to(context: Context, target: tuple[LineKind, int]) -> None:
    alignment = context.alignment
    selection = context.navigator.selection
    if cell := context.navigator.cell:
        columns = range(alignment.n_columns) if selection.is_one_cell else selection.columns
        line_kind, position = target
        location = Location(int(alignment.matrices[line_kind].ids[position]), cell.column)
        operation = copy_track(alignment, (cell.line_kind, cell.position), target, columns)
        context.document.apply("Copy to Track", operation, location)


def _marking(name: str, title: str, tag: str, symbol: str | None) -> Action:
    def mark(context: Context) -> None:
        operation = mark_columns(context.alignment, tag, context.navigator.selection.columns, symbol)
        context.document.apply(plain_title(title), operation, context.navigator.location)

    return Action(f"annotate.mark.{name}", title, f"Set the selected columns of {tag}", mark, enabled=has_cursor)


def _derivation(tag: str, tip: str) -> Action:
    def applies(context: Context) -> bool:
        return has_cursor(context) and (tag in ("seq_cons", "SS_cons") or has_residue_tracks(context))

    def run(context: Context) -> None:
        context.document.apply(f"Derive {tag}", derive(context.alignment, tag), context.navigator.location)

    return Action(f"annotate.derive.{tag}", tag, tip, run, enabled=applies)


def _derive_reference(context: Context) -> None:
    dialog = FormDialog(context.parent, "Derive RF", "Derive")
    percent = NumberField(0, 100, decimals=3, suffix=" %", value=50)
    dialog.form.addRow("Most &gaps in a match column:", percent)
    dialog.run(lambda: context.document.apply("Derive RF", derive_reference(context.alignment, percent.value() / 100)))


PALETTE = Menu("&Fill With", _fill_actions)

MENU = Menu(
    "&Annotate",
    [
        Action(
            "annotate.add_column_track",
            "Add &Column Track…",
            "Add an empty #=GC track",
            partial(_add_track, to_sequence=False),
            keys=("Ctrl+T",),
            icon="add-track",
            enabled=lambda context: context.alignment.n_columns > 0,
        ),
        Action(
            "annotate.add_residue_track",
            "Add &Track to Sequence…",
            "Add an empty #=GR track under the cursor's sequence",
            partial(_add_track, to_sequence=True),
            keys=("Ctrl+Shift+T",),
            enabled=on_row,
        ),
        Action(
            "annotate.delete_tracks",
            "&Delete Track",
            "Remove the selected tracks",
            delete_selected_tracks,
            keys=("Ctrl+Del",),
            enabled=on_track,
            in_grid=True,
        ),
        Menu("Delete Tracks by Ta&g", _deleting_by_tag),
        None,
        PALETTE,
        Menu("C&opy to Track", _copy_targets),
        Menu(
            "&Mark Columns",
            [
                _marking("match", "As &Match Columns", "RF", "x"),
                _marking("insert", "As &Insert Columns", "RF", None),
                _marking("masked", "As Mas&ked", "MM", "m"),
                _marking("unmasked", "As &Not Masked", "MM", None),
            ],
        ),
        Menu(
            "Deri&ve",
            [
                Action(
                    "annotate.derive.RF",
                    "RF from Gaps…",
                    "Mark columns with few gaps as matches",
                    _derive_reference,
                    enabled=has_cursor,
                ),
                _derivation("SS_cons", "The most common state, or the pairs that most of the rows' SS tracks have"),
                _derivation("SA_cons", "The mean of the rows' SA tracks"),
                _derivation("PP_cons", "The mean of the rows' PP tracks"),
                _derivation("seq_cons", "The residue, or class of residues, that 60% of the rows have"),
            ],
        ),
        Action(
            "annotate.follow_rf",
            "Follow &RF's Case and Gaps",
            "Case, gap symbols and full WUSS as RF implies, which Rfam asks of a SEED",
            lambda context: context.document.apply("Follow RF", follow_rf(context.alignment)),
            enabled=lambda context: "RF" in context.alignment.column_tracks.labels,
        ),
        base_pairs.MENU,
        folding.MENU,
        None,
        Action(
            "annotate.note_for_rows",
            "Set a Note for Selected Se&quences…",
            "Give one #=GS tag the same text in many rows, or remove it",
            lambda context: context.tab.side.sequence.set_for_selected(),
            enabled=on_row,
        ),
        Action(
            "annotate.notes",
            "Alignment &Notes",
            "Edit the #=GF lines, a family's DESC, or a PIR file's comments",
            partial(_edit_notes, of_sequence=False),
            keys=("Ctrl+1",),
        ),
        Action(
            "annotate.sequence_notes",
            "&Sequence Notes",
            "Edit the #=GS lines or the PIR header of the cursor's sequence",
            partial(_edit_notes, of_sequence=True),
            keys=("Ctrl+2",),
            enabled=lambda context: context.alignment.n_rows > 0,
        ),
    ],
)
