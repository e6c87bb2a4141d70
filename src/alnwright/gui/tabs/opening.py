"""Opening alignments in a workspace. All of it may raise Cancelled."""

from functools import partial
from pathlib import Path

from PySide6.QtCore import Qt
from PySide6.QtWidgets import QFileDialog

from alnwright.base.errors import TooLargeError
from alnwright.base.progress import Progress
from alnwright.base.resources import Example, WalkThrough
from alnwright.base.wording import printable, some
from alnwright.files.excerpt import open_excerpt
from alnwright.files.family import seed_path
from alnwright.files.reading import Opened, open_alignment_or_motifs
from alnwright.formats.format import Format
from alnwright.formats.registry import FORMATS, format_for_path
from alnwright.gui.dialogs.example_copy import ExampleCopyForm
from alnwright.gui.storage.made_motifs import may_drop_motifs
from alnwright.gui.storage.reading import find_hits, read_or_explain, show_hits
from alnwright.gui.tabs.workspace import Workspace
from alnwright.gui.widgets.banner import Banner
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box
from alnwright.gui.widgets.questions import show_message
from alnwright.model.alignment import Alignment
from alnwright.motifs.hits import MastResult
from alnwright.motifs.overlay import HitSource, Overlay
from alnwright.motifs.readers.either import MotifFile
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
    """Motifs and hits are drawn on the last of the alignments, in whatever order they were chosen."""
    motif_files = [found for path in paths if (found := _open_or_take_motifs(workspace, path))]
    if motif_files:
        show_motif_file(workspace, motif_files[-1])
    if len(motif_files) > 1:
        workspace.say(f"One file of motifs or hits is shown at a time: {Path(motif_files[-1].path).name}")


def open_path(workspace: Workspace, path: str, format: Format | None = None) -> None:
    if motif_file := _open_or_take_motifs(workspace, path, format):
        show_motif_file(workspace, motif_file)


def _open_or_take_motifs(workspace: Workspace, path: str, format: Format | None = None) -> MotifFile | None:
    if tabs := workspace.tabs_of(seed_path(path)):
        workspace.setCurrentWidget(tabs[0])
        return None
    outcome = read_or_explain(workspace, path, partial(_open_or_refusal, format=format))
    if outcome is None:
        return None
    if isinstance(outcome, TooLargeError):
        offer_excerpt(workspace, outcome)
        return None
    if outcome.file:
        workspace.add_file(outcome.file)
    return outcome.motif_file


def show_motif_file(workspace: Workspace, motif_file: MotifFile) -> None:
    """On the current alignment. If none is open, the user is asked for one."""
    name = Path(motif_file.path).name
    if not workspace.has_tab:
        folder = str(Path(motif_file.path).parent)
        if path := QFileDialog.getOpenFileName(workspace, f"Open the Sequences for {name}", folder)[0]:
            _open_or_take_motifs(workspace, path)
    if not workspace.has_tab:
        workspace.say(f"{name} has motifs or hits, and needs sequences to be drawn on")
        return
    tab = workspace.tab
    sites = motif_file.own_sites
    if replace_hits(workspace, motif_file.source) and sites and _names_a_row(sites, tab.document.alignment):
        text = f"The rows were scanned for the motifs of {name}, which also has MEME's own sites."
        tab.offers.offer(text, {"Show MEME's Sites": partial(replace_hits, workspace, sites), "OK": tab.setFocus})
        withdraw = partial(_withdraw, tab.offers, text)
        tab.document.view.hits_loaded.connect(withdraw, Qt.ConnectionType.SingleShotConnection)


def _withdraw(offers: Banner, text: str) -> None:
    if offers.label.text() == text:
        offers.hide()


def replace_hits(workspace: Workspace, source: HitSource) -> bool:
    """Show those of another file on the current alignment. False if the present ones stay."""
    document = workspace.tab.document
    overlay = find_hits(workspace, document, source)
    if overlay is None:
        return False
    if isinstance(source, MastResult) and not len(overlay.hits):
        _refuse(workspace, source, overlay)
        return False
    if not may_drop_motifs(workspace, document.view.hit_source, workspace.start_folder):
        return False
    document.view.set_hits(source, overlay)
    document.say(overlay.summary())
    return True


def _refuse(workspace: Workspace, result: MastResult, overlay: Overlay) -> None:
    name = Path(result.path).name
    if result.hits:
        sequences = some(map(printable, dict.fromkeys(hit.sequence for hit in result.hits)))
        headline = f"No hit of {name} fits {workspace.tab.document.name}."
        show_message(workspace, headline, f"{overlay.doubts()} Its hits are on {sequences}.\n\nNothing was changed.")
    else:
        show_message(workspace, f"{name} lists no hits.", "Nothing was changed.")


def _names_a_row(result: MastResult, alignment: Alignment) -> bool:
    return not {hit.sequence for hit in result.hits}.isdisjoint(name[: result.longest_name] for name in alignment.names)


def _open_or_refusal(path: str, progress: Progress, format: Format | None) -> Opened | TooLargeError:
    try:
        return open_alignment_or_motifs(path, progress, format)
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


def open_copy_of_example(workspace: Workspace, walk_through: WalkThrough) -> None:
    form = ExampleCopyForm(workspace, walk_through)
    if path := form.run(form.make_copy):
        open_path(workspace, str(path))
