"""The records in which actions are declared. Menus, the toolbar and the key reference are built from them."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow

Rule = Callable[["MainWindow"], bool]


def always(window: "MainWindow") -> bool:
    return True


@dataclass(frozen=True)
class Action:
    id: str
    title: str
    tip: str
    run: Callable[["MainWindow"], object]
    keys: tuple[str, ...] = ()
    icon: str = ""
    enabled: Rule = always
    checked: Rule | None = None
    needs_file: bool = True
    """If so, `enabled` and `checked` are asked only while a file is open."""
    swatch: int | None = None
    in_grid: bool = False
    """If so, the keys work only while the alignment has the focus, leaving them to the side panel otherwise."""


@dataclass(frozen=True)
class Menu:
    """None among the entries is a separator. Entries given by a function are made each time the menu opens."""

    title: str
    entries: "Sequence[Action | Menu | None] | Callable[[MainWindow], Sequence[Action]]"

    def actions(self) -> Iterator[Action]:
        for entry in () if callable(self.entries) else self.entries:
            if isinstance(entry, Menu):
                yield from entry.actions()
            elif entry:
                yield entry


def every_action(menu: Menu, window: "MainWindow") -> Iterator[tuple[str, Action]]:
    """Each action with the titles of the menus that lead to it, those that are made on opening included."""
    for entry in menu.entries(window) if callable(menu.entries) else menu.entries:
        inner = every_action(entry, window) if isinstance(entry, Menu) else [("", entry)] if entry else []
        yield from ((f"{plain_title(menu.title)} > {path}", action) for path, action in inner)


def plain_title(title: str) -> str:
    return title.replace("&&", "\0").replace("&", "").replace("\0", "&").removesuffix("…")
