import numpy as np
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QUndoView

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.drawing.colours.shading import shade
from alnwright.viewing.theme import ink_of

from driving import CONTROL, LEFT, NO_KEYS, SHIFT, click_button, enter, pick_file, press, type_text
from support import FAMILY, diff, rows, stockholm, written

GAPPY = stockholm("a/1-6 AC--DE--FG", "#=GR a/1-6 PP 12..34..56", "b/1-8 ACKLDE--FG", "c/1-10 ACKLDEMNFG")
HAIRPIN = stockholm("a GGGAAAUCCAAUUU", "b GCGAAAUGCAAUUU", "c GAGAAAUCCAAUUU", "#=GC SS_cons <<.....>>.....")


def test_gaps_by_key_and_each_gesture_is_one_undo_step(user):
    user.open(GAPPY)
    user.click("a/1-6", 2)
    press("Ctrl+.", "Alt+Right")
    assert rows(user.alignment)[0] == "A--CDE--FG"
    assert "column 4" in user.readout
    press("Ctrl+<")
    type_text("  ")
    assert rows(user.alignment) == ["A--C--DE--FG", "ACKLDE--FG--", "ACKLDEMNFG--"]
    press("Backspace", "Left", "Del")  # The two columns that were added for room go again.
    assert user.text == GAPPY
    assert user.document.history.count() == 6
    assert np.array_equal(user.document.scene.column_counts.counts, ColumnCounts.of(user.alignment.sequences).counts)


def test_dragging_a_selection_slides_it_as_far_as_there_are_gaps(user):
    user.open(GAPPY)
    user.drag(("a/1-6", 5), ("b/1-8", 6))
    user.drag(("a/1-6", 5), ("a/1-6", 10))
    assert rows(user.alignment)[:2] == ["AC----DEFG", "ACKL--DEFG"]
    assert user.navigator.selection.columns == range(6, 8)
    press("Ctrl+Z")
    assert user.text == GAPPY
    user.drag(("a/1-6", 9), ("a/1-6", 8), CONTROL)
    assert "#=GR a/1-6 PP 12..34.5.6" in user.text


def test_residues_change_only_once_unlocked(user):
    user.open(GAPPY)
    QApplication.clipboard().setText("WW\n99")
    press("Ctrl+V")
    assert (user.text, "locked" in user.status) == (GAPPY, True)
    press("Ctrl+Shift+L", "Ctrl+V")
    user.click("a/1-6", 3)
    type_text("y")
    assert diff(GAPPY, user.text)[2:] == ["+a/1-6 WWy-DE--FG", "+#=GR a/1-6 PP 99..34..56"]
    assert "check the range" in user.tab.banner.label.text()


def test_rows_are_moved_renamed_deleted_and_added(user):
    user.open(GAPPY)
    user.click_name("a/1-6")
    press("Alt+Down", "Alt+Down")
    with user.answering(enter("z/1-6")):
        press("F2")
    assert user.shown == ["b/1-8", "c/1-10", "z/1-6", "PP"]
    user.click_name("c/1-10")
    names = user.pane.names[user.pane.grid.table.band]
    QTest.mousePress(names, LEFT, NO_KEYS, QPoint(40, 25))
    QTest.mouseMove(names, QPoint(40, 5))
    QTest.mouseRelease(names, LEFT, NO_KEYS, QPoint(40, 5))
    press("Ctrl+Shift+C", "Shift+Del")
    assert QApplication.clipboard().text() == ">c/1-10\nACKLDEMNFG\n"
    press("Ctrl+V")
    with user.answering(pick_file(written(user.folder, "more.fa", ">d\nACK\n"))):
        user.menu("Edit", "Sequences", "Add from File")
    assert user.alignment.names == ["b/1-8", "c/1-10", "d", "z/1-6"]

    def go_back(dialog):
        assert dialog.findChild(QUndoView).model().rowCount() == 8
        user.click_item(dialog.findChild(QUndoView), 0)
        click_button(dialog, "Close")

    with user.answering(go_back):
        user.menu("Edit", "History")
    assert user.text == GAPPY


def test_trimming_through_the_command_palette(user):
    user.open(FAMILY)
    user.drag(("beta/30-16", 4), ("beta/30-16", 13))
    with user.answering(enter("trim sel")):
        press("Ctrl+Shift+P")
    assert user.alignment.names[1] == "beta/27-18"


def test_the_palette_fills_and_rf_is_marked(user):
    user.open(FAMILY)
    user.drag(("SS_cons", 13), ("SS_cons", 15))
    user.menu("Annotate", "Fill With", "T    turn")
    user.menu("Annotate", "Mark Columns", "As Masked")
    user.click("PP of alpha/11-22", 1)
    user.menu("Annotate", "Derive", "PP_cons")
    for line in ("SS_cons        EEEETTT", "MM             ....mmm", "PP_cons        ***987."):
        assert f"#=GC {line}\n" in user.text


