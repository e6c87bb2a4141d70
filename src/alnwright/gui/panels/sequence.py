"""The sequence under the cursor: its GS lines, and its PIR header."""

from functools import partial
from textwrap import wrap

from alnwright.base.wording import counted, printable
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.notes.dialogs import NoteDialog, advice
from alnwright.gui.panels.notes.table import NotesTable
from alnwright.gui.panels.panel import Panel
from alnwright.gui.panels.pir_form import PirForm
from alnwright.gui.widgets.plain import button, scrolling
from alnwright.gui.widgets.plain_text import ElidedLabel, plain_label
from alnwright.model.annotation.note_tags import SEQUENCE_TAGS
from alnwright.model.edit.note_groups import set_for_rows

_MOST_IMPLIED = 1000


class SequencePanel(Panel):
    title = "Sequence"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.name = ElidedLabel()
        self._size = plain_label(muted=True, wrap=True)
        font = self.name.font()
        font.setBold(True)
        self.name.setFont(font)
        self.header = PirForm(self.document)
        self.table = NotesTable(self.document)
        self._header_area = scrolling(self.header)
        self.body.addWidget(self.name)
        self.body.addWidget(self._size)
        self.body.addWidget(self._header_area, stretch=2)
        self.body.addWidget(self.table, stretch=1)
        self._for_many = button("", self.set_for_selected)
        self.body.addWidget(self._for_many)
        pane.navigator.cursor_moved.connect(self.invalidate)
        self.document.view.restyled.connect(self.invalidate)

    def refresh(self) -> None:
        alignment = self.document.alignment
        row = self.pane.navigator.row
        header = None if row is None else alignment.pir_header(row)
        self._header_area.setVisible(header is not None)
        self.table.setVisible(header is None or not self.document.format.has_pir_headers)
        self.table.setEnabled(row is not None)
        n_selected = len(self.pane.navigator.selected_rows)
        self._for_many.setVisible(n_selected > 1)
        self._for_many.setText(f"Set a Note for {n_selected:,} Sequences…")
        if row is None:
            self.name.setText("No sequence")
            self._size.clear()
            self.table.show_notes(None, SEQUENCE_TAGS)
            return
        self.name.setText(alignment.names[row])
        size = f"Row {row + 1:,} of {alignment.n_rows:,}, {counted(len(alignment.residue_columns(row)), 'residue')}"
        self._size.setText(f"{size}\n{printable(alignment.known_organism(row))}".strip())
        if implied := self.document.checks.implied.get(alignment.row_id(row)):
            groups = " ".join(wrap(implied[:_MOST_IMPLIED].decode(), width=10))
            if len(implied) > _MOST_IMPLIED:
                groups += "…"
            self._size.setText(f"Saved as '*'; Templates > Fill In writes it out. The structure has {groups}")
        self.table.show_notes(alignment.row_id(row), SEQUENCE_TAGS)
        if header:
            self.header.show_header(row, header)

    def set_for_selected(self) -> None:
        document = self.document
        rows = self.pane.navigator.selected_rows
        adviser = partial(advice, document.alignment, document.alignment.row_id(int(rows[0])) if len(rows) else 0)
        dialog = NoteDialog(self, f"Note for {counted(len(rows), 'Sequence')}", "Set", SEQUENCE_TAGS, adviser)
        dialog.text.setPlaceholderText("Leave empty to remove the tag")
        dialog.run(
            lambda: document.apply(
                f"Set {dialog.tag}", set_for_rows(document.alignment, rows, dialog.tag, dialog.value)
            )
        )
