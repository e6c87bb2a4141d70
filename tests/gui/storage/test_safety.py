"""Other programs, full disks and read-only folders, each for real."""

import os
import tempfile
from contextlib import contextmanager
from pathlib import Path

import pytest

from alnwright.model.edit.rows import rename_row

from driving import choose, click_button, enter, pick_file, press, type_text
from support import FAMILY, PIR_PAIR, written

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX limits and permissions")


def edit(user):
    user.click("SS_cons", 1)
    type_text("X")


def notice(user):
    user.qtbot.waitUntil(user.tab.notice.isVisible, timeout=20_000)
    return user.tab.notice


def test_after_keep_mine_quitting_asks_even_if_the_edit_was_saved_before(user):
    window = user.open(FAMILY)
    edit(user)
    press("Ctrl+S")
    user.path.write_text(FAMILY)
    click_button(notice(user), "Keep Mine")
    with user.answering(choose("Save", "Save the changes"), choose("Overwrite")):
        window.close()
    assert "XHHHHC" in user.path.read_text()


def test_a_reload_that_fails_or_is_cancelled_leaves_the_choice_open(user):
    user.open(FAMILY)
    user.path.write_text("")
    with user.answering(choose("OK", "could not be opened")):
        click_button(notice(user), "Reload")
    click_button(user.tab.notice, "Keep Mine")
    assert (user.text, user.window.isWindowModified()) == (FAMILY, True)


@pytest.mark.parametrize("is_replaced", [False, True])
def test_a_change_that_keeps_the_size_and_the_time_is_not_overwritten_unasked(user, is_replaced):
    user.open(FAMILY)
    edit(user)
    status, theirs = user.path.stat(), FAMILY.replace("toy", "TOY")
    changed = written(user.folder, "new" if is_replaced else user.path.name, theirs)
    os.utime(changed, ns=(status.st_atime_ns, status.st_mtime_ns))
    changed.replace(user.path)
    with user.answering(choose("Cancel", "changed on disk")):
        press("Ctrl+S")
    assert user.path.read_text() == theirs
    assert "another program" in notice(user).label.text()


def test_a_change_made_while_the_losses_are_shown_is_not_overwritten_unasked(user):
    user.open(PIR_PAIR, "pair.ali")
    with user.answering(enter("SS_cons")):
        press("Ctrl+T")

    def after_a_long_while(box):
        user.path.write_text("C; theirs\n" + PIR_PAIR)
        choose("Save Anyway")(box)

    with user.answering(after_a_long_while, choose("Cancel", "changed on disk")):
        press("Ctrl+S")
    assert user.path.read_text().startswith("C; theirs")


def test_save_anyway_covers_only_what_was_lost_then(user):
    user.open(PIR_PAIR, "pair.ali")
    with user.answering(enter("SS_cons")):
        press("Ctrl+T")
    with user.answering(choose("Save Anyway")):
        press("Ctrl+S")
    user.click("tmpl", 5)
    with user.answering():
        press("Ctrl+.", "Ctrl+S")
    edit(user)
    with user.answering(choose("Cancel", "SS_cons")):
        press("Ctrl+S")
    assert user.window.isWindowModified()


def test_an_export_does_not_replace_the_open_file(user):
    user.open(FAMILY)
    edit(user)

    def confirm(dialog):
        user.qtbot.waitUntil(dialog.confirm.isEnabled)
        dialog.confirm.click()

    def insist(dialog):
        dialog.setOption(dialog.Option.DontConfirmOverwrite)
        pick_file(user.path)(dialog)

    with user.answering(confirm, insist, choose("OK", "the file that is open")):
        press("Ctrl+Shift+X")
    assert user.path.read_text() == FAMILY


def test_a_file_changed_on_disk_is_noticed_and_not_overwritten_unasked(user, qtbot):
    user.open(FAMILY)
    edit(user)
    theirs = FAMILY.replace("toy", "theirs")
    user.path.write_text(theirs)
    with user.answering(choose("Cancel", "changed on disk")):
        press("Ctrl+S")
    assert user.path.read_text() == theirs
    qtbot.waitUntil(user.tab.notice.isVisible, timeout=20_000)
    with user.answering(choose("Reload", "edits will be lost")):
        click_button(user.tab.notice, "Reload")
    assert (user.text, len(user.workspace.all_tabs)) == (theirs, 1)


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


def test_cancel_in_the_question_on_closing_keeps_the_tab(user):
    user.open(FAMILY)
    edit(user)
    with user.answering(choose("Cancel", "Save the changes")):
        press("Ctrl+W")
    assert (user.workspace.count(), user.window.isWindowModified()) == (1, True)


def test_a_file_deleted_while_it_is_open_counts_as_unsaved_work(user):
    user.open(FAMILY)
    user.path.unlink()
    notice(user)
    with user.answering(choose("Save", "Save the changes")):
        press("Ctrl+W")
    assert user.path.read_text() == FAMILY


def test_steps_of_one_series_in_two_alignments_stay_apart(user):
    user.open(FAMILY * 2)
    for index in (0, 1):
        user.document.switch_to(index)
        user.document.apply("Rename", rename_row(user.alignment, 0, "x"), series="typing")
    press("Ctrl+Z")
    assert [each.names[0] for each in user.document.file.alignments] == ["x", "alpha/11-22"]
