"""Clicking, fetching and deleting by the names."""

import shlex
import sys

import pytest
from PySide6.QtCore import QPoint, QProcess
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from alnwright.gui.widgets.command_output import CommandOutput

from driving import LEFT, NO_KEYS, enter, press
from support import stockholm, written

DOMAINS = stockholm("P1.1/1-3 ACD", "P1.10/1-3 ACD", "P1.1/11-13 ACE", "Q/1-3 ACF", "P1.1/21-23 ACG")
ECHO = "import sys; print('<b>', sys.argv[1:])"


def stand_in(user, program=ECHO):
    return shlex.join([sys.executable, str(written(user.folder, "stand in.py", program))])


def double_click(user, label):
    names, point = user.name_point(label)
    QTest.mouseDClick(names, LEFT, NO_KEYS, point)
    return user.window.findChild(CommandOutput)


def ended(user, output):
    user.qtbot.waitUntil(lambda: not output.state.text().startswith("Running"), timeout=20_000)
    return output.text.toPlainText().strip(), output.state.text()


def test_clicking_a_name_marks_and_counts_the_rows_of_its_protein(user):
    user.open(DOMAINS)

    def tinted():
        points = [user.name_point(name, x=2) for name in user.shown]
        pixels = [names.grab().toImage().pixel(point + QPoint(0, 1)) & 0xFFFFFF for names, point in points]
        return [line for line, pixel in enumerate(pixels) if pixel != user.document.scene.theme.paper]

    user.click_name("P1.1/11-13")
    assert (tinted(), "(3 rows of P1.1)" in user.readout) == ([0, 2, 4], True)
    user.click_name("P1.10/1-3")
    assert (tinted(), "(1 row of P1.10)" in user.readout) == ([1], True)
    user.click("P1.1/1-3", 2)
    assert (tinted(), "rows of" in user.readout) == ([0], False)


def test_without_a_fetch_command_a_double_click_shows_the_rows_notes(user):
    user.open(DOMAINS)
    assert double_click(user, "Q/1-3") is None
    assert user.side.sequence.isVisible()


@pytest.mark.parametrize("name", ["P1.1", "sp|P1|A_B", "a;b$(c)'d*"])
def test_the_name_is_one_argument_and_the_output_plain_text(user, monkeypatch, name):
    monkeypatch.setenv("BELVU_FETCH", f"{stand_in(user)} -F 'a b'")
    user.open(stockholm("x ACD", f"{name}/1-3 ACD"))
    assert ended(user, double_click(user, f"{name}/1-3")) == (f"<b> {['-F', 'a b', name]}", "")


def test_the_setting_goes_before_the_variable(user, monkeypatch):
    monkeypatch.setenv("BELVU_FETCH", str(user.folder / "absent"))
    user.open(DOMAINS)
    with user.answering(enter(stand_in(user))):
        user.menu("Edit", "Sequences", "Fetch Command")
    assert ended(user, double_click(user, "Q/1-3")) == ("<b> ['Q']", "")


def test_a_name_like_an_option_is_passed_only_after_two_dashes(user, monkeypatch):
    monkeypatch.setenv("BELVU_FETCH", stand_in(user))
    user.open(stockholm("x ACD", "-v ACD"))
    assert double_click(user, "-v") is None
    assert "taken for an option" in user.status
    monkeypatch.setenv("BELVU_FETCH", f"{stand_in(user)} --")
    assert ended(user, double_click(user, "-v"))[0] == "<b> ['--', '-v']"


@pytest.mark.parametrize(
    ("program", "state"),
    [
        (None, "could not be started"),
        ("raise SystemExit(3)", "failed with status 3"),
        ("pass", "printed nothing"),
        ("while True: print('A' * 70)", "was stopped after"),
    ],
)
def test_a_command_that_goes_wrong_is_explained(user, monkeypatch, program, state):
    monkeypatch.setenv("BELVU_FETCH", stand_in(user, program) if program else str(user.folder / "absent"))
    user.open(DOMAINS)
    assert state in ended(user, double_click(user, "Q/1-3"))[1]


def test_a_slow_command_does_not_stop_the_work_and_ends_with_the_window(user, monkeypatch):
    monkeypatch.setenv("BELVU_FETCH", stand_in(user, "import time; time.sleep(100)"))
    user.open(DOMAINS)
    process = double_click(user, "Q/1-3").process
    user.activate(user.window)
    user.click_name("P1.1/1-3")
    assert ("3 rows" in user.readout, process.state() is QProcess.ProcessState.NotRunning) == (True, False)
    user.window.close()
    assert process.state() is QProcess.ProcessState.NotRunning


def test_deleting_rows_drops_just_the_columns_that_it_empties_in_one_step(user):
    text = stockholm("a/1-3 A..C.D", "b/1-5 AK.CLD", "c/1-4 A..CMD", "#=GC mine 123456")
    user.open(text)
    user.click_name("b/1-5")
    press("Del")
    assert user.text == stockholm("a/1-3 A.C.D", "c/1-4 A.CMD", "#=GC mine 13456")
    press("Ctrl+Z")
    assert user.text == text


def test_emptied_columns_stay_if_rf_marks_them_or_they_are_paired(user):
    user.open(stockholm("a GA..-C", "b GAUUCC", "#=GC SS_cons <<..>>", "#=GC RF xxx..x"))
    user.click_name("b")
    press("Shift+Del")
    assert user.text == stockholm("a GA.-C", "#=GC SS_cons <<.>>", "#=GC RF xxx.x")
    assert "Kept 2 columns" in user.tab.banner.label.text()


def test_scrolled_names_look_as_if_painted_afresh(user):
    labels = [f"gy_{row % 7}/{row + 1}-{row + 3}" for row in range(99)]
    user.open(stockholm(*(f"{label} ACD\n#=GR {label} SS HHH" for label in labels)))
    user.click_name("gy_3/4-6")
    user.settle()
    names, _ = user.name_point("gy_3/4-6")
    corner = names.mapTo(user.window, QPoint())

    def on_screen():
        QApplication.processEvents()
        return names.screen().grabWindow(user.window.winId(), *corner.toTuple(), *names.size().toTuple()).toImage()

    before = on_screen()
    for top in (3, 4, 1, 150, 148):
        user.pane.grid.verticalScrollBar().setValue(top)
        scrolled = on_screen()
        names.update()
        assert before != scrolled == on_screen()


def test_the_names_of_the_wrapped_view_mark_and_fetch_too(user, monkeypatch):
    monkeypatch.setenv("BELVU_FETCH", stand_in(user))
    user.open(DOMAINS)
    press("Ctrl+Shift+W")
    wrapped = user.pane.wrapped
    points = [QPoint(2, round(wrapped.cell_rect(user.pane.grid, line, 0).center().y())) for line in range(5)]
    QTest.mouseClick(wrapped.viewport(), LEFT, NO_KEYS, points[2])
    picture = wrapped.viewport().grab().toImage()
    paper = user.document.scene.theme.paper
    assert [line for line, point in enumerate(points) if picture.pixel(point) & 0xFFFFFF != paper] == [0, 2, 4]
    assert "(3 rows of P1.1)" in user.readout
    QTest.mouseDClick(wrapped.viewport(), LEFT, NO_KEYS, points[3])
    assert ended(user, user.window.findChild(CommandOutput)) == ("<b> ['Q']", "")
