"""A viewer and editor for annotated sequence alignments. What `__all__` lists is stable."""

import os
from typing import TYPE_CHECKING

from alnwright.files import PathLike, read
from alnwright.model.problems import FormatError

if TYPE_CHECKING:
    from PySide6.QtWidgets import QMainWindow

__all__ = ["FormatError", "read", "view"]


def view(*paths: PathLike, hits: PathLike | None = None, motifs: PathLike | None = None) -> "QMainWindow":
    """Show files in a window and return it at once, making the QApplication if there is none.

    `hits` is a MAST result to draw on them, or `motifs` a motif file to scan them with. Raises FormatError for a file
    that cannot be read, and RuntimeError when there is no display. A script keeps the window open with
    `QApplication.instance().exec()`.
    """
    from alnwright.gui.launch import show_window
    from alnwright.large_files import open_for_window
    from alnwright.motifs.motif_files import read_motifs
    from alnwright.motifs.results import read_result
    from alnwright.motifs.scan import ScanOptions

    if hits and motifs:
        raise ValueError("give hits or motifs, not both")
    scan = (read_motifs(os.fspath(motifs)), ScanOptions()) if motifs else None
    return show_window(
        [open_for_window(os.fspath(path)) for path in paths], read_result(os.fspath(hits)) if hits else scan
    )
