"""The View menu. Nothing here changes the file."""

from collections import defaultdict
from dataclasses import replace
from functools import partial
from typing import Any

from alnwright.base.errors import EditError
from alnwright.drawing.metrics import ZOOM_LEVELS
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import has_cursor, has_residue_tracks, on_column_track, on_row
from alnwright.gui.actions.settings import choice, toggle
from alnwright.gui.widgets.plain_text import menu_text
from alnwright.model.alphabet import Alphabet
from alnwright.viewing.plots import PLOTS, Plot


def _zoom(context: Context, step: int) -> None:
    context.tab.pane.frame.set_zoom(context.tab.pane.frame.zoom + step)


def _toggle_side(context: Context) -> None:
    is_open = not context.tab.shows_side
    context.tab.want_side(is_open)
    context.preferences.choose_side_panel(is_open)


def _is_split(context: Context) -> bool:
    return context.tab.pane.split is not None


def _toggle_split(context: Context) -> None:
    is_wanted = not _is_split(context)
    if is_wanted and context.preferences.wrapped:
        context.preferences.wrapped = False
    context.tab.pane.want_split(is_wanted)
    if is_wanted:
        context.say("F6 crosses to the other half")


def _cross(context: Context) -> None:
    if split := context.tab.pane.split:
        split.cross()
        context.tab.pane.setFocus()


def _arrange(context: Context, **choices: Any) -> None:
    context.document.view.arrange(replace(context.scene.arrangement, **choices))


def _all_collapsed(context: Context, items: list[int]) -> bool:
    return context.scene.arrangement.collapsed.issuperset(items)


def _toggle_collapsed(context: Context, items: list[int]) -> None:
    context.document.view.arrange(context.scene.arrangement.with_collapsed(items, not _all_collapsed(context, items)))


def _toggle_row_tracks(context: Context) -> None:
    if (row := context.navigator.row) is not None:
        context.navigator.toggle_tracks(row)


def _row_has_tracks(context: Context) -> bool:
    if not on_row(context):
        return False
    row = context.navigator.row
    return row is not None and bool(context.navigator.grid.table.n_tracks[row])


def _by_tag(context: Context) -> list[Action]:
    if not context.has_tab:
        return []
    tracks = context.alignment.residue_tracks
    by_tag: dict[str, list[int]] = defaultdict(list)
    for item, tag in zip(tracks.ids.tolist(), tracks.labels, strict=True):
        by_tag[tag].append(item)
    return [_tag_action(tag, items) for tag, items in by_tag.items()]


def _tag_action(tag: str, items: list[int]) -> Action:
    return Action(
        f"view.tag.{tag}",
        menu_text(f"{tag}  ({len(items):,})"),
        "Show or collapse every track with this tag",
        partial(_toggle_collapsed, items=items),
        checked=lambda context: not _all_collapsed(context, items),
    )


def _move_track(context: Context) -> None:
    if cell := context.navigator.cell:
        arrangement = context.scene.arrangement
        alignment = context.alignment
        item = int(alignment.column_tracks.ids[cell.position])
        _arrange(context, above={**arrangement.above, item: not arrangement.is_above(alignment, cell.position)})


def _hide_rows(context: Context) -> None:
    hidden = context.scene.arrangement.hidden_rows
    items = set(context.alignment.sequences.ids[context.navigator.selected_rows].tolist())
    if (hidden | items).issuperset(context.alignment.sequences.ids.tolist()):
        raise EditError("That would hide every sequence.")
    _arrange(context, hidden_rows=hidden | items)


def _hide_columns(context: Context) -> None:
    columns = context.navigator.selection.columns
    shown = context.navigator.grid.table.columns
    if shown[0] in columns and shown[-1] in columns:
        raise EditError("That would hide every column.")
    column_ids = context.alignment.column_ids[columns].tolist()
    _arrange(context, hidden_columns=context.scene.arrangement.hidden_columns.union(column_ids))


