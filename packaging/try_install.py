#!/usr/bin/env python3
"""Install Alnwright in a fresh environment outside the checkout, and use it.

wheel, sdist, git: install that way, without the extras, and draw the example.
lowest: install the oldest dependencies that pyproject.toml allows, and run the tests.
platforms: see that all it needs has wheels for each Python on Linux, macOS and Windows. This needs `packaging`.
"""

import argparse
import json
import os
import subprocess
import sys
import tempfile
import tomllib
from collections.abc import Callable, Iterator
from functools import cache
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
USE = """
import subprocess, sys
from pathlib import Path
import alnwright
from alnwright.base.resources import EXAMPLES, WALK_THROUGHS, manual_page, resource
from alnwright.gui.dialogs.manual.window import ManualWindow

assert Path(sys.prefix).resolve() in resource().parents, resource()
program, example = Path(sys.executable).with_name("alnwright"), EXAMPLES[0]
for ending in ("png", "pdf", "html"):
    subprocess.run([program, "render", example.path, f"figure.{ending}", "--hits", example.hits], check=True)
refusal = subprocess.run([program, "filter", example.path, "-", "--realign"], capture_output=True, text=True)
assert "pip install pyhmmer" in refusal.stderr, refusal
window = alnwright.view(*(each.path for each in EXAMPLES))
assert not window.menus.actions["file.save"].icon().pixmap(16).isNull()
assert not window.grab().isNull()
assert Path(sys.prefix).resolve() in manual_page().parents, manual_page()
for each in WALK_THROUGHS:
    assert all(path.is_file() for path in each.files), each
    window.menus.actions[f"help.walk_through.{each.folder_name}"].trigger()
    page = ManualWindow.of[window].view
    assert page.pictures and not any(picture.isNull() for picture in page.pictures.values()), each
window.close()
"""


PYTHONS = ("3.11", "3.12", "3.13", "3.14")
SYSTEMS = {
    "Linux": ("linux", "x86_64", ("manylinux_2_34_x86_64", "manylinux_2_28_x86_64", "manylinux2014_x86_64")),
    "Darwin": ("darwin", "arm64", ("macosx_14_0_arm64",)),
    "Windows": ("win32", "AMD64", ("win_amd64",)),
}
"""For each: sys.platform, the machine, and the tags of its wheels."""


@cache
def wheel_needs(requirement: str, system: str, python: str) -> list[str] | None:
    """What the newest wheel for that target requires. None if there is no wheel."""
    tags = [f"--platform={tag}" for tag in SYSTEMS[system][2]]
    options = ["--dry-run", "--no-deps", "--ignore-installed", "--only-binary=:all:", "--quiet", "--report=-"]
    with tempfile.TemporaryDirectory() as target:
        command = [sys.executable, "-m", "pip", "install", *options, *tags, f"--python-version={python}"]
        result = subprocess.run([*command, f"--target={target}", requirement], capture_output=True, check=False)
    return None if result.returncode else json.loads(result.stdout)["install"][0]["metadata"].get("requires_dist", [])


def without_wheels(
    system: str, python: str, needs: Callable[[str, str, str], list[str] | None] = wheel_needs
) -> Iterator[str]:
    """pip judges markers by the machine that it runs on, so the dependencies are followed here."""
    from packaging.requirements import Requirement

    platform, machine, _ = SYSTEMS[system]
    target = {
        "sys_platform": platform,
        "platform_system": system,
        "platform_machine": machine,
        "os_name": "nt" if system == "Windows" else "posix",
        "python_version": python,
        "python_full_version": f"{python}.0",
        "extra": "",
    }
    waiting = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]["dependencies"]
    seen = set()
    while waiting:
        requirement = Requirement(waiting.pop())
        if requirement.name in seen or (requirement.marker and not requirement.marker.evaluate(target)):
            continue
        seen.add(requirement.name)
        own = needs(f"{requirement.name}{requirement.specifier}", system, python)
        if own is None:
            yield requirement.name
        waiting += own or []


def try_platforms() -> None:
    targets = [(system, python) for system in SYSTEMS for python in PYTHONS]
    if lacking := [f"{name} for {' '.join(target)}" for target in targets for name in without_wheels(*target)]:
        sys.exit(f"There are no wheels of {', '.join(lacking)}.")


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = project["dependencies"] + extras["hmm"] + extras["kalign"] + extras["rna"] + extras["fast"]
    return [each.replace(">=", "==", 1) for each in wanted]


def attempt(way: str, folder: Path) -> None:
    def call(*command: str | Path, cwd: Path = folder) -> None:
        settings = {"ALNWRIGHT_HOME": str(folder / "home"), "QT_QPA_PLATFORM": "offscreen"}
        subprocess.run(command, check=True, cwd=cwd, env=os.environ | settings)

    call(sys.executable, "-m", "venv", "--without-pip", "venv")
    python = folder / "venv" / ("Scripts" if os.name == "nt" else "bin") / "python"
    install = (sys.executable, "-m", "pip", "--python", python, "install", "--quiet", "--no-compile")
    if way == "lowest":
        call(*install, "--editable", f"{ROOT}[test]", *lowest_versions())
        call(python, "-m", "pytest", "-q", cwd=ROOT)
        return
    if way == "git":
        call(*install, f"git+{ROOT.as_uri()}")
    else:
        call(*install, "build")
        call(python, "-m", "build", f"--{way}", "--outdir", "dist", ROOT)
        call(*install, *(folder / "dist").iterdir())
    call(python, "-c", USE)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("ways", nargs="+", choices=("wheel", "sdist", "git", "lowest", "platforms"))
    for way in parser.parse_args().ways:
        if way == "platforms":
            try_platforms()
        else:
            with tempfile.TemporaryDirectory() as folder:
                attempt(way, Path(folder))
        print(f"{way}: works")


if __name__ == "__main__":
    main()
