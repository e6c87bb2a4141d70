"""What a format looks at to tell whether a file is its own."""

from enum import IntEnum, auto
from functools import cached_property
from itertools import islice

from alnwright.io.source import Source

_HEAD_LINES = 20_000
_TITLE_LINES = 8
_FOREIGN = {
    b"HMMER": "a profile HMM",
    b"INFERNAL": "a covariance model",
    b"#NEXUS": "a NEXUS file",
    b"##maf": "a MAF file",
    b"LOCUS ": "a GenBank record",
    b"HEADER ": "a PDB structure",
    b"ATOM  ": "a PDB structure",
    b"data_": "an mmCIF structure",
    b"MEME version": "a motif file",
    b"# All non-overlapping hits": "a MAST hit list",
    b"<": "XML or HTML",
    b"{\\rtf": "rich text",
    b"%PDF": "a PDF document",
}


class Evidence(IntEnum):
    """From the strongest to the weakest."""

    OWN_MARK = auto()
    """A line that only this format has."""
    ENTRIES = auto()
    """Lines that begin with '>'."""
    HEADER_LINE = auto()
    SHAPE_OF_ROWS = auto()
    ANY_ROWS = auto()


class Sample:
    """The start of a file. Its lines are split only when a format asks for them."""

    def __init__(self, source: Source, by_ending: str | None) -> None:
        self.source = source
        self.by_ending = by_ending
        """The name of the format that the file's ending suggests. It decides only between equal fits."""

    @cached_property
    def lines(self) -> list[bytes]:
        return list(islice(self.source.lines(), _HEAD_LINES))

    @cached_property
    def texts(self) -> list[bytes]:
        """The lines that are not blank."""
        return [line for line in self.lines if not line.isspace()]

    @property
    def first_texts(self) -> list[bytes]:
        """Those among which a header may stand, under a title."""
        return self.texts[:_TITLE_LINES]

    @property
    def first_line_number(self) -> int:
        return self.lines.index(self.texts[0]) + 1 if self.texts else 1

    @cached_property
    def n_above_entries(self) -> int:
        """How many of the texts come before the first '>'."""
        starts = (index for index, line in enumerate(self.texts) if line.lstrip().startswith(b">"))
        return next(starts, len(self.texts))

    @property
    def first_entry(self) -> bytes | None:
        if self.foreign_kind or self.n_above_entries == len(self.texts):
            return None
        return self.texts[self.n_above_entries]

    @cached_property
    def foreign_kind(self) -> str | None:
        """What the file is, if it begins like something that is no alignment."""
        return next((what for start, what in _FOREIGN.items() if self.texts and self.texts[0].startswith(start)), None)
