# With Alnwright, its extras and PyInstaller installed: pyinstaller packaging/alnwright.spec
# The result is the folder dist/alnwright.
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE = Path(SPECPATH)

# These libraries import their own parts from compiled code, where PyInstaller cannot see it.
hidden = [*collect_submodules("pyhmmer", lambda name: ".tests" not in name), *collect_submodules("biotite.structure"), *collect_submodules("biotite.sequence.align")]
data = [(str(HERE.parent / "resources"), "alnwright/resources"), *copy_metadata("alnwright"), *collect_data_files("biotite")]

analysis = Analysis(
    [str(HERE / "bundle_main.py")],
    datas=data,
    hiddenimports=hidden,
    excludes=["matplotlib", "mypy", "pytest", "tkinter"],
)
program = EXE(PYZ(analysis.pure), analysis.scripts, exclude_binaries=True, name="alnwright")
COLLECT(program, analysis.binaries, analysis.datas, name="alnwright")
