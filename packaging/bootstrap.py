#!/usr/bin/env python3
"""Set Alnwright up in .venv and use it. Needs only Python and pip.

python3 packaging/bootstrap.py run [ARGS]     open the shipped example, or pass ARGS to alnwright
python3 packaging/bootstrap.py test [ARGS]    run the tests, passing ARGS to pytest
python3 packaging/bootstrap.py lint           run ruff, mypy and import-linter
python3 packaging/bootstrap.py benchmark      measure speed and memory beside other programs

ALNWRIGHT_VENV names another folder to use in place of .venv.
"""

from __future__ import annotations

import hashlib
import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
VENV = Path(os.environ.get("ALNWRIGHT_VENV") or ROOT / ".venv").absolute()
SCRIPTS = VENV / ("Scripts" if os.name == "nt" else "bin")
PYTHON = SCRIPTS / "python"
EXAMPLE = ROOT / "resources" / "examples" / "protein-family.sto"
EXAMPLE_HITS = EXAMPLE.with_suffix(".hits.txt")
PICTURE = ROOT / "build" / "example.png"

HAS_DISPLAY = "from alnwright.gui.app.preflight import has_display; raise SystemExit(not has_display())"
CAN_DRAW = """
from alnwright.base.errors import DesktopError
from alnwright.gui.app.application import start_qt
try:
    start_qt(on_screen=False)
except DesktopError as error:
    raise SystemExit(str(error))
"""
EXTRAS = {
    "hmm": "profile HMMs",
    "rna": "RNA folding",
    "kalign": "the aligner Kalign",
    "fast": "Numba, which speeds up large filters,",
}
LINTERS = (["ruff", "check"], ["ruff", "format", "--check"], ["mypy", "--strict", "src"], ["lint-imports"])


def say(text: str) -> None:
    print(text, file=sys.stderr, flush=True)


def call(*command: str | Path, cwd: Path | None = None) -> int:
    return subprocess.call([str(word) for word in command], cwd=cwd)


def set_up(*command: str | Path) -> bool:
    """Run a step of the installation, leaving standard input and output to the command that follows it."""
    return subprocess.call([str(word) for word in command], stdin=subprocess.DEVNULL, stdout=sys.stderr) == 0


def install(extra: str = "") -> None:
    """Without an `extra`, the program with each of EXTRAS that has a wheel for this machine."""
    stamp = VENV / f"installed-{extra or 'program-and-extras'}"
    # The folder is part of the stamp because a virtual environment does not survive being moved.
    wanted = hashlib.sha256((ROOT / "pyproject.toml").read_bytes() + os.fsencode(ROOT)).hexdigest()
    if stamp.exists() and stamp.read_text() == wanted and is_for_this_python():
        return
    say(f"Installing into {VENV}; the first time takes a minute or two.")
    pip = [*make_environment(), "install", "--quiet", "--disable-pip-version-check"]
    if not set_up(*pip, "--editable", f"{ROOT}[{extra}]" if extra else ROOT):
        sys.exit("pip could not install Alnwright; its messages are above.")
    for name in () if extra else EXTRAS:
        # Building one from source would take many minutes, and a compiler.
        if not set_up(*pip, "--only-binary", ":all:", *requirements_of(name)):
            say(f"No wheel for {EXTRAS[name]} could be installed; all else works without it.")
    stamp.write_text(wanted)


def requirements_of(extra: str) -> list[str]:
    import tomllib  # Not above, as an older Python must get as far as the message about its version.

    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    return project["optional-dependencies"][extra]


def is_for_this_python() -> bool:
    settings = VENV / "pyvenv.cfg"
    return settings.exists() and "= {}.{}.".format(*sys.version_info) in settings.read_text(encoding="utf-8")


def make_environment() -> list[str | Path]:
    """Returns the command that runs pip for it."""
    # Debian and Ubuntu ship Python without ensurepip; there the pip outside installs into the environment.
    has_own_pip = subprocess.run([sys.executable, "-c", "import ensurepip"], capture_output=True).returncode == 0
    options = [] if has_own_pip else ["--without-pip"]
    if (VENV / "pyvenv.cfg").exists() and not is_for_this_python():
        options.append("--clear")
    if not set_up(sys.executable, "-m", "venv", *options, VENV):
        sys.exit(f"Could not make a virtual environment in {VENV}.")
    return [PYTHON, "-m", "pip"] if has_own_pip else [sys.executable, "-m", "pip", "--python", VENV]


def run(arguments: list[str]) -> int:
    install()
    alnwright = (PYTHON, "-m", "alnwright")
    if arguments:
        return call(*alnwright, *arguments)
    if call(PYTHON, "-c", HAS_DISPLAY) == 0:
        return call(*alnwright, EXAMPLE, "--hits", EXAMPLE_HITS)
    say("There is no display, so the example is drawn to a picture instead of opened in a window.")
    PICTURE.parent.mkdir(exist_ok=True)
    status = call(*alnwright, "render", EXAMPLE, PICTURE, "--hits", EXAMPLE_HITS)
    if status == 0:
        print(PICTURE)
    return status


def test(arguments: list[str]) -> int:
    install("test")
    if call(PYTHON, "-c", CAN_DRAW) != 0:
        say("The tests draw with Qt: run the command above, then this one again.")
        return 1
    return call(PYTHON, "-m", "pytest", *arguments, cwd=ROOT)


def lint(arguments: list[str]) -> int:
    install("lint")
    return max(call(SCRIPTS / program, *options, cwd=ROOT) for program, *options in LINTERS)


def benchmark(arguments: list[str]) -> int:
    install("test")
    return call(PYTHON, ROOT / "tests" / "benchmarks" / "run.py", *arguments)


def main() -> int:
    commands = {"run": run, "test": test, "lint": lint, "benchmark": benchmark}
    if len(sys.argv) < 2 or sys.argv[1] not in commands:
        say(__doc__)
        return 2
    if sys.version_info < (3, 11):  # noqa: UP036 (this script is what an older Python meets first)
        say(f"Alnwright needs Python 3.11 or later; this is {sys.version.split()[0]}.")
        return 1
    try:
        return commands[sys.argv[1]](sys.argv[2:])
    except KeyboardInterrupt:
        return 130


if __name__ == "__main__":
    sys.exit(main())
