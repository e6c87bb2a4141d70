"""The Structure page, through keys and the mouse."""

import shutil

import gemmi
import numpy as np
import pytest
from PySide6.QtCore import QPoint, QPointF, Qt
from PySide6.QtGui import QColor, QWheelEvent
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication

from alnwright.drawing.colours.backbone_colours import SELECTION_COLOUR, deletion_colour
from alnwright.drawing.colours.track_colours import SS_COLOURS
from alnwright.gui.storage.reading import show_hits
from alnwright.motifs.hits import MastResult, Motif, ReportedHit
from alnwright.viewing.theme import DARK, LIGHT, channels

from driving import LEFT, NO_KEYS, SHIFT, choose, click_button, pick_file, press
from structures import chain, entry, helical_bundle, with_target
from support import SHARED, stockholm, written

ATOMS, ROW = helical_bundle(20, length=20)
# Three residues are cut from the helix, which leaves 6.2 Å; and there is an insertion of two.
MODEL = with_target(entry("1:A:20:A", f"{ROW[:15]}--{ROW[15:]}"), f"{ROW[:5]}---{ROW[8:15]}GG{ROW[15:]}")
STRAIGHT = "MKVLAGWDEKRY"
FAMILY = stockholm(
    "#=GS one DR PDB; 1toy A; 1-12;",
    "#=GS three DR PDB; 1toy B; 1-7;",
    f"one   {STRAIGHT}",
    "two   MKV...WDEKRY",
    "three STKVLNQ.....",
)


def settle(user):
    user.qtbot.waitUntil(lambda: not user.document.is_busy and not user.side.structure.page.is_busy)
    QApplication.processEvents()


def open_page(user, text=MODEL, name="model.ali", atoms=ATOMS):
    if atoms:
        written(user.folder, "toy.pdb", atoms)
    user.open(text, name)
    press("Ctrl+3")
    settle(user)
    return user.side.structure.page


def open_family(user):
    written(user.folder, "1toy.pdb", chain("A", STRAIGHT) + chain("B", "STKVLNQ"))
    return open_page(user, FAMILY, "family.sto", atoms=None)


def listed(page):
    items = map(page.gaps.topLevelItem, range(page.gaps.topLevelItemCount()))
    return [[item.text(column) for column in range(4)] for item in items]


def coloured(page, colour):
    return np.flatnonzero(np.abs(page.plot.colours - channels(colour)).max(axis=1) < 40).tolist()


def seen(page, offset):
    """A point at which the residue is in front."""
    centre = page.plot.point_of(offset).toPoint()
    steps = sorted(np.ndindex(41, 41), key=lambda step: abs(step[0] - 20) + abs(step[1] - 20))
    points = (centre + QPoint(across - 20, down - 20) for across, down in steps)
    return next(point for point in points if page.plot.focus_at(QPointF(point)).offset == offset)


def drag(plot, step, keys=NO_KEYS):
    start = plot.rect().center()
    QTest.mousePress(plot, LEFT, keys, start)
    QTest.mouseMove(plot, start + step)
    QTest.mouseRelease(plot, LEFT, keys, start + step)


def test_a_template_is_drawn_with_its_targets_gaps_and_the_file_is_unchanged(user):
    page = open_page(user)
    assert [row[0::2] for row in listed(page)] == [["3 deleted", "6"], ["2 inserted", "16"]]
    assert page.summary.text() == "target: 2 gaps"
    assert coloured(page, deletion_colour(LIGHT)) == [5, 6, 7]
    pixel = page.plot.grab().toImage().pixelColor(seen(page, 11))
    assert pixel.blue() > pixel.red() + 30
    assert not user.document.is_modified


