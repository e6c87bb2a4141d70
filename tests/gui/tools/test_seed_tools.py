"""Realigning, adding, extending and aligning afresh, as previews."""

import sys

import psutil
import pytest
from PySide6.QtTest import QTest

from alnwright.analysis.profiles.paths import Entry
from alnwright.base import extras
from alnwright.gui.actions.profile import add_entries
from alnwright.model.symbols import codes

from driving import choose, click_button, pick_file, press, type_text
from support import diff, rows, written

CORE = "MKVLAGWDEKRYHCTPQNFI"
GAPPED = f"{CORE[:10]}..{CORE[10:]}"
SEED = f"A.1/3-22    {GAPPED}\nB.1/3-22    {GAPPED}\nC.1/3-24    {CORE[:10]}SS{CORE[10:]}\nD.1/3-22    {CORE}..\n"


def wait(user):
    user.qtbot.waitUntil(lambda: not user.tool.is_pending, timeout=30_000)


def toggle_layout(user):
    user.tool.as_seed.setFocus()
    press("Space")
    wait(user)


def test_a_row_of_a_seed_is_mended_alone_and_the_check_box_gives_hmmaligns_layout(user):
    user.open(SEED, "SEED")
    user.click_name("D.1/3-22")
    user.menu("Curate", "Align", "Realign Selected")
    mended = [f"-D.1/3-22    {CORE}..", f"+D.1/3-22    {GAPPED}"]
    assert diff(SEED, user.text) == mended
    toggle_layout(user)
    assert " PP " in user.text
    toggle_layout(user)
    press("Return")
    assert (user.tool, diff(SEED, user.text)) == (None, mended)
    press("Ctrl+Z")
    assert user.text == SEED


def test_added_sequences_are_previewed_in_either_layout(user, tmp_path):
    user.open(SEED, "SEED")
    with user.answering(pick_file(written(tmp_path, "new.fa", f">E.1 words\nSSS{CORE}\n"))):
        user.menu("Curate", "Align", "Align and Add")
    assert diff(SEED, user.text) == [f"+E.1/4-23    {GAPPED}"]
    assert user.tool.summary.text() == "1 sequence added. Cut to the alignment's ends: E.1/4-23."
    toggle_layout(user)
    assert user.alignment.row(4).startswith("sss")
    press("Escape")
    assert user.text == SEED


def test_given_entries_are_added_in_one_step_and_selected(user):
    user.open(SEED, "SEED")
    add_entries(user.document, user.navigator, [Entry(name, "", codes(CORE)) for name in ("A.1/3-22", "E.1/1-20")])
    assert diff(SEED, user.text) == [f"+E.1/1-20    {GAPPED}"]
    assert user.navigator.selected_rows.tolist() == [4]
    assert "not added: A.1/3-22" in user.tab.banner.label.text()
    press("Ctrl+Z")
    assert user.text == SEED


def test_extending_shows_each_choice_and_cancel_takes_it_back(user, tmp_path):
    user.open(SEED, "SEED")
    with user.answering(pick_file(written(tmp_path, "full.fa", f">D.1\nWH{CORE}YYC\n"))):
        user.menu("Curate", "Extend")
    wait(user)
    assert user.alignment.row(3) == f"{CORE}YY"
    type_text("1")
    wait(user)
    assert (user.alignment.names[3], user.alignment.row(3)) == ("D.1/2-24", f"H{CORE}YY")
    assert user.document.scene.preview.moved[user.alignment.row_id(3)].tolist() == [0, 21, 22]
    assert user.tool.summary.text().startswith("3 residues added, in 1 of 4 sequences. Not in the file")
    press("Escape")
    assert user.text == SEED


def test_the_selected_block_is_aligned_afresh(user):
    user.open(SEED, "SEED")
    user.drag(("B.1/3-22", 3), ("D.1/3-22", 22))
    user.menu("Curate", "Align", "Align from Scratch")
    assert user.tool.block.currentText() == "3 rows, columns 3–22"
    press("Return")
    assert user.tool is None and user.alignment.row(3) == user.alignment.row(1)
    assert user.alignment.row(0) == GAPPED
    user.activate(user.window)  # A progress dialog may have come and gone.
    press("Ctrl+Z")
    assert user.text == SEED


def test_unaligned_fasta_is_aligned_and_undone(user):
    text = f">a\n{CORE}\n>b\n{CORE[:9]}{CORE[11:]}\n>c\n{CORE}\n"
    user.open(text, "new.fa")
    user.menu("Curate", "Align", "Align from Scratch")
    wait(user)
    assert not user.document.scene.preview.moved
    click_button(user.tool, "Keep")
    assert rows(user.alignment) == [CORE, f"{CORE[:9]}--{CORE[11:]}", CORE]
    user.assert_painted_as_afresh()
    press("Ctrl+Z")
    assert user.text == text


@pytest.fixture
def only_mafft(tmp_path, monkeypatch):
    def install(script):
        written(tmp_path, "mafft", f"#!{sys.executable}\n{script}\n").chmod(0o755)

    monkeypatch.setenv("PATH", str(tmp_path))
    return install


def test_cancel_ends_the_aligner(user, only_mafft, tmp_path):
    record = tmp_path / "pid"
    only_mafft(f"import os, pathlib, time; pathlib.Path({str(record)!r}).write_text(str(os.getpid())); time.sleep(60)")
    user.open(SEED, "SEED")
    user.menu("Curate", "Align", "Align from Scratch")
    user.qtbot.waitUntil(lambda: record.exists() and record.read_text() != "")
    click_button(user.tool, "Cancel")
    user.qtbot.waitUntil(lambda: not psutil.pid_exists(int(record.read_text())))
    assert (user.tool, user.text) == (None, SEED)


def test_after_one_aligner_fails_another_can_be_chosen(user, only_mafft):
    only_mafft("raise SystemExit('out of luck')")
    user.open(SEED, "SEED")
    user.menu("Curate", "Align", "Align from Scratch")
    wait(user)
    assert (user.tool.summary.text(), user.tool.confirm.isEnabled()) == ("MAFFT failed: out of luck", False)
    QTest.keyClicks(user.tool.aligner, "K")
    wait(user)
    assert user.alignment.row(3) == user.alignment.row(0)


def test_without_an_aligner_the_window_says_what_to_install(user, only_mafft, monkeypatch):
    user.open(SEED, "SEED")
    monkeypatch.setattr(extras.Extra, "is_installed", False)
    with user.answering(choose("OK", expecting="pip install kalign-python")):
        user.menu("Curate", "Align", "Align from Scratch")
