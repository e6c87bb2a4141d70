import re

from alnwright.gui.panels.notes.table import NotesTable

from driving import choose, click_button, pick_file, press, type_text
from support import rows, run, stockholm, written

MICE = ">Mus musculus\nMKVL\n>Mus spretus <b>\nMRVL\n"
A3M = ">a\nMKV\n>b\nMkKV\n"


def as_format(title):
    def answer(dialog):
        box = dialog.focusWidget()
        press("Home", *["Down"] * box.findText(title))
        assert box.currentText() == title
        click_button(dialog, "Open")

    return answer


def open_as(user, path, *answers):
    with user.answering(pick_file(path), *answers):
        user.menu("File", "Open As")
    user.settle()


def test_a_format_that_is_named_outlasts_a_reload(user):
    user.open()
    open_as(user, path := written(user.folder, "x.txt", ">a\nMKV\n>b\nMKV\n"), as_format("A3M"))
    assert user.document.format.name == "a3m"
    path.write_text(">a\nMKV\n>b\nMRV\n")
    user.qtbot.waitUntil(user.tab.notice.isVisible)
    click_button(user.tab.notice, "Reload")
    assert (user.document.format.name, rows(user.alignment)) == ("a3m", ["MKV", "MRV"])


def test_a_file_that_is_open_is_read_again_in_its_tab_and_edits_are_asked_about(user):
    user.open(A3M, "x.a3m")
    user.click("a", 1)
    press("Space")
    open_as(user, user.path, as_format("Aligned FASTA"), choose("Cancel", "Reload"))
    assert (user.document.format.name, user.document.is_modified) == ("a3m", True)
    open_as(user, user.path, as_format("Aligned FASTA"), choose("Reload"))
    assert (user.document.format.name, user.window.workspace.count()) == ("afa", 1)


def test_the_export_takes_its_match_columns_from_the_first_row(user):
    def answer(dialog):
        assert not dialog.match_columns.isVisible()
        press("Home", *["Down"] * dialog.format.findText("A3M"))
        dialog.match_columns.setFocus()
        press("Down")
        user.qtbot.waitUntil(dialog.confirm.isEnabled)
        click_button(dialog, "Export")

    user.open(stockholm("a M-KV", "b MWK-"))
    with user.answering(answer, pick_file(target := user.folder / "out.a3m")):
        press("Ctrl+Shift+X")
    assert target.read_text() == ">a\nMKV\n>b\nMwK-\n"


def test_descriptions_widen_the_names_and_go_into_figures_as_text(user):
    user.open(MICE, "mice.fa")
    before = user.tab.pane.frame.names_width
    user.menu("View", "Show Descriptions")
    assert user.tab.pane.frame.names_width > before
    user.assert_painted_as_afresh()
    figure = run("render", user.path, "-", "--to", "svg", "--descriptions").stdout
    assert re.findall(r">(musculus|spretus &lt;b&gt;)<", figure) == ["musculus", "spretus &lt;b&gt;"]
    assert "musculus" not in run("render", user.path, "-", "--to", "svg").stdout


def test_a_trim_leaves_the_names_of_phylip_alone(user):
    user.open("2 4\nHomo      ACGT\nPan       ACGA\n", "x.phy")
    user.click("Homo", 1)
    press("Ctrl+D")
    assert user.text == "2 3\nHomo      CGT\nPan       CGA\n"


def test_a_stray_byte_outlasts_an_edit_of_its_description(user):
    data = ">a Müller Größe ".encode() + b"caf\xe9\nMKV\n>b\nMRV\n"
    user.open(data, "x.fa")
    user.click("a", 1)
    table = user.show_page("Sequence").findChild(NotesTable).view
    user.click_item(table, 0, 1, double=True)
    press("End")
    type_text(" more")
    press("Return", "Ctrl+S")
    assert user.path.read_bytes() == data.replace(b"\xe9", b"\xe9 more")