def test_far_apart_neighbours_come_first_and_follow_the_gaps_as_they_move(user):
    page = open_page(user, with_target(entry("1:A:12:A", "M-KVLAGWDEKRY"), "MAKVLA--DE-RY"), atoms=chain("A", STRAIGHT))
    assert listed(page)[0] == ["2 deleted", "ALA 5:A", "7", "11.4 Å"]
    assert "CA–CA over 8 Å in 1 place" in page.summary.text()
    user.click("target", 9)
    press("Alt+Left")
    assert [row[3] for row in listed(page)] == ["3.8 Å", "7.6 Å", "7.6 Å", "7.6 Å"]
    assert not any(pin.site.is_far_apart for pin in page.plot.pins)
    press("Ctrl+Z")
    assert listed(page)[0][3] == "11.4 Å"


def test_a_dragged_gap_is_followed_before_the_mouse_lets_go(user):
    page = open_page(user)
    user.drag(("target", 4), ("target", 5))
    go_on = user.hold(("target", 4), ("target", 6))
    assert [row[2] for row in listed(page)] == ["4", "8", "16"]
    go_on(7)
    assert coloured(page, deletion_colour(LIGHT)) == [3, 4, 5]


def test_the_cursor_at_a_gap_brings_it_to_the_middle_unless_following_is_off(user):
    page = open_page(user)
    user.click("target", 16)
    settle(user)
    assert page.plot.focus.site.n_inserted == 2
    assert page.gaps.currentItem().text(0) == "2 inserted"
    middle = (page.plot.point_of(14) + page.plot.point_of(15)) / 2
    assert (middle.toPoint() - page.plot.rect().center()).manhattanLength() < 4
    camera = page.plot.camera
    page.follows.click()
    user.click("target", 7)
    settle(user)
    assert page.plot.focus.offset == 6
    assert page.plot.camera is camera


@pytest.mark.parametrize("key", ["Return", "Escape"])
def test_the_picture_stays_while_places_for_a_gap_are_tried(user, key):
    page = open_page(user)
    press("Ctrl+Alt+W")
    assert page.plot.focus.site.deleted == [5, 6, 7]
    press("Ctrl+Alt+G", "Down")
    settle(user)
    assert user.tool.isAncestorOf(page.plot) and page.plot.isVisible() and not page.gaps.isVisible()
    tried = page.plot.focus.site.deleted
    assert tried != [5, 6, 7]
    QTest.mouseClick(page.plot, LEFT, NO_KEYS, seen(page, tried[0]))
    press(key)
    user.qtbot.wait(20)
    settle(user)
    assert page.gaps.isVisible()
    assert coloured(page, deletion_colour(LIGHT)) == (tried if key == "Return" else [5, 6, 7])


def test_clicks_move_the_cursor_and_select_and_leave_the_keys_with_the_alignment(user):
    page = open_page(user)
    user.click("target", 1)
    settle(user)
    page.colouring.setFocus()
    QTest.mouseClick(page.plot, LEFT, NO_KEYS, seen(page, 11))
    assert user.navigator.cell[1:] == (1, 11)
    QApplication.processEvents()
    QTest.mouseClick(page.plot, LEFT, SHIFT, seen(page, 18))
    assert user.navigator.selection.columns == range(11, 21)
    assert coloured(page, SELECTION_COLOUR) == [*range(11, 19)]
    assert user.pane.grid.hasFocus()


def test_a_gap_is_reached_by_its_tag_and_by_the_list(user):
    page = open_page(user)
    box, site = page.plot.targets[-1]
    QTest.mouseClick(page.plot, LEFT, NO_KEYS, box.center().toPoint())
    assert user.navigator.cell[1:] == (1, site.columns.start)
    for line, column in ((0, 5), (1, 15)):
        user.click_item(page.gaps, line)
        assert user.navigator.cell[1:] == (1, column)
    assert page.describe(page.plot.focus).startswith("2 inserted, column 16\n")


