"""The manual's pages, and the places in them."""

import re
from pathlib import Path
from typing import NamedTuple

from PySide6.QtGui import QTextDocument

from alnwright.base.resources import manual_page

_LISTED_PAGE = re.compile(r"\[([^]]+)\]\(docs/([^)#]+\.md)\)")


class Place(NamedTuple):
    page: Path
    heading: str = ""
    """As a link names it."""


def text_of(page: Path) -> str:
    try:
        return page.read_text(encoding="utf-8")
    except OSError as error:
        return f"# This page cannot be read\n\n`{page}`: {error.strerror or error}"


def read_into(document: QTextDocument, page: Path) -> None:
    features = QTextDocument.MarkdownFeature
    document.setMarkdown(text_of(page), features.MarkdownDialectGitHub | features.MarkdownNoHTML)


def titles() -> dict[Path, str]:
    """The README, and then the pages as its table lists them."""
    table = "\n".join(line for line in text_of(manual_page()).splitlines() if line.startswith("|"))
    return {manual_page(): "Overview"} | {manual_page(name): title for title, name in _LISTED_PAGE.findall(table)}


def heading_name(heading: str) -> str:
    """As GitHub spells it in a link, so that the same pages work there."""
    return re.sub(r"[^\w\- ]", "", heading.lower()).replace(" ", "-")
