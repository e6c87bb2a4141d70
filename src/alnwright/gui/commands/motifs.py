"""The Motifs menu."""

from typing import TYPE_CHECKING

from alnwright.gui.action import Action, Menu
from alnwright.gui.opening import choose_file, load_hits

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow


def _load_hits(window: "MainWindow") -> None:
    if path := choose_file(window, "Load MAST Hits"):
        load_hits(window, path)


MENU = Menu(
    "&Motifs",
    [
        Action(
            "motifs.load_hits",
            "&Load MAST Hits…",
            "Draw a MAST hit list or mast.xml",
            _load_hits,
            ("Ctrl+Shift+H",),
            "hits",
        ),
        Action(
            "motifs.clear",
            "&Remove Hits",
            "Stop drawing the hits",
            lambda w: w.document.set_hits(None),
            enabled=lambda w: w.document.hits is not None,
        ),
    ],
)
