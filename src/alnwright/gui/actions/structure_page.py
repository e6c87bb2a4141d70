"""The actions of the Structure page."""

from pathlib import Path

from PySide6.QtWidgets import QFileDialog

from alnwright.analysis.statistics.column_counts import ColumnCounts
from alnwright.analysis.structures.b_factors import NOT_IN_ROW, as_mmcif, as_pdb, with_b_factors
from alnwright.analysis.structures.survey import survey
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.gui.actions.action import Action, Context
from alnwright.gui.actions.rules import has_residues
from alnwright.gui.storage.saving import write_side_file
from alnwright.gui.widgets.questions import show_message
from alnwright.gui.widgets.tasks import run_with_progress
from alnwright.viewing.structure.loading import load_structure, why_none_found
from alnwright.viewing.structure.model import RowStructure

_PDB, _MMCIF = "PDB (*.pdb)", "mmCIF (*.cif)"
_WRITERS = {".pdb": as_pdb, ".ent": as_pdb, ".atm": as_pdb, ".cif": as_mmcif, ".mmcif": as_mmcif}
_REMARK = f"B-factors are conservation, 0 to 100; {NOT_IN_ROW:.0f} is outside the aligned row"


def _show(context: Context) -> None:
    """Once the page is open, the keys go to and fro between the picture and the alignment."""
    page = context.tab.side.structure.page
    if page.plot.isVisible() and not page.plot.hasFocus():
        page.plot.setFocus()
    else:
        context.tab.show_page(context.tab.side.structure)
        context.tab.setFocus()


def _structure_to_export(context: Context) -> tuple[int, RowStructure]:
    """The one on the page if that is open, else that of the cursor's row, else the first."""
    alignment, atom_files = context.alignment, context.document.file.atom_files
    page = context.tab.side.structure.page
    wanted = page.row_id if page.isVisible() else None, alignment.row_id(context.navigator.row or 0), page.row_id
    has_pir_headers = context.document.format.has_pir_headers

    def find(progress: Progress) -> tuple[int, RowStructure]:
        surveyed = survey(alignment, atom_files, progress)
        if not surveyed.found:
            raise EditError(why_none_found(surveyed, has_pir_headers))
        item = next((item for item in wanted if item is not None and item in surveyed.found), surveyed.found[0])
        row = alignment.sequences.index_of(item) or 0
        return row, load_structure(alignment, row, atom_files)

    return run_with_progress(context.parent, "Reading the structure…", find)


def _export(context: Context) -> None:
    try:
        row, structure = _structure_to_export(context)
    except EditError as error:
        headline, _, advice = str(error).partition("\n\n")
        show_message(context.parent, headline, advice)
        return
    source = Path(structure.match.coordinates.path)
    filters = [_MMCIF, _PDB] if ".cif" in source.name.lower() else [_PDB, _MMCIF]
    name = f"{source.name.partition('.')[0]}-conservation{'.pdb' if filters[0] == _PDB else '.cif'}"
    suggested = str(Path(context.workspace.start_folder, name))
    alignment, column_counts = context.alignment, context.scene.column_counts
    path, picked = QFileDialog.getSaveFileName(context.parent, "Export Structure", suggested, ";;".join(filters))
    if not path:
        return
    write = _WRITERS.get(Path(path).suffix.lower(), as_mmcif if picked == _MMCIF else as_pdb)

    def text(progress: Progress) -> str:
        if Path(path).exists() and source.exists() and source.samefile(path):
            raise EditError("That is the atom file itself, whose B-factors would be lost. Choose another name.")
        counts = column_counts or ColumnCounts.of(alignment.sequences, None, progress)
        conservation = counts.at(alignment.residue_columns(row)).conservation(alignment.alphabet)
        return write(with_b_factors(structure.match, (100 * conservation).round(2)), _REMARK)

    try:
        content = run_with_progress(context.parent, "Writing…", text)
    except EditError as error:
        show_message(context.parent, f"{Path(path).name} was not saved.", str(error))
    else:
        write_side_file(context.parent, path, content)


SHOW = Action(
    "structure.show",
    "Show in &3D",
    "Open the Structure page; once it is open, move the keys between its picture and the alignment",
    _show,
    keys=("Ctrl+3",),
)
EXPORT = Action(
    "structure.export",
    "E&xport Structure with Conservation…",
    "A PDB or mmCIF file with conservation as B-factors, for PyMOL or ChimeraX",
    _export,
    enabled=lambda context: has_residues(context) and context.scene.has_conservation,
)
