"""The window that `alnwright belvu` opens."""

import os
from pathlib import Path

import pytest
from PySide6.QtWidgets import QTextBrowser

from alnwright.gui.actions.key_reference import key_reference
from alnwright.gui.window import launch
from alnwright.gui.window.main_window import MainWindow

from driving import choose, press, type_text
from support import run, stockholm, written

ROWS = [f"p{row}/1-600 {'ACDEFGHIKL' * 60}" for row in range(200)]
SEED = stockholm(*ROWS, f"#=GC mine {'1' * 600}")


@pytest.fixture
def belvu(user, monkeypatch):
    monkeypatch.setattr(launch, "wait_for_window", lambda: None)

    def start(*flags):
        before = set(MainWindow.shown)
        user.path = written(user.folder, "SEED", SEED)
        assert run("belvu", user.path, *flags).exit_code == 0
        (user.window,) = MainWindow.shown - before
        user.windows.append(user.window)
        user.activate(user.window)

    return start


def scheme(user):
    return user.document.scene.style.scheme.name


def test_it_has_belvus_colours_and_leaves_the_settings_alone(user, belvu):
    belvu()
    seen = [scheme(user)]
    for _ in range(2):
        type_text("t")
        seen.append(scheme(user))
    assert seen == ["belvu-blosum", "belvu-erik", "belvu-blosum"]
    user.window.preferences.store.sync()
    assert "scheme" not in Path(os.environ["ALNWRIGHT_HOME"], "settings.ini").read_text()
    user.open(SEED)
    assert scheme(user) == "residue-type"


def test_flags_for_colours_go_first(user, belvu):
    belvu("-u")
    assert scheme(user) == "plain"
    belvu("-l", written(user.folder, "codes", "A RED\n"))
    assert scheme(user) == "codes"
    type_text("tt")
    assert scheme(user) == "codes"


def test_belvus_keys_scroll_and_neither_edit_nor_lose_the_highlighted_row(user, belvu):
    belvu()
    user.click_name("p3/1-600")
    across, down = user.pane.frame.bar, user.pane.grid.verticalScrollBar()
    page, end = across.pageStep(), across.maximum()
    for key, place in [
        *[(".", 1), ("Ctrl+Right", 2), (",", 1), ("Ctrl+Left", 0)],
        *[("Right", page), ("Ctrl+.", 2 * page), ("Left", page), ("Ctrl+,", 0)],
        *[("Del", end), ("Ins", 0), ("Ctrl+Shift+>", end), ("Ctrl+<", 0), ("Ctrl+Shift+.", end)],
    ]:
        press(key)
        assert across.value() == place, key
    for key, line in [("Down", down.pageStep()), ("Up", 0), ("Ctrl+Down", 1), ("End", down.maximum()), ("Home", 0)]:
        press(key)
        assert down.value() == line, key
    zoom = user.pane.frame.zoom
    type_text("=+-")
    assert (user.pane.frame.zoom, user.navigator.selected_rows.tolist(), user.text) == (zoom + 1, [3], SEED)


def test_tracks_and_unlocked_residues_can_still_be_typed_in(user, belvu):
    belvu()
    user.click("mine", 1)
    type_text("t,.=-")
    press("Right", "Del")
    type_text("x")
    assert "t,.=-1x111" in user.text
    user.click("p0/1-600", 1)
    press("Ctrl+Shift+L")
    type_text("t")
    assert (user.alignment.sequences.cells[0, :2].tobytes().upper(), scheme(user)) == (b"TC", "belvu-blosum")


def test_its_commands_have_belvus_keys_and_the_help_says_so(user, belvu):
    belvu()
    press("Ctrl+T")
    assert "Partial" in user.tool.gesture.title
    press("Escape")

    def read(dialog):
        text = dialog.findChild(QTextBrowser).toPlainText()
        assert text.index("alnwright belvu") < text.index("In the alignment")
        dialog.reject()

    with user.answering(read):
        press("Ctrl+H")
    keys = [key for action in user.window.menus.declared.values() for key in action.keys]
    assert len(keys) == len(set(keys))
    assert "| `Alt+Left` | Gaps > Shift Left |" in key_reference(user.window.context.menus)


def test_closing_its_file_closes_the_window_even_after_a_reload(user, belvu):
    belvu()
    user.workspace.reload(user.tab)
    user.click("p0/1-600", 3)
    type_text(" ")
    with user.answering(choose("Cancel")):
        press("Ctrl+W")
    assert user.window.isVisible()
    press("Ctrl+Z", "Ctrl+W")
    assert not user.window.isVisible()


def test_the_usual_window_outlives_its_file(user):
    user.open(SEED)
    press("Ctrl+W")
    assert user.window.isVisible()


def test_its_keys_scroll_the_half_of_a_split_view_that_has_the_cursor(user, belvu):
    belvu()
    press("Shift+F6", "F6")
    first, second = (half.frame.first for half in user.pane.halves)
    press(".")
    assert [half.frame.first for half in user.pane.halves] == [first, second + 1]