def _toggle_inserts(context: Context) -> None:
    _arrange(context, hides_inserts=not context.scene.arrangement.hides_inserts)


def _has_hidden(context: Context) -> bool:
    arrangement = context.scene.arrangement
    return bool(arrangement.hidden_rows or arrangement.hidden_columns or arrangement.hides_inserts)


def _show_all(context: Context) -> None:
    _arrange(context, hidden_rows=frozenset(), hidden_columns=frozenset(), hides_inserts=False)


def _plot_action(plot: Plot) -> Action:
    def switch(context: Context) -> None:
        shown = set(context.preferences.plots.split())
        shown ^= {plot.name}
        context.preferences.plots = " ".join(sorted(shown))

    return Action(
        f"view.plot.{plot.name}",
        plot.title,
        plot.meaning,
        switch,
        enabled=lambda context: plot.applies(context.scene),
        checked=lambda context: plot.name in context.preferences.plots.split(),
    )


def _alphabet_action(alphabet: Alphabet) -> Action:
    return Action(
        f"view.alphabet.{alphabet}",
        f"&{alphabet[0].upper()}{alphabet[1:]}",
        "Read the residues as this, whatever was guessed",
        lambda context: context.document.set_alphabet(alphabet),
        checked=lambda context: context.alignment.alphabet is alphabet,
    )


CROSS = Action(
    "view.cross",
    "Go to the Other &Half",
    "Take the cursor across the split, to the partner if its column has one",
    _cross,
    keys=("F6",),
    enabled=lambda context: _is_split(context) and has_cursor(context),
)
_ZOOM = Menu(
    "&Zoom",
    [
        Action(
            "view.zoom_in",
            "Zoom &In",
            "Larger cells",
            partial(_zoom, step=1),
            keys=("Ctrl++", "Ctrl+="),
            icon="zoom-in",
            enabled=lambda context: context.tab.pane.frame.zoom < len(ZOOM_LEVELS) - 1,
        ),
        Action(
            "view.zoom_out",
            "Zoom &Out",
            "Smaller cells",
            partial(_zoom, step=-1),
            keys=("Ctrl+-",),
            icon="zoom-out",
            enabled=lambda context: context.tab.pane.frame.zoom > 0,
        ),
        Action(
            "view.narrower",
            "Narrower Col&umns",
            "Fit more columns in, leaving the rows and their names as tall as they are",
            lambda context: context.tab.pane.frame.widen(-1),
            keys=("Alt+-",),
            enabled=lambda context: context.tab.pane.frame.can_widen(-1),
        ),
        Action(
            "view.wider",
            "Wider Columns",
            "Give the columns more room, leaving the rows as tall as they are",
            lambda context: context.tab.pane.frame.widen(1),
            keys=("Alt+=", "Alt++"),
            enabled=lambda context: context.tab.pane.frame.can_widen(1),
        ),
        Action(
            "view.zoom_reset",
            "&Normal Size",
            "The usual cell size",
            lambda context: context.tab.pane.frame.reset_size(),
            keys=("Ctrl+0",),
        ),
    ],
)

_TRACKS = Menu(
    "&Tracks",
    [
        Action(
            "view.collapse_row",
            "&Collapse or Expand This Sequence's Tracks",
            "Hide or show the tracks under the cursor's sequence",
            _toggle_row_tracks,
            keys=("Ctrl+E",),
            enabled=_row_has_tracks,
        ),
        Action(
            "view.collapse_all",
            "Collapse or Expand &All Tracks",
            "Hide or show the tracks under every sequence",
            lambda context: _toggle_collapsed(context, context.alignment.residue_tracks.ids.tolist()),
            keys=("Ctrl+Shift+E",),
            icon="fold",
            enabled=has_residue_tracks,
        ),
        Menu("Show Tracks by &Tag", _by_tag),
        Action(
            "view.move_track",
            "&Move Track Above or Below",
            "Pin this column track on the other side of the sequences",
            _move_track,
            keys=("Ctrl+M",),
            enabled=on_column_track,
        ),
    ],
)

