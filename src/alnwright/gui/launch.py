"""Starts Qt and the window. Importing this module does not load Qt."""

import sys
from collections.abc import Sequence
from itertools import zip_longest
from typing import TYPE_CHECKING

from alnwright.files import AlignmentFile
from alnwright.gui.preflight import FONTS, DesktopError, install_advice, require_qt

if TYPE_CHECKING:
    from PySide6.QtCore import QCoreApplication

    from alnwright.gui.window import MainWindow
    from alnwright.motifs.overlay import HitSource, Overlay


def start_qt(on_screen: bool) -> "QCoreApplication":
    """The running application, or a new one. Raises DesktopError where Qt would abort."""
    if running := _running_application():
        return running
    require_qt(on_screen)
    from PySide6.QtGui import QFontDatabase
    from PySide6.QtWidgets import QApplication

    application = QApplication(["alnwright"] if on_screen else ["alnwright", "-platform", "offscreen"])
    application.setDesktopFileName("alnwright")
    if not QFontDatabase.families():
        raise DesktopError(install_advice([FONTS]))
    return application


def _running_application() -> "QCoreApplication | None":
    core = sys.modules.get("PySide6.QtCore")
    return core.QCoreApplication.instance() if core else None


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
    from alnwright.gui.window import MainWindow

    window = MainWindow(atom_folders)
    for file, overlay in zip_longest(files, overlays):
        document = window.add_file(file).document
        if overlay:
            document.set_hits(hits, overlay)
    window.present()
    return window


def wait_for_window() -> None:
    """For our own commands alone, since it changes settings of the whole process."""
    from alnwright.gui.crashes import CrashReporter
    from alnwright.gui.signals import SignalGuard

    application = start_qt(on_screen=True)
    # Painting would wait 5 ms for a worker that has yet to pause, at each of its calls.
    sys.setswitchinterval(0.0002)
    SignalGuard(application)
    sys.excepthook = CrashReporter(application).report
    application.exec()
