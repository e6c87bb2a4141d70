#!/usr/bin/env python3
"""Add Alnwright to a Linux desktop's menu for this user, and open Stockholm and PIR files with it."""

import argparse
import os
import re
import shutil
import subprocess
from pathlib import Path

HERE = Path(__file__).resolve().parent
PLACES = {
    "alnwright.desktop": "applications",
    "../resources/icons/alnwright.svg": "icons/hicolor/scalable/apps",
    "alnwright-mime.xml": "mime/packages",
}


def quoted(program: str) -> str:
    """As the Exec key wants it: escaped once as an argument, and again as a value."""
    return '"' + re.sub(r'(["`$\\])', r"\\\1", program).replace("\\", "\\\\").replace("%", "%%") + '"'


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--program", help="the alnwright to start; default: the one on the PATH, else the checkout's")
    parser.add_argument("--remove", action="store_true", help="take it away again")
    options = parser.parse_args()
    program = shutil.which(options.program or "alnwright") or (
        not options.program and shutil.which(HERE.parent / ".venv/bin/alnwright")
    )
    if not program and not options.remove:
        parser.error("the program is not found; install it first, or name it with --program")
    data = Path(os.environ.get("XDG_DATA_HOME") or Path.home() / ".local/share")
    for name, folder in PLACES.items():
        target = data / folder / Path(name).name
        if options.remove:
            target.unlink(missing_ok=True)
        else:
            target.parent.mkdir(parents=True, exist_ok=True)
            text = (HERE / name).read_text(encoding="utf-8")
            target.write_text(
                text.replace("Exec=alnwright", f"Exec={quoted(str(Path(program).absolute()))}"), encoding="utf-8"
            )
        print(target)
    for tool, folder in (("update-mime-database", "mime"), ("update-desktop-database", "applications")):
        if shutil.which(tool) and (data / folder).is_dir():
            subprocess.run([tool, data / folder], check=False)


if __name__ == "__main__":
    main()
