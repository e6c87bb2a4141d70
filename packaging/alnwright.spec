# With Alnwright, its extras and PyInstaller installed: pyinstaller packaging/alnwright.spec
# The result is the folder dist/alnwright, and on macOS also dist/Alnwright.app.
import sys
from pathlib import Path

from PyInstaller.utils.hooks import collect_data_files, collect_submodules, copy_metadata

HERE = Path(SPECPATH)

# These are imported by name or from compiled code, where PyInstaller cannot see it.
hidden = ["alnwright.api"] + collect_submodules("pyhmmer", lambda name: ".tests" not in name)
hidden += ["pyhmmer.platform." + {"darwin": "bsd"}.get(sys.platform, sys.platform)]
hidden += collect_submodules("biotite", lambda name: not {"graphics", "interface", "application"} & set(name.split(".")))
data = [(str(HERE.parent / "resources"), "alnwright/resources"), *copy_metadata("alnwright"), *collect_data_files("biotite")]
data += [(str(HERE.parent / "docs"), "alnwright/manual/docs"), (str(HERE.parent / "README.md"), "alnwright/manual")]

analysis = Analysis(
    [str(HERE / "bundle_main.py")],
    datas=data,
    hiddenimports=hidden,
    excludes=["matplotlib", "mypy", "pytest", "tkinter"],
)
modules = PYZ(analysis.pure)
programs = [EXE(modules, analysis.scripts, exclude_binaries=True, name="alnwright", console=sys.platform != "darwin")]
if sys.platform == "win32":
    programs.append(EXE(modules, analysis.scripts, exclude_binaries=True, name="alnwright-gui", console=False))
folder = COLLECT(*programs, analysis.binaries, analysis.datas, name="alnwright")

if sys.platform == "darwin":
    from alnwright.formats.registry import FORMATS

    endings = sorted({suffix.lstrip(".") for each in FORMATS.values() for suffix in each.suffixes})
    documents = [
        {"CFBundleTypeName": "Sequence alignment", "CFBundleTypeRole": "Editor", "CFBundleTypeExtensions": endings},
        # A SEED has no ending, and a family is a folder.
        {"CFBundleTypeName": "Any file", "CFBundleTypeRole": "Editor", "LSHandlerRank": "Alternate",
         "LSItemContentTypes": ["public.data", "public.folder"]},
    ]
    BUNDLE(
        folder,
        name="Alnwright.app",
        bundle_identifier="org.alnwright.Alnwright",
        info_plist={"CFBundleDocumentTypes": documents, "NSHighResolutionCapable": True},
    )
