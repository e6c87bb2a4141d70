"""`alnwright FILE`, each time in a new process, since what is loaded when is the point."""

import json
import subprocess
import sys

from support import FAMILY, PIR_PAIR, written

WATCH = """
import json, sys
from alnwright.__main__ import main
from alnwright.gui.window import launch

def look():
    from PySide6.QtCore import QPoint
    from PySide6.QtWidgets import QApplication
    (window,) = [each for each in QApplication.topLevelWidgets() if hasattr(each, "pane")]
    view = window.pane.grid.viewport()
    return window, [view.mapTo(window, QPoint()).toTuple(), view.size().toTuple(), window.pane.size().toTuple()]

def before_the_controls(event, given):
    if event == "import" and given[0] == "alnwright.gui.window.controls":
        window, place = look()
        seen.update(modules=list(sys.modules), first=place, painted=not window.pane.grid.canvas._pixmap.isNull())

def at_the_end():
    from PySide6.QtWidgets import QApplication
    QApplication.processEvents()
    window, place = look()
    print(json.dumps(seen | {"last": place, "menus": [each.text() for each in window.menuBar().actions()]}))

seen, launch.wait_for_window = {}, at_the_end
sys.addaudithook(before_the_controls)
main()
"""
LATE = (
    "click",
    "pyqtgraph",
    "alnwright.gui.actions",
    "alnwright.gui.panels",
    "alnwright.motifs",
)


def started(*paths):
    return json.loads(subprocess.run([sys.executable, "-c", WATCH, *paths], capture_output=True, check=True).stdout)


def test_a_seed_is_painted_before_what_it_does_not_need_is_loaded(tmp_path):
    seen = started(written(tmp_path, "SEED", FAMILY))
    assert seen["painted"]
    assert [name for name in LATE if name in seen["modules"]] == []


def test_the_alignment_stays_in_place_when_the_controls_come(tmp_path):
    seen = started(written(tmp_path, "SEED", FAMILY), written(tmp_path, "pair.ali", PIR_PAIR))
    assert seen["first"] == seen["last"]
    assert seen["menus"][:2] == ["&File", "&Edit"]


def test_a_file_that_is_no_alignment_is_refused_as_by_the_view_command(tmp_path):
    path = written(tmp_path, "letter.txt", "Dear reader, this is prose.\n")
    alone, as_command = (
        subprocess.run([sys.executable, "-m", "alnwright", *words, path], capture_output=True, text=True)
        for words in ([], ["view"])
    )
    assert (alone.returncode, alone.stderr) == (as_command.returncode, as_command.stderr)
    assert alone.returncode == 1
    assert alone.stderr.startswith(f"{path}:1: error: ")
