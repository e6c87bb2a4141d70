"""The split view: both sides of a helix at once."""

import pytest
from PySide6.QtCore import QPoint, QSize
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from alnwright.gui.grid.half import Half
from alnwright.gui.widgets.divider import Divider

from driving import CONTROL, LEFT, NO_KEYS, SHIFT, click_button, press, type_text
from support import stockholm


def line(background, **pieces):
    """1,300 columns, with each piece from the column in its name, counted from 1."""
    cells = list(background * 1300)
    for name, text in pieces.items():
        start = int(name.removeprefix("at")) - 1
        cells[start : start + len(text)] = text
    return "".join(cells)


GOOD = line("A", at10="-GGGCC-", at21="U", at31="CC", at601="GG", at1100="-GGCCC-")
SLIPPED = line("A", at10="-GGGCC-", at21="U", at31="CC", at601="GG", at1100="--GGCCC")
LONG = stockholm(
    *(f"s{row} {SLIPPED if row == 1 else GOOD}" for row in range(90)),
    f"#=GC SS_cons {line('.', at11='<<<<<', at21='<', at901='>', at1101='>>>>>')}",
    f"#=GC SS_cons_1 {line('.', at31='<<', at601='>>')}",
    f"#=GC SS_cons_nc_1 {line('.', at401='<', at1105='>')}",
    f"#=GC other_SS {line('.', at11='<', at701='>')}",
)


@pytest.fixture
def split(user):
    user.open(LONG)
    user.click("s1", 11)
    press("Ctrl+\\")
    return user


def shown(user, half):
    """The columns that a half shows whole, counted from 1."""
    frame = user.pane.halves[half].frame
    return (user.pane.grid.table.columns[frame.first : frame.first + frame.bar.pageStep()] + 1).tolist()


def cursor(user):
    """Its half and column. The keys must go there."""
    assert QApplication.focusWidget() is user.navigator.active
    return user.pane.halves.index(user.navigator.half), user.navigator.cell.column + 1


def row_text(user, row):
    return user.alignment.sequences.cells[row].tobytes().decode()


def test_a_helix_is_mended_from_the_far_side_and_undone_where_it_was(split):
    assert set(range(1097, 1110)) <= set(shown(split, 1))
    before = shown(split, 0), shown(split, 1)
    press("F6")
    assert cursor(split) == (1, 1105)
    press("Left", "Left", "Left", *["Shift+Right"] * 4, "Ctrl+,")
    assert row_text(split, 1) == GOOD
    split.assert_painted_as_afresh()
    press("F6")
    assert cursor(split) == (0, 11)
    press("Ctrl+Z")
    assert (row_text(split, 1), cursor(split)[0]) == (SLIPPED, 1)
    assert (shown(split, 0), shown(split, 1)) == before


def test_typing_and_dragging_work_in_the_second_half(split):
    split.click("SS_cons", 1108, half=1)
    type_text(",")
    assert split.alignment.column_tracks.cells[0, 1107] == ord(",")
    split.drag(("s1", 1102), ("s1", 1106))
    split.drag(("s1", 1104), ("s1", 1103))
    assert (row_text(split, 1), cursor(split)[0]) == (GOOD, 1)


def test_the_first_half_follows_while_the_second_has_the_cursor(split):
    split.pane.halves[0].frame.bar.setValue(700)
    split.click("s3", 1103, half=1)
    assert 13 in shown(split, 0)


def test_nothing_moves_on_unpaired_columns_or_along_a_helix(split):
    before = shown(split, 1)
    press(*["Right"] * 9, "Down")
    assert shown(split, 1) == before
    press("Right")
    assert 901 in shown(split, 1)


def test_nothing_moves_until_the_mouse_lets_go(split):
    before = shown(split, 1)
    go_on = split.hold(("s0", 21), ("s0", 31))
    assert shown(split, 1) == before
    go_on(32)
    assert 601 in shown(split, 1)


def test_a_half_that_was_scrolled_by_hand_stays_until_the_cursor_moves(split):
    split.pane.halves[1].frame.bar.setValue(300)
    split.document.view.sort(split.navigator.grid.table.lines.rows[::-1])
    assert shown(split, 1)[0] == 301
    press("Right")
    assert 1104 in shown(split, 1)


def test_partners_come_from_the_kin_or_from_the_cursors_own_track(split):
    split.click("s0", 31)
    assert 602 in shown(split, 1)
    split.click("other_SS", 11)
    assert 701 in shown(split, 1)


def test_jump_to_partner_knows_the_kin_and_leads_back(user):
    user.open(LONG)
    for start, end in ((31, 602), (401, 1105), (11, 1105)):
        user.click("s0", start)
        press("Ctrl+J")
        assert cursor(user) == (0, end)
        press("Ctrl+J")
        assert cursor(user) == (0, start)


def test_crossing_from_an_unpaired_column_returns_to_where_the_cursor_was(split):
    split.click("s0", 1110, half=1)
    split.click("s5", 5, half=0)
    press("F6")
    assert (cursor(split), split.navigator.row) == ((1, 1110), 5)
    press("F6")
    assert cursor(split) == (0, 5)


