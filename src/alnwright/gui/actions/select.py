"""The Select menu."""

from functools import partial

import numpy as np

from alnwright.base.errors import EditError
from alnwright.base.wording import counted
from alnwright.gui.actions import broken_pairs, view
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import has_cursor, on_row
from alnwright.gui.document.history import Location
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box
from alnwright.model.ranges import Range, split_name


def _widen(context: Context, to_whole_lines: bool) -> None:
    view = context.navigator.active
    cursor = view.currentIndex()
    first_line, first_place = view.anchor
    last_line, last_place = cursor.row(), cursor.column()
    if to_whole_lines:
        first_place, last_place = 0, len(view.table.columns)
    else:
        view = context.navigator.grid
        first_line, last_line = 0, len(view.table.lines)
        cursor = view.currentIndex() if view.currentIndex().isValid() else view.nearest_index(view.top, last_place)
    view.select(view.rectangle((first_line, first_place), (last_line, last_place)), cursor, by_name=to_whole_lines)


def _invert(context: Context) -> None:
    context.navigator.select_rows(np.delete(context.alignment.sequences.ids, context.navigator.selected_rows))


def _on_nucleic_row(context: Context) -> bool:
    return on_row(context) and context.alignment.alphabet.is_nucleic


def _go_to(context: Context) -> None:
    alignment = context.alignment
    row = context.navigator.row
    dialog = FormDialog(context.parent, "Go To", "Go")
    number = NumberField(1, 2_000_000_000)
    choices: dict[str, int | None] = {"Column": None}
    if row is not None:
        choices[f"Residue of {alignment.names[row]}"] = row
    kind = choice_box(choices)
    dialog.form.addRow("&Number:", number)
    dialog.form.addRow("&Of:", kind)

    def find() -> Location:
        chosen_row = kind.currentData()
        if chosen_row is None:
            if number.whole > alignment.n_columns:
                raise EditError(f"The alignment has {counted(alignment.n_columns, 'column')}.")
            return Location(None, number.whole - 1)
        columns = alignment.residue_columns(chosen_row)
        span = split_name(alignment.names[chosen_row])[1] or Range(1, len(columns))
        offset = (number.whole - span.start) * span.step
        if not 0 <= offset < len(columns):
            raise EditError(f"This row has residues {span.start} to {span.number(len(columns) - 1)}.")
        return Location(alignment.row_id(chosen_row), int(columns[offset]))

    if location := dialog.run(find):
        context.navigator.reveal(location)


MENU = Menu(
    "&Select",
    [
        Action(
            "select.all",
            "&All",
            "Select every cell",
            lambda context: context.navigator.active.selectAll(),
            keys=("Ctrl+A",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "select.rows",
            "Whole &Rows",
            "Widen the selection to whole rows",
            partial(_widen, to_whole_lines=True),
            keys=("Ctrl+Shift+Space",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "select.columns",
            "Whole &Columns",
            "Widen the selection to whole columns",
            partial(_widen, to_whole_lines=False),
            keys=("Ctrl+Space",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action("select.invert", "&Invert", "Select the sequences that are not selected", _invert, enabled=on_row),
        None,
        Action(
            "select.find",
            "&Find",
            "Find a name, or residues across gaps",
            lambda context: context.finder.begin(),
            keys=("Ctrl+F",),
        ),
        Action(
            "select.find_next",
            "Find &Next",
            "Go to the next match",
            lambda context: context.finder.step(1),
            keys=("F3",),
        ),
        Action(
            "select.find_previous",
            "Find &Previous",
            "Go to the match before",
            lambda context: context.finder.step(-1),
            keys=("Shift+F3",),
        ),
        Action(
            "select.matches",
            "All &Matching Sequences",
            "Select every sequence with a match",
            lambda context: context.finder.select_all(),
        ),
        Action(
            "select.complement",
            "Find Re&verse Complement",
            "Find what could pair with the selected residues of the cursor's sequence, by GC and AU",
            lambda context: context.finder.find_reverse_complement(with_wobble=False),
            keys=("Ctrl+Shift+R",),
            enabled=_on_nucleic_row,
        ),
        Action(
            "select.complement_wobble",
            "Find Reverse Complement with G&U",
            "Find what could pair with the selected residues of the cursor's sequence, by GC, AU and GU",
            lambda context: context.finder.find_reverse_complement(with_wobble=True),
            keys=("Ctrl+Alt+R",),
            enabled=_on_nucleic_row,
        ),
        None,
        *broken_pairs.ACTIONS,
        Action(
            "select.go_to",
            "&Go To…",
            "Go to a column, or to a residue of this sequence",
            _go_to,
            keys=("Ctrl+G",),
            enabled=has_cursor,
        ),
        view.CROSS,
    ],
)
