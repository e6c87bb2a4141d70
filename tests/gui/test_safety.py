"""Crashes, other programs, full disks and read-only folders, each for real."""

import os
import subprocess
import sys
import tempfile
import time
from contextlib import contextmanager
from pathlib import Path

import pytest

from alnwright.gui import recovery
from alnwright.gui.recovery import leftovers
from alnwright.gui.user_files import user_folder

from driving import choose, click_button, enter, press, type_text
from support import FAMILY, PIR_PAIR, diff, written

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")

EDIT_AND_WAIT = """
import sys, alnwright
from PySide6.QtTest import QTest
from PySide6.QtWidgets import QApplication
window = alnwright.view(sys.argv[1])
QTest.keyClicks(window.pane.grid, " ")
QApplication.instance().exec()
"""


def copies():
    return list(user_folder().glob("recovery/*.unsaved"))


def edit(user):
    user.click("SS_cons", 1)
    type_text("X")


def test_work_survives_kill_9(user):
    path = written(user.folder, "family.sto", FAMILY)
    child = subprocess.Popen([sys.executable, "-c", EDIT_AND_WAIT, path], stderr=subprocess.DEVNULL)
    try:
        deadline = time.monotonic() + 60
        while not copies() and time.monotonic() < deadline:
            time.sleep(0.05)
        assert leftovers() == []
    finally:
        child.kill()
        child.wait()
    window = user.open()
    assert "family.sto" in window.banner.label.text()
    click_button(window.banner, "Restore")
    assert (window.isWindowModified(), path.read_text(), len(copies())) == (True, FAMILY, 1)
    press("Ctrl+S")
    assert "+alpha/11-22         -MKVLAG." in diff(FAMILY, path.read_text())
    assert copies() == []


def test_a_large_alignment_is_copied_as_it_stands_and_the_copy_goes_when_the_work_is_undone(user, qtbot, monkeypatch):
    monkeypatch.setattr(recovery, "_MOST_COPIED_CELLS", 1)
    monkeypatch.setattr(recovery, "_DELAY_MILLISECONDS", 1)
    user.open(FAMILY)
    for _ in range(2):
        user.click("alpha/11-22", 1)
        press("Space")
        qtbot.waitUntil(lambda: len(copies()) == 1)
        assert copies()[0].read_text().partition("\n")[2] == user.text
        press("Ctrl+Z")
        qtbot.waitUntil(lambda: list(recovery._folder().iterdir()) == [])


def test_a_copy_holds_tracks_that_pir_cannot_and_goes_when_the_work_is_undone(user, qtbot):
    user.open(PIR_PAIR, "pair.ali")
    with user.answering(enter("SS_cons")):
        press("Ctrl+T")
    qtbot.waitUntil(lambda: bool(copies()), timeout=20_000)
    assert b"#=GC SS_cons" in copies()[0].read_bytes()
    press("Ctrl+Z")
    assert copies() == []


def test_a_file_changed_on_disk_is_noticed_and_not_overwritten_unasked(user, qtbot):
    window = user.open(FAMILY)
    edit(user)
    theirs = FAMILY.replace("toy", "theirs")
    user.path.write_text(theirs)
    with user.answering(choose("Cancel", "changed on disk")):
        press("Ctrl+S")
    assert user.path.read_text() == theirs
    qtbot.waitUntil(window.tab.notice.isVisible, timeout=20_000)
    with user.answering(choose("Reload", "edits will be lost")):
        click_button(window.tab.notice, "Reload")
    assert (user.text, len(window.all_tabs)) == (theirs, 1)


@posix
def test_a_disk_that_fills_up_loses_nothing(user):
    import resource

    window = user.open(FAMILY)
    edit(user)
    limits = resource.getrlimit(resource.RLIMIT_FSIZE)

    def make_room_and_close(box):
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
        choose("OK", "could not be saved")(box)

    resource.setrlimit(resource.RLIMIT_FSIZE, (100, limits[1]))
    try:
        with user.answering(make_room_and_close):
            press("Ctrl+S")
    finally:
        resource.setrlimit(resource.RLIMIT_FSIZE, limits)
    assert (user.path.read_text(), list(user.folder.iterdir()), window.isWindowModified()) == (
        FAMILY,
        [user.path],
        True,
    )
    press("Ctrl+S")
    assert "XHHHHC" in user.path.read_text()


@contextmanager
def not_root():
    """Permissions do not bind root."""
    user_id = os.geteuid()
    os.seteuid(user_id or 65534)
    try:
        yield
    finally:
        os.seteuid(user_id)


@posix
def test_a_read_only_folder_loses_nothing(user):
    with tempfile.TemporaryDirectory() as folder:
        user.folder = Path(folder)
        window = user.open(FAMILY)
        edit(user)
        user.settle()
        user.folder.chmod(0o555)
        with not_root(), user.answering(choose("OK", "Permission denied")):
            press("Ctrl+S")
        assert (user.path.read_text(), window.isWindowModified()) == (FAMILY, True)
