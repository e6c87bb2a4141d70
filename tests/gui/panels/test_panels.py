from PySide6.QtGui import QTextDocument

from alnwright.gui.widgets.plain_text import tooltip

from driving import click_button, press, type_text
from support import FAMILY, diff, stockholm


def test_notes_are_deleted_with_the_key_and_undo_shows_them_again(user):
    user.open(FAMILY)
    user.click("gamma/1-11", 1)
    user.click_item(user.show_page("Sequence").table.view, 0)
    press("Del")
    assert diff(FAMILY, user.text) == ["-#=GS gamma/1-11  AC G00001"]
    user.click("alpha/11-22", 1)
    user.show_page("Legend")
    press("Ctrl+Z")
    assert (user.side.currentWidget().name.text(), user.text) == ("gamma/1-11", FAMILY)


def test_a_very_long_note_is_not_cut_by_its_editor(user):
    tree = "(a:1)," * 10_000
    user.open(stockholm(f"#=GF NH {tree}", "a MK"))
    user.click_item(user.show_page("Notes").table.view, 0, 1, double=True)
    press("End")
    type_text(";")
    press("Return")
    assert f"{tree};" in user.text


def test_the_legend_names_the_tracks_and_keeps_tags_as_text(user):
    user.open(stockholm("a MK", "#=GR a PP 9*", "#=GC <b>x</b> 12"))
    text = user.show_page("Legend").text.toPlainText()
    assert "Posterior probability" in text
    assert "<b>x</b>" in text


def test_tooltips_keep_text_as_text(qapp):
    document = QTextDocument()
    document.setHtml(tooltip("<img src=x> & co"))
    assert document.toPlainText() == "<img src=x> & co"


def test_a_problem_leads_to_its_cell_and_its_fix_undoes(user):
    text = stockholm("a GGAUCC", "b GCAUGC", "#=GC SS_cons <<..>.")
    window = user.open(text)
    user.settle()
    click_button(window.status, "1 warning")
    panel = user.side.currentWidget()
    user.click_item(panel.table, 0)
    assert user.status == "column 1   ·   SS_cons <: has no partner"
    click_button(panel, "Fix")
    user.settle()
    assert (panel.summary.text(), "#=GC SS_cons .<..>." in user.text) == ("No problems", True)
    press("Ctrl+Z")
    user.settle()
    assert (panel.table.rowCount(), user.text) == (1, text)


def test_problems_follow_typing_the_profile_and_the_alphabet(user):
    window = user.open(stockholm("#=GF GA high", "a GATTACA", "#=GC SS_cons ......."))
    panel = user.show_page("Problems")
    user.click("SS_cons", 1)
    type_text("H")
    user.settle()
    assert panel.summary.text() == "1 error, 1 warning"
    user.menu("View", "Alphabet", "Protein")
    user.settle()
    assert (panel.summary.text(), "protein" in window.status.shape.text()) == ("1 error", True)
    panel.profile_box.setFocus()
    press("Down")
    user.settle()
    assert panel.summary.text() == "12 errors"
    user.click_item(panel.table, 11)
    assert user.side.currentWidget().table.view.currentIndex().data() == "high"
