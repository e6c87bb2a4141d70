import pytest
from PySide6.QtCore import QPoint, Qt
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from alnwright.gui.grid.table_model import Band

from driving import CONTROL, LEFT, NO_KEYS, SHIFT, enter, press, type_text
from support import FAMILY, diff, stockholm

WIDE = stockholm(*(f"s{row} {'ACDEFGHIKL' * 40}" for row in range(120)), "#=GC RF " + "x" * 400)


def selected(user):
    selection = user.navigator.selection
    return [user.alignment.describe(*line) for line in selection.lines], selection.columns


def test_the_cursor_walks_through_all_bands(user):
    user.open(stockholm("a/10-8 MK.V", "#=GC SS_cons HH.E", "#=GC SA_cons 12.3"))
    press("Right", "Right")
    assert user.status.endswith("gap after 9")
    press("End", "Up")
    assert user.status == "column 4   ·   SS_cons E: strand"
    press("Down", "Down")
    assert user.status.endswith("SA_cons 3: 30-40% accessible")
    press("Ctrl+M")
    assert user.find("SA_cons") == (Band.ABOVE, 1)
    assert not user.document.is_modified


def test_selecting_by_keys_names_and_ruler(user):
    user.open(FAMILY)
    press("Right", "Shift+Right", "Shift+Down", "Ctrl+C")
    assert QApplication.clipboard().text() == "KV\n9*"
    user.click_name("alpha/11-22")
    user.click_name("gamma/1-11", CONTROL)
    assert selected(user) == (["alpha/11-22", "gamma/1-11"], range(15))
    for column, keys in ((3, NO_KEYS), (5, SHIFT)):
        x = user.pane.frame.names_width + user.point("beta/30-16", column)[1].x()
        QTest.mouseClick(user.pane.ruler, LEFT, keys, QPoint(x, 10))
    assert (len(selected(user)[0]), selected(user)[1]) == (4, range(2, 5))
    press("Ctrl+A")
    assert selected(user)[1] == range(15)
    press("Esc")
    assert user.navigator.selection.is_one_cell


def test_tracks_fold_by_row_by_tag_and_all(user):
    user.open(stockholm("a MK", "#=GR a SS HH", "#=GR a PP 99", "b MR", "#=GR b PP 88"))
    user.menu("View", "Tracks", "Show Tracks by Tag", "PP")
    user.click_name("a", x=8)
    assert user.shown == ["a", "b", "PP"]
    press("Ctrl+E")
    user.menu("View", "Tracks", "Show Tracks by Tag", "PP")
    assert user.shown == ["a", "SS", "b"]
    user.click("SS of a", 2)
    press("Ctrl+Shift+E")
    assert user.shown == ["a", "b"]
    assert user.status.startswith("a   ·   column 2")


def test_the_plot_and_tracks_stay_in_step_with_scrolling_and_zoom(user, qtbot):
    user.open(WIDE)
    pane = user.pane
    qtbot.waitUntil(lambda: pane.strips["conservation"].plot is not None)
    for keys in (["Ctrl+End"], ["Ctrl+-"], ["Ctrl+="] * 3):
        press(*keys)
        cell = pane.grid.visualRect(pane.grid.currentIndex())
        assert pane.grid.viewport().rect().contains(cell)
        above, plot = pane.views[Band.ABOVE], pane.strips["conservation"].plot
        assert above.visualRect(above.model().index(0, 399)).left() == cell.left()
        assert plot.x() == pane.grid.viewport().x()
        assert plot.mapFromScene(plot.box.mapViewToScene(QPoint(399, 0))).x() == pytest.approx(cell.left(), abs=1.5)


def test_clear_backspace_rename_and_delete(user):
    user.open(FAMILY)
    user.click("SS_cons", 3)
    press("Del", "Backspace")
    with user.answering(enter("SS_old")):
        press("F2")
    assert "+#=GC SS_old         C..HHC.." in diff(FAMILY, user.text)
    press("Ctrl+Del")
    assert "#=GC" not in user.text
    press(*["Ctrl+Z"] * 4)
    assert user.text == FAMILY
    assert user.readout.endswith("column 3   ·   SS_cons H: alpha helix")


def test_a_refused_tag_keeps_the_dialog_open_with_the_reason(user):
    def try_twice(dialog):
        enter("SS_cons")(dialog)
        assert "already" in dialog.message.text()
        enter("RF")(dialog)

    user.open(FAMILY)
    with user.answering(try_twice):
        press("Ctrl+T")
    type_text("x")
    assert "#=GC RF             x.......\n" in user.text


def test_the_item_models_keep_qts_contract(user, qtmodeltester):
    user.open(FAMILY)
    table = user.pane.grid.model()
    qtmodeltester.check(table)
    assert (table.index(0, 1).data(), table.headerData(1, Qt.Orientation.Vertical)) == ("K", "PP")
    assert not table.setData(table.index(0, 1), "A")
    assert table.setData(table.index(1, 1), "2")
    assert table.index(1, 1).data() == "2"
    press("Ctrl+Z")
    assert user.text == FAMILY


@pytest.mark.parametrize("text", [stockholm("#=GF ID empty"), stockholm("#=GC RF xx"), ">P1;a\nstructure:a\n*\n"])
def test_an_alignment_without_cells_can_be_browsed(user, text):
    window = user.open(text)
    user.settle()
    press("Right", "Down", "Ctrl+A", "Ctrl+-", "Ctrl+Space")
    for title in ("Notes", "Sequence", "Legend", "Motifs", "Problems"):
        user.show_page(title)
        assert not window.grab().isNull()
    assert user.text == text
