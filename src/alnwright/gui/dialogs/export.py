"""The Export dialog, which lists what the chosen format cannot hold before anything is written."""

from pathlib import Path

import numpy as np
from PySide6.QtWidgets import QComboBox, QFileDialog, QPlainTextEdit, QWidget

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress
from alnwright.base.wording import counted
from alnwright.files.whole import AlignmentFile
from alnwright.files.writing import prepare_output
from alnwright.formats.export.choices import Choices
from alnwright.formats.format import Format
from alnwright.formats.registry import FORMATS
from alnwright.formats.stockholm.format import MUL
from alnwright.gui.grid.navigator import GridNavigator
from alnwright.gui.storage import saving
from alnwright.gui.widgets.form_dialog import FormDialog
from alnwright.gui.widgets.number_field import NumberField
from alnwright.gui.widgets.plain import choice_box
from alnwright.gui.widgets.questions import show_message
from alnwright.gui.widgets.tasks import Background

_WHOLE_FILE, _ALIGNMENT, _SELECTION = "file", "alignment", "selection"


class ExportDialog(FormDialog):
    def __init__(self, parent: QWidget, navigator: GridNavigator) -> None:
        super().__init__(parent, "Export", "Export…")
        self._document = document = navigator.document
        self._selection = navigator.selection
        self._rows = navigator.selected_rows if navigator.active is navigator.grid else None
        self._previewer = Background(self)
        scopes = {"The whole alignment": _ALIGNMENT}
        if document.file.n_alignments > 1:
            scopes[f"All {document.file.n_alignments:,} alignments"] = _WHOLE_FILE
        if self._selection.columns and not self._selection.is_one_cell:
            n_rows = document.alignment.n_rows if self._rows is None else len(self._rows)
            size = f"{counted(n_rows, 'sequence')}, {counted(len(self._selection.columns), 'column')}"
            scopes[f"The selection ({size})"] = _SELECTION
        self.format = choice_box({format.title: name for name, format in FORMATS.items()}, document.format.name)
        self.scope = choice_box(scopes)
        self.wrapping = choice_box({"Default": None, "One line per row": 0, "Blocks of…": 1})
        self.block_width = NumberField(1, 1_000_000, suffix=" columns", value=60)
        self.gap = choice_box({"As they are": None, "Dashes  -": "-", "Dots  .": "."})
        self.case = choice_box({"As it is": None, "Upper case": "upper", "Lower case": "lower"})
        self.ranges = choice_box({"As they are": None, "With /start-end": True, "Without /start-end": False})
        self.match_columns = choice_box(
            {"As they are": None, "Where the first row has residues": "first", "From RF": "rf", "By case": "case"}
        )
        self.content = choice_box({"Rows and markup": False, "Rows only, as for a Pfam SEED": True})
        self.content.activated.connect(self._suit_format)
        self.losses = QPlainTextEdit(readOnly=True, tabChangesFocus=True)
        fields = {
            "&Format:": self.format,
            "&What:": self.scope,
            "C&ontent:": self.content,
            "&Lines:": self.wrapping,
            "&Block width:": self.block_width,
            "&Gaps:": self.gap,
            "C&ase:": self.case,
            "&Names:": self.ranges,
            "&Match columns:": self.match_columns,
        }
        for label, field in fields.items():
            self.form.addRow(label, field)
            if isinstance(field, QComboBox):
                field.currentIndexChanged.connect(self._preview)
        self.form.addRow(self.losses)
        self.resize(560, 460)
        self._preview()

    @property
    def target(self) -> Format:
        return FORMATS[self.format.currentData()]

    @property
    def file(self) -> AlignmentFile:
        file = self._document.file
        return file if self.scope.currentData() == _WHOLE_FILE else file.subset([self._document.index])

    @property
    def choices(self) -> Choices:
        is_selection = self.scope.currentData() == _SELECTION
        block_width = self.wrapping.currentData()  # None and 0 mean the same here as in Choices.
        if block_width:
            block_width = self.block_width.whole
        return Choices(
            block_width=block_width,
            gap=self.gap.currentData(),
            case=self.case.currentData(),
            ranges=self.ranges.currentData(),
            rows=np.array(self._rows) if is_selection and self._rows is not None else None,
            columns=self._selection.columns if is_selection else None,
            match_columns=self.match_columns.currentData() if self.target.has_match_columns else None,
            rows_only=self.content.currentData(),
        )

    def _suit_format(self) -> None:
        if self.content.currentData() and self.target.is_stockholm_text:
            self.format.setCurrentIndex(self.format.findData(MUL.name))

    def _preview(self) -> None:
        self.form.setRowVisible(self.block_width, bool(self.wrapping.currentData()))
        self.form.setRowVisible(self.match_columns, self.target.has_match_columns)
        self.confirm.setEnabled(False)
        self.losses.setPlainText("Checking…")
        file = self.file
        target = self.target
        choices = self.choices

        def prepare(progress: Progress) -> tuple[bool, str]:
            try:
                losses = prepare_output(file, target, choices, progress).losses
            except FormatError as error:
                return False, error.cause
            if choices.rows_only:
                losses = ["tracks, notes and comments are left out", *losses]
            return True, "\n".join(f"•  {loss}" for loss in losses) or "Nothing is lost."

        self._previewer.start(prepare, self._show_preview)

    def _show_preview(self, preview: tuple[bool, str]) -> None:
        can_export, text = preview
        self.confirm.setEnabled(can_export)
        self.losses.setPlainText(text)


def export(parent: QWidget, navigator: GridNavigator, stem: Path) -> None:
    """Write a copy. The document keeps its own file and its unsaved state."""
    document = navigator.document
    document.gestures.end_all()
    dialog = ExportDialog(parent, navigator)
    chosen = dialog.run(lambda: (dialog.file, dialog.target, dialog.choices))
    if not chosen:
        return
    file, format, choices = chosen
    path = QFileDialog.getSaveFileName(parent, "Export", f"{stem}{format.suffixes[0]}")[0]
    if path and saving.is_own_file(document, path):
        detail = "An export is a copy, and needs a name of its own. Save writes the open file."
        show_message(parent, f"{document.name} is the file that is open.", detail)
    elif path:
        saving.write_file(parent, document, path, file, format, choices)
