"""Whatever comes between the start and the end of a drag, a preview or the typing of a note."""

import time

import pytest
from PySide6.QtCore import Qt, QTimer
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QProgressDialog

from alnwright.gui.tabs.opening import open_path
from alnwright.gui.tools.filter_tool import FilterTool
from alnwright.gui.widgets.tasks import run_with_progress

from driving import CONTROL, LEFT, NO_KEYS, choose, click_button, press, type_text
from support import FAMILY, PIR_PAIR, diff, rows, stockholm, written

FOUR = stockholm("a AAAA----", "b CCCC----", "c DDDD----", "d EEEE----")
SLID = FOUR.replace("DDDD----", "DDD--D--")


def hold_c(user):
    return user.hold(("c", 4), ("c", 6), CONTROL)


def test_undo_takes_back_the_drag_and_nothing_else(user):
    user.open(FOUR)
    user.click("a", 1)
    press("Shift+Del")
    go_on = hold_c(user)
    press("Ctrl+Z")
    go_on(8)
    assert rows(user.alignment) == ["CCCC----", "DDDD----", "EEEE----"]
    press("Ctrl+Z")
    assert user.text == FOUR


def test_a_first_drag_can_be_undone_before_it_ends(user):
    user.open(FOUR)
    go_on = hold_c(user)
    QApplication.processEvents()
    assert user.window.isWindowModified()
    press("Ctrl+Z")
    go_on(8)
    assert (user.text, user.window.isWindowModified()) == (FOUR, False)


@pytest.mark.parametrize("has_moved", [True, False])
def test_a_drag_does_not_go_on_in_the_next_alignment(user, has_moved):
    user.open(FOUR * 2)
    go_on = user.hold(("c", 4), ("c", 6 if has_moved else 4), CONTROL)
    press("Alt+PgDown")
    go_on(8)
    assert user.text == (SLID if has_moved else FOUR) + FOUR


def test_save_writes_what_is_seen_and_the_drag_is_over(user):
    user.open(FOUR)
    go_on = hold_c(user)
    press("Ctrl+S")
    go_on(8)
    assert (user.path.read_text(), user.text, user.window.isWindowModified()) == (SLID, SLID, False)


def test_closing_asks_about_a_drag(user):
    user.open(FOUR)
    go_on = hold_c(user)
    with user.answering(choose("Cancel", "Save the changes")):
        user.window.close()
    go_on(8)
    assert user.text == SLID


def test_another_tab_ends_the_drag(user):
    user.open(FOUR)
    go_on = hold_c(user)
    open_path(user.workspace, str(written(user.folder, "other.sto", FAMILY)))
    user.workspace.setCurrentIndex(0)
    go_on(8)
    assert (user.text, user.document.history.count()) == (SLID, 1)


def test_escape_takes_a_drag_back(user):
    user.open(FOUR)
    go_on = hold_c(user)
    press("Escape")
    go_on(8)
    assert (user.text, user.document.history.count()) == (FOUR, 0)


def test_a_second_button_ends_the_drag_as_one_step(user):
    user.open(FOUR)
    go_on = hold_c(user)
    QTest.mouseClick(user.point("a", 1)[0], Qt.MouseButton.MiddleButton, NO_KEYS, user.point("a", 1)[1])
    go_on(8)
    assert (user.text, user.document.history.count()) == (SLID, 1)


def test_rows_deleted_while_they_are_dragged(user):
    user.open(FOUR)
    user.click_name("d")
    (names, start), (_, end), (_, further) = map(user.name_point, "dba")
    QTest.mousePress(names, LEFT, NO_KEYS, start)
    QTest.mouseMove(names, end)
    press("Del")
    QTest.mouseMove(names, further)
    QTest.mouseRelease(names, LEFT, NO_KEYS, further)
    assert user.shown == ["a", "b", "c"]
    press("Ctrl+Z")
    assert user.shown == ["a", "d", "b", "c"]


@pytest.mark.parametrize("key", ["Shift+Del", "Ctrl+S", "Alt+PgDown"])
def test_what_changes_saves_or_leaves_the_alignment_ends_a_preview(user, key):
    user.open(stockholm("a ACDE", "b ACDE", "c WWWW") * 2)
    press("Ctrl+R")
    user.qtbot.waitUntil(lambda: bool(user.document.view.scene.preview.doomed_rows))
    view = user.document.view
    user.click("a", 1)
    press("Ctrl++")
    assert user.tool is not None
    press(key)
    assert (user.tool, view.scene.preview.doomed_rows) == (None, set())
    assert "b" in user.document.file.alignments[0].names


def test_an_open_note_stays_with_its_alignment(user):
    window = user.open(FAMILY * 2)
    user.open_note(1, "first")
    user.tab.chooser.findChildren(type(window.status.problems))[-1].click()
    press("Return")
    assert user.document.index == 1
    assert [each.note_text("DE") for each in user.document.file.alignments] == ["first", "A toy family"]


def test_an_open_note_counts_as_unsaved_until_it_is_cancelled(user):
    window = user.open(FAMILY)
    user.open_note(1, "new")
    assert window.isWindowModified()
    press("Escape")
    assert (window.isWindowModified(), user.text) == (False, FAMILY)


def test_a_result_from_the_background_does_not_wipe_a_pir_field(user):
    user.open(PIR_PAIR, "pair.ali")
    user.click("target", 1)
    user.side.sequence.header.fields[6].setFocus()
    type_text("my")
    user.document.view.follow_preferences()
    type_text(" protein")
    press("Return")
    assert diff(PIR_PAIR, user.text) == ["-sequence:target", "+sequence:target:::::my protein"]


def never_ending(progress):
    deadline = time.monotonic() + 20
    while time.monotonic() < deadline:
        progress(0.5)
        time.sleep(0.005)
    raise AssertionError("the work was not cancelled")


def test_slow_work_shows_its_progress_and_cancel_changes_nothing(user, monkeypatch):
    monkeypatch.setattr(FilterTool, "_judging", lambda tool: never_ending)
    user.open(FOUR)
    seen, timer = [], QTimer(interval=20)

    def cancel_half_way():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QProgressDialog) and dialog.value() > 0:
            seen.append(dialog.value() / dialog.maximum())
            click_button(dialog, "Cancel")

    timer.timeout.connect(cancel_half_way)
    timer.start()
    press("Ctrl+R", "Return")
    timer.stop()
    assert (seen, user.text, QApplication.activeModalWidget()) == ([0.5], FOUR, None)


def test_closing_waits_for_work_that_is_under_way(user):
    window = user.open(FOUR)
    QTimer.singleShot(0, window.close)
    run_with_progress(window, "Working…", lambda progress: time.sleep(0.1))
    assert window.isVisible()
    user.qtbot.waitUntil(lambda: not window.isVisible())


def test_after_a_drag_by_a_track_a_key_goes_into_the_track_that_has_the_cursor(user):
    user.open(stockholm("a ACD--", "#=GR a SS HHH..", "b ACDEF"))
    press("Ctrl+Shift+L")
    user.drag(("SS of a", 3), ("SS of a", 4), CONTROL)
    type_text("E")
    assert (rows(user.alignment)[0], user.alignment.residue_tracks.text(0)) == ("AC-D-", b"HH.E.")
