"""The window, for a program that has its own event loop or none yet."""

import os
from typing import TYPE_CHECKING

from alnwright.files.reading import open_for_window
from alnwright.gui.app.application import start_qt
from alnwright.motifs.overlay import HitSource, Overlay, Scan
from alnwright.motifs.readers.motif_files import read_motifs
from alnwright.motifs.readers.results import read_result

if TYPE_CHECKING:
    from PySide6.QtWidgets import QMainWindow

_Path = str | os.PathLike[str]


def view(*paths: _Path, hits: _Path | None = None, motifs: _Path | None = None) -> "QMainWindow":
    """Show files in a window and return it at once, making the QApplication if there is none.

    `hits` is a MAST result to draw on them, or `motifs` a motif file to scan them with. Raises FormatError for a file
    that cannot be read, and RuntimeError when there is no display. A script keeps the window open with
    `QApplication.instance().exec()`.
    """
    if hits and motifs:
        raise ValueError("give hits or motifs, not both")
    files = [open_for_window(os.fspath(path)) for path in paths]
    source: HitSource | None = None
    if hits:
        source = read_result(os.fspath(hits))
    elif motifs:
        source = Scan(read_motifs(os.fspath(motifs)))
    overlays = [Overlay.of(source, file.record(0).alignment) for file in files] if source else []
    start_qt(on_screen=True)
    from alnwright.gui.window.launch import show_window

    return show_window(files, source, overlays)
