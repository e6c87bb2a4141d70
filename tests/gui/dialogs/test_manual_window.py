"""Help > Manual."""

import re
from unittest.mock import patch

import pytest
from PySide6.QtCore import QPoint, QUrl
from PySide6.QtGui import QDesktopServices, QKeySequence
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from alnwright.base import resources
from alnwright.base.resources import WALK_THROUGHS, manual_page
from alnwright.gui.dialogs.manual.contents import Place, heading_name, titles
from alnwright.gui.dialogs.manual.typography import blocks, runs
from alnwright.gui.dialogs.manual.window import ManualWindow

from driving import LEFT, NO_KEYS, click_button, press, type_text

FILLER = "Some words.\n\n" * 80
PAGES = {
    "README.md": "# Top\n\n| Page |\n|---|\n| [First](docs/a.md) |\n| [Second](docs/b.md), [Lost](docs/lost.md) |\n",
    "docs/a.md": f"# A\n\n{FILLER}[onward](b.md#rfs-far-end) [web](https://example.org/)\n\n{FILLER}",
    "docs/b.md": f"# B\n\nA pseudoknot\nletter.\n\n{FILLER}## RF's far end\n\n{FILLER}A pseudoknot letter again.\n",
}


def open_manual(user):
    user.open()
    user.menu("Help", "Manual")
    manual = ManualWindow.of[user.window]
    user.activate(manual)
    return manual


@pytest.fixture
def manual(user, tmp_path, monkeypatch):
    """A small one, laid out as in a wheel."""
    (tmp_path / "manual/docs").mkdir(parents=True)
    for name, text in PAGES.items():
        (tmp_path / "manual" / name).write_text(text)
    user.open()
    monkeypatch.setattr(resources, "_PACKAGE", tmp_path.resolve())
    user.menu("Help", "Manual")
    manual = ManualWindow.of[user.window]
    user.activate(manual)
    return manual


def click_link(manual, text):
    cursor = manual.view.document().find(text)
    cursor.setPosition(cursor.selectionStart() + 1)
    manual.view.setTextCursor(cursor)
    QTest.mouseClick(manual.view.viewport(), LEFT, NO_KEYS, manual.view.cursorRect(cursor).center())


def is_in_sight(manual, text):
    return manual.view.viewport().rect().contains(manual.view.cursorRect(manual.view.document().find(text)).center())


def test_links_lead_to_headings_and_back_returns_to_the_place(manual):
    click_link(manual, "First")
    assert not is_in_sight(manual, "onward")
    click_link(manual, "onward")
    assert manual.page_list.currentItem().text() == "Second"
    assert manual.view.cursorForPosition(QPoint(40, 8)).block().text() == "RF's far end"
    QTest.mouseClick(manual.back, LEFT)
    assert is_in_sight(manual, "onward")
    press(QKeySequence(QKeySequence.StandardKey.Back))
    assert manual.windowTitle().startswith("Overview")
    assert not manual.back.isEnabled()
    QTest.mouseClick(manual.forward, LEFT)
    assert is_in_sight(manual, "onward")


def test_a_web_link_is_left_to_the_browser(manual):
    click_link(manual, "First")
    with patch.object(QDesktopServices, "openUrl") as open_url:
        click_link(manual, "web")
    open_url.assert_called_once_with(QUrl("https://example.org/"))
    assert manual.view.page.name == "a.md"


def test_after_a_click_in_the_list_the_keys_scroll_the_page(manual, user):
    user.click_item(manual.page_list, 1)
    press("PgDown")
    assert manual.view.page.name == "a.md"
    assert manual.view.verticalScrollBar().value() > 0


def test_a_missing_page_says_so(manual, user):
    user.click_item(manual.page_list, 3)
    assert "cannot be read" in manual.view.toPlainText()


def test_the_search_narrows_the_list_and_steps_through_the_matches(manual):
    press("Ctrl+F")
    type_text("Pseudoknot letter")
    assert [row for row in range(4) if not manual.page_list.isRowHidden(row)] == [2]
    press("Return")
    assert (manual.view.page.name, len(manual.view.extraSelections())) == ("b.md", 2)
    assert not is_in_sight(manual, "again")
    press("Return")
    assert is_in_sight(manual, "again")


def test_the_welcome_page_leads_to_a_walk_through_whose_pictures_fit(user):
    window = user.open()
    click_button(window, "Read the Manual")
    user.menu("Help", "Walk-throughs", WALK_THROUGHS[1].title)
    manual = ManualWindow.of[window]
    assert manual.view.page.name == WALK_THROUGHS[1].page
    assert QApplication.activeModalWidget() is None
    for width in (600, 900):
        manual.resize(width, 600)
        QApplication.processEvents()
        formats = [format for block in blocks(manual.view.document()) for _, format in runs(block)]
        widths = [format.toImageFormat().width() for format in formats if format.isImageFormat()]
        assert widths == [pytest.approx(manual.view.viewport().width(), abs=50)] * 2
        assert manual.view.horizontalScrollBar().maximum() == 0


def test_the_keys_of_the_manual_leave_the_alignment_alone(user):
    user.open(">a\nMKV\n>b\nMRV\n", name="two.afa")
    user.menu("Help", "Manual")
    manual = ManualWindow.of[user.window]
    user.activate(manual)
    press("Ctrl+I", "Ctrl+W")
    assert not manual.isVisible()
    assert not user.document.is_modified


def test_the_manual_can_go_behind_the_window_and_closes_with_it(user):
    manual = open_manual(user)
    assert manual.windowHandle().transientParent() is None
    user.window.close()
    assert not manual.isVisible()
    assert ManualWindow.of == {}


def test_links_follow_the_theme(user):
    manual = open_manual(user)
    colours = set()
    for theme in ("Dark", "Light"):
        user.menu("View", "Theme", theme)
        colour = manual.view.document().find("Installing").charFormat().foreground().color()
        assert colour == QApplication.palette().link().color()
        colours.add(colour.name())
    assert len(colours) == 2


def test_every_page_is_listed_and_keeps_its_words_pictures_and_links(user):
    manual = open_manual(user)
    assert set(titles()) == {manual_page(), *manual_page(".").glob("*.md")}
    headings, links = {}, []
    for page in titles():
        manual.go_to(Place(page))
        text = page.read_text(encoding="utf-8")
        prose = re.sub(r"!\[.*|\]\([^)]*\)|```\w*", " ", text)
        shown_text = manual.view.toPlainText()
        assert [word for word in re.findall("[A-Za-z]{4,}", prose) if word not in shown_text] == [], page
        assert [picture.isNull() for picture in manual.view.pictures.values()] == [False] * text.count("![")
        shown = list(blocks(manual.view.document()))
        headings[page.name] = {heading_name(block.text()) for block in shown if block.blockFormat().headingLevel()}
        targets = [QUrl(format.anchorHref()) for block in shown for _, format in runs(block) if format.isAnchor()]
        links += [(link.fileName() or page.name, link.fragment()) for link in targets if link.isRelative()]
    assert [(name, heading) for name, heading in links if heading not in {"", *headings[name]}] == []
