"""Spacing, colours and rules for a document that Qt has read from Markdown."""

from collections.abc import Iterator

from PySide6.QtGui import (
    QFontDatabase,
    QPalette,
    QTextBlock,
    QTextBlockFormat,
    QTextCharFormat,
    QTextCursor,
    QTextDocument,
    QTextFormat,
    QTextFrameFormat,
    QTextTable,
)

_LINE_HEIGHT_PERCENT = 118


def blocks(document: QTextDocument) -> Iterator[QTextBlock]:
    block = document.begin()
    while block.isValid():
        yield block
        block = block.next()


def runs(block: QTextBlock) -> list[tuple[QTextCursor, QTextCharFormat]]:
    """Each stretch of one format, selected."""
    found = []
    pieces = block.begin()
    while not pieces.atEnd():
        fragment = pieces.fragment()
        cursor = QTextCursor(block)
        cursor.setPosition(fragment.position())
        cursor.setPosition(fragment.position() + fragment.length(), QTextCursor.MoveMode.KeepAnchor)
        found.append((cursor, fragment.charFormat()))
        pieces += 1
    return found


def typeset(document: QTextDocument, palette: QPalette) -> None:
    whole = QTextCursor(document)
    whole.beginEditBlock()  # So that it is laid out once.
    for block in blocks(document):
        _space(block, palette)
        _colour(block, palette)
    for frame in document.rootFrame().childFrames():
        if isinstance(frame, QTextTable):
            _rule(frame, palette)
    whole.endEditBlock()


def _is_code(block: QTextBlock) -> bool:
    return block.blockFormat().hasProperty(QTextFormat.Property.BlockCodeLanguage)


def _space(block: QTextBlock, palette: QPalette) -> None:
    cursor, style = QTextCursor(block), block.blockFormat()
    if cursor.currentTable():
        return
    if _is_code(block):
        style.setBackground(palette.alternateBase())
        style.setNonBreakableLines(False)
        above, below = 0, 0 if _is_code(block.next()) else 12
    elif style.headingLevel():
        above, below = 20 if block.position() else 0, 8
    else:
        above, below = 4, 8
        if not any(format.isImageFormat() for _, format in runs(block)):
            style.setLineHeight(_LINE_HEIGHT_PERCENT, QTextBlockFormat.LineHeightTypes.ProportionalHeight.value)
    style.setTopMargin(above)
    style.setBottomMargin(below)
    cursor.setBlockFormat(style)


def _colour(block: QTextBlock, palette: QPalette) -> None:
    fixed_family = QFontDatabase.systemFont(QFontDatabase.SystemFont.FixedFont).family()
    for cursor, format in runs(block):
        if format.isAnchor():
            format.setForeground(palette.link())
        if _is_code(block) or format.fontFixedPitch() or fixed_family in (format.fontFamilies() or ()):
            format.setBackground(palette.alternateBase())
            if not block.blockFormat().headingLevel():
                format.setFontPointSize(block.document().defaultFont().pointSizeF() * 0.92)
        cursor.setCharFormat(format)


def _rule(table: QTextTable, palette: QPalette) -> None:
    style = table.format()
    style.setBorder(1)
    style.setBorderCollapse(True)
    style.setBorderStyle(QTextFrameFormat.BorderStyle.BorderStyle_Solid)
    style.setBorderBrush(palette.mid())
    style.setCellSpacing(0)
    style.setCellPadding(5)
    style.setTopMargin(6)
    style.setBottomMargin(12)
    table.setFormat(style)
    for column in range(table.columns()):
        cell = table.cellAt(0, column)
        heading = cell.format()
        heading.setBackground(palette.alternateBase())
        cell.setFormat(heading)
