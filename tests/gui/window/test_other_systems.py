"""The rules of macOS and Windows, simulated, and what keyboards and screen readers need anywhere."""

import io
import os
import runpy
import socket
import sys
from pathlib import Path
from types import SimpleNamespace

import psutil
import pytest
from PySide6.QtCore import QEvent, Qt, QUrl
from PySide6.QtGui import QFileOpenEvent, QInputMethodEvent, QKeyEvent
from PySide6.QtWidgets import QApplication

from alnwright.analysis.structures.coordinates import read_coordinates
from alnwright.analysis.structures.templates import add_template
from alnwright.base import extras, system
from alnwright.base.errors import DesktopError
from alnwright.cli.main import prepare_streams
from alnwright.cli.progress import progress_bar
from alnwright.files.catalogued import CataloguedFile
from alnwright.files.reading import load
from alnwright.files.writing import write
from alnwright.gui.actions.key_reference import key_reference
from alnwright.gui.app import preflight
from alnwright.gui.window import status
from alnwright.gui.window.file_events import FileEvents
from alnwright.model.edit.notes import set_note
from alnwright.model.edit.primitives import perform
from alnwright.model.line_matrix import WHOLE

from driving import pick_file, press
from structures import HELIX_RECORD, TWO_CHAINS, entry, with_target
from support import FAMILY, ROOT, dumps, run, stockholm, written

RNA = stockholm("a GGGAAACCC", "#=GC SS_cons .........")


@pytest.fixture
def macos(monkeypatch):
    monkeypatch.setattr(system, "NAME", "darwin")


@pytest.fixture
def windows(monkeypatch):
    monkeypatch.setattr(system, "NAME", "win32")


def send_key(key, modifiers, text=""):
    QApplication.sendEvent(QApplication.focusWidget(), QKeyEvent(QEvent.Type.KeyPress, key, modifiers, text))


@pytest.mark.parametrize("is_wrapped", [False, True])
def test_a_dead_key_reaches_the_grid(user, is_wrapped):
    user.open(RNA)
    user.click("a", 1)
    assert QApplication.focusWidget().testAttribute(Qt.WidgetAttribute.WA_InputMethodEnabled)
    user.click("SS_cons", 4)
    if is_wrapped:
        press("Ctrl+Shift+W")
    event = QInputMethodEvent()
    event.setCommitString("~")
    QApplication.sendEvent(QApplication.focusWidget(), event)
    assert "...~....." in user.text


def test_the_cursors_cell_is_announced(user, monkeypatch):
    said = []
    reader = SimpleNamespace(isActive=lambda: True, updateAccessibility=lambda event: said.append(event.message()))
    monkeypatch.setattr(status, "QAccessible", reader)
    user.open(RNA)
    user.click("a", 3)
    press("Right")
    assert said[-1].split()[:4] == ["a", ",", "column", "4"]


