"""One thing that differs between two versions, and the words that its descriptions share."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from enum import StrEnum

import numpy as np

from alnwright.analysis.comparing.restoring import Undoing
from alnwright.base.wording import some
from alnwright.model.edit.primitives import Steps
from alnwright.model.symbols import Indices

_LONGEST_QUOTE = 24


class Kind(StrEnum):
    """In the order of a report. Programs rely on the values."""

    ADDED = "added"
    REMOVED = "removed"
    RENAMED = "renamed"
    ORDER = "order"
    COLUMNS = "columns"
    RESIDUES = "residues"
    MOVED = "moved"
    PAIRS = "pairs"
    TRACK = "track"
    NOTE = "note"
    # Last, since one step may do either to every row.
    EXTENDED = "extended"
    TRIMMED = "trimmed"


@dataclass(frozen=True, eq=False)
class Difference:
    kind: Kind
    sequence: str | None
    """Its old name, or the new one if it was added. None for the alignment as a whole."""
    text: str
    revert: Callable[[], Steps]
    """Takes it back in the new version, as long as that has not been edited. May raise EditError."""
    item: int | None = None
    """The id of the line or note in the new version, or of the nearest one."""
    columns: Indices = field(default_factory=lambda: np.zeros(0, np.int64))
    """In the new version. For what is gone, the one that stands in its place."""
    is_loss: bool = False
    """Whether it is about something that the new version lacks."""
    is_at_end: bool = False
    """Whether that stood after the last of `columns`, and not before it."""
    undoing: Callable[[], Undoing] | None = None
    """For a change of a row's residues, by which many can be taken back together."""

    def __str__(self) -> str:
        return f"{self.sequence}: {self.text}" if self.sequence else self.text


def spans(numbers: Iterable[int] | Indices) -> str:
    """Rising columns counted from 0, as '3-5, 9'."""
    own = np.fromiter(numbers, np.int64) + 1
    runs = np.split(own, np.flatnonzero(np.diff(own) > 1) + 1)
    return some(str(run[0]) if len(run) == 1 else f"{run[0]}-{run[-1]}" for run in runs)


def in_words(columns: Indices) -> str:
    return f"{'column' if len(columns) == 1 else 'columns'} {spans(columns)}"


def quoted(symbols: bytes) -> str:
    text = symbols.decode("latin-1")
    return text if len(text) <= _LONGEST_QUOTE else f"{text[: _LONGEST_QUOTE - 1]}…"
