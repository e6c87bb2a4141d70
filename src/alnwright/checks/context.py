"""What a check looks at, and how it words the place of what it finds."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property

from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.base.errors import Severity
from alnwright.base.progress import Progress, no_progress
from alnwright.formats.format import Format
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.model.alignment import Alignment, Note
from alnwright.model.line_matrix import WHOLE
from alnwright.model.pir_header import PIR_TAG, PirHeader
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import Indices


@dataclass(frozen=True)
class CheckContext:
    """One alignment with all that a check may ask about it. What several checks need is worked out once."""

    record: Record
    format: Format
    check_profile: str | None
    atom_files: AtomFiles
    progress: Progress = no_progress

    @property
    def alignment(self) -> Alignment:
        return self.record.alignment

    @cached_property
    def residue_counts(self) -> Indices:
        return self.alignment.sequences.count(self.alignment.is_residue, self.progress)

    def notes(self, *tags: str) -> Iterator[tuple[int, Note]]:
        """The alignment's own notes with these tags, each with its position."""
        return ((position, note) for position, note in enumerate(self.alignment.notes_of(WHOLE)) if note.tag in tags)

    @cached_property
    def pir_entries(self) -> list[tuple[int, PirHeader, int]]:
        """Each row that has a PIR header, with that and the id to report it at."""
        alignment, entries = self.alignment, []
        for row, item in enumerate(alignment.sequences.ids.tolist() if alignment.notes else ()):
            if note := alignment.note(PIR_TAG, item):
                entries.append((row, PirHeader.parse(note.text), note.id if self.line(note.id) else item))
        return entries

    def line(self, item: int | None, column: int | None = None) -> int | None:
        """In the file as it was read. For the alignment as a whole, its first line."""
        layout = self.record.layout
        if item is None:
            return layout.first_line + int(layout.positions_of_kind(TextKind.OPENING)[:1].sum())
        return layout.line_number(item, None if column is None else int(self.alignment.column_origins[column]))

    def where(self, item: int) -> str:
        line = self.line(item)
        return f"on line {line}" if line else "above"

    def error(self, cause: str, item: int | None = None, column: int | None = None, fix: Fix | None = None) -> Problem:
        return Problem(Severity.ERROR, cause, self.line(item, column), item, column, fix=fix)

    def warning(
        self, cause: str, item: int | None = None, column: int | None = None, fix: Fix | None = None
    ) -> Problem:
        return Problem(Severity.WARNING, cause, self.line(item, column), item, column, fix=fix)
