"""One open file in the window."""

from PySide6.QtWidgets import QVBoxLayout, QWidget

from alnwright.files import AlignmentFile
from alnwright.gui.banner import Banner
from alnwright.gui.chooser import Chooser
from alnwright.gui.document import Document
from alnwright.gui.grid.dragging import Dragging
from alnwright.gui.grid.model import Band
from alnwright.gui.grid.pane import Pane
from alnwright.gui.grid.typist import Typist
from alnwright.gui.preferences import Preferences
from alnwright.model.edits import EditError


class Tab(QWidget):
    def __init__(self, file: AlignmentFile, preferences: Preferences) -> None:
        super().__init__()
        self.document = Document(file, preferences, self)
        self.pane = Pane(self.document, self)
        self.bands = self.pane.bands
        self.typist = Typist(self.bands)
        self.dragging = Dragging(self.bands, self.pane.names[Band.GRID])
        self.notice, self.banner = Banner(self), Banner(self)
        self.chooser = Chooser(self.document, self) if len(file.records) > 1 else None
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.notice)
        if self.chooser:
            layout.addWidget(self.chooser)
        layout.addWidget(self.pane, stretch=1)
        layout.addWidget(self.banner)  # Below, so that a remark does not push the cells from under the mouse.
        self.setFocusProxy(self.pane)
        for view in self.pane.views.values():
            view.typed.connect(self._type)

    def _type(self, text: str) -> None:
        try:
            self.typist.type(text)
        except EditError as error:
            self.document.said.emit(str(error))
