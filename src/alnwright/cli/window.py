"""Opens the window from the command line."""

import builtins
from collections.abc import Sequence
from typing import TYPE_CHECKING

from alnwright.base.errors import TooLargeError
from alnwright.cli.progress import progress_bar
from alnwright.files.opening import open_for_window
from alnwright.gui.app.application import start_qt
from alnwright.gui.app.preflight import has_display
from alnwright.gui.window.launch import overlays_for, show_window, wait_for_window
from alnwright.io.source import STANDARD_STREAM

if TYPE_CHECKING:
    from alnwright.motifs.overlay import HitSource


def run_window(paths: Sequence[str], hits: "HitSource | None" = None, atom_folders: Sequence[str] = ()) -> None:
    files, refusals = [], []
    for path in paths:
        try:
            with progress_bar(f"Reading {path}") as progress:
                files.append(open_for_window(path, progress))
        except TooLargeError as error:
            if path == STANDARD_STREAM or not has_display():
                raise
            refusals.append(error.with_traceback(None))
    overlays, plain_import = overlays_for(files, hits), builtins.__import__
    start_qt(on_screen=True)
    # PySide's own hook reads the source of every module, looking for a feature that we do not use.
    builtins.__import__ = plain_import
    window = show_window(files, hits, overlays, atom_folders)
    del files, overlays  # So that closing a tab frees its memory.
    from alnwright.gui.storage.opening import offer_excerpt

    for refusal in refusals:
        offer_excerpt(window, refusal)
    wait_for_window()
