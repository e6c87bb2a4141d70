"""What holds for all actions."""

import re
import sys
from collections import Counter

from PySide6.QtGui import QKeySequence

from alnwright.files.recovery.reading import restore
from alnwright.gui.actions.action import Menu, plain_title
from alnwright.gui.actions.table import MENUS
from alnwright.gui.app.user_files import user_folder
from alnwright.gui.storage.leftovers import recovery_folder
from alnwright.gui.window.crashes import CrashReporter

from driving import choose, type_text
from support import FAMILY, dumps

ACTIONS = {action for menu in MENUS for action in menu.actions()}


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


def test_an_unexpected_error_is_shown_and_logged_and_the_work_is_kept(user, monkeypatch):
    window = user.open(FAMILY)
    user.click("SS_cons", 1)
    type_text("T")
    monkeypatch.setattr(sys, "excepthook", CrashReporter(window).report)
    monkeypatch.setattr(user.document, "apply", lambda *arguments: 1 / 0)
    with user.answering(choose("OK", "ZeroDivisionError")):
        type_text("E")
        user.qtbot.wait(100)
    assert "ZeroDivisionError" in (user_folder() / "errors.log").read_text()
    assert "THHHHC" in user.text
    (copy,) = recovery_folder().glob("*.unsaved")
    assert dumps(restore(copy).file) == user.text
