"""Shows one page of the manual."""

from pathlib import Path

from PySide6.QtCore import QEvent, QPoint, Qt, QUrl
from PySide6.QtGui import QColor, QImage, QResizeEvent, QTextCursor, QTextDocument
from PySide6.QtWidgets import QFrame, QTextBrowser, QTextEdit

from alnwright.gui.dialogs.manual.contents import heading_name, read_into
from alnwright.gui.dialogs.manual.typography import blocks, runs, typeset

_MARGIN = 20
_TEXT_SCALE = 1.1
_MATCH_COLOUR = 0xFFE27A


class PageView(QTextBrowser):
    """It follows no link itself."""

    def __init__(self) -> None:
        super().__init__()
        self.page: Path | None = None
        self.pictures: dict[str, QImage] = {}
        """By their names in the page, at full size."""
        self._sought = ""
        self.setAccessibleName("Page of the manual")
        self.setFrameShape(QFrame.Shape.NoFrame)
        self.setOpenLinks(False)
        self.setVerticalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOn)  # Or it would change the pictures' room.
        font = self.font()
        font.setPointSizeF(font.pointSizeF() * _TEXT_SCALE)
        self.setFont(font)

    def show_page(self, page: Path) -> None:
        self.page = page
        self.pictures = {}
        document = self.document()
        read_into(document, page)
        document.setDocumentMargin(_MARGIN)
        typeset(document, self.palette())
        self._fit_pictures()
        self.mark(self._sought)
        self.moveCursor(QTextCursor.MoveOperation.Start)

    def scroll_to_heading(self, name: str) -> None:
        for block in blocks(self.document()):
            if block.blockFormat().headingLevel() and heading_name(block.text()) == name:
                self.setTextCursor(QTextCursor(block))
                self.scroll_to_position(block.position())
                return

    @property
    def top_position(self) -> int:
        """Of the first text in sight. Unlike the scroll bar's value, it holds at any width."""
        return self.cursorForPosition(QPoint(_MARGIN, 2)).position() if self.verticalScrollBar().value() else 0

    def scroll_to_position(self, position: int) -> None:
        document, bar = self.document(), self.verticalScrollBar()
        document.documentLayout().blockBoundingRect(document.lastBlock())  # Qt lays out the far end only when asked.
        cursor = QTextCursor(document)
        cursor.setPosition(min(position, document.characterCount() - 1))
        bar.setValue(bar.value() + self.cursorRect(cursor).top() if position else 0)

    def mark(self, sought: str) -> None:
        self._sought = sought
        marks = []
        cursor = self.document().find(sought)
        while not cursor.isNull():
            mark = QTextEdit.ExtraSelection()
            mark.cursor = cursor
            mark.format.setBackground(QColor(_MATCH_COLOUR))
            mark.format.setForeground(Qt.GlobalColor.black)
            marks.append(mark)
            cursor = self.document().find(sought, cursor)
        self.setExtraSelections(marks)

    def loadResource(self, type: int, name: QUrl | str) -> QImage:
        return self._picture(QUrl(name).path())

    def _picture(self, name: str) -> QImage:
        if name not in self.pictures and self.page:
            self.pictures[name] = QImage(str(self.page.parent / name))
        return self.pictures.get(name, QImage())

    def _fit_pictures(self) -> None:
        """They are scaled here, since Qt would do it without smoothing."""
        document, ratio = self.document(), self.devicePixelRatioF()
        for block in blocks(document):
            for cursor, format in runs(block):
                if not format.isImageFormat():
                    continue
                style = format.toImageFormat()
                picture = self._picture(style.name())
                if picture.isNull():
                    continue
                indent = document.indentWidth() * block.blockFormat().indent()
                width = max(1, min(picture.width(), round(self.viewport().width() - 2 * _MARGIN - indent)))
                scaled = picture.scaledToWidth(round(width * ratio), Qt.TransformationMode.SmoothTransformation)
                document.addResource(QTextDocument.ResourceType.ImageResource.value, QUrl(style.name()), scaled)
                style.setWidth(width)
                style.setHeight(scaled.height() / ratio)
                cursor.setCharFormat(style)

    def resizeEvent(self, event: QResizeEvent) -> None:
        top = self.top_position
        super().resizeEvent(event)
        if event.size().width() != event.oldSize().width():
            self._fit_pictures()
            self.scroll_to_position(top)

    def changeEvent(self, event: QEvent) -> None:
        super().changeEvent(event)
        if event.type() == QEvent.Type.PaletteChange:
            typeset(self.document(), self.palette())
