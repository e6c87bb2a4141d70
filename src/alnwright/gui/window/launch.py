"""Opens the window. Qt must have been started, since importing this module loads it."""

import sys
from collections.abc import Sequence
from functools import partial
from itertools import zip_longest

from PySide6.QtWidgets import QApplication

from alnwright.base.errors import TooLargeError
from alnwright.base.system import is_macos
from alnwright.files.whole import AlignmentFile
from alnwright.gui.actions.action import Context
from alnwright.gui.tabs.opening import offer_excerpt, show_motif_file
from alnwright.gui.window.crashes import CrashReporter
from alnwright.gui.window.file_events import FileEvents
from alnwright.gui.window.main_window import MainWindow
from alnwright.gui.window.signals import SignalGuard
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.motifs.readers.either import MotifFile


def show_window(
    files: Sequence[AlignmentFile],
    hits: HitSource | None = None,
    overlays: Sequence[Overlay] = (),
    atom_folders: Sequence[str] = (),
    as_belvu: bool = False,
) -> MainWindow:
    """With `hits`, `overlays` has one for the first alignment of each file."""
    window = MainWindow(atom_folders, as_belvu)
    for file, overlay in zip_longest(files, overlays):
        document = window.workspace.add_file(file).document
        if overlay:
            document.view.set_hits(hits, overlay)
            document.say(overlay.summary())
    window.present()
    return window


def offer_excerpts(window: MainWindow, refusals: Sequence[TooLargeError]) -> None:
    def offer(refusal: TooLargeError, context: Context) -> None:
        offer_excerpt(context.workspace, refusal)

    for refusal in refusals:
        window.menus.run(partial(offer, refusal))


def draw_motif_file(window: MainWindow, motif_file: MotifFile) -> None:
    window.menus.run(lambda context: show_motif_file(context.workspace, motif_file))


def doubts_about_hits(window: MainWindow) -> str:
    overlay = window.workspace.tab.document.scene.overlay if window.workspace.has_tab else None
    return overlay.doubts() if overlay else ""


def wait_for_window() -> None:
    """For our own commands alone, since it changes settings of the whole process."""
    application = QApplication.instance()
    assert application is not None
    # Painting would wait 5 ms for a worker that has yet to pause, at each of its calls.
    sys.setswitchinterval(0.0002)
    SignalGuard(application)
    if is_macos():  # Elsewhere no such event comes, and the filter would slow all others.
        FileEvents(application)
    sys.excepthook = CrashReporter(application).report
    application.exec()