MENU = Menu(
    "&View",
    [
        _ZOOM,
        _TRACKS,
        Menu(
            "Hi&de",
            [
                Action(
                    "view.hide_rows",
                    "Selected &Sequences",
                    "Hide them; they stay in the file",
                    _hide_rows,
                    keys=("Ctrl+H",),
                    enabled=on_row,
                ),
                Action(
                    "view.hide_columns",
                    "Selected &Columns",
                    "Hide them; they stay in the file",
                    _hide_columns,
                    keys=("Ctrl+Alt+H",),
                    enabled=has_cursor,
                ),
                Action(
                    "view.hide_inserts",
                    "&Insert-State Columns",
                    "Hide the columns that RF, or else lower case, marks as inserts",
                    _toggle_inserts,
                    keys=("Ctrl+Shift+I",),
                    checked=lambda context: context.scene.arrangement.hides_inserts,
                ),
            ],
        ),
        Action(
            "view.show_all",
            "Show &Everything Hidden",
            "Show all sequences and columns",
            _show_all,
            keys=("Ctrl+Shift+A",),
            enabled=_has_hidden,
        ),
        None,
        toggle(
            "view.descriptions",
            "Show Descriptions",
            "Label each sequence with its description as well as its name",
            setting="descriptions",
        ),
        toggle("view.cartoons", "&Cartoons", "Draw protein helices and strands as shapes", setting="cartoons"),
        toggle("view.arcs", "Base Pair Arc&s", "Draw the pairs of an RNA structure as arcs", setting="arcs"),
        Menu("&Plots", [_plot_action(plot) for plot in PLOTS]),
        None,
        toggle("view.overview", "O&verview", "Show the whole alignment in a strip", setting="overview"),
        toggle(
            "view.wrapped",
            "&Wrapped",
            "Show the alignment block by block",
            setting="wrapped",
            keys=("Ctrl+Shift+W",),
            icon="wrap",
        ),
        Action(
            "view.split",
            "Split View",
            "Show two stretches side by side; the half without the cursor follows the partner of its column",
            _toggle_split,
            keys=("Ctrl+\\", "Shift+F6"),
            checked=_is_split,
        ),
        Menu(
            "Side Pa&nel",
            [
                Action(
                    "view.side_panel",
                    "&Show Side Panel",
                    "Notes, legend, motifs and problems",
                    _toggle_side,
                    keys=("F9",),
                    icon="panel",
                    checked=lambda context: context.tab.shows_side,
                ),
                toggle(
                    "view.side_panel_opens",
                    "&Open When Needed",
                    "Let the side panel open by itself for motif hits, a file's errors and PIR headers",
                    setting="side_panel_opens",
                ),
            ],
        ),
        Action(
            "view.legend",
            "&Legend",
            "Show what the colours mean",
            lambda context: context.tab.show_page(context.tab.side.legend),
            keys=("Ctrl+L",),
        ),
        Action(
            "view.problems",
            "P&roblems",
            "List what is wrong with the alignment",
            lambda context: context.tab.show_page(context.tab.side.problems),
            keys=("F8",),
        ),
        None,
        Menu("Alpha&bet", [_alphabet_action(alphabet) for alphabet in Alphabet]),
        Menu(
            "T&heme",
            [
                choice(
                    "view.theme.system",
                    "&System",
                    "Follow the desktop's light or dark setting",
                    setting="theme_name",
                    value="system",
                ),
                choice(
                    "view.theme.light", "&Light", "Dark text on a light background", setting="theme_name", value="light"
                ),
                choice(
                    "view.theme.dark", "&Dark", "Light text on a dark background", setting="theme_name", value="dark"
                ),
            ],
        ),
    ],
)
