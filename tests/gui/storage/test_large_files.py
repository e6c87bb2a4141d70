import gzip
import os

import pytest

from alnwright.base.errors import FormatError
from alnwright.files import reading as large_files
from alnwright.files.excerpt import open_excerpt
from alnwright.files.writing import write
from alnwright.gui.storage.leftovers import recovery_folder
from alnwright.io import limits
from alnwright.model.edit.rows import rename_row

from driving import choose, enter, pick_file, press, type_text
from support import FAMILY, diff, dump_bytes, dumps, written

MANY = "".join(FAMILY.replace("toy\n", f"fam{number}\n") for number in range(30))


@pytest.fixture(autouse=True)
def everything_is_large(monkeypatch):
    monkeypatch.setattr(large_files, "SMALLEST_CATALOGUED", 1)


def open_many(user, text=MANY, name="many.sto"):
    user.open(text, name)
    document = user.document
    user.qtbot.waitUntil(lambda: not user.tab.chooser.is_listing)
    return document


def annotate(user):
    user.click("SS_cons", 1)
    type_text("T")


@pytest.mark.parametrize("pack", [bytes, gzip.compress])
def test_only_open_and_edited_alignments_are_held_and_the_rest_is_copied(user, pack):
    document, chooser = open_many(user, pack(MANY.encode())), user.tab.chooser
    assert (chooser.count.text(), chooser.box.itemText(7)) == ("30 alignments", "8.   fam7   A toy family")
    for _ in range(2):
        press("Alt+PgDown", "Alt+PgDown")
        annotate(user)
        press("Ctrl+S", "Alt+PgDown")
    assert sorted(document.file.catalogue.loaded) == [2, 5, 6]
    saved = user.path.read_bytes()
    changes = diff(MANY, (saved if pack is bytes else gzip.decompress(saved)).decode())
    assert changes == ["-#=GC SS_cons        CHHHHC..", "+#=GC SS_cons        THHHHC.."] * 2


def test_an_alignment_is_found_by_part_of_its_name(user):
    document = open_many(user)
    user.tab.chooser.box.setFocus()
    press("Ctrl+A")
    type_text("fam17")
    popup = user.tab.chooser.box.completer().popup()
    user.click_item(popup, 0)
    assert document.alignment.note_text("ID") == "fam17"


def test_odd_pieces_are_listed_and_written_as_the_whole_reader_would(tmp_path):
    text = (FAMILY.replace("//\n", "") + FAMILY + "a ACD\n//\n" + FAMILY.replace("A toy", "\xe9") + FAMILY[:-1]).encode(
        "latin-1"
    )
    file = large_files.open_for_window(str(written(tmp_path, "odd.sto", text)))
    file.catalogue.scan()
    assert [alignment.n_rows for alignment in file.alignments] == [3, 3, 1, 3, 3]
    assert dump_bytes(file) == text


def test_a_file_written_into_meanwhile_is_not_copied_from(tmp_path):
    file = large_files.open_for_window(str(path := written(tmp_path, "many.sto", MANY)))
    file.catalogue.scan()
    path.write_text(FAMILY)
    with pytest.raises(FormatError, match="another program"):
        write(file, tmp_path / "out.sto")
    assert not (tmp_path / "out.sto").exists()


def test_a_file_that_was_only_touched_is_saved_without_a_question(user):
    open_many(user)
    annotate(user)
    os.utime(user.path, (1, 1))
    press("Ctrl+S")
    assert diff(MANY, user.path.read_text()) == ["-#=GC SS_cons        CHHHHC..", "+#=GC SS_cons        THHHHC.."]


def test_the_edited_alignments_can_be_saved_once_the_file_has_been_written_into(user):
    open_many(user)
    press("Alt+PgDown")
    annotate(user)
    edited, theirs = user.text.split("//\n")[1] + "//\n", MANY.replace("MKV", "WWW")
    user.path.write_text(theirs)
    with user.answering(choose("Overwrite"), choose("Save the Edited Alignments"), pick_file(user.folder / "mine.sto")):
        press("Ctrl+S")
    assert ((user.folder / "mine.sto").read_text(), user.path.read_text()) == (edited, theirs)


def test_recovery_keeps_only_the_edited_alignments(user):
    open_many(user)
    for _ in range(2):
        press("Alt+PgDown")
        annotate(user)
        press("Ctrl+S", "Ctrl+Z")
        annotate(user)
        type_text("T")
    edited = user.text
    user.crash()
    (copy,) = recovery_folder().iterdir()
    assert copy.read_bytes().count(b"STOCKHOLM") == 2
    os.utime(user.path, (1, 1))
    user.restore()
    press("Ctrl+S")
    assert user.path.read_text() == edited


def test_if_the_file_is_gone_they_are_restored_alone_and_survive_another_crash(user):
    open_many(user)
    for _ in range(2):
        press("Alt+PgDown")
        annotate(user)
    edited = "".join(text + "//\n" for text in user.text.split("//\n")[1:3])
    user.crash()
    user.path.unlink()
    with user.answering(choose("OK", "only its edited alignments")):
        user.restore()
    user.crash()
    user.restore()
    assert (user.document.name, user.text) == ("edited-from-many.sto", edited)


def test_a_file_too_large_offers_its_first_rows_and_is_never_saved_over(user, monkeypatch):
    path = written(user.folder, "huge.sto", FAMILY)
    monkeypatch.setattr(limits, "MAX_CELLS", 70)
    user.open()
    with user.answering(pick_file(path), enter("2")):
        press("Ctrl+O")
    user.click("alpha/11-22", 1)
    press("Space", "Backspace")
    user.crash()
    user.restore()
    press("Ctrl+Z", "Ctrl+Z")
    assert user.shown == ["alpha/11-22", "PP", "beta/30-16"]
    assert user.document.name == "first-rows-of-huge.sto"
    assert diff(FAMILY, user.text) == ["-" + line for line in FAMILY.splitlines() if "gamma" in line]

    def insist(dialog):
        dialog.setOption(dialog.Option.DontConfirmOverwrite)
        pick_file(path)(dialog)

    with user.answering(insist, choose("OK", "cannot be saved over")):
        press("Ctrl+S")
    assert path.read_text() == FAMILY


def test_the_first_entries_of_fasta(tmp_path):
    path = written(tmp_path, "huge.fa", ">a\nAC\nDE\n>b\nAC\nDF\n>c\nACDG\n")
    assert dumps(open_excerpt(str(path), 2)) == ">a\nAC\nDE\n>b\nAC\nDF\n"


def test_a_name_that_latin_1_lacks_makes_its_alignment_utf_8_after_asking(user):
    open_many(user, MANY.replace("A toy", "Müller's").encode("latin-1"))
    user.document.apply("Rename", rename_row(user.alignment, 0, "Łódź"))
    with user.answering(choose("Save in UTF-8")):
        press("Ctrl+S")
    assert "Łódź".encode() in user.path.read_bytes()
