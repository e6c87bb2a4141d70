"""The command palette."""

from PySide6.QtCore import Qt
from PySide6.QtGui import QKeyEvent
from PySide6.QtWidgets import QDialog, QHeaderView, QTreeWidget, QTreeWidgetItem, QVBoxLayout

from alnwright.gui.actions.action import Action, Context, every_action, plain_title
from alnwright.gui.widgets.plain import line_edit
from alnwright.gui.widgets.plain_text import tooltip


class CommandPalette(QDialog):
    """Lists the actions that apply, narrowed to those that have every typed word."""

    def __init__(self, context: Context) -> None:
        super().__init__(context.parent)
        self.setWindowTitle("Commands")
        self.resize(680, 420)
        self._entries = [
            (path, action)
            for menu in context.menus
            for path, action in every_action(menu, context)
            if action.applies(context)
        ]
        self._listed: list[Action] = []
        self.field = line_edit()
        self.list = QTreeWidget(columnCount=3)
        self.field.setPlaceholderText("Type part of a command")
        self.list.setHeaderHidden(True)
        self.list.setRootIsDecorated(False)
        self.list.header().setSectionResizeMode(QHeaderView.ResizeMode.ResizeToContents)
        self.list.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        self.list.itemClicked.connect(self.accept)
        self.field.textChanged.connect(self._filter)
        self.field.returnPressed.connect(self.accept)
        layout = QVBoxLayout(self)
        layout.addWidget(self.field)
        layout.addWidget(self.list)
        self._filter("")

    def choose(self) -> Action | None:
        is_chosen = self.exec() and self._listed
        self.deleteLater()
        return self._listed[self.list.currentIndex().row()] if is_chosen else None

    def _filter(self, text: str) -> None:
        words = text.lower().split()
        found = [
            (path, action)
            for path, action in self._entries
            if all(word in f"{path} {plain_title(action.title)} {action.tip}".lower() for word in words)
        ]

        def n_words_in_title(entry: tuple[str, Action]) -> int:
            _, action = entry
            title = plain_title(action.title).lower()
            return sum(word in title for word in words)

        found.sort(key=n_words_in_title, reverse=True)
        self._listed = [action for _, action in found]
        self.list.clear()
        for path, action in found:
            item = QTreeWidgetItem(
                self.list, [plain_title(action.title), path.removesuffix(" > "), ", ".join(action.keys)]
            )
            item.setToolTip(0, tooltip(action.tip))
            item.setForeground(1, self.palette().placeholderText())
        self.list.setCurrentIndex(self.list.model().index(0, 0))

    def keyPressEvent(self, event: QKeyEvent) -> None:
        step = {Qt.Key.Key_Up: -1, Qt.Key.Key_Down: 1}.get(Qt.Key(event.key()))
        if step and self._listed:
            row = (self.list.currentIndex().row() + step) % len(self._listed)
            self.list.setCurrentIndex(self.list.model().index(row, 0))
        else:
            super().keyPressEvent(event)
