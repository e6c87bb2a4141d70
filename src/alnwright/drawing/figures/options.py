"""What a figure shows. Importing this does not load Qt."""

from dataclasses import dataclass

from alnwright.base.errors import EditError
from alnwright.model.symbols import Indices
from alnwright.viewing.theme import LIGHT, Theme

KINDS = {"pdf": "PDF", "svg": "SVG", "png": "PNG", "html": "HTML"}
PAPERS = {
    "a4": "A4",
    "a4-landscape": "A4, landscape",
    "letter": "Letter",
    "letter-landscape": "Letter, landscape",
    "fit": "One page, to fit",
}
SCREEN_DPI = 96
MOST_MILLIMETRES = 5000


def usual_wrap(n_columns: int) -> int:
    """About 80, but so that the last block is no stub."""
    if n_columns <= 100:
        return 100
    return next((width for width in (80, 90, 70) if not 0 < n_columns % width < 10), 80)


class FigureError(EditError):
    """The figure cannot be drawn as asked. The message says what to do."""


@dataclass(frozen=True, eq=False)
class FigureOptions:
    rows: Indices | None = None
    columns: range | None = None
    wrap: int | None = None
    """Columns to a block; 0 for one block, and None for the usual."""
    title: str = ""
    tracks: frozenset[str] | None = None
    """The tags to show; by default, the tracks that the window shows."""
    plots: tuple[str, ...] = ()
    sequences: bool = True
    numbers: bool = True
    arcs: bool = True
    legend: bool = True


@dataclass(frozen=True)
class RnaOptions:
    """For the 2D drawing."""

    title: str = ""
    theme: Theme = LIGHT
    conservation: bool = True
    significant: bool = True
    numbers: bool = True
    legend: bool = True


@dataclass(frozen=True)
class Medium:
    kind: str
    paper: str = "a4"
    dpi: float = SCREEN_DPI
