from PySide6.QtCore import Qt

from alnwright.drawing.figures.alignments import alignment_figure
from alnwright.drawing.figures.options import FigureOptions

from driving import click_button, enter, pick_file, press
from structures import HELIX_RECORD, TWO_CHAINS, entry, hairpin, with_target
from support import written

FAR_APART = with_target(entry("1:A:20:A", "A" * 20), "AAA----AAAAAAAAAAAAA")
GOOD = with_target(entry("-1:A:13:A", "MKVLAGWDEKRY"), "MKVLAGWD-KRY")


def open_model(user, text, atoms=HELIX_RECORD + TWO_CHAINS):
    written(user.folder, "toy.pdb", atoms)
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
    user.qtbot.waitUntil(lambda: panel.table.rowCount() > 0)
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


def line_of(user, line, role=Qt.ItemDataRole.DisplayRole):
    table = user.tab.pane.grid.table
    return [table.index(line, column).data(role) or "" for column in range(table.columnCount())]


def codes_of(user):
    user.settle()
    return [problem.code for problem in user.document.checks.problems]


def test_ss_and_sa_are_shown_without_changing_the_file_and_follow_the_gaps(user):
    open_model(user, GOOD)
    assert (user.shown, "".join(line_of(user, 1))) == (["tmpl", "SS", "SA", "target"], "CCCCCCHHHHHC")
    assert (user.text, user.document.is_modified, codes_of(user)) == (GOOD, False, ["broken-element"])
    user.click("tmpl", 3)
    press("Space")
    assert "".join(line_of(user, 1)) == "CC.CCCCHHHHHC"
    press("Ctrl+S")
    assert "MK-VLAGWDEKRY" in (user.folder / "model.ali").read_text()


def test_the_cursor_steps_over_measured_lines(user):
    open_model(user, GOOD)
    user.click("tmpl", 3)
    press("Down")
    assert user.status.startswith("target")
    press("Up")
    assert user.status.startswith("tmpl") and "SS C: coil" in user.status
    press("Shift+Down", "Space")
    assert (user.alignment.row(0), user.alignment.row(1)) == ("MK-VLAGWDEKRY", "MK-VLAGWD-KRY")


def test_measured_lines_are_chosen_in_the_menu(user):
    open_model(user, GOOD)
    user.menu("Templates", "Show pLDDT")
    user.menu("Templates", "Show SS")
    assert (user.shown, "".join(line_of(user, 1))) == (["tmpl", "Bfactor", "target"], "1" * 12)


def test_mismatches_and_breaks_are_marked_and_explained(user):
    open_model(user, GOOD.replace("MKVLAGWDEKRY", "MKWLAGWDEKRY"))
    tips = line_of(user, 0, Qt.ItemDataRole.ToolTipRole)
    assert [column for column, tip in enumerate(tips) if tip] == [2, 5, 6]
    assert "VAL 1:A" in tips[2] and "GLY 3:A and TRP 8:A, 7.6 Å" in tips[5]
    assert alarmed_columns(user, 0) == [2]


def alarmed_columns(user, line):
    grid = user.tab.pane.grid
    image = grid.viewport().grab().toImage()
    boxes = [grid.visualRect(grid.table.index(line, column)) for column in range(grid.table.columnCount())]
    alarm = user.document.scene.theme.alarm
    tops = [image.pixel(box.center().x(), box.top() + 1) & 0xFFFFFF for box in boxes]
    return [column for column, colour in enumerate(tops) if colour == alarm]


def test_the_worst_gap_is_found_moved_and_its_warning_clears(user):
    open_model(user, FAR_APART, hairpin(20))
    assert "far-apart" in codes_of(user)
    assert alarmed_columns(user, 3) == [2, 3, 4, 5, 6, 7]
    assert "19.0 Å" in line_of(user, 3, Qt.ItemDataRole.ToolTipRole)[4]
    press("Ctrl+Alt+W")
    assert user.tab.navigator.location.column == 3
    press("Ctrl+Alt+G")
    assert (user.alignment.row(1), alarmed_columns(user, 3)) == ("AAAAAAAA----AAAAAAAA", [])
    press("Down", "Escape")
    assert (user.text, user.tab.navigator.location.column) == (FAR_APART, 3)
    user.menu("Templates", "Suggest")
    press("Return")
    assert "far-apart" not in codes_of(user)
    press("Ctrl+Z")
    assert user.text == FAR_APART


def test_a_figure_has_the_measured_lines_that_the_window_shows(user):
    open_model(user, GOOD)
    figure = alignment_figure(user.document.scene, FigureOptions(), user.document.file.atom_files)
    tips = [tip.text for block in figure.blocks for strip in block.body for tip in strip.tips()]
    assert sum("from toy.pdb" in tip for tip in tips) == 2


def test_stored_tracks_take_the_place_of_measured_ones_and_offer_stockholm(user):
    open_model(user, GOOD)
    user.menu("Templates", "Store")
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
        user.menu("Templates", "PDB Folders")
    user.open(GOOD, "again.ali")
    assert codes_of(user) == []


def test_saving_during_a_preview_says_that_it_was_kept(user):
    open_model(user, FAR_APART, hairpin(20))
    press("Ctrl+Alt+W", "Ctrl+Alt+G", "Ctrl+S")
    assert "Suggest Gap Position" in user.tab.banner.label.text() and user.tab.banner.isVisible()
