"""The View menu. Nothing here changes the file."""

from collections import defaultdict
from functools import partial
from typing import TYPE_CHECKING

from alnwright.base.errors import EditError
from alnwright.drawing.metrics import DEFAULT_ZOOM, ZOOM_LEVELS
from alnwright.gui.actions.action import Action, Menu
from alnwright.gui.actions.rules import has_cursor, has_residue_tracks, on_column_track, on_row
from alnwright.gui.actions.settings import choice, toggle
from alnwright.gui.widgets.plain_text import menu_text
from alnwright.model.alphabet import Alphabet
from alnwright.viewing.plots import PLOTS, Plot

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow


def _zoom(window: "MainWindow", step: int) -> None:
    window.pane.frame.set_zoom(window.pane.frame.zoom + step)


def _all_collapsed(window: "MainWindow", items: list[int]) -> bool:
    return window.document.scene.arrangement.collapsed.issuperset(items)


def _toggle_collapsed(window: "MainWindow", items: list[int]) -> None:
    window.document.scene.arrangement.set_collapsed(items, not _all_collapsed(window, items))
    window.document.rearranged.emit()


def _toggle_row_tracks(window: "MainWindow") -> None:
    if (row := window.navigator.row) is not None:
        window.navigator.toggle_tracks(row)


def _row_has_tracks(window: "MainWindow") -> bool:
    return on_row(window) and (row := window.navigator.row) is not None and bool(window.pane.grid.table.n_tracks[row])


def _by_tag(window: "MainWindow") -> list[Action]:
    if not window.has_tab:
        return []
    tracks = window.alignment.residue_tracks
    by_tag: dict[str, list[int]] = defaultdict(list)
    for item, tag in zip(tracks.ids.tolist(), tracks.labels, strict=True):
        by_tag[tag].append(item)
    return [_tag_action(tag, items) for tag, items in by_tag.items()]


def _tag_action(tag: str, items: list[int]) -> Action:
    return Action(
        f"view.tag.{tag}",
        menu_text(f"{tag}  ({len(items):,})"),
        "Show or fold every track with this tag",
        partial(_toggle_collapsed, items=items),
        checked=lambda w: not _all_collapsed(w, items),
    )


def _move_track(window: "MainWindow") -> None:
    if cell := window.navigator.cell:
        arrangement, alignment = window.document.scene.arrangement, window.alignment
        item = int(alignment.column_tracks.ids[cell.position])
        arrangement.above[item] = not arrangement.is_above(alignment, cell.position)
        window.document.rearranged.emit()


def _hide_rows(window: "MainWindow") -> None:
    hidden = window.document.scene.arrangement.hidden_rows
    items = set(window.alignment.sequences.ids[window.navigator.selected_rows].tolist())
    if (hidden | items).issuperset(window.alignment.sequences.ids.tolist()):
        raise EditError("That would hide every sequence.")
    hidden |= items
    window.document.rearranged.emit()


def _hide_columns(window: "MainWindow") -> None:
    columns, shown = window.navigator.selection.columns, window.pane.grid.table.columns
    if shown[0] in columns and shown[-1] in columns:
        raise EditError("That would hide every column.")
    window.document.scene.arrangement.hidden_columns.update(window.alignment.column_ids[columns].tolist())
    window.document.rearranged.emit()


def _toggle_inserts(window: "MainWindow") -> None:
    window.document.scene.arrangement.hides_inserts ^= True
    window.document.rearranged.emit()


def _has_hidden(window: "MainWindow") -> bool:
    arrangement = window.document.scene.arrangement
    return bool(arrangement.hidden_rows or arrangement.hidden_columns or arrangement.hides_inserts)


def _show_all(window: "MainWindow") -> None:
    arrangement = window.document.scene.arrangement
    arrangement.hidden_rows, arrangement.hidden_columns, arrangement.hides_inserts = set(), set(), False
    window.document.rearranged.emit()


def _plot_action(plot: Plot) -> Action:
    def switch(window: "MainWindow") -> None:
        window.preferences.plots = " ".join(sorted(set(window.preferences.plots.split()) ^ {plot.name}))

    return Action(
        f"view.plot.{plot.name}",
        plot.title,
        plot.meaning,
        switch,
        enabled=lambda w: plot.applies(w.document.scene),
        checked=lambda w: plot.name in w.preferences.plots.split(),
    )


