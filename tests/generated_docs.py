"""The parts of the manual that are made from the program's tables. Run this file to write them again."""

import re
from pathlib import Path

from alnwright.checks.table import codes_table
from alnwright.gui.actions.key_reference import key_reference
from alnwright.gui.actions.table import MENUS

DOCS = Path(__file__).resolve().parents[1] / "docs"


def pages():
    checks = (DOCS / "checks.md").read_text(encoding="utf-8")
    return {
        DOCS / "checks.md": re.sub(r"(?m)^\| Code \|.*\n(?:\|.*\n)+", lambda _: codes_table() + "\n", checks),
        DOCS / "keys.md": key_reference(MENUS) + "\n",
    }


if __name__ == "__main__":
    for page, text in pages().items():
        page.write_text(text, encoding="utf-8")
