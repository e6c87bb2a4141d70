import subprocess

from PySide6.QtCore import Qt

from driving import click_button, pick_file, press
from support import program, stockholm, written

OLD = stockholm(
    "#=GF DE A family",
    "a/1-11 MKVLAG-WDEKR",
    "b/1-11 MRV-SGEWEEKK",
    "c/1-11 MRV-SGEWEEKK",
    "d/1-10 MKILA--WDQKR",
)


def listed(user):
    user.settle()
    table = user.side.changes.table.table
    return [table.index(row, 1).data() for row in range(table.rowCount())]


def shift_a_residue(user):
    user.click("d/1-10", 5)
    press("Alt+Right")


def test_the_review_tells_the_story_and_follows_further_edits(user):
    user.open(OLD)
    shift_a_residue(user)
    press("F5")
    assert listed(user) == ["A moved 1 right, to column 6"]
    assert user.side.currentWidget() is user.side.changes and user.side.changes.isVisible()
    user.click("c/1-11", 1)
    user.window.menus.actions["sequences.delete"].trigger()
    assert listed(user) == ["removed", "A moved 1 right, to column 6"]
    assert "1 row removed, 1 residue moved in 1 row" in user.side.changes.heading.text()
    press("Ctrl+S")
    assert listed(user) == []


def test_keys_step_through_the_changes_and_revert_one_alone(user):
    user.open(OLD)
    shift_a_residue(user)
    user.click("a/1-11", 6)
    press("Alt+Right")
    both = user.text
    press("F5")
    user.settle()
    press("F12", "F12")
    assert user.status == "Change 2 of 2: d/1-10: A moved 1 right, to column 6"
    assert (user.navigator.row, user.navigator.location.column) == (3, 5)
    press("Ctrl+Alt+Z")
    assert user.text == OLD.replace("AG-W", "A-GW")
    press("Ctrl+Alt+Z")
    assert listed(user) == ["G moved 1 right, to column 7"]
    press("Ctrl+Z")
    assert user.text == both


def test_changes_are_marked_and_the_old_row_is_shown_on_request(user):
    user.open(OLD)
    shift_a_residue(user)
    user.click("a/1-11", 1)
    grid = user.tab.pane.grid
    before = grid.viewport().grab().toImage()
    press("F5")
    user.settle()
    after = grid.viewport().grab().toImage()
    boxes = {line: grid.visualRect(grid.table.index(line, 5)) for line in range(4)}
    assert [line for line, box in boxes.items() if before.copy(box) != after.copy(box)] == [3]
    assert "moved 1 right" in grid.table.index(3, 5).data(Qt.ItemDataRole.ToolTipRole)
    user.menu("File", "Review", "Show Old")
    assert "".join(grid.table.index(4, column).data() for column in range(12)) == "MKILA--WDQKR"
    press("Shift+F5")
    assert (len(user.shown), user.document.scene.review) == (4, None)


def test_any_file_in_any_format_can_be_the_old_version(user):
    user.open(stockholm("a MKVL", "b MRV-"))
    with user.answering(pick_file(written(user.folder, "old.fa", ">a\nMKVL\n>z\nMRV-\n"))):
        user.menu("File", "Review", "Since Another")
    assert listed(user) == ["renamed b"]


def test_the_last_commit_is_compared_with_its_desc(user):
    def git(*arguments):
        identity = ["-c", "user.name=A", "-c", "user.email=a@example.org"]
        subprocess.run([program("git"), "-C", user.folder, *identity, *arguments], check=True, capture_output=True)

    written(user.folder, "DESC", "ID   x\nDE   A domain\n")
    user.open("a/1-4 MKVL\nb/1-4 MRVL\n", "SEED")
    git("init")
    user.menu("File", "Review", "Since the Last")
    user.settle()
    assert "git has no last commit of SEED" in user.side.changes.heading.text()
    written(user.folder, "DESC", "ID   x\nDE   A repeat\n")
    git("add", "SEED", "DESC")
    git("commit", "-m", "first")
    user.menu("File", "Review", "Since the Last")
    assert listed(user) == ["DESC DE “A repeat” to “A domain”"]


def test_the_prompt_for_unsaved_work_offers_the_review(user):
    user.open(OLD)
    shift_a_residue(user)
    with user.answering(lambda box: click_button(box, "Review Changes")):
        press("Ctrl+W")
    assert (listed(user), user.document.is_modified) == (["A moved 1 right, to column 6"], True)


def test_a_file_changed_on_disk_can_be_reviewed_before_choosing(user):
    user.open(OLD, "family.sto")
    written(user.folder, "family.sto", OLD.replace("A family", "A clan of its own"))
    user.qtbot.waitUntil(user.tab.notice.isVisible)
    click_button(user.tab.notice, "Review")
    assert (listed(user), user.tab.notice.isVisible()) == (["DE “A clan of its own” to “A family”"], True)


def test_the_prompt_leads_to_the_alignment_that_was_edited(user):
    user.open(OLD.replace("DE A", "ID one\n#=GF DE A") + OLD.replace("DE A", "ID two\n#=GF DE A"))
    shift_a_residue(user)
    press("Alt+PgDown", "F5")
    assert (listed(user), "also edited alignment 1" in user.side.changes.heading.text()) == ([], True)
    with user.answering(lambda box: click_button(box, "Review Changes")):
        press("Ctrl+W")
    assert listed(user) == ["A moved 1 right, to column 6"]


def test_all_moves_are_reverted_at_once(user):
    user.open(OLD)
    shift_a_residue(user)
    user.click("a/1-11", 6)
    press("Alt+Right", "F5")
    user.settle()
    user.side.changes.kinds.setFocus()
    press("Down")
    click_button(user.side.changes, "Revert All Listed")
    assert user.text == OLD
