"""The side panel of one tab."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from alnwright.formats.registry import PIR
from alnwright.gui.document.history import Location
from alnwright.gui.panels.fold_panel import FoldPanel
from alnwright.gui.panels.legend import LegendPanel
from alnwright.gui.panels.motifs.panel import MotifsPanel
from alnwright.gui.panels.notes.panel import NotesPanel
from alnwright.gui.panels.problems import ProblemsPanel
from alnwright.gui.panels.sequence import SequencePanel
from alnwright.gui.tabs.tab import Tab
from alnwright.model.line_matrix import WHOLE


class SidePanel(QTabWidget):
    action_wanted = Signal(str)

    def __init__(self, tab: Tab) -> None:
        super().__init__(documentMode=True)
        self._tab = tab
        self.setUsesScrollButtons(False)
        self.notes, self.sequence, self.legend = NotesPanel(tab), SequencePanel(tab), LegendPanel(tab)
        self.motifs, self.problems = MotifsPanel(tab), ProblemsPanel(tab)
        self.fold = FoldPanel(tab)
        for panel in (self.notes, self.sequence, self.legend, self.motifs, self.problems, self.fold):
            self.addTab(panel, panel.title)
            panel.action_wanted.connect(self.action_wanted)
        document = tab.document
        if document.hits:
            self.setCurrentWidget(self.motifs)
        elif document.format is PIR:
            self.setCurrentWidget(self.sequence)
        elif not document.alignment.notes_of():
            self.setCurrentWidget(self.legend)
        document.location_wanted.connect(self._show_note)
        document.hits_loaded.connect(self._show_motifs)
        document.switched.connect(self._offer_fold)
        document.restyled.connect(self._offer_fold)
        self._offer_fold()

    def _offer_fold(self) -> None:
        self.setTabVisible(self.indexOf(self.fold), self._tab.document.alignment.alphabet.is_nucleic)

    def _show_motifs(self) -> None:
        self.setCurrentWidget(self.motifs)

    def _show_note(self, location: Location) -> None:
        alignment = self._tab.document.alignment
        if location.item is None or alignment.locate(location.item):
            return
        owners = (owner for owner, notes in alignment.notes.items() if any(note.id == location.item for note in notes))
        if (owner := next(owners, None)) is not None:
            panel = self.notes if owner == WHOLE else self.sequence
            if owner != WHOLE:
                self._tab.navigator.reveal(Location(owner))
            self.setCurrentWidget(panel)
            panel.table.select(location.item)
