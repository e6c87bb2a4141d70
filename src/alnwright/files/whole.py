"""An alignment file that is held whole."""

import gc
from collections.abc import Collection, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from functools import cached_property
from pathlib import Path
from typing import NamedTuple

from alnwright.analysis.families.family import Family
from alnwright.analysis.structures.atom_files import AtomFiles
from alnwright.base.progress import Progress, no_progress
from alnwright.checks.easel.alphabets import guess_for
from alnwright.formats.export.choices import Choices
from alnwright.formats.format import Format
from alnwright.formats.layout.original import KeptText
from alnwright.formats.layout.record import Output, Record
from alnwright.formats.registry import read_records
from alnwright.io.compression import Compression
from alnwright.io.encoding import Encoding
from alnwright.io.fingerprint import Fingerprint
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment
from alnwright.model.alphabet import Alphabet
from alnwright.model.annotation.note_tags import TITLE_TAGS


@dataclass(frozen=True)
class Origin:
    """Where a file's alignments came from, and how they were stored there."""

    path: str
    format: Format
    compression: Compression | None = None
    fingerprint: Fingerprint | None = None
    """That of the file when it was read. Taken only for the window."""
    is_excerpt: bool = False
    """Whether only a part of the file was read, which must then not be written over it."""
    is_format_guessed: bool = True
    """If not, the file is to be read as this format again."""


class Surroundings(NamedTuple):
    """Where alignments stand in the file that they were cut from."""

    has_others: bool = False
    is_first: bool = True
    first_alphabet: Alphabet | None = None


class AlignmentFile:
    """Owns the records of one file. Checking and writing it are the jobs of `checking` and `writing` beside it."""

    holds_all = True
    """Whether every alignment is in memory. If not, only those of `held_indices` are."""

    def __init__(self, origin: Origin, records: list[Record], encoding: Encoding, size: int) -> None:
        self.origin = origin
        self.atom_files = AtomFiles(str(Path(origin.path).absolute().parent))
        self.surroundings = Surroundings()
        self.family: Family | None = None
        """Set for the SEED of a family's folder."""
        self._records = records
        self._encoding = encoding
        self._size = size

    def __repr__(self) -> str:
        return f"<AlignmentFile {self.path!r}, {self.format.name}>"

    @property
    def path(self) -> str:
        return self.origin.path

    @property
    def format(self) -> Format:
        return self.origin.format

    @property
    def size(self) -> int:
        """Of the text that was read, by which the progress of a save is judged."""
        return self._size

    @property
    def n_alignments(self) -> int:
        return len(self._records)

    @property
    def records(self) -> list[Record]:
        return [self.record(index) for index in range(self.n_alignments)]

    @property
    def alignments(self) -> list[Alignment]:
        return [record.alignment for record in self.records]

    @property
    def held_indices(self) -> list[int]:
        return list(range(self.n_alignments))

    def record(self, index: int, progress: Progress = no_progress) -> Record:
        return self._records[index]

    def titles(self, first: int = 0) -> list[str]:
        """For choosing among the alignments from this index on."""
        return [
            "   ".join([*filter(None, map(each.note_text, TITLE_TAGS)), f"({each.n_rows:,} × {each.n_columns:,})"])
            for each in self.alignments[first:]
        ]

    def subset(self, indices: Iterable[int], origin: Origin | None = None) -> "AlignmentFile":
        """A file of these very alignments, so that an edit of one shows in both files."""
        indices = list(indices)
        records = [self.record(index) for index in indices]
        subset = AlignmentFile(origin or self.origin, records, self.encoding_of(indices[0]), self.size)
        subset.atom_files = self.atom_files
        subset.surroundings = self.surroundings_of(indices[0])
        return subset

    def surroundings_of(self, index: int) -> Surroundings:
        own = self.surroundings
        has_others = own.has_others or self.n_alignments > 1
        if index == 0:
            return own._replace(has_others=has_others)
        return Surroundings(has_others, False, own.first_alphabet or self.first_alphabet)

    @cached_property
    def first_alphabet(self) -> Alphabet | None:
        """As Easel guesses it."""
        return guess_for(self.record(0))

    def encoding_of(self, index: int) -> Encoding:
        return self._encoding

    def use_utf8(self) -> None:
        """Write UTF-8 from now on, whatever the file was read in."""
        self._encoding = Encoding()

    # A file that is not held whole has more to do in the next three.

    def list_all(self, progress: Progress = no_progress) -> None:
        """Find the alignments that `n_alignments` does not count yet. Raises FormatError."""

    def keep_only(self, indices: Collection[int]) -> None:
        """The others need not stay in memory."""

    def copied_through(self, target: Format, choices: Choices, progress: Progress) -> Output | None:
        """The whole file, if it cannot be written from its records alone."""
        return None


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes several objects for each row and no cycles, and searching those would take a third longer."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def parse(
    source: Source,
    format: Format | None = None,
    keeps_original: bool = False,
    fingerprint: Fingerprint | None = None,
    is_excerpt: bool = False,
) -> AlignmentFile:
    """Raises FormatError when no alignment can be made out."""
    is_guessed = format is None
    with _collector_paused():
        format, records = read_records(source, format)
    if keeps_original:
        text = KeptText(source)
        for member, record in enumerate(records):
            record.keep_original(text, member)
    origin = Origin(source.path, format, source.compression, fingerprint, is_excerpt, is_guessed)
    return AlignmentFile(origin, records, source.encoding, len(source.data))
