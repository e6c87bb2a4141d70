"""One open file in the window."""

from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING

from PySide6.QtWidgets import QSplitter, QVBoxLayout, QWidget

from alnwright.base.wording import counted
from alnwright.files.whole import AlignmentFile
from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.document import Document
from alnwright.gui.grid.pane import Pane
from alnwright.gui.widgets.banner import Banner
from alnwright.model.edit.change import Change

if TYPE_CHECKING:
    from alnwright.gui.grid.grid_input import GridInput
    from alnwright.gui.panels.tree.panel import TreePanel
    from alnwright.gui.tabs.chooser import Chooser


class Tab(QWidget):
    def __init__(self, file: AlignmentFile, preferences: Preferences) -> None:
        super().__init__()
        self.document = Document(file, preferences, self)
        self.pane = Pane(self.document, self)
        self.navigator = self.pane.navigator
        self.notice = Banner(self)
        """About the file on disk. Nothing else may take its place."""
        self.offers = Banner(self)
        """What might be done next. That holds only for the alignment as it is."""
        self.banner = Banner(self)
        self.document.switched.connect(self.offers.hide)
        self.document.edited.connect(self._withdraw_offers)
        self.chooser: Chooser | None = None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.notice)
        layout.addWidget(self.offers)
        if file.n_alignments > 1:
            from alnwright.gui.tabs import chooser

            self.chooser = chooser.Chooser(self.document, self)
            layout.addWidget(self.chooser)
        self._splitter = QSplitter(childrenCollapsible=False)
        self._splitter.addWidget(self.pane)
        self._tree: TreePanel | None = None
        layout.addWidget(self._splitter, stretch=1)
        layout.addWidget(self.banner)  # Below, so that a remark does not push the cells from under the mouse.
        if file.is_excerpt:
            text = (
                f"Only the first {counted(self.document.alignment.n_rows, 'row')} of {Path(file.path).name} are open."
            )
            layout.insertWidget(0, mark := Banner(self))
            mark.offer(f"{text} They cannot be saved over it.", {})
        self.setFocusProxy(self.pane)

    def _withdraw_offers(self, change: Change) -> None:
        if change & Change.COLUMNS:
            self.offers.hide()

    @cached_property
    def grid_input(self) -> "GridInput":
        from alnwright.gui.grid.grid_input import GridInput

        return GridInput(self.navigator)

    @property
    def shows_tree(self) -> bool:
        return self._tree is not None and not self._tree.isHidden()

    @property
    def tree(self) -> "TreePanel":
        """Made when first needed, as it loads pyqtgraph."""
        if self._tree is None:
            from alnwright.gui.panels.tree.panel import TreePanel

            self._tree = TreePanel(self.navigator)
            self._splitter.insertWidget(0, self._tree)
            self._splitter.setSizes([2 * self.width() // 5, 3 * self.width() // 5])
        return self._tree
