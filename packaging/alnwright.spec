# With Alnwright, its extras and PyInstaller installed: pyinstaller packaging/alnwright.spec
# The result is the folder dist/alnwright.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE = Path(SPECPATH)

# These are imported by name or from compiled code, where PyInstaller cannot see it.
hidden = ["alnwright.api"] + collect_submodules("pyhmmer", lambda name: ".tests" not in name)
hidden += ["pyhmmer.platform." + {"darwin": "bsd"}.get(sys.platform, sys.platform)]
hidden += collect_submodules("biotite", lambda name: not {"graphics", "interface", "application"} & set(name.split(".")))
data = [(str(HERE.parent / "resources"), "alnwright/resources"), *copy_metadata("alnwright"), *collect_data_files("biotite")]

analysis = Analysis(
    [str(HERE / "bundle_main.py")],
    datas=data,
    hiddenimports=hidden,
    excludes=["matplotlib", "mypy", "pytest", "tkinter"],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="alnwright")
COLLECT(program, analysis.binaries, analysis.datas, name="alnwright")
