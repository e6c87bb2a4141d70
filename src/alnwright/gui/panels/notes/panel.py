"""The notes of the whole alignment: GF lines, a PIR file's comments, or a family's DESC."""

from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.notes.table import NotesTable
from alnwright.gui.panels.panel import Panel
from alnwright.gui.widgets.plain import button, choice_box, row_of
from alnwright.model.alignment import DESC
from alnwright.model.annotation.note_tags import DESC_TAGS
from alnwright.model.line_matrix import WHOLE


class NotesPanel(Panel):
    title = "Notes"

    def __init__(self, pane: Pane) -> None:
        super().__init__(pane)
        self.table = NotesTable(self.document)
        self._source = choice_box({"DESC": DESC, "#=GF lines of SEED": WHOLE})
        self._source.setAccessibleName("Whose notes")
        self._source.activated.connect(self.invalidate)
        self._starter = button("Start a DESC…", lambda: self.action_wanted.emit("family.start_desc"))
        self._source.hide()
        self._starter.hide()
        self.body.addLayout(row_of(self._source, None, self._starter))
        self.body.addWidget(self.table)
        self.document.edited.connect(self.invalidate)

    def show_notes_of(self, owner: int) -> None:
        """Of a family's SEED, those in DESC or its own."""
        self._source.setCurrentIndex(self._source.findData(owner))
        self.refresh()

    def refresh(self) -> None:
        alignment = self.document.alignment
        database = alignment.database
        if database:
            self._source.show()
            self._starter.setVisible(not alignment.desc_notes)
        if database and self._source.currentData() == DESC:
            self.table.show_notes(DESC, {tag: DESC_TAGS[tag] for tag in database.tags})
        else:
            self.table.show_notes(WHOLE, self.document.file.format.note_titles)
