"""The Changes page: what differs from the version under review, to step through and to take back."""

from dataclasses import replace

import numpy as np
from PySide6.QtWidgets import QCheckBox, QComboBox

from alnwright.analysis.comparing.difference import Difference, Kind
from alnwright.base.errors import EditError
from alnwright.base.wording import printable, some
from alnwright.gui.document.history import Location
from alnwright.gui.document.review import Source
from alnwright.gui.document.reviewing import revert
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.panel import Panel
from alnwright.gui.widgets.array_table import ArrayTable, Column
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.plain_text import plain_label


class ChangesPanel(Panel):
    title = "Changes"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self._review = self.document.review
        self._listed: list[Difference] = []
        self._shown: object = None
        """The comparison and the kind that `_listed` is of."""
        self._last_row = -1
        """Where the keys go on from when the chosen change has gone."""
        self._is_selecting = False
        self.heading = plain_label(wrap=True)
        self.summary = plain_label(wrap=True, muted=True)
        self.kinds = QComboBox(sizeAdjustPolicy=QComboBox.SizeAdjustPolicy.AdjustToContents)
        self.kinds.setAccessibleName("Kind of change")
        self.kinds.activated.connect(self.refresh)
        self.old_rows = QCheckBox("Show old rows")
        self.old_rows.clicked.connect(self.show_old_rows)
        self.table = ArrayTable(self._go_to)
        self.table.setSortingEnabled(False)
        self.detail = plain_label(wrap=True)
        self.revert_button = button("Revert", lambda: self.action_wanted.emit("review.revert"), "Take this change back")
        self.revert_all = button("Revert All Listed", self._revert_listed, "For one kind of change of residues")
        self.body.addWidget(self.heading)
        self.body.addWidget(self.summary)
        self.body.addLayout(row_of(self.kinds, None, self.old_rows))
        self.body.addWidget(self.table, stretch=1)
        self.body.addWidget(self.detail)
        self.body.addLayout(row_of(self.revert_button, self.revert_all, None, button("End Review", self._review.end)))
        self._review.changed.connect(self.refresh)  # Also while it is out of sight, since the keys step through it.

    @property
    def current(self) -> Difference | None:
        row = self.table.currentIndex().row()
        return self._listed[row] if 0 <= row < len(self._listed) else None

    def show_old_rows(self, are_shown: bool) -> None:
        self.old_rows.setChecked(are_shown)
        self.document.view.arrange(replace(self.document.scene.arrangement, shows_old_rows=are_shown))

    def step(self, direction: int) -> None:
        """Raises EditError."""
        if not self._listed:
            raise EditError("Still comparing…" if self._review.is_busy else "There are no changes.")
        row = self.table.currentIndex().row()
        row = (row + direction if row >= 0 else max(self._last_row, 0) + min(direction, 0)) % len(self._listed)
        self._select(row)
        self._go_to(row)

    def revert(self) -> None:
        """Raises EditError."""
        if self.current is None:
            raise EditError("Choose a change first.")
        revert(self.document, [self.current], self.pane.navigator.location)

    def _revert_listed(self) -> None:
        try:
            revert(self.document, self._listed, self.pane.navigator.location)
        except EditError as error:
            self.document.say(str(error))

    def refresh(self) -> None:
        review, comparison = self._review, self._review.comparison
        since = f"Since {printable(review.baseline.title)}" if review.baseline else ""
        if review.baseline and review.baseline.source is Source.DISK:
            since = "If you saved over the file on disk, it would have"
        others = [str(index + 1) for index in self.document.edited_indices if index != self.document.index]
        elsewhere = f" You have also edited alignment {some(others)} of this file." if others else ""
        if comparison:
            self.heading.setText(f"{since}: {comparison.story}.{elsewhere}")
        else:
            self.heading.setText(review.failure or "Comparing…")
        self.summary.setText(" ".join(comparison.measures) if comparison and comparison.differences else "")
        self.old_rows.setChecked(self.document.scene.arrangement.shows_old_rows)
        if self._shown != (comparison, self.kinds.currentData()):
            self._list(comparison.differences if comparison else [])
            self._shown = comparison, self.kinds.currentData()
        self._follow_choice()

    def _list(self, differences: list[Difference]) -> None:
        chosen, row = self.kinds.currentData(), self.table.currentIndex().row()
        former = str(self.current)
        self.kinds.clear()
        self.kinds.addItem(f"All ({len(differences):,})")
        for kind in Kind:
            if count := sum(each.kind is kind for each in differences):
                self.kinds.addItem(f"{kind.capitalize()} ({count:,})", kind.value)
        self.kinds.setCurrentIndex(max(0, self.kinds.findData(chosen)))
        chosen = self.kinds.currentData()
        self._listed = listed = [each for each in differences if chosen in (None, each.kind)]
        order = np.arange(len(listed))
        columns = [
            Column("Sequence", order, lambda entry: printable(listed[entry].sequence or "")),
            Column("Change", order, lambda entry: printable(listed[entry].text)),
        ]
        self.table.show_columns(columns, wide=1)
        self.table.setColumnWidth(0, min(self.table.columnWidth(0), self.width() * 2 // 5))
        # The choice stays with its change. If that has gone, none is chosen, so that Revert takes no other unseen.
        nearby = range(max(0, row - 50), min(len(listed), row + 50)) if row >= 0 else ()
        self._select(next((at for at in nearby if str(listed[at]) == former), -1))
        self._last_row = row

    def _select(self, row: int) -> None:
        self._is_selecting = True
        self.table.setCurrentIndex(self.table.table.index(row, 0))
        self._is_selecting = False

    def _follow_choice(self) -> None:
        self.detail.setText(printable(str(self.current or "")))
        self.revert_button.setEnabled(self.current is not None and self._review.is_current)
        is_one_kind = self.kinds.currentData() is not None and len(self._listed) > 1
        self.revert_all.setVisible(is_one_kind and self._listed[0].undoing is not None)
        self.revert_all.setEnabled(self._review.is_current)

    def _go_to(self, entry: int) -> None:
        comparison = self._review.comparison
        if self._is_selecting or comparison is None:
            return
        difference, navigator = self._listed[entry], self.pane.navigator
        alignment = self.document.alignment
        columns = np.flatnonzero(np.isin(alignment.column_ids, comparison.column_ids[difference.columns]))
        is_line = difference.item is not None and alignment.locate(difference.item) is not None
        had_focus = self.table.hasFocus()
        if is_line or len(columns):
            column = int(columns[0]) if len(columns) else navigator.location.column
            navigator.reveal(Location(difference.item if is_line else None, column))
        elif difference.sequence in alignment.names:
            navigator.reveal(Location(alignment.row_id(alignment.names.index(difference.sequence)), 0))
        if had_focus:
            self.table.setFocus()
        self._follow_choice()
        self.body.activate()  # The words under the list may have taken some of its room.
        self.table.scrollTo(self.table.currentIndex())
        self.document.say(f"Change {entry + 1:,} of {len(self._listed):,}: {difference}")
