"""Opening alignments in a workspace. All of it may raise Cancelled."""

from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import TooLargeError
from alnwright.base.progress import Progress
from alnwright.base.resources import Example
from alnwright.files.excerpt import open_excerpt
from alnwright.files.reading import open_for_window
from alnwright.files.whole import AlignmentFile
from alnwright.gui.storage.reading import read_or_explain, show_hits
from alnwright.gui.tabs.workspace import Workspace
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.motifs.readers.results import read_result


def choose_alignments(workspace: Workspace) -> None:
    open_paths(workspace, QFileDialog.getOpenFileNames(workspace, "Open Alignment", workspace.start_folder)[0])


def open_paths(workspace: Workspace, paths: list[str]) -> None:
    for path in paths:
        open_path(workspace, path)


def open_path(workspace: Workspace, path: str) -> None:
    if tabs := workspace.tabs_of(path):
        workspace.setCurrentWidget(tabs[0])
        return
    outcome = read_or_explain(workspace, path, _open_or_refusal)
    if isinstance(outcome, TooLargeError):
        offer_excerpt(workspace, outcome)
    elif outcome:
        workspace.add_file(outcome)


def _open_or_refusal(path: str, progress: Progress) -> AlignmentFile | TooLargeError:
    try:
        return open_for_window(path, progress)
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
