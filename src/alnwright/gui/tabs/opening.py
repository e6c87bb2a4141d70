"""Opening alignments in a workspace. All of it may raise Cancelled."""

from functools import partial
from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import TooLargeError
from alnwright.base.progress import Progress
from alnwright.base.resources import Example
from alnwright.files.excerpt import open_excerpt
from alnwright.files.family import seed_path
from alnwright.files.reading import open_for_window
from alnwright.files.whole import AlignmentFile
from alnwright.formats.format import Format
from alnwright.formats.registry import FORMATS, format_for_path
from alnwright.gui.storage.reading import read_or_explain, show_hits
from alnwright.gui.tabs.workspace import Workspace
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box
from alnwright.motifs.readers.results import read_result


def choose_alignments(workspace: Workspace) -> None:
    open_paths(workspace, QFileDialog.getOpenFileNames(workspace, "Open Alignment", workspace.start_folder)[0])


def choose_alignment_and_format(workspace: Workspace) -> None:
    path = QFileDialog.getOpenFileName(workspace, "Open As", workspace.start_folder)[0]
    if not path:
        return
    dialog = FormDialog(workspace, "Open As", "Open")
    formats = choice_box({format.title: name for name, format in FORMATS.items()}, _likely_format(path).name)
    dialog.form.addRow("&Format:", formats)
    dialog.message.setText(f"{Path(path).name} is read in this format, whatever it looks like.")
    format = dialog.run(lambda: FORMATS[formats.currentData()])
    if format is None:
        return
    if tabs := workspace.tabs_of(path):
        workspace.setCurrentWidget(tabs[0])
        workspace.reload(tabs[0], format)
    else:
        open_path(workspace, path, format)


def _likely_format(path: str) -> Format:
    return format_for_path(path) or next(iter(FORMATS.values()))


def open_paths(workspace: Workspace, paths: list[str]) -> None:
    for path in paths:
        open_path(workspace, path)


def open_path(workspace: Workspace, path: str, format: Format | None = None) -> None:
    if tabs := workspace.tabs_of(seed_path(path)):
        workspace.setCurrentWidget(tabs[0])
        return
    outcome = read_or_explain(workspace, path, partial(_open_or_refusal, format=format))
    if isinstance(outcome, TooLargeError):
        offer_excerpt(workspace, outcome)
    elif outcome:
        workspace.add_file(outcome)


def _open_or_refusal(path: str, progress: Progress, format: Format | None) -> AlignmentFile | TooLargeError:
    try:
        return open_for_window(path, progress, format)
    except TooLargeError as error:
        return error.with_traceback(None)  # The traceback would hold on to the text.


def offer_excerpt(workspace: Workspace, refusal: TooLargeError) -> None:
    dialog = FormDialog(workspace, "The File Is Too Large", "Open")
    rows = NumberField(1, 10**8, value=10_000)
    dialog.form.addRow("Open its first &rows:", rows)
    dialog.message.setText(str(refusal))
    count = dialog.run(lambda: rows.whole)
    if count is None:
        return
    if file := read_or_explain(workspace, refusal.path, lambda path, progress: open_excerpt(path, count, progress)):
        workspace.add_file(file)


def open_example(workspace: Workspace, example: Example) -> None:
    open_path(workspace, example.path)
    if example.hits and (result := read_or_explain(workspace, example.hits, read_result)):
        show_hits(workspace, workspace.tab.document, result)
