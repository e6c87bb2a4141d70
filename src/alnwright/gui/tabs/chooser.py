"""The bar that picks one alignment of a file with several."""

from collections.abc import Sequence

from PySide6.QtCore import QStringListModel, Qt
from PySide6.QtWidgets import QComboBox, QCompleter, QHBoxLayout, QListView, QWidget

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress
from alnwright.base.wording import printable
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.plain import tool_button
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.gui.widgets.tasks import Background


class _Entries(QStringListModel):
    def extend(self, titles: Sequence[str]) -> None:
        """Numbers the titles, and announces them once for all, since there may be thousands."""
        first = self.rowCount()
        self.insertRows(first, len(titles))
        was_blocked = self.blockSignals(True)
        for index, title in enumerate(titles, first):
            self.setData(self.index(index), printable(f"{index + 1}.   {title}"))
        self.blockSignals(was_blocked)
        self.dataChanged.emit(self.index(first), self.index(first + len(titles) - 1))


class Chooser(QWidget):
    def __init__(self, document: Document, parent: QWidget) -> None:
        super().__init__(parent)
        self._document = document
        self._entries = _Entries(self)
        self.count = plain_label()
        self.box = QComboBox(editable=True, insertPolicy=QComboBox.InsertPolicy.NoInsert, maxVisibleItems=24)
        self.box.setSizeAdjustPolicy(QComboBox.SizeAdjustPolicy.AdjustToMinimumContentsLengthWithIcon)
        self.box.setToolTip("Choose an alignment, or type part of its ID, accession or description")
        self.box.setView(QListView(uniformItemSizes=True))
        self.box.setModel(self._entries)
        if completer := self.box.completer():
            completer.setCompletionMode(QCompleter.CompletionMode.PopupCompletion)
            completer.setFilterMode(Qt.MatchFlag.MatchContains)
        self.box.activated.connect(self._choose)
        self._previous = tool_button("Previous alignment", Qt.ArrowType.LeftArrow)
        self._next = tool_button("Next alignment", Qt.ArrowType.RightArrow)
        self._previous.clicked.connect(lambda: self._choose(document.index - 1))
        self._next.clicked.connect(lambda: self._choose(document.index + 1))
        layout = QHBoxLayout(self)
        layout.setContentsMargins(10, 5, 6, 5)
        layout.addWidget(self.count)
        layout.addWidget(self.box, stretch=1)
        layout.addWidget(self._previous)
        layout.addWidget(self._next)
        document.switched.connect(self._follow)
        self._lister = Background(self)
        self._follow()
        if not document.file.holds_all:
            self._lister.advanced.connect(self._list_more)
            self._lister.start(self._scan, self._end_scan)

    @property
    def is_listing(self) -> bool:
        return self._lister.is_busy

    def stop(self) -> None:
        self._lister.cancel()

    def _scan(self, progress: Progress) -> str:
        try:
            self._document.file.list_all(progress)
        except FormatError as error:
            return f"Not all alignments could be listed: {error.cause}"
        return ""

    def _end_scan(self, failure: str) -> None:
        self._list_more()
        if failure:
            self._document.remark(failure)

    def _list_more(self) -> None:
        first = self._entries.rowCount()
        if titles := self._document.file.titles(first):
            typed = self.box.currentText()
            self._entries.extend(titles)
            if first and self.box.currentText() != typed:
                self.box.setEditText(typed)
        self.count.setText(f"{self.box.count():,} alignments" + (" so far" if self.is_listing else ""))
        self._next.setEnabled(self._document.index < self.box.count() - 1)

    def _choose(self, index: int) -> None:
        self._document.switch_to(index)
        self._follow()

    def _follow(self) -> None:
        self._list_more()
        self.box.setCurrentIndex(self._document.index)
        self._previous.setEnabled(self._document.index > 0)
