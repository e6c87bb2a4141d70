"""The bar that picks one alignment of a file with several."""

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QHBoxLayout, QWidget

from alnwright.gui.document import Document
from alnwright.gui.plain_text import plain_label
from alnwright.gui.widgets import tool_button
from alnwright.model.alignment import Alignment


class Chooser(QWidget):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        alignments = document.file.alignments
        self.box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=24)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setToolTip("Choose an alignment, or type part of its ID, accession or description")
        self.box.addItems([_entry(number, alignment) for number, alignment in enumerate(alignments, 1)])
        if completer := self.box.completer():
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.box.activated.connect(document.switch_to)
        self._previous = tool_button("Previous alignment", Qt.ArrowType.LeftArrow)
        self._next = tool_button("Next alignment", Qt.ArrowType.RightArrow)
        self._previous.clicked.connect(lambda: document.switch_to(document.index - 1))
        self._next.clicked.connect(lambda: document.switch_to(document.index + 1))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 5, 6, 5)
        layout.addWidget(plain_label(f"{len(alignments):,} alignments"))
        layout.addWidget(self.box, stretch=1)
        layout.addWidget(self._previous)
        layout.addWidget(self._next)
        document.switched.connect(self._follow)
        self._follow()

    def _follow(self) -> None:
        index = self._document.index
        self.box.setCurrentIndex(index)
        self._previous.setEnabled(index > 0)
        self._next.setEnabled(index < self.box.count() - 1)


def _entry(number: int, alignment: Alignment) -> str:
    words = [text for tag in ("ID", "AC", "DE") if (text := alignment.note_text(tag))]
    return "   ".join([f"{number}.", *words, f"({alignment.n_rows:,} × {alignment.n_columns:,})"])
