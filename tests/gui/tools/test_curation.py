from unittest.mock import Mock

import numpy as np
from PySide6.QtCore import QPoint, QPointF
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication, QCheckBox

from alnwright.analysis.statistics.identity import PackedRows
from alnwright.gui.window import launch
from alnwright.model.annotation.newick import parse_newick

from driving import LEFT, NO_KEYS, click_button, enter, pick_file, press, type_text
from support import diff, run, stockholm, written

SEED = stockholm(
    "#=GS dog/1-10 OS Canis",
    "dog/1-10     ACDEFGHIKL",
    "cat/1-10     WWWWWGHIKV",
    "bee/1-10     ACDEFGHIKV",
    "ant/1-8      ..WWWGHIKY",
    "#=GC SS_cons CCHHHHHHCC",
)


def previewed(user):
    tool = user.tool
    user.qtbot.waitUntil(lambda: tool.summary.text().startswith("Removes") and not tool.worker.is_busy)
    user.qtbot.waitUntil(lambda: getattr(tool, "verdict", True) is not None)
    return tool


def test_a_filter_previews_as_its_cutoff_is_typed_and_is_one_undo_step(user):
    user.open(SEED)
    press("Ctrl+R", "Ctrl+A")
    type_text("88")
    tool = previewed(user)
    assert tool.summary.text() == "Removes 1 of 4 sequences, leaving 3."
    assert tool.table.model().index(0, 1).data() == "90.0% identical to dog/1-10"
    assert user.document.scene.preview.doomed_rows == {user.alignment.row_id(2)}
    assert user.text == SEED
    press("Return")
    assert diff(SEED, user.text) == ["-bee/1-10     ACDEFGHIKV"]
    press("Ctrl+Z")
    assert user.text == SEED


def test_a_preview_packs_the_rows_again_only_when_gaps_come_to_count(user, monkeypatch):
    user.open(SEED)
    press("Ctrl+R", "Ctrl+A")
    type_text("88")
    assert previewed(user).verdict.rows.tolist() == [2]
    packings = Mock(wraps=PackedRows.of)
    monkeypatch.setattr(PackedRows, "of", packings)
    press("Down")
    assert previewed(user).verdict.rows.tolist() == [2, 3]
    packings.assert_not_called()
    (box,) = (box for box in user.tool.findChildren(QCheckBox) if "mismatch" in box.text())
    QTest.keyClick(box, " ")
    assert previewed(user).verdict.rows.tolist() == [2]


def test_a_row_protected_during_the_preview_stays(user):
    user.open(SEED)
    press("Ctrl+R")
    assert len(previewed(user).verdict.rows) == 2
    user.click_name("bee/1-10")
    press("Ctrl+K")
    assert previewed(user).verdict.rows.tolist() == [0, 3]


def test_escape_drops_the_preview(user):
    user.open(SEED)
    user.menu("Curate", "Remove", "Gappy Columns")
    press("Ctrl+A")
    type_text("25")
    assert previewed(user).verdict.columns.tolist() == [0, 1]
    press("Escape")
    assert user.tool is None
    assert not len(user.document.scene.preview.doomed_columns)
    assert user.text == SEED


def test_the_suggested_trim_can_be_taken(user):
    user.open(SEED)
    user.menu("Curate", "Trim")
    click_button(previewed(user), "Trim")
    assert user.alignment.names[0] == "dog/3-10"


def test_ends_are_extended_from_a_file(user, tmp_path):
    user.open(SEED)
    with user.answering(pick_file(written(tmp_path, "full.fa", ">dog\nACDEFGHIKLMN\n"))):
        user.menu("Curate", "Extend")
    enter("0", "2")(user.tool)
    assert user.tool is None
    assert user.alignment.row(0) == "ACDEFGHIKLMN"


def test_sorting_changes_the_file_only_when_asked(user):
    user.open(SEED)
    user.menu("Curate", "Sort", "By Name")
    assert user.shown == ["ant/1-8", "bee/1-10", "cat/1-10", "dog/1-10"]
    assert user.text == SEED
    user.menu("Curate", "Sort", "Keep")
    assert user.alignment.names == user.shown == sorted(user.shown)


