import os

import pytest
from PySide6.QtWidgets import QApplication, QComboBox, QLineEdit

import alnwright
from alnwright.analysis.curation.orders import organisms
from alnwright.analysis.families.scores import hits_of_rows
from alnwright.formats.family.hits import Hit
from alnwright.gui.storage.leftovers import leftovers
from alnwright.gui.tabs.opening import open_path
from alnwright.model.line_matrix import LineKind
from alnwright.model.ranges import Range
from alnwright.viewing.readout import line_tooltip

from driving import choose, click_button, enter, pick_file, press, type_text
from families import PFAM_DESC, PFAM_SEED, RFAM_SEED, SCORES, pfam_folder, rfam_folder
from support import diff, numbered, run, stockholm, written

CC, DE, GA = 11, 1, 4
"""Rows of the Notes page."""


@pytest.fixture
def folder(tmp_path):
    return pfam_folder(tmp_path)


def open_folder(user, folder):
    user.window = alnwright.view(folder)
    user.windows.append(user.window)
    user.activate(user.window)
    user.settle()


def edit_note(user, row, text):
    user.open_note(row, text)
    press("Return")


def scores(user):
    return [user.document.scene.scores.by_id.get(item) for item in user.alignment.sequences.ids.tolist()]


def rewrite(folder, name, text):
    (folder / name).write_text(text)
    os.utime(folder / name, (2e9, 2e9))


def test_editing_desc_changes_only_its_lines_and_leaves_seed_untouched(user, folder):
    open_folder(user, folder)
    comment = user.show_page("Notes").table.model.groups[CC].text()
    edit_note(user, CC, comment + " Its partner is a kinase that sits in the membrane and senses the world.")
    press("Ctrl+S")
    assert diff(PFAM_DESC, (folder / "DESC").read_text()) == [
        "-CC   also in a few plants.",
        "+CC   also in a few plants. Its partner is a kinase that sits in the",
        "+CC   membrane and senses the world.",
    ]
    assert (folder / "SEED").stat().st_mtime == 1e9
    assert not user.document.is_modified
    user.menu("Edit", "Undo")
    press("Ctrl+S")
    assert (folder / "DESC").read_text() == PFAM_DESC


def test_editing_seed_leaves_desc_untouched(user, folder):
    open_folder(user, folder)
    user.click_name("A00002.1/3-18")
    press("Shift+Del", "Ctrl+S")
    assert diff(PFAM_SEED, (folder / "SEED").read_text()) == ["-" + PFAM_SEED.splitlines()[1]]
    assert (folder / "DESC").stat().st_mtime == 1e9 + 1
    user.settle()
    assert [each.code for each in user.document.checks.problems] == ["outdated-output"]


def test_new_notes_go_where_pfam_writes_them(user, folder):
    open_folder(user, folder)
    table = user.show_page("Notes").table
    with user.answering(enter("CL", "CL0304")):
        click_button(table, "Add")
    with user.answering(enter("[2]", "99", "Another title.", "Other B;", "J Toys 2002;2:3-4.")):
        click_button(table, "Add Reference")
    press("Ctrl+S")
    second = "RN   [2]\nRM   99\nRT   Another title.\nRA   Other B;\nRL   J Toys 2002;2:3-4.\nDR"
    assert (folder / "DESC").read_text() == PFAM_DESC.replace("RN", "CL   CL0304\nRN").replace("DR", second)


def test_a_faulty_desc_opens_and_its_fix_works(user, tmp_path):
    folder = pfam_folder(tmp_path, DESC=PFAM_DESC + "//\n")
    open_folder(user, folder)
    page = user.show_page("Problems")
    assert page.table.item(0, 0).text().startswith("DESC, line 19: ")
    click_button(page, "Fix")
    press("Ctrl+S")
    assert (folder / "DESC").read_text() == PFAM_DESC


def test_unsaved_edits_of_desc_outlast_a_crash(user, folder):
    open_folder(user, folder)
    edit_note(user, DE, "Saved once")
    press("Ctrl+S")
    user.click_name("A00002.1/3-18")
    press("Shift+Del")
    user.open_note(GA, "30.00 30.00;")
    user.crash()
    user.restore()
    press("Ctrl+S")
    assert (folder / "DESC").read_text() == PFAM_DESC.replace("Toy regulator", "Saved once").replace(
        "25.00 22", "30.00 30"
    )
    assert "A00002" not in (folder / "SEED").read_text()


