"""The notes of the whole alignment: GF lines, or a PIR file's comments."""

from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.notes.table import NotesTable
from alnwright.gui.panels.panel import Panel
from alnwright.model.line_matrix import WHOLE


class NotesPanel(Panel):
    title = "Notes"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.table = NotesTable(self.document)
        self.body.addWidget(self.table)
        self.document.edited.connect(self.invalidate)

    def refresh(self) -> None:
        self.table.show_notes(WHOLE, self.document.file.format.note_titles)
