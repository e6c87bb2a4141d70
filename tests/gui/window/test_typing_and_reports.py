"""Fields take what is typed, keys do what they seem to, and the status line says what was done."""

import subprocess
import sys
from pathlib import Path

import pytest
from PySide6.QtWidgets import QAbstractSpinBox, QApplication, QLineEdit

from alnwright.base.resources import EXAMPLES
from alnwright.gui.actions.action import every_action
from alnwright.gui.actions.table import MENUS
from alnwright.gui.widgets.form_dialog import FormDialog

from driving import SHIFT, click_button, press, type_text
from support import FAMILY, rows, stockholm

ALIKE = stockholm("c ACDEFGHIKL", "b ACDEFGHWWW", "a ACDEFGHIKV")


@pytest.mark.parametrize(("typed", "left"), [("60", "c"), ("69,5", "c"), ("70.01", "cb"), ("95", "cba")])
def test_a_cutoff_typed_at_once_is_the_one_used(user, typed, left):
    user.open(ALIKE)
    press("Ctrl+R")
    type_text(typed)
    press("Return")
    assert user.shown == list(left)


@pytest.mark.parametrize("typed", ["150", "x", "1,000"])
def test_a_cutoff_that_cannot_be_is_refused_by_key_and_by_mouse(user, typed):
    user.open(ALIKE)
    press("Ctrl+R")
    type_text(typed)
    press("Return", "Tab")
    user.qtbot.wait(100)
    click_button(user.tool, "Remove")
    assert (user.text, user.tool.summary.text()) == (ALIKE, "Type a number from 0 to 100.")


def test_the_filter_goes_by_the_order_on_screen_even_if_sorted_meanwhile(user):
    user.open(ALIKE)
    press("Ctrl+R")
    user.qtbot.waitUntil(lambda: user.tool.verdict is not None)
    user.menu("Curate", "Sort", "By Name")
    user.tool.setFocus()
    press("Return")
    assert (user.shown, user.alignment.names) == (["a", "b"], ["b", "a"])


@pytest.mark.parametrize("example", EXAMPLES[:2], ids=["protein", "RNA"])
def test_typing_replaces_the_value_of_every_field_that_opens_with_the_focus(user, example):
    window, texts = user.open(Path(example.path).read_bytes()), {}
    select_block(user)
    user.menu("Motifs", "Make Motif")

    def try_focused(name):
        field = QApplication.focusWidget()
        if isinstance(field, QAbstractSpinBox | QLineEdit):
            type_text("2")
            texts[name] = field.text().split()[0]

    def try_dialog(dialog):
        try_focused(action.id)
        dialog.reject()

    wanted = ("curate.", "annotate.derive.RF", "edit.rename", "select.go_to", "pairs.helix", "motifs.", "fold.columns")
    with_dialogs = ("RF", "rename", "go_to", "helix", "options", "select_evalue", "fold.columns")
    for action in [
        each for menu in MENUS for _, each in every_action(menu, window.context) if each.id.startswith(wanted)
    ]:
        select_block(user)
        if not action.applies(window.context):
            continue
        if action.id.endswith(with_dialogs):
            with user.answering(try_dialog):
                window.menus.run(action.run)
        elif action.id.endswith(("redundant", "gappy_rows", "outliers", "reduce", "gappy_columns", "conservation")):
            window.menus.run(action.run)
            try_focused(action.id)
            press("Escape")
    assert len(texts) >= 11
    assert {name: text for name, text in texts.items() if text != "2"} == {}


def select_block(user):
    user.pane.grid.move_to(0, 3)
    user.pane.grid.move_to(2, 25, extend=True)


def test_a_dialog_does_not_take_another_number_than_the_one_typed(user):
    user.open(FAMILY)

    def mistype(dialog: FormDialog):
        type_text("150")
        press("Return", "Tab")
        dialog.confirm.click()
        assert dialog.message.text() == "Type a number from 0 to 100."
        dialog.reject()

    with user.answering(mistype):
        user.menu("Annotate", "Derive", "RF")
    assert user.text == FAMILY


@pytest.mark.parametrize("key", ["Del", "Backspace"])
def test_del_on_names_deletes_their_rows_or_tracks(user, key):
    user.open(FAMILY)
    user.click_name("alpha/11-22")
    user.click_name("beta/30-16", SHIFT)
    press(key)
    assert user.shown == ["gamma/1-11"]
    assert user.status.startswith("Delete 2 Sequences: 2 sequences removed, 4 columns removed, 1 track removed")
    user.click_name("SS_cons")
    press(key)
    assert "#=GC" not in user.text


def test_del_on_cells_from_end_to_end_deletes_only_gaps(user):
    user.open(stockholm("a A-C-", "b ACDE"))
    user.drag(("a", 1), ("a", 4))
    press("Del")
    assert (rows(user.alignment), user.status) == (["AC--", "ACDE"], "Delete Gap: 1 sequence changed")


def test_each_edit_says_what_it_did(user):
    user.open(stockholm("a AC-D", "b ACWD", "#=GC RF xx.x"))
    user.click("b", 3)
    said = []
    for key in ("Space", "Ctrl+I", "Alt+Up", "Ctrl+Z", "Ctrl+Y", "Ctrl+Shift+D", "Ctrl+Shift+D"):
        press(key)
        said.append(user.status)
    assert said == [
        "Insert Gap: 1 sequence changed, 1 column added",
        "Insert Columns: 1 column added",
        "Move Sequences: 2 sequences in a new place",
        "Undone: Move Sequences",
        "Redone: Move Sequences",
        "Remove Empty Columns: 2 columns removed",
        "Remove Empty Columns: nothing changed",
    ]


def test_a_trim_gives_bare_names_their_true_range(user):
    user.open("prot1  MSTNAKVL\nprot2  --TNAK--\n", "SEED")
    user.drag(("prot1", 3), ("prot1", 6))
    user.menu("Edit", "Columns", "Trim to Selection")
    assert user.alignment.names == ["prot1/3-6", "prot2"]
    assert "prot1/3-6" in user.tab.banner.label.text()


@pytest.mark.parametrize("pattern", ["(X+)+WW", "(X|XX)+WW[^A]", "(X*)*(X*)*\\1\\2WW", "((X{999}){999}){999}", "(?R)"])
def test_no_pattern_hangs_the_window(user, pattern):
    window = user.open(stockholm(*(f"s{number} {'ACDEFGHIKL' * 30}" for number in range(40))))
    press("Ctrl+F")
    type_text(pattern)
    window.grab()
    press("Return")
    assert user.status.startswith(("This pattern takes too long", "No match"))


def test_view_leaves_the_host_program_as_it_was():
    script = """
import signal, sys, alnwright
def settings():
    return sys.getswitchinterval(), sys.excepthook, signal.getsignal(signal.SIGTERM), signal.getsignal(signal.SIGINT)
before = settings()
alnwright.view()
assert settings() == before
"""
    subprocess.run([sys.executable, "-c", script], check=True)
