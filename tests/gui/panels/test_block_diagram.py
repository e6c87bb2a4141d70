import pytest
from PySide6.QtCore import QPoint
from PySide6.QtTest import QTest

from alnwright.gui.window import launch
from alnwright.gui.window.main_window import MainWindow

from driving import LEFT, NO_KEYS, click_button, pick_file, press
from support import numbered, run, stockholm, written

ROWS = stockholm("a AAWHCYMKK----", "e KKKKKKKKK----", "b GGWHCYMRR----", "d TTTE--WHCYMLL")
HITS = "a 1 3 7 10 1e-6\nb 1 3 7 10 1e-7\nd 1 5 9 10 1e-8\n"


def opened(user, text=ROWS, hits=HITS, name="family.sto"):
    user.open(text, name, hits=written(user.folder, "hits.txt", hits))
    press("Shift+F7")
    return user.tab.diagram


def choose_item(box, letter):
    box.setFocus()
    press(letter)


def lines(user):
    items = user.tab.diagram.view.diagram_layout.diagram.items
    return [user.alignment.names[row] for row in user.alignment.sequences.indices_of(items)]


def test_it_is_as_wide_as_the_alignment_and_a_click_selects_the_hit_for_the_keys(user, qtbot):
    panel = opened(user)
    assert panel.width() == user.tab.width()
    choose_item(panel.axis, "Down")
    box, _ = panel.view.blocks()[-1]
    QTest.mouseClick(panel.view.viewport(), LEFT, NO_KEYS, box.center().toPoint())
    assert (user.navigator.row, user.navigator.selection.columns) == (3, range(6, 11))
    press("Ctrl+<")
    assert panel.view.blocks()[-1][0].left() < box.left()
    QTest.mouseClick(panel.view.viewport(), LEFT, NO_KEYS, QPoint(20, round(box.center().y()) - 44))
    assert user.navigator.selected_rows.tolist() == [1]


def test_it_follows_deleted_rows_and_goes_with_the_hits(user, qtbot):
    panel = opened(user)
    user.click_name("a")
    press("Del")
    panel.view.grab()  # Painted before it has caught up.
    qtbot.waitUntil(lambda: not panel.is_busy)
    assert lines(user) == ["e", "b", "d"]
    user.menu("Motifs", "Remove Hits")
    assert not user.tab.shows_diagram


def test_it_catches_up_with_what_happened_while_it_was_closed(user):
    panel = opened(user)
    click_button(panel, "Close")
    user.click_name("a")
    press("Del", "Shift+F7")
    assert lines(user) == ["e", "b", "d"]


def test_it_stands_beside_the_tree_and_follows_the_tree_panel(user, qtbot):
    panel = opened(user, ROWS.replace("\n", "\n#=GF NH ((d:1,a:1):1,(b:1,e:1):1);\n", 1))
    choose_item(panel.order, "End")
    assert lines(user) == ["d", "a", "b", "e"]
    user.click_name("d")
    press("F7")
    user.click_name("a")
    click_button(user.tab.tree, "Swap")
    qtbot.waitUntil(lambda: lines(user) == ["a", "d", "b", "e"])


def test_unaligned_sequences_get_no_tree_and_are_told_why(user):
    panel = opened(user, ">a\nAAWHCYMKKAAAAAA\n>b\nGGWHCYMRR\n>d\nTTTEWHCYMLL\n", name="some.fa")
    choose_item(panel.order, "End")
    assert (panel.order.currentData(), panel.remark.text()) == (
        "rows",
        "A tree needs aligned sequences. Align them first.",
    )


def test_only_the_lines_in_sight_are_laid_out_and_the_cursor_is_followed(user):
    hits = "".join(f"s{number} 1 3 7 10 1e-6\n" for number in range(1, 501))
    panel = opened(user, numbered(*["AAWHCYMKK"] * 500), hits)
    assert 3 < len(panel.view.blocks()) < 30
    user.click("s400", 1)
    assert user.alignment.row_id(399) in [hit.item for _, hit in panel.view.blocks()]


def test_the_key_of_a_database_leaves_room_for_the_lines(user):
    hits = "".join(f"s{1 + motif % 3} {motif} {motif} {motif + 4} 10 1e-6\n" for motif in range(1, 401))
    view = opened(user, numbered(*["AWHCYMKKDE" * 50] * 3), hits).view
    assert (len(view.blocks()), view.verticalScrollBar().maximum(), view.grab().isNull()) == (400, 0, False)


@pytest.mark.parametrize(("title", "words"), [("Block Diagram", "Column of the alignment"), ("Logos", "bits")])
def test_the_diagram_and_the_logos_are_exported_after_a_preview(user, title, words):
    choose_item(opened(user).axis, "Down")

    def export(dialog):
        user.qtbot.waitUntil(lambda: not dialog.picture.pixmap().isNull())
        choose_item(dialog.kind, "S")
        click_button(dialog, "Export")

    with user.answering(export, pick_file(path := user.folder / "out.svg")):
        user.menu("Motifs", "Export", title)
    assert f">{words}<" in path.read_text()


@pytest.mark.parametrize("option", [["--hits"], []])
def test_view_warns_of_hits_that_were_left_out(user, monkeypatch, option):
    monkeypatch.setattr(launch, "wait_for_window", lambda: None)
    monkeypatch.setattr("alnwright.cli.commands.view.start_qt", lambda on_screen: None)
    before = set(MainWindow.shown)
    hits = written(user.folder, "hits.txt", HITS + "stranger 1 3 7 10 1e-6\n")
    result = run("view", written(user.folder, "family.sto", ROWS), *option, hits)
    user.windows += MainWindow.shown - before
    assert "warning: Left out: 1 on sequences" in result.stderr
