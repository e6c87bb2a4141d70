#!/usr/bin/env python3
"""Install Alnwright in a fresh environment outside the checkout, and use it.

wheel, sdist, git: install that way, without the extras, and draw the example.
lowest: install the oldest dependencies that pyproject.toml allows, and run the tests.
"""

import argparse
import os
import subprocess
import sys
import tempfile
import tomllib
from pathlib import Path

ROOT = Path(__file__).resolve().parents[1]
USE = """
import subprocess, sys
from pathlib import Path
import alnwright
from alnwright.base.resources import EXAMPLES, resource

assert Path(sys.prefix).resolve() in resource().parents, resource()
program, example = Path(sys.executable).with_name("alnwright"), EXAMPLES[0]
for ending in ("png", "pdf", "html"):
    subprocess.run([program, "render", example.path, f"figure.{ending}", "--hits", example.hits], check=True)
refusal = subprocess.run([program, "filter", example.path, "-", "--realign"], capture_output=True, text=True)
assert "pip install pyhmmer" in refusal.stderr, refusal
window = alnwright.view(*(each.path for each in EXAMPLES))
assert not window.menus.actions["file.save"].icon().pixmap(16).isNull()
assert not window.grab().isNull()
window.close()
"""


def lowest_versions() -> list[str]:
    project = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
    extras = project["optional-dependencies"]
    wanted = project["dependencies"] + extras["hmm"] + extras["kalign"] + extras["rna"] + extras["fast"]
    return [each.replace(">=", "==") for each in wanted]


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
    parser.add_argument("ways", nargs="+", choices=("wheel", "sdist", "git", "lowest"))
    for way in parser.parse_args().ways:
        with tempfile.TemporaryDirectory() as folder:
            attempt(way, Path(folder))
        print(f"{way}: works")


if __name__ == "__main__":
    main()