def test_a_selection_reaches_across_so_that_far_columns_can_be_paired(split):
    split.click("s0", 10)
    split.click("s0", 1106, SHIFT, half=1)
    press("Ctrl+B")
    assert split.navigator.partner == 9


def test_rows_stay_level(split):
    first, second = (half.grid for half in split.pane.halves)
    press("F6", "PgDown", "PgDown")
    assert first.top == second.top > 0
    first.verticalScrollBar().setValue(7)
    assert second.top == 7
    split.window.resize(split.window.size() - QSize(100, 200))
    press("Ctrl+End", "Ctrl++")
    assert first.visible_lines() == second.visible_lines()
    assert first.visible_lines()[-1] == 89


def test_the_partner_stays_in_sight_through_zooming_and_narrowing(split):
    for key in ["Ctrl++"] * 4 + ["Ctrl+-"] * 7 + ["Ctrl+0"]:
        press(key)
        assert (11 in shown(split, 0), 1105 in shown(split, 1)) == (True, True)
    width = len(shown(split, 1))
    divider = split.pane.findChild(Divider)
    QTest.mousePress(divider, LEFT, NO_KEYS, QPoint(4, 100))
    QTest.mouseMove(divider, QPoint(290, 100))
    QTest.mouseRelease(divider, LEFT, NO_KEYS, QPoint(4, 100))
    assert len(shown(split, 1)) < width / 2
    assert 1105 in shown(split, 1)


def test_the_other_half_keeps_its_columns_when_others_come_or_are_hidden(split):
    before = shown(split, 1)
    split.click("s0", 40)
    press("Ctrl+Shift+Right", "Ctrl+Alt+H")
    assert shown(split, 1) == before
    press("Ctrl+Shift+A")
    split.click("s0", 5)
    press("Ctrl+I")
    assert shown(split, 1) == [column + 1 for column in before]


def test_a_hidden_partner_is_shown_by_its_neighbours(split):
    split.click("s0", 901, half=1)
    press("Ctrl+Alt+H")
    split.click("s0", 11, half=0)
    split.click("s0", 21)
    assert {900, 902} <= set(shown(split, 1))


def test_closing_leaves_the_cursor_where_it_is_on_the_screen(split, qtbot):
    def on_screen():
        view = split.navigator.active
        return view.viewport().mapTo(split.window, view.visualRect(view.currentIndex()).center()).x()

    press("F6", "Shift+Left")
    x = on_screen()
    press("Ctrl+\\")
    assert (cursor(split), split.navigator.selection.columns) == ((0, 1104), range(1103, 1105))
    assert abs(on_screen() - x) <= split.pane.grid.metrics.width
    qtbot.waitUntil(lambda: len(split.pane.findChildren(Half)) == 1)
    press("Left", "PgDown")
    assert cursor(split) == (0, 1103)


def test_closing_during_a_drag_keeps_what_was_dragged(split):
    press("F6")
    split.hold(("s1", 1102), ("s1", 1101), CONTROL)
    press("Ctrl+\\")
    assert (row_text(split, 1)[1099:1106], split.document.history.count()) == ("-G-GCCC", 1)


def test_the_split_gives_way_to_the_wrapped_view_and_comes_back(split):
    press("F6", "Ctrl+Shift+W")
    assert (split.pane.wrapped.hasFocus(), len(split.pane.halves)) == (True, 1)
    wrapped = split.pane.wrapped
    assert wrapped.viewport().rect().contains(wrapped.cell_rect(split.pane.grid, 1, 1104).center().toPoint())
    press("Ctrl+Shift+W")
    assert (cursor(split), 11 in shown(split, 1)) == ((0, 1105), True)
    press("Ctrl+Shift+W", "Ctrl+\\")
    assert (split.pane.wrapped.isVisible(), len(split.pane.halves)) == (False, 2)


def test_the_split_outlasts_a_switch_of_alignments_and_a_preview(user):
    user.open(stockholm("a GGAAACC", "#=GC SS_cons <<...>>") + LONG)
    press("Ctrl+\\", "F6", "Alt+PgDown")
    assert (cursor(user), 1105 in shown(user, 1)) == ((0, 1), True)
    press("F6", "Ctrl+R")
    user.assert_painted_as_afresh()
    click_button(user.tool, "Cancel")
    assert cursor(user)[0] == 1
    press("Alt+PgUp")
    assert shown(user, 1) == list(range(1, 8))


def test_a_broken_pair_is_shown_with_its_5_prime_side_first(split):
    split.click("s0", 601, half=1)
    press("F4")
    assert (cursor(split), split.navigator.row, 1103 in shown(split, 1)) == ((0, 13), 1, True)


def test_a_reverse_complement_is_shown_beside_what_was_selected(split):
    split.drag(("s0", 11), ("s0", 15))
    split.pane.halves[1].frame.bar.setValue(300)
    before = shown(split, 0)
    press("Ctrl+Shift+R")
    assert (cursor(split), shown(split, 0)) == ((1, 1101), before)
