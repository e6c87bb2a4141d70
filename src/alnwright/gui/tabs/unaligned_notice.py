"""Says that a file's sequences are not aligned, and offers the ways to align them."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import Signal
from PySide6.QtWidgets import QWidget

from alnwright.gui.document.document import Document
from alnwright.gui.widgets.banner import Banner

_OFFERS = {"Align from Scratch…": "curate.afresh", "Line Up on Motif…": "motifs.line_up"}
_UNALIGNED = "These sequences are not aligned, so no conservation is shown."
_LINED_UP = "These sequences are only lined up on a motif, so no conservation is shown."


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
        is_unaligned = bool(document.format.unaligned_title) and document.alignment.is_unaligned
        if document.scene.is_only_lined_up:
            self._say(_LINED_UP, {"Treat as Aligned": partial(document.view.set_lined_up, False)})
        elif is_unaligned and not self._is_dismissed:
            self._say(_UNALIGNED, {"Leave Them": self._dismiss})
        else:
            self.hide()

    def _say(self, text: str, ending: dict[str, Callable[[], object]]) -> None:
        if self.isHidden() or self.label.text() != text:
            choices = {title: partial(self._run, action) for title, action in _OFFERS.items()}
            self.offer(text, {**choices, **ending})

    def _run(self, action: str) -> None:
        self.show()
        self.action_wanted.emit(action)

    def _dismiss(self) -> None:
        self._is_dismissed = True
