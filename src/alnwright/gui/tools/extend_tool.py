"""The preview of extending rows from their full sequences."""

import numpy as np

from alnwright.analysis.aligning.aligners import installed_aligners
from alnwright.analysis.curation.ends import USUAL_PAD
from alnwright.analysis.curation.growing import GrownEnds, grow_ends, write_grown_ends
from alnwright.base.errors import EditError
from alnwright.base.extras import KALIGN
from alnwright.base.progress import Progress
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.moves_tool import MovesTool, Work
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.model.edit.moves import Proposal
from alnwright.model.edit.primitives import Steps
from alnwright.model.ranges import split_name
from alnwright.model.symbols import Indices

_MOST_RESIDUES = 10_000


class ExtendTool(MovesTool):
    verb = "added"

    def __init__(self, pane: Pane, sequences: dict[str, bytes]) -> None:
        super().__init__(pane, "Extend Ends", "New residues are marked. The others stay aligned as they are.")
        self._sequences = sequences
        self._aligners = installed_aligners()
        self._values: list[int] = []
        first, last = ("5′", "3′") if self.alignment.alphabet.is_nucleic else ("N", "C")
        self.before = self._field(f"Grow the {first} end by:", " residues", 0)
        self.after = self._field(f"Grow the {last} end by:", " residues", 0)
        choices = {aligner.title: name for name, aligner in self._aligners.items()}
        self.aligner = choice_box(choices | {"Leave unaligned": ""})
        self.aligner.currentIndexChanged.connect(self.start)
        self.form.addRow("Align the flanks with:", self.aligner)
        if not self._aligners:
            advice = f"To align them, install MAFFT, MUSCLE, Kalign or {KALIGN.package}."
            self.form.addRow(plain_label(advice, wrap=True, muted=True))
        self.most_gaps = self._field("Fill ends of up to:", " gaps", USUAL_PAD)
        self.setFocusProxy(self.before)
        self.before.selectAll()
        self.start()

    def _field(self, label: str, unit: str, value: int) -> NumberField:
        field = NumberField(0, _MOST_RESIDUES, suffix=unit, value=value)
        field.refused.connect(self.summary.setText)
        field.valueChanged.connect(self._follow_fields)
        field.typed.connect(self.invalidate)
        self.form.addRow(label, field)
        return field

    @property
    def _fields(self) -> tuple[NumberField, ...]:
        return self.before, self.after, self.most_gaps

    def _follow_fields(self) -> None:
        """Return announces the value again, which must not start the work over."""
        if self._values != [field.whole for field in self._fields]:
            self.invalidate()

    def work(self) -> Work:
        if complaint := next((field.complaint for field in self._fields if field.complaint), ""):
            raise EditError(complaint)
        before, after, most_gaps = self._values = [field.whole for field in self._fields]
        aligner = self._aligners.get(self.aligner.currentData())

        def propose(progress: Progress) -> Proposal:
            grown = grow_ends(self.alignment, self._sequences, (before, after), aligner, progress)
            marked: dict[int, Indices] = {}
            return Proposal(self._steps(grown, most_gaps, marked), marked)

        return propose

    def _steps(self, grown: GrownEnds, most_gaps: int, marked: dict[int, Indices]) -> Steps:
        alignment = self.alignment
        yield from write_grown_ends(alignment, self._sequences, grown, most_gaps)
        for row, name in enumerate(alignment.names):
            marked[row] = np.zeros(0, np.int64)
            if row in grown.flanks and (new := split_name(name)[1]):
                old = grown.flanks[row].span
                n_symbols = len(alignment.taken_columns(row))
                marked[row] = np.r_[0 : abs(new.start - old.start), n_symbols - abs(new.end - old.end) : n_symbols]