def test_the_mouse_turns_and_zooms_and_show_all_undoes_the_zoom(user):
    page = open_page(user)
    plot = page.plot
    first = plot.camera
    drag(plot, QPoint(40, 0))
    assert plot.camera.view(first.centre + first.axes[2])[0] > 0.3  # The near side has gone right.
    assert user.navigator.cell.column == 0
    point = plot.point_of(3)
    wheel = QWheelEvent(
        point, point, QPoint(), QPoint(0, 120), Qt.MouseButton.NoButton, NO_KEYS, Qt.ScrollPhase.NoScrollPhase, False
    )
    QApplication.sendEvent(plot, wheel)
    assert plot.camera.scale == pytest.approx(1.2 * first.scale)
    assert (plot.point_of(3) - point).manhattanLength() < 0.01
    click_button(page, "Show All")
    settle(user)
    assert plot.camera.scale == pytest.approx(first.scale, rel=0.05)


def test_the_keys_go_to_the_picture_and_back(user):
    page = open_page(user)
    first = page.plot.camera
    press("Ctrl+3", "Down", "-")
    assert page.plot.camera.view(first.centre + first.axes[2])[1] < -0.1
    assert page.plot.camera.scale < first.scale
    press("Ctrl+3", "Down")
    assert user.navigator.row == 1


def test_colourings_and_the_dark_theme(user):
    page = open_page(user)
    page.colouring.setCurrentText("Secondary structure")
    assert coloured(page, SS_COLOURS["H"]) == [*range(5), *range(8, 20)]
    hit = ReportedHit("tmpl", 1, "+", 14, 17, 1.0, 1e-9)
    show_hits(user.window, user.document, MastResult("hits", {1: Motif(1, width=4)}, [hit], stranded=False))
    user.show_page("Structure")
    settle(user)
    assert coloured(page, user.document.scene.motif_colour(1)) == [13, 14, 15, 16]
    user.window.preferences.theme_name = "dark"
    assert page.plot.grab().toImage().pixelColor(3, 3) == QColor(DARK.paper)
    user.window.preferences.theme_name = "light"


def test_conservation_is_coloured_over_the_range_that_the_row_has(user):
    page = open_page(user)
    assert "variable&nbsp;(0.5)" in page.key.text()
    page = open_page(user, with_target(entry("1:A:20:A", ROW), ROW), "same.ali")
    assert "variable&nbsp;(0)" in page.key.text()
    assert len(np.unique(page.plot.colours, axis=0)) == 1


def test_in_stockholm_the_cursors_row_gives_the_structure_or_else_the_gaps(user):
    page = open_family(user)
    assert (page.rows.currentText(), page.rows.count(), listed(page)) == ("one", 2, [])
    user.click("two", 1)
    assert listed(page) == [["3 deleted", "VAL 3:A", "4", "15.2 Å"]]
    user.click("three", 1)
    settle(user)
    assert page.plot.structure.label(0) == "SER 1:B"
    page.rows.setFocus()
    press("Up")
    settle(user)
    assert (user.navigator.row, page.plot.structure.label(0)) == (0, "MET 1:A")


def test_deleting_columns_and_rows_is_followed(user):
    page = open_family(user)
    user.drag(("one", 1), ("one", 2))
    user.window.menus.actions["columns.delete"].trigger()
    QTest.mouseClick(page.plot, LEFT, NO_KEYS, page.plot.point_of(11).toPoint())  # The picture is still the old one.
    settle(user)
    assert page.plot.structure.label(0) == "VAL 3:A"
    for row in (2, 0):
        user.click_name(user.alignment.names[row])
        user.window.menus.actions["sequences.delete"].trigger()
    settle(user)
    assert page.notice.headline.text() == "No row names a structure."
    press("Ctrl+Z")
    settle(user)
    assert page.plot.isVisible()


