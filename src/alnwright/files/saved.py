"""The file as the window last saved it, so that problems can cite its lines."""

from dataclasses import replace

from alnwright.base.errors import FormatError
from alnwright.base.progress import Progress
from alnwright.files.catalogue import Catalogue
from alnwright.files.reading import load
from alnwright.files.whole import AlignmentFile
from alnwright.formats.layout.record import Record
from alnwright.formats.layout.saved_lines import SavedLines, places
from alnwright.io.fingerprint import stamp_of
from alnwright.model.alignment import Alignment
from alnwright.model.line_matrix import LineMatrix


def _outline(alignment: Alignment) -> Alignment:
    """Its ids and labels as they are now, without the cells."""
    matrices = {
        line_kind: LineMatrix(matrix.ids.copy(), list(matrix.labels), matrix.owners.copy(), matrix.cells[:, :0].copy())
        for line_kind, matrix in alignment.matrices.items()
    }
    outline = replace(alignment, matrices=matrices, notes=dict(alignment.notes))
    outline.column_ids = alignment.column_ids
    return outline


class SavedFile:
    """Made just after a save. The text is read again only if a problem needs a line."""

    def __init__(self, file: AlignmentFile, path: str, edited_indices: list[int]) -> None:
        self._path = path
        self._stamp = stamp_of(path)
        self._format = file.format
        self._holds_all = file.holds_all
        self._outlines = {index: _outline(file.record(index).alignment) for index in edited_indices}
        self._lines: dict[int, SavedLines] = {}

    def lines_of(self, index: int, progress: Progress) -> SavedLines | None:
        """None if the file is no longer as it was saved."""
        if index not in self._lines:
            if stamp_of(self._path) != self._stamp:
                return None
            try:
                record = self._read(index, progress)
            except (FormatError, IndexError):
                return None
            # One that was not edited has the ids that any reading gives it.
            ours = self._outlines.get(index, record.alignment)
            theirs = dict(places(record.alignment))
            items = {item: theirs[place] for place, item in places(ours) if place in theirs}
            self._lines[index] = SavedLines(record.layout, record.findings.problems, items, ours.column_ids)
        return self._lines[index]

    def _read(self, index: int, progress: Progress) -> Record:
        if self._holds_all:
            return load(self._path, progress, format=self._format).record(index)
        return Catalogue(self._path).load(index, progress)
