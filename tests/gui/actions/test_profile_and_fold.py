import pytest
from PySide6.QtTest import QTest

from alnwright.base import extras

from driving import LEFT, NO_KEYS, choose, click_button, enter, pick_file, press
from support import rows, stockholm, written

CORE = "MKVLAGWDEKRYHCTPQNFI"
SEED = stockholm(
    "#=GF GA 30 30;", *(f"{name} {CORE[:10]}..{CORE[10:]}" for name in "abc"), f"d {CORE}..", "e AAAAAAAWDE..KAAAAAAAAA"
)
RNA = stockholm("a GGGGAAAACCCCAA", "b GGCGAAAACGCCAA")


@pytest.mark.parametrize("choice", ["Keep", "Cancel"])
def test_a_realignment_shows_what_moved_and_is_one_undo_step(user, choice):
    user.open(SEED)
    user.click_name("d")
    user.menu("Curate", "Align", "Realign Selected")
    assert user.tool.summary.text() == "10 residues moved, in 1 of 1 sequence. Aligned residue pairs kept: 83.3%."
    assert user.alignment.row(3) == user.alignment.row(0)
    click_button(user.tool, choice)
    assert (user.tool, user.text == SEED) == (None, choice == "Cancel")
    press("Ctrl+Z")
    assert user.text == SEED


def test_scores_show_the_threshold_and_lead_to_the_filter(user):
    user.open(SEED)
    user.menu("Curate", "Profile", "Score")
    assert "Of 5 rows, 4 reach GA 30" in user.tab.offers.label.text()
    click_button(user.tab.offers, "Filter")
    user.qtbot.waitUntil(lambda: user.tool.verdict is not None)
    assert (user.tool.fields[0].value(), user.tool.verdict.rows.tolist()) == (30, [4])


def test_an_exported_profile_can_be_used_to_search(user):
    user.open(SEED)
    with user.answering(pick_file(model := user.folder / "seed.hmm")):
        user.menu("Curate", "Profile", "Export")
    with user.answering(pick_file(model)):
        user.menu("Curate", "Profile", "Use a Profile")
    with user.answering(pick_file(written(user.folder, "new.fa", f">new\nSSS{CORE}SSS\n"))):
        user.menu("Curate", "Align", "Search")
    assert user.alignment.names[-1] == "new/4-23"
    assert rows(user.alignment)[-1] == user.alignment.row(0)


def test_without_the_library_the_item_says_what_to_install(user, monkeypatch):
    monkeypatch.setattr(extras.Extra, "is_installed", False)
    user.open(RNA)
    with user.answering(choose("OK", "pip install ViennaRNA")):
        user.menu("Annotate", "RNA", "Fold the Alignment")
    assert user.text == RNA


def test_folding_again_makes_a_new_track_and_replaces_only_when_asked(user):
    user.open(RNA)
    for _ in range(2):
        with user.answering(enter()):
            user.menu("Annotate", "RNA", "Fold the Alignment")
    assert user.alignment.column_tracks.labels == ["SS_cons", "alifold_SS"]
    assert user.text.count("<<<<....>>>>..") == 2
    with user.answering(enter("SS_cons"), choose("Cancel", "Replace SS_cons?")):
        user.menu("Annotate", "RNA", "Fold the Alignment")
    assert user.document.history.count() == 2


def test_a_sequence_is_folded_into_its_own_track(user):
    user.open(RNA)
    user.menu("Annotate", "RNA", "Fold This Sequence")
    assert "#=GR a SS <<<<....>>>>.." in user.text


def test_the_drawing_and_the_cursor_follow_each_other(user):
    user.open(RNA.replace("//", "#=GC SS_cons <<<<....>>>>..\n//"))
    user.menu("Annotate", "RNA", "Draw")
    plot = user.side.fold.plot
    user.qtbot.waitUntil(lambda: plot.picture is not None)
    QTest.mouseClick(plot, LEFT, NO_KEYS, plot.point_of(plot.picture.layout.places[9]).toPoint())
    assert user.navigator.cell.column == 9
    before = plot.grab().toImage()
    user.click("a", 3)
    assert plot.marked == 2
    assert plot.grab().toImage() != before
