"""The manual's window: a list of pages, a search, and the way back."""

from pathlib import Path
from typing import ClassVar

from PySide6.QtCore import QEvent, QObject, QSize, Qt, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence, QMouseEvent, QShortcut, QTextDocument
from PySide6.QtWidgets import QFrame, QHBoxLayout, QListWidget, QListWidgetItem, QVBoxLayout, QWidget

from alnwright.base.resources import manual_page
from alnwright.gui.dialogs.manual.contents import Place, read_into, titles
from alnwright.gui.dialogs.manual.page import PageView
from alnwright.gui.widgets.plain import line_edit, row_of, tool_button
from alnwright.gui.widgets.plain_text import plain_label

_SIZE = QSize(1000, 900)
_SHARE_OF_SCREEN = 0.9
_LIST_WIDTH = 210
_ROW_PADDING = 6
_Key = QKeySequence.StandardKey


def show_manual(owner: QWidget, page: Path | None = None) -> None:
    """Without a page, it is shown as it was left."""
    window = ManualWindow.of.get(owner) or ManualWindow(owner)
    window.setWindowState(window.windowState() & ~Qt.WindowState.WindowMinimized)
    window.show()
    if page or not window.view.page:
        window.go_to(Place(page or manual_page()))
    window.raise_()
    window.activateWindow()


def _plain_text(page: Path) -> str:
    document = QTextDocument()
    read_into(document, page)
    return document.toPlainText().lower()


class ManualWindow(QWidget):
    """It closes with its owner, but is not its child: on a small screen it must be able to go behind it."""

    of: ClassVar[dict[QObject, "ManualWindow"]] = {}
    """By owner. This keeps it alive."""

    def __init__(self, owner: QWidget) -> None:
        super().__init__()
        self.of[owner] = self
        owner.installEventFilter(self)
        self.setWindowIcon(owner.windowIcon())
        self.setAttribute(Qt.WidgetAttribute.WA_QuitOnClose, False)
        self._titles = titles()
        self._pages = list(self._titles)
        self._texts: dict[Path, str] = {}
        self._behind: list[tuple[Path, int]] = []
        self._ahead: list[tuple[Path, int]] = []
        self.view = PageView()
        self.page_list = QListWidget()
        self.search = line_edit()
        self.back = tool_button("Back", Qt.ArrowType.LeftArrow)
        self.forward = tool_button("Forward", Qt.ArrowType.RightArrow)
        self._nothing_found = plain_label("No page has this text.", muted=True)
        self._lay_out()
        self._connect()
        self.resize(_SIZE.boundedTo(self.screen().availableSize() * _SHARE_OF_SCREEN))

    def _lay_out(self) -> None:
        self.search.setPlaceholderText("Search")
        self.search.setAccessibleName("Search the manual")
        self.search.setClearButtonEnabled(True)
        self.page_list.setAccessibleName("Pages")
        self.page_list.setFrameShape(QFrame.Shape.NoFrame)
        self.page_list.viewport().setAutoFillBackground(False)
        self.page_list.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        for title in self._titles.values():
            item = QListWidgetItem(title, self.page_list)
            item.setSizeHint(QSize(0, self.fontMetrics().height() + _ROW_PADDING))
        side = QWidget()
        side.setFixedWidth(_LIST_WIDTH)
        column = QVBoxLayout(side)
        column.setContentsMargins(6, 6, 6, 6)
        column.addLayout(row_of(self.back, self.forward, self.search))
        column.addWidget(self._nothing_found)
        column.addWidget(self.page_list)
        self._nothing_found.hide()
        layout = QHBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(side)
        layout.addWidget(self.view)
        self.view.setFocus()

    def _connect(self) -> None:
        self.view.anchorClicked.connect(self._follow_link)
        self.page_list.currentRowChanged.connect(self._choose_page)
        self.page_list.clicked.connect(lambda: self.view.setFocus())  # So that the keys scroll the page.
        self.search.textChanged.connect(self._narrow_list)
        self.search.returnPressed.connect(self._find_next)
        self.back.clicked.connect(self._go_back)
        self.forward.clicked.connect(self._go_forward)
        for key, run in (
            (_Key.Back, self._go_back),
            (_Key.Forward, self._go_forward),
            (_Key.Find, self._begin_search),
            (_Key.FindNext, self._find_next),
            (_Key.Close, self.close),
            (_Key.Cancel, self.close),
        ):
            QShortcut(key, self).activated.connect(run)

    def go_to(self, place: Place) -> None:
        if self.view.page and (place.heading or place.page != self.view.page):
            self._behind.append((self.view.page, self.view.top_position))
            self._ahead.clear()
        self._show(place.page)
        self.view.scroll_to_heading(place.heading)

    def _show(self, page: Path) -> None:
        self.view.show_page(page)
        self.setWindowTitle(f"{self._titles.get(page, page.stem)} – Alnwright Manual")
        self.page_list.setCurrentRow(self._pages.index(page) if page in self._pages else -1)
        self.back.setEnabled(bool(self._behind))
        self.forward.setEnabled(bool(self._ahead))

    def _go_back(self) -> None:
        self._retrace(self._behind, self._ahead)

    def _go_forward(self) -> None:
        self._retrace(self._ahead, self._behind)

    def _retrace(self, source: list[tuple[Path, int]], other: list[tuple[Path, int]]) -> None:
        if source and self.view.page:
            other.append((self.view.page, self.view.top_position))
            page, position = source.pop()
            self._show(page)
            self.view.scroll_to_position(position)

    def _follow_link(self, link: QUrl) -> None:
        if not link.isRelative():
            QDesktopServices.openUrl(link)
        elif page := self.view.page:
            self.go_to(Place((page.parent / link.path()).resolve() if link.path() else page, link.fragment()))

    def _choose_page(self, row: int) -> None:
        if row >= 0 and self._pages[row] != self.view.page:
            self.go_to(Place(self._pages[row]))
            self.view.find(self.search.text())

    def _begin_search(self) -> None:
        self.search.setFocus()
        self.search.selectAll()

    def _matching_rows(self) -> list[int]:
        self._texts = self._texts or {page: _plain_text(page) for page in self._pages}
        sought = self.search.text().lower()
        return [row for row, page in enumerate(self._pages) if sought in self._texts[page]]

    def _narrow_list(self) -> None:
        matching = self._matching_rows()
        for row in range(len(self._pages)):
            self.page_list.setRowHidden(row, row not in matching)
        self._nothing_found.setVisible(not matching)
        self.view.mark(self.search.text())

    def _find_next(self) -> None:
        """In this page, or else in the next that has the text."""
        sought, matching = self.search.text(), self._matching_rows()
        if not sought or not matching or self.view.find(sought):
            return
        row = next((row for row in matching if row > self.page_list.currentRow()), matching[0])
        self.go_to(Place(self._pages[row]))
        self.view.find(sought)

    def eventFilter(self, owner: QObject, event: QEvent) -> bool:
        if event.type() == QEvent.Type.Hide and not event.spontaneous():  # Closed, rather than minimised.
            owner.removeEventFilter(self)
            self.close()
            self.deleteLater()
            del self.of[owner]
        return False

    def mousePressEvent(self, event: QMouseEvent) -> None:
        if event.button() == Qt.MouseButton.BackButton:
            self._go_back()
        elif event.button() == Qt.MouseButton.ForwardButton:
            self._go_forward()
