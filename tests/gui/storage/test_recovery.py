"""Restore and Save must write what Save would have written."""

import gzip
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from itertools import chain

import numpy as np
import pytest
from PySide6.QtCore import QTimer

from alnwright.base.errors import FormatError
from alnwright.files.recovery import writing
from alnwright.files.recovery.reading import restore
from alnwright.files.recovery.steps import Renumbering, Step, read_step, step_pieces
from alnwright.files.writing import write
from alnwright.formats.layout import original
from alnwright.formats.layout.original import ids_in_order
from alnwright.gui.app.user_files import user_folder
from alnwright.gui.storage.leftovers import leftovers, recovery_folder
from alnwright.model.edit.primitives import perform
from alnwright.model.edit.rows import delete_rows
from alnwright.model.edit.tracks import add_track

from driving import CONTROL, choose, click_button, enter, pick_file, press, type_text
from support import FAMILY, PIR_PAIR, ROOT, TRIO, content, diff, dump_bytes, dumps, loads, written

EDIT_AND_WAIT = """
import sys
from PySide6.QtCore import Qt
from PySide6.QtTest import QTest
from alnwright.gui.storage import recovery
from alnwright.gui.window import launch
from alnwright.files.reading import open_for_window
from alnwright.gui.app.application import start_qt

start_qt(on_screen=True)
if sys.argv[2] == "never":
    recovery._Guard._tick = lambda self: None
tab = launch.show_window([open_for_window(sys.argv[1])]).workspace.tab
QTest.keyClicks(tab.pane.grid, " ")
tab.show_page(tab.side.notes)
notes = tab.side.notes.table.view
notes.edit(index := notes.model().index(1, 1))
QTest.keyClicks(notes.indexWidget(index), "half a wo")
recovery.QTimer.singleShot(0, lambda: print("ready", flush=True))
launch.wait_for_window()
"""


def copies():
    return list(recovery_folder().glob("*.unsaved"))


def edit(user, label="alpha/11-22"):
    user.click(label, 1)
    press("Space")


@pytest.fixture
def texts_are_large(monkeypatch):
    for module in (original, writing):
        monkeypatch.setattr(module, "MOST_IN_MEMORY", 10)


@pytest.mark.skipif(os.name != "posix", reason="needs POSIX signals")
@pytest.mark.parametrize("name", ["SIGKILL", "SIGTERM", "SIGINT", "SIGHUP"])
def test_an_edit_and_an_open_note_survive_a_signal(user, name):
    path = user.path = written(user.folder, "family.sto", FAMILY)
    command = [sys.executable, "-c", EDIT_AND_WAIT, path, "steadily" if name == "SIGKILL" else "never"]
    number = getattr(signal, name)

    def as_from_a_terminal():
        for each in (signal.SIGINT, signal.SIGHUP):
            signal.signal(each, signal.SIG_DFL)

    with subprocess.Popen(command, stdout=subprocess.PIPE, preexec_fn=as_from_a_terminal) as child:
        try:
            assert child.stdout.readline() == b"ready\n"
            if name == "SIGKILL":
                user.qtbot.waitUntil(lambda: bool(copies()) and "half a wo" in dumps(restore(copies()[0]).file))
            assert leftovers() == []
            child.send_signal(number)
            assert child.wait(30) == -number
        finally:
            child.kill()
    window = user.restore()
    assert (window.isWindowModified(), path.read_text()) == (True, FAMILY)
    press("Ctrl+S")
    assert {"+alpha/11-22         -MKVLAG.", "+#=GF DE   half a wo"} <= set(diff(FAMILY, path.read_text()))
    assert list(recovery_folder().iterdir()) == []


