"""What holds for all actions, and a random walk over them."""

import random
import re
import sys
from collections import Counter
from pathlib import Path

import pytest
from PySide6.QtCore import QTimer
from PySide6.QtGui import QGuiApplication, QKeySequence
from PySide6.QtWidgets import QApplication, QFileDialog, QMessageBox, QProgressDialog

from alnwright.bundled import EXAMPLES
from alnwright.gui import recovery
from alnwright.gui.action import Action, Menu, every_action, plain_title
from alnwright.gui.commands.table import MENUS
from alnwright.gui.crashes import CrashReporter
from alnwright.gui.dialogs import FormDialog
from alnwright.gui.key_reference import key_reference
from alnwright.gui.user_files import user_folder

from driving import choose, type_text
from support import FAMILY, ROOT, dump_bytes, shared, stockholm

ACTIONS = {action for menu in MENUS for action in menu.actions()}
LEAVING = ("file.close", "file.quit", "file.example", "file.recent", "file.save")
CORPUS = [
    "stockholm/hmmer_fn3.sto",
    "stockholm/infernal_PK-HAV.sto",
    "stockholm/skbio_multiple_msa.sto",
    "stockholm/skbio_single_tree_with_id.sto",
    "pir/user7yiv_alignment.seg",
]


def test_every_action_has_its_own_id_and_keys_and_a_name_and_tooltip():
    keys = [QKeySequence(key).toString() for action in ACTIONS for key in action.keys]
    assert [each for each, count in Counter([*keys, *(action.id for action in ACTIONS)]).items() if count > 1] == []
    assert all(keys)
    assert [action.id for action in ACTIONS if not (plain_title(action.title) and action.tip)] == []


def menus_within(menu):
    inner = [] if callable(menu.entries) else [entry for entry in menu.entries if isinstance(entry, Menu)]
    return [menu, *(each for entry in inner for each in menus_within(entry))]


def test_no_two_items_of_a_menu_share_a_letter():
    clashes = []
    for menu in menus_within(Menu("Bar", MENUS)):
        titles = [] if callable(menu.entries) else [entry.title for entry in menu.entries if entry]
        letters = {title: found[1].lower() for title in titles if (found := re.search(r"&(\w)", title))}
        clashes += [(menu.title, title) for title, letter in letters.items() if [*letters.values()].count(letter) > 1]
    assert clashes == []


def test_without_a_file_only_what_needs_none_is_enabled(user):
    actions = user.open().menus.actions
    assert {name for name, action in actions.items() if action.isEnabled()} == {
        each.id for each in ACTIONS if not each.needs_file
    }


def test_the_manuals_list_of_keys_is_current():
    """To renew it: python -m alnwright.gui.key_reference > docs/keys.md"""
    assert (ROOT / "docs/keys.md").read_text(encoding="utf-8") == key_reference(MENUS) + "\n"


def test_an_unexpected_error_is_shown_and_logged_and_the_work_is_kept(user, monkeypatch):
    window = user.open(FAMILY)
    user.click("SS_cons", 1)
    type_text("T")
    monkeypatch.setattr(sys, "excepthook", CrashReporter(window).report)
    monkeypatch.setattr(window.document, "apply", lambda *arguments: 1 / 0)
    with user.answering(choose("OK", "ZeroDivisionError")):
        type_text("E")
        user.qtbot.wait(100)
    assert "ZeroDivisionError" in (user_folder() / "errors.log").read_text()
    assert "THHHHC" in user.text
    assert "THHHHC" in next(recovery._folder().glob("*.unsaved")).read_text()


def answer_at_random(generator):
    dialog = QApplication.activeModalWidget()
    if isinstance(dialog, FormDialog) and not dialog.property("tried") and generator.random() < 0.85:
        dialog.setProperty("tried", True)
        dialog.confirm.click()
    elif isinstance(dialog, QMessageBox):
        generator.choice(dialog.buttons()).click()
    elif dialog is not None and not isinstance(dialog, QProgressDialog):
        dialog.reject()


def step(user, generator):
    window, chance = user.window, generator.random()
    views = [view for view in window.pane.views.values() if len(view.table.lines) and len(view.table.columns)]
    if chance < 0.3 and views:
        view = generator.choice([*views, window.pane.grid])
        line, place = generator.randrange(len(view.table.lines) + 1), generator.randrange(len(view.table.columns))
        view.move_to(line, place)
        view.move_to(line + generator.choice([0, 0, 2]), place + generator.choice([0, 3, 12]), extend=True)
    elif chance < 0.38:
        window.bands.active.typed.emit(generator.choice("H<>. -A9x"))
    elif chance < 0.6 and window.controls.tool:
        user.qtbot.waitUntil(lambda: not window.controls.tool.worker.is_busy)
        user.qtbot.wait(60)
        window.controls.tool.confirm.click()
    elif chance < 0.45:
        window.side.setCurrentIndex(generator.randrange(window.side.count()))
    else:
        offered: list[Action] = [action for menu in MENUS for _, action in every_action(menu, window)]
        window.menus.run(
            generator.choice(
                [each for each in offered if not each.id.startswith(LEAVING) and window.menus.applies(each)]
            ).run
        )
    QApplication.processEvents()


def walk(user, monkeypatch, data, seed, n_steps=150, **options):
    """Any exception or Qt warning fails the test by itself."""
    for chooser, nothing in (
        ("getOpenFileName", ("", "")),
        ("getOpenFileNames", ([], "")),
        ("getSaveFileName", ("", "")),
    ):
        monkeypatch.setattr(QFileDialog, chooser, lambda *arguments, nothing=nothing: nothing)
    document, generator, timer = user.open(data, **options).document, random.Random(seed), QTimer(interval=10)
    timer.timeout.connect(lambda: answer_at_random(generator))
    timer.start()
    try:
        for _ in range(n_steps):
            step(user, generator)
            user.assert_painted_as_afresh()
    finally:
        timer.stop()
        QGuiApplication.clipboard().clear()
    user.settle()
    document.history.setIndex(0)
    return dump_bytes(document.file)


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: Path(example.path).name)
def test_undoing_a_random_walk_over_an_example_restores_the_bytes(user, monkeypatch, example):
    data = Path(example.path).read_bytes()
    assert walk(user, monkeypatch, data, 1, hits=example.hits) == data


@pytest.mark.parametrize("name", CORPUS)
def test_undoing_a_random_walk_over_a_real_file_restores_the_bytes(user, monkeypatch, name):
    data = shared(f"corpus/{name}").read_bytes()
    assert walk(user, monkeypatch, data, 2) == data


def test_undoing_a_random_walk_over_an_empty_alignment_restores_the_bytes(user, monkeypatch):
    assert walk(user, monkeypatch, data := stockholm("#=GF ID empty").encode(), 3, 80) == data
