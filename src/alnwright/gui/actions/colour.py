"""The Colour menu."""

from dataclasses import replace
from pathlib import Path
from typing import Any

from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import EditError
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import has_cursor, on_row
from alnwright.gui.actions.settings import toggle
from alnwright.gui.dialogs.scheme_editor import SchemeEditor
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


def _use(context: Context, name: str) -> None:
    context.preferences.choose_scheme(context.alignment.alphabet, name)
    context.document.view.use_scheme(None)


def _restyle(context: Context, **choices: Any) -> None:
    context.document.view.restyle(replace(context.scene.style, **choices))


def _scheme_action(name: str, scheme: Scheme) -> Action:
    return Action(
        f"colour.scheme.{name}",
        menu_text(scheme.short_title),
        "Colour the residues with this scheme",
        lambda context: _use(context, name),
        enabled=lambda context: context.alignment.alphabet in scheme.alphabets,
        checked=lambda context: context.scene.style.scheme is scheme,
    )


def _shipped(family: str) -> list[Action]:
    return [_scheme_action(name, scheme) for name, scheme in shipped_schemes().items() if scheme.family == family]


def _own(context: Context) -> list[Action]:
    return [_scheme_action(name, scheme) for name, scheme in context.preferences.own_schemes.items()]


def _keep(context: Context, scheme: Scheme) -> None:
    if not scheme.title:
        raise EditError("The scheme needs a name.")
    try:
        _use(context, context.preferences.keep_scheme(scheme))
    except OSError as error:
        raise EditError(f"The scheme could not be saved: {error.strerror}") from error


def _edit(context: Context) -> None:
    document = context.document
    before = context.document.view.own_scheme
    editor = SchemeEditor(context.parent, document)
    editor.run(lambda: _keep(context, editor.scheme))
    document.view.use_scheme(None if editor.result() else before)


def _load(context: Context) -> None:
    if scheme := context.choose_and_read("Load Colour Scheme", read_scheme):
        _keep(context, scheme)


def _load_markup_colours(context: Context) -> None:
    if codes := context.choose_and_read("Load Markup Colours", read_colour_codes):
        _restyle(context, symbol_colours=codes.symbols, organism_colours=codes.organisms)


def _export(context: Context) -> None:
    scheme = context.scene.style.scheme
    own_kind = "Alnwright scheme (*.toml)"
    kinds = [own_kind, "Belvu colour codes (*)"] if scheme.method == "groups" else [own_kind]
    path, kind = QFileDialog.getSaveFileName(
        context.parent,
        "Export Scheme",
        str(Path(context.workspace.start_folder, f"{scheme.name}.toml")),
        ";;".join(kinds),
    )
    if path:
        write_side_file(context.parent, path, scheme_text(scheme) if kind == own_kind else colour_codes_text(scheme))


def _set_reference(context: Context) -> None:
    _restyle(context, reference_id=context.alignment.row_id(context.navigator.row or 0))


def _toggle_differences(context: Context) -> None:
    _restyle(context, only_differences=not context.scene.style.only_differences)
    _set_reference(context)


def _toggle_gaps(context: Context) -> None:
    _restyle(context, ignore_gaps=not context.scene.style.ignore_gaps)


MENU = Menu(
    "&Colour",
    [
        *_shipped(family=""),
        Menu("&Belvu's Schemes", _shipped(family="Belvu")),
        Menu("&My Schemes", _own),
        None,
        toggle(
            "colour.by_conservation",
            "Shade by &Conservation",
            "Colour a residue more deeply the more rows agree with it",
            setting="by_conservation",
        ),
        Action(
            "colour.ignore_gaps",
            "Ignore &Gaps",
            "In Belvu's conservation, count only residues",
            _toggle_gaps,
            checked=lambda context: context.scene.style.ignore_gaps,
        ),
        Action(
            "colour.differences",
            "Only &Differences",
            "Show a dot where a row agrees with the cursor's sequence",
            _toggle_differences,
            enabled=has_cursor,
            checked=lambda context: context.scene.style.only_differences,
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
            enabled=lambda context: context.scene.style.scheme.method not in ("helix", "PP", "SA"),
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
