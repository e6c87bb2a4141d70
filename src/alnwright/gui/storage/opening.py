"""Opening alignments and MAST results from the window."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING, TypeVar

from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import FormatError, TooLargeError
from alnwright.base.progress import Progress
from alnwright.base.resources import Example
from alnwright.files.excerpt import open_excerpt
from alnwright.files.opening import open_for_window
from alnwright.files.whole import AlignmentFile
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.questions import show_message
from alnwright.gui.widgets.tasks import Cancelled, run_with_progress
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.motifs.readers.results import read_result

if TYPE_CHECKING:
    from alnwright.gui.window.main_window import MainWindow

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


def choose_and_read(window: "MainWindow", title: str, reader: Callable[[str, Progress], Content]) -> Content | None:
    return read_or_explain(window, path, reader) if (path := choose_file(window, title)) else None


def choose_alignments(window: "MainWindow") -> None:
    for path in QFileDialog.getOpenFileNames(window, "Open Alignment", start_folder(window))[0]:
        open_path(window, path)


def open_path(window: "MainWindow", path: str) -> None:
    for tab in window.all_tabs:
        if tab.document.path and os.path.realpath(tab.document.path) == os.path.realpath(path):
            window.tabs.setCurrentWidget(tab)
            return
    file = read_or_explain(window, path, _open_or_refusal)
    if isinstance(file, TooLargeError):
        offer_excerpt(window, file)
    elif file:
        window.add_file(file)


def _open_or_refusal(path: str, progress: Progress) -> AlignmentFile | TooLargeError:
    try:
        return open_for_window(path, progress)
    except TooLargeError as error:
        return error.with_traceback(None)  # The traceback would hold on to the text.


def offer_excerpt(window: "MainWindow", refusal: TooLargeError) -> None:
    dialog, rows = FormDialog(window, "The File Is Too Large", "Open"), NumberField(1, 10**8, value=10_000)
    dialog.form.addRow("Open its first &rows:", rows)
    dialog.message.setText(str(refusal))
    count = dialog.run(lambda: rows.whole)
    if count and (
        file := read_or_explain(window, refusal.path, lambda path, progress: open_excerpt(path, count, progress))
    ):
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
