"""The side panel of one tab."""

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QTabWidget

from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.fold_panel import FoldPanel
from alnwright.gui.panels.legend import LegendPanel
from alnwright.gui.panels.motifs.panel import MotifsPanel
from alnwright.gui.panels.notes.panel import NotesPanel
from alnwright.gui.panels.problems import ProblemsPanel
from alnwright.gui.panels.sequence import SequencePanel
from alnwright.model.line_matrix import WHOLE


class SidePanel(QTabWidget):
    """Owns the pages beside one alignment, and turns to the one that a note or new hits belong on."""

    action_wanted = Signal(str)

    def __init__(self, pane: Pane) -> None:
        super().__init__(documentMode=True)
        self._pane = pane
        self.setUsesScrollButtons(False)
        self.notes = NotesPanel(pane)
        self.sequence = SequencePanel(pane)
        self.legend = LegendPanel(pane)
        self.motifs = MotifsPanel(pane)
        self.problems = ProblemsPanel(pane)
        self.fold = FoldPanel(pane)
        for panel in (self.notes, self.sequence, self.legend, self.motifs, self.problems, self.fold):
            self.addTab(panel, panel.title)
            panel.action_wanted.connect(self.action_wanted)
        document = pane.document
        if document.view.hit_source:
            self.setCurrentWidget(self.motifs)
        elif document.format.has_pir_headers:
            self.setCurrentWidget(self.sequence)
        elif not document.alignment.notes_of():
            self.setCurrentWidget(self.legend)
        document.location_wanted.connect(self._show_note)
        document.view.hits_loaded.connect(self._show_motifs)
        document.switched.connect(self._offer_fold)
        document.view.restyled.connect(self._offer_fold)
        self._offer_fold()

    def _offer_fold(self) -> None:
        self.setTabVisible(self.indexOf(self.fold), self._pane.document.alignment.alphabet.is_nucleic)

    def _show_motifs(self) -> None:
        self.setCurrentWidget(self.motifs)

    def _show_note(self, location: Location) -> None:
        alignment = self._pane.document.alignment
        if location.item is None or alignment.locate(location.item):
            return
        owners = (owner for owner, notes in alignment.notes.items() if any(note.id == location.item for note in notes))
        if (owner := next(owners, None)) is not None:
            panel = self.notes if owner == WHOLE else self.sequence
            if owner != WHOLE:
                self._pane.navigator.reveal(Location(owner))
            self.setCurrentWidget(panel)
            panel.table.select(location.item)
