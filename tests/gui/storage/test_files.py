import shutil

from PySide6.QtCore import QMimeData, QPointF, Qt, QUrl
from PySide6.QtGui import QDropEvent

import alnwright
from alnwright.files.reading import load
from alnwright.gui.app.preferences import Preferences

from driving import LEFT, NO_KEYS, choose, click_button, enter, pick_file, press, type_text
from support import FAMILY, PIR_PAIR, diff, stockholm, written


def edit(user):
    user.click("SS_cons", 1)
    type_text("X")


def test_closing_asks_before_unsaved_work_is_lost(user):
    window = user.open(FAMILY)
    edit(user)
    with user.answering(choose("Cancel", "family.sto")):
        press("Ctrl+Q")
    assert window.isVisible()
    with user.answering(choose("Save")):
        press("Ctrl+W")
    assert not user.workspace.has_tab
    assert "XHHHHC" in user.path.read_text()

    user.menu("File", "Open Recent", "family.sto")
    user.click("SS_cons", 2)
    type_text("X")
    with user.answering(choose("Discard Changes")):
        press("Ctrl+W")
    assert "XHHHHC" in user.path.read_text()


def test_a_failed_save_keeps_the_edits_and_save_as_rescues_them(user):
    (user.folder / "gone").mkdir()
    window = user.open(FAMILY, "gone/family.sto")
    edit(user)
    shutil.rmtree(user.folder / "gone")
    with user.answering(choose("OK", "could not be saved")):
        press("Ctrl+S")
    assert window.isWindowModified()
    with user.answering(pick_file(user.folder / "rescued.sto")):
        press("Ctrl+Shift+S")
    assert "XHHHHC" in (user.folder / "rescued.sto").read_text()
    assert user.workspace.tabText(0) == "rescued.sto"


def test_dropped_files_open_in_tabs_and_a_bad_one_is_explained(user):
    window = user.open(FAMILY)
    data = QMimeData()
    paths = [written(user.folder, "pair.ali", PIR_PAIR), written(user.folder, "<b>letter", "Dear all,\n"), user.path]
    data.setUrls([QUrl.fromLocalFile(path) for path in paths])
    with user.answering(choose("OK", "<b>letter:1: error")):
        window.dropEvent(QDropEvent(QPointF(), Qt.DropAction.CopyAction, data, LEFT, NO_KEYS))
    assert [tab.document.name for tab in user.workspace.all_tabs] == ["family.sto", "pair.ali"]
    assert user.document.name == "family.sto"


def test_the_chooser_switches_alignments_and_undo_goes_back(user):
    text = FAMILY + stockholm("#=GF ID second", "x ACGU")
    user.open(text)
    edit(user)
    user.show_page("Notes")
    user.tab.chooser.box.setFocus()
    press("Down")
    assert (user.shown, user.side.notes.table.model.rowCount()) == (["x"], 1)
    assert len(diff(text, user.text)) == 2
    press("Alt+PgUp", "Alt+PgDown")
    user.menu("Edit", "Undo")
    assert (user.tab.chooser.box.currentIndex(), user.text) == (0, text)


def test_a_pir_field_still_being_typed_is_saved(user):
    user.open(PIR_PAIR, "pair.ali")
    user.click("target", 1)
    user.side.sequence.header.fields[6].setFocus()
    type_text("my protein")
    press("Ctrl+S")
    assert diff(PIR_PAIR, user.path.read_text()) == ["-sequence:target", "+sequence:target:::::my protein"]


def test_tracks_on_a_pir_file_are_not_dropped_in_silence(user):
    window = user.open(PIR_PAIR, "pair.ali")
    with user.answering(enter("SS_cons")):
        press("Ctrl+T")
    target = user.folder / "pair.sto"
    with user.answering(
        choose("Save as Stockholm", "SS_cons"), pick_file(target), choose("Save Anyway", "chain breaks")
    ):
        press("Ctrl+S")
    assert load(target).alignments[0].column_tracks.labels == ["SS_cons"]
    assert user.path.read_text() == PIR_PAIR
    assert not window.isWindowModified()


def test_an_example_opens_from_the_empty_window_and_is_never_saved_over(user):
    window = user.open()
    click_button(window, "Protein Family with MAST Hits")
    assert len(user.document.scene.overlay.hits)
    assert user.document.path is None


def test_settings_persist_and_carry_a_version(user):
    user.open(FAMILY)
    user.menu("Colour", "Identity")
    press("Ctrl+=")
    zoom = user.pane.frame.zoom
    again = user.open(FAMILY)
    assert (user.document.scene.style.scheme.title, user.pane.frame.zoom) == ("Identity", zoom)
    assert int(Preferences(again).store.value("version")) == 1


def test_export_lists_the_losses_first_and_leaves_the_document_alone(user, qtbot):
    def configure(dialog):
        type_text("Cl")
        press("Tab", "Down")
        qtbot.waitUntil(dialog.confirm.isEnabled)
        assert "Clustal cannot hold 1 column track (SS_cons)" in dialog.losses.toPlainText()
        press("Return")

    user.open(FAMILY)
    user.drag(("alpha/11-22", 2), ("beta/30-16", 5))
    with user.answering(configure, pick_file(user.folder / "part.aln")):
        user.menu("File", "Export")
    part = alnwright.read(user.folder / "part.aln")
    assert (part.format, part.alignments[0].names) == ("clustal", ["alpha/12-15", "beta/29-26"])
    assert (user.document.name, user.text) == ("family.sto", FAMILY)


def test_a_name_that_latin_1_lacks_is_saved_in_utf_8_after_asking(user):
    user.open(stockholm("#=GF AU Müller", "a MK").encode("latin-1"))
    notes = user.show_page("Notes").table.model
    notes.setData(notes.index(0, 1), "Müller, Dvořák")
    with user.answering(choose("Save in UTF-8", "'ř'")):
        press("Ctrl+S")
    assert "Müller, Dvořák" in user.path.read_text(encoding="utf-8")