def test_rows_sort_by_identity_and_by_scores(user, tmp_path):
    user.open(SEED)
    user.click("cat/1-10", 1)
    user.menu("Curate", "Sort", "By Identity")
    assert user.shown[:2] == ["cat/1-10", "ant/1-8"]
    with user.answering(pick_file(written(tmp_path, "scores", "9 bee/1-10\n3 ant/1-8\n"))):
        user.menu("Curate", "Load Scores")
    user.menu("Curate", "Sort", "By Score")
    assert user.shown[:2] == ["bee/1-10", "ant/1-8"]


def click_node(user, node):
    plot = user.tab.tree.plot
    QTest.mouseClick(
        plot.viewport(),
        LEFT,
        NO_KEYS,
        plot.mapFromScene(plot.box.mapViewToScene(QPointF(*plot.picture.points[plot.picture.nodes.index(node)]))),
    )


def test_the_tree_and_the_selection_follow_each_other(user):
    user.open(SEED)
    press("F7")
    panel = user.tab.tree
    user.click_name("cat/1-10")
    assert panel.node.label == "cat/1-10"
    user.qtbot.wait(30)
    click_node(user, panel.root.parents()[panel.node])
    assert sorted(user.navigator.selected_rows.tolist()) == [1, 3]
    before = [leaf.label for leaf in panel.node.leaves()]
    click_button(panel, "Swap")
    assert [leaf.label for leaf in panel.node.leaves()] == before[::-1]
    click_button(panel, "Order Rows")
    assert user.shown == [leaf.label for leaf in panel.root.leaves()]


def test_the_tree_menu_follows_the_selection_at_once(user):
    user.open(SEED)
    press("F7")
    with user.answering(enter("mine")):
        user.menu("Curate", "Tree", "Store")
    user.open(user.text.replace("//", "new/1-10 " + user.alignment.row(0) + "\n//"), "stored.sto")
    press("F7")
    for name, is_leaf in (("new/1-10", False), ("cat/1-10", True), ("new/1-10", False)):
        user.click_name(name)
        assert user.window.menus.actions["tree.swap"].isEnabled() == is_leaf


def test_a_stored_tree_is_flagged_once_a_row_is_gone(user, tmp_path):
    user.open(SEED)
    press("F7")
    with user.answering(enter("mine")):
        user.menu("Curate", "Tree", "Store")
    with user.answering(pick_file(tmp_path / "out.nwk")):
        user.menu("Curate", "Tree", "Export")
    assert len(parse_newick((tmp_path / "out.nwk").read_text()).leaves()) == 4
    user.open(user.text, "stored.sto")
    press("F7")
    assert user.tab.tree.choice.currentText() == "mine (in the file)"
    user.menu("Curate", "Remove", "Partial")
    click_button(previewed(user), "Remove")
    assert "1 of its leaves name no row" in user.tab.tree.remark.text()


def test_subfamilies_can_be_written_as_notes(user):
    user.open(SEED)
    press("F7")
    click_button(user.tab.tree, "Subfamilies")
    user.menu("Curate", "Tree", "Label")
    alignment = user.alignment
    dog, cat, bee, ant = (alignment.note_text("SF", alignment.row_id(row)) for row in range(4))
    assert dog == bee != cat == ant


def test_stored_weights_change_the_statistics(user):
    user.open(SEED)
    before = user.document.scene.column_counts.counts.copy()
    user.menu("Curate", "Weights", "Compute")
    user.menu("Curate", "Weights", "Use")
    assert user.text.count(" WT ") == 4
    assert not np.allclose(user.document.scene.column_counts.counts, before)


def test_the_histogram_counts_every_pair(user):
    def look(dialog):
        assert "6 pairs" in dialog.summary.text()
        press("Escape")

    user.open(SEED)
    with user.answering(look):
        user.menu("Curate", "Identity Histogram")


def test_an_edited_scheme_is_there_in_the_next_window(user):
    def edit(dialog):
        user.click_item(dialog.table, 0, 0)
        type_text("9")
        press("Return")
        user.qtbot.waitUntil(lambda: dialog.scheme.groups[0].above == 9)
        click_button(dialog, "Save")

    user.open(SEED)
    user.menu("Colour", "Belvu's", "BLOSUM")
    with user.answering(edit):
        user.menu("Colour", "Edit Scheme")
    user.open(SEED)
    scheme = user.document.scene.style.scheme
    assert (scheme.title.startswith("My "), scheme.groups[0].above) == (True, 9)


