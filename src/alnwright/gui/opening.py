"""Opening alignments and MAST results from the window."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtWidgets import QFileDialog

from alnwright.bundled import Example
from alnwright.files import load
from alnwright.formats.source import Progress
from alnwright.gui.dialogs import show_message
from alnwright.gui.tasks import Cancelled, run_with_progress
from alnwright.model.problems import FormatError
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.motifs.results import read_result

if TYPE_CHECKING:
    from alnwright.gui.window import MainWindow

Content = TypeVar("Content")


def start_folder(window: "MainWindow") -> str:
    known = [window.document.path] if window.has_tab and window.document.path else window.preferences.recent_files
    return str(Path(known[0]).parent if known else Path.cwd())


def choose_file(window: "MainWindow", title: str) -> str:
    """No filter by ending: Pfam's SEED files and MAST's hit lists have none."""
    return QFileDialog.getOpenFileName(window, title, start_folder(window))[0]


def read_or_explain(window: "MainWindow", path: str, reader: Callable[[str, Progress], Content]) -> Content | None:
    """None if the user cancelled, or has been told why the file cannot be read."""
    try:
        return run_with_progress(window, f"Reading {Path(path).name}…", lambda progress: reader(path, progress))
    except FormatError as error:
        show_message(window, f"{Path(path).name} could not be opened.", str(error))
    except Cancelled:
        window.status.say("Cancelled")
    return None


def choose_alignments(window: "MainWindow") -> None:
    for path in QFileDialog.getOpenFileNames(window, "Open Alignment", start_folder(window))[0]:
        open_path(window, path)


def open_path(window: "MainWindow", path: str) -> None:
    for tab in window.all_tabs:
        if tab.document.path and os.path.realpath(tab.document.path) == os.path.realpath(path):
            window.tabs.setCurrentWidget(tab)
            return
    if file := read_or_explain(window, path, load):
        window.add_file(file)


def open_example(window: "MainWindow", example: Example) -> None:
    open_path(window, example.path)
    if example.hits:
        load_hits(window, example.hits)


def load_hits(window: "MainWindow", path: str) -> None:
    if result := read_or_explain(window, path, read_result):
        show_hits(window, result)


def show_hits(window: "MainWindow", source: HitSource) -> None:
    alignment = window.alignment
    try:
        overlay = run_with_progress(window, "Finding hits…", lambda progress: Overlay.of(source, alignment, progress))
    except FormatError as error:
        show_message(window, "These motifs do not suit the alignment.", str(error))
    except Cancelled:
        window.status.say("Cancelled")
    else:
        window.document.set_hits(source, overlay)