@pytest.mark.skipif(sys.platform != "linux", reason="Wayland is Linux's")
def test_a_stale_wayland_display_gets_a_message(monkeypatch, tmp_path_factory):
    folder = tmp_path_factory.mktemp("w")
    for name in ("QT_QPA_PLATFORM", "DISPLAY"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("XDG_RUNTIME_DIR", str(folder))
    monkeypatch.setenv("WAYLAND_DISPLAY", "w0")
    with socket.socket(socket.AF_UNIX) as display:
        display.bind(str(folder / "w0"))
        display.listen()
        assert preflight.has_display()
    with pytest.raises(DesktopError, match="WAYLAND_DISPLAY"):
        preflight.require_qt(on_screen=True)


def test_without_biotite_only_its_own_features_are_missed(user, monkeypatch):
    monkeypatch.setattr(extras.Extra, "is_installed", property(lambda extra: extra.module != "biotite"))
    monkeypatch.setitem(sys.modules, "biotite", None)
    for name in [name for name in sys.modules if name.startswith("biotite.")]:
        monkeypatch.setitem(sys.modules, name, None)
    written(user.folder, "toy.pdb", HELIX_RECORD + TWO_CHAINS)
    user.open(with_target(entry("-1:A:13:A", "MKVLAGWDEKRY"), "MKVLAGWD-KRY"), "model.ali")
    user.settle()
    assert [each.code for each in user.document.checks.problems] == ["broken-element"]
    press("Ctrl+Alt+G", "Escape")
    user.menu("Templates", "Store")
    assert "pip install biotite" in user.status
    wrong = written(user.folder, "wrong.ali", with_target(entry("-1:A:13:A", "MKVLWGWDEKRY"), "MKVLAGWD-KRY"))
    said = run("check", "--profile", "modeller", wrong).stdout
    assert "differs from its structure. To see where: pip install biotite" in said
    old, new = (written(user.folder, name, stockholm(row)) for name, row in (("1", "a MKVL-AGW"), ("2", "a MRV-LAW-")))
    assert run("diff", old, new).exit_code == 1


def test_each_system_and_python_is_asked_for_its_own_dependencies():
    without_wheels = runpy.run_path(str(ROOT / "packaging/try_install.py"))["without_wheels"]

    def needs(requirement, system, python):
        table = {"click": ['colorama; platform_system == "Windows"'], "biotite": ["biotraj"]}
        return None if requirement in ("colorama", "biotraj") else table.get(requirement.partition(">")[0], [])

    assert set(without_wheels("Windows", "3.13", needs)) == {"colorama", "biotraj"}
    assert set(without_wheels("Darwin", "3.14", needs)) == set()


def test_on_windows_qt_is_shown_the_fonts(windows, monkeypatch):
    monkeypatch.setattr(os, "environ", {"SYSTEMROOT": "D:/Win"})
    preflight.offer_system_fonts()
    assert Path(os.environ["QT_QPA_FONTDIR"]) == Path("D:/Win/Fonts")


def test_on_windows_a_catalogued_file_is_closed_before_it_is_replaced(windows, monkeypatch, tmp_path):
    path = written(tmp_path, "many.sto", FAMILY * 3)
    replace = os.replace

    def replace_unless_open(source, target):
        if str(path) in [each.path for each in psutil.Process().open_files()]:
            raise PermissionError(13, "The file is being used")
        replace(source, target)

    monkeypatch.setattr(os, "replace", replace_unless_open)
    file = CataloguedFile(str(path), lambda share: None)
    alignment = file.record(1).alignment
    perform(alignment, set_note(alignment, WHOLE, 0, "ID", "edited"))
    write(file, str(path))
    assert (path.read_text().count("edited"), path.read_text().count("//")) == (1, 3)


@pytest.mark.skipif(sys.platform == "win32", reason="a folder stands in for the drive")
def test_a_template_on_the_same_drive_is_named_by_a_relative_path(tmp_path):
    for name in ("models", "structures"):
        (tmp_path / "C:" / name).mkdir(parents=True)
    file = load(written(tmp_path / "C:/models", "model.ali", with_target("", "STKVLNQ")))
    coordinates = read_coordinates(str(written(tmp_path / "C:/structures", "toy.pdb", TWO_CHAINS)))
    perform(file.alignments[0], add_template(file.alignments[0], coordinates, ["B"], file.atom_files))
    assert "structure:../structures/toy.pdb:1:B:7:B" in dumps(file)
    assert file.atom_files.match(file.alignments[0], 0).is_exact


def test_on_windows_redirected_output_is_utf_8_and_no_console_is_needed(windows, monkeypatch):
    monkeypatch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="cp1252"))
    monkeypatch.setattr(sys, "stderr", None)
    with progress_bar("Reading") as progress:
        progress(0.5)
    prepare_streams()
    with sys.stderr:
        print("unseen", file=sys.stderr)
    print("8 Å", end="", flush=True)
    assert sys.stdout.buffer.getvalue() == "8 Å".encode()


def test_on_macos_option_types_brackets(macos, user):
    user.open(RNA)
    user.click("SS_cons", 1)
    send_key(Qt.Key.Key_5, Qt.KeyboardModifier.AltModifier, "[")
    send_key(Qt.Key.Key_6, Qt.KeyboardModifier.MetaModifier, "6")
    assert "SS_cons [........" in user.text


