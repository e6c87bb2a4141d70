from driving import click_button, enter, pick_file, press
from structures import HELIX_RECORD, TWO_CHAINS, entry, with_target
from support import written

GOOD = with_target(entry("-1:A:13:A", "MKVLAGWDEKRY"), "MKVLAGWD-KRY")


def open_model(user, text):
    written(user.folder, "toy.pdb", HELIX_RECORD + TWO_CHAINS)
    user.open(text, "model.ali")
    user.settle()


def test_the_status_line_gives_the_pdb_number(user):
    open_model(user, GOOD)
    user.click("tmpl", 5)
    assert "toy.pdb ALA 2A:A" in user.status


def test_a_wrong_chain_is_listed_and_fixed_in_one_undo_step(user):
    open_model(user, wrong := GOOD.replace(":A:", ": :"))
    user.menu("Templates", "Check")
    panel = user.side.problems
    user.qtbot.waitUntil(lambda: panel.table.rowCount() == 1)
    assert "no blank chain" in panel.table.item(0, 0).text()
    click_button(panel, "Fix")
    assert user.text == GOOD
    press("Ctrl+Z")
    assert user.text == wrong


def test_the_header_form_offers_the_files_chains(user):
    open_model(user, GOOD)
    ranges = user.show_page("Sequence").header.ranges
    user.qtbot.waitUntil(lambda: ranges.count() == 3)
    ranges.setFocus()
    press("End")
    assert ranges.itemText(2) == "Chain B: 1 to 7, 7 residues"
    assert "toy:1:B:7:B" in user.text


def test_a_starred_entry_stays_so_until_it_is_filled_in(user):
    open_model(user, starred := GOOD.replace("MKVLAGWDEKRY", ""))
    assert [*user.document.scene.implied.values()] == [b"MKVLAGWDEKRY"]
    assert user.text == starred
    user.click("tmpl", 2)
    user.menu("Templates", "Fill In")
    assert user.text == GOOD


def test_derived_tracks_mark_a_gap_in_a_helix_and_offer_stockholm(user):
    open_model(user, GOOD)
    user.menu("Templates", "Derive")
    user.settle()
    assert user.shown == ["tmpl", "SS", "SA", "target"]
    assert "gap of target in column 9 is inside a helix" in user.document.checks.problems[0].cause
    with user.answering(pick_file(user.folder / "model.sto")):
        click_button(user.tab.offers, "Save as Stockholm")
    assert "CCCCCCHHHHHC" in (user.folder / "model.sto").read_text()


def test_a_template_is_added_from_its_file(user):
    open_model(user, with_target("", "PPSTKVLNQ"))
    with user.answering(pick_file(user.folder / "toy.pdb"), lambda dialog: press("Down", "Return")):
        user.menu("Templates", "Add")
    assert (user.alignment.names[0], user.alignment.row(0)) == ("toyB", "--STKVLNQ")


def test_atom_folders_are_a_setting(user):
    (folder := user.folder / "atoms").mkdir()
    written(folder, "toy.pdb", TWO_CHAINS)
    user.open(GOOD, "model.ali")
    user.settle()
    assert "no atom file toy" in str(user.document.checks.problems)
    user.window.preferences.atom_folders = [str(folder)]
    with user.answering(enter()):
        user.menu("Templates", "Atom Folders")
    user.open(GOOD, "again.ali")
    user.settle()
    assert user.document.checks.problems == []
