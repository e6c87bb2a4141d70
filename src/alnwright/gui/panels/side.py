"""The side panel of one tab."""

from PySide6.QtCore import QSize, Qt, Signal
from PySide6.QtGui import QPainter, QPaintEvent
from PySide6.QtWidgets import QStyleOptionTab, QTabBar, QTabWidget, QWidget

from alnwright.base.errors import Severity
from alnwright.gui.document.history import Location
from alnwright.gui.grid.pane import Pane
from alnwright.gui.panels.changes import ChangesPanel
from alnwright.gui.panels.fold_panel import FoldPanel
from alnwright.gui.panels.legend import LegendPanel
from alnwright.gui.panels.motifs.panel import MotifsPanel
from alnwright.gui.panels.notes.panel import NotesPanel
from alnwright.gui.panels.problems import ProblemsPanel
from alnwright.gui.panels.sequence import SequencePanel
from alnwright.gui.panels.structure.holder import StructureHolder
from alnwright.model.alignment import DESC
from alnwright.model.line_matrix import WHOLE

_LEAST_TAB_PADDING = 12


class _SnugTabBar(QTabBar):
    """Its tabs give up their padding before they widen the panel."""

    def minimumTabSizeHint(self, index: int) -> QSize:
        width = self.fontMetrics().horizontalAdvance(self.tabText(index)) + _LEAST_TAB_PADDING
        return QSize(width, self.tabSizeHint(index).height())

    def initStyleOption(self, option: QStyleOptionTab, index: int) -> None:
        super().initStyleOption(option, index)
        option.text = ""  # The style would keep its padding, and cut the title.

    def paintEvent(self, event: QPaintEvent) -> None:
        super().paintEvent(event)
        with QPainter(self) as painter:
            for index in filter(self.isTabVisible, range(self.count())):
                painter.drawText(self.tabRect(index), Qt.AlignmentFlag.AlignCenter, self.tabText(index))


class SidePanel(QTabWidget):
    """Owns the pages beside one alignment, and turns to the one that a note or new hits belong on."""

    action_wanted = Signal(str)
    news_came = Signal()
    """It has turned to a page that is worth opening the panel for."""

    def __init__(self, pane: Pane) -> None:
        super().__init__()
        self._pane = pane
        self.setTabBar(_SnugTabBar())
        self.setDocumentMode(True)
        self.setUsesScrollButtons(False)
        self.notes = NotesPanel(pane)
        self.sequence = SequencePanel(pane)
        self.legend = LegendPanel(pane)
        self.motifs = MotifsPanel(pane)
        self.problems = ProblemsPanel(pane)
        self.fold = FoldPanel(pane)
        self.structure = StructureHolder(pane)
        for panel in (self.notes, self.sequence, self.legend, self.motifs, self.problems, self.fold, self.structure):
            self.addTab(panel, panel.title)
            panel.action_wanted.connect(self.action_wanted)
        document = pane.document
        self._changes: ChangesPanel | None = None
        self._page_before_review: QWidget = self.notes
        document.review.started.connect(self._show_changes)
        if document.view.hit_source:
            self.setCurrentWidget(self.motifs)
        elif document.format.has_pir_headers:
            self.setCurrentWidget(self.sequence)
        elif not document.alignment.notes_of() and not document.family:
            self.setCurrentWidget(self.legend)
        self._awaits_first_check = True
        document.checks.changed.connect(self._show_first_errors)
        document.location_wanted.connect(self._show_note)
        document.view.hits_loaded.connect(self._show_motifs)
        document.switched.connect(self._offer_fold)
        document.view.restyled.connect(self._offer_fold)
        self._offer_fold()

    @property
    def has_news(self) -> bool:
        """From the start. Notes and the legend are there for the asking."""
        document = self._pane.document
        return document.view.hit_source is not None or document.format.has_pir_headers

    def _show_first_errors(self) -> None:
        """Those that the file came with. Errors come and go during editing, and the status line counts them."""
        checks = self._pane.document.checks
        if not self._awaits_first_check or not checks.are_current:
            return
        self._awaits_first_check = False
        is_unedited = not self._pane.document.history.count()
        # What is wrong with a pipeline's output is not the curator's to mend.
        has_errors = any(each.severity is Severity.ERROR and each.code != "output-format" for each in checks.problems)
        if is_unedited and has_errors and not self.isVisible():
            self.setCurrentWidget(self.problems)
            self.news_came.emit()

    @property
    def changes(self) -> ChangesPanel:
        """Made for the first review, and offered during one."""
        if self._changes is None:
            self._changes = ChangesPanel(self._pane)
            self._changes.action_wanted.connect(self.action_wanted)
            self.addTab(self._changes, self._changes.title)
            self._pane.document.review.changed.connect(self._offer_changes)
        return self._changes

    def _offer_changes(self) -> None:
        is_reviewing = self._pane.document.review.baseline is not None
        if not is_reviewing and self.currentWidget() is self.changes:
            self.setCurrentWidget(self._page_before_review)
        self.setTabVisible(self.indexOf(self.changes), is_reviewing)

    def _show_changes(self) -> None:
        if self.currentWidget() is not self._changes:
            self._page_before_review = self.currentWidget()
        self._offer_changes()
        self.changes.refresh()
        self.setCurrentWidget(self.changes)

    def _offer_fold(self) -> None:
        self.setTabVisible(self.indexOf(self.fold), self._pane.document.alignment.alphabet.is_nucleic)

    def _show_motifs(self) -> None:
        self.setCurrentWidget(self.motifs)
        if self._pane.document.view.hit_source:
            self.news_came.emit()

    def _show_note(self, location: Location) -> None:
        alignment = self._pane.document.alignment
        if location.item is None or alignment.locate(location.item) or self.currentWidget() is self._changes:
            return
        every = [(DESC, alignment.desc_notes), *alignment.notes.items()]
        owners = (owner for owner, notes in every if any(note.id == location.item for note in notes))
        if (owner := next(owners, None)) is not None:
            panel = self.notes if owner in (WHOLE, DESC) else self.sequence
            if panel is self.notes:
                self.notes.show_notes_of(owner)
            else:
                self._pane.navigator.reveal(Location(owner))
            self.setCurrentWidget(panel)
            self.news_came.emit()
            panel.table.select(location.item)
