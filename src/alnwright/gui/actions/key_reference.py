"""The list of keys, made from the action table."""

from collections.abc import Iterable, Iterator

from alnwright.gui.actions.action import Menu, plain_title
from alnwright.gui.widgets.keyboard import as_written_here, keys_here

_GRID_KEYS = (
    ("Arrows, Home, End, PgUp, PgDown", "Move the cursor; with Shift, select"),
    ("Ctrl+arrow", "Move ten cells"),
    ("Any symbol", "Overtype the track at the cursor, or fill the selection"),
    ("Space", "Insert a gap in the selected sequences"),
    ("Drag a selection, or Ctrl+drag", "Slide residues; on selected names, move sequences"),
    ("Esc", "Shrink the selection to the cursor"),
    ("Ctrl+wheel, Shift+wheel", "Zoom, scroll sideways"),
    ("Ctrl+Shift+wheel", "Widen or narrow the columns"),
    ("Click a name", "Select the row, and mark and count the other rows of its protein"),
    ("Double-click a name", "Run your fetch command, or without one show the row's notes"),
)
_BELVU_TITLE = "In the window of `alnwright belvu`"
_BELVU_KEYS = (
    ("`,` `.` or Ctrl+Left, Ctrl+Right", "Scroll by a column"),
    ("Left, Right or `Ctrl+,` `Ctrl+.`", "Scroll sideways by a page"),
    ("Ins, Del or `Ctrl+<` `Ctrl+>`", "Scroll to the first or last column"),
    ("Ctrl+Up, Ctrl+Down", "Scroll by a row"),
    ("Up, Down or PgUp, PgDown", "Scroll by a page"),
    ("Home, End", "Scroll to the top or bottom"),
    ("`=` or `+`, `-`", "Zoom in, zoom out"),
    ("`t`", "Swap between colours by conservation and by residue"),
    ("`Ctrl+T`", "Remove partial sequences"),
    ("`Ctrl+H`", "This list"),
    ("`Ctrl+W`", "Close the file, and exit"),
    ("Space, Backspace", "Insert a gap, delete a gap"),
    ("Symbols, arrows, Home, End on a track", "Type and move the cursor; so too on unlocked residues"),
)


def key_reference(menus: Iterable[Menu], belvu_first: bool = False) -> str:
    """As Markdown."""
    sections = {_BELVU_TITLE: list(_BELVU_KEYS)} if belvu_first else {}
    sections["In the alignment, otherwise" if belvu_first else "In the alignment"] = list(_GRID_KEYS)
    for menu in menus:
        sections[plain_title(menu.title)] = list(_keys_of(menu))
    sections.setdefault(_BELVU_TITLE, list(_BELVU_KEYS))
    lines = [
        "# Keys",
        "",
        "Every other command is in the menus and in the command palette.",
    ]
    for title, keys in sections.items():
        if keys:
            lines += ["", f"## {title}", "", "| Keys | Command |", "|---|---|"]
            lines += [f"| {key} | {command} |" for key, command in keys]
    return as_written_here("\n".join(lines))


def _keys_of(menu: Menu, path: str = "") -> Iterator[tuple[str, str]]:
    for entry in () if callable(menu.entries) else menu.entries:
        if isinstance(entry, Menu):
            yield from _keys_of(entry, f"{path}{plain_title(entry.title)} > ")
        elif entry and entry.keys:
            yield " or ".join(f"`{key}`" for key in keys_here(entry.keys)), path + plain_title(entry.title)