def test_a_desc_that_the_pipeline_rewrote_is_reloaded_without_losing_other_edits(user, folder):
    open_folder(user, folder)
    user.click_name("A00002.1/3-18")
    press("Shift+Del")
    theirs = PFAM_DESC.replace("22.00", "22.20")
    rewrite(folder, "DESC", theirs)
    user.qtbot.waitUntil(user.tab.notice.isVisible)
    click_button(user.tab.notice, "Reload DESC")
    assert (user.alignment.n_rows, user.document.scene.scores.thresholds["GA"]) == (2, 22.2)
    edit_note(user, DE, "Mine")
    press("Ctrl+S")
    assert (folder / "DESC").read_text() == theirs.replace("Toy regulator", "Mine")


def test_save_asks_before_it_overwrites_a_changed_desc(user, folder):
    open_folder(user, folder)
    edit_note(user, DE, "Mine")
    rewrite(folder, "DESC", PFAM_DESC + "**   theirs\n")
    with user.answering(choose("Cancel", "changed on disk")):
        press("Ctrl+S")
    assert "theirs" in (folder / "DESC").read_text()
    assert user.document.is_modified
    with user.answering(choose("Keep Both")):
        press("Ctrl+S")
    assert (folder / "DESC").read_text() == PFAM_DESC.replace("Toy regulator", "Mine") + "**   theirs\n"


def reload_desc(user, folder, text):
    rewrite(folder, "DESC", text)
    user.qtbot.waitUntil(user.tab.notice.isVisible)
    click_button(user.tab.notice, "Reload DESC")


def test_reloading_desc_keeps_my_edits_and_quotes_what_it_could_not_take(user, folder):
    open_folder(user, folder)
    edit_note(user, DE, "Mine")
    edit_note(user, GA, "30 30")
    reload_desc(user, folder, PFAM_DESC.replace("25.00", "26.00").replace("25.10", "26.10"))
    assert "GA   26.00 22.00;" in user.tab.banner.label.text()
    press("Ctrl+S")
    expected = (
        PFAM_DESC.replace("Toy regulator", "Mine").replace("25.00 22.00", "30.00 30.00").replace("25.10", "26.10")
    )
    assert (folder / "DESC").read_text() == expected


def test_undoing_past_a_reload_does_not_lose_the_pipelines_thresholds(user, folder):
    open_folder(user, folder)
    user.click_name("A00002.1/3-18")
    press("Shift+Del", "Ctrl+S")
    theirs = PFAM_DESC.replace("25.10", "26.10")
    reload_desc(user, folder, theirs)
    press("Ctrl+Z", "Ctrl+Z")
    with user.answering(choose("Keep Both", "Undo has taken back")):
        press("Ctrl+S")
    assert ((folder / "SEED").read_text(), (folder / "DESC").read_text()) == (PFAM_SEED, theirs)


def test_reloading_seed_keeps_unsaved_edits_of_desc(user, folder):
    open_folder(user, folder)
    edit_note(user, DE, "Mine")
    rewrite(folder, "SEED", PFAM_SEED.replace("    ", "  "))
    user.qtbot.waitUntil(user.tab.notice.isVisible)
    with user.answering(choose("Reload", "Those of DESC are kept")):
        click_button(user.tab.notice, "Reload")
    assert (user.alignment.family_text("DE"), user.document.is_modified) == ("Mine", True)


def test_what_is_saved_as_a_familys_seed_joins_the_family(user, tmp_path):
    folder = pfam_folder(tmp_path, SEED=None)
    user.open(PFAM_SEED.replace("A00001.1", "a00001.1"), "draft.mul")
    with user.answering(pick_file(folder / "SEED")):
        press("Ctrl+Shift+S")
    user.settle()
    assert "seed-name" in [each.code for each in user.document.checks.problems]
    assert (user.alignment.family_text("ID"), user.document.is_modified) == ("Toy_reg", False)


def test_a_references_comment_goes_with_it(user, tmp_path):
    second = "RC   Second.\nRN   [2]\nRM   9\nRT   T.\nRA   B;\nRL   J.\n"
    folder = pfam_folder(tmp_path, DESC=PFAM_DESC.replace("RN", "RC   First.\nRN").replace("DR", f"{second}DR"))
    open_folder(user, folder)
    user.click_item(user.show_page("Notes").table.view, 9)
    press("Del", "Ctrl+S")
    assert f"TP   Domain\n{second}DR" in (folder / "DESC").read_text()


