"""Open, browse, annotate, overlay hits, save: and find only those edits in the diff."""

import subprocess

from PySide6.QtCore import Qt

from alnwright.viewing.theme import LIGHT, motif_colour

from driving import click_button, enter, pick_file, press, type_text
from support import FAMILY, diff, program, shared, written


def colours_around(user, label, column):
    viewport, centre = user.point(label, column)
    image = viewport.grab().toImage()
    return {image.pixel(centre.x(), y) & 0xFFFFFF for y in range(centre.y() - 8, centre.y() + 9)}


def test_the_whole_story(user):
    window = user.open()
    path = written(user.folder, "family.sto", FAMILY)
    with user.answering(pick_file(path)):
        press("Ctrl+O")
    assert user.shown == ["alpha/11-22", "PP", "beta/30-16", "gamma/1-11"]

    user.click("alpha/11-22", 9)
    assert user.status.split("   ·   ") == ["alpha", "column 9", "Trp 17", "PP *: 0.95-1.00"]
    type_text("A")
    assert "locked" in user.status

    user.click("SS_cons", 13)
    type_text("TT")
    user.click("gamma/1-11", 1)
    with user.answering(enter("TM")):
        press("Ctrl+Shift+T")
    type_text("ii")
    user.drag(("TM of gamma/1-11", 4), ("TM of gamma/1-11", 6))
    type_text("M")

    notes = user.show_page("Notes")
    user.click_item(notes.table.view, 1, 1, double=True)
    type_text("An edited family")
    press("Return")
    user.click("beta/30-16", 1)
    with user.answering(enter("OS", "Yeast")):
        click_button(user.show_page("Sequence"), "Add")

    hits = written(user.folder, "hits.txt", "gamma/1-11 2 4 7 120.5 3e-9\n")
    with user.answering(pick_file(hits)):
        user.menu("Motifs", "Load Hits")
    colour = motif_colour(2, LIGHT)  # The hit begins in column 5, where its number stands.
    assert [colour in colours_around(user, "gamma/1-11", column) for column in (4, 6, 7, 10, 11)] == [0, 1, 1, 1, 0]
    user.click("gamma/1-11", 9)
    assert "motif 2 p=3e-09" in user.status
    assert "p-value 3e-09, score 120.50" in user.pane.grid.currentIndex().data(Qt.ItemDataRole.ToolTipRole)

    assert window.isWindowModified()
    press("Ctrl+S")
    assert not window.isWindowModified()
    edited = path.read_text()
    assert sorted(diff(FAMILY, edited)) == [
        "+#=GC SS_cons        EEEETTC",
        "+#=GF DE   An edited family",
        "+#=GR gamma/1-11 TM  .......",
        "+#=GR gamma/1-11 TM  ii.MMM..",
        "+#=GS beta/30-16 OS Yeast",
        "-#=GC SS_cons        EEEECCC",
        "-#=GF DE   A toy family",
    ]

    press(*["Ctrl+Z"] * 6, "Ctrl+S")
    assert path.read_text() == FAMILY
    press(*["Ctrl+Shift+Z"] * 6, "Ctrl+S")
    assert path.read_text() == edited


def test_hmmbuild_accepts_an_edited_pfam_seed(user):
    original = shared("corpus/stockholm/hmmer_Pkinase.sto").read_text()
    user.open(original, hits=shared("mast/cases/protein_meme5_text/mast.xml"))
    assert user.document.scene.overlay.summary() == "151 hits on 38 sequences."
    user.click("SS_cons", 100)
    type_text("HHHH")
    user.click("BYR2_SCHPO/394-658", 1)
    with user.answering(enter("SA")):
        press("Ctrl+Shift+T")
    type_text("0369")
    press("Ctrl+S")
    assert len(diff(original, user.path.read_text())) == 3
    subprocess.run([program("hmmbuild"), user.folder / "out.hmm", user.path], check=True, capture_output=True)
