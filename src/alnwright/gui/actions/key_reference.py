"""The list of keys, made from the action table."""

from collections.abc import Iterable

from alnwright.gui.actions.action import Menu, plain_title

_GRID_KEYS = (
    ("Arrows, Home, End, PgUp, PgDown", "Move the cursor; with Shift, select"),
    ("Ctrl+arrow", "Move ten cells"),
    ("Any symbol", "Overtype the track at the cursor, or fill the selection"),
    ("Space", "Insert a gap in the selected sequences"),
    ("Drag a selection, or Ctrl+drag", "Slide residues; on selected names, move sequences"),
    ("Esc", "Shrink the selection to the cursor"),
    ("Ctrl+wheel, Shift+wheel", "Zoom, scroll sideways"),
)


def key_reference(menus: Iterable[Menu]) -> str:
    """As Markdown."""
    sections = {"In the alignment": list(_GRID_KEYS)}
    for menu in menus:
        keyed = (action for action in menu.actions() if action.keys)
        sections[plain_title(menu.title)] = [
            (" or ".join(f"`{key}`" for key in each.keys), plain_title(each.title)) for each in keyed
        ]
    lines = [
        "# Keys",
        "",
        "Every other command is in the menus (Alt and the underlined letter) and in the command palette.",
    ]
    for title, keys in sections.items():
        if keys:
            lines += ["", f"## {title}", "", "| Keys | Command |", "|---|---|"]
            lines += [f"| {key} | {command} |" for key, command in keys]
    return "\n".join(lines)
