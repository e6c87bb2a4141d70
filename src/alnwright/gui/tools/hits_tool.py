"""The preview of moving misaligned hits into their usual columns."""

from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.moves_tool import MovesTool, Work
from alnwright.gui.widgets.plain import choice_box
from alnwright.motifs.strays import Stray, Survey, move_into_place


class MoveHitsTool(MovesTool):
    def __init__(self, pane: Pane, survey: Survey, chosen: list[Stray]) -> None:
        """`chosen` are offered first, and then all."""
        super().__init__(pane, "Move Hits into Place", "Residues that moved are boxed.")
        self._survey = survey
        self._choices = {self._title_of(strays): strays for strays in (chosen, survey.strays) if strays}
        self.which = choice_box({title: title for title in self._choices})
        self.which.setEnabled(self.which.count() > 1)
        self.which.currentIndexChanged.connect(self.start)
        self.form.addRow("Move:", self.which)
        self.document.view.hits_loaded.connect(self.cancel)  # The proposal was made for the hits that are gone.
        self.start()

    def _title_of(self, strays: list[Stray]) -> str:
        if len(strays) == 1:
            return strays[0].title(self.alignment.names[strays[0].row])
        return f"{len(strays):,} misaligned hits"

    def work(self) -> Work:
        strays = self._choices[self.which.currentData()]
        return lambda progress: move_into_place(self.alignment, strays, self._survey)
