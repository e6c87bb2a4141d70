"""The walk-throughs stay true, and their examples are copied safely."""

import os
import shutil
from pathlib import Path

import pytest
from PySide6.QtWidgets import QLineEdit

from alnwright.base import resources
from alnwright.base.resources import WALK_THROUGHS, manual_page
from alnwright.gui.tabs.opening import open_copy_of_example

from driving import choose, click_button, enter, pick_file, press
from walk_throughs import STEPS, Reader, problems_of

PFAM = WALK_THROUGHS[0]


@pytest.fixture(autouse=True)
def home(tmp_path, monkeypatch):
    for name in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(name, str(tmp_path))
    return tmp_path


@pytest.mark.parametrize("walk_through", WALK_THROUGHS, ids=lambda each: each.folder_name)
def test_the_steps_do_what_the_page_says(user, walk_through):
    shipped = [path.read_bytes() for path in walk_through.files]
    reader = Reader(user, walk_through)
    STEPS[walk_through](reader)
    reader.finish()
    assert not user.document.is_modified
    assert [path.read_bytes() for path in walk_through.files] == shipped


def test_the_pictures_are_small_and_all_in_use():
    pictures = list(manual_page().parent.glob("docs/**/*.png"))
    text = "".join(page.read_text(encoding="utf-8") for page in [manual_page(), *manual_page(".").glob("*.md")])
    assert [picture.name for picture in pictures if picture.name not in text] == []
    assert 0 < sum(picture.stat().st_size for picture in pictures) < 1_000_000


@pytest.mark.parametrize("walk_through", WALK_THROUGHS, ids=lambda each: each.folder_name)
def test_each_example_says_that_it_is_synthetic(walk_through):
    assert any("Synthetic data" in path.read_text() for path in walk_through.files[:2])


def test_a_second_copy_gets_a_folder_of_its_own(user, home):
    window = user.open()
    with user.answering(enter()):
        click_button(window, PFAM.title)
    with user.answering(enter()):
        user.menu("File", "Open Example", PFAM.title)
    copies = home / "alnwright-examples"
    assert [Path(tab.document.path) for tab in user.workspace.all_tabs] == [
        copies / "pfam-family/SEED",
        copies / "pfam-family-2/SEED",
    ]


def test_a_copy_is_never_put_among_other_files(user, home):
    (home / "mine").mkdir()
    (home / "mine/SEED").write_text("mine")

    def try_folders(dialog):
        for typed, complaint in (
            ("~/mine", "has files already"),
            ("mine/SEED/x", "could not be copied"),
            (" ", "Name"),
        ):
            dialog.findChild(QLineEdit).setText(typed)
            press("Return")
            assert complaint in dialog.message.text()
        press("Esc")

    user.open()
    with user.answering(try_folders):
        user.menu("File", "Open Example", PFAM.title)
    assert [path.read_text() for path in (home / "mine").iterdir()] == ["mine"]
    assert not user.workspace.has_tab


@pytest.fixture
def installed(home, monkeypatch):
    """Resources as an installer leaves them, with times in no useful order."""
    shutil.copytree(resources.resource(), home / "package/resources")
    monkeypatch.setattr(resources, "_PACKAGE", home / "package")
    folder = resources.resource("examples", PFAM.folder_name)
    for age, path in enumerate(PFAM.files):
        os.utime(folder / path.name, (1e9 - 10 * age,) * 2)
    return folder


def test_a_copy_has_outputs_that_are_up_to_date(user, installed):
    user.open()
    with user.answering(enter()):
        open_copy_of_example(user.workspace, PFAM._replace(files=tuple(installed / path.name for path in PFAM.files)))
    assert ("WARNING", "outdated-output") in problems_of(installed / "SEED", "pfam-seed")
    assert problems_of(user.document.path, "pfam-seed") == [("WARNING", "ragged-ends"), ("ERROR", "fragment")]


def test_the_desc_of_a_shipped_folder_is_not_written_over(user, installed, home):
    user.open().open_files([str(installed)])
    user.open_note(2, "Mine")
    press("Return")
    with user.answering(pick_file(home / "mine.sto"), choose("Save DESC Too"), choose("OK", "never written over")):
        press("Ctrl+S")
    assert (installed / "DESC").read_bytes() == PFAM.files[1].read_bytes()


def test_scores_that_arrive_leave_the_selection_alone(user, installed):
    user.open().open_files([str(installed)])
    user.qtbot.waitUntil(lambda: bool(user.document.scene.scores))
    name = user.alignment.names[0]
    user.drag((name, 3), (name, 9))
    (installed / "scores").write_text(f"12.5 {name} 1-2 0.1\n")
    user.qtbot.waitUntil(lambda: 12.5 in user.document.scene.scores.by_id.values())
    assert user.navigator.selection.columns == range(2, 9)