def test_belvu_without_an_output_flag_opens_the_window_with_its_flags_as_one_undo_step(user, monkeypatch):
    monkeypatch.setattr(launch, "wait_for_window", lambda: None)
    assert run("belvu", written(user.folder, "SEED", SEED), "-P", "-S", "a", "-t", "PF00001", "-T", "i").exit_code == 0
    (user.window,) = user.windows = [each for each in QApplication.topLevelWidgets() if "PF00001" in each.windowTitle()]
    user.activate(user.window)
    assert (user.shown, user.tab.shows_tree) == (["bee/1-10", "cat/1-10", "dog/1-10"], True)
    press("Ctrl+Z")
    assert user.text == SEED


def test_the_preview_veils_just_the_rows_that_would_go(user):
    user.open(SEED)
    grid = user.pane.grid

    def colours():
        image = grid.viewport().grab().toImage()
        return [image.pixel(grid.visualRect(grid.model().index(line, 6)).topLeft() + QPoint(2, 2)) for line in range(4)]

    before = colours()
    press("Ctrl+R")
    type_text("88")
    previewed(user)
    assert [old != new for old, new in zip(before, colours(), strict=True)] == [False, False, True, False]
    press("Escape")
    assert colours() == before


def test_a_deleted_rows_leaf_is_reported_and_pruned_by_its_fix(user):
    user.open(stockholm("#=GF NH ((a:0.1,b:0.2):0.1,c:0.3);", "a ACDEF", "b ACDEW", "c ACDWW"))
    user.click_name("a")
    press("Del")
    assert "still has a" in user.tab.banner.label.text()
    user.settle()
    click_button(user.show_page("Problems"), "Fix")
    assert user.alignment.note_text("NH") == "(b:0.3,c:0.3);"


def test_the_suggested_trim_does_not_eat_the_domain_for_a_few_fragments(user):
    whole = "ACDEFGHIKL" * 10
    user.open(stockholm(f"a {whole}", f"b ..{whole[2:]}", f"c ..{whole[2:]}", f"d {'.' * 40}{whole[40:]}"))
    user.menu("Curate", "Trim")
    assert previewed(user).summary.text() == "Removes 2 columns on the left and 0 on the right."


def test_rows_without_a_score_are_kept_unless_asked(user, tmp_path):
    user.open(SEED)
    with user.answering(pick_file(written(tmp_path, "scores", "90 bee/1-10\n3 ant/1-8\n"))):
        user.menu("Curate", "Load Scores")
    user.menu("Curate", "Remove", "Low")
    assert previewed(user).verdict.rows.tolist() == [3]
    (box,) = (box for box in user.tool.findChildren(QCheckBox) if "without a score" in box.text())
    QTest.keyClick(box, " ")
    verdict = previewed(user).verdict
    assert [verdict.reason(row) for row in verdict.rows] == ["no score", "no score", "score 3"]


def test_a_filter_that_another_command_closes_says_that_it_removed_nothing(user):
    user.open(SEED)
    press("Ctrl+R")
    previewed(user)
    press("Escape")
    assert not user.tab.banner.isVisible()
    press("Ctrl+R")
    previewed(user)
    press("Ctrl+S")
    assert (
        user.tab.banner.label.text() == "The preview of “Remove Redundant Sequences” was closed. Nothing was removed."
    )


def test_residues_that_an_edit_moves_out_of_sight_are_counted(user):
    user.open(stockholm("a MK.V.LA-", "b MKaVcLAG"))
    user.menu("View", "Hide", "Insert")
    user.click("a", 2)
    press("Space")
    assert user.alignment.row(0) == "M-K-V-LA"
    assert user.tab.banner.label.text().startswith("2 residues moved into hidden columns.")


def test_a_new_preview_takes_away_the_notice_of_an_old_one(user):
    user.open(SEED)
    press("Ctrl+R")
    previewed(user)
    press("Ctrl+S", "Ctrl+R")
    assert not user.tab.banner.isVisible()
