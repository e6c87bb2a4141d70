"""Edit > Gaps."""

from collections.abc import Callable
from functools import partial

from alnwright.gui.actions.action import Action, Context, Menu, Rule
from alnwright.gui.actions.rules import on_row, on_track
from alnwright.gui.document.history import Location
from alnwright.model.edit.gaps import LEFT, RIGHT, can_shift, justify, shift, throw, throw_distance
from alnwright.model.edit.primitives import Steps

_SIDES = {LEFT: "Left", RIGHT: "Right"}


def _move(context: Context, title: str, operation: Steps, distance: int) -> None:
    """The selection goes with the residues, so that the key can be pressed again."""
    navigator = context.navigator
    items = context.alignment.sequences.ids[navigator.selected_rows]
    columns = navigator.selection.columns
    location = navigator.location
    with context.tab.grid_input.telling_of_hidden_residues():
        has_moved = context.document.apply(title, operation, location)
    if has_moved:
        moved = range(max(0, columns.start + distance), columns.stop + distance)
        navigator.select_rows(items, moved, Location(location.item, (location.column or 0) + distance))
    else:
        context.say("There is nothing to move here.")


def _can_shift(context: Context) -> bool:
    return on_row(context) or (on_track(context) and context.tab.grid_input.is_on_pairs)


def _shift(context: Context, direction: int) -> None:
    if context.tab.grid_input.is_on_pairs:
        context.tab.grid_input.shift_brackets(direction)
        return
    alignment = context.alignment
    rows = context.navigator.selected_rows
    columns = context.navigator.selection.columns
    # A column added on the left renumbers the rest, so the residues end up under their old numbers.
    adds_column_on_left = direction == LEFT and not can_shift(alignment, rows, columns, direction)
    distance = 0 if adds_column_on_left else direction
    _move(context, f"Shift {_SIDES[direction]}", shift(alignment, rows, columns, direction), distance)


def _throw(context: Context, direction: int) -> None:
    alignment = context.alignment
    navigator = context.navigator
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
    _move(context, f"Justify {_SIDES[direction]}", operation, distance=0)


def _both_ways(
    verb: str,
    tip: str,
    run: Callable[..., None],
    left_keys: tuple[str, ...],
    right_keys: tuple[str, ...],
    applies: Rule = on_row,
) -> list[Action]:
    keys = {LEFT: left_keys, RIGHT: right_keys}
    return [
        Action(
            f"gaps.{verb}_{side}".lower(),
            f"{verb} {side}",
            tip,
            partial(run, direction=direction),
            keys=keys[direction],
            enabled=applies,
            in_grid=True,
        )
        for direction, side in _SIDES.items()
    ]


MENU = Menu(
    "&Gaps",
    [
        Action(
            "gaps.insert",
            "&Insert Gap",
            "Open gaps at the selection, moving the rest of the row right",
            lambda context: context.tab.grid_input.insert_gaps(),
            keys=("Ins",),
            enabled=on_row,
            in_grid=True,
        ),
        *_both_ways(
            "Shift",
            "Push the residues one column, into the next gap; on a track of base pairs, the brackets",
            _shift,
            left_keys=("Ctrl+,", "Alt+Left"),
            right_keys=("Ctrl+.", "Alt+Right"),
            applies=_can_shift,
        ),
        *_both_ways(
            "Throw",
            "Push the residues until they meet the next ones",
            _throw,
            left_keys=("Ctrl+<", "Alt+Shift+Left"),
            right_keys=("Ctrl+>", "Alt+Shift+Right"),
        ),
        *_both_ways(
            "Justify",
            "Gather the selected residues on one side",
            _justify,
            left_keys=("Ctrl+[",),
            right_keys=("Ctrl+]",),
        ),
    ],
)
