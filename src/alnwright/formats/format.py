"""The description of a format: how it is read and written, and what it can hold."""

import re
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass

from alnwright.formats.layout.record import Record
from alnwright.io.encoding import Encoding
from alnwright.io.source import Source
from alnwright.model.alignment import Alignment

Adaptation = Callable[[Alignment], Iterable[str]]
"""Changes a copy of an alignment to suit a format, and says what it changed."""


def tags(*patterns: str) -> re.Pattern[str]:
    return re.compile("|".join(patterns) or "(?!)", re.DOTALL)


ANY, NONE = tags(".*"), tags()


def _unchanged(alignment: Alignment) -> Iterable[str]:
    return ()


@dataclass(frozen=True, eq=False)
class Format:
    name: str
    title: str
    suffixes: tuple[str, ...]
    read: Callable[[Source], list[Record]]
    write: Callable[[Alignment, int, Encoding], Iterator[bytes]]
    """Writes afresh, with this many columns to a line."""
    rewrite: Callable[[Record, Encoding], Iterator[bytes]] | None = None
    """Writes through the layout that was read, whatever the edits."""
    block_width: int = 0
    gaps: str = "-._~"
    """The gap symbols that the format allows, the usual one first. Empty if it sets them itself."""
    enter: Adaptation = _unchanged
    leave: Adaptation = _unchanged
    enters_on_save: bool = False
    """Whether edits can make an alignment unfit for its own format, so that `enter` is due on every save."""
    holds_many: bool = False
    holds_unaligned: bool = False
    holds_blanks_in_names: bool = False
    # The tags that the format has a place for.
    notes: re.Pattern[str] = NONE
    row_notes: re.Pattern[str] = NONE
    residue_tracks: re.Pattern[str] = NONE
    column_tracks: re.Pattern[str] = NONE
