"""The Templates menu: rows and their 3D structures."""

import os
from dataclasses import replace
from itertools import chain
from pathlib import Path

from PySide6.QtWidgets import QFileDialog, QListWidget, QListWidgetItem

from alnwright.analysis.structures.coordinates import Coordinates, chain_title, read_coordinates
from alnwright.analysis.structures.gap_placing import NEEDS_MODEL, Suggestions, suggest
from alnwright.analysis.structures.templates import add_template, code_for, fill_in
from alnwright.analysis.structures.tracks import USUAL_TAGS, derive_tracks, store_tracks, tags_for
from alnwright.base.errors import EditError, FormatError
from alnwright.base.extras import BIOTITE
from alnwright.base.progress import Progress
from alnwright.formats.stockholm.format import STOCKHOLM
from alnwright.gui.actions import structure_page
from alnwright.gui.actions.action import Action, Context, Menu
from alnwright.gui.actions.extras import needing
from alnwright.gui.actions.rules import has_residues, on_row
from alnwright.gui.document.history import Location
from alnwright.gui.storage.saving import save_as
from alnwright.gui.tools.gap_tool import GapTool
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.plain import button, row_of
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.model.annotation.track_kinds import B_FACTOR_TAG, PLDDT_TAG
from alnwright.model.pir_entries import target_rows
from alnwright.viewing.structure_marks import MarkKind, gaps_from_the_worst
from alnwright.viewing.structures import Structures


def _check(context: Context) -> None:
    context.document.checks.use_check_profile("modeller")
    context.tab.show_page(context.tab.side.problems)


def _make_findable(context: Context, coordinates: Coordinates) -> str | None:
    """No header can hold the path of a file on another drive, so its folder becomes an atom folder. Says if it does."""
    path = Path(coordinates.path).absolute()
    known = context.preferences.atom_folders
    if code_for(coordinates, context.document.file.atom_files) or ":" in path.name or str(path.parent) in known:
        return None
    context.preferences.atom_folders = [*known, str(path.parent)]
    return f"{path.parent} is now one of the PDB Folders. Give it to MODELLER too, in env.io.atom_files_directory."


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
        remark = _make_findable(context, coordinates)
        steps = add_template(document.alignment, coordinates, chains, document.file.atom_files)
        document.apply("Add Template", chain(steps, [remark]))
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
    tags = {*USUAL_TAGS, *context.scene.arrangement.measured}
    try:
        derived = run_with_progress(
            context.parent,
            "Measuring…",
            lambda progress: derive_tracks(alignment, rows, document.file.atom_files, progress, tags),
        )
    except FormatError as error:
        raise EditError(str(error)) from error
    document.apply("Store SS and SA", store_tracks(alignment, derived), context.navigator.location)
    if document.format.has_pir_headers:
        context.tab.offers.offer(
            "PIR cannot store tracks. Stockholm keeps them, along with the PIR headers.",
            {
                "Save as Stockholm…": lambda: save_as(context.parent, document, STOCKHOLM),
                "Not Now": context.tab.setFocus,
            },
        )


def _has_structures(context: Context) -> bool:
    return bool(context.scene.structures.matches)


def _showing(name: str, title: str, tip: str, tags: set[str]) -> Action:
    def is_shown(context: Context) -> bool:
        return tags <= context.scene.arrangement.measured

    def toggle(context: Context) -> None:
        arrangement = context.scene.arrangement
        measured = arrangement.measured - tags if is_shown(context) else arrangement.measured | tags
        context.document.view.arrange(replace(arrangement, measured=measured))

    return Action(f"templates.{name}", title, tip, toggle, enabled=_has_structures, checked=is_shown)


def _go_to_worst_gap(context: Context) -> None:
    if not target_rows(context.alignment):
        raise EditError(NEEDS_MODEL)
    scene = context.scene
    if not scene.structures.are_measured:  # Just after opening. Without SS the order would be wrong.
        scene = replace(scene, structures=run_with_progress(context.parent, "Measuring…", scene.structures.measured))
    gaps = gaps_from_the_worst(scene)
    if not gaps:
        raise EditError("The target has no gaps or insertions against a template's structure.")
    alignment = context.alignment
    # Far-apart neighbours are marked along with the gap between them.
    columns = [mark.columns[mark.kind is MarkKind.FAR_APART] for mark in gaps]
    places = [Location(alignment.row_id(mark.row), column) for mark, column in zip(gaps, columns, strict=True)]
    here = context.navigator.location
    number = (places.index(here) + 1) % len(places) if here in places else 0
    context.navigator.reveal(places[number])
    context.say(f"{number + 1} of {len(gaps)}: {gaps[number].text.splitlines()[0]}")


def _suggest_gap(context: Context) -> None:
    context.document.gestures.end_all()
    alignment = context.alignment
    atom_files = context.document.file.atom_files
    row, column = context.navigator.row or 0, context.navigator.location.column or 0

    def work(progress: Progress) -> Suggestions:
        found = Structures(atom_files.matches(alignment, progress))
        proteins = {row: match for row, match in found.by_row(alignment) if tags_for(match, USUAL_TAGS)}
        return suggest(alignment, row, column, proteins, progress)

    suggestions = run_with_progress(context.parent, "Measuring…", work)
    tool = context.tab.show_tool(lambda pane: GapTool(pane, suggestions))
    context.tab.side.structure.lend(tool.body, alignment.row_id(suggestions.indel.template))
    tool.finished.connect(context.tab.side.structure.take_back)


def _choose_folders(context: Context) -> None:
    dialog = FormDialog(context.parent, "PDB Folders")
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
        needing(
            BIOTITE,
            "templates.add",
            "&Add Template…",
            "Align a chain of a PDB or mmCIF file to the rows",
            _add,
            applies=lambda context: not context.alignment.alphabet.is_nucleic,
        ),
        Action(
            "templates.fill",
            "&Fill In from the Structure",
            "Write out and align the sequence of an entry that is only '*'",
            _fill_in,
            enabled=_is_starred,
        ),
        None,
        Action(
            "templates.worst",
            "Go to &Worst Gap",
            "Far-apart neighbours first, then gaps in a helix or strand; again for the next",
            _go_to_worst_gap,
            keys=("Ctrl+Alt+W",),
            enabled=_has_structures,
        ),
        Action(
            "templates.gap",
            "Suggest &Gap Position…",
            "Nearby places for the gap at the cursor, ranked by the template's structure",
            _suggest_gap,
            keys=("Ctrl+Alt+G",),
            enabled=_has_structures,
        ),
        None,
        _showing("measured", "Show SS a&nd SA", "From the structures, without changing the file", set(USUAL_TAGS)),
        _showing(
            "bfactors",
            "Show p&LDDT or B-factor",
            "From the structures, without changing the file",
            {PLDDT_TAG, B_FACTOR_TAG},
        ),
        Action(
            "templates.derive",
            "Store SS and SA as T&racks",
            "For the selected rows, or for all; pLDDT or B-factor too, if it is shown",
            _derive,
            enabled=has_residues,
        ),
        None,
        structure_page.SHOW,
        structure_page.EXPORT,
        None,
        Action(
            "templates.folders",
            "PDB F&olders…",
            "Where else to look for PDB and mmCIF files",
            _choose_folders,
            needs_file=False,
        ),
    ],
)
