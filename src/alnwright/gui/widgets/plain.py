"""Ready-made plain widgets."""

from collections.abc import Callable, Mapping, Sequence

from PySide6.QtCore import Qt
from PySide6.QtWidgets import (
    QComboBox,
    QFrame,
    QHBoxLayout,
    QHeaderView,
    QLineEdit,
    QPushButton,
    QScrollArea,
    QTableView,
    QToolButton,
    QWidget,
)

from alnwright.gui.widgets.plain_text import tooltip


def button(text: str, run: Callable[[], object], tip: str = "") -> QPushButton:
    made = QPushButton(text, autoDefault=False)
    made.setToolTip(tooltip(tip) if tip else "")
    made.clicked.connect(lambda: run())
    return made


def tool_button(tip: str, arrow: Qt.ArrowType = Qt.ArrowType.NoArrow) -> QToolButton:
    made = QToolButton(autoRaise=True, arrowType=arrow)
    made.setToolTip(tip)
    made.setAccessibleName(tip)
    return made


def choice_box(choices: Mapping[str, object], current: object = None) -> QComboBox:
    """Offers the keys; `currentData` gives the value."""
    box = QComboBox(maxVisibleItems=20)
    for title, value in choices.items():
        box.addItem(title, value)
    matching = (index for index, value in enumerate(choices.values()) if value == current)
    box.setCurrentIndex(next(matching, 0))
    return box


def row_of(*widgets: QWidget | None) -> QHBoxLayout:
    """None stands for a stretch of empty space."""
    row = QHBoxLayout()
    for widget in widgets:
        if widget is None:
            row.addStretch()
        else:
            row.addWidget(widget)
    return row


def scrolling(content: QWidget) -> QScrollArea:
    area = QScrollArea(widgetResizable=True)
    area.setFrameShape(QFrame.Shape.NoFrame)
    area.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    area.setWidget(content)
    return area


def style_as_list(table: QTableView, wide_column: int) -> None:
    """Rows of wrapped text, without headers or a grid."""
    table.setShowGrid(False)
    table.setAlternatingRowColors(True)
    table.setTabKeyNavigation(False)
    table.setSelectionBehavior(QTableView.SelectionBehavior.SelectRows)
    table.setVerticalScrollMode(QTableView.ScrollMode.ScrollPerPixel)
    table.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
    for header, smallest in ((table.horizontalHeader(), 0), (table.verticalHeader(), 22)):
        header.hide()
        header.setMinimumSectionSize(smallest)
        header.setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
    table.horizontalHeader().setSectionResizeMode(wide_column, QHeaderView.ResizeMode.Stretch)
    table.horizontalHeader().sectionResized.connect(table.resizeRowsToContents)


_LONGEST_TEXT = (1 << 31) - 1


def line_edit(text: str = "", parent: QWidget | None = None) -> QLineEdit:
    edit = QLineEdit(parent)
    edit.setMaxLength(_LONGEST_TEXT)  # The default would cut a long tree short without a word.
    edit.setText(text)
    return edit


def tag_box(tags: Sequence[tuple[str, str]], current: str = "") -> QComboBox:
    """Offers (tag, title) pairs, and takes any other tag as typed."""
    box = QComboBox()
    box.setEditable(True)
    box.setInsertPolicy(QComboBox.InsertPolicy.NoInsert)
    box.setCompleter(None)  # type: ignore[arg-type,unused-ignore]
    box.setMaxVisibleItems(20)
    for tag, title in tags:
        box.addItem(f"{tag}  –  {title}", tag)
    box.activated.connect(lambda index: box.setEditText(box.itemData(index)))
    box.setEditText(current)
    if editor := box.lineEdit():
        editor.selectAll()
    return box
