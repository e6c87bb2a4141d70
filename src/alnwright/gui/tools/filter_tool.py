"""Any filter of the table, with its live preview and a reason for each row or column."""

from collections.abc import Callable

import numpy as np
from PySide6.QtCore import QTimer, Signal
from PySide6.QtWidgets import QCheckBox, QFormLayout

from alnwright.analysis.curation.filter_rules import has_structure
from alnwright.analysis.curation.filters import Filter, Parameter
from alnwright.analysis.curation.verdicts import FilterContext, Packings, Verdict
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.tools.tool import RemovingTool
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress
from alnwright.model.column_losses import losses_with
from alnwright.model.consensus_structure import helical_pairs, structure_tracks
from alnwright.model.r2r_labels import r2r_commands
from alnwright.viewing.marks import Preview

_OLD_SCORES = "The scores are outdated: the sequences have been edited since. Score the rows again, or load new scores."
_NO_PAIRS = "This alignment has no base pairs in SS_cons, so none can be broken."
_DECIMALS = 3
_TYPING_MILLISECONDS = 40
_N_MEASURED = 50
_NO_LIMIT = 1_000_000
_NO_LIMIT_FOR_COUNTS = 1_000_000_000


class FilterTool(RemovingTool):
    room_wanted = Signal(int)
    """How many more pixels of width its table could use."""

    def __init__(self, pane: Pane, title: str, filter: Filter) -> None:
        super().__init__(pane, title, "Remove")
        self._filter = filter
        self.verdict: Verdict | None = None
        self._values: list[float] = []
        self._packings: Packings = {}
        self._timer = QTimer(self, singleShot=True)
        self._timer.timeout.connect(self._preview)
        self.body.addWidget(plain_label(filter.rule, wrap=True, muted=True))
        if filter.uses_scores and self.document.scene.has_old_scores:
            self.body.addWidget(plain_label(_OLD_SCORES, wrap=True))
        alignment = self.document.alignment
        if filter.uses_pairs and not len(helical_pairs(alignment)):
            self.body.addWidget(plain_label(_NO_PAIRS, wrap=True))
        form = QFormLayout()
        self.body.addLayout(form)
        self.fields = [self._field(form, parameter) for parameter in filter.parameters]
        self.structures = self._check_box(form, "Keep sequences with a known structure", applies=filter.removes_rows)
        self._unscored = self._check_box(form, "Keep sequences without a score", applies=filter.uses_scores)
        self._unscored.setChecked(True)
        self._gaps = self._check_box(form, "A gap counts as a mismatch", applies=filter.compares_rows)
        self._tidy = self._check_box(form, "Remove the columns left empty", applies=filter.removes_rows)
        self._pairs = self._check_box(form, "Keep paired columns", applies=bool(structure_tracks(alignment)))
        self._labels = self._check_box(form, "Keep labels that R2R lines cite", applies=bool(r2r_commands(alignment)))
        for box in (self._pairs, self._labels):
            self._tidy.toggled.connect(box.setEnabled)
        self._tidy.setChecked(filter.removes_rows)
        self.table = ArrayTable(self._go_to)
        self.body.addWidget(self.table, stretch=1)
        self.setFocusProxy(self.fields[0] if self.fields else self.confirm)
        if self.fields:  # The focus alone would not select it when a dialog, such as the palette, has just closed.
            self.fields[0].selectAll()
        self.document.view.rearranged.connect(self._invalidate)
        self.document.view.rescored.connect(self._invalidate)
        self.document.view.protection_changed.connect(self._invalidate)
        self._invalidate()

    def submit(self) -> None:
        """Quick fingers are ahead of the preview, and must get the value that they typed."""
        if self.verdict is None and not self._complaint:
            self._timer.stop()
            self.worker.cancel()
            try:
                verdict = run_with_progress(self, "Filtering…", self._judging())
            except Cancelled:
                self._invalidate()
                return
            self._show(verdict)
        super().submit()

    def apply(self) -> None:
        document = self.document
        verdict = self.verdict
        if verdict:
            document.apply_prepared(
                self.gesture.title,
                lambda progress: verdict.carry_out(
                    document.alignment, progress=progress, numbering=document.numbering()
                ),
            )

    def _field(self, form: QFormLayout, parameter: Parameter) -> NumberField:
        limit = _NO_LIMIT_FOR_COUNTS if parameter.is_whole else _NO_LIMIT
        field = NumberField(
            lowest=-limit if parameter.lowest is None else parameter.lowest,
            highest=limit if parameter.highest is None else parameter.highest,
            decimals=0 if parameter.is_whole else _DECIMALS,
            suffix=f" {parameter.unit}" if parameter.unit else "",
            value=self.document.scene.scores.thresholds.get(parameter.threshold, parameter.default),
        )
        field.refused.connect(self.summary.setText)
        field.valueChanged.connect(self._follow_fields)
        field.typed.connect(self._await_more_typing)
        form.addRow(parameter.label, field)
        return field

    def _check_box(self, form: QFormLayout, text: str, applies: bool) -> QCheckBox:
        box = QCheckBox(text)
        box.toggled.connect(self._invalidate)
        form.addRow(box)
        form.setRowVisible(box, applies)
        return box

    @property
    def _complaint(self) -> str:
        return next((field.complaint for field in self.fields if field.complaint), "")

    def _follow_fields(self) -> None:
        """Return announces the value again, and must not put off the removal that it asks for."""
        if self._values != [field.value() for field in self.fields]:
            self._invalidate()

    def _invalidate(self) -> None:
        self._values = [field.value() for field in self.fields]
        self.verdict = None
        self.worker.cancel()
        self.confirm.setEnabled(False)
        self._timer.start(0)

    def _await_more_typing(self) -> None:
        self._invalidate()
        self._timer.start(_TYPING_MILLISECONDS)

    def _preview(self) -> None:
        if self.gesture.has_ended:
            return
        self.summary.setText(self._complaint or "Working…")
        if self._complaint:
            self._list_and_shade(Verdict(lambda index: ""))
        else:
            self.worker.start(self._judging(), self._show)

    def _judging(self) -> Callable[[Progress], Verdict]:
        """With all choices as they are now, since the work leaves the window's thread."""
        scene = self.document.scene
        filter = self._filter
        values = self._values
        packings = self._packings
        keeps_structures = self.structures.isChecked()
        keeps_unscored = self._unscored.isChecked()
        penalise_gaps = self._gaps.isChecked()
        tidies = self._tidy.isChecked()
        spare_pairs = self._pairs.isChecked()
        spare_labels = self._labels.isChecked()

        def work(progress: Progress) -> Verdict:
            alignment = scene.alignment
            is_protected = np.isin(alignment.sequences.ids, list(scene.marks.protected))
            if keeps_structures:
                is_protected |= has_structure(alignment)
            scores = scene.scores.in_row_order(alignment, missing=np.nan) if filter.uses_scores else None
            if scores is not None and keeps_unscored:
                is_protected |= np.isnan(scores)
            context = FilterContext(
                alignment,
                protected=is_protected,
                penalise_gaps=penalise_gaps,
                progress=progress,
                order=scene.arrangement.rows(alignment),
                ignore_gaps=scene.style.ignore_gaps,
                scores=scores,
                spare_pairs=spare_pairs,
                spare_labels=spare_labels,
                packings=packings,
            )
            verdict = filter.judge(context, *values)
            return context.with_emptied_columns(verdict) if tidies and len(verdict.rows) else verdict

        return work

    def _show(self, verdict: Verdict) -> None:
        self.verdict = verdict
        alignment = self.document.alignment
        if self._filter.removes_rows:
            n_removed = len(verdict.rows)
            total = alignment.n_rows
            noun = "sequence"
        else:
            n_removed = len(verdict.columns)
            total = alignment.n_columns
            noun = "column"
        sentences = [f"Removes {n_removed:,} of {counted(total, noun)}, leaving {total - n_removed:,}."]
        if verdict.n_spared:
            sentences.append(f"Spares {counted(verdict.n_spared, 'column')}.")
        self.summary.setText("\n".join(sentences + losses_with(alignment, verdict.columns).sentences()))
        self.confirm.setEnabled(0 < n_removed < total)
        self._list_and_shade(verdict)

    def _list_and_shade(self, verdict: Verdict) -> None:
        alignment = self.document.alignment
        if self._filter.removes_rows:
            chosen = verdict.rows
            names = list(alignment.names)
            first = Column("Sequence", chosen, lambda entry: names[chosen[entry]])
        else:
            chosen = verdict.columns
            first = Column("Column", chosen, lambda entry: str(chosen[entry] + 1))
        reasons = Column("Why", chosen, lambda entry: verdict.reason(int(chosen[entry])))
        if shortfall := self.table.show_uncut([first, reasons], self._longest_entries(verdict)):
            self.room_wanted.emit(shortfall)
        doomed_rows = frozenset(alignment.sequences.ids[verdict.rows].tolist())
        self.document.view.show_preview(Preview(doomed_rows, verdict.columns))

    def _longest_entries(self, verdict: Verdict) -> list[int]:
        """Those with the longest names, which may stand anywhere in the table."""
        names = self.document.alignment.names
        lengths = np.array([len(names[row]) for row in verdict.rows.tolist()], np.int64)
        return list(np.argsort(lengths)[-_N_MEASURED:].tolist())

    def _go_to(self, entry: int) -> None:
        if self.verdict and self._filter.removes_rows:
            self.pane.navigator.reveal(Location(self.document.alignment.row_id(int(self.verdict.rows[entry]))))
        elif self.verdict:
            self.pane.navigator.reveal(Location(None, int(self.verdict.columns[entry])))
