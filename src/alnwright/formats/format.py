"""The description of a format: how it is recognised, read and written, and what it can hold."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field

from alnwright.formats.layout.record import Record
from alnwright.formats.sniffing import Evidence, Sample
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment
from alnwright.model.annotation.note_tags import ALIGNMENT_TAGS

Adaptation = Callable[[Alignment], Iterable[str]]
"""Changes a copy of an alignment to suit a format, and says what it changed."""


def tags(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns) or "(?!)", re.DOTALL)


ANY, NONE = tags(".*"), tags()


def _never(sample: Sample) -> None:
    return None


def _unchanged(alignment: Alignment) -> Iterable[str]:
    return ()


@dataclass(frozen=True, eq=False)
class Format:
    """All that the rest of the program knows of a format. Code asks for a trait here, never which format it has."""

    name: str
    title: str
    suffixes: tuple[str, ...]
    read: Callable[[Source], list[Record]]
    write: Callable[[Alignment, int, Encoding], Iterator[bytes]]
    """Writes afresh, with this many columns to a line. A record that was read knows how to write itself."""
    block_width: int = 0
    gaps: str = "-._~"
    """The gap symbols that the format allows, the usual one first. Empty if it sets them itself."""
    enter: Adaptation = _unchanged
    leave: Adaptation = _unchanged
    cautions: Adaptation = _unchanged
    """Changes nothing, but says what the usual readers would refuse in the fitted alignment."""
    sniff: Callable[[Sample], "Format | None"] = _never
    """This format, or the variant of it that the text is. May raise FormatError for a text that is nearly one."""
    evidence: Evidence = Evidence.HEADER_LINE
    """What `sniff` goes by. Formats with stronger evidence are asked first."""
    holds_everything: bool = False
    """Whether any alignment is written without loss, so that it can be offered where another format has one."""
    is_judged_by_easel: bool = False
    """Whether its errors are just what Easel, the parser of HMMER and Infernal, refuses."""
    is_stockholm_text: bool = False
    """Whether its lines are Stockholm's, so that what was read from it needs no fitting to be written so."""
    holds_many: bool = False
    holds_no_rows: bool = False
    holds_unaligned: bool = False
    holds_blanks_in_names: bool = False
    not_in_names: str = ""
    """The characters that its readers refuse in a name."""
    has_taxon_names: bool = False
    """Whether trees and other files refer to its rows by name, so that no range is added to one unasked."""
    needs_ascii_names: bool = False
    """Whether its readers find the residues by counting, some in bytes and some in characters."""
    dot_may_repeat_first_row: bool = False
    """Whether some programs write '.' for the residue that the first row has."""
    may_hold_nul: bool = False
    """Whether a NUL may stand between its entries, as MMseqs2 writes them."""
    has_match_columns: bool = False
    """Whether it tells match columns from inserts by case."""
    may_be_unaligned: bool = False
    """Whether rows of unequal length are sequences that were never aligned, more likely than damage."""
    unaligned_title: str = ""
    """What such a file is called."""
    may_repeat_names: bool = False
    may_lack_notes: bool = False
    """Whether a file without any notes is as it should be."""
    has_pir_headers: bool = False
    """If so, a row may also be empty and leave its residues to its structure."""
    other_symbols: str = ""
    """Those that a row may hold besides residues and gaps."""
    check_profile: str | None = None
    """That of the program which such files are for, if it is not HMMER."""
    note_titles: Mapping[str, str] = field(default_factory=ALIGNMENT_TAGS.copy)
    # The tags that the format has a place for.
    notes: re.Pattern[str] = NONE
    row_notes: re.Pattern[str] = NONE
    residue_tracks: re.Pattern[str] = NONE
    column_tracks: re.Pattern[str] = NONE

    def title_for(self, alignment: Alignment) -> str:
        return self.unaligned_title if self.unaligned_title and alignment.is_unaligned else self.title
