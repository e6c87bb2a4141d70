"""The Templates menu: rows and their 3D structures."""

import os

from PySide6.QtWidgets import QFileDialog, QListWidget, QListWidgetItem

from alnwright.analysis.structures.coordinates import chain_title, read_coordinates
from alnwright.analysis.structures.templates import add_template, fill_in
from alnwright.analysis.structures.tracks import derive_tracks, store_tracks
from alnwright.base.errors import EditError, FormatError
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.gui.actions import structure_page
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.document.history import Location
from alnwright.gui.storage.saving import save_as
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.tasks import run_with_progress


def _check(context: Context) -> None:
    context.document.checks.use_check_profile("modeller")
    context.tab.show_page(context.tab.side.problems)


def _add(context: Context) -> None:
    coordinates = context.choose_and_read("Add a Template from a PDB or mmCIF File", read_coordinates)
    if not coordinates:
        return
    dialog = FormDialog(context.parent, f"Add {coordinates.name}", "Add")
    listed = QListWidget()
    names = list(coordinates.chains)
    listed.setSelectionMode(QListWidget.SelectionMode.ContiguousSelection)
    listed.addItems([chain_title(residues) for residues in coordinates.chains.values()])
    listed.setCurrentRow(0)
    dialog.form.addRow("&Chains:", listed)
    document = context.document

    def add() -> None:
        rows = sorted(index.row() for index in listed.selectedIndexes())
        chains = [names[row] for row in rows]
        document.apply("Add Template", add_template(document.alignment, coordinates, chains, document.file.atom_files))
        context.navigator.reveal(Location(document.alignment.row_id(0)))

    dialog.run(add)


def _is_starred(context: Context) -> bool:
    return on_row(context) and context.alignment.row_id(context.navigator.row or 0) in context.document.checks.implied


def _fill_in(context: Context) -> None:
    document = context.document
    row = context.navigator.row or 0
    match = document.file.atom_files.match(document.alignment, row)
    document.apply("Fill In from the Structure", fill_in(document.alignment, row, match), context.navigator.location)


def _derive(context: Context) -> None:
    document = context.document
    alignment = context.alignment
    selected = context.navigator.selected_rows.tolist()
    rows = selected if len(selected) > 1 else range(alignment.n_rows)
    try:
        derived = run_with_progress(
            context.parent,
            "Measuring…",
            lambda progress: derive_tracks(alignment, rows, document.file.atom_files, progress),
        )
    except FormatError as error:
        raise EditError(str(error)) from error
    document.apply("Derive SS and SA", store_tracks(alignment, derived), context.navigator.location)
    if document.format.has_pir_headers:
        context.tab.offers.offer(
            "PIR cannot store tracks. Stockholm keeps them, along with the PIR headers.",
            {
                "Save as Stockholm…": lambda: save_as(context.parent, document, STOCKHOLM),
                "Not Now": context.tab.setFocus,
            },
        )


def _choose_folders(context: Context) -> None:
    dialog = FormDialog(context.parent, "Atom Folders")
    listed = QListWidget()
    listed.addItems(context.preferences.atom_folders)

    def add() -> None:
        folder = QFileDialog.getExistingDirectory(
            dialog, "Folder of PDB and mmCIF Files", context.workspace.start_folder
        )
        if folder:
            QListWidgetItem(os.path.normpath(folder), listed)

    def keep() -> None:
        context.preferences.atom_folders = [listed.item(row).text() for row in range(listed.count())]

    dialog.form.addRow(listed)
    dialog.form.addRow(
        row_of(button("Add…", add), button("Remove", lambda: listed.takeItem(listed.currentRow())), None)
    )
    dialog.message.setText("Structures are sought beside the alignment, and then in these folders.")
    dialog.run(keep)


MENU = Menu(
    "&Templates",
    [
        Action(
            "templates.check",
            "&Check Against Structures",
            "List what would stop MODELLER",
            _check,
            enabled=lambda context: context.document.format.has_pir_headers,
        ),
        Action(
            "templates.add",
            "&Add Template…",
            "Align a chain of a PDB or mmCIF file to the rows",
            _add,
            enabled=lambda context: not context.alignment.alphabet.is_nucleic,
        ),
        Action(
            "templates.fill",
            "&Fill In from the Structure",
            "Write out and align the sequence of an entry that is only '*'",
            _fill_in,
            enabled=_is_starred,
        ),
        Action(
            "templates.derive",
            "&Derive SS and SA",
            "Tracks from the structures of the selected rows, or of all",
            _derive,
            enabled=has_residues,
        ),
        None,
        structure_page.SHOW,
        structure_page.EXPORT,
        None,
        Action(
            "templates.folders",
            "Atom F&olders…",
            "Where else to look for PDB and mmCIF files",
            _choose_folders,
            needs_file=False,
        ),
    ],
)
