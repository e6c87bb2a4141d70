"""What a check looks at, and how it words the place of what it finds."""

import io
from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property

import numpy as np

from alnwright.analysis.families.family import Family
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.analysis.structures.matching import Match
from alnwright.base.errors import Severity
from alnwright.base.progress import Progress, no_progress, paced
from alnwright.checks.easel.alphabets import guess_for
from alnwright.formats.export.output import encoding_for, file_bytes
from alnwright.formats.family.mul_rules import MulFault, mul_faults
from alnwright.formats.format import Format
from alnwright.formats.layout.lines import TextKind
from alnwright.formats.layout.record import Record
from alnwright.formats.layout.saved_lines import SavedLines
from alnwright.io.compression import Compression
from alnwright.io.encoding import Encoding
from alnwright.model.alignment import Alignment, Note
from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation.databases import BY_SEED_PROFILE, RFAM, Database
from alnwright.model.line_matrix import WHOLE, LineKind
from alnwright.model.pir_entries import is_molecule
from alnwright.model.pir_header import PIR_TAG, PirHeader
from alnwright.model.problems import Fix, Problem
from alnwright.model.symbols import Indices

_BUILDERS = {"hmmer": "hmmbuild", "infernal": "cmbuild"}
_OF_RNA = ("infernal", RFAM.seed_profile)


@dataclass(frozen=True)
class FileFacts:
    """What the file as a whole means for one of its alignments."""

    path: str
    encoding: Encoding
    compression: Compression | None
    has_others: bool
    is_first: bool
    first_alphabet: Alphabet | None
    """For a later alignment: Easel guesses it once, from the start of the file."""


@dataclass(frozen=True)
class CheckContext:
    """One alignment with all that a check may ask about it. What several checks need is worked out once."""

    record: Record
    format: Format
    check_profile: str | None
    atom_files: AtomFiles
    file: FileFacts
    progress: Progress = no_progress
    family: Family | None = None
    find_saved_lines: Callable[[], SavedLines | None] = lambda: None
    shown_structures: Mapping[int, Match] = field(default_factory=dict)
    """By id, those whose SS the window shows. It counts as a stored track would."""

    @property
    def alignment(self) -> Alignment:
        return self.record.alignment

    @property
    def builder(self) -> str | None:
        """The program whose verdict the check profile is to equal."""
        return _BUILDERS.get(self.check_profile or "")

    @property
    def seed_database(self) -> Database | None:
        """The database whose check-in the check profile is to equal."""
        return BY_SEED_PROFILE.get(self.check_profile or "")

    @property
    def needs_pairs(self) -> bool:
        """Whether the alignment is meant for cmbuild."""
        return self.check_profile in (*_OF_RNA, "rfam")

    @property
    def alphabet(self) -> Alphabet:
        own = self.alignment.alphabet
        return Alphabet.RNA if self.check_profile in _OF_RNA and not own.is_nucleic else own

    @property
    def stated_alphabet(self) -> Alphabet | None:
        """One that Easel need not guess."""
        return self.alphabet if self.alignment.is_alphabet_stated or self.check_profile in _OF_RNA else None

    @cached_property
    def easel_alphabet(self) -> Alphabet | None:
        return self.stated_alphabet or self.file.first_alphabet or guess_for(self.record)

    @cached_property
    def is_read_as_stockholm(self) -> bool:
        """By a program that is not told the format, and so needs the header to come first."""
        kinds = self.record.layout.repaired(self.alignment).lines["kind"]
        starts_with_header = kinds[np.argmax(kinds != TextKind.BLANK)] not in (TextKind.COMMENT, TextKind.STRAY)
        return self.format.is_judged_by_easel and (starts_with_header or not self.file.is_first)

    def is_built_from(self, line_kind: LineKind, index: int) -> bool:
        """Whether this is the track from which cmbuild takes the base pairs."""
        is_consensus = line_kind is LineKind.COLUMN_TRACKS and self.alignment.column_tracks.labels[index] == "SS_cons"
        return is_consensus and self.alphabet.is_nucleic

    @cached_property
    def residue_counts(self) -> Indices:
        return self.alignment.sequences.count(self.alignment.is_residue, self.progress)

    @cached_property
    def text(self) -> bytes:
        """What Save would write."""
        records = [self.record]
        encoding = encoding_for(records, self.file.encoding)
        return b"".join(file_bytes(records, [self.record.rewritten(encoding)], encoding))

    @cached_property
    def mul_faults(self) -> list[MulFault]:
        lines = io.BytesIO(self.text).readlines()
        return list(mul_faults(paced(lines, len(lines), self.progress)))

    @cached_property
    def saved_lines(self) -> SavedLines | None:
        return self.find_saved_lines()

    def notes(self, *tags: str) -> Iterator[tuple[int, Note]]:
        """The alignment's own notes with these tags, each with its position."""
        return ((position, note) for position, note in enumerate(self.alignment.notes_of(WHOLE)) if note.tag in tags)

    @cached_property
    def pir_entries(self) -> list[tuple[int, PirHeader, int]]:
        """Each row that has a PIR header, with that and the id to report it at."""
        alignment = self.alignment
        entries: list[tuple[int, PirHeader, int]] = []
        if not alignment.notes:
            return entries
        for row, item in enumerate(alignment.sequences.ids.tolist()):
            if note := alignment.note(PIR_TAG, item):
                entries.append(
                    (row, PirHeader.parse(note.text), note.id if self.record.layout.line_number(note.id) else item)
                )
        return entries

    @cached_property
    def non_molecules(self) -> set[int]:
        """The ids of the PIR entries that hold no sequence, and of their headers. No rule is for them."""
        alignment = self.alignment
        others = [(row, item) for row, _, item in self.pir_entries if not is_molecule(alignment, row)]
        return {each for row, item in others for each in (alignment.row_id(row), item)}

    def line(self, item: int | None, column: int | None = None) -> int | None:
        """In the file as it was read or last saved. For the alignment as a whole, its first line."""
        saved = self.saved_lines
        layout = saved.layout if saved else self.record.layout
        if item is None:
            openings = layout.positions_of_kind(TextKind.OPENING)
            return layout.line_at(int(openings[0])) if len(openings) else layout.first_line
        if saved:
            return saved.line_number(item, None if column is None else int(self.alignment.column_ids[column]))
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

    def refusal(
        self, cause: str, item: int | None = None, column: int | None = None, fix: Fix | None = None
    ) -> Problem:
        """What Easel refuses in Stockholm, and so an error there; in another format a warning."""
        return (self.error if self.format.is_judged_by_easel else self.warning)(cause, item, column, fix)

    def cmbuild_refusal(
        self, cause: str, item: int | None = None, column: int | None = None, fix: Fix | None = None
    ) -> Problem:
        return (self.error if self.needs_pairs else self.warning)(f"{cause}; cmbuild will refuse it", item, column, fix)
