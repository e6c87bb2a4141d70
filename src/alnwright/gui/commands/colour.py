"""The Colour menu."""

from typing import TYPE_CHECKING

from alnwright.drawing.schemes import Scheme, all_schemes
from alnwright.gui.action import Action, Menu
from alnwright.gui.commands.rules import on_row
from alnwright.gui.commands.settings import toggle

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow


def _scheme_action(scheme: Scheme) -> Action:
    def use(window: "MainWindow") -> None:
        if window.alignment.alphabet.is_nucleic:
            window.preferences.nucleotide_scheme = scheme.name
        else:
            window.preferences.protein_scheme = scheme.name

    return Action(
        f"colour.scheme.{scheme.name}",
        scheme.title,
        "Colour the residues with this scheme",
        use,
        enabled=lambda w: w.alignment.alphabet in scheme.alphabets,
        checked=lambda w: w.document.scene.scheme is scheme,
    )


def _set_reference(window: "MainWindow") -> None:
    window.document.scene.reference_id = window.alignment.row_id(window.bands.row or 0)
    window.document.restyled.emit()


MENU = Menu(
    "&Colour",
    [
        *map(_scheme_action, all_schemes().values()),
        None,
        Action(
            "colour.reference",
            "Compare with This &Sequence",
            "Make the cursor's sequence the one that others are compared with",
            _set_reference,
            enabled=on_row,
        ),
        toggle(
            "colour.by_conservation",
            "Shade by &Conservation",
            "Colour a residue more deeply the more rows agree with it",
            "by_conservation",
        ),
    ],
)
