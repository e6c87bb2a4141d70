"""Finds and reads structures for the page, away from the window's thread."""

from typing import NamedTuple

from PySide6.QtCore import QObject, Signal

from alnwright.analysis.structures.atom_files import row_letters
from alnwright.analysis.structures.survey import Survey, survey
from alnwright.base.errors import EditError
from alnwright.base.progress import Progress
from alnwright.gui.document.document import Document
from alnwright.gui.widgets.tasks import Background
from alnwright.model.alignment import Note
from alnwright.model.edit.change import Change
from alnwright.viewing.structure.loading import load_structure
from alnwright.viewing.structure.model import RowStructure


class _Request(NamedTuple):
    """All of the alignment that a structure depends on. Moving gaps changes none of it."""

    item: int
    letters: str
    notes: list[Note]


class StructureSource(QObject):
    """Owns the survey and the last structure that was read. It works only when asked, and gives None meanwhile."""

    changed = Signal()

    def __init__(self, document: Document, parent: QObject) -> None:
        super().__init__(parent)
        self._document = document
        self._surveyor = Background(self)
        self._loader = Background(self)
        self._survey: Survey | None = None
        self._is_survey_due = True
        self._asked: _Request | None = None
        self._answer: tuple[_Request, RowStructure | str] | None = None
        document.edited.connect(self._follow_edit)
        document.switched.connect(self._forget)
        document.preferences.folders_changed.connect(self.look_again)

    @property
    def is_busy(self) -> bool:
        return self._surveyor.is_busy or self._loader.is_busy

    def survey(self) -> Survey | None:
        """The last one, while a new one is under way."""
        if self._is_survey_due:
            self._is_survey_due = False
            alignment, atom_files = self._document.alignment, self._document.file.atom_files
            self._surveyor.start(lambda progress: survey(alignment, atom_files, progress), self._take_survey)
        return self._survey

    def structure(self, row: int) -> RowStructure | str | None:
        """Or the reason why the row has none."""
        alignment, atom_files = self._document.alignment, self._document.file.atom_files
        item = alignment.row_id(row)
        request = _Request(item, row_letters(alignment, row), list(alignment.notes_of(item)))

        def load(progress: Progress) -> tuple[_Request, RowStructure | str]:
            try:
                return request, load_structure(alignment, row, atom_files)
            except EditError as error:
                return request, str(error)

        if request != self._asked:
            self._asked = request
            self._loader.start(load, self._take_answer)
        return self._answer[1] if self._answer and self._answer[0] == request else None

    def look_again(self) -> None:
        """Files may have come, gone or changed."""
        self._surveyor.cancel()
        self._is_survey_due = True
        self._drop_request()
        self.changed.emit()

    def _drop_request(self) -> None:
        self._loader.cancel()
        self._asked = None

    def _forget(self) -> None:
        self._survey = self._answer = None
        self.look_again()

    def _follow_edit(self, change: Change) -> None:
        if self._loader.is_busy:  # It may have seen the rows half moved.
            self._drop_request()
        if change & (Change.LINES | Change.NOTES):
            self.look_again()
        else:
            self.changed.emit()

    def _take_survey(self, found: Survey) -> None:
        self._survey = found
        self.changed.emit()

    def _take_answer(self, answer: tuple[_Request, RowStructure | str]) -> None:
        self._answer = answer
        self.changed.emit()
