"""Edit > Gaps."""

from functools import partial

from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import on_row
from alnwright.gui.document.history import Location
from alnwright.model.edit.gaps import LEFT, RIGHT, can_shift, justify, shift, throw, throw_distance
from alnwright.model.edit.primitives import Steps

_SIDES = {LEFT: "Left", RIGHT: "Right"}


def _move(context: Context, title: str, operation: Steps, distance: int) -> None:
    """The selection goes with the residues, so that the key can be pressed again."""
    navigator = context.navigator
    items, columns, location = (
        context.alignment.sequences.ids[navigator.selected_rows],
        navigator.selection.columns,
        navigator.location,
    )
    if context.document.apply(title, operation, location):
        moved = range(max(0, columns.start + distance), columns.stop + distance)
        navigator.select_rows(items, moved, Location(location.item, (location.column or 0) + distance))
    else:
        context.say("There is nothing to move here.")


def _shift(context: Context, direction: int) -> None:
    where = context.alignment, context.navigator.selected_rows, context.navigator.selection.columns, direction
    # A column added on the left renumbers the rest, so the residues end up under their old numbers.
    _move(
        context,
        f"Shift {_SIDES[direction]}",
        shift(*where),
        direction if direction == RIGHT or can_shift(*where) else 0,
    )


def _throw(context: Context, direction: int) -> None:
    alignment, navigator = context.alignment, context.navigator
    distance = throw_distance(alignment, navigator.row or 0, navigator.selection.columns, direction) * direction
    _move(
        context,
        f"Throw {_SIDES[direction]}",
        throw(alignment, navigator.selected_rows, navigator.selection.columns, direction),
        distance,
    )


def _justify(context: Context, direction: int) -> None:
    operation = justify(
        context.alignment, context.navigator.selected_rows, context.navigator.selection.columns, direction
    )
    _move(context, f"Justify {_SIDES[direction]}", operation, 0)


_MOVES = (
    (
        "Shift",
        "Push the residues one column, into the next gap",
        _shift,
        ("Ctrl+,", "Alt+Left"),
        ("Ctrl+.", "Alt+Right"),
    ),
    (
        "Throw",
        "Push the residues until they meet the next ones",
        _throw,
        ("Ctrl+<", "Alt+Shift+Left"),
        ("Ctrl+>", "Alt+Shift+Right"),
    ),
    ("Justify", "Gather the selected residues on one side", _justify, ("Ctrl+[",), ("Ctrl+]",)),
)

MENU = Menu(
    "&Gaps",
    [
        Action(
            "gaps.insert",
            "&Insert Gap",
            "Open gaps at the selection, moving the rest of the row right",
            lambda context: context.tab.grid_input.insert_gaps(),
            ("Ins",),
            enabled=on_row,
            in_grid=True,
        ),
        *(
            Action(
                f"gaps.{verb}_{side}".lower(),
                f"{verb} {side}",
                tip,
                partial(run, direction=direction),
                own,
                enabled=on_row,
                in_grid=True,
            )
            for verb, tip, run, *keys in _MOVES
            for (direction, side), own in zip(_SIDES.items(), keys, strict=True)
        ),
    ],
)
