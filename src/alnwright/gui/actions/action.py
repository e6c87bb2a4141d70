"""The records in which actions are declared, and the context that an action is handed."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QWidget

from alnwright.gui.app.preferences import Preferences
from alnwright.gui.document.document import Document
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.storage.reading import Content, Reader, read_or_explain
from alnwright.gui.tabs.finder import Finder
from alnwright.gui.tabs.tab import Tab
from alnwright.gui.tabs.workspace import Workspace
from alnwright.model.alignment import Alignment
from alnwright.viewing.scene import Scene


@dataclass(frozen=True)
class Context:
    """All that an action can reach. It owns nothing; what concerns a file is that of the current tab."""

    workspace: Workspace
    finder: Finder
    menus: Sequence["Menu"]
    trigger: Callable[[str], None]
    """Runs another action, by its id."""
    quit: Callable[[], object]
    has_belvu_keys: bool = False

    @property
    def parent(self) -> QWidget:
        """For dialogs."""
        return self.workspace

    @property
    def preferences(self) -> Preferences:
        return self.workspace.preferences

    @property
    def has_tab(self) -> bool:
        return self.workspace.has_tab

    @property
    def tab(self) -> Tab:
        return self.workspace.tab

    @property
    def document(self) -> Document:
        return self.tab.document

    @property
    def alignment(self) -> Alignment:
        return self.document.alignment

    @property
    def scene(self) -> Scene:
        return self.document.scene

    @property
    def navigator(self) -> GridNavigator:
        return self.tab.navigator

    def say(self, text: str) -> None:
        self.workspace.say(text)

    def choose_file(self, title: str) -> str:
        """No filter by ending: Pfam's SEED files and MAST's hit lists have none."""
        return QFileDialog.getOpenFileName(self.parent, title, self.workspace.start_folder)[0]

    def choose_and_read(self, title: str, reader: Reader[Content]) -> Content | None:
        path = self.choose_file(title)
        return read_or_explain(self.parent, path, reader) if path else None

    def suggested_path(self, ending: str = "") -> Path:
        """For a file that is made from the open one."""
        return Path(self.workspace.start_folder, Path(self.document.name).stem + ending)


Rule = Callable[[Context], bool]


def always(context: Context) -> bool:
    return True


@dataclass(frozen=True)
class Action:
    id: str
    title: str
    tip: str
    run: Callable[[Context], object]
    """May raise EditError, whose message then goes to the status line, and Cancelled."""
    keys: tuple[str, ...] = ()
    icon: str = ""
    enabled: Rule = always
    checked: Rule | None = None
    needs_file: bool = True
    """If so, `enabled` and `checked` are asked only while a file is open."""
    swatch: int | None = None
    in_grid: bool = False
    """If so, the keys work only while the alignment has the focus, leaving them to the side panel otherwise."""

    def applies(self, context: Context) -> bool:
        return (context.has_tab or not self.needs_file) and self.enabled(context)


@dataclass(frozen=True)
class Menu:
    """None among the entries is a separator. Entries given by a function are made each time the menu opens."""

    title: str
    entries: "Sequence[Action | Menu | None] | Callable[[Context], Sequence[Action]]"

    def actions(self) -> Iterator[Action]:
        """Those that are declared once and for all."""
        if callable(self.entries):
            return
        for entry in self.entries:
            if isinstance(entry, Menu):
                yield from entry.actions()
            elif entry:
                yield entry


def every_action(menu: Menu, context: Context) -> Iterator[tuple[str, Action]]:
    """Each action with the titles of the menus that lead to it, those that are made on opening included."""
    prefix = f"{plain_title(menu.title)} > "
    entries = menu.entries(context) if callable(menu.entries) else menu.entries
    for entry in entries:
        if isinstance(entry, Menu):
            for path, action in every_action(entry, context):
                yield prefix + path, action
        elif entry:
            yield prefix, entry


def plain_title(title: str) -> str:
    """Without the '&' that marks a mnemonic, where '&&' is a real one, and without the ellipsis."""
    pieces = [piece.replace("&", "") for piece in title.split("&&")]
    return "&".join(pieces).removesuffix("…")
