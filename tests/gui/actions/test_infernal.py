from pathlib import Path

import psutil
import pytest
from PySide6.QtCore import QTimer
from PySide6.QtWidgets import QApplication, QProgressDialog
from rna_families import fasta, hide_infernal, infernal, member, noise, rna_seed

from alnwright.analysis.profiles.infernal import infernal_program

from driving import click_button, enter, pick_file, press
from families import rfam_folder
from support import program, written

MENU = ("Curate", "Profile HMM or CM")


@pytest.fixture(autouse=True)
def _needs_infernal():
    program("cmbuild")


def test_a_preview_tells_of_the_pairs_and_the_model(user):
    text = rna_seed(r3=member(3)[:24] + "-" + member(3)[24:31] + member(3)[31].lower() + "." + member(3)[32:])
    user.open(text)
    user.click_name("r3/1-46")
    user.menu("Curate", "Align", "Realign Selected")
    assert "before, 100.0% after. Used a covariance model" in user.tool.summary.text()
    click_button(user.tool, "Keep")
    assert user.text == rna_seed()
    press("Ctrl+Z")
    assert user.text == text


@pytest.mark.parametrize(("item", "source"), [("Score Sequences", "cmalign"), ("Score Sequences by", "cmsearch")])
def test_scores_come_from_the_folders_model_and_descs_ga(user, item, source):
    folder = rfam_folder(user.folder, SEED=rna_seed(r7=member(7)[:10] + "-" * 22 + ".." + "-" * 14))
    infernal("cmbuild", folder / "CM", folder / "SEED")
    user.open((folder / "SEED").read_text(), "family/SEED")
    user.menu(*MENU, item)
    said = user.tab.offers.label.text()
    assert all(words in said for words in (f"from {source}", "7 reach GA 30", "Used the CM beside the SEED"))


def test_an_exported_model_is_cmbuilds_and_can_be_used_to_search(user):
    user.open(rna_seed())
    with user.answering(pick_file(model := user.folder / "our.cm")):
        user.menu(*MENU, "Export")
    infernal("cmbuild", "--hand", user.folder / "their.cm", user.path)
    ours, theirs = (
        path.read_text().split("\nNSEQ")[1].split("HMMER3")[0] for path in (model, user.folder / "their.cm")
    )
    assert ours == theirs
    with user.answering(pick_file(model)):
        user.menu(*MENU, "Use a Profile")
    with user.answering(pick_file(written(user.folder, "new.fa", fasta(g=noise(1, 50) + member(30) + noise(2, 50))))):
        user.menu("Curate", "Align", "Search")
    assert user.alignment.names[8:] == ["g/51-96"]


def test_the_folder_is_a_setting_and_cancel_ends_the_program(user, monkeypatch):
    folder = user.folder / 'my"tools",2'
    folder.mkdir()
    for name in ("cmbuild", "cmsearch"):
        (folder / name).symlink_to(program(name))
    started = user.folder / "started"
    written(folder, "cmalign", f"#!/bin/sh\necho $$ > '{started}'\nexec {program('sleep')} 60\n").chmod(0o755)
    hide_infernal(monkeypatch, user.folder)
    user.open(rna_seed())
    with user.answering(enter(str(folder))):
        user.menu(*MENU, "Infernal's Folder")
    assert Path(infernal_program("cmalign").command[0]).parent == folder

    def cancel():
        dialog = QApplication.activeModalWidget()
        if isinstance(dialog, QProgressDialog) and started.exists() and started.read_text():
            click_button(dialog, "Cancel")

    timer = QTimer(interval=20)
    timer.timeout.connect(cancel)
    timer.start()
    with user.answering():
        user.menu("Curate", "Align", "Realign All")
    timer.stop()
    assert not psutil.pid_exists(int(started.read_text()))
    assert (user.tool, user.text) == (None, rna_seed())
