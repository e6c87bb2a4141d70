"""Says that a file's sequences are not aligned, and offers the ways to align them."""

from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from alnwright.gui.document.document import Document
from alnwright.gui.widgets.banner import Banner

_OFFERS = {"Align Afresh…": "curate.afresh", "Line Up on Motif…": "motifs.line_up"}


class UnalignedNotice(Banner):
    """It stays until the rows are aligned, as the user may cancel the tool that a button opens."""

    action_wanted = Signal(str)

    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self._is_dismissed = False
        document.edited.connect(self._follow)
        document.switched.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        document = self._document
        # A modeller's PIR file is often unaligned on purpose, as the input of MODELLER's own aligner.
        if self._is_dismissed or not document.format.unaligned_title or not document.alignment.is_unaligned:
            self.hide()
        elif self.isHidden():
            choices = {title: partial(self._run, action) for title, action in _OFFERS.items()}
            text = "These sequences are not aligned, so no conservation is shown."
            self.offer(text, {**choices, "Leave Them": self._dismiss})

    def _run(self, action: str) -> None:
        self.show()
        self.action_wanted.emit(action)

    def _dismiss(self) -> None:
        self._is_dismissed = True