def test_a_long_comment_is_edited_in_sight(user, tmp_path):
    open_folder(user, pfam_folder(tmp_path, DESC=PFAM_DESC + "CC   More words to fill the whole of the panel.\n" * 60))
    user.open_note(CC, "")
    press("Ctrl+End")
    editor = QApplication.focusWidget()
    caret = editor.viewport().mapTo(editor.parentWidget(), editor.cursorRect().center())
    assert editor.parentWidget().rect().contains(caret)


def test_a_column_that_a_gap_added_goes_when_the_row_fits_again(user, folder):
    open_folder(user, folder)
    user.click("A00002.1/3-18", 8)
    press("Space")
    user.click("A00002.1/3-18", 10)
    press("Del")
    assert user.text == PFAM_SEED.replace("DDD....E", "DD.D...E")


def test_an_edit_of_desc_alone_is_no_conflict_with_a_rewritten_seed(user, folder):
    open_folder(user, folder)
    edit_note(user, DE, "Mine")
    rewrite(folder, "SEED", PFAM_SEED.replace("    ", "  "))
    press("Ctrl+S")
    assert "Mine" in (folder / "DESC").read_text()
    assert (folder / "SEED").read_text() == PFAM_SEED.replace("    ", "  ")
    user.qtbot.waitUntil(user.tab.notice.isVisible)


def test_desc_goes_along_with_a_seed_that_is_saved_in_another_folder(user, folder, tmp_path):
    (tmp_path / "other").mkdir()
    open_folder(user, folder)
    edit_note(user, DE, "Mine")
    with user.answering(pick_file(tmp_path / "other" / "SEED")):
        press("Ctrl+Shift+S")
    edit_note(user, DE, "Mine again")
    press("Ctrl+S")
    assert "Mine again" in (tmp_path / "other" / "DESC").read_text()
    assert (folder / "DESC").read_text() == PFAM_DESC


def test_scores_come_by_name_or_overlap_and_follow_the_pipeline(user, folder):
    open_folder(user, folder)
    assert scores(user) == [61.5, 40.2, 17.5]
    assert user.document.scene.scores.thresholds == {"GA": 22, "TC": 22.4, "NC": 21.8}
    rewrite(folder, "scores", SCORES.replace("61.5", "70.0"))
    user.qtbot.waitUntil(lambda: scores(user)[0] == 70)

    def look(dialog):
        assert dialog.summary.text() == "3 of 4 hits in PFAMOUT reach GA; 2 of 3 rows with a score reach GA."
        click_button(dialog, "Close")

    with user.answering(look):
        user.menu("Family", "Score Histogram")


def test_the_hit_of_a_row_is_the_one_that_overlaps_it_most_on_its_strand():
    hits = [Hit("a.1", Range(*span), bits) for bits, span in enumerate([(1, 60), (55, 120), (120, 50), (200, 260)])]
    names = ["a.1/50-110", "a.2/1-40", "a.1/110-50", "a.1/130-190", "b.1/1-60", "a.1"]
    assert [hit and hit.bits for hit in hits_of_rows(names, hits)] == [1, 0, 2, None, None, 3]


def test_rows_of_align_are_added_to_the_seed(user, folder):
    open_folder(user, folder)
    user.menu("Family", "Open Full Alignment")
    user.settle()
    assert (user.document.name, scores(user)) == ("ALIGN", [61.5, 40.2, 30])
    user.click_name("A00001.1/9-31")
    user.menu("Family", "Add Selected Sequences to SEED")
    assert user.document.name == "ALIGN"
    click_button(user.tab.offers, "Hide Them")
    assert user.shown == ["B00009.1/1-20"]
    user.click_name("B00009.1/1-20")
    user.menu("Family", "Add Selected Sequences to SEED")
    user.settle()
    assert (user.document.name, scores(user)[-1]) == ("SEED", 30)
    press("Ctrl+S")
    assert diff(PFAM_SEED, (folder / "SEED").read_text()) == ["+B00009.1/1-20     KILVVDDDPTIRELLRLYLE"]


