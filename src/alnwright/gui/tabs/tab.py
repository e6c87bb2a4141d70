"""One open file in the window."""

from collections.abc import Callable
from pathlib import Path

from PySide6.QtCore import Qt, Signal
from PySide6.QtWidgets import QSplitter, QStackedWidget, QVBoxLayout, QWidget

from alnwright.base.wording import counted
from alnwright.files.whole import AlignmentFile
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.document import Document
from alnwright.gui.grid.dragging import Dragging
from alnwright.gui.grid.grid_input import GridInput
from alnwright.gui.grid.pane import Pane
from alnwright.gui.grid.table_model import Band
from alnwright.gui.panels.motifs.diagram_panel import DiagramPanel
from alnwright.gui.panels.side import SidePanel
from alnwright.gui.panels.tree.panel import TreePanel
from alnwright.gui.storage.disk_watch import DiskWatch
from alnwright.gui.tabs.belvu_match import offer_footer_match
from alnwright.gui.tabs.chooser import Chooser
from alnwright.gui.tabs.insert_offer import offer_to_fold_inserts, withdraw_if_folded
from alnwright.gui.tabs.unaligned_notice import UnalignedNotice
from alnwright.gui.tools.tool import Tool
from alnwright.gui.widgets.banner import Banner
from alnwright.model.edit.change import Change


class Tab(QWidget):
    """Owns a document and all widgets that show it. The window lends `side_area` a place beside the tabs."""

    tool_changed = Signal()
    side_toggled = Signal()

    def __init__(self, file: AlignmentFile, preferences: Preferences) -> None:
        super().__init__()
        self.document = document = Document(file, preferences, self)
        self.pane = Pane(document, self)
        self.navigator = self.pane.navigator
        self.grid_input = GridInput(self.navigator)
        dragging = Dragging(self.navigator, self.pane.names[Band.GRID])
        self.pane.half_added.connect(dragging.attend_to)
        self.notice = Banner(self)
        """About the file on disk. Nothing else may take its place."""
        self.offers = Banner(self)
        """What might be done next. That holds only for the alignment as it is."""
        self.unaligned_notice = UnalignedNotice(document, self)
        self.banner = Banner(self)
        """What an edit did besides."""
        self.chooser = Chooser(document, self) if file.n_alignments > 1 else None
        self.disk_watch = DiskWatch(document, self.notice)
        self.side = SidePanel(self.pane)
        self.side_area = QStackedWidget()
        self.side_area.addWidget(self.side)
        self.tool: Tool | None = None
        self.is_awaited = False
        """Whether a script waits for this file to be closed."""
        self._is_side_wanted = self.side.has_news and preferences.side_panel_opens
        self._tree: TreePanel | None = None
        self._splitter = QSplitter(childrenCollapsible=False)
        self._diagram: DiagramPanel | None = None
        self._upright_splitter = QSplitter(Qt.Orientation.Vertical, childrenCollapsible=False)
        self._lay_out()
        document.remarked.connect(self.banner.remark)
        document.undone.connect(self.banner.hide)
        document.switched.connect(self.offers.hide)
        document.edited.connect(self._withdraw_offers)
        document.switched.connect(self.offer_to_fold_inserts)
        document.view.rearranged.connect(self._follow_folding)
        self.side.news_came.connect(self._open_side_for_news)
        document.review.started.connect(lambda: self.want_side(True))
        offer_footer_match(self.navigator, self.offers)
        self.offer_to_fold_inserts()

    def _lay_out(self) -> None:
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        if self.document.file.origin.is_excerpt:
            rows = counted(self.document.alignment.n_rows, "row")
            name = Path(self.document.file.path).name
            warning = Banner(self)
            warning.offer(f"Only the first {rows} of {name} are open. They cannot be saved over it.", {})
            layout.addWidget(warning)
        layout.addWidget(self.notice)
        layout.addWidget(self.unaligned_notice)
        layout.addWidget(self.offers)
        if self.chooser:
            layout.addWidget(self.chooser)
        self._splitter.addWidget(self.pane)
        self._upright_splitter.addWidget(self._splitter)
        layout.addWidget(self._upright_splitter, stretch=1)
        layout.addWidget(self.banner)  # Below, so that a remark does not push the cells from under the mouse.
        self.setFocusProxy(self.pane)

    def _withdraw_offers(self, change: Change) -> None:
        if change & Change.COLUMNS:
            self.offers.hide()

    def offer_to_fold_inserts(self) -> None:
        offer_to_fold_inserts(self.document, self.offers)

    def _follow_folding(self) -> None:
        withdraw_if_folded(self.document, self.offers)

    @property
    def shows_side(self) -> bool:
        """Whether the side panel is open, or would be but for a tool."""
        return self._is_side_wanted or self.document.preferences.side_panel

    def want_side(self, is_wanted: bool) -> None:
        """For this file alone."""
        self._is_side_wanted = is_wanted
        self.side_toggled.emit()

    def _open_side_for_news(self) -> None:
        if self.document.preferences.side_panel_opens:
            self.want_side(True)

    @property
    def shows_tree(self) -> bool:
        return self._tree is not None and not self._tree.isHidden()

    @property
    def tree(self) -> TreePanel:
        """Made when first needed, as it loads pyqtgraph."""
        if self._tree is None:
            self._tree = TreePanel(self.navigator)
            self._tree.laid_out.connect(self._follow_tree)
            self._splitter.insertWidget(0, self._tree)
            self._splitter.setSizes([2 * self.width() // 5, 3 * self.width() // 5])
        return self._tree

    @property
    def shows_diagram(self) -> bool:
        return self._diagram is not None and not self._diagram.isHidden()

    @property
    def diagram(self) -> DiagramPanel:
        """Made when first needed, and hidden until it is asked for."""
        if self._diagram is None:
            self._diagram = DiagramPanel(self.pane, lambda: self._tree.linked if self._tree else None)
            self._diagram.action_wanted.connect(self.side.action_wanted)
            self._upright_splitter.addWidget(self._diagram)
            self._upright_splitter.setSizes([self.height() // 2] * 2)
            self._diagram.hide()
        return self._diagram

    def _follow_tree(self) -> None:
        if self._diagram:
            self._diagram.follow_change()

    def show_page(self, page: QWidget) -> None:
        """Of the side panel."""
        if self.tool:
            self.tool.finish()
        self.side.setCurrentWidget(page)
        self.want_side(True)

    def show_tool(self, make: Callable[[Pane], Tool]) -> Tool:
        """A tool takes the side panel's place until it is finished."""
        self.banner.hide()  # Its remark would be taken for the new tool's.
        self.document.gestures.end_all()
        self.tool = tool = make(self.pane)
        tool.finished.connect(self._drop_tool)
        self.side_area.setCurrentIndex(self.side_area.addWidget(tool))
        self.tool_changed.emit()
        tool.setFocus(Qt.FocusReason.TabFocusReason)  # As by Tab, so that typing replaces a field's value.
        return tool

    def _drop_tool(self) -> None:
        if self.tool:
            self.tool.deleteLater()
        self.tool = None
        self.side_area.setCurrentWidget(self.side)
        self.tool_changed.emit()
        self.setFocus()

    def shut(self) -> None:
        """Stop all its work, as it is about to be closed."""
        self.document.close()
        if self._diagram:
            self._diagram.hide()
        if self.chooser:
            self.chooser.stop()
