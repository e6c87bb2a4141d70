"""The Colour menu."""

from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import EditError
from alnwright.gui.actions.action import Action, Menu
from alnwright.gui.actions.rules import has_cursor, on_row
from alnwright.gui.actions.settings import toggle
from alnwright.gui.dialogs.scheme_editor import SchemeEditor
from alnwright.gui.storage.opening import choose_and_read, start_folder
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.widgets.plain_text import menu_text
from alnwright.viewing.scheme_files import (
    colour_codes_text,
    read_colour_codes,
    read_scheme,
    scheme_text,
    shipped_schemes,
)
from alnwright.viewing.schemes import Scheme

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow

_BELVU = "Belvu: "


def _use(window: "MainWindow", name: str) -> None:
    window.document.scheme = None
    window.preferences.choose_scheme(window.alignment.alphabet, name)


def _scheme_action(name: str, scheme: Scheme) -> Action:
    title = scheme.title.removeprefix(_BELVU)
    return Action(
        f"colour.scheme.{name}",
        menu_text(title[:1].upper() + title[1:]),
        "Colour the residues with this scheme",
        lambda w: _use(w, name),
        enabled=lambda w: w.alignment.alphabet in scheme.alphabets,
        checked=lambda w: w.document.scene.scheme is scheme,
    )


def _shipped(from_belvu: bool) -> list[Action]:
    return [
        _scheme_action(*pair) for pair in shipped_schemes().items() if pair[1].title.startswith(_BELVU) == from_belvu
    ]


def _keep(window: "MainWindow", scheme: Scheme) -> None:
    if not scheme.title:
        raise EditError("The scheme needs a name.")
    try:
        _use(window, window.preferences.keep_scheme(scheme))
    except OSError as error:
        raise EditError(f"The scheme could not be saved: {error.strerror}") from error


def _edit(window: "MainWindow") -> None:
    document, before = window.document, window.document.scheme
    editor = SchemeEditor(window, document)
    editor.run(lambda: _keep(window, editor.scheme))
    document.scheme = None if editor.result() else before
    document.restyle()


def _load(window: "MainWindow") -> None:
    if scheme := choose_and_read(window, "Load Colour Scheme", read_scheme):
        _keep(window, scheme)


def _load_markup_colours(window: "MainWindow") -> None:
    if codes := choose_and_read(window, "Load Markup Colours", read_colour_codes):
        window.document.scene.symbol_colours, window.document.scene.organism_colours = codes
        window.document.restyled.emit()


def _export(window: "MainWindow") -> None:
    scheme, own = window.document.scene.scheme, "Alnwright scheme (*.toml)"
    kinds = [own] + ["Belvu colour codes (*)"] * (scheme.method == "groups")
    path, kind = QFileDialog.getSaveFileName(
        window, "Export Scheme", str(Path(start_folder(window), f"{scheme.name}.toml")), ";;".join(kinds)
    )
    if path:
        write_side_file(window, path, scheme_text(scheme) if kind == own else colour_codes_text(scheme))


def _set_reference(window: "MainWindow") -> None:
    window.document.scene.reference_id = window.alignment.row_id(window.navigator.row or 0)
    window.document.restyled.emit()


def _toggle_differences(window: "MainWindow") -> None:
    window.document.scene.only_differences ^= True
    _set_reference(window)


def _toggle_gaps(window: "MainWindow") -> None:
    window.document.ignores_gaps ^= True
    window.document.restyle()


MENU = Menu(
    "&Colour",
    [
        *_shipped(from_belvu=False),
        Menu("&Belvu's Schemes", _shipped(from_belvu=True)),
        Menu("&My Schemes", lambda w: [_scheme_action(*pair) for pair in w.preferences.own_schemes.items()]),
        None,
        toggle(
            "colour.by_conservation",
            "Shade by &Conservation",
            "Colour a residue more deeply the more rows agree with it",
            "by_conservation",
        ),
        Action(
            "colour.ignore_gaps",
            "Ignore &Gaps",
            "In Belvu's conservation, count only residues",
            _toggle_gaps,
            checked=lambda w: w.document.ignores_gaps,
        ),
        Action(
            "colour.differences",
            "Only &Differences",
            "Show a dot where a row agrees with the cursor's sequence",
            _toggle_differences,
            enabled=has_cursor,
            checked=lambda w: w.document.scene.only_differences,
        ),
        Action(
            "colour.reference",
            "Compare with This &Sequence",
            "Make it the one that others are compared with",
            _set_reference,
            enabled=on_row,
        ),
        None,
        Action(
            "colour.edit",
            "&Edit Scheme…",
            "Change colours or thresholds, and save them as your own",
            _edit,
            enabled=lambda w: w.document.scene.scheme.method not in ("helix", "PP", "SA"),
        ),
        Menu(
            "Scheme &Files",
            [
                Action("colour.load", "&Load Scheme…", "Ours, or Belvu's colour codes", _load),
                Action(
                    "colour.load_markup",
                    "Load &Markup Colours…",
                    "Belvu's colour codes for tracks and organisms",
                    _load_markup_colours,
                ),
                Action("colour.export", "&Export Scheme…", "As ours, or as Belvu's colour codes", _export),
            ],
        ),
    ],
)