def test_a_family_is_made_from_search_output(user, tmp_path):
    user.open(
        stockholm(
            "#=GF AU hmmsearch (HMMER 3.3.2)",
            "#=GS sp|P00001|TOY_HUMAN/3-12 DE [subseq from] Toy OS=Homo sapiens PE=1 SV=2",
            "sp|P00001|TOY_HUMAN/3-12         KVLV-.VDDEPL",
            "#=GR sp|P00001|TOY_HUMAN/3-12 PP 9999..999999",
            "Q00002.1/1-11                    RILI-aVDDDAD",
            "#=GC RF                          xxxxx.xxxxxx",
        )
    )
    with user.answering(enter("new", "A toy", "Curator A", "By eye")):
        user.menu("Family", "Make a Pfam Family")
    assert (tmp_path / "new" / "SEED").read_text() == "P00001.2/3-12    KVLV.VDDEPL\nQ00002.1/1-11    RILIaVDDDAD\n"
    assert user.alignment.family_text("AU") == "Curator A"
    assert run("check", tmp_path / "new").exit_code == 0


def test_a_desc_is_started_in_a_folder_without_one(user, tmp_path):
    folder = pfam_folder(tmp_path, DESC=None)
    open_folder(user, folder)
    with user.answering(enter("Toy", "A toy", "Curator A", "By eye")):
        click_button(user.show_page("Notes"), "Start a DESC")
    press("Ctrl+S")
    assert run("check", folder).stderr == "No problems\n"


def test_export_of_rows_only_and_deleting_all_tracks_of_a_tag(user, tmp_path):
    user.open(stockholm("a MKV", "#=GR a PP 999", "#=GR a SS CCC", "b MRV", "#=GR b PP 888"))

    def rows_only(dialog):
        assert isinstance(dialog.content, QComboBox)
        dialog.content.setFocus()
        press("Down")
        user.qtbot.waitUntil(dialog.confirm.isEnabled)
        click_button(dialog, "Export")

    with user.answering(rows_only, pick_file(tmp_path / "SEED")):
        user.menu("File", "Export")
    assert (tmp_path / "SEED").read_text() == "a MKV\nb MRV\n"
    user.menu("Annotate", "Delete Tracks by Tag", "PP")
    assert user.text == stockholm("a MKV", "#=GR a SS CCC", "b MRV")


def test_save_mentions_a_sort_that_is_only_on_screen(user):
    user.open(stockholm("b MKV", "a MRV"))
    user.menu("Curate", "Sort", "By Name")
    press("Ctrl+S")
    assert "only on screen" in user.tab.offers.label.text()
    click_button(user.tab.offers, "Save This Order")
    assert user.path.read_text() == stockholm("a MRV", "b MKV")


def test_problems_cite_the_lines_of_the_file_as_last_saved(user):
    user.open(numbered("MKV", "MRV", "M?V") + "stray\n")

    def lines():
        user.settle()
        return [each.line for each in user.document.checks.problems]

    user.click_name("s1")
    press("Shift+Del")
    assert lines() == [4, 6]
    press("Ctrl+S")
    assert lines() == [3, 5]
    user.click_name("s2")
    press("Shift+Del")
    assert lines() == [3, 5]


def test_problems_of_desc_cite_its_lines_as_last_saved(user, tmp_path):
    open_folder(user, pfam_folder(tmp_path, DESC="**   mine\n" + PFAM_DESC + "//\n"))
    table = user.show_page("Notes").table
    user.click_item(table.view, 0)
    press("Del", "Ctrl+S")
    user.settle()
    assert [each.line for each in user.document.checks.problems] == [19]


def test_the_editor_says_what_check_in_would_refuse(user, folder):
    open_folder(user, folder)
    user.open_note(DE, "x" * 70)
    assert not user.side.notes.table.advice.isVisible()
    type_text("yz")
    assert user.side.notes.table.advice.text() == "DE is 2 bytes too long for its line."


OUTLIST = """\
#
# bits  evalue  seqLabel  name      overlap  start  end  str  qstart  qend  trunc  species          extra  description
  41.0    1e-9  FULL      a.1             -      2   20    +       1    20     no  Homo_sap..[9606]  GA:A  A gene
  29.5    1e-5  SEED      b.1/21-1        -      1   21    +       1    20     no  Mus_musculus[10090]  GA:B  -
"""
SPECIES = """\
# bits  evalue  seqLabel  name  overlap  ncbiId  species  extra  taxString
  41.0    1e-9  FULL      a.1         -    9606  Homo sapiens (human)  GA:A  Eukaryota; Metazoa.
"""


