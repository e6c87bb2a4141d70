from unittest.mock import patch

from defusedxml import ElementTree
from PySide6.QtGui import QGuiApplication
from PySide6.QtPrintSupport import QPrintPreviewWidget
from PySide6.QtWidgets import QFileDialog

from driving import click_button, pick_file, press, type_text
from support import FAMILY


def test_the_preview_follows_the_options_and_the_selection_is_exported(user):
    def choose(dialog):
        user.qtbot.waitUntil(lambda: dialog.message.text() == "1 page.")
        before = dialog.picture.pixmap().height()
        type_text("S")
        dialog.scope.setFocus()
        press("Down")
        click_button(dialog, "Legend")
        user.qtbot.waitUntil(lambda: dialog.picture.pixmap().height() < before)
        click_button(dialog, "Export")

    user.open(FAMILY)
    user.drag(("beta/30-16", 2), ("gamma/1-11", 5))
    with user.answering(choose, pick_file(user.folder / "part.svg")):
        press("Ctrl+Shift+F")
    texts = ["".join(each.itertext()) for each in ElementTree.parse(user.folder / "part.svg").findall(".//{*}text")]
    assert ("RVLA" in texts, "alpha" in texts) == (True, False)


def test_the_selection_is_copied_as_an_image(user):
    user.open(FAMILY)
    user.drag(("beta/30-16", 2), ("gamma/1-11", 5))
    user.menu("Edit", "Copy as Image")
    assert QGuiApplication.clipboard().image().height() > 100
    QGuiApplication.clipboard().clear()


def test_printing_shows_a_preview(user):
    def look(preview):
        user.qtbot.waitUntil(lambda: preview.findChild(QPrintPreviewWidget).pageCount() == 1)
        preview.reject()

    user.open(FAMILY)
    with user.answering(lambda dialog: click_button(dialog, "Preview"), look):
        press("Ctrl+P")


def test_the_tree_is_exported(user):
    user.open(FAMILY)
    press("F7")
    with user.answering(pick_file(user.folder / "tree.svg")):
        user.menu("Curate", "Tree", "Export Figure")
    assert "gamma/1-11" in (user.folder / "tree.svg").read_text()


def test_the_histogram_is_exported(user):
    def export(dialog):
        with patch.object(QFileDialog, "getSaveFileName", return_value=(str(user.folder / "identity.svg"), "")):
            click_button(dialog, "Export")
        dialog.accept()

    user.open(FAMILY)
    with user.answering(export):
        user.menu("Curate", "Identity Histogram")
    assert "Identity (%)" in (user.folder / "identity.svg").read_text()
