"""What was worked out from an earlier state is refreshed, flagged or refused."""

import json

import pytest
from PySide6.QtWidgets import QPushButton

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.base.errors import EditError
from alnwright.files.reading import load
from alnwright.gui.document import background_analysis
from alnwright.gui.document.checks import LiveChecks
from alnwright.gui.tabs.opening import open_path
from alnwright.gui.window.launch import show_window

from driving import choose, click_button, pick_file, press, type_text
from structures import TWO_CHAINS, entry, with_target
from support import FAMILY, PIR_PAIR, run, stockholm, written

TWICE = stockholm("a AAAA", "b CCCC", "b CCCC", "c DDDD")


def fixes(user):
    return [each for each in user.show_page("Problems").table.findChildren(QPushButton) if each.isVisible()]


@pytest.mark.parametrize("page", ["Problems", "Legend"])
def test_a_fix_is_refused_until_the_alignment_has_been_checked_again(user, monkeypatch, page):
    user.open(TWICE)
    document = user.document
    user.show_page(page)
    user.settle()
    (problem,) = document.checks.problems
    with monkeypatch.context() as patch:
        patch.setattr(LiveChecks, "schedule", lambda self: None)
        user.click("a", 1)
        press("Shift+Del")
        assert [each.isEnabled() for each in fixes(user)] == [False]
        with pytest.raises(EditError, match="checked again"):
            document.fix(problem)
    document.checks.use_check_profile(None)
    user.settle()
    with pytest.raises(EditError, match="checked again"):
        document.fix(problem)
    fixes(user)[-1].click()
    assert user.shown == ["b", "c"]


def test_scores_are_flagged_once_the_sequences_change_and_not_after_undo(user):
    window = user.open(FAMILY)
    with user.answering(pick_file(written(user.folder, "scores", "30 alpha/11-22\n5 gamma/1-11\n"))):
        user.menu("Curate", "Load Scores")
    user.click("SS_cons", 1)
    type_text("E")
    user.click("gamma/1-11", 2)
    names = user.name_point("gamma/1-11")[0]
    fresh = names.grab().toImage()
    assert "outdated" not in window.status.shape.text()
    press("Ctrl+.")
    assert "scores outdated" in window.status.shape.text()
    assert names.grab().toImage() != fresh
    press("Ctrl+Z")
    assert "outdated" not in window.status.shape.text()
    assert names.grab().toImage() == fresh


@pytest.mark.parametrize(
    ("text", "name", "target", "options"),
    [
        (PIR_PAIR, "pair.ali", "pair.sto", []),
        (stockholm("a/1-9 AC.D", "b ACWDE").removesuffix("//\n"), "two.sto", "two.ali", ["--profile", "modeller"]),
    ],
)
def test_after_save_as_the_problems_are_those_of_the_new_file(user, text, name, target, options):
    user.open(text, name)
    document = user.document
    with user.answering(pick_file(user.folder / target), choose("Save Anyway")):
        press("Ctrl+Shift+S")
    user.settle()
    expected = json.loads(run("check", user.folder / target, "--json", *options).stdout)
    assert expected
    assert [(each.line, each.cause) for each in document.checks.problems] == [
        (each["line"], each["cause"]) for each in expected
    ]


def test_a_fix_still_works_after_save_as_in_another_format(user):
    user.open(TWICE)
    with user.answering(pick_file(user.folder / "twice.afa")):
        press("Ctrl+Shift+S")
    user.settle()
    fixes(user)[0].click()
    assert user.shown == ["a", "b", "c"]


def test_atom_folders_outlast_a_reload_and_serve_files_opened_later(user):
    (atoms := user.folder / "atoms").mkdir()
    written(atoms, "toy.pdb", TWO_CHAINS)
    text = with_target(entry("1:B:7:B", "STKVLNQ"), "STKVLNQ")
    path = written(user.folder, "model.ali", text)
    window = user.window = show_window([load(path, for_window=True)], atom_folders=[str(atoms)])
    user.windows.append(window)
    path.write_text("C; theirs\n" + text)
    user.qtbot.waitUntil(user.tab.notice.isVisible, timeout=20_000)
    click_button(user.tab.notice, "Reload")
    assert user.text.startswith("C; theirs")
    open_path(user.workspace, str(written(user.folder, "later.ali", text)))
    assert [tab.document.file.atom_files.find("toy") for tab in user.workspace.all_tabs] == [atoms / "toy.pdb"] * 2


def test_counts_begun_before_an_edit_are_not_shown_after_it(user, monkeypatch):
    monkeypatch.setattr(background_analysis, "_QUICK_CELLS", 0)
    user.open(stockholm("a AAAA--", "b CCCC--"))
    document = user.document
    user.settle()
    user.click("a", 4)
    document.view.set_weighted(False)
    document.scene.statistics.column_counts = ColumnCounts.of(document.alignment.sequences)
    counter = document.view._analysis._counter
    counter._poll()
    counter._job.future.result()
    user.window.menus.actions["gaps.shift_right"].trigger()
    user.settle()
    assert (document.scene.column_counts.counts == ColumnCounts.of(document.alignment.sequences).counts).all()


def test_a_check_begun_before_an_edit_is_not_shown_after_it(user, monkeypatch):
    user.open(TWICE)
    document = user.document
    user.settle()
    user.click("a", 1)
    document.checks._start()
    checker, shown = document.checks._worker, []
    checker._poll()
    checker._job.future.result()
    document.checks.changed.connect(lambda: shown.append(document.checks.are_current))
    user.window.menus.actions["sequences.delete"].trigger()
    user.settle()
    assert shown == [True]