@pytest.mark.parametrize(
    ("text", "atoms", "headline", "advice"),
    [
        (stockholm("a MKV"), None, "No row names a structure.", "a DR note"),
        (with_target("", "MKV"), None, "No row names a structure.", "structureX"),
        (MODEL, None, "No file was found for toy.", "beside the alignment"),
        (MODEL, "<b>no atoms</b>\n", "The structure of tmpl cannot be read.", "there are no atoms"),
        (MODEL, chain("A", "W" * 30), "tmpl is like no chain of toy.pdb.", "code and chain"),
        (MODEL, ATOMS.replace(" CA ", " CB "), "toy.pdb has no backbone for tmpl.", "CA atoms"),
        (with_target(entry("1:A:20:A", ""), ROW), ATOMS, "tmpl has no residues.", "Fill In"),
    ],
    ids=["no line", "no template", "no file", "unreadable", "unlike", "no CA", "starred"],
)
def test_an_empty_page_says_why_and_what_to_do(user, text, atoms, headline, advice):
    notice = open_page(user, text, atoms=atoms).notice
    assert notice.isVisible()
    assert notice.headline.text() == headline
    assert advice in notice.advice.text()


def test_a_file_that_comes_later_is_found(user):
    page = open_page(user, atoms=None)
    written(user.folder, "toy.pdb", ATOMS)
    click_button(page, "Look Again")
    settle(user)
    assert page.plot.isVisible()


def test_a_template_can_be_added_from_the_empty_page(user):
    page = open_page(user, with_target("", ROW))
    with user.answering(pick_file(user.folder / "toy.pdb"), lambda dialog: press("Return")):
        click_button(page, "Add Template")
    settle(user)
    assert page.plot.isVisible()
    assert page.rows.currentText() == "toyA"


def test_the_page_does_not_widen_the_panel(user):
    page = open_page(user)
    assert user.window.dock.width() == 370
    assert page.minimumSizeHint().width() < 370


@pytest.mark.parametrize("name", ["out.pdb", "out.cif"])
def test_conservation_is_exported_as_b_factors_without_opening_the_page(user, name):
    written(user.folder, "toy.pdb", chain("A", "MKVL") + chain("B", "ST"))
    user.open(with_target(entry("1:A:4:A", "MK-VL"), "MRA-L"), "model.ali")
    with user.answering(pick_file(user.folder / name)):
        user.menu("Templates", "Export")
    model = gemmi.read_structure(str(user.folder / name))[0]
    assert [[residue[0].b_iso for residue in each] for each in model] == [[100, 0, 50, 100], [-1, -1]]


def test_the_export_keeps_the_atom_file_and_says_when_there_is_none(user):
    page = open_page(user)

    def pick_atom_file(dialog):
        dialog.setOption(dialog.Option.DontConfirmOverwrite)
        pick_file(user.folder / "toy.pdb")(dialog)

    with user.answering(pick_atom_file, choose("OK", "the atom file itself")):
        click_button(page, "Export")
    assert (user.folder / "toy.pdb").read_text() == ATOMS
    (user.folder / "toy.pdb").unlink()
    with user.answering(choose("OK", "No file was found for toy")):
        user.menu("Templates", "Export")


@pytest.mark.skipif(not SHARED.exists(), reason="../shared is absent")
@pytest.mark.parametrize(("name", "length"), [("tutorial_TvLDH-1bdmA.ali", 318), ("dimer_TvLDH-1bdm.ali", 647)])
def test_modellers_tutorial(user, name, length):
    shutil.copy(SHARED / "corpus/pdb/1bdm.pdb", user.folder)
    page = open_page(user, (SHARED / "corpus/pir" / name).read_text(), name, atoms=None)
    assert len(page.plot.colours) == length
    assert ["1 deleted", "GLY 30:A", "32", "5.5 Å"] in listed(page)
    with user.answering(pick_file(user.folder / "out.pdb")):
        click_button(page, "Export")
    original = gemmi.read_pdb(str(user.folder / "1bdm.pdb"), 72)
    original.remove_alternative_conformations()
    exported = gemmi.read_structure(str(user.folder / "out.pdb"), merge_chain_parts=False)[0]
    assert [(str(each), each.atom.pos.tolist()) for each in exported.all()] == [
        (str(each), each.atom.pos.tolist()) for each in original[0].all()
    ]
    assert [residue["CA"][0].b_iso for residue in exported["A"][:3]] == [100, 0, 0]
