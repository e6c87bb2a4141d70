"""With Python as the outside program."""

import sys

import psutil
import pytest

from alnwright.base.errors import EditError
from alnwright.io.programs import Program, find_program, workplace

from support import written

PYTHON = Program("Snake", (sys.executable, "-c"))


def test_arguments_stay_text_and_the_folder_goes():
    with workplace() as place:
        place.write("in", b"one")
        script = "import sys; print(open('in').read(), sys.stdin.read(), sys.argv[1])"
        assert place.run(PYTHON, [script, "$(x); *"], stdin=b"two").strip() == b"one two $(x); *"
    assert not place.folder.exists()


@pytest.mark.parametrize(
    ("script", "words"),
    [
        ("import sys; sys.exit('first\\nno good')", "Snake failed: no good$"),
        ("raise SystemExit(3)", "no reason .exit status 3"),
        ("import os; os.kill(os.getpid(), 9)", "ended by a signal"),
        ("pass", "Snake ended without writing its result"),
    ],
)
def test_a_failure_names_the_program_and_the_cause(script, words):
    with pytest.raises(EditError, match=words), workplace() as place:
        place.run(PYTHON, [script])
        place.read(PYTHON, "out")


def test_a_program_is_looked_for_in_the_given_folder_first(tmp_path):
    written(tmp_path, "sh", "no program").chmod(0o755)
    assert find_program("It", "no-such-program", str(tmp_path)) is None
    found = find_program("It", "sh", str(tmp_path))
    assert found.command == (str(tmp_path / "sh"),)
    with pytest.raises(EditError, match="It cannot be started"), workplace() as place:
        place.run(found)


def test_cancel_ends_the_program_and_its_children(tmp_path):
    record = tmp_path / "child"
    script = (
        "import pathlib, subprocess, sys;"
        "child = subprocess.Popen([sys.executable, '-c', 'import time; time.sleep(60)']);"
        "pathlib.Path(sys.argv[1]).write_text(str(child.pid)); child.wait()"
    )
    family = []

    def cancel(share):
        if record.exists() and record.read_text():
            child = psutil.Process(int(record.read_text()))
            family.extend([child, child.parent()])
            raise InterruptedError

    with pytest.raises(InterruptedError), workplace(cancel) as place:
        place.run(PYTHON, [script, str(record)])
    _, left = psutil.wait_procs(family, timeout=3)
    assert [each for each in left if each.status() != psutil.STATUS_ZOMBIE] == []
    assert not place.folder.exists()