def test_pairing_a_helix_and_a_pseudoknot(user):
    user.open(HAIRPIN)
    user.click("a", 2)
    assert "pairs with 8: 67% canonical, covariation 0.33" in user.status
    assert (user.pane.frame.partner_place, user.pane.arcs.isVisible()) == (7, True)
    press("Ctrl+J")
    assert user.navigator.cell.column == 7
    user.drag(("a", 3), ("a", 7))
    press("Ctrl+B")
    user.click("a", 4)
    user.click("a", 14, SHIFT)
    with user.answering(enter("3")):
        press("Ctrl+Shift+B")
    assert "#=GC SS_cons <<<AAA>>>..aaa\n" in user.text
    user.click("a", 1)
    press("Ctrl+Alt+U")
    assert "#=GC SS_cons ...AAA.....aaa\n" in user.text


def test_helix_colours_and_pair_statistics_follow_a_shift(user):
    user.open(HAIRPIN.replace("c GAG", "c GG-"))
    user.menu("Colour", "Helices")

    def coloured():
        _, inks = shade(user.document.scene, user.pane.grid.table.lines, np.arange(3))
        return [ink_of(ink).background is not None for ink in inks[2]]

    assert coloured() == [True, True, False]
    user.click("c", 2)
    press("Ctrl+.", "Left")
    assert coloured() == [True, False, False]
    assert "67% canonical" in user.status


def test_find_and_go_to(user):
    user.open(GAPPY)
    press("Ctrl+F")
    type_text("ExG")
    press("Return")
    assert (user.navigator.row, user.navigator.selection.columns) == (0, range(5, 10))
    press("F3")
    assert user.navigator.row == 1
    press("Ctrl+A")
    type_text("c/")
    press("Return", "Esc")
    assert user.navigator.row == 2
    user.click("b/1-8", 1)

    def residue_seven(dialog):
        type_text("7")
        press("Tab", "Down", "Return")

    with user.answering(residue_seven):
        press("Ctrl+G")
    assert user.status.endswith("column 9   ·   Phe 7")


def test_hidden_rows_and_columns_keep_true_numbers_and_stay_in_the_file(user):
    window = user.open(FAMILY)
    user.click_name("alpha/11-22")
    press("Ctrl+H", "Ctrl+Shift+I")
    assert user.shown == ["beta/30-16", "gamma/1-11"]
    assert user.pane.grid.model().headerData(6, Qt.Orientation.Horizontal) == "9"
    assert window.status.shape.text().startswith("1 row and 2 columns hidden")
    user.click("gamma/1-11", 10)
    press("Ctrl+Alt+H")
    user.click("gamma/1-11", 1)
    press("Ctrl+D")
    assert [column for column in range(14) if column not in user.pane.grid.table.columns] == [5, 6, 8]
    press("Ctrl+Z", "Ctrl+Shift+A")
    assert (len(user.shown), user.text) == (4, FAMILY)


def test_the_wrapped_view_edits_too_and_the_overview_scrolls(user, qtbot):
    user.open(stockholm("a " + "ACDEFGHIKL" * 40, "#=GC RF " + "x" * 400))
    overview, wrapped = user.pane.overview, user.pane.wrapped
    qtbot.waitUntil(lambda: not overview.picture.isNull())
    QTest.mouseClick(overview, LEFT, NO_KEYS, overview.rect().center())
    assert abs(user.pane.frame.first + user.pane.frame.bar.pageStep() / 2 - 200) < 3
    press("Ctrl+Shift+W")
    cell = wrapped.cell_rect(user.pane.grid, 0, wrapped.block_width + 2)
    QTest.mouseClick(wrapped.viewport(), LEFT, NO_KEYS, cell.center().toPoint())
    press("Down")
    type_text("Y")
    assert user.alignment.column_tracks.text(0).index(b"Y") == 2 * wrapped.block_width + 2


def test_the_notes_editor(user):
    text = stockholm("#=GF GA   25", "#=GF RN   [1]", "#=GF RT   Old", "a MK", "b MR")
    user.open(text)
    table = user.show_page("Notes").table
    user.click_item(table.view, 0, 1, double=True)
    type_text("high")
    assert table.advice.text() == "GA should be one or two numbers."
    press("Esc", "Down")
    with user.answering(enter("[1]", "42", "New title")):
        press("Return")
    user.click_name("a")
    user.click_name("b", SHIFT)
    with user.answering(enter("LO", "red")):
        user.menu("Annotate", "Set a Note")
    added = [line for line in diff(text, user.text) if line[0] == "+"]
    assert added == ["+#=GF RM   42", "+#=GF RT   New title", "+#=GS a LO red", "+#=GS b LO red"]
    names = user.pane.names[user.pane.grid.table.band].grab().toImage()
    assert names.pixel(19, 8) & 0xFFFFFF == 0xFF0000
