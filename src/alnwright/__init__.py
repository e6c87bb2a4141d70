"""A viewer and editor for annotated sequence alignments. What `__all__` lists is stable."""

import importlib
import os
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from PySide6.QtWidgets import QMainWindow

    from alnwright.api import read
    from alnwright.base.errors import FormatError
    from alnwright.motifs.overlay import HitSource

__all__ = ["FormatError", "read", "view"]
_HOMES = {"read": "alnwright.api", "FormatError": "alnwright.base.errors"}
_Path = str | os.PathLike[str]

if not TYPE_CHECKING:

    def __getattr__(name: str) -> object:
        """On first use, so that the command can set NumPy up before it loads."""
        if name not in _HOMES:
            raise AttributeError(f"module 'alnwright' has no attribute {name!r}")
        return getattr(importlib.import_module(_HOMES[name]), name)

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})


def view(*paths: _Path, hits: _Path | None = None, motifs: _Path | None = None) -> "QMainWindow":
    """Show files in a window and return it at once, making the QApplication if there is none.

    `hits` is a MAST result to draw on them, or `motifs` a motif file to scan them with. Raises FormatError for a file
    that cannot be read, and RuntimeError when there is no display. A script keeps the window open with
    `QApplication.instance().exec()`.
    """
    from alnwright.files.opening import open_for_window
    from alnwright.gui.window.launch import overlays_for, show_window

    if hits and motifs:
        raise ValueError("give hits or motifs, not both")
    files, source = [open_for_window(os.fspath(path)) for path in paths], _hit_source(hits, motifs)
    return show_window(files, source, overlays_for(files, source))


def _hit_source(hits: _Path | None, motifs: _Path | None) -> "HitSource | None":
    if not hits and not motifs:
        return None
    from alnwright.motifs.readers.motif_files import read_motifs
    from alnwright.motifs.readers.results import read_result
    from alnwright.motifs.scanning.scan import ScanOptions

    return read_result(os.fspath(hits)) if hits else (read_motifs(os.fspath(motifs or "")), ScanOptions())
