"""What a figure shows. Importing this does not load Qt."""

from dataclasses import dataclass

from alnwright.model.edits import EditError
from alnwright.model.symbols import Indices

KINDS = {"pdf": "PDF", "svg": "SVG", "png": "PNG", "html": "HTML"}
PAPERS = {
    "a4": "A4",
    "a4-landscape": "A4, landscape",
    "letter": "Letter",
    "letter-landscape": "Letter, landscape",
    "fit": "One page, to fit",
}
SCREEN_DPI = 96
USUAL_WRAP = 80


class FigureError(EditError):
    """The figure cannot be drawn as asked. The message says what to do."""


@dataclass(frozen=True, eq=False)
class FigureOptions:
    rows: Indices | None = None
    columns: range | None = None
    wrap: int = USUAL_WRAP
    """Columns to a block; 0 for one block."""
    title: str = ""
    tracks: frozenset[str] | None = None
    """The tags to show; by default, the tracks that the window shows."""
    plots: tuple[str, ...] = ()
    sequences: bool = True
    numbers: bool = True
    arcs: bool = True
    legend: bool = True


@dataclass(frozen=True)
class Medium:
    kind: str
    paper: str = "a4"
    dpi: float = SCREEN_DPI
