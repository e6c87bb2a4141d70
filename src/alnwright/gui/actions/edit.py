"""The Edit menu."""

from collections.abc import Callable
from functools import partial

from PySide6.QtGui import QGuiApplication
from PySide6.QtWidgets import QDialog, QUndoView, QVBoxLayout

from alnwright.files.writing import prepare_output
from alnwright.formats.export.choices import Choices
from alnwright.formats.fasta.format import AFA
from alnwright.gui.actions import annotate, columns, figures, gaps, sequences
from alnwright.gui.actions.action import Action, Context, Menu, plain_title
from alnwright.gui.actions.rules import has_cursor, on_row, on_track
from alnwright.gui.grid.grid_input import GridInput
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import button, line_edit, row_of
from alnwright.gui.widgets.plain_text import plain_label
from alnwright.io.source import make_source
from alnwright.model.edit.primitives import Operation
from alnwright.model.edit.residues import respell
from alnwright.model.edit.rows import rename_row
from alnwright.model.edit.tracks import rename_track
from alnwright.model.line_matrix import LineKind

_FASTA_WIDTH = 60


def _copy(context: Context) -> None:
    selection = context.navigator.selection
    matrices = context.alignment.matrices
    span = slice(selection.columns.start, selection.columns.stop)
    lines = (
        matrices[line_kind].cells[position, span].tobytes().replace(b"\0", b"")
        for line_kind, position in selection.lines
    )
    QGuiApplication.clipboard().setText(b"\n".join(lines).decode("latin-1"))


def _copy_fasta(context: Context) -> None:
    choices = Choices(
        block_width=_FASTA_WIDTH, rows=context.navigator.selected_rows, columns=context.navigator.selection.columns
    )
    shown = context.document.file.subset([context.document.index])
    text = b"".join(prepare_output(shown, AFA, choices).chunks)
    QGuiApplication.clipboard().setText(make_source(text, "selection").data.decode(errors="replace"))


def _paste(context: Context) -> None:
    text = QGuiApplication.clipboard().text()
    if text.lstrip().startswith((">", "# STOCKHOLM")) and not on_track(context):
        sequences.add_from_clipboard(context)
    else:
        context.tab.grid_input.paste(text)


def _rename(context: Context) -> None:
    if (cell := context.navigator.cell) is None:
        return
    alignment = context.alignment
    is_row = cell.line_kind is LineKind.SEQUENCES
    title = "Rename Sequence" if is_row else "Rename Track"
    dialog = FormDialog(context.parent, title, "Rename")
    label = line_edit(alignment.matrices[cell.line_kind].labels[cell.position])
    dialog.form.addRow("&Name:" if is_row else "&Tag:", label)
    label.selectAll()

    def rename() -> bool:
        text = label.text().strip()
        if is_row:
            operation: Operation = rename_row(alignment, cell.position, text)
        else:
            operation = rename_track(alignment, cell.line_kind, cell.position, text)
        return context.document.apply(title, operation, context.navigator.location)

    dialog.run(rename)


def _delete_or(context: Context, in_cells: Callable[[GridInput], None]) -> None:
    if not context.navigator.active.has_names_selected:
        in_cells(context.tab.grid_input)
    elif len(context.navigator.selection.lines.rows):
        sequences.delete(context)
    else:
        annotate.delete_selected_tracks(context)


def _toggle_lock(context: Context) -> None:
    context.document.set_unlocked(not context.document.is_unlocked)


def _show_history(context: Context) -> None:
    context.document.gestures.end_all()
    dialog = QDialog(context.parent)
    dialog.setWindowTitle(f"History of {context.document.name}")
    steps = QUndoView(context.document.history, emptyLabel="As opened")
    layout = QVBoxLayout(dialog)
    layout.addWidget(plain_label("Choose a step to go back or forward to it.", muted=True))
    layout.addWidget(steps)
    layout.addLayout(row_of(None, button("Close", dialog.accept)))
    dialog.exec()
    steps.setStack(None)  # type: ignore[arg-type,unused-ignore]
    dialog.deleteLater()


def _respelling(spelling: str, title: str, nucleic_only: bool = False) -> Action:
    def run(context: Context) -> None:
        operation = respell(
            context.alignment, context.navigator.selected_rows, context.navigator.selection.columns, spelling
        )
        context.document.apply(plain_title(title), operation, context.navigator.location)

    def applies(context: Context) -> bool:
        return on_row(context) and (context.alignment.alphabet.is_nucleic or not nucleic_only)

    return Action(
        f"edit.respell.{spelling}", title, "Change how the selected residues are written", run, enabled=applies
    )


MENU = Menu(
    "&Edit",
    [
        Action(
            "edit.undo",
            "&Undo",
            "Take back the last edit",
            lambda context: context.document.undo(),
            keys=("Ctrl+Z",),
            icon="undo",
            enabled=lambda context: context.document.history.canUndo() or context.document.gestures.has_pending_work,
        ),
        Action(
            "edit.redo",
            "&Redo",
            "Make the edit again",
            lambda context: context.document.redo(),
            keys=("Ctrl+Shift+Z", "Ctrl+Y"),
            icon="redo",
            enabled=lambda context: context.document.history.canRedo(),
        ),
        Action("edit.history", "&History…", "List every edit, and go back to any", _show_history),
        None,
        Action(
            "edit.copy",
            "&Copy",
            "Copy the selection as text",
            _copy,
            keys=("Ctrl+C",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "edit.copy_fasta",
            "Copy as &FASTA",
            "Copy the selected residues with their names",
            _copy_fasta,
            keys=("Ctrl+Shift+C",),
            enabled=on_row,
            in_grid=True,
        ),
        figures.COPY,
        Action(
            "edit.paste",
            "&Paste",
            "Overtype with text, or add FASTA as new sequences",
            _paste,
            keys=("Ctrl+V",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "edit.clear",
            "C&lear",
            "Delete the selected gaps, or clear a track's cells; if names are selected, delete their rows",
            partial(_delete_or, in_cells=GridInput.clear),
            keys=("Del",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "edit.backspace",
            "Clear to the Left",
            "Step left, and delete that gap or clear that cell",
            partial(_delete_or, in_cells=GridInput.backspace),
            keys=("Backspace",),
            enabled=has_cursor,
            in_grid=True,
        ),
        Action(
            "edit.rename",
            "Re&name…",
            "Rename the sequence or track",
            _rename,
            keys=("F2",),
            enabled=has_cursor,
            in_grid=True,
        ),
        None,
        gaps.MENU,
        columns.MENU,
        sequences.MENU,
        Menu(
            "Chang&e Case or Symbols",
            [
                _respelling("upper", "&Upper Case"),
                _respelling("lower", "&Lower Case"),
                _respelling("rna", "&T to U", nucleic_only=True),
                _respelling("dna", "U t&o T", nucleic_only=True),
                _respelling("dashes", "Gaps to D&ashes"),
                _respelling("dots", "Gaps to &Dots"),
            ],
        ),
        Action(
            "edit.unlock",
            "Unloc&k Residues",
            "Let typing and pasting change residues",
            _toggle_lock,
            keys=("Ctrl+Shift+L",),
            icon="unlock",
            checked=lambda context: context.document.is_unlocked,
        ),
    ],
)
