import json
import os
import subprocess
import sys

import pytest
from PySide6.QtGui import QImage

import alnwright
from alnwright.base.resources import EXAMPLES
from alnwright.files.checking import all_problems
from alnwright.files.reading import load
from alnwright.gui.app import preflight

from support import FAMILY, PIR_PAIR, run, stockholm, written


def without_display(*arguments, **variables):
    hidden = ("DISPLAY", "WAYLAND_DISPLAY", "QT_QPA_PLATFORM")
    environment = {name: value for name, value in os.environ.items() if name not in hidden} | variables
    return subprocess.run([sys.executable, *map(str, arguments)], env=environment, capture_output=True, text=True)


def test_info_as_text_and_json():
    assert "sequences       3" in run("info", "-", stdin=FAMILY).stdout
    report = json.loads(run("info", "-", "--json", stdin=FAMILY).stdout)
    assert (report["format"], report["errors"]) == ("stockholm", 0)
    assert report["alignments"][0].items() >= {"id": "toy", "columns": 15, "residue_tracks": {"PP": 1}}.items()


def test_convert_takes_the_format_from_the_ending_and_says_what_is_lost(tmp_path):
    result = run("convert", "-", tmp_path / "out.ali", stdin=FAMILY)
    assert (result.exit_code, result.stdout) == (0, "")
    assert "warning: PIR cannot hold 1 column track (SS_cons)" in result.stderr
    assert alnwright.read(tmp_path / "out.ali").format == "pir"


def test_convert_in_a_pipe_changes_nothing_unasked():
    assert run("convert", "-", "-", stdin=PIR_PAIR).stdout == PIR_PAIR
    assert run("convert", "-", "-", "--alignment", "toy", stdin=stockholm("a MK") + FAMILY).stdout == FAMILY


def test_exit_statuses(tmp_path):
    refused = run("info", written(tmp_path, "letter.txt", "Dear all,\n"))
    assert refused.exit_code == 1
    assert refused.stderr.startswith(f"{tmp_path / 'letter.txt'}:1: error: ")
    unwritable = run("convert", "-", tmp_path / "absent" / "out.sto", stdin=FAMILY)
    assert (unwritable.exit_code, "cannot write" in unwritable.stderr) == (1, True)
    assert run("convert", "-", "-", "--to", "word").exit_code == 2
    assert run("render", "-", "x.png", "--columns", "5-99", stdin=FAMILY).exit_code == 2


def test_render_needs_no_display(tmp_path):
    example = EXAMPLES[0]
    for name, extra in (("plain.png", []), ("hits.png", ["--hits", example.hits])):
        result = without_display("-m", "alnwright", "render", example.path, tmp_path / name, *extra)
        assert (result.returncode, result.stderr) == (0, "")
    plain, with_hits = QImage(tmp_path / "plain.png"), QImage(tmp_path / "hits.png")
    assert plain.width() == with_hits.width()
    assert plain.width() > 800
    assert plain != with_hits.copy(plain.rect())


def test_a_picture_too_large_is_refused_with_advice(qapp, tmp_path):
    result = run("render", "-", tmp_path / "x.png", "--wrap", 0, stdin=stockholm("a " + "M" * 5000))
    assert (result.exit_code, "--columns" in result.stderr) == (1, True)


@pytest.mark.skipif(sys.platform != "linux", reason="other systems always have a display")
def test_a_window_without_a_display_gets_one_line():
    result = without_display("-m", "alnwright", EXAMPLES[0].path)
    assert (result.returncode, len(result.stderr.splitlines())) == (1, 1)
    assert "no display" in result.stderr


def test_missing_libraries_get_an_install_command(monkeypatch):
    monkeypatch.setattr(preflight.shutil, "which", lambda name: name == "apt-get")
    advice = preflight.install_advice(["libEGL.so.1", "libxcb-shape.so.0"])
    assert advice.endswith("sudo apt-get install libegl1 libxcb-shape0")


def test_text_commands_do_not_load_qt():
    script = (
        "import sys; from alnwright.cli.main import commands;"
        f"commands(['info', {EXAMPLES[0].path!r}], standalone_mode=False); sys.exit('PySide6' in sys.modules)"
    )
    assert without_display("-c", script).returncode == 0


@pytest.mark.parametrize("example", EXAMPLES, ids=lambda example: example.title)
def test_the_examples_are_sound_and_say_that_they_are_synthetic(example):
    file = load(example.path)
    assert all_problems(file) == []
    assert any("Synthetic data" in note.text for note in file.alignments[0].notes_of())
