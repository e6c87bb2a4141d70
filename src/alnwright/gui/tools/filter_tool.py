"""Any filter, with its live preview and a reason for each row or column."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import NamedTuple

import numpy as np
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QCheckBox, QFormLayout

from alnwright.analysis.curation.filters import Filters, Verdict, has_structure
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.tools.tool import Tool
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress
from alnwright.viewing.scene import Scene

_OLD_SCORES = "The scores are outdated: the sequences have been edited since. Score the rows again, or load new scores."


class Parameter(NamedTuple):
    label: str
    default: float
    lowest: float = 0
    highest: float = 100
    suffix: str = " %"
    decimals: int = 3
    threshold: str = ""
    """The tag of a profile's threshold that is a better default."""


@dataclass(frozen=True)
class FilterKind:
    title: str
    rule: str
    run: Callable[[Filters, Scene, list[float]], Verdict]
    parameters: tuple[Parameter, ...] = ()
    removes_rows: bool = True
    compares_rows: bool = False
    uses_scores: bool = False


class FilterTool(Tool):
    def __init__(self, tab: Tab, kind: FilterKind) -> None:
        super().__init__(tab, kind.title, "Remove")
        self._kind, self._scene = kind, self.document.scene
        self.verdict: Verdict | None = None
        self._values: list[float] = []
        self._timer = QTimer(self, singleShot=True, interval=40)
        self._timer.timeout.connect(self._preview)
        self.fields, form = list[NumberField](), QFormLayout()
        self.body.addWidget(plain_label(kind.rule, wrap=True, muted=True))
        if kind.uses_scores and self._scene.has_old_scores:
            self.body.addWidget(plain_label(_OLD_SCORES, wrap=True))
        self.body.addLayout(form)
        for each in kind.parameters:
            field = NumberField(each.lowest, each.highest, each.decimals, each.suffix)
            field.refused.connect(self.summary.setText)
            field.setValue(self._scene.thresholds.get(each.threshold, each.default))
            field.valueChanged.connect(self._follow_fields)
            field.typed.connect(self.invalidate)
            form.addRow(each.label, field)
            self.fields.append(field)
        self.structures = self._check_box(form, "Keep sequences with a known structure", kind.removes_rows)
        self._gaps = self._check_box(form, "A gap counts as a mismatch", kind.compares_rows)
        self._tidy = self._check_box(form, "Remove the columns left empty", kind.removes_rows)
        self._tidy.setChecked(kind.removes_rows)
        self.table = ArrayTable(self._go_to)
        self.body.addWidget(self.table, stretch=1)
        self.setFocusProxy(self.fields[0] if self.fields else self.confirm)
        self.document.rearranged.connect(self.invalidate)
        self.invalidate()

    def _check_box(self, form: QFormLayout, text: str, applies: bool) -> QCheckBox:
        box = QCheckBox(text)
        box.toggled.connect(self.invalidate)
        form.addRow(box)
        form.setRowVisible(box, applies)
        return box

    def _follow_fields(self) -> None:
        """Return announces the value again, and must not put off the removal that it asks for."""
        if self._values != [field.value() for field in self.fields]:
            self.invalidate()

    def invalidate(self) -> None:
        if self.gesture.has_ended:
            return
        self._values = [field.value() for field in self.fields]
        self.verdict = None
        self.worker.cancel()
        self.confirm.setEnabled(False)
        self._timer.start()

    def _preview(self) -> None:
        self.summary.setText(self._complaint or "Working…")
        if not self._complaint:
            self.worker.start(self._judging(), self._show)

    @property
    def _complaint(self) -> str:
        return next((field.complaint for field in self.fields if field.complaint), "")

    def submit(self) -> None:
        """Quick fingers are ahead of the preview, and must get the value that they typed."""
        if self.verdict is None and not self._complaint:
            self._timer.stop()
            self.worker.cancel()
            try:
                verdict = run_with_progress(self, "Filtering…", self._judging())
            except Cancelled:
                self.invalidate()
                return
            self._show(verdict)
        super().submit()

    def _judging(self) -> Callable[[Progress], Verdict]:
        scene, kind, values = self._scene, self._kind, self._values
        alignment, keeps_structures, penalise_gaps = (
            scene.alignment,
            self.structures.isChecked(),
            self._gaps.isChecked(),
        )
        by_hand = np.isin(alignment.sequences.ids, list(scene.protected))
        order = scene.arrangement.rows(alignment)

        def work(progress: Progress) -> Verdict:
            protected = by_hand | (keeps_structures and has_structure(alignment))
            return kind.run(Filters(alignment, protected, penalise_gaps, progress, order), scene, values)

        return work

    def _show(self, verdict: Verdict) -> None:
        scene, alignment, self.verdict = self._scene, self._scene.alignment, verdict
        if self._kind.removes_rows:
            chosen, total, noun, names = verdict.rows, alignment.n_rows, "sequence", list(alignment.names)
            first = Column("Sequence", chosen, lambda entry: names[chosen[entry]])
        else:
            chosen, total, noun = verdict.columns, alignment.n_columns, "column"
            first = Column("Column", chosen, lambda entry: str(chosen[entry] + 1))
        self.table.show_columns(
            [first, Column("Why", chosen, lambda entry: verdict.reason(int(chosen[entry])))], wide=1
        )
        self.table.setColumnWidth(0, min(self.table.columnWidth(0), 130))
        self.summary.setText(f"Removes {len(chosen):,} of {counted(total, noun)}, leaving {total - len(chosen):,}.")
        self.confirm.setEnabled(0 < len(chosen) < total)
        scene.doomed_rows, scene.doomed_columns = set(alignment.sequences.ids[verdict.rows].tolist()), verdict.columns
        self.document.restyled.emit()

    def _go_to(self, entry: int) -> None:
        if self.verdict and self._kind.removes_rows:
            self.tab.navigator.reveal(Location(self._scene.alignment.row_id(int(self.verdict.rows[entry]))))
        elif self.verdict:
            self.tab.navigator.reveal(Location(None, int(self.verdict.columns[entry])))

    def apply(self) -> None:
        if verdict := self.verdict:
            removing = partial(verdict.carry_out, self._scene.alignment, self._tidy.isChecked(), adds_ranges=True)
            self.document.apply_prepared(self._kind.title, removing)

    def clear_preview(self) -> None:
        self._timer.stop()
        self._scene.doomed_rows, self._scene.doomed_columns = set(), np.zeros(0, np.int64)
        self.document.restyled.emit()
