"""Edit > Sequences."""

from functools import partial

from PySide6.QtGui import QGuiApplication

from alnwright.analysis.curation.belvu_files import read_match
from alnwright.base.errors import EditError, FormatError
from alnwright.base.wording import counted
from alnwright.files.reading import load
from alnwright.files.whole import AlignmentFile, parse
from alnwright.formats.export.fitting import fit
from alnwright.gui.actions import fetch
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.grid.dragging import SORTED_VIEW
from alnwright.gui.tabs.belvu_match import add_match_row
from alnwright.io.source import make_source
from alnwright.model.alignment import Alignment
from alnwright.model.edit.additions import add_sequences
from alnwright.model.edit.emptied_columns import delete_rows_and_emptied_columns
from alnwright.model.edit.rows import move_rows
from alnwright.model.line_matrix import LineKind


def delete(context: Context) -> None:
    alignment = context.alignment
    rows = context.navigator.selected_rows
    if not len(rows):
        raise EditError("No sequence is selected.")
    subject = alignment.names[rows[0]] if len(rows) == 1 else counted(len(rows), "Sequence")
    operation = delete_rows_and_emptied_columns(alignment, rows)
    context.document.apply(f"Delete {subject}", operation, context.navigator.location)


def _move(context: Context, step: int) -> None:
    if context.scene.arrangement.order is not None:
        raise EditError(SORTED_VIEW)
    rows = context.navigator.selected_rows
    context.navigator.apply_keeping_selection("Move Sequences", move_rows(context.alignment, rows, int(rows[0]) + step))


def rows_for(context: Context, file: AlignmentFile) -> Alignment:
    """A file's first alignment, spelled as the open file's format wants it."""
    added = file.alignments[0]
    if file.format is not context.document.file.format:
        added.matrices[LineKind.COLUMN_TRACKS] = added.column_tracks.take(added.column_tracks.ids[:0])
        fit(added, file.format, context.document.file.format)
    return added


def _add(context: Context, file: AlignmentFile) -> None:
    alignment = context.alignment
    row = context.navigator.row
    first_new = context.alignment.next_id
    added = rows_for(context, file)
    operation = add_sequences(alignment, added, alignment.n_rows if row is None else row + 1)
    context.document.apply(f"Add {counted(added.n_rows, 'Sequence')}", operation, context.navigator.location)
    context.navigator.select_rows(alignment.sequences.ids[alignment.sequences.ids >= first_new])


def _add_from_file(context: Context) -> None:
    if file := context.choose_and_read("Add Sequences", load):
        _add(context, file)


def add_from_clipboard(context: Context) -> None:
    text = QGuiApplication.clipboard().text().strip()
    is_bare = all(len(line.split()) == 1 and line[0] != ">" for line in text.splitlines() if line.strip())
    if is_bare:
        text = f">pasted\n{text}"
    try:
        _add(context, parse(make_source(text.encode(), "clipboard")))
    except FormatError as error:
        raise EditError(f"The clipboard holds no sequences: {error.cause}") from error


def _add_match(context: Context) -> None:
    if match := context.choose_and_read("Add a Belvu Match", read_match):
        add_match_row(context.navigator, match)


MENU = Menu(
    "&Sequences",
    [
        Action("sequences.add", "Add from &File…", "Add the sequences of any alignment or FASTA file", _add_from_file),
        Action("sequences.paste", "Add from &Clipboard", "Add copied sequences under the cursor's", add_from_clipboard),
        Action(
            "curate.match",
            "Add a &Belvu Match…",
            "Put a query on top, by its matching segments",
            _add_match,
            enabled=has_residues,
        ),
        Action(
            "sequences.delete",
            "&Delete Sequences",
            "Delete them with their tracks and notes, and the columns that this leaves empty",
            delete,
            keys=("Shift+Del",),
            enabled=on_row,
            in_grid=True,
        ),
        Action(
            "sequences.up",
            "Move &Up",
            "Move the selected sequences up in the file",
            partial(_move, step=-1),
            keys=("Alt+Up",),
            enabled=on_row,
            in_grid=True,
        ),
        Action(
            "sequences.down",
            "Move Do&wn",
            "Move the selected sequences down in the file",
            partial(_move, step=1),
            keys=("Alt+Down",),
            enabled=on_row,
            in_grid=True,
        ),
        None,
        fetch.FETCH,
        fetch.CHOOSE_COMMAND,
    ],
)
