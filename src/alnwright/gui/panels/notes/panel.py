"""The notes of the whole alignment: GF lines, or a PIR file's comments."""

from alnwright.formats.registry import PIR
from alnwright.gui.panels.notes.table import NotesTable
from alnwright.gui.panels.panel import Panel
from alnwright.gui.tabs.tab import Tab
from alnwright.model.annotation.note_tags import ALIGNMENT_TAGS, PIR_COMMENT_TAGS
from alnwright.model.line_matrix import WHOLE


class NotesPanel(Panel):
    title = "Notes"

    def __init__(self, tab: Tab) -> None:
        super().__init__(tab)
        self.table = NotesTable(self.document)
        self.body.addWidget(self.table)
        self.document.edited.connect(self.invalidate)

    def refresh(self) -> None:
        self.table.show_notes(WHOLE, PIR_COMMENT_TAGS if self.document.file.origin is PIR else ALIGNMENT_TAGS)
