"""Starts Qt and the window. Importing this module does not load Qt."""

import sys
from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

from alnwright.files.whole import AlignmentFile
from alnwright.gui.app.application import start_qt

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow
    from alnwright.motifs.overlay import HitSource, Overlay


def overlays_for(files: Sequence[AlignmentFile], hits: "HitSource | None") -> "list[Overlay]":
    """One for each file, if there are hits. Raises FormatError for motifs that do not suit a file."""
    if not hits:
        return []
    from alnwright.motifs.overlay import Overlay

    return [Overlay.of(hits, file.record(0).alignment) for file in files]


def show_window(
    files: Sequence[AlignmentFile],
    hits: "HitSource | None" = None,
    overlays: "Sequence[Overlay]" = (),
    atom_folders: Sequence[str] = (),
) -> "MainWindow":
    start_qt(on_screen=True)
    from alnwright.gui.window.main_window import MainWindow

    window = MainWindow(atom_folders)
    for file, overlay in zip_longest(files, overlays):
        document = window.add_file(file).document
        if overlay:
            document.set_hits(hits, overlay)
    window.present()
    return window


def wait_for_window() -> None:
    """For our own commands alone, since it changes settings of the whole process."""
    from alnwright.gui.window.crashes import CrashReporter
    from alnwright.gui.window.signals import SignalGuard

    application = start_qt(on_screen=True)
    # Painting would wait 5 ms for a worker that has yet to pause, at each of its calls.
    sys.setswitchinterval(0.0002)
    SignalGuard(application)
    sys.excepthook = CrashReporter(application).report
    application.exec()