def test_on_macos_grid_actions_are_off_while_a_panel_has_the_focus(macos, user):
    user.open(FAMILY)
    QApplication.clipboard().setText("HH")
    user.click("SS_cons", 1)
    paste = user.window.menus.actions["edit.paste"]
    assert paste.isEnabled()
    user.show_page("Notes").table.view.setFocus()
    paste.trigger()  # As the native menu does, whatever the shortcut's context.
    assert (paste.isEnabled(), user.text) == (False, FAMILY)
    user.tab.setFocus()
    assert paste.isEnabled()


def test_on_macos_the_systems_keys_are_left_to_it_and_help_shows_native_ones(macos, user):
    user.open(RNA)
    keys = [key.toString() for action in user.window.menus.actions.values() for key in action.shortcuts()]
    assert len(keys) == len(set(keys))
    assert not {"Ctrl+H", "Ctrl+Alt+H", "Ctrl+M", "Ctrl+Space", "Ctrl+,"} & set(keys)
    reference = key_reference(user.window.context.menus)
    assert ("`⌘⇧S` | Save As" in reference, "`⌃H`" in reference, "Ctrl+" in reference) == (True, True, False)


def test_on_macos_arrows_go_on_into_the_next_block(user):
    user.open(stockholm(f"a {'MKVL' * 200}"))
    user.click("a", 1)
    press("Ctrl+Shift+W")
    send_key(Qt.Key.Key_Down, Qt.KeyboardModifier.KeypadModifier)
    assert user.navigator.location.column == user.pane.wrapped.block_width


def test_on_macos_a_file_is_opened_by_an_event(user):
    user.open(RNA)
    application = QApplication.instance()
    events = FileEvents(application)
    try:
        path = written(user.folder, "clicked.sto", FAMILY)
        QApplication.sendEvent(application, QFileOpenEvent(QUrl.fromLocalFile(str(path))))
        user.qtbot.waitUntil(lambda: user.document.name == "clicked.sto")
    finally:
        application.removeEventFilter(events)
        events.deleteLater()


@pytest.mark.parametrize(("platform", "consoles"), [("linux", [True]), ("win32", [True, False]), ("darwin", [False])])
def test_the_bundle_recipe_makes_each_systems_launchers(monkeypatch, platform, consoles):
    hooks = SimpleNamespace(collect_data_files=lambda name: [], collect_submodules=lambda *_: [], copy_metadata=list)
    monkeypatch.setitem(sys.modules, "PyInstaller.utils.hooks", hooks)
    made, bundles = [], []
    tools = {
        "SPECPATH": str(ROOT / "packaging"),
        "Analysis": lambda *_, **options: SimpleNamespace(pure=[], scripts=[], binaries=[], datas=[]),
        "PYZ": list,
        "EXE": lambda *_, **options: made.append(options["console"]),
        "COLLECT": lambda *_, **options: None,
        "BUNDLE": lambda *_, **options: bundles.append(options["info_plist"]),
    }
    with monkeypatch.context() as patch:
        patch.setattr(sys, "platform", platform)
        exec((ROOT / "packaging/alnwright.spec").read_text(), tools)
    endings = [ending for each in bundles for ending in each["CFBundleDocumentTypes"][0]["CFBundleTypeExtensions"]]
    assert (made, {"sto", "ali"} <= set(endings)) == (consoles, platform == "darwin")


@pytest.mark.skipif(sys.platform == "win32", reason="a folder stands in for the drive")
def test_a_template_on_another_drive_brings_its_folder_along(user):
    (drive := user.folder / "D:").mkdir()
    path = written(drive, "toy.pdb", TWO_CHAINS)
    user.open(with_target("", "STKVLNQ"), "model.ali")
    with user.answering(pick_file(path), lambda dialog: press("Return")):
        user.menu("Templates", "Add Template")
    document = user.window.workspace.tab.document
    assert "structure:toy:" in user.text
    assert document.preferences.atom_folders == [str(drive)]
    assert document.file.atom_files.match(document.alignment, 0).is_exact
