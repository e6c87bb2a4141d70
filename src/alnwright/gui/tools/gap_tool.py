"""Suggest Gap Position: a list of places, of which the grid shows the chosen one."""

import numpy as np

from alnwright.analysis.structures.backbone import FARTHEST_NEIGHBOURS
from alnwright.analysis.structures.gap_placing import Placement, Suggestions, place_gap
from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.tool import Tool
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.plain_text import plain_label

_LEGEND = (
    "Best first. CA–CA is the distance between the template's residues on either side, and Score the change in"
    " BLOSUM62. Choose a line to see it."
)


class GapTool(Tool):
    def __init__(self, pane: Pane, suggestions: Suggestions) -> None:
        super().__init__(pane, "Suggest Gap Position", "Keep")
        indel, self._placements = suggestions
        self._start = pane.navigator.location
        alignment = self.document.alignment
        self._target_id = alignment.row_id(indel.target)
        size = int(
            alignment.is_residue[alignment.sequences.cells[[indel.target, indel.template]][:, indel.columns]].sum()
        )
        what = f"The {indel.kind} of {counted(size, 'residue')} in {alignment.names[indel.target]}"
        self.table = ArrayTable(self._preview)
        self.body.addWidget(plain_label(f"{what}, against {alignment.names[indel.template]}.", wrap=True))
        self.body.addWidget(plain_label(_LEGEND, wrap=True, muted=True))
        self.body.addWidget(self.table, stretch=1)
        self.table.show_columns(self._columns())
        self.table.activated.connect(self.submit)
        self.setFocusProxy(self.table)
        self.table.selectRow(0)
        self._preview(0)

    def _columns(self) -> list[Column]:
        own = self._placements

        def column(title: str, keys: list[float] | list[str], texts: list[str]) -> Column:
            return Column(title, np.array(keys), texts.__getitem__)

        places = [f"{each.columns.start + 1}{'' if each.shift else ' (now)'}" for each in own]
        elements = ["end" if np.isnan(each.distance) else each.element or "loop" for each in own]
        distances, exposures = [each.distance for each in own], [each.exposure for each in own]
        changes = [float(each.score_change) for each in own]
        return [
            column("Column", [float(each.shift) for each in own], places),
            column("CA–CA", distances, ["" if np.isnan(each) else f"{each:.1f} Å" for each in distances]),
            column("In", elements, elements),
            column("Exposed", exposures, ["" if np.isnan(each) else f"{each:.0%}" for each in exposures]),
            column("Score", changes, [f"{each:+.0f}" if each else "0" for each in changes]),
        ]

    def _preview(self, entry: int) -> None:
        placement = self._placements[entry]
        self.gesture.show(lambda: place_gap(self.document.alignment, placement))
        self.pane.navigator.reveal(Location(self._target_id, placement.columns.start))
        self.table.setFocus()
        self.summary.setText(_in_words(placement))

    def cancel(self) -> None:
        super().cancel()
        self.pane.navigator.reveal(self._start)

    def apply(self) -> None:
        self.finish()


def _in_words(placement: Placement) -> str:
    side = "left" if placement.shift < 0 else "right"
    where = f"The gap moves {counted(abs(placement.shift), 'position')} {side}." if placement.shift else "As it is now."
    far_apart = f"{counted(placement.n_far_apart, 'CA–CA distance')} over {FARTHEST_NEIGHBOURS:g} Å"
    in_elements = f"{counted(placement.n_in_elements, 'gap')} in helices or strands"
    return f"{where} The target then has {far_apart}, and {in_elements}."