def test_an_rfam_folder_gives_scores_and_organisms(user, tmp_path):
    open_folder(user, rfam_folder(tmp_path, outlist=OUTLIST, species=SPECIES))
    assert scores(user) == [41, 29.5]
    assert [user.alignment.known_organism(row) for row in range(2)] == ["Homo sapiens (human)", "Mus musculus"]
    assert user.document.checks.check_profile == "rfam-seed"
    assert organisms(user.alignment) == ["Homo sapiens (human)", "Mus musculus"]
    assert "Mus musculus" in line_tooltip(user.document.scene, LineKind.SEQUENCES, 1)


@pytest.mark.parametrize(
    ("seed", "table", "expected"),
    [(RFAM_SEED, OUTLIST, [41, 29.5]), (RFAM_SEED, "7.5 a.1/1-20\n2 b.1/21-1\n", [7.5, 2])],
)
def test_load_scores_takes_a_pipelines_table_from_anywhere(user, tmp_path, seed, table, expected):
    user.open(seed)
    with user.answering(pick_file(written(tmp_path, "table", table))):
        user.menu("Curate", "Load Scores")
    assert scores(user) == expected


def test_follow_rf_mends_a_seed_and_later_edits_keep_to_it(user, tmp_path):
    folder = rfam_folder(tmp_path, SEED=RFAM_SEED.replace("______", "......").replace("CCuA", "CCUA"))
    open_folder(user, folder)
    user.menu("Annotate", "Follow RF")
    assert user.text == RFAM_SEED
    user.click("a.1/1-20", 14)
    press("Ctrl+.")
    user.click("SS_cons", 4)
    press("Ctrl+U", "Ctrl+S")
    assert diff(RFAM_SEED, (folder / "SEED").read_text())[1::2] == [
        "+a.1/1-20     GGGCAGCAAAGCC-cAAGCUA",
        "+#=GC SS_cons <<<________>>>.::::::",
    ]


def test_in_a_seed_that_follows_rf_in_part_the_lines_that_do_go_on_doing_so(user, tmp_path):
    seed = RFAM_SEED.replace("______", "......").replace("CCuA", "CCUA")
    open_folder(user, rfam_folder(tmp_path, SEED=seed))
    user.click("a.1/1-20", 14)
    press("Ctrl+.")
    assert diff(seed, user.text)[1:] == ["+a.1/1-20     GGGCAGCAAAGCC-cAAGCUA"]


def test_a_symbol_that_full_wuss_replaces_is_explained(user):
    user.open(RFAM_SEED)
    user.click("SS_cons", 5)
    type_text("~")
    assert user.status == "This seed is kept in full WUSS notation, which has '_' here, not '~'"


def test_with_several_seeds_open_adding_asks_which(user, tmp_path):
    for name in ("one", "two"):
        (tmp_path / name).mkdir()
    folders = [pfam_folder(tmp_path / name) for name in ("one", "two")]
    user.open("B00009.1/1-20 KILVVDDDPTIRELLRLYLE\nB00010.1/1-20 KILVVDDDPTIRELLRLYLQ\n")
    source = user.tab
    for each in folders:
        open_path(user.window.workspace, str(each))
    user.window.workspace.setCurrentWidget(source)
    user.click_name("B00009.1/1-20")
    with user.answering(lambda dialog: press("Down", "Return")):
        user.menu("Family", "Add Selected")
    assert (user.document.path, user.alignment.names[-1]) == (str(folders[1] / "SEED"), "B00009.1/1-20")


def test_a_new_family_in_the_place_of_an_open_one_is_refused_within_the_form(user, folder):
    open_folder(user, folder)
    seen = []

    def fill(dialog):
        dialog.findChildren(QLineEdit)[-1].setText(str(folder))
        enter("new", "A toy", "Curator A", "By eye")(dialog)
        seen.append((dialog.isVisible(), dialog.message.text()))
        dialog.reject()

    with user.answering(fill):
        user.menu("Family", "Make a Pfam Family")
    assert seen == [(True, f"The SEED of {folder.name} is open. Close it first, or choose another folder.")]


def test_recovery_names_the_family(user, folder):
    open_folder(user, folder)
    edit_note(user, DE, "Another text")
    user.crash()
    assert [each.name for each in leftovers()] == [f"{folder.name}/SEED"]


def test_a_name_without_a_version_is_told_what_it_lacks():
    result = run("check", "--profile", "pfam-seed", "-", stdin="P12345/1-3 MKV\nP12346.1/1-3 MKV\n")
    assert "P12345/1-3 lacks the sequence's version, as in P12345.1/1-3" in result.stdout
