"""What a hurried hand does between the keys: a wheel over a field, Enter in a question, a text that cannot be taken."""

import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from alnwright.gui.tabs.opening import open_path

from driving import LEFT, NO_KEYS, choose, click_button, enter, pick_file, press, type_text
from support import FAMILY, PIR_PAIR, stockholm, written

ALIKE = stockholm("c ACDEFGHIKL", "b ACDEFGHWWW", "a ACDEFGHIKV")


def press_enter(dialog):
    press("Return")


def type_into_header(user, text):
    user.open(PIR_PAIR, "pair.ali")
    user.click("tmpl", 1)
    field = user.show_page("Sequence").header.fields[6]
    QTest.mouseClick(field, LEFT)
    press("Ctrl+A")
    type_text(text)
    return field


def test_a_refused_header_field_keeps_its_text_and_holds_up_saving_until_it_is_corrected(user):
    field = type_into_header(user, "kinase: A")
    with user.answering(choose("OK", "cannot hold ':'")):
        press("Ctrl+S")
    assert (field.text(), user.window.isWindowModified()) == ("kinase: A", True)
    with user.answering(choose("Cancel", "Save the changes")):
        press("Ctrl+W")
    field.setFocus()
    press("End", "Left", "Left", "Backspace", "Ctrl+S")
    assert user.path.read_text() == PIR_PAIR.replace("toy protein", "kinase A")


def test_escape_takes_back_a_refused_header_field(user):
    field = type_into_header(user, "a:b")
    press("Return", "Escape")
    assert (field.text(), user.window.isWindowModified()) == ("toy protein", False)


def test_a_refused_text_that_must_give_way_to_another_row_is_quoted(user):
    type_into_header(user, "a:b")
    user.click("target", 1)
    user.qtbot.waitUntil(user.tab.banner.isVisible)
    assert "“a:b” was not entered" in user.tab.banner.label.text()
    assert (user.text, user.window.isWindowModified()) == (PIR_PAIR, False)


def test_a_refused_tag_stays_in_its_editor(user):
    user.open(FAMILY)
    user.click_item(user.show_page("Notes").table.view, 1, 0)
    press("F2")
    type_text("D E")
    press("Return")
    with user.answering(choose("OK", "A tag is one word")):
        press("Ctrl+S")
    press("Backspace", "Backspace", "R", "Return")
    assert "#=GF Dr   A toy family" in user.text


def test_the_wheel_over_a_header_changes_nothing(user):
    user.open(PIR_PAIR, "pair.ali")
    user.click("tmpl", 1)
    box = user.show_page("Sequence").header.type_code
    place, turn, phase = QPointF(5, 5), QPoint(0, -120), Qt.ScrollPhase.NoScrollPhase
    QApplication.sendEvent(
        box, QWheelEvent(place, place, QPoint(), turn, Qt.MouseButton.NoButton, NO_KEYS, phase, False)
    )
    assert (user.text, box.currentText()) == (PIR_PAIR, "P1")


def test_enter_does_not_reload_over_unsaved_edits(user):
    user.open(ALIKE)
    user.click("a", 1)
    press("Space")
    edited = user.text
    user.tab.disk_watch.offer_reload()
    with user.answering(press_enter):
        click_button(user.tab.notice, "Reload")
    assert user.text == edited


def test_enter_does_not_discard_a_recovery_copy(user):
    user.open(ALIKE)
    user.click("a", 1)
    press("Space")
    edited = user.text
    user.crash()
    window = user.open()
    with user.answering(press_enter):
        click_button(window.banner, "Discard")
    click_button(window.banner, "Restore")
    assert user.text == edited


def test_a_filter_from_the_palette_takes_the_cutoff_that_is_typed(user):
    user.open(ALIKE)
    with user.answering(enter("remove redundant")):
        user.window.menus.actions["help.palette"].trigger()
    type_text("60")
    press("Return")
    assert user.shown == ["c"]


def test_a_cutoff_that_cannot_be_shades_no_rows(user):
    user.open(ALIKE)
    press("Ctrl+R")
    user.qtbot.waitUntil(lambda: bool(user.document.scene.preview.doomed_rows))
    type_text("x")
    user.qtbot.waitUntil(lambda: user.tool.summary.text().startswith("Type a number"))
    assert (user.document.scene.preview.doomed_rows, user.tool.table.model().rowCount()) == (set(), 0)


def test_the_problems_page_says_why_its_fixes_wait(user):
    user.open(stockholm("#=GF SQ 7", "a ACDE", "b ACDE"))
    user.settle()
    page = user.show_page("Problems")
    user.click("a", 1)
    press("Space")
    assert page.summary.text() == "Checking…"
    user.settle()
    user.qtbot.waitUntil(lambda: page.summary.text() != "Checking…")


def test_save_as_in_a_format_for_one_alignment_writes_the_one_shown_and_keeps_the_rest_unsaved(user):
    user.open(ALIKE + stockholm("x MKV", "y MRV"))
    user.click("a", 1)
    press("Space", "Alt+PgDown")
    target = user.folder / "one.afa"
    with user.answering(pick_file(target), choose("Write This One", "holds one alignment")):
        press("Ctrl+Shift+S")
    assert target.read_text() == ">x\nMKV\n>y\nMRV\n"
    assert (user.document.path, user.window.isWindowModified()) == (str(user.path), True)


def test_undo_takes_its_remark_along(user):
    user.open(stockholm("#=GF NH (a,b,c);", "a ACDE", "b ACDE", "c ACDE"))
    user.click("a", 1)
    press("Shift+Del")
    assert user.tab.banner.isVisible()
    press("Ctrl+Z")
    assert not user.tab.banner.isVisible()


@pytest.mark.parametrize("kind", [0, 2], ids=["names or residues", "residues"])
def test_find_says_that_a_pattern_is_faulty(user, kind):
    user.open(ALIKE).finder.kind.setCurrentIndex(kind)
    press("Ctrl+F")
    type_text("AC[D")
    press("Return")
    assert "pattern" in user.status


def test_tabs_of_one_name_show_their_folders(user):
    for folder in ("PF00001", "PF00002"):
        (user.folder / folder).mkdir()
    user.open(ALIKE, "PF00001/SEED")
    open_path(user.workspace, str(written(user.folder, "PF00002/SEED", ALIKE)))
    assert [user.workspace.tabText(index) for index in range(2)] == ["PF00001/SEED", "PF00002/SEED"]
    press("Ctrl+W")
    assert user.workspace.tabText(0) == "SEED"
