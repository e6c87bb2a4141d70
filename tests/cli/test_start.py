"""`alnwright FILE` and the text commands, each time in a new process, since what is loaded is the point."""

import json
import subprocess
import sys

import pytest

from support import FAMILY, PIR_PAIR, written

WINDOW = """
import json, sys
from alnwright.__main__ import main
from alnwright.gui.window import launch

def report():
    (window,) = launch.MainWindow.shown
    menus = [each.text() for each in window.menuBar().actions()]
    print(json.dumps({"modules": list(sys.modules), "menus": menus, "tabs": window.workspace.count()}))

launch.wait_for_window = report
main()
"""
TEXT_COMMAND = """
import atexit, sys
from alnwright.__main__ import main
atexit.register(lambda: print(*sys.modules, file=sys.stderr))
main()
"""
HEAVY = ("pyqtgraph", "scipy", "biotite", "pyhmmer", "RNA", "gemmi")


def test_a_window_has_its_menus_and_none_of_the_heavy_libraries(tmp_path):
    paths = written(tmp_path, "SEED", FAMILY), written(tmp_path, "pair.ali", PIR_PAIR)
    seen = json.loads(subprocess.run([sys.executable, "-c", WINDOW, *paths], capture_output=True, check=True).stdout)
    assert (seen["menus"][:2], seen["tabs"]) == (["&File", "&Edit"], 2)
    assert [name for name in HEAVY if name in seen["modules"]] == []


@pytest.mark.parametrize("words", [["info"], ["check"], ["filter", "--drop-partial", "-"], ["convert", "-"]])
def test_text_commands_load_no_qt(tmp_path, words):
    command = [sys.executable, "-c", TEXT_COMMAND, words[0], written(tmp_path, "SEED", FAMILY), *words[1:]]
    modules = subprocess.run(command, capture_output=True, text=True, check=True).stderr.split()
    assert "alnwright.cli.main" in modules
    assert [name for name in ("PySide6", *HEAVY) if name in modules] == []


def test_a_file_that_is_no_alignment_is_refused_as_by_the_view_command(tmp_path):
    path = written(tmp_path, "letter.txt", "Dear reader, this is prose.\n")
    alone, as_command = (
        subprocess.run([sys.executable, "-m", "alnwright", *words, path], capture_output=True, text=True)
        for words in ([], ["view"])
    )
    assert (alone.returncode, alone.stderr) == (as_command.returncode, as_command.stderr)
    assert alone.returncode == 1
    assert alone.stderr.startswith(f"{path}:1: error: ")
