"""What the window shows of a file before anything is asked of it, and how its cells can be resized."""

import os
import random
from pathlib import Path

import pytest
from PySide6.QtCore import QSize
from PySide6.QtGui import QFontMetricsF

from alnwright.gui.window.main_window import first_size

from driving import click_button, press
from support import stockholm

PLAIN = stockholm("#=GF DE A family", "a ACDEF", "b ACDEW")
FAULTY = stockholm("a ACDEF", "b ACD")
PIR = ">P1;a\nsequence:a::::::::\nACDEF*\n>P1;b\nsequence:b::::::::\nACDEW*\n"


def store(*lines):
    Path(os.environ["ALNWRIGHT_HOME"], "settings.ini").write_text("\n".join(["[General]", "version=1", *lines, ""]))


def cell_size(user):
    return user.pane.grid.metrics.width, user.pane.grid.metrics.height


@pytest.mark.parametrize("screen", [(1024, 600), (1366, 768), (1600, 900), (1920, 1080), (3840, 2160)])
def test_the_first_window_fills_most_of_the_screen_and_leaves_room_for_its_frame(screen):
    size = first_size(QSize(*screen))
    assert 0.89 * screen[0] < size.width() <= screen[0] - 4
    assert 0.89 * screen[1] < size.height() <= screen[1] - 30


def test_a_seed_with_notes_shows_160_by_42_cells_with_letters_of_belvus_size(user, qtbot):
    draw = random.Random(1)
    rows = [f"A0A038FD{row:02}.1/101-400 {''.join(draw.choices('ACDEFGHIKLMNPQRSTVWY', k=300))}" for row in range(80)]
    user.open(stockholm("#=GF DE A family", *rows, f"#=GC seq_cons {'A' * 300}")).resize(first_size(QSize(1600, 900)))
    user.settle()
    qtbot.waitUntil(lambda: user.pane.frame.bar.pageStep() >= 160)
    assert user.pane.grid.verticalScrollBar().pageStep() >= 42
    font = user.pane.grid.metrics.letter_font()
    assert (font.pixelSize(), round(QFontMetricsF(font).horizontalAdvance("W"))) == (13, cell_size(user)[0])


def test_the_horizontal_bar_leaves_its_room_to_the_rows_while_all_columns_fit(user):
    user.open(stockholm(*(f"s{row} {'GGGAAACCC' * 9}" for row in range(80))))
    height = user.pane.grid.height()
    assert not user.pane.frame.bar.isVisible()
    press("Ctrl++", "Ctrl++", "Ctrl++")
    assert (user.pane.frame.bar.isVisible(), user.pane.grid.height() < height) == (True, True)


@pytest.mark.parametrize(("zoom", "size"), [(5, (9, 15)), (6, (10, 17)), (7, (12, 20))])
def test_a_zoom_stored_by_an_older_version_keeps_its_cells(user, zoom, size):
    store(f"zoom={zoom}")
    user.open(PLAIN)
    assert cell_size(user) == size
    press("Ctrl+0")
    user.open(PLAIN)
    assert cell_size(user) == (8, 15)


def test_columns_narrow_apart_from_rows_and_stay_so(user):
    user.open(PLAIN)
    names_width = user.pane.frame.names_width
    widths = []
    for _ in range(8):
        press("Alt+-")
        widths.append(cell_size(user)[0])
    assert (widths, cell_size(user)[1], user.pane.frame.names_width) == ([7, 6, 5, 4, 3, 2, 1, 1], 15, names_width)
    press("Alt+=")
    user.open(PLAIN)
    assert cell_size(user) == (2, 15)


@pytest.mark.parametrize(
    ("settings", "text", "page"),
    [
        ([], PLAIN, None),
        ([], FAULTY, "Problems"),
        ([], PIR, "Sequence"),
        (["side_panel=true"], PLAIN, "Notes"),
        (["side_panel=false"], FAULTY, None),
        (["side_panel=false"], PIR, None),
    ],
)
def test_the_side_panel_opens_when_it_has_something_to_say_unless_told_otherwise(user, settings, text, page):
    store(*settings)
    user.open(text, name="family")
    user.settle()
    assert (user.side.currentWidget().title if user.window.dock.isVisible() else None) == page


def test_asking_for_a_page_holds_for_that_file_but_the_panels_own_key_is_remembered(user):
    user.open(PLAIN)
    press("Ctrl+L")
    assert user.side.legend.isVisible()
    assert not user.open(PLAIN).dock.isVisible()
    press("F9")
    assert user.open(PLAIN).dock.isVisible()
    press("F9")
    assert not user.window.dock.isVisible()
    assert not user.open(PLAIN).dock.isVisible()
    assert user.open(PIR, name="model.pir").dock.isVisible()
    user.menu("View", "Side Panel", "Open When Needed")
    assert not user.open(PIR, name="model.pir").dock.isVisible()


def test_pp_tracks_start_folded_only_when_most_rows_have_one(user):
    user.open(stockholm("a ACD", "#=GR a PP 999", "#=GR a SS HHH", "b ACD", "#=GR b PP 888", "c ACD"))
    assert len(user.shown) == 4
    assert user.find("SS of a")
    user.open(stockholm("a ACD", "#=GR a PP 999", "b ACD"))
    assert user.find("PP of a")


@pytest.mark.parametrize("rows", [("a AcdefC", "b A....C"), ("a ACDEFC", "b A....C", "#=GC RF x....x")])
def test_an_alignment_of_mostly_inserts_offers_to_fold_them(user, rows):
    user.open(stockholm(*rows))
    click_button(user.tab.offers, "Hide Inserts")
    assert (user.pane.grid.table.columns.tolist(), user.document.is_modified) == ([0, 5], False)
    user.open(stockholm(*rows))
    press("Ctrl+Shift+I")
    assert not user.tab.offers.isVisible()


@pytest.mark.parametrize("rows", [("a A....C", "b A....C"), ("a acdefc", "b a....c"), ("a ACdeFC", "b AC..FC")])
def test_gaps_lower_case_or_a_few_inserts_bring_no_offer(user, rows):
    user.open(stockholm(*rows))
    assert not user.tab.offers.isVisible()
