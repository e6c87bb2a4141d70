"""The colours of organisms in a tree, and their legend."""

from collections import Counter
from collections.abc import Iterable
from typing import NamedTuple

from PySide6.QtCore import Signal
from PySide6.QtGui import QColor
from PySide6.QtWidgets import QListWidget, QListWidgetItem

from alnwright.base.wording import printable
from alnwright.gui.widgets.icons import swatch
from alnwright.viewing.style import Style
from alnwright.viewing.theme import Colour, motif_colour

_N_USUAL_COLOURS = 7
"""Those of motifs, up to the grey that could be taken for a leaf without an organism."""
_GOLDEN_TURN = 0.381966
"""Hues this far apart never repeat, and neighbours differ most."""
_MOST_LINES = 6


class Organism(NamedTuple):
    name: str
    n_leaves: int
    colour: Colour


def tally_organisms(names: Iterable[str], style: Style) -> list[Organism]:
    """The commonest first. A colour-code file has the last word on colours."""
    commonest_first = Counter(filter(None, names)).most_common()
    return [
        Organism(name, n_leaves, style.organism_colours.get(name, _colour(number, style)))
        for number, (name, n_leaves) in enumerate(commonest_first, 1)
    ]


def _colour(number: int, style: Style) -> Colour:
    if number <= _N_USUAL_COLOURS:
        return motif_colour(number, style.theme)
    saturation, value = (0.5, 0.95) if style.theme.is_dark else (0.9, 0.5 + 0.1 * (number % 3))
    return QColor.fromHsvF(number * _GOLDEN_TURN % 1, saturation, value).rgb() & 0xFFFFFF


class OrganismLegend(QListWidget):
    chosen = Signal(str)

    def __init__(self) -> None:
        super().__init__()
        self._organisms: list[Organism] = []
        self.setAccessibleName("Organisms")
        self.setToolTip("Click an organism to select its sequences")
        self.setUniformItemSizes(True)
        self.itemClicked.connect(self._choose)
        self.itemActivated.connect(self._choose)
        self.hide()

    def show_organisms(self, organisms: list[Organism]) -> None:
        if organisms == self._organisms:
            return
        self._organisms = organisms
        self.clear()
        for organism in organisms:
            QListWidgetItem(swatch(organism.colour), f"{printable(organism.name)}  ({organism.n_leaves:,})", self)
        if organisms:
            self.setFixedHeight(min(len(organisms), _MOST_LINES) * self.sizeHintForRow(0) + 2 * self.frameWidth())
        self.setVisible(bool(organisms))

    def _choose(self, item: QListWidgetItem) -> None:
        self.chosen.emit(self._organisms[self.row(item)].name)