def test_steady_editing_does_not_put_the_copy_off(user, texts_are_large):
    user.open(FAMILY)
    user.click("alpha/11-22", 1)
    hands = QTimer(interval=1)
    hands.timeout.connect(user.window.menus.actions["gaps.insert"].trigger)
    hands.start()
    try:
        user.qtbot.waitUntil(lambda: bool(copies()), timeout=20_000)
        n_made = len(user.document.history.steps)
        user.qtbot.waitUntil(lambda: len(restore(copies()[0]).steps) > n_made, timeout=20_000)
    finally:
        hands.stop()


def test_only_the_edit_is_added_to_a_copy(user):
    user.open(FAMILY.replace("#=GF SQ", "#=GF CC   padding\n" * 2000 + "#=GF SQ"))
    sizes = []
    for _ in range(2):
        edit(user)
        user.workspace.recovery.write_now()
        sizes.append((copies()[0].stat().st_ino, copies()[0].stat().st_size))
    assert sizes[0][0] == sizes[1][0]
    assert 0 < sizes[1][1] - sizes[0][1] < 3000


@pytest.mark.parametrize(
    ("name", "data"),
    [
        ("seed.sto.gz", gzip.compress(TRIO["stockholm"].encode())),
        ("SEED", gzip.compress(TRIO["stockholm"].encode())),
        ("wide.sto", TRIO["stockholm"].replace("\n", "\r\n").encode("utf-16")),
        *((f"trio.{format}", text.encode("cp1252")) for format, text in TRIO.items() if format != "a3m"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_in_any_format_encoding_and_compression(user, name, data):
    user.open(data, name)
    file = user.document.file
    user.click("gamma", 3)
    press("Ctrl+,")
    write(file, expected := user.folder / ("expected.gz" if file.origin.compression else "expected"))
    user.crash()
    user.restore()
    press("Ctrl+S")
    assert user.path.read_bytes() == expected.read_bytes() != data


def test_a_pir_file_with_a_track_keeps_its_lines_and_the_track(user):
    user.open(PIR_PAIR, "pair.ali")
    with user.answering(enter("SS_cons")):
        press("Ctrl+T")
    user.crash()
    user.restore()
    assert user.alignment.column_tracks.labels == ["SS_cons"]
    with user.answering(choose("Save Anyway", "SS_cons")):
        press("Ctrl+S")
    assert user.path.read_text() == PIR_PAIR


def test_the_history_comes_back_without_what_was_undone(user):
    user.open(FAMILY)
    user.click("SS_cons", 1)
    type_text("TTT")
    typed = user.text
    edit(user)
    user.workspace.recovery.write_now()
    press("Ctrl+Z", "Shift+Del")
    last = user.text
    user.crash()
    user.restore()
    states = [user.text]
    for _ in range(2):
        press("Ctrl+Z")
        states.append(user.text)
    assert states == [last, typed, FAMILY]


def test_a_drag_and_a_dialog_that_are_under_way_count(user):
    user.open(FAMILY)
    go_on = user.hold(("gamma/1-11", 6), ("gamma/1-11", 8), CONTROL)
    user.workspace.recovery.write_now()
    assert "MK-LS--G" in dumps(restore(copies()[0]).file).replace(".", "-")
    go_on(8)

    def type_and_look(dialog):
        press("Ctrl+A")
        type_text("CC\tso far")
        user.workspace.recovery.write_now()
        assert "so far" in dumps(restore(copies()[0]).file)
        press("Escape")

    with user.answering(type_and_look):
        click_button(user.show_page("Notes"), "Add")
    user.workspace.recovery.write_now()
    assert dumps(restore(copies()[0]).file) == user.text


def test_after_save_as_the_work_goes_to_the_new_file_in_its_format(user):
    user.open(TRIO["afa"], "trio.afa")
    with user.answering(pick_file(target := user.folder / "new.sto")):
        press("Ctrl+Shift+S")
    edit(user, "alpha")
    expected = dumps(user.document.file, "stockholm")
    user.crash()
    user.restore()
    press("Ctrl+S")
    assert (target.read_text(), user.path.read_text()) == (expected, TRIO["afa"])


def test_a_file_changed_since_the_crash_is_not_overwritten_unasked(user):
    user.open(FAMILY)
    edit(user)
    mine = user.text
    user.crash()
    user.path.write_text(theirs := FAMILY.replace("toy", "TOY"))
    user.restore()
    with user.answering(choose("Cancel", "changed on disk")):
        press("Ctrl+S")
    assert (user.text, user.path.read_text()) == (mine, theirs)


@pytest.mark.parametrize("lost", ["the file", "the text"])
def test_a_large_text_is_kept_apart_and_the_file_can_stand_in(user, texts_are_large, lost):
    user.open(FAMILY)
    edit(user)
    mine = user.text
    user.crash()
    (text,) = recovery_folder().glob("*.text")
    (user.path if lost == "the file" else text).unlink()
    assert dumps(restore(copies()[0]).file) == mine
    text.unlink(missing_ok=True)
    user.path.write_text(FAMILY.replace("toy", "TOY"))
    with pytest.raises(FormatError, match="lacks the text"):
        restore(copies()[0])


def test_the_old_copy_goes_only_when_the_new_one_is_there(user, monkeypatch):
    user.open(FAMILY)
    edit(user)
    user.crash()
    old = copies()

    def no_room(*arguments):
        raise OSError(28, "No space left on device")

    with monkeypatch.context() as patch:
        patch.setattr(writing, "write_frames", no_room)
        user.restore()
        user.qtbot.waitUntil(lambda: "No recovery copy" in user.tab.banner.label.text())
        assert (copies(), leftovers()) == (old, [])
    user.qtbot.waitUntil(lambda: len(copies()) == 1 and copies() != old, timeout=20_000)


def test_the_copy_goes_when_the_work_is_undone(user, qtbot):
    user.open(FAMILY)
    for _ in range(2):
        edit(user)
        qtbot.waitUntil(lambda: bool(copies()))
        press("Ctrl+Z")
        assert list(recovery_folder().iterdir()) == []


def test_a_copy_from_another_host_is_offered(user):
    user.open(FAMILY)
    edit(user)
    mine = user.text
    user.crash()
    copies()[0].with_suffix(".lock").write_text(f"{os.getpid()}\npython\nnode17\n0123abcd\nboot\n")
    assert "on node17" in user.open().banner.label.text()
    click_button(user.window.banner, "Restore")
    assert user.text == mine
    press("Ctrl+S")
    assert list(recovery_folder().iterdir()) == []


def test_a_copy_that_was_taken_away_is_written_again(user):
    user.open(FAMILY)
    edit(user)
    user.workspace.recovery.write_now()
    shutil.rmtree(recovery_folder())
    user.qtbot.waitUntil(lambda: bool(copies()), timeout=20_000)
    assert dumps(restore(copies()[0]).file) == user.text


def test_no_damage_to_a_copy_passes_in_silence(user):
    user.open(FAMILY)
    states = []
    for _ in range(2):
        edit(user)
        user.workspace.recovery.write_now()
        states.append(user.text)
    user.crash()
    whole = (copy := copies()[0]).read_bytes()
    outcomes = set()
    for place in range(0, len(whole), 7):
        for damaged in (whole[:place], whole[:place] + bytes([whole[place] ^ 1]) + whole[place + 1 :]):
            copy.write_bytes(damaged)
            try:
                restored = restore(copy)
            except FormatError:
                outcomes.add("refused")
            else:
                assert dumps(restored.file) in (states if restored.warning else states[-1:])
                outcomes.add("warned" if restored.warning else "whole")
    assert {"refused", "warned"} <= outcomes


VERSION_1 = {
    "version": 1,
    "name": "a.sto",
    "path": None,
    "format": "stockholm",
    "signature": None,
    "index": 0,
    "time": 1,
}


@pytest.mark.parametrize(
    ("data", "expected"),
    [
        (b"", "damaged at its start"),
        (b"[1]\n", "damaged at its start"),
        (b'{"version": 9}\n', "later release"),
        (json.dumps(VERSION_1).encode() + b"\n", "no alignment"),
        (json.dumps(VERSION_1 | {"index": "x"}).encode() + b"\n" + FAMILY.encode(), "is damaged"),
        (json.dumps(VERSION_1 | {"members": [1, 2]}).encode() + b"\n" + FAMILY.encode(), "is damaged"),
        (json.dumps(VERSION_1).encode() + b"\n" + FAMILY[:-40].encode(), "cut short"),
    ],
    ids=range(7),
)
def test_a_damaged_copy_gets_a_message(user, data, expected):
    recovery_folder().mkdir()
    written(recovery_folder(), "0123.unsaved", data)
    user.open()
    with user.answering(choose("OK", expected)):
        click_button(user.window.banner, "Restore")
    assert copies()


def test_what_a_crash_left_without_a_copy_is_swept_away(user):
    recovery_folder().mkdir()
    for name in (".alnwright-0123456789ab.tmp", "0123.0.text", "notes.txt", ".alnwright-ba9876543210.tmp"):
        written(recovery_folder(), name, "x")
    os.utime(recovery_folder() / ".alnwright-0123456789ab.tmp", (time.time() - 7200,) * 2)
    user.open()
    assert sorted(path.name for path in recovery_folder().iterdir()) == [".alnwright-ba9876543210.tmp", "notes.txt"]


@pytest.mark.parametrize("is_packed", [False, True])
def test_what_version_1_stored_opens(user, is_packed):
    home, path = user_folder(), user_folder() / "family.sto"
    shutil.copytree(ROOT / "tests/samples/version-1", home, dirs_exist_ok=True)
    for stored in (home / "settings.ini", *copies()):
        stored.write_bytes(stored.read_bytes().replace(b"/FOLDER", home.as_posix().encode()))
    line, _, text = copies()[0].read_bytes().partition(b"\n")
    facts = json.loads(line)
    if is_packed:
        path.write_bytes(gzip.compress(path.read_bytes()))
        facts["signature"][1] = path.stat().st_size
        copies()[0].write_bytes(json.dumps(facts).encode() + b"\n" + text)
    os.utime(path, ns=(facts["signature"][0],) * 2)
    window = user.restore()
    preferences = window.preferences
    assert (preferences.theme.is_dark, preferences.zoom, preferences.atom_folders) == (True, 7, ["/data/pdb"])
    assert user.document.scene.style.scheme.title == "My colours"
    press("Ctrl+S")
    saved = gzip.decompress(path.read_bytes()) if is_packed else path.read_bytes()
    assert saved == (home / "expected-after-restore.sto").read_bytes()


def test_a_copy_of_version_2_opens():
    folder = ROOT / "tests/samples/version-2"
    restored = restore(folder / "every-edit.unsaved")
    assert (dump_bytes(restored.file), restored.warning) == ((folder / "expected.sto").read_bytes(), "")


def test_a_copy_does_not_depend_on_how_the_reader_numbers_lines():
    (then,), (now,) = loads(FAMILY).alignments, loads(FAMILY).alignments
    for matrix in then.matrices.values():
        matrix.ids, matrix.owners = 99 - matrix.ids, np.where(matrix.owners < 0, -1, 99 - matrix.owners)
    then.notes = {
        99 - owner if owner >= 0 else owner: [note._replace(id=99 - note.id) for note in notes]
        for owner, notes in then.notes.items()
    }
    then.next_id = 100
    renumbering = Renumbering(ids_in_order(then), ids_in_order(now), now.next_id)
    edits = perform(then, chain([add_track(then, "SS", 2)], delete_rows(then, np.array([0])))).edits
    perform(now, read_step(b"".join(step_pieces(Step(0, "", edits))), {0: renumbering}).edits)
    assert content(now) == content(then)
