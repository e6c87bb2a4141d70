"""Annotate > Base Pairs."""

from functools import partial

from alnwright.analysis.statistics.pair_support import likely_helix_length
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import has_cursor
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.model.edit.gaps import LEFT, RIGHT
from alnwright.model.edit.pairing import helix_columns, pair_columns, unpair_columns
from alnwright.model.edit.primitives import Steps
from alnwright.model.edit.tracks import add_track
from alnwright.model.line_matrix import LineKind


def _can_pair(context: Context) -> bool:
    return (
        context.alignment.alphabet.is_nucleic
        and has_cursor(context)
        and len(context.tab.pane.frame.selected_places) > 1
    )


def _has_paired_line(context: Context) -> bool:
    return has_cursor(context) and context.navigator.paired_line is not None


def _pair(context: Context, length: int = 1) -> bool:
    alignment = context.alignment
    line = context.navigator.paired_line
    columns = context.navigator.selection.columns

    def steps() -> Steps:
        if line is None:
            yield add_track(alignment, "SS_cons")
        line_kind, position = line or (LineKind.COLUMN_TRACKS, len(alignment.column_tracks) - 1)
        pairs = helix_columns(alignment, columns[0], columns[-1], length)
        yield from pair_columns(alignment, line_kind, position, pairs)

    return context.document.apply("Pair Helix" if length > 1 else "Pair Columns", steps(), context.navigator.location)


def _pair_helix(context: Context) -> None:
    alignment = context.alignment
    columns = context.navigator.selection.columns
    pairs = helix_columns(alignment, columns[0], columns[-1], len(columns))
    length = NumberField(1, len(pairs), value=likely_helix_length(alignment.sequences.cells, pairs))
    dialog = FormDialog(context.parent, f"Helix from Columns {columns[0] + 1} and {columns[-1] + 1} Inwards", "Pair")
    dialog.form.addRow("Number of &pairs:", length)
    dialog.run(lambda: _pair(context, length.whole))


def _unpair(context: Context, whole_helices: bool) -> None:
    if line := context.navigator.paired_line:
        operation = unpair_columns(context.alignment, *line, context.navigator.selection.columns, whole_helices)
        context.document.apply("Unpair Helix" if whole_helices else "Unpair", operation, context.navigator.location)


def _shifting(side: str, direction: int) -> Action:
    return Action(
        f"pairs.shift_{side.lower()}",
        f"Shift Bracket &{side}",
        f"Move the brackets of the selected columns, keeping their partners. On their track, Shift {side} does so too",
        lambda context: context.tab.grid_input.shift_brackets(direction),
        enabled=_has_paired_line,
    )


MENU = Menu(
    "&Base Pairs",
    [
        Action(
            "pairs.jump",
            "&Jump to Partner",
            "Go to the column that pairs with the cursor's",
            lambda context: context.navigator.reveal(Location(None, context.navigator.partner)),
            keys=("Ctrl+J",),
            enabled=lambda context: context.navigator.partner is not None,
        ),
        None,
        Action(
            "pairs.pair",
            "&Pair Ends of Selection",
            "Pair the first and last selected columns",
            _pair,
            keys=("Ctrl+B",),
            enabled=_can_pair,
        ),
        Action(
            "pairs.helix",
            "Pair as &Helix…",
            "Pair the ends of the selection and the columns inside them",
            _pair_helix,
            keys=("Ctrl+Shift+B",),
            enabled=_can_pair,
        ),
        Action(
            "pairs.unpair",
            "&Unpair",
            "Unpair the selected columns and their partners",
            partial(_unpair, whole_helices=False),
            keys=("Ctrl+U",),
            enabled=_has_paired_line,
        ),
        Action(
            "pairs.unpair_helix",
            "Unpair H&elix",
            "Unpair the whole helix at the cursor",
            partial(_unpair, whole_helices=True),
            keys=("Ctrl+Alt+U",),
            enabled=_has_paired_line,
        ),
        _shifting("Left", LEFT),
        _shifting("Right", RIGHT),
    ],
)