def _alphabet_action(alphabet: Alphabet) -> Action:
    return Action(
        f"view.alphabet.{alphabet}",
        f"&{alphabet[0].upper()}{alphabet[1:]}",
        "Read the residues as this, whatever was guessed",
        lambda w: w.document.set_alphabet(alphabet),
        checked=lambda w: w.alignment.alphabet is alphabet,
    )


MENU = Menu(
    "&View",
    [
        Action(
            "view.zoom_in",
            "Zoom &In",
            "Larger cells",
            partial(_zoom, step=1),
            ("Ctrl++", "Ctrl+="),
            "zoom-in",
            lambda w: w.pane.frame.zoom < len(ZOOM_LEVELS) - 1,
        ),
        Action(
            "view.zoom_out",
            "Zoom &Out",
            "Smaller cells",
            partial(_zoom, step=-1),
            ("Ctrl+-",),
            "zoom-out",
            lambda w: w.pane.frame.zoom > 0,
        ),
        Action(
            "view.zoom_reset",
            "&Normal Size",
            "The usual cell size",
            lambda w: w.pane.frame.set_zoom(DEFAULT_ZOOM),
            ("Ctrl+0",),
        ),
        None,
        Action(
            "view.fold_row",
            "&Fold or Unfold This Sequence's Tracks",
            "Hide or show the tracks under the cursor's sequence",
            _toggle_row_tracks,
            ("Ctrl+E",),
            enabled=_row_has_tracks,
        ),
        Action(
            "view.fold_all",
            "Fold or Unfold &All Tracks",
            "Hide or show the tracks under every sequence",
            lambda w: _toggle_collapsed(w, w.alignment.residue_tracks.ids.tolist()),
            ("Ctrl+Shift+E",),
            "fold",
            has_residue_tracks,
        ),
        Menu("Show Tracks by &Tag", _by_tag),
        Action(
            "view.move_track",
            "&Move Track Above or Below",
            "Pin this column track on the other side of the sequences",
            _move_track,
            ("Ctrl+M",),
            enabled=on_column_track,
        ),
        Menu(
            "Hi&de",
            [
                Action(
                    "view.hide_rows",
                    "Selected &Sequences",
                    "Hide them; they stay in the file",
                    _hide_rows,
                    ("Ctrl+H",),
                    enabled=on_row,
                ),
                Action(
                    "view.hide_columns",
                    "Selected &Columns",
                    "Hide them; they stay in the file",
                    _hide_columns,
                    ("Ctrl+Alt+H",),
                    enabled=has_cursor,
                ),
                Action(
                    "view.fold_inserts",
                    "&Insert Columns",
                    "Hide the columns that RF, or else lower case, marks as inserts",
                    _toggle_inserts,
                    ("Ctrl+Shift+I",),
                    checked=lambda w: w.document.scene.arrangement.hides_inserts,
                ),
            ],
        ),
        Action(
            "view.show_all",
            "Show &Everything Hidden",
            "Show all sequences and columns",
            _show_all,
            ("Ctrl+Shift+A",),
            enabled=_has_hidden,
        ),
        None,
        toggle("view.cartoons", "&Cartoons", "Draw protein helices and strands as shapes", "cartoons"),
        toggle("view.arcs", "Base Pair Arc&s", "Draw the pairs of an RNA structure as arcs", "arcs"),
        Menu("&Plots", [_plot_action(plot) for plot in PLOTS]),
        toggle("view.overview", "O&verview", "Show the whole alignment in a strip", "overview"),
        toggle("view.wrapped", "&Wrapped", "Show the alignment block by block", "wrapped", ("Ctrl+Shift+W",), "wrap"),
        toggle("view.side_panel", "Side Panel", "Notes, legend, motifs and problems", "side_panel", ("F9",), "panel"),
        Action(
            "view.legend",
            "&Legend",
            "Show what the colours mean",
            lambda w: w.controls.show_panel(w.side.legend),
            ("Ctrl+L",),
        ),
        Action(
            "view.problems",
            "P&roblems",
            "List what is wrong with the alignment",
            lambda w: w.controls.show_panel(w.side.problems),
            ("F8",),
        ),
        Menu("Alpha&bet", [_alphabet_action(alphabet) for alphabet in Alphabet]),
        Menu(
            "T&heme",
            [
                choice(
                    "view.theme.system", "&System", "Follow the desktop's light or dark setting", "theme_name", "system"
                ),
                choice("view.theme.light", "&Light", "Dark text on a light ground", "theme_name", "light"),
                choice("view.theme.dark", "&Dark", "Light text on a dark ground", "theme_name", "dark"),
            ],
        ),
    ],
)
