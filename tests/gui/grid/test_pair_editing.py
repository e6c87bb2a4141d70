import pytest
from PySide6.QtWidgets import QApplication, QCheckBox

from driving import click_button, press, type_text
from support import stockholm

RNA = stockholm(
    "a GGGAAAUCCCAU",
    "#=GR a SS <<<....>>>..",
    "b GAAAAAUCCC-U",
    "c GAGAAAUCCC-U",
    "#=GC SS_cons <<<....>>>..",
)
LINES = {"SS_cons": "#=GC SS_cons", "SS of a": "#=GR a SS"}


def structure(user, label="SS_cons"):
    return next(line.split()[-1] for line in user.text.splitlines() if line.startswith(LINES[label]))


@pytest.mark.parametrize("label", LINES)
@pytest.mark.parametrize("keys", [["Del"], ["Right", "Backspace"], ["Space"], ["."], ["Ctrl+V"]])
def test_clearing_a_bracket_unpairs_its_partner_in_one_step(user, label, keys):
    user.open(RNA)
    QApplication.clipboard().setText(".")
    user.click(label, 2)
    press(*keys)
    assert structure(user, label) == "<.<....>.>.."
    assert "also unpaired column 9" in user.status
    press("Ctrl+Z")
    assert user.text == RNA


def test_a_new_structure_is_typed_over_the_old_with_a_slip(user):
    user.open(RNA)
    user.click("SS_cons", 1)
    type_text("<<<.....>>")
    press("Backspace")
    type_text(".>>")
    assert structure(user) == "<<<.....>.>>"


def test_typing_after_undo_starts_from_what_is_shown(user):
    user.open(RNA)
    user.click("SS_cons", 1)
    type_text(".")
    press("Ctrl+Z")
    user.click("SS_cons", 2)
    type_text(".")
    assert structure(user) == "<.<....>.>.."


@pytest.mark.parametrize("label", LINES)
def test_the_shift_keys_move_a_bracket_and_the_cursor(user, label):
    user.open(RNA)
    user.click(label, 10)
    press("Ctrl+.", "Alt+Right")
    assert (structure(user, label), user.alignment.row(0)) == ("<<<....>>..>", "GGGAAAUCCCAU")
    press("Ctrl+.")
    assert "no unpaired column on the right" in user.status
    press("Ctrl+,", "Ctrl+,")
    assert user.text == RNA


def test_the_menu_shifts_the_bracket_over_a_residue(user):
    user.open(RNA)
    user.click("b", 3)
    user.menu("Annotate", "Base Pairs", "Shift Bracket Right")
    assert (structure(user), user.navigator.cell.column) == ("<<.<...>>>..", 3)


def test_sorting_and_filtering_by_broken_pairs(user):
    user.open(RNA)
    user.menu("Curate", "Sort", "By Broken Pairs")
    assert [name for name in user.shown if len(name) == 1] == ["b", "c", "a"]
    assert user.document.scene.scores.in_row_order(user.alignment).tolist() == [0, 2, 1]
    user.menu("Curate", "Remove", "Sequences with Broken")
    type_text("1")
    press("Return")
    assert user.alignment.names == ["a", "c"]


def tick(tool, text):
    (box,) = [box for box in tool.findChildren(QCheckBox) if box.text() == text and box.isVisible()]
    box.setFocus()
    press("Space")


def preview(user, words):
    tool = user.tab.tool
    user.qtbot.waitUntil(lambda: words in tool.summary.text())
    return tool


def test_a_column_filter_counts_the_pairs_and_spares_them(user):
    user.open(stockholm("a GGGAAUUCCC", "b G-GA-UUCCC", "#=GC SS_cons <<<....>>>"))
    user.menu("Curate", "Remove", "Gappy Columns")
    tool = preview(user, "leaving 8.\n1 base pair goes")
    tick(tool, "Keep paired columns")
    preview(user, "leaving 9.\nSpares 1 column.")
    click_button(tool, "Remove")
    assert structure(user) == "<<<...>>>"


def test_a_row_filter_tells_of_the_pairs_and_labels_in_the_columns_that_it_empties(user):
    labels = "#=GC R2R_LABEL ....j.....", "#=GF R2R bulge j"
    user.open(stockholm("a -GGAAUUCCC", "b G-GA-UUCCC", "#=GC SS_cons <<<....>>>", *labels))
    user.menu("Curate", "Remove", "Partial")
    tool = preview(user, "1 base pair goes with the removed columns.\n#=GF R2R lines cite a label")
    tick(tool, "Keep labels that R2R lines cite")
    preview(user, "Spares 1 column.")
    click_button(tool, "Remove")
    assert (user.alignment.row(0), structure(user)) == ("GGA-UUCCC", "<<....>.>")


def test_the_trim_preview_counts_the_pairs(user):
    user.open(stockholm("a GGGAAUUCCC", "b --GAAUUCCC", "#=GC SS_cons <<<....>>>"))
    user.menu("Curate", "Trim Ragged")
    assert "2 columns on the left" in preview(user, "2 base pairs go").summary.text()


def test_an_insert_column_is_not_paired_at_the_cost_of_a_good_pair(user):
    user.open(text := stockholm("a GGAAAcCC", "b GGAAA.CC", "#=GC SS_cons <<___.>>", "#=GC RF xxxxx.xx"))
    user.click("a", 2)
    press(*["Shift+Right"] * 4, "Ctrl+B")
    assert (user.text, "Column 6 is an insert" in user.status) == (text, True)


def test_a_shift_tells_of_the_brackets_that_it_pushes(user):
    user.open(RNA)
    user.click("SS_cons", 1)
    press("Alt+Right")
    assert (structure(user), "pushed 2 brackets" in user.status) == (".<<<...>>>..", True)


def test_counts_of_broken_pairs_follow_the_edits(user):
    user.open(RNA)
    user.menu("Curate", "Sort", "By Broken")
    user.click("SS_cons", 2)
    press("Del")
    scene = user.document.scene
    assert (scene.scores.in_row_order(user.alignment).tolist(), scene.has_old_scores) == ([0, 1, 0], False)
